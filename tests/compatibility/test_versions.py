"""A name that a later release took never changes how an older file is read."""

import csv
import json
from pathlib import Path

import attrs
import openpyxl
import pytest

import cfp
from cfp.extension import columns_of, find_standard, read_form

# 11 t of steel at 2 t/t and 100 MWh at 0.6 t/MWh, for 10 t.
TOTAL = (11 * 2000 + 100 * 600) / 10
FORMAT_1_NAMES = json.loads(Path(__file__).with_name("format-1-names.json").read_text("utf-8"))
FORMAT_2_NAMES = json.loads(Path(__file__).with_name("format-2-names.json").read_text("utf-8"))


def sheets(format=None):
    return {
        "基本信息": [
            ["项目", "内容"],
            ["标准", "iso14067"],
            ["统计期", "2024"],
            ["声明单位", "1 t"],
            *([["格式版本", format]] if format else []),
        ],
        "outputs": [["工序", "产品", "数量", "单位"], ["车间", "支架", 10, "t"]],
        "清单": [
            ["工序", "类别", "名称", "数量", "单位", "排放因子"],
            ["车间", "material", "钢材", 11, "t", ""],
            ["车间", "electricity", "电力", 100, "MWh", "0.6 kgCO2e/kWh"],
        ],
        "factors": [["名称", "value", "单位", "source"], ["钢材", 2, "tCO2e/t", "虚构"]],
    }


def with_column(book, sheet, header, *cells):
    rows = zip(book[sheet], (header, *cells), strict=True)
    return {**book, sheet: [[*row, cell] for row, cell in rows]}


@pytest.fixture(params=["workbook", "folder"])
def saved(request, tmp_path):
    def as_workbook(book):
        workbook = openpyxl.Workbook()
        workbook.remove(workbook.active)
        for title, rows in book.items():
            sheet = workbook.create_sheet(title)
            for row in rows:
                sheet.append(row)
        workbook.save(tmp_path / "plant.xlsx")
        return tmp_path / "plant.xlsx"

    def as_folder(book):
        (tmp_path / "plant").mkdir(exist_ok=True)
        for title, rows in book.items():
            with (tmp_path / f"plant/{title}.csv").open("w", encoding="utf-8", newline="") as file:
                csv.writer(file).writerows(rows)
        return tmp_path / "plant"

    return as_workbook if request.param == "workbook" else as_folder


OWN_COLUMNS = [
    ("清单", "计入方式", "按领料单", "按电表"),
    ("清单", "覆盖范围", "全厂", "全厂"),
    ("清单", "包含于", "2025年报", ""),
    ("清单", "替代因子", "另见附表", "见环评"),
    ("清单", "计入方法", "按领料单", ""),
    ("factors", "覆盖范围", "华东地区"),
    ("factors", "采购占比", "大部分"),
]


@pytest.mark.parametrize("own", OWN_COLUMNS, ids=lambda own: own[1])
def test_a_users_column_with_a_name_of_release_1_1_stays_theirs(saved, own):
    study = cfp.load(saved(with_column(sheets(), *own)))
    assert cfp.calculate(study).total == pytest.approx(TOTAL)
    assert [f.level for f in study.findings if own[1] in str(f.message)] == ["warning"]


def test_a_users_columns_and_sheet_do_not_vouch_for_each_other(saved):
    book = sheets(format=1)
    for own in OWN_COLUMNS[:3]:
        book = with_column(book, *own)
    book["措施测算"] = [["措施", "投资(万元)", "回收期", "负责人"], ["换电机", 12, "3年", "设备科"]]
    study = cfp.load(saved(book))
    assert cfp.calculate(study).total == pytest.approx(TOTAL)
    assert len(study.findings) == 4


@pytest.mark.parametrize(
    "columns",
    [
        [("counting", "", "pased_on")],
        [("countng", "", "passed_on")],
        [("计入方式", "memo", "按电表")],
        [("计入方式", "按领料单", ""), ("包含于", "", "")],
        [("计入方式", "按领料单", ""), ("佐证材料", "领料单", "")],
        [("包含于", "", "钢材料")],
    ],
)
def test_a_slip_in_a_file_of_release_1_1_is_still_refused(saved, columns):
    book = sheets()
    for column in columns:
        book = with_column(book, "清单", *column)
    with pytest.raises(cfp.StudyError):
        cfp.calculate(cfp.load(saved(book)))


def test_a_lone_column_of_release_1_1_is_read(saved):
    book = with_column(sheets(), "清单", "计入方式", "", "memo")
    assert cfp.calculate(cfp.load(saved(book))).total == pytest.approx(11 * 2000 / 10)


def test_format_2_leaves_no_doubt_whose_a_column_is(saved):
    with pytest.raises(cfp.StudyError, match="按领料单"):
        cfp.load(saved(with_column(sheets(format=2), *OWN_COLUMNS[0])))


def test_every_name_of_format_2_is_the_users_own_in_format_1(saved):
    book, own = sheets(format=1), 0
    for row_class in find_standard("iso14067").tables:
        table = row_class.table
        title = table.zh if table.zh in book else table.name
        if table.since == 2:
            book[title], own = [["甲", "乙"], ["自己的", "内容"]], own + 1
        for column in columns_of(row_class).values() if title in sheets() else ():
            if column.since == 2 and table.name == "study":
                book[title].append([column.zh, "自己的内容"])
            elif column.since == 2:
                book = with_column(book, title, column.zh, *["50%"] * (len(book[title]) - 1))
            own += column.since == 2
    study = cfp.load(saved(book))
    assert cfp.calculate(study).total == pytest.approx(TOTAL)
    assert study == cfp.load(saved(sheets(format=1)))
    assert sum("cfp upgrade" in str(finding.remedy) for finding in study.findings) == own > 0


def test_format_1_has_the_names_that_release_1_1_gave_it_and_no_more(standard):
    names = {
        rows.table.name: {
            "": [rows.table.zh, *rows.table.aliases],
            **{n: [c.zh, *c.aliases] for n, c in columns_of(rows).items() if c.since < 2},
        }
        for rows in find_standard(standard).tables
        if rows.table.since < 2
    }
    assert names == FORMAT_1_NAMES["iso14067"] | FORMAT_1_NAMES[standard]


@pytest.mark.parametrize("standard_id", FORMAT_2_NAMES)
def test_format_2_has_the_names_that_release_1_2_gave_it_and_no_more(standard_id):
    names = {}
    for rows in find_standard(standard_id).tables:
        table = rows.table
        added = {
            name: [column.zh, *column.aliases]
            for name, column in columns_of(rows).items()
            if max(table.since, column.since) == 2
        }
        if table.since == 2:
            added[""] = [table.zh, *table.aliases]
        if added:
            names[table.name] = added
    pinned = FORMAT_2_NAMES["iso14067"] | FORMAT_2_NAMES[standard_id]
    # A standard has null for a table to which it takes no name of format 2.
    pinned = {table: added for table, added in pinned.items() if added is not None}
    assert names == pinned, "Format 2 is released. See docs/contributing.md for a new name."


def test_a_key_of_format_2_in_a_toml_study_of_format_1_says_how_to_upgrade(plant):
    with pytest.raises(cfp.StudyError, match="format = 2"):
        cfp.build(plant(study={"defaults_edition": "1.2"}))


@pytest.mark.parametrize("suffix", [".toml", ".xlsx", ""])
@pytest.mark.parametrize(
    ("stated", "keys", "edition"),
    [(1, {}, "1.1"), (2, {}, "1.1"), (2, {"defaults_edition": 1.2}, "1.2")],
)
def test_a_saved_study_keeps_its_format_and_edition(plant, tmp_path, suffix, stated, keys, edition):
    study = cfp.build({"format": stated, **plant(study=keys)})
    cfp.save(study, tmp_path / f"saved{suffix}")
    again = cfp.load(tmp_path / f"saved{suffix}")
    assert (again.format, again.edition, again.findings) == (stated, edition, ())
    assert again == study == cfp.build(study.to_dict())


def test_a_new_study_has_the_newest_format_and_edition(standard, tmp_path):
    for example in (False, True):
        cfp.new(standard, tmp_path / f"{example}.xlsx", example=example)
        form = read_form(tmp_path / f"{example}.xlsx")
        assert (form.format, form.edition) == (2, "1.2")


def test_a_form_moves_to_format_2_only_when_it_uses_it(saved):
    form = read_form(saved(sheets()))
    assert form.format == 1
    assert attrs.evolve(form, settings={**form.settings, "defaults_edition": "1.1"}).format == 2


def test_upgrading_writes_a_copy_that_keeps_the_users_own_cells(saved, run_cfp):
    old = saved(with_column(sheets(), *OWN_COLUMNS[0]))
    done = run_cfp("upgrade", old, "--json")
    (product,) = done.json["products"]
    assert (product["before"], product["after"]) == pytest.approx((TOTAL, TOTAL))
    copy = cfp.load(done.json["file"])
    assert (copy.format, copy.edition) == (2, "1.2")
    assert copy.tables["flows"][0].note == "计入方式: 按领料单"
    assert cfp.load(old).format == 1
    assert run_cfp("upgrade", old).code == 2


def test_upgrading_an_unfinished_study_says_that_its_total_is_unknown(saved, run_cfp, tmp_path):
    book = sheets()
    del book["factors"]
    done = run_cfp("upgrade", saved(book), "-o", tmp_path / "new.toml", "--keep-defaults")
    assert (done.code, done.out) == (0, "")
    assert "cannot be calculated yet" in done.err
    assert read_form(tmp_path / "new.toml").edition == "1.1"


def with_factor_file(saved, tmp_path, header, cell):
    book = sheets(format=2)
    heads, row = book.pop("factors")
    with (tmp_path / "factors.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([[*heads, header], [*row, cell]])
    return cfp.load(saved(book), factors=[tmp_path / "factors.csv"])


@pytest.mark.parametrize(("header", "cell"), [("浓度", "工业级"), ("覆盖范围", "华东地区")])
def test_an_older_factor_file_serves_a_study_of_format_2(saved, tmp_path, header, cell):
    study = with_factor_file(saved, tmp_path, header, cell)
    assert cfp.calculate(study).total == pytest.approx(TOTAL)
    assert ["a column of your own" in str(f.message) for f in study.findings] == [True]


def test_a_factor_file_that_uses_a_column_of_format_2_is_held_to_it(saved, tmp_path):
    ((factor,),) = with_factor_file(saved, tmp_path, "浓度", "32%").outside_factors
    assert factor.concentration == pytest.approx(0.32)
    with pytest.raises(cfp.StudyError, match="320"):
        with_factor_file(saved, tmp_path, "浓度", "320%")


def test_upgrading_keeps_own_keys_and_notes_what_each_factor_was_chosen_for(saved, run_cfp):
    book = sheets()
    book["基本信息"].append(["有效期", "三年"])
    book["清单"][1][-1] = "钢材"
    copy = cfp.load(run_cfp("upgrade", saved(book), "--json").json["file"])
    assert (copy.settings.note, copy.settings.validity) == ("有效期: 三年", None)
    assert "钢材" in copy.tables["flows"][0].factor_for


def test_upgrading_fails_if_only_the_original_can_be_calculated(saved, run_cfp, tmp_path):
    # Format 1 leaves both cells unread. Format 2 reads them, and no concentration is 320%.
    factors = tmp_path / "factors.csv"
    factors.write_text(
        "名称,value,单位,source,浓度\n液碱,1,tCO2e/t,虚构,32%\n盐酸,1,tCO2e/t,虚构,320%\n", "utf-8"
    )
    done = run_cfp("upgrade", saved(sheets()), "--factors", factors, "--json")
    assert done.code == 1
    assert "The copy cannot be calculated" in done.err
    assert "320" in done.json["problems"][0]
    assert read_form(done.json["file"]).format == 2


def test_a_copy_in_another_folder_finds_the_suppliers_file(saved, run_cfp, tmp_path):
    supplier = Path(__file__).with_name("format-1") / "aluminium.json"
    book = sheets()
    book["清单"][1][-1] = "supplier.json"
    old = saved(book)
    ((old if old.is_dir() else old.parent) / "supplier.json").write_bytes(supplier.read_bytes())
    (tmp_path / "new").mkdir()
    done = run_cfp("upgrade", old, "-o", tmp_path / "new/plant.toml", "--keep-defaults", "--json")
    (product,) = done.json["products"]
    assert product["after"] == pytest.approx(product["before"])


def test_upgrading_a_pack_keeps_the_factors_of_its_factor_file(saved, run_cfp, tmp_path):
    cfp.write_report(with_factor_file(saved, tmp_path, "浓度", "工业级"), tmp_path / "pack.zip")
    (product,) = run_cfp("upgrade", tmp_path / "pack.zip", "--json").json["products"]
    assert product["after"] == pytest.approx(TOTAL)
