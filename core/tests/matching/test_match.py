"""`cfp match` writes proposals that count for nothing until they are confirmed, and saves them."""

import json
import tomllib

import openpyxl
import pytest

import cfp
from cfp.extension import build_form, open_rows, read_form

RESIN = {"kind": "material", "name": "齐索树脂", "amount": 3, "unit": "t"}
UNKNOWN = {"kind": "material", "name": "Qwfp", "amount": 1, "unit": "t"}
POWER = {"kind": "electricity", "name": "power", "amount": 0, "unit": "kWh"}


def flows_of(path):
    return read_form(path).tables["flows"]


@pytest.mark.parametrize("name", ["new.toml", "new.xlsx", "folder"])
@pytest.mark.parametrize("lang", ["en", "zh"])
def test_a_proposal_is_an_error_until_confirmed(plant, company, saved, run_cfp, name, lang, levels):
    source = saved(plant(RESIN, POWER, factors=[company]))
    before, target = source.read_bytes(), source.with_name(name)
    assert run_cfp("match", source, "-o", target, "--lang", lang).code == 0
    assert source.read_bytes() == before
    result = cfp.calculate(cfp.load(target))
    assert result.total == pytest.approx(3000 * 2)
    assert levels(result)["factor.unconfirmed"] == "error"
    resin, power = flows_of(target)
    assert "One plant only." in resin["proposal_reason"]
    assert "proposal" not in power


def test_a_workbook_has_a_drop_down_in_each_open_row_and_is_confirmed_there(
    plant, company, saved, levels
):
    rival = {**company, "name": "Zyxolene resin, moulding grade", "value": 5, "year": 2015}
    source = saved(plant(POWER, RESIN, POWER, factors=[company, rival]))
    cfp.match(source, target := source.with_name("new.xlsx"), lang="zh")
    book = openpyxl.load_workbook(target)
    sheet = book.active
    columns = {cell.value: cell.column_letter for cell in sheet[1]}
    cell = f"{columns['排放因子']}3"
    (rule,) = [rule for rule in sheet.data_validations.dataValidation if cell in rule.sqref]
    assert str(rule.sqref) == cell
    offered = [item.value for (item,) in book["_lists"][rule.formula1.partition("!")[2]]]
    assert sorted(offered) == [company["name"], rival["name"]]
    assert offered[0] == sheet[cell].value
    assert offered[1] in sheet[f"{columns['备选因子']}3"].value
    sheet[cell], sheet[f"{columns['因子确认']}3"] = rival["name"], "已确认"
    book.save(target)
    result = cfp.calculate(cfp.load(target))
    assert result.total == pytest.approx(3000 * 5)
    assert "factor.unconfirmed" not in levels(result)


def test_a_row_without_a_proposal_stays_open_and_says_what_to_do(plant, saved):
    source = saved(plant(UNKNOWN, {**UNKNOWN, "kind": "waste"}))
    cfp.match(source, target := source.with_name("new.toml"))
    material, waste = flows_of(target)
    assert not {"factor", "proposal"} & {*material, *waste}
    assert "Ask the supplier" in material["proposal_reason"]
    assert "Fill in treatment" in waste["proposal_reason"]


def test_an_unfinished_study_is_matched_and_loses_nothing(company, saved, run_cfp):
    flows = [
        {"kind": "material", "name": "齐索树脂", "unit": "t", "note": "=not a formula"},
        {"kind": "material", "name": "ZX resin", "amount": "a lot", "unit": "vat", "distance": "?"},
        {"kind": "material", "name": "ZX resin", "amount": "—", "unit": "t"},
        {"kind": "material", "name": "ZX resin", "amount": 1, "unit": "t", "factor": 1.2},
        {"name": "ZX resin", "amount": 1, "unit": "t"},
    ]
    study = {"standard": "iso14067", "period": "last year"}
    source = saved({"study": study, "flows": flows, "factors": [company]})
    run = run_cfp("match", source, "-o", target := source.with_name("new.toml"))
    assert run.code == 0, run.err
    assert "1 could not be looked at" in " ".join(run.out.split())
    assert read_form(target).settings == study
    written = flows_of(target)
    assert [row.get("proposal") for row in written] == ["unconfirmed"] * 2 + [None] * 3
    assert all(row.items() <= again.items() for row, again in zip(flows, written, strict=True))


def test_matching_again_keeps_what_the_user_chose(plant, company, saved):
    chosen = {
        **RESIN,
        "factor": "9 kgCO2e/kg",
        "proposal": "unconfirmed",
        "proposal_reason": "Mine",
    }
    source = saved(plant(chosen, factors=[company]))
    (row,) = cfp.match(source, target := source.with_name("new.toml"))
    assert (row.unconfirmed, row.kg) == (True, 27000)
    assert flows_of(target) == flows_of(source)


def test_open_rows_are_grouped_and_ranked_by_what_they_would_emit(plant, company):
    heavy = {**UNKNOWN, "amount": 10}
    form = build_form(plant(UNKNOWN | {"name": "Vvk"}, RESIN, heavy, RESIN, factors=[company]))
    rows = [(row.name, row.rows, row.kg, row.mass_share * 17) for row in open_rows(form)]
    assert rows == [
        ("齐索树脂", (1, 3), 12000, 6),
        ("Qwfp", (2,), None, 10),
        ("Vvk", (0,), None, 1),
    ]


def test_a_count_without_a_mass_gets_no_proposal_but_is_told_why(plant, company):
    (row,) = open_rows(build_form(plant({**RESIN, "unit": "pcs"}, factors=[company])))
    assert row.proposal is None
    assert "unit_mass" in str(row.reason)


def test_a_suppliers_file_is_still_found_from_another_folder(plant, company, saved, footprint_of):
    source = saved(plant(RESIN, {**UNKNOWN, "factor": "goods.json"}, factors=[company]))
    supplied = cfp.to_json(footprint_of({**UNKNOWN, "factor": "7 kgCO2e/t"}))
    source.with_name("goods.json").write_text(json.dumps(supplied), "utf-8")
    cfp.match(source, target := source.with_name("folder"))
    assert cfp.calculate(cfp.load(target)).total == pytest.approx(6000 + 7)


def test_it_replaces_a_file_only_when_told_and_never_the_study(plant, saved, run_cfp):
    source, other = saved(plant(UNKNOWN)), saved({}, "other.toml")
    assert run_cfp("match", source, "-o", other).code == 2
    assert run_cfp("match", source, "-o", other, "--force").code == 0
    assert run_cfp("match", source, "-o", source, "--force").code == 2
    assert "proposal_reason" not in flows_of(source)[0]


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".toml"])
@pytest.mark.parametrize("lang", ["en", "zh"])
def test_confirmed_choices_serve_next_year(plant, company, saved, run_cfp, suffix, lang):
    taken = {"factor": company["name"], "proposal": "confirmed"}
    flows = (
        {**RESIN, **taken},
        {**UNKNOWN, **taken, "proposal": "unconfirmed"},
        {**UNKNOWN, "name": "Vvk", "factor": "1 kgCO2e/kg"},
        {**UNKNOWN, "name": "Vvk", "factor": "2 kgCO2e/kg"},
    )
    source = saved(plant(*flows, factors=[company]))
    file = source.with_name(f"ours{suffix}")
    run = run_cfp("match", source, "--save-factors", file, "--lang", lang)
    assert (run.code, "Qwfp" in run.err, "Vvk" in run.err) == (0, True, True)
    (part,) = cfp.calculate(cfp.build(plant(RESIN), factors=[file])).lines
    factor = part.line.factor
    assert part.value == pytest.approx(6000)
    assert (factor.tier, factor.basis, factor.year, factor.region) == (
        "foreign",
        "proxy",
        2021,
        "FR",
    )
    assert (factor.caveat, factor.credit) == (company["caveat"], company["licence"])
    assert company["source"] in factor.source
    for left_out in ("Qwfp", "Vvk"):
        with pytest.raises(cfp.StudyError):
            cfp.calculate(cfp.build(plant({**UNKNOWN, "name": left_out}), factors=[file]))


def test_two_suppliers_weighted_factors_are_saved_as_parts(plant, saved, run_cfp, levels):
    row = {"name": "Qwfp", "unit": "kgCO2e/t", "source": "made up"}
    shares = [("a", "25%", 100), ("b", "75%", 200)]
    factors = [{**row, "supplier": s, "share": share, "value": kg} for s, share, kg in shares]
    source = saved(plant(UNKNOWN, factors=factors))
    file = source.with_name("ours.csv")
    assert run_cfp("match", source, "--save-factors", file).code == 0
    again = cfp.calculate(cfp.build(plant(UNKNOWN), factors=[file]))
    assert again.total == pytest.approx(0.25 * 100 + 0.75 * 200)
    assert "factor.sum" not in levels(again)


def test_a_fuel_is_proposed_by_renaming_its_row_and_the_old_name_is_kept(plant, saved, levels):
    source = saved(plant({"kind": "fuel", "name": "原煤", "amount": 1, "unit": "t"}))
    cfp.match(source, target := source.with_name("new.toml"), lang="zh")
    (row,) = flows_of(target)
    assert (row["name"], "“原煤”" in row["proposal_reason"]) == ("烟煤", True)
    assert levels(cfp.calculate(cfp.load(target)))["factor.unconfirmed"] == "error"


def test_a_column_of_the_plants_own_is_kept_in_the_note(plant, company, saved):
    source = saved(plant(RESIN, factors=[company]))
    cfp.save(cfp.load(source), sheet := source.with_name("plant.xlsx"))
    book = openpyxl.load_workbook(sheet)
    last = book["flows"].max_column + 1
    book["flows"].cell(1, last, "物料编码")
    book["flows"].cell(2, last, "M-001")
    book.save(sheet)
    cfp.match(sheet, target := source.with_name("new.xlsx"))
    assert "M-001" in flows_of(target)[0]["note"]


@pytest.mark.parametrize("others", [0, 200])
def test_a_misspelt_own_product_is_pointed_out_however_many_products_there_are(others):
    made = [("染色", f"染色布{n}号") for n in range(others + 1)] + [("织造", "涤纶坯布")]
    data = {
        "study": {"standard": "iso14067", "period": "2025"},
        "outputs": [{"process": a, "product": b, "amount": 1, "unit": "t"} for a, b in made],
        "flows": [{**RESIN, "process": "染色", "name": name} for name in ("涤纶白坯布", "片碱")],
    }
    rows = {row.name: row for row in open_rows(build_form(data))}
    assert "your own “涤纶坯布”" in str(rows["涤纶白坯布"].caution)
    assert "your own “涤纶坯布”" in str(rows["涤纶白坯布"].reason)
    assert not rows["片碱"].caution


def test_nothing_is_saved_that_rests_on_a_faulty_cell(plant, company, saved, run_cfp):
    part = {"name": "Halves", "value": 1, "unit": "kgCO2e/kg", "source": "made up"}
    factors = [company, part | {"component": "a"}, part | {"component": "b", "value": "two"}]
    typed = {"factor": "1 kgCO2e/kg"}
    flows = (
        {**UNKNOWN, "name": "Good", "proxy": True, **typed},
        {**UNKNOWN, "name": "Refused", "factor": company["name"], "proposal": "not this"},
        {**UNKNOWN, "name": "Unitless", **typed},
        {**UNKNOWN, "name": "Unitless", "factor": 2},
        {**UNKNOWN, "name": "Misspelt", "factor": "Zyxolen"},
        {**UNKNOWN, "name": "Halved", "factor": "Halves"},
    )
    source = saved(plant(*flows, factors=factors))
    run = run_cfp("match", source, "--save-factors", file := source.with_name("ours.toml"))
    assert "cannot be read: Refused, Unitless, Misspelt, Halved." in run.err
    (row,) = tomllib.loads(file.read_text("utf-8"))["factors"]
    assert (row["name"], bool(row["proxy"])) == ("Good", True)


def test_a_saved_factor_that_is_incomplete_stays_so(plant, company, saved, run_cfp, levels):
    chosen = {**RESIN, "factor": company["name"]}
    source = saved(plant(chosen, factors=[{**company, "incomplete": True}]))
    file = source.with_name("ours.toml")
    assert run_cfp("match", source, "--save-factors", file).code == 0
    next_year = cfp.calculate(cfp.build(plant(RESIN), factors=[file]))
    assert levels(next_year)["factor.incomplete"] == "warning"


def test_no_factor_is_saved_for_a_row_whose_concentration_cannot_be_read(plant, saved, run_cfp):
    pure = {"name": "Pure", "value": 2, "unit": "kgCO2e/kg", "source": "made up"}
    flows = (
        {**UNKNOWN, "name": "Weak", "factor": "Pure", "concentration": "30%"},
        {**UNKNOWN, "name": "Vague", "factor": "Pure", "concentration": "thirty"},
    )
    source = saved({"format": 2} | plant(*flows, factors=[pure | {"concentration": "100%"}]))
    run = run_cfp("match", source, "--save-factors", file := source.with_name("ours.toml"))
    assert "cannot be read: Vague." in run.err
    (row,) = tomllib.loads(file.read_text("utf-8"))["factors"]
    assert (row["name"], row["value"]) == ("Weak", pytest.approx(2 * 0.3))
