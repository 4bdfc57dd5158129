"""A draft fills what is missing, says so, and still refuses what is wrong."""

import attrs
import pytest

import cfp
from cfp.builtin.matching.drafting import make_draft
from cfp.builtin.matching.single_row import likeness
from cfp.engine.footprints import Footprints
from cfp.model.roles import Role
from cfp.sector import Flow, TextCell, column

RESIN = {"kind": "material", "name": "ZX resin", "amount": 3, "unit": "t"}
UNKNOWN = {"kind": "material", "name": "Qwfp", "amount": 1, "unit": "t"}
TYPED = {"kind": "material", "name": "Qwfp", "amount": 1, "unit": "t", "factor": "1 kgCO2e/kg"}


@pytest.fixture
def drafted(plant, company):
    def calculate(*flows, **rest):
        study = cfp.build(plant(*flows, factors=[company], **rest))
        return cfp.calculate(cfp.draft(study))

    return calculate


def said(footprint, level="warning"):
    found = [f for f in footprint.findings if f.rule == "draft" and f.level == level]
    assert all(f.message.render("zh") for f in found)
    return "\n".join(str(f.message) for f in found)


def test_it_takes_the_proposal_counts_nothing_for_the_rest_and_lists_both(drafted):
    result = drafted(RESIN, UNKNOWN, {"kind": "water", "name": "water", "amount": 0, "unit": "t"})
    assert result.total == pytest.approx(3000 * 2)
    assert result.is_draft
    assert "“ZX resin” (75% of the input mass) takes the proposal Zyxolene resin" in said(result)
    assert "One plant only." in said(result)
    assert "“Qwfp” (25% of the input mass) is counted as nothing" in said(result)
    assert "proposal: 1 (75% of the input mass). Names counted as nothing: 1" in said(
        result, "error"
    )


def test_the_months_of_a_name_are_listed_once(drafted):
    result = drafted(*({**RESIN, "month": str(month)} for month in range(1, 13)))
    assert result.total == pytest.approx(12 * 3000 * 2)
    assert said(result).count("ZX resin” (100%") == 1


def test_a_complete_study_keeps_its_total_and_is_still_a_draft(drafted):
    result = drafted(TYPED)
    assert result.total == 1000
    assert "nothing had to be assumed" in said(result, "error")


def test_a_row_that_counts_nothing_keeps_its_freight(drafted):
    result = drafted({**UNKNOWN, "distance": 100, "mode": "0.1 kgCO2e/tkm"})
    assert result.total == pytest.approx(1 * 100 * 0.1)


@pytest.mark.parametrize(
    ("row", "total", "words"),
    [
        ({**UNKNOWN, "kind": "waste"}, 0, "treatment is not given"),
        ({**UNKNOWN, "kind": "waste", "treatment": "incineration"}, 0, "counted as nothing"),
        ({**UNKNOWN, "kind": "fuel"}, 0, "counted as nothing"),
        ({**UNKNOWN, "kind": "emission"}, 0, "counted as nothing"),
        ({**UNKNOWN, "kind": "carbonate"}, 0, "counted as nothing"),
        ({**UNKNOWN, "kind": "fuel", "name": "coke", "unit": "m3"}, 0, "counted as nothing"),
        ({**TYPED, "unit": "万米"}, 0, "unit_mass"),
        ({**RESIN, "unit": "pcs"}, 0, "unit_mass"),
        ({**TYPED, "unit": "pcs"}, 0, "unit_mass"),
        ({**TYPED, "unit": "L"}, 0, "unit_mass"),
        ({**TYPED, "distance": 100}, 1000, "transport is not counted"),
        ({**TYPED, "mode": "cn-rail"}, 1000, "transport is not counted"),
        ({**TYPED, "distance": 100, "mode": "Qwfp"}, 1000, "transport is not counted"),
        # IAPWS-IF97: saturated steam at 1 MPa has 2777.12 kJ/kg.
        ({**UNKNOWN, "kind": "heat", "name": "蒸汽"}, (2777.12 - 83.74) * 0.11, "saturated steam"),
        ({**UNKNOWN, "kind": "heat", "name": "热水"}, 0, "counted as nothing"),
        ({**UNKNOWN, "kind": "electricity", "unit": "MWh", "supply": "own"}, 577.7, "grid power"),
    ],
)
def test_each_gap_of_a_row_is_filled_and_listed(drafted, refusal_of, row, total, words):
    assert refusal_of(row)
    result = drafted(row)
    assert result.total == pytest.approx(total, rel=1e-5)
    assert words in said(result)


def test_a_row_of_another_table_with_a_gap_counts_nothing(drafted):
    haul = {"process": "p", "name": "goods", "amount": 1, "unit": "t", "distance": 50}
    result = drafted(TYPED, transport=[haul])
    assert result.total == 1000
    assert "“goods” is counted as nothing" in said(result)


@pytest.mark.parametrize(
    "row",
    [
        {**TYPED, "factor": "a misspelt name"},
        {**TYPED, "unit": "kWh"},
        {"kind": "heat", "name": "steam", "amount": 1, "unit": "t", "pressure": "900 MPa"},
    ],
)
def test_what_is_wrong_and_not_missing_is_still_refused(drafted, row):
    with pytest.raises(cfp.StudyError):
        drafted(row)


def test_the_period_allocation_product_and_unit_are_assumed_where_they_lack(plant):
    data = plant(TYPED, study={"declared_unit": "1 kg"})
    del data["study"]["period"]
    data["outputs"] = [
        {"process": "p", "product": "lids", "amount": 300, "unit": "pcs"},
        {"process": "p", "product": "caps", "amount": 100, "unit": "pcs"},
    ]
    result = cfp.calculate(cfp.draft(cfp.build(data)))
    assert (result.product, result.total) == ("lids", pytest.approx(1000 / 400))
    for words in ("period is not given", "by this one: amount", "names no product", "for 1 pcs"):
        assert words in said(result)


def test_a_draft_of_a_draft_is_the_same(plant, company):
    once = cfp.draft(cfp.build(plant(RESIN, UNKNOWN, factors=[company])))
    assert cfp.draft(once).findings == once.findings


def test_a_draft_is_never_handed_on(plant, company, tmp_path):
    study = cfp.draft(cfp.build(plant(RESIN, factors=[company])))
    for hand_on in (
        lambda: cfp.write_report(study, tmp_path / "report.docx"),
        lambda: cfp.to_pact(cfp.calculate(study)),
        lambda: cfp.save(study, tmp_path / "study.toml"),
    ):
        with pytest.raises(cfp.StudyError, match="draft"):
            hand_on()
    assert list(tmp_path.iterdir()) == []


def test_a_drafts_result_is_no_suppliers_factor(plant, company, saved, run_cfp, tmp_path):
    result = run_cfp("calc", saved(plant(RESIN, factors=[company])), "--draft", "--json")
    (tmp_path / "goods.json").write_text(result.out, "utf-8")
    refused = run_cfp("calc", saved(plant({**UNKNOWN, "factor": "goods.json"}), "buyer.toml"))
    assert refused.code == 2
    assert "draft" in refused.err


@pytest.mark.parametrize("lang", ["en", "zh"])
def test_the_terminal_lists_rows_and_blank_amounts(plant, company, saved, run_cfp, lang):
    blank = {"kind": "material", "name": "Blank", "unit": "t"}
    file = saved(plant(RESIN, UNKNOWN, blank, factors=[company]))
    run = run_cfp("calc", file, "--draft", "--lang", lang)
    assert run.code == 0, run.err
    for words in ("Zyxolene resin", "75%", "Qwfp", "25%", "“Blank”"):
        assert words in " ".join(run.out.split())


def test_a_catalogue_can_be_drafted_but_not_to_a_file(plant, company, saved, run_cfp, tmp_path):
    file = saved(plant(RESIN, factors=[company]))
    assert "This is a draft" in run_cfp("calc", file, "--draft", "--all").err
    assert run_cfp("calc", file, "--draft", "--all", "-o", tmp_path / "all.csv").code == 2


@pytest.mark.parametrize("command", [["calc"], ["check"], ["report", "-o", "report.html"]])
def test_a_refusal_shows_candidates_and_both_commands(plant, company, saved, run_cfp, command):
    run = run_cfp(command[0], saved(plant(RESIN, factors=[company])), *command[1:])
    assert run.code == 2
    for words in ("“Zyxolene resin” (2 kgCO2e/kg, Foreign proxy, 2021)", "cfp match", "--draft"):
        assert words in run.err


def test_a_refusal_in_python_shows_them_too(refusal_of, company):
    assert "“Zyxolene resin”" in refusal_of(RESIN, factors=[company])


def test_a_templates_unused_process_is_left_out(plant, saved, run_cfp):
    data = plant(TYPED, {"process": "boiler", "kind": "fuel", "name": "coal", "unit": "t"})
    data["outputs"].append({"process": "boiler", "product": "steam", "unit": "GJ"})
    result = run_cfp("calc", saved(data), "--draft", "--json").json
    assert result["total"] == 1000
    assert any("“boiler” has no amounts" in finding["message"] for finding in result["findings"])
    data["flows"][1]["amount"] = 5
    assert run_cfp("calc", saved(data), "--draft").code == 2


def test_a_coal_of_no_rank_is_taken_as_bituminous(drafted, footprint_of):
    coal = {"kind": "fuel", "amount": 1, "unit": "t"}
    result = drafted({**coal, "name": "原煤"})
    assert result.total == footprint_of({**coal, "name": "烟煤"}).total
    assert "“原煤” takes the proposal" in said(result)


def test_a_row_that_is_only_listed_needs_no_factor_and_is_no_input(drafted):
    result = drafted(RESIN, {**UNKNOWN, "counting": "memo"})
    assert "100% of the input mass" in said(result)
    assert "Qwfp" not in said(result)


def test_a_row_that_a_script_copied_does_not_take_the_originals_proposal(plant, company):
    study = cfp.build(plant(RESIN, factors=[company]))
    (row,) = study.rows(Flow)
    study = study.with_rows(Flow, [attrs.evolve(row, name="Qwfp"), row])
    assert cfp.calculate(cfp.draft(study)).total == pytest.approx(3000 * 2)


def test_the_zero_of_an_uncounted_row_is_not_judged_as_the_users_factor(drafted):
    def judged(*flows):
        result = drafted(*flows)
        (line,) = (line for line in result.checklist if line.rule == "factor.plausible")
        return line.verdict, str(line.basis)[-2:]

    steel_in_drums = {"kind": "material", "name": "钢板", "amount": 1, "unit": "桶"}
    assert judged(UNKNOWN, steel_in_drums)[0] == "not_applicable"
    assert judged(UNKNOWN, {**TYPED, "name": "Zxcv"}) == ("met", "1.")
    assert judged({**TYPED, "name": "钢板", "factor": "0 kgCO2e/kg"}, UNKNOWN)[0] == "not_met"


@pytest.mark.parametrize("unit", ["t", "piece"])
def test_the_system_that_a_draft_keeps_gives_what_its_study_does(plant, company, unit):
    data = plant(RESIN, UNKNOWN, TYPED, factors=[company])
    data["outputs"] = [{**output, "unit": unit} for output in data["outputs"]]
    draft = make_draft(cfp.build(data))
    kept = Footprints(draft.system()).one(None)
    assert kept.is_draft
    assert cfp.to_json(kept) == cfp.to_json(cfp.calculate(draft.study))


def test_a_new_column_tells_rows_apart_by_its_role_alone(plant):
    @attrs.frozen(kw_only=True)
    class WiderFlow(Flow):
        grade: str | None = column(TextCell(), "牌号", "Grade.", "牌号。", role=Role.SUBSTANCE)
        lot: str | None = column(TextCell(), "批号", "Lot.", "批号。", role=Role.RECORD)

    study = cfp.build(plant({"kind": "material", "name": "Qwfp", "amount": 1, "unit": "t"}))
    (flow,) = study.rows(Flow)
    row = WiderFlow(**attrs.asdict(flow, recurse=False))
    assert likeness(attrs.evolve(row, lot="7")) == likeness(row)
    assert likeness(attrs.evolve(row, grade="A")) != likeness(row)
