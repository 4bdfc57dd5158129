"""The form that goes to a supplier, and what comes back. All figures are made up."""

import re
import shutil
import subprocess
import zipfile

import openpyxl
import pytest
import tomli_w

import cfp
from cfp.model.tiers import tier_shares

LINER = {"kind": "material", "name": "牛卡纸", "amount": 2, "unit": "t"}
FOREIGN = {
    "name": "牛卡纸",
    "value": 1.2,
    "unit": "kgCO2e/kg",
    "source": "made up",
    "tier": "foreign",
}
PULP = {
    "name": "牛卡纸 / 木浆",
    "value": 0.5,
    "unit": "kgCO2e/kg",
    "source": "made up",
    "tier": "foreign",
}
WHO = {"贵司名称": ["示例纸业"], "数据年份": [2023]}
OWN = {**WHO, "产品碳足迹": [900, "kgCO2e/t"], "核算边界": ["摇篮到大门 Cradle to gate"]}
VERIFIED = {"第三方核查机构": ["示例认证中心"], "证书编号": ["X-1"], "核查日期": ["2024-03-01"]}
INPUTS = {**WHO, "外购电力": [500]}
# The national grid's footprint for 2023 is 0.6205 kgCO2e/kWh: 500 × 0.6205 + 1,100 × 0.5.
WORKED_OUT = 310.25 + 550


@pytest.fixture
def blank(plant, tmp_path):
    (name,) = cfp.ask(cfp.build(plant(LINER, factors=[FOREIGN])), tmp_path / "out")
    return tmp_path / "out" / name


@pytest.fixture
def fill(blank, tmp_path):
    """Types answers beside the labels that begin so, and inserts a row for each material."""

    def filled(answers, materials=(), name="back.xlsx", change=None):
        book = openpyxl.load_workbook(blank)
        sheet = book.active
        for merged in list(sheet.merged_cells.ranges):
            sheet.unmerge_cells(str(merged))

        def row_of(label):
            return next(c.row for c in sheet["A"] if str(c.value).startswith(label))

        for label, cells in answers.items():
            for column, cell in enumerate(cells, 2):
                sheet.cell(row_of(label), column, cell)
        for cells in materials:
            sheet.insert_rows(row := row_of("工艺过程"))
            for column, cell in enumerate(cells, 1):
                sheet.cell(row, column, cell)
        if change:
            change(sheet)
        book.save(tmp_path / name)
        return tmp_path / name

    return filled


@pytest.fixture
def using(plant, tmp_path):
    """The footprint of 1 t of goods that take 2 t of what the form is for."""

    def calculate(form, factors=(PULP,), **cells):
        data = plant({**LINER, "factor": form.name, **cells}, factors=list(factors))
        return cfp.calculate(cfp.build(data, folder=tmp_path))

    return calculate


def said(footprint, level):
    findings = [f for top in footprint.findings for f in (top, *top.like)]
    assert all(f.message.render("zh") for f in findings if f.rule == "factor.supplier")
    return " ".join(
        str(f.message) for f in findings if f.rule == "factor.supplier" and f.level == level
    )


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_a_form_saved_by_libreoffice_changes_the_tier(run_cfp, plant, fill, tmp_path):
    study = tmp_path / "plant.toml"
    study.write_text(tomli_w.dumps(plant(LINER, factors=[FOREIGN])), "utf-8")
    assert run_cfp("ask", study, "-o", tmp_path / "sent").code == 0
    (sent,) = (tmp_path / "sent").iterdir()
    book = openpyxl.load_workbook(sent)
    for row in book.active.iter_rows():
        for label, cells in (OWN | VERIFIED).items():
            if str(row[0].value).startswith(label):
                for cell, value in zip(row[1:], cells, strict=False):
                    cell.value = value
    book.save(tmp_path / "typed.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    assert tier_shares(cfp.calculate(cfp.load(study)))["foreign"] == 1
    for suffix in ("xlsx", "xls"):
        saving = ["--headless", "--convert-to", suffix, "--outdir", tmp_path / "back"]
        subprocess.run(["soffice", profile, *saving, tmp_path / "typed.xlsx"], check=True)
        data = plant({**LINER, "factor": f"back/typed.{suffix}"})
        result = cfp.calculate(cfp.build(data, folder=tmp_path))
        assert result.total == pytest.approx(2 * 900)
        assert tier_shares(result)["own"] == 1
        assert "verified by 示例认证中心, no. X-1" in str(result.lines[0].source)
        assert not said(result, "warning")


def test_a_form_holds_nothing_of_the_study_but_the_name(plant, tmp_path):
    def form(folder, amount, unit, **more):
        row = {**LINER, "amount": amount, "unit": unit, "supplier": folder}
        data = plant(row, factors=[FOREIGN], study={"producer": folder}, **more)
        (name,) = cfp.ask(cfp.build(data), tmp_path / folder)
        return name, (tmp_path / folder / name).read_bytes()

    assert form("one", 2, "t") == form("other", 0.0003, "万吨")


def test_what_is_asked_about(plant, tmp_path):
    flows = [
        LINER,
        {**LINER, "name": "qzx-7", "amount": 0.5},
        {**LINER, "name": "trifle", "amount": 0.001, "factor": "1 kgCO2e/kg"},
        {**LINER, "name": "answered"},
        {"kind": "electricity", "name": "power", "amount": 900, "unit": "kWh"},
    ]
    own = {**FOREIGN, "name": "answered", "tier": "own", "data": "primary"}
    study = cfp.build(plant(*flows, factors=[FOREIGN, own]))
    assert list(cfp.ask(study, tmp_path / "a").values()) == ["qzx-7", "牛卡纸"]
    with pytest.raises(cfp.StudyError, match="none of the files was written"):
        cfp.ask(study, tmp_path / "a", names=["trifle", "牛卡纸"])
    assert len(list((tmp_path / "a").iterdir())) == 2


def test_a_worked_out_factor_keeps_the_tiers_of_its_published_factors(fill, using):
    result = using(fill(INPUTS, [("木浆", 1100, "kg")]))
    assert result.total == pytest.approx(2 * WORKED_OUT)
    shares = tier_shares(result)
    assert shares["foreign"] == pytest.approx(550 / WORKED_OUT)
    assert shares["own"] == 0
    assert result.secondary_share == 1
    assert "示例纸业 uses 500 kWh of Electricity bought for 1 t" in str(result.lines[0].source)
    assert not said(result, "warning")


@pytest.mark.parametrize(
    ("answers", "materials"),
    [
        ({"外购电力": ["500度"]}, [("木浆", "1.1吨")]),
        ({"外购电力": ["0.5 MWh"]}, [("木浆", "约１１００", "kg/t")]),
        (
            {"外购电力": [500, "kWh/吨产品"], "天然气": ["/"], "柴油": ["无"]},
            [("木浆", "1,100", "公斤")],
        ),
        ({"外购电力": [50, "万kWh"], "下列用量": [1000]}, [("木浆", 1100, "t")]),
        (
            {"外购电力": ["500 kWh/t"], "下列用量": ["0.1万吨"]},
            [("木浆", 0.6, "t/t"), ("木浆", 500, "t")],
        ),
        ({"外购电力": [""]}, [("用电", 500, "kWh"), ("木浆", 1100, "kg"), ("合计", 1100, "kg")]),
        ({"数据年份": ["2023年1-12月"], "产品碳足迹": ["无"]}, [("木浆", 1100, "kg")]),
        ({"产品碳足迹": [310, "kgCO2e/t"], "核算边界": ["大门到大门"]}, [("木浆", 1100, "kg")]),
    ],
)
def test_untidy_answers_mean_the_same(fill, using, answers, materials):
    assert using(fill(INPUTS | answers, materials)).total == pytest.approx(2 * WORKED_OUT)


def test_inserted_rows_and_columns_do_not_matter(fill, using):
    def untidy(sheet):
        sheet.insert_rows(1, 3)
        sheet.insert_cols(3)
        sheet.insert_cols(1)
        sheet.title = "Sheet1"
        for number, cell in enumerate(sheet["B"], 1):
            sheet.cell(number, 1, number if cell.value else None)

    worked = using(fill(INPUTS, [("木浆", 1100, "kg")], change=untidy))
    assert worked.total == pytest.approx(2 * WORKED_OUT)
    assert using(fill(OWN, change=untidy)).total == pytest.approx(1800)


@pytest.mark.parametrize(
    ("answers", "materials", "refusal"),
    [
        (WHO, [], "cell B9.*neither a footprint"),
        (OWN | {"产品碳足迹": [0.9]}, [], "lacks a unit"),
        (OWN | {"产品碳足迹": ["0.9 tCO2e/t", "kgCO2e/t"]}, [], "two units"),
        (OWN | {"产品碳足迹": ["800-900", "kgCO2e/t"]}, [], "not one number"),
        (OWN | {"产品碳足迹": [0, "kgCO2e/t"]}, [], "offsets"),
        (OWN | {"核算边界": ["仅本厂生产 Our plant only"]}, [], "cell B10.*too low"),
        (INPUTS, [], "no materials"),
        (WHO, [("木浆", 1100, "kg")], "no energy"),
        (INPUTS, [("木浆", None, "kg")], "without an amount"),
        (INPUTS, [("木浆", "保密", "kg")], "not one number"),
        (INPUTS, [("木浆", 1100)], "has no unit"),
        (INPUTS, [("木浆", "95%")], "percentage"),
        (INPUTS, [("木浆", 1100, "t")], "a year's"),
        (INPUTS, [("木浆", 1100, "kg"), ("qzx-7", 50, "kg")], "no factor.*牛卡纸 / qzx-7"),
        (INPUTS | {"外购蒸汽": [2, "t"]}, [("木浆", 1100, "kg")], "pressure"),
        (INPUTS | {"烟煤": [2, "个"]}, [("木浆", 1100, "kg")], "cell B21.*cannot be counted"),
    ],
)
def test_what_cannot_be_counted_is_refused(fill, using, answers, materials, refusal):
    with pytest.raises(cfp.StudyError, match=f"back.xlsx.*{refusal}") as refused:
        using(fill(answers, materials))
    assert refused.value.render("zh")
    assert refused.value.problems[0].remedy


@pytest.mark.parametrize(
    ("answers", "materials", "warning"),
    [
        (OWN | {"核算边界": [""]}, [], "no boundary"),
        (OWN | {"核算边界": ["摇篮到大门，不含原料"]}, [], "cannot tell"),
        (OWN | {"数据年份": [""]}, [], "which year"),
        (OWN | {"数据年份": [2019]}, [], "was valid until 2022-12-31"),
        (OWN | INPUTS | {"产品碳足迹": [300, "kgCO2e/t"]}, [("木浆", 1100, "kg")], "come to 860"),
        (INPUTS, [("木浆", 1.1, "kg")], "probably too low"),
        (INPUTS | {"请回传": ["另用焦炭 30 kg"]}, [("木浆", 1100, "kg")], "was not used"),
    ],
)
def test_what_is_doubtful_is_said(fill, using, answers, materials, warning):
    result = using(fill(answers, materials))
    assert re.search(warning, said(result, "warning"))


@pytest.mark.parametrize(
    ("answers", "materials", "note"),
    [
        (OWN | VERIFIED | {"证书编号": ["待补充"]}, [], "lacks: Certificate number"),
        (OWN | VERIFIED | {"第三方核查机构": ["示例纸业"]}, [], "names itself"),
        (OWN | VERIFIED | {"核查日期": ["2023-05-01"]}, [], "no date after"),
        (INPUTS, [("木浆", 1100, "kg"), ("qzx-7", 2, "kg")], "qzx-7.*is left out"),
        (OWN | {"请回传": ["填表日期 2024-01-05"]}, [], "was not used"),
    ],
)
def test_what_leaves_the_figure_usable_is_noted(fill, using, answers, materials, note):
    result = using(fill(answers, materials))
    assert re.search(note, said(result, "note"))
    assert not said(result, "warning")
    assert "verified by" not in str(result.lines[0].source)


def test_of_both_parts_only_the_first_counts(fill, using):
    result = using(fill(OWN | INPUTS, [("木浆", 1100, "kg")]))
    assert result.total == pytest.approx(1800)
    assert "comes to 860" in said(result, "note")


def test_a_concentration_is_converted(fill, plant, tmp_path):
    fill(OWN | {"浓度": ["50%"]})
    data = plant({**LINER, "factor": "back.xlsx", "concentration": "25%"}) | {"format": 2}
    assert cfp.calculate(cfp.build(data, folder=tmp_path)).total == pytest.approx(1800 * 25 / 50)


def test_forms_and_tables_are_told_apart_among_factor_files(fill, plant, tmp_path):
    table = openpyxl.Workbook()
    table.active.append(list(PULP))
    table.active.append(list(PULP.values()))
    table.save(tmp_path / "table.xlsx")
    files = [fill(INPUTS, [("木浆", 1100, "kg")]), tmp_path / "table.xlsx"]
    study = cfp.build(plant(LINER), factors=files)
    assert cfp.calculate(study).total == pytest.approx(2 * WORKED_OUT)
    assert cfp.calculate(cfp.build(study.to_dict())).total == pytest.approx(2 * WORKED_OUT)
    named = plant({**LINER, "factor": "table.xlsx"})
    with pytest.raises(cfp.StudyError, match="not a supplier's form"):
        cfp.build(named, folder=tmp_path)
    named["factors"] = [{**FOREIGN, "name": "table.xlsx"}]
    assert cfp.calculate(cfp.build(named, folder=tmp_path)).total == pytest.approx(2400)


def test_a_match_by_name_is_marked_and_the_pack_keeps_it(fill, plant, using, tmp_path, monkeypatch):
    form = fill(INPUTS, [("木浆", 1000, "kg"), ("普通硅酸盐水泥", 100, "kg")])
    result = using(form)
    # GB/T 51366 gives this cement 735 kgCO2e/t.
    assert result.total == pytest.approx(2 * (310.25 + 500 + 73.5))
    assert "not confirmed: 普通硅酸盐水泥" in said(result, "warning")
    assert not said(using(form, proposal="confirmed"), "warning")
    study = tmp_path / "plant.toml"
    data = plant({**LINER, "factor": form.name}, factors=[PULP])
    study.write_text(tomli_w.dumps(data), "utf-8")
    cfp.write_report(cfp.load(study), tmp_path / "pack.zip", draws=100)
    assert zipfile.ZipFile(tmp_path / "pack.zip").read("study/back.xlsx") == form.read_bytes()
    form.unlink()
    monkeypatch.delattr("cfp.builtin.supplier_forms.material_factors._search")
    assert cfp.calculate(cfp.load(tmp_path / "pack.zip")).total == pytest.approx(result.total)


def test_a_script_chooses_a_materials_factor_from_the_answer_alone(fill, using):
    form = fill(INPUTS, [("回收废纸箱", 1100, "kg")])
    (answer,) = cfp.read_supplier_form(form)
    (choice,) = answer.choices
    assert (choice.material, choice.amount) == ("回收废纸箱", "1100 kg")
    without_burden = dict(choice.options[-1].cells)
    assert using(form, factors=[without_burden]).total == pytest.approx(2 * 310.25)


def test_asking_for_no_form_at_all_is_refused(plant, tmp_path):
    with pytest.raises(ValueError, match="at least 1"):
        cfp.ask(cfp.build(plant(LINER, factors=[FOREIGN])), tmp_path / "out", most=0)
