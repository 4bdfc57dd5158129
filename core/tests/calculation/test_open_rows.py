"""Rows whose factor is a default, a proposal, incomplete, by spend, or missing."""

import pytest

import cfp
from cfp.builtin.iso14067.inventory.missing_factor import NoFactor

STEEL = {"kind": "material", "name": "steel", "amount": 2, "unit": "t"}


@pytest.mark.parametrize(
    ("name", "level"),
    [
        ("自来水", None),
        ("新鲜水", "note"),
        ("取水量", "note"),
        ("process water", "note"),
        ("纯水", "warning"),
        ("海水", "warning"),
        ("Deionised water", "warning"),
    ],
)
def test_water_is_tap_water_by_default(footprint_of, levels, name, level):
    footprint = footprint_of({"kind": "water", "name": name, "amount": 10, "unit": "m3"})
    assert footprint.total == pytest.approx(10 * 0.168)
    assert levels(footprint).get("factor.default") == level


@pytest.mark.parametrize(("proposal", "level"), [("待确认", "error"), ("confirmed", None)])
def test_a_proposal_counts_but_is_an_error_until_confirmed(footprint_of, levels, proposal, level):
    footprint = footprint_of({**STEEL, "factor": "cn-steel", "proposal": proposal})
    assert footprint.total == pytest.approx(2 * 2050)
    assert levels(footprint).get("factor.unconfirmed") == level


def test_an_incomplete_factor_is_flagged_only_where_it_is_used(footprint_of, rules):
    factor = {"value": 1, "unit": "kgCO2e/kg", "source": "made up", "incomplete": True}
    assert "factor.incomplete" in rules(footprint_of(STEEL, factors=[{"name": "steel", **factor}]))
    other = footprint_of({**STEEL, "factor": "cn-steel"}, factors=[{"name": "tin", **factor}])
    assert "factor.incomplete" not in rules(other)


def test_a_factor_per_yuan_is_screening(footprint_of):
    spend = {**STEEL, "amount": 3, "unit": "万元"}
    named = {"name": "steel", "value": 0.2, "unit": "kgCO2e/元", "source": "made up"}
    for footprint in (
        footprint_of({**spend, "factor": "0.2 kgCO2e/CNY"}),
        footprint_of(spend, factors=[named]),
    ):
        assert footprint.total == pytest.approx(30000 * 0.2)
        assert footprint.lines[0].line.factor.tier == "screening"


def test_a_foreign_library_factor_has_its_credit(footprint_of):
    (part,) = footprint_of({**STEEL, "factor": "uk-metals"}).lines
    assert "Open Government Licence" in str(part.line.factor.credit)
    assert part.line.factor.covers == "supply"


@pytest.mark.parametrize("kind", ["material", "waste", "fuel", "avoided"])
def test_a_missing_factor_is_told_from_other_refusals(footprint_of, kind):
    with pytest.raises(cfp.StudyError) as refused:
        footprint_of({**STEEL, "kind": kind}, {**STEEL, "factor": "1 kgCO2e/kWh"})
    assert [isinstance(p, NoFactor) for p in refused.value.problems] == [True, False]
