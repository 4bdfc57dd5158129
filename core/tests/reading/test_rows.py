"""Rows that are not data, and amounts as people write them."""

import attrs
import pytest

import cfp
from cfp.base.problems import Place
from cfp.builtin.rendering.csv_text import csv_bytes
from cfp.builtin.studies.rows import RowMaker
from cfp.model.columns import column
from cfp.model.raw import Reading, Record
from cfp.model.tables.activity import MASS, Activity

HEADER = ["process", "kind", "name", "amount", "unit"]


def gas(amount, unit="kg", name="CO2", process="p"):
    return [process, "emission", name, amount, unit]


@pytest.mark.parametrize("dash", ["—", "/", "-", "／", "——", " 不适用 "])
def test_a_dash_is_not_applicable_in_every_spelling(spell, flows_of, footprint_of, dash):
    rows = [[*HEADER, "factor"], [*gas(dash), ""], [*gas(5), dash]]
    assert flows_of(spell(flows=rows), "amount", "factor") == [(5, None)]
    keyed = [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
    assert footprint_of(*keyed).total == 5


def test_a_row_that_a_dash_leaves_out_is_named_if_it_has_an_amount(spell, warnings):
    rows = [
        ["process", "name", "amount", "unit", "distance"],
        ["p", "a", "—", "t", ""],
        ["p", "b", 5, "t", "—"],
    ]
    (warning,) = warnings(spell(transport=rows)).splitlines()
    assert "cell E3" in warning


@pytest.mark.parametrize(
    ("cells", "applies"),
    [({"mass": "—"}, False), ({"mass": "—", "uncertainty": "5%"}, True), ({}, True)],
)
def test_a_sector_s_row_with_no_required_quantity(cells, applies):
    @attrs.frozen(kw_only=True)
    class Furnace(Activity):
        mass: object = column(MASS, "质量", "Mass.", "质量。")

    record = Record(Place(), {"process": "p", **cells})
    assert RowMaker(Furnace, Reading()).applies(record) is applies


def test_a_named_row_needs_an_amount(spell, refusal):
    message = refusal(spell(flows=[HEADER, gas(""), ["", "", "diesel"]]))
    for cell in ("D2", "D3"):
        assert f"cell {cell}, amount: This figure is blank" in message
    assert "Enter a number, mark it — (not applicable), or delete the row" in message


def test_all_faults_come_in_one_run_with_their_cells(workbook):
    path = workbook(
        清单=[
            ["工序", "类别", "名称", "数量", "单位"],
            gas("abc"),
            gas(1, "筐"),
            gas(1, process="q"),
            ["p", "material", "钢", 1, "t"],
        ]
    )
    with pytest.raises(cfp.StudyError) as refused:
        cfp.load(path)
    places = [line.partition("：")[0] for line in refused.value.render("zh").splitlines()]
    assert places[:3] == [
        f"plant.xlsx，清单，单元格 {cell}" for cell in ("D2，数量", "E3，单位", "A4，工序")
    ]
    assert "5" in places[3]


@pytest.mark.parametrize(
    ("amount", "unit", "read"),
    [
        ("1 200", "kg", (1200, "kg")),
        ("12.5万", "kg", (125000, "kg")),
        ("10万套", "套", (100000, "套")),
        ("10万套", "万套", (10, "万套")),
        ("10万套", "", (10, "万套")),
        ("3吨", "t", (3, "t")),
        ("3千克", "kg", (3, "kg")),
        ("3千克", "克", (3000, "克")),
    ],
)
def test_an_amount_may_carry_its_unit(spell, flows_of, amount, unit, read):
    assert flows_of(spell(flows=[HEADER, gas(amount, unit)]), "amount", "unit") == [read]


@pytest.mark.parametrize(
    ("amount", "unit", "cause"),
    [
        ("10万套", "t", "“10万套” has a unit of its own, which conflicts with the row's unit “t”"),
        ("120 kg", "t", "conflicts"),
        ("12万", "万吨", "have a multiplier"),
        ("12,5000", "kg", "is not a number"),
        ("10~20", "kg", "is not a number"),
        ("约10", "kg", "is not a number"),
        ("N/A", "kg", "is not a number"),
    ],
)
def test_an_amount_that_is_in_doubt_is_refused(spell, refusal, amount, unit, cause):
    assert cause in refusal(spell(flows=[HEADER, gas(amount, unit)]))


@pytest.mark.parametrize(
    "total",
    [
        ["合计", "", "", 30.4, ""],
        ["", "", "合  计：", 30, "kg"],
        ["p", "emission", "Total", 0.0304, "t"],
        ["p", "", "小计", "30.4"],
        ["p", "emission", "排放合计", 30.4, "kg"],
        ["", "", "", 30.4],
        ["合计", "—", "—", "—", "—"],
    ],
)
def test_a_total_is_left_out(spell, flows_of, total):
    assert flows_of(spell(flows=[HEADER, gas(10), gas(20.4), total]), "amount") == [(10,), (20.4,)]


def test_subtotals_a_grand_total_and_a_total_on_top(spell, flows_of):
    rows = [
        ["", "总计", "", "", 10],
        [1, *gas(1)],
        [2, *gas(2)],
        ["小计", "", "", "", 3],
        [3, *gas(3)],
        [4, *gas(4)],
        ["小计", "", "", "", 7],
        ["合计", "", "", "", 10],
    ]
    assert flows_of(spell(flows=[["序号", *HEADER], *rows]), "amount") == [(1,), (2,), (3,), (4,)]


def test_a_total_that_is_not_the_sum_is_refused(spell, refusal):
    message = refusal(spell(flows=[HEADER, gas(10), gas(20), ["合计", "", "", 35]]))
    assert "cell D4, amount: This total is 35, but its figures add up to 30" in message


def test_a_row_that_only_sounds_like_a_total_counts(spell, flows_of, warnings):
    power = ["p", "electricity", "电力合计", 30, "kWh"]
    assert len(flows_of(spell(flows=[HEADER, gas(10), gas(20), power]))) == 3
    path = spell(flows=[HEADER, ["p", "electricity", "网电", 20, "kWh"], power])
    assert "cell D3, amount: This row is named like a total" in warnings(path)


def test_a_heading_among_the_rows_is_named(spell, warnings):
    assert "“二、运输”" in warnings(spell(flows=[HEADER, gas(1), ["二、运输"], gas(2)]))


MONTHS = [f"{month}月" for month in range(1, 13)]
READINGS = list(range(101, 113))
YEAR = 12 * (101 + 112) // 2


@pytest.mark.parametrize("repeated", [True, False])
def test_twelve_monthly_rows_with_their_sum(spell, repeated):
    rows = [[month, *gas(amount)] for month, amount in zip(MONTHS, READINGS, strict=True)]
    rows += [["全年", *gas(YEAR)], ["平均", *gas(YEAR / 12)]]
    for row in () if repeated else rows[1:]:
        row[1:4], row[5] = ["", "", ""], ""
    assert cfp.calculate(cfp.load(spell(flows=[["月份", *HEADER], *rows]))).total == YEAR


def test_quarters_are_data_even_where_one_is_the_sum_of_two(spell, flows_of):
    labelled = zip(
        ["一季度", "二季度", "三季度", "四季度", "全年"], [10, 10, 20, 5, 45], strict=True
    )
    rows = [["month", *HEADER], *([label, *gas(amount)] for label, amount in labelled)]
    assert flows_of(spell(flows=rows), "amount") == [(10,), (10,), (20,), (5,)]


def test_a_month_without_its_reading_is_refused(spell, refusal):
    assert "cell E3" in refusal(spell(flows=[["month", *HEADER], ["1月", *gas(1)], ["2月"]]))


def test_twelve_month_columns(spell):
    flows = [
        [*HEADER[:3], "unit", *MONTHS, "合计"],
        ["p", "emission", "CO2", "kg", *READINGS, YEAR],
        ["p", "emission", "CO2", "kg", 5, *["—"] * 11, ""],
        ["p", "emission", "CO2", "kg", 7, *[""] * 11, 7],
        ["p", "emission", "CO2", "kg", *[""] * 12, 100],
        ["合计", "", "", "", 101 + 5 + 7, *READINGS[1:], YEAR + 112],
    ]
    outputs = [
        ["process", "product", *(f"{month}（t）" for month in MONTHS)],
        ["p", "goods", *[2] * 12],
    ]
    total = cfp.calculate(cfp.load(spell(flows=flows, outputs=outputs))).total
    assert total == pytest.approx((YEAR + 5 + 7 + 100) / 24)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ([1, "", 3, ""], "cell F2, Feb: This figure is blank"),
        ([1, 2, 3, 7], "cell H2, Total: This total is 7"),
    ],
)
def test_month_columns_with_a_gap_or_a_wrong_total(spell, refusal, cells, cause):
    flows = [
        [*HEADER[:3], "unit", "Jan", "Feb", "March", "Total"],
        ["p", "emission", "CO2", "kg", *cells],
    ]
    assert cause in refusal(spell(flows=flows))


def test_a_fault_in_a_row_of_month_columns_is_reported_once(spell, refusal):
    flows = [[*HEADER[:3], "unit", *MONTHS], ["p", "emission", "CO2", "筐", *READINGS]]
    assert "\n" not in refusal(spell(flows=flows))


@pytest.mark.parametrize(
    "text", ["=1+1", "<b>x</b>", "001", "1/2", "#N/A", "'quoted", "1,200", "a\nb"]
)
def test_text_stays_text(workbook, folder, flows_of, text):
    rows = [[*HEADER, "note"], [*gas(1), text]]
    assert flows_of(workbook(flows=rows), "note") == [(text,)]
    assert flows_of(folder(flows=csv_bytes(rows)), "note") == [(text,)]
