"""Changing a recipe, confirming it, using it again, and the answers to a question."""

import tomllib
from pathlib import Path

import attrs
import pytest
import xlsxwriter

import cfp
from cfp_import import (
    Choice,
    ColumnRole,
    LineEffect,
    ProofStatus,
    import_files,
    read_mapping,
    write_mapping,
)

LEDGER = """\
日期,仓库,物料编码,物料名称,单位,申请数量,实发数量
2025-01-05,原料仓,A1,灰板纸,吨,13,12.5
2025-02-05,样品仓,A1,灰板纸,吨,8,7
2025-03-05,原料仓,A1,灰板纸,吨,3,2
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(text, *mapping, name="领料.csv", period="2025"):
    Path(name).write_text(text, "utf-8")
    return import_files([name], standard="iso14067", period=period, mapping=mapping)


def table_of(text, *mapping, **options):
    (table,) = read(text, *mapping, **options).tables
    return table


def sums(text, *mapping, **options):
    return {item.name: item.amount for item in table_of(text, *mapping, **options).sums}


def test_the_counted_cells_add_up_to_the_sums():
    table = table_of(LEDGER)
    assert table.counted_cells() == {2: {6}, 3: {6}, 4: {6}}
    assert [(item.amount, item.codes, item.rows) for item in table.sums] == [
        (12.5 + 7 + 2, ("A1",), (2, 3, 4))
    ]


def test_another_column_is_read_at_the_users_word():
    assert sums(LEDGER, table_of(LEDGER).edit.column(5, ColumnRole.ISSUED)) == {
        "灰板纸": 13 + 8 + 3
    }


@pytest.mark.parametrize("role", [ColumnRole.ISSUED, ColumnRole.USED, ColumnRole.AMOUNT])
def test_a_chosen_column_is_never_taken_for_a_total(role):
    text = "仓库编码,存货,单位,纸板车间,甲项\n002,灰板纸,吨,5,212\n"
    assert sums(text, Choice("column", "领料.csv", "甲项", role)) == {"灰板纸": 212}


def test_lines_are_left_out_by_a_cell_by_their_row_or_by_a_range():
    edit = table_of(LEDGER).edit
    assert sums(LEDGER, edit.lines_like(3, 1, LineEffect.LEAVE_OUT)) == {"灰板纸": 12.5 + 2}
    assert sums(LEDGER, edit.line(4, LineEffect.RETURN)) == {"灰板纸": 12.5 + 7 - 2}
    assert sums(LEDGER, edit.rows(3, 4)) == {"灰板纸": 7 + 2}


def test_a_line_that_looks_like_a_total_counts_at_the_users_word():
    text = "物料名称,单位,实发数量\n灰板纸,吨,5\n汇总标签,吨,5\n"
    assert sums(text) == {"灰板纸": 5}
    assert sums(text, table_of(text).edit.line(3, LineEffect.ISSUE)) == {"灰板纸": 5, "汇总标签": 5}


def test_an_item_of_a_stock_summary_is_made_a_product():
    text = "存货名称,单位,期初数量,收入数量,发出数量,结存数量\n礼盒,个,400,9100,9020,480\n"
    (item,) = table_of(text, table_of(text).edit.line(2, LineEffect.PRODUCTION)).sums
    assert (item.is_output, item.amount) == (True, 9100)


def test_a_file_with_no_header_is_read_by_position():
    text = "2025-01-03,灰板纸,12,3900\n2025-01-04,灰板纸,7,3950\n"
    edit = table_of(text).edit
    mapping = [
        edit.column(1, ColumnRole.NAME),
        edit.column(2, ColumnRole.ISSUED),
        edit.unit(2, "t"),
    ]
    (item,) = table_of(text, *mapping).sums
    assert (item.name, item.amount, item.unit) == ("灰板纸", 19, "t")


def test_the_header_is_where_the_user_says():
    text = "批次,甲,乙\n1,2,3\n4,5,6\n物料名称,单位,领用数量\n灰板纸,吨,5\n"
    first = read(text).tables[0]
    table = table_of(text, attrs.evolve(first.edit.header(4), value="4"))
    assert (table.recipe.header_rows, table.sums[0].amount) == ((4,), 5)


def test_a_recipe_serves_next_year_but_not_its_choices_of_rows():
    edit = table_of(LEDGER, name="领料2025.csv").edit
    chosen = [edit.lines_like(3, 1, LineEffect.LEAVE_OUT), edit.line(4, LineEffect.LEAVE_OUT)]
    chosen += [edit.rows(2, 4), edit.confirm()]
    write_mapping(read(LEDGER, *chosen, name="领料2025.csv").mapping, "mapping.xlsx", lang="zh")
    saved = read_mapping("mapping.xlsx")
    assert sums(LEDGER, *saved, name="领料2025.csv") == {"灰板纸": 12.5}

    longer = LEDGER.replace("2025", "2026") + "2026-04-05,原料仓,A1,灰板纸,吨,1,1\n"
    for name in ("领料2025.csv", "领料2026.csv"):
        table = table_of(longer, *saved, name=name, period="2026")
        assert (table.sums[0].amount, table.status) == (12.5 + 2 + 1, ProofStatus.CONFIRMED)


def test_a_confirmation_does_not_outlive_its_header():
    confirmed = table_of(LEDGER).edit.confirm()
    assert table_of(LEDGER.replace("实发", "发出"), confirmed).status is ProofStatus.PROPOSED


def test_passing_the_mapping_back_confirms_nothing():
    assert table_of(LEDGER, *read(LEDGER).mapping).status is ProofStatus.PROPOSED


def test_a_proposed_table_is_a_warning_until_it_is_confirmed(run_cfp):
    Path("用电.csv").write_text("2025年\n名称,用量,单位\n电力,50,kWh\n", "utf-8")
    Path("产量.csv").write_text("产品名称,产量,单位\n纸盒,10,t\n", "utf-8")

    def imported(*more):
        command = ("import", "用电.csv", "产量.csv", "--standard", "iso14067", "-o", "plant.toml")
        assert run_cfp(*command, *more).code == 0
        rules = [finding.rule for finding in cfp.calculate(cfp.load("plant.toml")).findings]
        (row,) = tomllib.loads(Path("plant.toml").read_text("utf-8"))["flows"]
        return row["imported"], "import.confirmed" in rules

    assert imported() == ("proposed", True)
    saved = ("--mapping", "plant.mapping.csv", "--force")
    assert imported("--confirm", *saved) == ("confirmed", False)
    assert imported(*saved) == ("confirmed", False)


def test_one_question_shows_the_figure_of_each_answer():
    imported = read("物料名称,单位,数量,数量\n灰板纸,吨,13,12.5\n")
    (question,) = imported.questions
    shown = [(answer.choice.value, str(answer.figures)) for answer in imported.answers(question)]
    assert shown == [("数量", "灰板纸 13 吨"), ("数量 #2", "灰板纸 12.5 吨")]


def test_a_meter_that_is_the_sum_of_the_others_is_not_offered_to_be_added():
    imported = read("电表名称,用电量(kWh)\n高压柜,100\n纸板车间,45\n印刷车间,55\n")
    answers = imported.answers(imported.questions[0])
    assert [answer.choice.value for answer in answers] == ["main", "leave_out"]


def test_every_column_of_figures_is_listed():
    extras = [f"指标{letter}" for letter in "甲乙丙丁戊己庚辛壬癸子丑"]
    text = f"物料名称,单位,领用数量,{','.join(extras)}\n灰板纸,吨,5,{','.join(['31'] * 12)}\n"
    assert all(header in str(table_of(text).layout) for header in extras)


def test_the_period_comes_from_the_files():
    assert read(LEDGER.replace("2025", "2026"), period=None).form.settings["period"] == "2026"
    months = [f"{2024 + (month > 12)}-{(month - 1) % 12 + 1:02},9" for month in range(7, 19)]
    fiscal = read("\n".join(["月份,电(kWh)", *months]), period=None)
    assert fiscal.form.settings["period"] == "2024-07-01/2025-06-30"


def test_a_wrong_period_is_told_the_right_one():
    with pytest.raises(cfp.StudyError, match="They are of 2026"):
        read(LEDGER.replace("2025", "2026"))


def test_a_bad_cell_in_a_working_sheet_does_not_refuse_the_workbook():
    with xlsxwriter.Workbook("领料.xlsx") as book:
        for name, amount in (("明细", 5), ("草稿", "约七")):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["物料名称", "单位", "领用数量"])
            sheet.write_row(1, 0, ["灰板纸", "吨", amount])
            sheet.write_row(2, 0, ["果冻胶", "kg", 3])

    def imported(*mapping):
        return import_files(["领料.xlsx"], standard="iso14067", period="2025", mapping=mapping)

    (question,) = imported().questions
    assert "约七" in str(question.problem.message)
    (answer,) = imported().answers(question)
    assert [row["amount"] for row in imported(answer.choice).form.tables["flows"]] == [5, 3]
