"""The amounts, and the factors written here, are made up."""

import pytest

import cfp
from cfp.testing import check_standard

STANDARD = "fabric"
CLOTH = {"product": "cloth", "amount": 1, "unit": "万米", "width": "150 cm", "grammage": "80 g/m2"}
INDICATORS = ("q_region", "q_material", "q_energy", "q_process", "q_year")


def material(name, kg=15000, score=None, **more):
    row = {"kind": "material", "name": name, "amount": kg, "unit": "kg", "factor": "1 kgCO2e/kg"}
    return row | dict.fromkeys(INDICATORS, score) | more


def test_conformance():
    check_standard(STANDARD)


@pytest.mark.parametrize(("share", "level"), [("50%", None), ("49%", "error"), (None, "warning")])
def test_half_must_be_chemical_fibre(sector, levels, share, level):
    footprint = sector({**CLOTH, "chemical_fibre": share}, flows=[material("yarn")])
    assert levels(footprint).get("product.scope") == level


@pytest.mark.parametrize(("amount", "unit"), [(1, "万米"), (15000, "m2"), (1.2, "t")])
@pytest.mark.parametrize(("construction", "total"), [(None, 1), ("机织", 1), ("knitted", 12.5)])
def test_metres_area_and_mass(sector, amount, unit, construction, total):
    cloth = {**CLOTH, "amount": amount, "unit": unit, "construction": construction}
    footprint = sector(cloth, flows=[material("yarn")])
    assert footprint.total == pytest.approx(total)
    assert footprint.equivalents == pytest.approx({"1 m2": 1, "1 kg": 1 / 0.080})


def test_metres_without_a_width_are_refused(sector):
    with pytest.raises(cfp.StudyError, match="1 m2"):
        sector({**CLOTH, "width": None, "linear_density": "75 den"}, flows=[material("yarn")])


@pytest.mark.parametrize(
    ("cells", "kg"),
    [
        ({"linear_density": "75 D"}, 9000 * 75 / 9 / 1000),
        ({"linear_density": "83 dtex"}, 9000 * 8.3 / 1000),
        ({"linear_density": "75 D", "width": "1.6 m", "grammage": "70 gsm"}, 9e6 * 1.6 * 0.07),
    ],
)
def test_yarn_and_greige_by_length(sector, cells, kg):
    footprint = sector(CLOTH, flows=[material("bought", 9000, unit="km", **cells)])
    assert footprint.total == pytest.approx(kg / 15000)


@pytest.mark.parametrize(
    ("fibre", "terms"),
    [("涤纶长丝", {"fibre": 1}), ("再生涤纶长丝", {"recovery": 0, "recycled_fibre": 1})],
)
def test_virgin_and_recycled_routes(sector, fibre, terms):
    names = (fibre, "坯布", "分散染料", "纸管", "salt")
    footprint = sector(CLOTH, flows=[material(name, 15000 * n) for n, name in enumerate(names, 1)])
    assert cfp.to_json(footprint)["breakdowns"]["raw_materials"] == pytest.approx(
        {**terms, "greige": 2, "dyes": 3, "packaging": 4, "other": 5}
    )


def test_dye_house_steam_carbonates_and_wastewater(sector, levels):
    jersey = {"process": "dyeing", "product": "jersey", "amount": 500, "unit": "t"}
    steam = {"kind": "heat", "name": "steam", "amount": 1000, "unit": "t", "pressure": "0.8 MPa"}
    soda = {"kind": "carbonate", "name": "纯碱", "amount": 10, "unit": "t"}
    effluent = {"volume": "20000 m3", "cod_in": "1500 mg/L", "cod_out": "200 mg/L", "mcf": 0.8}

    def dyed(flows, wastewater):
        power = {"kind": "electricity", "name": "power", "amount": 400, "unit": "MWh"}
        bought = [
            material("坯布", 510e3),
            material("分散染料", 9e3),
            power | {"stage": "raw_materials"},
        ]
        tables = {"flows": [*bought, *flows], "wastewater": wastewater}
        tables = {k: [{**row, "process": "dyeing"} for row in rows] for k, rows in tables.items()}
        return sector({**jersey, "construction": "knitted"}, **tables)

    footprint = dyed([steam, soda], [effluent])
    terms = cfp.to_json(footprint)["breakdowns"]["process_terms"]["dyeing"]
    assert terms["purchased_energy"] == pytest.approx((2768.30 - 83.74) * 110 / 5e5, rel=1e-5)
    assert terms["process"] == pytest.approx((4149.2 + 20000 * 1.3 * 0.25 * 0.8 * 27) / 5e5)
    assert "process.complete" not in levels(footprint)
    for forgetful in (([soda], [effluent]), ([steam], []), ([steam, material("纯碱")], [effluent])):
        assert "process.complete" in levels(dyed(*forgetful))


def test_table_c1(sector):
    mixed = dict(zip(INDICATORS, (4, 5, 3, 4, 4), strict=True))
    flows = [
        material("FDY", 7500, **mixed),
        material("inbound", 600, 2, stage="raw_transport"),
        material("power", 4800, 5, stage="production"),
        material("outbound", 2100, 3, stage="distribution"),
    ]
    footprint = sector(CLOTH, flows=flows)
    assert footprint.cradle_to_gate == pytest.approx(0.86)
    assert footprint.hotspots.stages == ("raw_materials", "production")
    assert footprint.hotspots.processes == ("p", "p")
    assert footprint.hotspots.process_stages == ("raw_materials", "production")
    assert footprint.quality.score == pytest.approx(0.5 * 4 + 0.04 * 2 + 0.32 * 5 + 0.14 * 3)
    assert list(footprint.quality.stages.values()) == [4, 2, 5, 3]


@pytest.mark.parametrize(("score", "grade"), [(5, "一级"), (4.9, "二级"), (3, "三级"), (1, "五级")])
def test_grades(sector, score, grade):
    assert sector(CLOTH, flows=[material("yarn", score=score)]).quality.grade.render("zh") == grade


@pytest.mark.parametrize(
    ("year", "score"), [(2022, 5), (2019, 4), (2015, 3), (2010, 2), (2009, 1), (None, 1)]
)
def test_the_year_is_scored_from_the_factor(sector, year, score):
    factor = {"name": "yarn", "value": 1, "unit": "kgCO2e/kg", "source": "made up", "year": year}
    flows = [material("yarn", score=5, factor=None, q_year=None)]
    assert sector(CLOTH, flows=flows, factors=[factor]).quality.score == (20 + score) / 5


@pytest.mark.parametrize(("good", "level"), [(71, None), (70, "error")])
def test_the_data_that_pass_70_percent_must_score_3(sector, levels, good, level):
    halves = [material("yarn", good / 2, 3)] * 2
    footprint = sector(CLOTH, flows=[*halves, material("salt", 100 - good, 2)])
    assert levels(footprint).get("quality.threshold") == level


@pytest.mark.parametrize(
    ("cuts", "found"),
    [
        ([{"name": "活性染料", "estimate": "1 mgCO2e"}], {"cutoff.dyes"}),
        ([{"name": "X-1", "material_type": "助剂", "mass": "1 g"}], {"cutoff.dyes"}),
        ([{"name": n, "mass": "1 g"} for n in ("制冷剂", "dye house lighting")], set()),
        ([{"name": "oil", "mass": "9 kg"}], set()),
        ([{"name": "oil", "mass": "10 kg"}], {"cutoff.single"}),
        ([{"name": "oil", "mass": "9 kg"}] * 6, {"cutoff.total"}),
        ([{"name": "oil", "mass": "50 kg", "estimate": "1 mgCO2e"}], set()),
    ],
)
def test_cut_off(sector, levels, cuts, found):
    excluded = [{**cut, "reason": "small"} for cut in cuts]
    footprint = sector(CLOTH, flows=[material("yarn", 990)], excluded=excluded)
    assert {rule for rule in levels(footprint) if "cutoff" in rule} == found


@pytest.mark.parametrize(
    ("method", "level"), [("mass", None), ("amount", None), ("share", "warning")]
)
def test_utilities_go_by_output(sector, levels, method, level):
    share = {"share": 0.5} if method == "share" else {}
    outputs = [CLOTH | share, {**CLOTH, "product": "twill", **share}]
    power = {"kind": "electricity", "name": "power", "amount": 1, "unit": "kWh"}
    footprint = sector(outputs, flows=[power], study={"allocation": method}, chosen="cloth")
    assert levels(footprint).get("allocation.method") == level


@pytest.mark.parametrize(
    ("kg", "said"), [(80, None), (105, None), (110, "but not for an unplanned"), (111, "both")]
)
def test_reassessment(sector, kg, said):
    before, after = (sector(CLOTH, flows=[material("yarn", n)]).study for n in (100, kg))
    findings = cfp.compare(before, after, draws=100).findings
    messages = [str(finding.message) for finding in findings if finding.rule == "reassessment"]
    assert [said in message for message in messages] == ([True] if said else [])


def test_a_good_supplier_does_not_hide_a_poor_one(sector, levels):
    footprint = sector(CLOTH, flows=[material("yarn", 50, 5), material("yarn", 50, 2)])
    assert (footprint.quality.score, levels(footprint)["quality.threshold"]) == (3.5, "error")


def test_a_published_factor_of_unknown_year_scores_1_whatever_is_typed(sector):
    scores = dict.fromkeys(("q_region", "q_material", "q_energy", "q_process", "q_year"), 4)
    heat = {"kind": "heat", "name": "Steam", "amount": 10, "unit": "GJ", **scores}
    cloth = {"product": "cloth", "amount": 1000, "unit": "m2"}
    assert sector(cloth, flows=[heat]).quality.score == pytest.approx((4 * 4 + 1) / 5)
    own = {**heat, "factor": "100 kgCO2e/GJ"}
    assert sector(cloth, flows=[own]).quality.score == pytest.approx(4)


@pytest.mark.parametrize(
    ("process_type", "stated", "level"),
    [("dyeing", None, "warning"), ("dyeing", "other", None), ("other", None, None)],
)
def test_a_dye_houses_chemical_that_is_cut_off_is_doubted(
    sector, levels, process_type, stated, level
):
    cut = {"name": "保险粉", "mass": "1 kg", "reason": "small", "material_type": stated}
    made = CLOTH | {"process_type": process_type}
    footprint = sector(made, flows=[material("yarn")], excluded=[cut])
    assert levels(footprint).get("cutoff.dyes") == level
