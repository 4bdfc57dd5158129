"""Rows among or below the data that are only text: notes, signatures and headings."""

from cfp.base.vocabulary import vocabulary
from cfp.builtin.spreadsheets.formats.sheet import FilledCells
from cfp.builtin.spreadsheets.study_sheets.month_headers import month_of
from cfp.builtin.studies.amounts import is_numeric
from cfp.model.columns import Row, columns_of
from cfp.model.raw import NOT_APPLICABLE, Reading, Record
from cfp.units.numbers import split_number, tidy

_NOTE_OPENING = vocabulary.term("sheets.remark_opening")
_MOST_CELLS_OF_A_NOTE = 2
_LONGEST_QUOTATION = 40


class RemarkFinder:
    """Tells remarks from data, row by row from the top. A note may run over several rows."""

    def __init__(self, row_class: type[Row], reading: Reading) -> None:
        columns = columns_of(row_class)
        self._reading = reading
        self._required = {name for name, column in columns.items() if column.required}
        self._numeric = [name for name, column in columns.items() if is_numeric(column)]
        self._in_note = False

    def end_note(self) -> None:
        """Take notice of a row that is data beyond doubt."""
        self._in_note = False

    def is_remark(self, record: Record, cells: FilledCells, above: Record | None) -> bool:
        """`cells` is the record's whole row, with the columns that are not read."""
        values = {name: raw for name, raw in record.cells.items() if raw not in NOT_APPLICABLE}
        if len(values) > 1 and any(is_figure(values.get(name)) for name in self._numeric):
            self._in_note = False
        elif _opens_a_note(cells):
            self._in_note = True
        elif len(values) > 1 or len(cells) > _MOST_CELLS_OF_A_NOTE:
            self._in_note = False
        if self._in_note or not values:
            return True
        if len(values) > 1 or self._required <= values.keys():
            return False
        [(name, raw)] = values.items()
        return self._is_heading(record, name, raw, above)

    def _is_heading(self, record: Record, name: str, raw: object, above: Record | None) -> bool:
        """Whether a row's only value, which stands in the column `name`, is no data."""
        if not isinstance(raw, str):
            return False
        if raw.endswith("。"):
            return True
        if name in self._numeric:
            return False  # Text among numbers may be their unit.
        if above and name != "name" and above.cells.get(name) == raw:
            return True
        if name in ("name", "product") or month_of(raw) or len(record.cells) > 1:
            return False  # It is a row that lacks its amount.
        text = raw[:_LONGEST_QUOTATION]
        self._reading.warn("sheets.lone_text", record.at.in_column(name), text=text)
        return True


def is_figure(raw: object) -> bool:
    """Whether a cell is a text that begins with a number, or is filled and no text at all."""
    if isinstance(raw, str):
        return raw[0].isdigit() or bool(split_number(raw))
    return raw is not None


def _opens_a_note(cells: FilledCells) -> bool:
    first = next(iter(cells.values()))
    opening = _NOTE_OPENING.find(tidy(str(first)))
    if not opening:
        return False
    return ":" in opening.word or len(cells) <= _MOST_CELLS_OF_A_NOTE
