"""A study is the same in TOML, in a workbook and in CSV files."""

import tempfile
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cfp

SUFFIXES = (".toml", ".xlsx", "")
AWKWARD = [
    "=1+1",
    "<b>x</b>",
    "<r><t>x</t></r>",
    "@a",
    "-b",
    "'c",
    "001",
    "1/2",
    "_x0041_",
    'a,"b"\nc',
]


@pytest.mark.parametrize("lang", ["en", "zh"])
@pytest.mark.parametrize("suffix", SUFFIXES)
def test_an_example_is_the_same_in_every_spelling(examples, standard, suffix, lang, tmp_path):
    study = examples[standard, lang]
    cfp.save(study, tmp_path / f"工厂 一{suffix}", lang=lang)
    again = cfp.load(tmp_path / f"工厂 一{suffix}")
    assert again == study
    assert not again.findings
    assert cfp.calculate(again).total == cfp.calculate(examples[standard, "en"]).total


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_libreoffice_can_save_the_workbooks_again(examples, libreoffice, suffix, tmp_path):
    files = [tmp_path / f"{standard}-{lang}.xlsx" for standard, lang in examples]
    for file, (standard, lang) in zip(files, examples, strict=True):
        cfp.new(standard, file, example=True, lang=lang)
    saved = [cfp.load(file) for file in libreoffice(files, suffix)]
    assert saved == list(examples.values())
    assert not any(study.findings for study in saved)


texts = st.sampled_from(AWKWARD) | st.text(st.characters(exclude_categories=["C", "Z"]), min_size=2)
amounts = st.floats(1e-9, 1e12)
rows = st.fixed_dictionaries(
    {
        "name": texts.map(lambda text: f"{text}x"),
        "amount": amounts,
        "unit": st.sampled_from(["t", "万吨", "kg", "10^4 t"]),
        "factor": amounts.map(lambda value: f"{value} kgCO2e/kg"),
    },
    optional={"supplier": st.sampled_from(AWKWARD), "uncertainty": st.floats(1e-6, 0.99)},
)


@settings(max_examples=40, deadline=None, derandomize=True, database=None)
@given(
    st.lists(rows, min_size=1, max_size=5), st.sampled_from(AWKWARD), st.sampled_from(["en", "zh"])
)
def test_converting_loses_nothing(flows, text, lang):
    study = cfp.build(
        {
            "study": {"standard": "iso14067", "period": "2024-07/2025-06", "model": text},
            "outputs": [{"process": text, "product": "goods", "amount": 1, "unit": "t"}],
            "flows": [{"process": text, "kind": "material", **row} for row in flows],
        }
    )
    with tempfile.TemporaryDirectory() as folder:
        converted = study
        for suffix in SUFFIXES:
            cfp.save(converted, Path(folder, f"study{suffix}"), lang=lang)
            converted = cfp.load(Path(folder, f"study{suffix}"))
            assert converted == study


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_blank_template_is_a_checklist(run_cfp, standard, suffix, tmp_path):
    assert run_cfp("new", standard, tmp_path / f"plant{suffix}", "--lang", "zh").code == 0
    refused = run_cfp("calc", tmp_path / f"plant{suffix}")
    assert refused.code == 2
    assert all(
        "—" in line for line in refused.err.splitlines() if "数量" in line or "amount" in line
    )
    assert "—" in refused.err


def test_a_template_can_be_filled_in(standard, tmp_path):
    """The last output is 10 t; its first row of power is 1 MWh; the other rows do not apply."""
    file = tmp_path / "plant.xlsx"
    cfp.new(standard, file)
    book = openpyxl.load_workbook(file)
    *others, product = book["outputs"].iter_rows(min_row=2)
    product[2].value, product[3].value = 10, "t"
    for row in others:
        row[2].value = "—"
    for row in book["flows"].iter_rows(min_row=2):
        is_power = (row[0].value, row[2].value) == (product[0].value, "Grid power")
        row[3].value, row[4].value = (1, "MWh") if is_power else ("—", row[4].value)
    for name in {"transport", "wastewater", "potlines", "baking"} & set(book.sheetnames):
        book[name].delete_rows(2, 10)
    for key, value, _ in book["study"].iter_rows():
        value.value = {"period": 2024, "declared_unit": "1 t"}.get(key.value, value.value)
    book.save(file)
    assert cfp.calculate(cfp.load(file)).total == pytest.approx(577.7 / 10)


def test_a_template_guides_the_typing(tmp_path):
    cfp.new("fabric", tmp_path / "plant.xlsx", lang="zh")
    book = openpyxl.load_workbook(tmp_path / "plant.xlsx")
    sheet = book["清单"]
    assert book.sheetnames[:4] == ["说明", "基本信息", "产出", "清单"]
    assert [cell.value for cell in sheet[1][:5]] == [
        "工序 *",
        "类别 *",
        "名称 *",
        "数量 *",
        "单位 *",
    ]
    assert all(cell.comment.text for cell in sheet[1])
    assert sheet.freeze_panes == "D2"
    offered = {}
    for rule in sheet.data_validations.dataValidation:
        name, cells = rule.formula1.split("!")
        header = sheet.cell(1, min(area.min_col for area in rule.sqref.ranges)).value
        offered[header] = {cell.value for (cell,) in book[name.strip("'")][cells.replace("$", "")]}
    wanted = {
        "工序 *": "织造",
        "类别 *": "燃料",
        "单位 *": "万kWh",
        "阶段": "分销",
        "排放因子": "石灰",
    }
    assert all(item in offered[header] for header, item in wanted.items())
    assert "电力机车运输" in offered["运输方式"]


@pytest.mark.parametrize("name", ["plant.xlsx", "plant.toml", "plant"])
def test_nothing_is_overwritten(run_cfp, name, tmp_path):
    run_cfp("new", "iso14067", tmp_path / "example.toml", "--example")
    (tmp_path / name).write_text("mine")
    for command in (("new", "iso14067"), ("convert", tmp_path / "example.toml")):
        refused = run_cfp(*command, tmp_path / name)
        assert (refused.code, "does not overwrite" in refused.err) == (2, True)
    assert (tmp_path / name).read_text() == "mine"
    assert {file.name for file in tmp_path.iterdir()} == {name, "example.toml"}


def test_a_locked_target_gets_a_plain_message(run_cfp, monkeypatch, tmp_path):
    def locked(*_):
        raise PermissionError(13, "in use")

    run_cfp("new", "iso14067", tmp_path / "example.toml", "--example")
    (tmp_path / "report.xlsx").write_text("open in Excel")
    monkeypatch.setattr(Path, "replace", locked)
    refused = run_cfp(
        "report", tmp_path / "example.toml", "-o", tmp_path / "report.xlsx", "--force"
    )
    assert (refused.code, "Close it in Excel" in refused.err) == (2, True)
    assert (tmp_path / "report.xlsx").read_text() == "open in Excel"
    assert len(list(tmp_path.iterdir())) == 2
