"""Rows among or below the data that are only text: notes, signatures and headings."""

from cfp.base.vocabulary import vocabulary
from cfp.builtin.spreadsheets.formats.sheet import Cells
from cfp.builtin.spreadsheets.study_sheets.months import month_of
from cfp.builtin.studies.amounts import is_numeric
from cfp.model.columns import Row, columns_of
from cfp.model.raw import NOT_APPLICABLE, Reading, Record
from cfp.units.numbers import split_number, tidy

_OPENING = vocabulary.term("sheets.remark_opening")


class Remarks:
    """Tells them from data, row by row from the top."""

    def __init__(self, row_class: type[Row], reading: Reading) -> None:
        columns = columns_of(row_class)
        self._reading = reading
        self._required = {name for name, column in columns.items() if column.required}
        self._numeric = [name for name, column in columns.items() if is_numeric(column)]
        self._in_note = False

    def end_note(self) -> None:
        """For a row that is data beyond doubt."""
        self._in_note = False

    def is_remark(self, record: Record, cells: Cells, above: Record | None) -> bool:
        given = {name: raw for name, raw in record.cells.items() if raw not in NOT_APPLICABLE}
        first = next(iter(cells.values()))
        if any(is_figure(given.get(name)) for name in self._numeric) and len(given) > 1:
            self._in_note = False
        elif (opening := _OPENING.find(tidy(str(first)))) and (
            ":" in opening.word or len(cells) < 3
        ):
            self._in_note = True
        elif len(cells) > 2 or len(given) > 1:
            self._in_note = False
        if self._in_note or not given:
            return True
        if len(given) > 1 or self._required <= given.keys():
            return False
        ((name, raw),) = given.items()
        return self._is_heading(record, name, raw, above)

    def _is_heading(self, record: Record, name: str, raw: object, above: Record | None) -> bool:
        """A name alone is a row that lacks its amount. Text among numbers may be their unit."""
        if not isinstance(raw, str) or (name in self._numeric and not raw.endswith("。")):
            return False
        if raw.endswith("。") or (above and name != "name" and above.cells.get(name) == raw):
            return True
        if name in ("name", "product") or month_of(raw) or len(record.cells) > 1:
            return False
        self._reading.warn("sheets.lone_text", record.at.in_column(name), text=raw[:40])
        return True


def is_figure(raw: object) -> bool:
    return raw is not None and (
        not isinstance(raw, str) or raw[0].isdigit() or bool(split_number(raw))
    )
