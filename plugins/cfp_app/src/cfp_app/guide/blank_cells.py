"""Rows that lack an amount or a source, and what else the last period had."""

import re
from collections.abc import Iterator, Sequence

import attrs

from cfp.extension import carry_of
from cfp.sector import CarryOver, Phrase, Row, figure, first_few, joined
from cfp_app.guide.questions import (
    Blank,
    Edit,
    FormLine,
    GuideQuestion,
    Offer,
    make_question,
    set_cells,
)
from cfp_app.guide.study_state import EditedRow, StudyState
from cfp_app.studies.study_cells import SETTINGS, Cells, Value
from cfp_app.texts import table_title, words

_MOST_LINES = 40
_OFTEN_THE_SAME = (
    "source",
    "distance",
    "mode",
    "mass_gap_reason",
    "disclosure",
    "prepared_by",
    "checked_by",
    "approved_by",
)
"""The last period's cell is offered only for these. An amount or a certificate never is."""
_ALL_DIGITS = 10
_YEAR_OR_FILE = re.compile(r"(?<!\d)20\d\d(?!\d)|\.[A-Za-z]{2,4}\b")


def ask_amounts(state: StudyState) -> Iterator[GuideQuestion]:
    """Ask for the required cells that are blank, which are mostly amounts."""
    rows = [row for row in state.all_rows() if row.blank_required_columns()]
    if not rows:
        return
    topic = "amounts_again" if state.to_fill else "amounts"
    without_kind_or_unit = [
        row for row in rows if {"kind", "unit"} & {*row.blank_required_columns()}
    ]
    yield make_question(
        "amounts",
        topic,
        values={"count": len(rows)},
        lines=[_amount_line(state, row) for row in rows[:_MOST_LINES]],
        fills_down=len(without_kind_or_unit) > 1,
    )


def ask_sources(state: StudyState) -> Iterator[GuideQuestion]:
    """Ask where amounts come from. The report marks one with no source as to be completed."""
    lines = []
    count = 0
    for row_class in state.outcome.form.row_classes():
        if not _needs_sources(state, row_class):
            continue
        rows = [
            row
            for row in state.rows(row_class.table.name)
            if "source" not in row.cells and not row.blank_required_columns()
        ]
        count += len(rows)
        if len(rows) <= _MOST_LINES:
            lines += [_row_line(state, row, ["source"]) for row in rows]
        else:
            lines.append(_one_source_line(state, rows, table_title(row_class, state.lang)))
    if lines:
        yield make_question("sources", values={"count": count}, lines=lines, fills_down=True)


def ask_as_last_period(
    state: StudyState, asked: Sequence[GuideQuestion]
) -> Iterator[GuideQuestion]:
    """Ask for the cells that the last period had, and that no other question asks for."""
    asked_cells = set()
    for question in asked:
        for line in question.lines:
            asked_cells.update([(line.key, blank.column.name) for blank in line.blanks])
    lines = []
    for row in (*state.all_rows(), state.settings):
        # A gap in the mass balance is asked about only if there is one again.
        names = [
            name
            for name in state.last_cells(row)
            if (row.id, name) not in asked_cells and name != "mass_gap_reason"
        ]
        if names:
            lines.append(_row_line(state, row, names))
    if lines:
        yield make_question("last_period", lines=lines[:_MOST_LINES])


def with_last_period(state: StudyState, row: EditedRow, blank: Blank) -> Blank:
    """The blank with what the last period had as a hint, and as an offer if it may still hold."""
    last_value = state.last_value(row, blank.column.name)
    if last_value is None:
        return blank
    last = _as_phrase(last_value)
    offers = list(blank.offers)
    is_offered = state.say(last) in (state.say(offer.value) for offer in offers)
    may_hold = blank.column.name in _OFTEN_THE_SAME and not _YEAR_OR_FILE.search(str(last))
    if may_hold and not is_offered and not blank.is_closed:
        offers.insert(0, Offer(last))
    hint = joined(blank.hint, words("guide.last", last=last))
    return attrs.evolve(blank, hint=hint, offers=offers)


def _as_phrase(value: Value) -> Phrase:
    if value is True:
        return words("data.yes")
    if value is False:
        return words("data.no")
    if isinstance(value, str):
        return value
    return figure(float(value), _ALL_DIGITS)


def _needs_sources(state: StudyState, row_class: type[Row]) -> bool:
    """Whether the table has a source that belongs to each period's figures."""
    table = row_class.table.name
    column = state.columns(table).get("source")
    if table == "outputs" or column is None:
        return False
    return carry_of(row_class, column) is CarryOver.WITH_FIGURES


def _one_source_line(state: StudyState, rows: Sequence[EditedRow], title: str) -> FormLine:
    """A long table, such as a catalogue's bills, has one source."""
    table = rows[0].table

    def write(cells: Cells) -> list[Edit]:
        return set_cells(table, [row.id for row in rows], state.with_data_type(table, cells))

    return FormLine(
        key=rows[0].id,
        label=title,
        remark=first_few(row.name for row in rows),
        blanks=[state.source_blank(table)],
        write=write,
    )


def _amount_line(state: StudyState, row: EditedRow) -> FormLine:
    names = [*row.blank_required_columns(), *state.last_cells(row)]
    if "source" in row.columns and "source" not in row.cells:
        names.append("source")
    names = [name for name in dict.fromkeys(names) if name != "mass_gap_reason"]
    removal = {"op": "remove", "table": row.table, "rows": [row.id]}
    return attrs.evolve(_row_line(state, row, names), removal=[removal])


def _row_line(state: StudyState, row: EditedRow, names: Sequence[str]) -> FormLine:
    """A line with a blank for each of these columns of a row."""

    def write(cells: Cells) -> list[Edit]:
        return row.set_cells(state.with_data_type(row.table, cells))

    title = table_title(state.outcome.form.standard.row_class(row.table), state.lang)
    blanks = [with_last_period(state, row, _blank_for(state, row, name)) for name in names]
    if row.table == SETTINGS:
        return FormLine(key=row.id, label=title, blanks=blanks, write=write)
    remark = joined(title, row.cells.get("process"), between=" · ")
    return FormLine(key=row.id, label=row.name, remark=remark, blanks=blanks, write=write)


def _blank_for(state: StudyState, row: EditedRow, name: str) -> Blank:
    column = row.columns[name]
    if name == "source" and not column.required:
        return state.source_blank(row.table, is_needed=False)
    if name == "unit":
        units = state.say(words("data.units")).split()
        return Blank(column, offers=[Offer(unit) for unit in units])
    if name == "amount" and "unit" in row.columns:
        return Blank(column, unit=str(row.cells.get("unit", "")))
    return state.blank(column, unit=_last_unit(state, row, name), is_needed=column.required)


def _last_unit(state: StudyState, row: EditedRow, name: str) -> str:
    """A bare number is in the unit that the last period's cell had, which stands beside it."""
    last_value = state.last_value(row, name)
    if last_value is None:
        return ""
    quantity = attrs.evolve(row, cells={name: last_value}).value(name)
    return str(getattr(quantity, "unit", ""))
