"""However a sheet is jumbled, it is read or refused in words."""

import random

import pytest

import cfp

WORDS = [
    *(
        "process",
        "kind",
        "name",
        "amount",
        "unit",
        "重量（kg）",
        "距离(m)",
        "月份",
        "序号",
        "factor",
    ),
    *(
        "1月",
        "2月",
        "3月",
        "合计",
        "小计",
        "全年",
        "平均",
        "说明：",
        "—",
        "",
        "",
        "standard",
        "period",
    ),
    *("p", "emission", "CO2", "kg", "万吨", "1,200", "0,5", "10万套", "5%", "1e999", "(", "*"),
    *(0, 1, 2, -3, 2.5, 1e300, True),
]
TABLES = {
    "study": [["key", "value"], ["standard", "iso14067"], ["period", 2024], ["stages", "生产"]],
    "flows": [
        ["process", "kind", "name", "amount", "unit", "month", "distance", "note"],
        *[["p", "emission", "CO2", 1, "kg", "", "", ""]] * 3,
    ],
    "outputs": [
        ["process", "product", "unit", "1月", "2月", "3月"],
        *[["p", "goods", "t", 1, 2, 3]] * 2,
    ],
}


@pytest.mark.parametrize("table", TABLES)
def test_a_jumbled_sheet_never_crashes(spell, table):
    chance, outcomes = random.Random(table), set()
    for _ in range(60):
        rows = [list(row) for row in TABLES[table]]
        for _ in range(chance.randint(1, 5)):
            row = chance.choice(rows)
            at = chance.randrange(len(row))
            row[at : at + chance.choice([0, 1, 1, 1, 9])] = [chance.choice(WORDS)]
        try:
            cfp.load(spell(**{table: rows}))
            outcomes.add("read")
        except cfp.StudyError as error:
            assert error.render("zh")  # noqa: PT017
            outcomes.add("refused")
    assert "refused" in outcomes
