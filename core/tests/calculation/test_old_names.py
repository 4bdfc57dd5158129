"""Names that were public in an earlier release still work, and warn the line that uses them."""

import warnings

import attrs
import pytest

import cfp
from cfp.builtin.library.shipped import shipped_library
from cfp.sector import Factor, Flow, Ledger, Line

FACTOR = Factor.of(2.0, "kgCO2e/kg", source="made up", key="resin")


@pytest.fixture
def ledger(plant):
    resin = {"kind": "material", "name": "resin", "amount": 3, "unit": "kg"}
    return Ledger(cfp.build(plant(resin)), shipped_library())


def line_in(ledger, **fields):
    (row,) = ledger.study.rows(Flow)
    fields |= {"name": "resin", "stage": "production", "category": "material"}
    return Line(row=row, amount=row.quantity, factor=FACTOR, **fields)


def test_datum_as_an_argument_is_the_measurement(ledger):
    with pytest.warns(DeprecationWarning, match="measurement") as caught:
        line = line_in(ledger, datum="slope")
    assert [warning.filename for warning in caught] == [__file__]
    assert line == line_in(ledger, measurement="slope")


def test_a_copy_of_a_line_does_not_warn_again(ledger):
    with pytest.warns(DeprecationWarning, match="measurement"):
        line = line_in(ledger, datum="slope")
    with warnings.catch_warnings(action="error"):
        assert attrs.evolve(line, detail="CF4").measurement == "slope"


def test_datum_as_an_attribute_is_the_measurement(ledger):
    line = line_in(ledger, measurement="slope")
    with pytest.warns(DeprecationWarning, match="Line.measurement") as caught:
        assert line.datum == "slope"
    assert [warning.filename for warning in caught] == [__file__]


def test_datum_passes_through_add(ledger):
    (row,) = ledger.study.rows(Flow)
    with pytest.warns(DeprecationWarning, match="measurement") as caught:
        ledger.add(row, "resin", row.quantity, [FACTOR], category="material", datum="slope")
    assert [warning.filename for warning in caught] == [__file__]
    assert ledger.inventory().lines == (line_in(ledger, measurement="slope"),)


def test_keep_appends(ledger):
    line = line_in(ledger)
    with pytest.warns(DeprecationWarning, match="Ledger.append") as caught:
        ledger.keep(line)
    assert [warning.filename for warning in caught] == [__file__]
    assert ledger.inventory().lines == (line,)
