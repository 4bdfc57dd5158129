"""Each sector knows what its product needs, and lets a column decide. All data are made up."""

import pytest
from tests import bundled, slips

import cfp


@pytest.fixture(scope="module")
def examples():
    return {standard: slips.example(standard) for standard in bundled.sectors()}


def calculated(study, **tables):
    return cfp.calculate(cfp.build(study | tables))


def without(study, **cells):
    """The study less the flows that have all these cells, each of which may list several."""

    def is_hit(row):
        return all(row.get(column) in values.split("|") for column, values in cells.items())

    return study | {"flows": [row for row in study["flows"] if not is_hit(row)]}


def untyped(study):
    """The study in which no column states a type."""

    def plain(rows):
        return [
            {k: v for k, v in row.items() if not k.endswith(("l_type", "s_type", "t_type"))}
            for row in rows
        ]

    return study | {"flows": plain(study["flows"]), "outputs": plain(study["outputs"])}


def said(footprint, rule):
    return [(f.level, str(f.message)) for f in footprint.findings if f.rule == rule]


@pytest.mark.parametrize("told", [dict, untyped])
@pytest.mark.parametrize(
    ("standard", "cells", "word"),
    [
        ("aluminium", {"name": "Alumina"}, "alumina"),
        ("aluminium", {"name": "Prebaked anode"}, "anodes"),
        ("aluminium", {"process": "Electrolysis", "kind": "electricity"}, "electricity"),
        ("carton", {"kind": "electricity"}, "electricity"),
        ("fabric", {"kind": "electricity"}, "electricity"),
        ("fabric", {"name": "Disperse dyes|Auxiliaries|Soda ash"}, "dyes"),
        ("fabric", {"name": "Polyester POY|Polyester FDY|Recycled polyester FDY"}, "fibre"),
        ("paper", {"kind": "electricity"}, "electricity"),
        ("paper", {"name": "Woodfree paper|Cover board"}, "paper"),
    ],
)
def test_a_missing_essential_is_an_error(examples, told, standard, cells, word):
    found = said(calculated(without(told(examples[standard]), **cells)), "process.complete")
    assert any(level == "error" and f"no row for {word}" in message for level, message in found)


@pytest.mark.parametrize(
    ("table", "word"), [("baking", "baking"), ("calcining", "calcining"), ("potlines", "PFC")]
)
def test_a_furnace_without_its_table(examples, table, word):
    found = said(calculated(examples["aluminium"], **{table: []}), "process.complete")
    assert any(level != "note" and word in message for level, message in found)


@pytest.mark.parametrize(
    ("table", "column"), [("baking", "baked"), ("calcining", "green"), ("potlines", "anode_gross")]
)
def test_a_smelters_tables_agree_with_its_flows(examples, table, column):
    study = examples["aluminium"]
    halved = {"green", "baked", "calcined", "anode_gross"}
    rows = [
        {k: f"{float(v[:-2]) / 2} t" if k in halved else v for k, v in row.items()}
        for row in study[table]
    ]
    assert column in rows[0]
    assert said(calculated(study, **{table: rows}), "tables.agree")


@pytest.mark.parametrize(
    ("standard", "is_allowed"),
    [("aluminium", False), ("fabric", False), ("carton", True), ("paper", True)],
)
def test_production_alone(examples, standard, is_allowed):
    study = examples[standard]
    settings = study["study"] | {"stages": ["production"], "boundary_reason": "gate to gate"}
    footprint = cfp.calculate(cfp.build(study | {"study": settings}))
    assert [level for level, _ in said(footprint, "boundary.form")] == ["error"] * (not is_allowed)
    assert not said(footprint, "process.complete")


def small(standard, output, *flows, **tables):
    rows = {"outputs": [output], "flows": flows, **tables}
    rows = {name: [{"process": "p", **row} for row in table] for name, table in rows.items()}
    return cfp.calculate(cfp.build({"study": {"standard": standard, "period": "2024"}, **rows}))


def bought(name, kg, factor=1.5, **more):
    return {
        "kind": "material",
        "name": name,
        "amount": kg,
        "unit": "kg",
        "factor": f"{factor} kgCO2e/kg",
        **more,
    }


def used(kind, name, amount, unit, **more):
    return {"kind": kind, "name": name, "amount": amount, "unit": unit, **more}


TONNE = {"product": "goods", "amount": 1, "unit": "t"}
KNIT = TONNE | {"construction": "knitted", "grammage": "180 g/m2"}


@pytest.mark.parametrize(
    ("standard", "name", "term"),
    [
        ("paper", "Pink offset paper", "paper"),
        ("paper", "Ink for coated paper", "ink"),
        ("paper", "Deinked pulp", "paper"),
        ("paper", "纸箱", "packaging"),
        ("paper", "双胶纸（包装完好）", "paper"),
        ("fabric", "Polyester core-spun yarn", "fibre"),
        ("fabric", "涤纶包芯纱", "fibre"),
        ("fabric", "Yarn tubes", "packaging"),
        ("fabric", "Dyed yarn", "fibre"),
        ("fabric", "纺丝油剂", "other"),
    ],
)
def test_a_name_suggests_a_term_and_says_so_and_a_column_decides(standard, name, term):
    output = KNIT if standard == "fabric" else TONNE
    for stated, wanted in ((None, term), ("packaging", "packaging")):
        footprint = small(standard, output, bought(name, 1000, material_type=stated))
        assert cfp.to_json(footprint)["breakdowns"]["raw_materials"][wanted] == pytest.approx(1.5)
        assert [name in message for _, message in said(footprint, "material.type")] == [True] * (
            not stated
        )


POWER = used("electricity", "power", 700, "kWh")
STEAM = used("heat", "steam", 25, "GJ")
DYED = (bought("坯布", 1030, 6), bought("活性染料", 60, 13), POWER)


@pytest.mark.parametrize(
    ("cells", "flows", "count"),
    [
        ({}, DYED, 2),
        ({"process": "Jet colouring"}, DYED, 2),
        ({"process_type": "other"}, DYED, 0),
        ({}, (*DYED, STEAM, used("waste", "纳管排放", 80, "t", factor="0.5 kgCO2e/t")), 0),
        ({"process_type": "dyeing"}, (DYED[0], bought("auxiliaries", 50), POWER, STEAM), 2),
    ],
)
def test_a_dye_house_is_known_whatever_its_name(cells, flows, count):
    process = {"process": cells.get("process", "p")}
    footprint = small("fabric", KNIT | cells, *(row | process for row in flows))
    assert len(said(footprint, "process.complete")) == count


def test_a_mill_in_which_no_dye_house_is_known_is_not_passed():
    footprint = small("fabric", KNIT, bought("yarn", 1020, 4), POWER)
    assert {a.rule: a.verdict for a in footprint.checklist}["process.complete"] == "not_checked"


SEWER = used("waste", "废水", 90, "m3", factor="0.5 kgCO2e/m3")


@pytest.mark.parametrize(
    ("standard", "output", "flows"),
    [
        ("fabric", KNIT, (bought("150D/48F", 1020, 4), POWER | {"amount": 250})),
        ("fabric", KNIT, (bought("恒逸 A1", 1020, 4), POWER)),
        ("fabric", KNIT, (*DYED, bought("元明粉", 700, 0.5), bought("盐", 200, 0.1), STEAM, SEWER)),
        ("fabric", KNIT, (bought("坯布", 1300, 6), *DYED[1:], bought("液碱", 500), STEAM, SEWER)),
        (
            "fabric",
            KNIT,
            (bought("涤纶丝", 600, 4), bought("羊毛纱", 450, 45), POWER | {"amount": 6000}),
        ),
        ("paper", TONNE, (bought("金东 80g", 1150), POWER | {"amount": 90})),
        (
            "paper",
            TONNE,
            (bought("废纸", 1400, 0.05), POWER | {"amount": 1500}, STEAM | {"amount": 9}),
        ),
        ("paper", TONNE, (bought("木片", 4200, 0.1), POWER, used("water", "自来水", 60, "m3"))),
        ("carton", TONNE, (bought("瓦楞纸板", 1033, 1.1), POWER | {"amount": 33})),
        ("carton", TONNE, (bought("白卡纸", 1400), bought("油墨", 9, 2), POWER | {"amount": 1200})),
        (
            "aluminium",
            TONNE | {"product": "铝锭"},
            (bought("外购铝液", 1005, 13), POWER | {"amount": 60}),
        ),
        (
            "aluminium",
            TONNE | {"product": "氧化铝"},
            (bought("铝土矿", 2700, 0.016), POWER | {"amount": 250}, STEAM | {"amount": 11}),
        ),
    ],
)
def test_a_right_study_of_one_tonne_is_quiet(standard, output, flows):
    rules = ("plausibility", "factor.plausible", "balance", "process.complete", "tables")
    found = small(standard, output, *flows).findings
    assert not [str(f.message) for f in found if f.level != "note" and f.rule.startswith(rules)]


@pytest.mark.parametrize(
    ("standard", "scores", "score"),
    [
        # Eight years old and foreign: TeR 1 as typed, GeR 4 and TiR 5.
        ("aluminium", dict.fromkeys(("ter", "ger", "tir"), 1), (1 + 4 + 5) / 3),
        # On the fabric's scale: region 2 and year 3, and the other three as typed.
        (
            "fabric",
            dict.fromkeys(("q_region", "q_material", "q_energy", "q_process", "q_year"), 5),
            (2 + 15 + 3) / 5,
        ),
    ],
)
def test_an_old_foreign_factor_cannot_keep_the_best_scores(standard, scores, score):
    factor = {
        "name": "x",
        "value": 2,
        "unit": "kgCO2e/kg",
        "source": "made up",
        "year": 2016,
        "region": "DE",
    }
    output = KNIT if standard == "fabric" else TONNE
    flow = {"process": "p", **bought("x", 1000), "factor": None, **scores}
    data = {"outputs": [{"process": "p", **output}], "flows": [flow], "factors": [factor]}
    footprint = cfp.calculate(
        cfp.build({"study": {"standard": standard, "period": "2024"}, **data})
    )
    assert footprint.quality.score == pytest.approx(score)


@pytest.mark.parametrize(("standard", "output"), [("aluminium", TONNE), ("fabric", KNIT)])
def test_no_scores_at_all_is_an_error(standard, output):
    footprint = small(standard, output, bought("x", 1000, 0.1), POWER)
    assert said(footprint, "quality.unscored")[0][0] == "error"


def test_every_rule_is_spoken_for_by_a_check(standard, tmp_path):
    cfp.new(standard, tmp_path / "study.toml", example=True)
    footprint = cfp.calculate(cfp.load(tmp_path / "study.toml"))
    assert [one.rule for one in footprint.checklist] == [
        rule.id for rule in footprint.study.standard.rules
    ]
    for one in footprint.checklist:
        assert one.basis.render("zh")
        assert "no check says" not in str(one.basis), one.rule
