"""A long table is read by columns. It must read as it does row by row."""

import random

import pytest

import cfp
from cfp.builtin.spreadsheets.study_sheets.screening import Screening
from cfp.builtin.studies.load import read_study
from cfp.model.raw import Reading

HEADER = ["process", "kind", "name", "amount", "unit", "distance", "uncertainty", "note"]
PLAIN = ["p", "emission", "CO2", 5, "kg", 10, "5%", "x"]
ODD = [
    *("", "—", "合计", "说明：见附件", "amount", "q", "1,200", "1.2.3", "12万", "3 t", "t/a", "箱"),
    *("nan", "1_0", "１２", "1e400", "0." + "0" * 400 + "1", ".", -1, 0, 1e19, 1e-31, True, 2.5),
]


def outcome(path):
    try:
        study = cfp.load(path)
    except cfp.StudyError as error:
        return str(error)
    rows = study.tables["flows"]
    return rows, [(type(r), r.at, type(r.amount)) for r in rows], list(map(str, study.findings))


def test_reading_by_columns_changes_nothing(spell, monkeypatch):
    chance, kinds = random.Random(1), set()
    for number in range(60):
        rows = [list(PLAIN) for _ in range(12)]
        # Each odd cell stands once among the amounts, and then anywhere.
        column = 3 if number < len(ODD) else chance.randrange(len(HEADER))
        chance.choice(rows)[column] = ODD[number % len(ODD)]
        path = spell(flows=[HEADER, *rows])
        at_once = outcome(path)
        with monkeypatch.context() as singly:
            singly.setattr("cfp.builtin.studies.rows._FEWEST_AT_ONCE", 10**9)
            singly.setattr(
                "cfp.builtin.spreadsheets.study_sheets.table.screen_rows",
                lambda rows, *_: Screening({}, doubtful=set(range(len(rows)))),
            )
            assert at_once == outcome(path)
        kinds.add(type(at_once))
    assert kinds == {str, tuple}


def test_rows_made_at_once_are_frozen(folder):
    row = cfp.load(folder(flows=[HEADER, *[PLAIN] * 20])).tables["flows"][0]
    with pytest.raises(AttributeError):
        row.amount = -1


def test_so_much_a_year_is_the_total_of_a_year(spell, flows_of, refusal):
    flows = [HEADER[:5], ["p", "emission", "CO2", 5, "吨/年"], ["p", "emission", "CO2", "7 t/a"]]
    assert flows_of(spell(flows=flows)) == [("CO2", 5, "吨"), ("CO2", 7, "t")]
    half = [["standard", "iso14067"], ["period", "2024-01/2024-06"]]
    assert "exactly one year" in refusal(spell(flows=flows, study=half))
    for column, cell in (("month", "1月"), ("stage", "use")):
        assert "exactly one year" in refusal(spell(flows=[[*flows[0], column], [*flows[1], cell]]))


def test_a_blank_cell_s_message_quotes_the_row_s_note(folder, refusal):
    flows = [HEADER, ["p", "", "CO2", 5, "kg", "", "", "fuel or material?"]]
    assert "note says: fuel or material?" in refusal(folder(flows=flows))


def test_a_price_takes_the_unit_in_its_header(spell):
    def price(header):
        outputs = [["process", "product", "amount", "unit", header], ["p", "goods", 1, "t", 6]]
        return cfp.load(spell(outputs=outputs)).tables["outputs"][0].price

    assert [price(h) for h in ("price", "price (USD)", "price（元/kg）")] == [6, 6, 6000]


def test_unknown_columns_can_be_kept_in_the_note(spell):
    flows = [[*HEADER[:5], "物料编码", "note"], [*PLAIN[:5], 1001, "x"]]
    (record,) = read_study(spell(flows=flows), Reading(keep_unused=True)).tables["flows"]
    assert record.cells["note"] == "x; 物料编码: 1001"
