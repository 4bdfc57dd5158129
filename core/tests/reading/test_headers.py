"""Where the header is, what it may say, and what becomes of one that is not known."""

import pytest

import cfp

HEADER = ["process", "kind", "name", "amount", "unit"]
POWER = ["p", "electricity", "power", 1200, "kWh"]
STEEL = ["p", "material", "steel", 2, "t", "2 kgCO2e/kg"]


def test_titles_serial_numbers_other_names_and_footers(spell, flows_of):
    rows = [
        ["表1 原材料清单数据"],
        ["企业名称", "某厂", "", "年度", 2024],
        [],
        ["", "序号", " 工序 *", "类别（必填）", "原材料名称", "消耗量 amount", "计量单位："],
        ["", 1, "p ", "电力", "\u3000power", "１，２００", "kWh"],
        [],
        ["", 2],
        ["", 3, "—", "—", "—", "—", "—"],
        ["", "说明：1. 数据来自台账"],
        ["", "2. 单位见表"],
        ["", "填表人：张", "", "审核人：李", "", "日期：1月5日"],
    ]
    assert flows_of(spell(**{"表2 清单": rows})) == [("power", 1200, "kWh")]


@pytest.mark.parametrize(
    "header",
    [
        "重量（kg）",
        "重量\n(kg)",
        "重量/kg",
        "重量kg",
        "amount [kg]",
        "amount_kg",
        "*重量（单位：kg）",
    ],
)
def test_the_unit_may_be_in_the_header(spell, flows_of, header):
    rows = [[*HEADER[:3], header], ["p", "emission", "CO2", 35], ["p", "emission", "CH4", "2万"]]
    assert flows_of(spell(flows=rows)) == [("CO2", 35, "kg"), ("CH4", 20000, "kg")]


def test_a_power_of_ten_in_a_header_counts(spell):
    path = spell(flows=[[*HEADER[:3], "数量（10⁴ kg）"], ["p", "emission", "CO2", 3]])
    assert cfp.calculate(cfp.load(path)).total == 30000


def test_quantities_rates_and_factors_take_their_header_s_unit(spell, flows_of):
    rows = [
        [*HEADER, "排放因子（kgCO2e/t）", "运输距离（m）", "不确定度(%)", "单重/g"],
        [*STEEL[:5], 2000, 500, 0.5, 35],
        [*STEEL, "3 km", "10%", "/"],
    ]
    assert flows_of(spell(flows=rows), "factor", "distance", "uncertainty", "unit_mass") == [
        ("2000 kgCO2e/t", "500 m", 0.005, "35 g"),
        ("2 kgCO2e/kg", "3 km", 0.1, None),
    ]


def test_a_header_s_unit_may_not_conflict_with_the_unit_cell(spell, flows_of, refusal):
    header = [*HEADER[:3], "重量（kg）", "unit"]
    assert flows_of(spell(flows=[header, ["p", "emission", "CO2", 3, "千克"]])) == [
        ("CO2", 3, "千克")
    ]
    message = refusal(spell(flows=[header, ["p", "emission", "CO2", 3, "t"]]))
    assert "cell D2, 重量（kg）: The header says that amounts are in kg" in message


@pytest.mark.parametrize(
    "header", ["运输距离（kg）", "运输距离（里）", "不确定度（‰）", "gsd (%)", "排放因子（kg）"]
)
def test_a_unit_that_cannot_be_used_is_refused_once(spell, refusal, header):
    message = refusal(spell(flows=[[*HEADER, header], [*POWER, 5], [*POWER, 6]]))
    assert "cell F1" in message
    assert "\n" not in message


def test_an_extra_column_is_named_with_the_nearest_known_one(spell, warnings):
    rows = [
        [*HEADER, "供应商地址", "产品规格", "_mine", "", "empty"],
        [*POWER, "Hohhot", "A4", 1, "x", ""],
    ]
    first, second, third = warnings(spell(flows=rows)).splitlines()
    assert "cell F1: “供应商地址” is not known" in first
    assert "Did you mean “供应商”" in first
    assert "产品规格" in second
    assert "Column I has no header" in third


@pytest.mark.parametrize(
    ("header", "value", "meant"),
    [
        ("facter", "cn-power-pv", "factor"),
        ("排放因了", "cn-power-pv", "排放因子"),
        ("EF", "0.1 kgCO2e/kWh", "factor"),
        ("系数（kgCO2e/kWh）", 0.1, "排放"),
        ("平均运距", 40, "运距"),
        ("所处阶段", "分销", "阶段"),
        ("prodcut", "goods", "product"),
    ],
)
def test_a_near_miss_that_a_default_would_replace_is_refused(spell, refusal, header, value, meant):
    message = refusal(spell(flows=[[*HEADER, header], [*POWER, value]]))
    assert f"“{header}” is not known, but looks like “{meant}" in message


def test_a_near_miss_beside_the_column_itself_is_only_unused(spell, warnings):
    assert "因子来源" in warnings(spell(flows=[[*HEADER, "factor", "因子来源"], [*STEEL, "2023"]]))


def test_two_columns_for_one_thing(spell, flows_of, refusal):
    header = ["process", "kind", "name", "数量", "重量", "unit"]
    assert "“重量” means the same as the column “数量”" in refusal(
        spell(flows=[header, [*POWER[:4], 5, "kWh"]])
    )
    assert flows_of(spell(flows=[header, [*POWER[:3], "", 5, "kWh"]])) == [("power", 5, "kWh")]


def test_a_missing_column_is_reported_once(spell, refusal):
    message = refusal(spell(flows=[HEADER[1:], POWER[1:], POWER[1:]]))
    assert "row 1: The required column process is missing" in message
    assert "\n" not in message


def test_rows_without_a_header_are_refused(spell, refusal):
    assert "No header row" in refusal(spell(flows=[POWER]))
    assert "row 1: This row looks like data" in refusal(spell(flows=[POWER, HEADER, POWER]))


def test_a_header_may_be_repeated_but_not_with_another_unit(spell, flows_of, refusal):
    chinese = ["工序", "类别", "名称", "数量", "单位"]
    assert len(flows_of(spell(flows=[HEADER, chinese, POWER, HEADER, POWER]))) == 2
    row = ["p", "emission", "CO2", 1]
    assert "cell D3" in refusal(
        spell(flows=[[*HEADER[:3], "重量(kg)"], row, [*HEADER[:3], "重量(t)"], row])
    )


def test_sheets_for_people_and_empty_ones_pass_in_silence(spell, flows_of):
    path = spell(说明=[["text"]], _lists=[HEADER, POWER], Sheet2=[[]], flows=[HEADER])
    assert flows_of(path) == []


def test_an_unknown_sheet_is_a_warning_unless_it_is_a_table_that_is_lacking(
    spell, warnings, refusal
):
    rows = [HEADER, POWER]
    assert "Did you mean “flows”" in warnings(spell(flows=rows, **{"flows (2)": rows}))
    assert "Staff" in warnings(spell(Staff=[["name", "amount"], ["Li", 3]]))
    for title in ("flow", "Sheet1"):
        assert f"{title}: This looks like the table flows" in refusal(spell(**{title: rows}))
    assert "is the same table as" in refusal(spell(flows=rows, 清单=rows))


def test_a_row_of_units_below_the_header_is_refused(spell, refusal):
    assert "cell F2" in refusal(
        spell(flows=[[*HEADER, "distance"], [*[""] * 5, "m"], [*POWER, 500]])
    )


def test_a_column_that_a_chinese_sheet_lacks_is_named_in_chinese(tmp_path):
    for name, text in {
        "基本信息": "标准,iso14067",
        "产出": "工序,产品,数量,单位\n甲,乙,1,kg",
        "清单": "工序,类别,名称,数量,单位\n甲,原辅材料,丙,1,kg",
    }.items():
        (tmp_path / f"{name}.csv").write_text(text + "\n", "utf-8")
    study = cfp.load(tmp_path)
    assert study.settings.at.in_column("period").render("zh").endswith("基本信息，统计期")
    with pytest.raises(cfp.StudyError) as refused:
        cfp.calculate(study)
    assert refused.value.problems[0].at.render("zh").endswith("清单，第 2 行，排放因子")
