"""Each quick way for large studies gives what the plain way gives."""

import csv
import io
import json
import pickle
import random
from decimal import Decimal

import attrs
import numpy as np
import pytest

import cfp
from cfp.base import columnar
from cfp.base.figures import exact
from cfp.base.problems import Place
from cfp.builtin.analysis.lognormal import Lognormals, normal_levels
from cfp.builtin.iso14067.report.emission_sources import items_of, leading_items
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.spreadsheets.formats.csv_file import csv_sheet
from cfp.builtin.spreadsheets.formats.decimal_marks import respellings
from cfp.builtin.spreadsheets.formats.sheet import SPACES
from cfp.model.cells import FactorCell
from cfp.model.raw import Fault
from cfp.model.tiers import tier_share, tier_shares
from cfp.units import resolved
from cfp.units.quantity import parse_gas_quantity


@pytest.mark.parametrize("quoted", [False, True])
def test_a_long_csv_file_reads_as_the_csv_module_reads_it(quoted, monkeypatch):
    monkeypatch.setattr("cfp.builtin.spreadsheets.formats.csv_file._SAMPLE", 100)
    chance = random.Random(1)
    odd = ["", " a", "b\u3000", "c\x0bd\u2028e", "f,g", "\r", "\n\n", *['"h,\r\ni"'] * quoted]
    lines = ["a,b,c\n"] * 300
    for _ in range(3000):
        last = chance.choice(odd) if chance.random() < 0.01 else "x y"
        lines.append(f"p,{chance.random()},{last}" + chance.choice(["\n", "\r\n", "\r"]))
    text = "".join(lines)
    rows = enumerate(csv.reader(io.StringIO(text, newline="")), 1)
    expected = {number: tuple(c.strip(SPACES) for c in row) for number, row in rows if any(row)}
    assert csv_sheet(text, Place()).rows == expected


@pytest.mark.parametrize("value", [0.0, -0.0, 100.0, -2.5, 0.1 + 0.2, 1e15, 1e16, 1e-4, 1e-5])
def test_exact_spells_a_number_as_decimal_does(value):
    assert exact(value) == format(Decimal(repr(value + 0.0)).normalize(), "f")


def test_the_leading_items_and_the_tiers_of_a_chain(plant):
    chance, kg = random.Random(1), {"unit": "kg", "kind": "material"}
    flows = [
        {"process": f"p{n % 9}", "name": f"m{n % 4}", "amount": chance.randrange(3), **kg}
        | {"factor": f"{chance.choice([0, 1, 2])} kgCO2e/kg"}
        for n in range(60)
    ]
    flows += [{"process": "p0", "name": f"g{n}", "amount": 1, **kg} for n in range(1, 9)]
    outputs = [
        {"process": f"p{n}", "product": f"g{n}", "amount": 1, "unit": "kg"} for n in range(9)
    ]
    footprint = cfp.calculate(cfp.build(plant() | {"outputs": outputs, "flows": flows}))
    above = [item for item in items_of(footprint) if item.value > 0]
    for most in (1, 3, 6, 100):
        assert leading_items(footprint, most) == (above[:most], pytest.approx(footprint.total))
    for tier, share in tier_shares(footprint).items():
        assert share == tier_share(footprint, tier)


def test_the_kept_units_are_what_pint_resolves():
    kept = json.loads(resolved.KEPT.read_text("utf-8"))
    assert kept == resolved.from_pint(), "run python -m cfp.units.resolved"


def test_changed_definitions_go_to_pint(tmp_path, monkeypatch):
    text = resolved.DEFINITIONS.read_text("utf-8") + "stone = 14 * pound\n"
    monkeypatch.setattr(resolved, "DEFINITIONS", tmp_path / "definitions.txt")
    resolved.DEFINITIONS.write_text(text, "utf-8")
    assert resolved.resolved.__wrapped__()["units"]["stone"][0] == pytest.approx(14 * 0.45359237)


@pytest.mark.parametrize("count", [3, 1200])
def test_rows_are_found_by_their_columns_as_a_loop_finds_them(plant, count):
    resin = {"kind": "material", "name": "resin", "amount": 1, "unit": "kg"}
    last = {**resin, "kind": "water", "amount": "2 kg", "uncertainty": 0}
    study = cfp.build(plant(*[resin] * count, last))
    changed = study.with_rows(Flow, [attrs.evolve(row, month="1") for row in study.rows(Flow)])
    for rows in (one.rows(Flow) for one in (study, changed, pickle.loads(pickle.dumps(study)))):
        for name in attrs.fields_dict(Flow):
            assert columnar.having(rows, name) == [r for r in rows if getattr(r, name) is not None]
        assert columnar.having(rows, "gsd", "uncertainty") == [rows[-1]]
        assert columnar.where(rows, "kind", ["water", "fuel"]) == [rows[-1]]
        assert columnar.without(rows, rows[:1]) == rows[1:]


def test_rows_that_differ_in_their_proposal_do_not_share_lines(footprint_of):
    row = {"kind": "material", "name": "resin", "amount": 1, "unit": "kg"}
    row |= {"factor": "2 kgCO2e/kg", "proxy": True}
    footprint = footprint_of({**row, "proposal": "confirmed"}, row)
    assert [part.line.factor.basis for part in footprint.lines] == ["secondary", "proxy"]


@pytest.mark.parametrize("draws", [3, 100, 2048])
def test_tables_of_common_spreads_give_the_draws_of_the_formula(draws):
    sigma = np.array([0.1] * 30 + [0.2, 0.1, 0.3] * 20 + [0.4], np.float32)
    mu, out = -(sigma**2) / 2, np.empty((len(sigma), draws), np.float32)
    Lognormals(out, mu, sigma).draw(np.random.SFC64(1))
    picks = np.random.SFC64(1).random_raw(out.size).view(np.uint16)[: out.size]
    z = normal_levels()[picks].reshape(out.shape)
    assert out == pytest.approx(np.exp(mu[:, None] + sigma[:, None] * z), rel=1e-6)


def test_a_list_of_names_says_how_many_it_leaves_out(footprint_of):
    row = {"kind": "material", "unit": "kg", "factor": "1 kgCO2e/kg"}
    footprint = footprint_of(
        *({**row, "name": n, "amount": 9 - i} for i, n in enumerate("abcdefg"))
    )
    (finding,) = (f for f in footprint.findings if f.rule == "factor.source")
    assert "a, b, c, d, e and 2 more" in str(finding.message)
    assert "a、b、c、d、e等 7 项" in finding.message.render("zh")


def test_a_number_grouped_by_points_puts_its_like_in_doubt():
    changes = respellings([{"7.400", "6.000.000"}, {"0.82 m2"}], "")
    assert isinstance(changes["7.400"], Fault)


@pytest.mark.parametrize("unit", ["kgCO2e/kg", "t CO2/t", "gCO2e/m2"])
@pytest.mark.parametrize("number", ["0", "1.25", "007.50", "123456789.000000001"])
def test_a_plain_factor_reads_as_any_other_does(number, unit):
    for text in (f"{number} {unit}", f"{number}{unit}"):
        assert FactorCell().parse(text) == parse_gas_quantity(text)


def test_the_subtotals_of_many_lines_lose_nothing_to_rounding(footprint_of):
    chance, row = random.Random(1), {"name": "CO2", "unit": "kg"}
    rows = [{**row, "kind": "emission", "amount": 10 ** chance.uniform(-9, 9)} for _ in range(300)]
    removed = {**row, "kind": "removal", "origin": "land_use"}
    footprint = footprint_of(*rows, *({**removed, "amount": r["amount"]} for r in rows[1:]))
    assert footprint.total == pytest.approx(rows[0]["amount"], rel=1e-9)


def test_a_finding_on_like_rows_stands_at_the_largest(footprint_of):
    row = {"kind": "material", "name": "a", "unit": "kg", "factor": "1 kgCO2e/kg", "purity": "90%"}
    footprint = footprint_of(*({**row, "amount": kg} for kg in (1, 2, 14, 3)))
    (finding,) = (f for f in footprint.findings if f.rule == "input.unused")
    assert (finding.at.row, finding.effect) == (3, pytest.approx(14 / 20))
