"""Rows that lack an amount or a source, and what else the last period had."""

import re
from collections.abc import Iterator, Sequence

import attrs

from cfp.extension import carry_of
from cfp.sector import Carry, Phrase, figure, first_few, joined
from cfp_app.guide.questions import Blank, Edit, Line, Offer, Question, question, setting
from cfp_app.guide.study_state import Entry, Situation
from cfp_app.studies.sheets import SETTINGS, Cells
from cfp_app.texts import table_title, words

_MOST_LINES = 40
_OFTEN_THE_SAME = (
    *("source", "distance", "mode", "mass_gap_reason", "disclosure"),
    *("prepared_by", "checked_by", "approved_by"),
)
"""The last period's cell is offered only for these. An amount or a certificate never is."""
_YEAR_OR_FILE = re.compile(r"(?<!\d)20\d\d(?!\d)|\.[A-Za-z]{2,4}\b")


def amounts(situation: Situation) -> Iterator[Question]:
    rows = [row for row in situation.all_rows() if lacking(row)]
    if rows:
        topic = "amounts_again" if situation.to_fill else "amounts"
        lines = [_amount_line(situation, row) for row in rows[:_MOST_LINES]]
        are_alike = sum(bool({"kind", "unit"} & set(lacking(row))) for row in rows) > 1
        values = {"count": len(rows)}
        yield question("amounts", topic, values=values, lines=lines, fills_down=are_alike)


def sources(situation: Situation) -> Iterator[Question]:
    """The report marks an amount with no source as to be completed."""
    lines = []
    count = 0
    for row_class in situation.outcome.form.row_classes():
        table = row_class.table.name
        column = situation.columns(table).get("source")
        if (
            table == "outputs"
            or not column
            or carry_of(row_class, column) is not Carry.WITH_FIGURES
        ):
            continue
        rows = [r for r in situation.rows(table) if "source" not in r.cells and not lacking(r)]
        count += len(rows)
        if len(rows) <= _MOST_LINES:
            lines += [_line(situation, row, ["source"]) for row in rows]
        else:
            lines.append(_source_of_all(situation, rows, table_title(row_class, situation.lang)))
    if lines:
        yield question("sources", values={"count": count}, lines=lines, fills_down=True)


def _source_of_all(situation: Situation, rows: Sequence[Entry], title: str) -> Line:
    """A long table, such as a catalogue's bills, has one source."""
    table = rows[0].table

    def write(cells: Cells) -> list[Edit]:
        return setting(table, *(row.id for row in rows))(situation.with_data_type(table, cells))

    return Line(
        key=rows[0].id,
        label=title,
        remark=first_few(row.name for row in rows),
        blanks=[situation.source_blank(table)],
        write=write,
    )


def of_last_period(situation: Situation, asked: Sequence[Question]) -> Iterator[Question]:
    """What no other question asks for."""
    taken = {
        (line.key, blank.column.name)
        for one in asked
        for line in one.lines
        for blank in line.blanks
    }
    lines = []
    for row in (*situation.all_rows(), situation.settings):
        before = situation.last_cells.get((row.table, row.id), {})
        # A gap in the mass balance is asked about only if there is one again.
        names = [n for n in before if (row.id, n) not in taken and n != "mass_gap_reason"]
        if names:
            lines.append(_line(situation, row, names))
    if lines:
        yield question("last_period", lines=lines[:_MOST_LINES])


def lacking(row: Entry) -> list[str]:
    """The required columns that are blank."""
    return [
        name for name, column in row.columns.items() if column.required and name not in row.cells
    ]


def with_last(situation: Situation, row: Entry, blank: Blank) -> Blank:
    """It shows what the last period had, and offers that where it often still holds."""
    before = situation.last_cells.get((row.table, row.id), {}).get(blank.column.name)
    if before is None or before.last is None:
        return blank
    last: Phrase
    if isinstance(before.last, bool):
        last = words("data.yes" if before.last else "data.no")
    elif isinstance(before.last, str):
        last = before.last
    else:
        last = figure(float(before.last), 10)
    offers = list(blank.offers)
    is_offered = situation.say(last) in (situation.say(offer.value) for offer in offers)
    may_hold = blank.column.name in _OFTEN_THE_SAME and not _YEAR_OR_FILE.search(str(last))
    if may_hold and not is_offered and not blank.is_closed:
        offers.insert(0, Offer(last))
    hint = joined(blank.hint, words("guide.last", last=last))
    return attrs.evolve(blank, hint=hint, offers=offers)


def _amount_line(situation: Situation, row: Entry) -> Line:
    names = [*lacking(row), *situation.last_cells.get((row.table, row.id), {})]
    if "source" in row.columns and "source" not in row.cells:
        names.append("source")
    line = _line(
        situation, row, [name for name in dict.fromkeys(names) if name != "mass_gap_reason"]
    )
    return attrs.evolve(line, removal=[{"op": "remove", "table": row.table, "rows": [row.id]}])


def _line(situation: Situation, row: Entry, names: Sequence[str]) -> Line:
    def write(cells: Cells) -> list[Edit]:
        return setting(row.table, row.id)(situation.with_data_type(row.table, cells))

    title = table_title(situation.outcome.form.standard.row_class(row.table), situation.lang)
    label = title if row.table == SETTINGS else row.name
    remark = "" if row.table == SETTINGS else joined(title, row.cells.get("process"), between=" · ")
    blanks = [with_last(situation, row, _blank(situation, row, name)) for name in names]
    return Line(key=row.id, label=label, remark=remark, blanks=blanks, write=write)


def _blank(situation: Situation, row: Entry, name: str) -> Blank:
    column = row.columns[name]
    if name == "source" and not column.required:
        return situation.source_blank(row.table, is_needed=False)
    if name == "unit":
        units = situation.say(words("data.units")).split()
        return Blank(column, offers=[Offer(unit) for unit in units])
    if name == "amount" and "unit" in row.columns:
        return Blank(column, unit=str(row.cells.get("unit", "")))
    return situation.blank(column, unit=_last_unit(situation, row, name), is_needed=column.required)


def _last_unit(situation: Situation, row: Entry, name: str) -> str:
    """A bare number is in the unit that the last period's cell had, which stands beside it."""
    before = situation.last_cells.get((row.table, row.id), {}).get(name)
    if before is None or before.last is None:
        return ""
    unit = getattr(attrs.evolve(row, cells={name: before.last}).value(name), "unit", "")
    return str(unit)
