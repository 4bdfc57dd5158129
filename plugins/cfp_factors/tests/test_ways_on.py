"""Stand-ins by class, concentrations, proposed trucks, and figures that disagree."""

import csv
import math
import runpy
from pathlib import Path

import pytest
import tomli_w

import cfp
from cfp.extension import FactorSearch, find_standard, library_of, open_rows, read_form

PACKAGE = Path(__file__).parents[1]
LIBRARY = library_of(find_standard("iso14067"))
SEARCH = FactorSearch(LIBRARY)
NEW = {"format": 2, "study": {"defaults_edition": "1.2"}}


def material(name, amount=100, **cells):
    return {"kind": "material", "name": name, "amount": amount, "unit": "kg", **cells}


def shipped(name):
    with (PACKAGE / "src/cfp_factors/data" / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def as_text(rows):
    return [{name: str(cell) for name, cell in row.items()} for row in rows]


def said(footprint, rule):
    return " ".join(str(f.message) for f in footprint.findings if f.rule == rule)


@pytest.fixture
def matched(plant, tmp_path):
    """The file that `cfp match` writes for these rows."""

    def write(*flows, **rest):
        (tmp_path / "open.toml").write_text(tomli_w.dumps(plant(*flows, **rest)), "utf-8")
        cfp.match(tmp_path / "open.toml", tmp_path / "matched.toml")
        return tmp_path / "matched.toml"

    return write


def test_the_derived_files_are_what_the_script_gives():
    script = runpy.run_path(str(PACKAGE / "derive.py"))

    assert shipped("classes.csv") == as_text(script["class_rows"]())
    assert shipped("rivals.csv") == list(script["rival_rows"]())
    with script["LIBRARY_RIVALS"].open(encoding="utf-8", newline="") as file:
        assert list(csv.DictReader(file)) == as_text(script["library_rival_rows"]())


@pytest.mark.parametrize("row", shipped("classes.csv"), ids=lambda row: row["id"])
def test_a_stand_in_is_the_80th_percentile_of_its_members(row):
    entries = [LIBRARY.entry(id) or LIBRARY.pack_entry(id) for id in row["members"].split()]
    figures = sorted(e.factors[0].per_kg / (e.factors[0].concentration or 1) for e in entries)
    below, part = divmod(0.8 * (len(figures) - 1), 1)
    percentile = figures[int(below)] * (1 - part) + figures[int(below) + 1] * part
    (factor,) = LIBRARY.pack_entry(row["id"]).factors
    assert len(figures) >= 5
    assert factor.per_kg == pytest.approx(percentile, rel=0.005)
    assert factor.tier == "screening"
    assert f"{figures[-1]:.3g} kgCO2e/kg" in factor.caveat.render("en")


@pytest.mark.parametrize(
    ("name", "likely"),
    [
        *(("硬脂酸锌", "organic"), ("DOTP", "organic"), ("抗氧化剂 1010", "organic")),
        *(("氟化盐", "inorganic"), ("磷酸二氢钾", "inorganic"), ("助剂", "preparation")),
        *(("PEEK", "plastic"), ("XK-9", None), ("氧化镨钕", None)),
    ],
)
def test_the_likely_class_comes_first_and_is_never_proposed(name, likely):
    first = SEARCH.stand_ins(name, "t")[0]
    assert (first.id if first.is_likely_class else None) == (likely and f"class-{likely}")
    assert not first.proposable
    assert SEARCH.propose(name, "t", "material") is None


def test_no_search_finds_a_stand_in_even_by_its_name():
    assert [c for c in SEARCH.find("有机化学品（类别粗估）") if c.group == "stand_in"] == []


def test_match_offers_the_class_and_leaves_the_cell_blank(matched):
    (row,) = read_form(matched(material("硬脂酸锌"))).tables["flows"]
    assert "factor" not in row
    assert "[class-organic]" in row["proposal_reason"]


def test_stand_ins_share_the_limit_of_a_tenth(footprint_of):
    def screening(kg):
        rows = material("A", factor="1 kgCO2e/kg"), material("B", kg, factor="class-inorganic")
        return said(footprint_of(*rows), "factor.screening")

    # At 2.29 kgCO2e/kg, 4 kg are 8.4 % of the total and 5 kg are 10.3 %.
    assert not screening(4)
    assert "10.3%" in screening(5)


def test_a_draft_says_what_its_open_rows_might_add_and_takes_none(plant, tmp_path, run_cfp):
    data = plant(material("A", factor="1 kgCO2e/kg"), material("DOTP", 10), material("XK-9"))
    assert cfp.calculate(cfp.draft(cfp.build(data))).total == 100
    (tmp_path / "open.toml").write_text(tomli_w.dumps(data), "utf-8")
    shown = " ".join(run_cfp("calc", tmp_path / "open.toml", "--draft", "--lang", "en").out.split())
    assert "might add 40 kgCO2e to the figure, or 39.6%" in shown  # 10 kg × 3.96
    assert "for want of a mass or a class: XK-9" in shown


def test_what_a_row_might_add_covers_each_of_its_months(tmp_path, run_cfp):
    tables = {
        "study": "key,value\nstandard,iso14067\nperiod,2024",
        "outputs": "process,product,amount,unit\nmixing,compound,10,kg",
        "flows": "process,kind,name,unit,factor,2024-01,2024-02,2024-03\n"
        "mixing,material,A,kg,1 kgCO2e/kg,4000,2000,2000\n"
        "mixing,material,DOTP,t,,0.9,0.09,0.01",
    }
    for name, text in tables.items():
        (tmp_path / f"{name}.csv").write_text(text, "utf-8")
    shown = " ".join(run_cfp("calc", tmp_path, "--draft", "--lang", "en").out.split())
    # 1,000 kg × 3.96 is 3.96 t in the period, and 396 kg beside the 800 kg of a kg of product.
    assert "might add 4 tCO2e in the period" in shown
    assert "might add 396 kgCO2e to the figure, or 49.5%" in shown


@pytest.mark.parametrize(
    ("name", "share"),
    [
        *(
            ("液碱", 0.32),
            ("48%液碱", 0.48),
            ("液碱（３０％）", 0.3),
            ("30碱", 0.3),
            ("液碱 48", 0.48),
        ),
        *(("百分之四十五液碱", 0.45), ("液碱(30-32%)", 0.31), ("烧碱 含量≥30", 0.3)),
        *(("NaOH 50 wt%", 0.5), ("氢氧化钠溶液 浓度0.2", 0.2), ("液碱 30kg/桶", 0.32)),
        *(("片碱", None), ("片碱 99%", None), ("32%液碱(折百)", None)),
    ],
)
def test_any_way_of_writing_a_concentration_is_proposed(name, share):
    best = SEARCH.find(name, "t", "material", converts=True)[0]
    assert (best.id, best.closeness, best.concentration) == ("tg-caustic-soda", "same", share)


def test_a_caller_that_does_not_convert_gets_no_factor_for_another_strength():
    assert SEARCH.propose("液碱 32%", "t").id == "tw-sodium-hydroxide-32"
    assert SEARCH.propose("液碱 10%", "t") is None


def test_an_assay_is_no_concentration(footprint_of):
    assert SEARCH.find("尿素 46%", "t", converts=True)[0].concentration is None
    assert not said(footprint_of(material("尿素 46%", factor="tw-urea")), "factor.scope")


@pytest.mark.parametrize(
    ("factor", "concentration", "kg", "step"),
    [
        ("tg-caustic-soda", "32%", 100 * 0.32 * 1.55, "100 kg × 32% × "),
        ("tw-sodium-hydroxide-32", "99%", 100 * 99 / 32 * 0.667, "100 kg × (99% / 32%) × "),
        ("tw-sodium-hydroxide-32", "32%", 100 * 0.667, "100 kg × 0.667"),
        ("ours", "20%", 100 * 20 / 50 * 2, "100 kg × (20% / 50%) × "),
    ],
)
def test_a_stated_concentration_is_converted_in_sight(
    footprint_of, factor, concentration, kg, step
):
    ours = {"name": "ours", "value": 2, "unit": "kgCO2e/kg", "source": "x", "concentration": "50%"}
    row = material("碱", factor=factor, concentration=concentration)
    footprint = footprint_of(row, factors=[ours], **NEW)
    assert footprint.total == pytest.approx(kg)
    assert footprint.lines[0].formula.startswith(step)


def test_a_name_converts_nothing_and_is_pointed_out(footprint_of):
    footprint = footprint_of(material("片碱", factor="tw-sodium-hydroxide-32"))
    assert footprint.total == pytest.approx(100 * 0.667)
    assert "is at 100%, but its factor is for 32%" in said(footprint, "factor.scope")


def test_a_factor_with_no_concentration_is_not_converted(footprint_of):
    footprint = footprint_of(material("碱", factor="2 kgCO2e/kg", concentration="32%"), **NEW)
    assert footprint.total == 200
    assert "is not applied" in said(footprint, "factor.scope")


@pytest.mark.parametrize("versions", [{}, NEW], ids=["format 1", "format 2"])
def test_match_proposes_a_concentration_and_a_truck(matched, versions):
    haul = {
        "process": "p",
        "name": "goods",
        "amount": 1,
        "unit": "t",
        "distance": 50,
        "mode": "公路",
    }
    path = matched(material("30%液碱", distance=200, mode="汽车"), transport=[haul], **versions)
    footprint = cfp.calculate(cfp.load(path))
    assert footprint.total == pytest.approx(100 * 0.3 * 1.55 + (0.1 * 200 + 50) * 0.129)
    assert "“30%液碱”" in said(footprint, "factor.unconfirmed")
    assert "mode of transport for “goods”" in said(footprint, "factor.unconfirmed")
    assert {row.column for row in open_rows(read_form(path))} == {"factor", "mode"}


def test_a_saved_choice_is_for_the_material_as_bought(plant, tmp_path, run_cfp):
    row = material("碱", factor="tg-caustic-soda", concentration="32%")
    (tmp_path / "a.toml").write_text(tomli_w.dumps(plant(row, **NEW)), "utf-8")
    run_cfp("match", tmp_path / "a.toml", "--save-factors", tmp_path / "ours.csv")
    for later in (plant(material("碱")), plant(material("碱", concentration="32%"), **NEW)):
        study = cfp.build(later, factors=[tmp_path / "ours.csv"])
        assert cfp.calculate(study).total == pytest.approx(100 * 0.32 * 1.55)


def test_sensitivity_and_uncertainty_reach_the_other_published_figures(plant):
    rows = material("PP", factor="cn-pp-resin-2022"), material("A", factor="1 kgCO2e/kg")
    study = cfp.build(plant(*rows, **NEW))
    totals = [one.total for one in cfp.sensitivity(study).alternatives if one.topic == "factor"]
    assert sorted(totals) == pytest.approx([100 * 1.95 + 100, 100 * 2.0 + 100])
    spread = cfp.calculate(study).lines[0].line.factor.spread_in(2024)
    assert 4.72 * math.exp(spread.mu - 1.96 * spread.sigma) == pytest.approx(1.95)
    assert cfp.uncertainty(study).p2_5 < 1.05 * min(totals)


@pytest.mark.parametrize(("versions", "expected"), [(NEW, [100 * 4.72]), ({}, [])])
def test_a_material_of_the_cores_library_has_its_rivals_too(plant, versions, expected):
    study = cfp.build(plant(material("PP", factor="fr-pp"), **versions))
    totals = [one.total for one in cfp.sensitivity(study).alternatives if one.topic == "factor"]
    assert totals == pytest.approx(expected)


def test_a_class_for_a_row_in_pieces_asks_for_its_mass(matched):
    (row,) = read_form(matched(material("遥控器", unit="pcs"))).tables["flows"]
    assert "give the mass of one pcs" in row["proposal_reason"]


def test_the_first_edition_keeps_its_uncertainty(footprint_of):
    (part,) = footprint_of(material("PP", factor="cn-pp-resin-2022")).lines
    assert part.line.factor.half_width_in(2024) == 0.30


def test_an_evidence_pack_keeps_concentrations_and_rivals(plant):
    from cfp.builtin.evidence.factor_entries import entries_json, read_entries

    study = cfp.build(plant(material("碱", factor="tw-sodium-hydroxide-32"), **NEW))
    (factor,) = read_entries(entries_json(study))["taiwan"]["tw-sodium-hydroxide-32"].factors
    assert factor.concentration == 0.32
    assert [rival.ratio for rival in factor.rivals] == pytest.approx([0.587 / 0.5 / (0.667 / 0.32)])
