"""Finding the answers on a form that has come back, by their labels and not by their addresses."""

import contextlib
import datetime
import re
from collections.abc import Callable
from pathlib import Path

import attrs

from cfp.base.confinement import check_confined
from cfp.base.problems import Place, Problem, StudyError
from cfp.base.translations import words
from cfp.builtin.spreadsheets.formats.opening import open_tabs
from cfp.builtin.spreadsheets.formats.raw_sheet import RawSheet
from cfp.builtin.spreadsheets.formats.sheet import Tab
from cfp.builtin.supplier_forms.form_labels import (
    Carrier,
    Column,
    Field,
    Listing,
    in_both,
    is_printed,
    key_of,
    label,
    labelled,
    spellings,
)
from cfp.model.raw import Fault, Reading

_FEWEST_LABELS = 4
_MOST_ROWS = 400
_SMALL_FILE = 200_000
"""A larger file is looked into only under the form's own sheet name: it may be a whole database."""
_COLON = re.compile("[:：]")
_FIGURE = re.compile(r"(?<![a-zA-Z])\d")
"""A digit that is no part of a unit, as that of CO2 is."""
_WITH_UNIT = (Field.FOOTPRINT, Field.BASIS, Field.PROCESS_CO2)


@attrs.frozen
class Cell:
    """An answer, or the place where it is missing."""

    value: object
    at: Place

    def __bool__(self) -> bool:
        return self.value != ""

    @property
    def text(self) -> str:
        if isinstance(self.value, datetime.date):
            return f"{self.value:%Y-%m-%d}"
        if isinstance(self.value, float) and self.value.is_integer():
            return str(int(self.value))
        return " ".join(str(self.value).split())


@attrs.frozen(kw_only=True)
class Entry:
    """A row that holds a figure with its unit."""

    name: Cell
    amount: Cell
    unit: Cell
    note: str = ""
    listing: Listing | None = None


@attrs.define
class Answers:
    """One sheet's answers as they were typed."""

    at: Place
    number: Callable[[object], float]
    """Reads a number by the decimal mark that the sheet uses."""
    fields: dict[Field, Cell] = attrs.Factory(dict)
    figures: dict[Field, Entry] = attrs.Factory(dict)
    entries: list[Entry] = attrs.Factory(list)
    headings: dict[Listing, Place] = attrs.Factory(dict)
    unread: list[Cell] = attrs.Factory(list)
    """What the supplier wrote where the form has no place for it."""
    other_sheets: list[str] = attrs.Factory(list)
    problems: list[Problem] = attrs.Factory(list)

    def cell(self, field: Field) -> Cell:
        return self.fields.get(field, Cell("", self.at))


def is_supplier_form(path: Path) -> bool:
    """Whether this is a form that `cfp ask` wrote, filled in or not."""
    with contextlib.suppress(StudyError, OSError, ValueError):
        check_confined(path)
        is_small = path.stat().st_size <= _SMALL_FILE
        tabs = open_tabs(path, Reading())
        return any(_is_form(tab.raw()) for tab in tabs if is_small or _has_forms_name(tab))
    return False


def _has_forms_name(tab: Tab) -> bool:
    return any(spelling in key_of(tab.at.table) for spelling in spellings(label("sheet")))


def _is_form(sheet: RawSheet) -> bool:
    if len(sheet.rows) > _MOST_ROWS:
        return False
    # A table of factors may have such words across its header, but not one to a row.
    found = {labelled(_first(cells)) for cells in sheet.rows.values()}
    telling = {Field.PRODUCT, Field.FOOTPRINT, Field.BOUNDARY, Field.BASIS, Listing.MATERIALS}
    return bool(found & telling) and sum(isinstance(one, Field) for one in found) >= _FEWEST_LABELS


def _first(cells: tuple[object, ...]) -> object:
    """The first text that is no serial number, without any answer typed behind it."""
    text = next((cell for cell in cells if isinstance(cell, str) and key_of(cell)), "")
    return _COLON.split(text)[0]


def read_answers(path: Path, reading: Reading) -> list[Answers]:
    """A supplier may have copied the sheet for each of several products."""
    shown = [tab.raw() for tab in open_tabs(path, reading) if not tab.hidden]
    forms = [_Scanner(sheet).answers() for sheet in shown if _is_form(sheet)]
    if not forms:
        raise words.refusal("asking.not_a_form", Place(path.name))
    others = [sheet for sheet in shown if sheet.rows and not _is_form(sheet)]
    for form in forms:
        form.other_sheets = [sheet.at.table for sheet in others]
    return forms


class _Scanner:
    """Goes down a sheet, and knows under which heading it is."""

    def __init__(self, sheet: RawSheet) -> None:
        self._sheet = sheet
        self._listing: Listing | None = None
        self._name_column = 0
        self._columns: dict[Column, int] = {}
        width = max(map(len, sheet.rows.values()))
        self._found = Answers(sheet.at, sheet.number_reader(range(width)))

    def answers(self) -> Answers:
        for row, cells in self._sheet.rows.items():
            written = [i for i, cell in enumerate(cells) if cell != "" and not is_printed(cell)]
            if written:
                self._read_row(row, written)
        return self._found

    def _read_row(self, row: int, written: list[int]) -> None:
        cells = self._sheet.rows[row]
        for position, column in enumerate(written[:2]):
            named, *answer = _COLON.split(str(cells[column]), maxsplit=1)
            meaning = labelled(named)
            rest = written[position + 1 :]
            if isinstance(meaning, Listing):
                self._begin(meaning, row, column, rest)
                return
            if isinstance(meaning, Field):
                self._read_field(meaning, row, column, rest, "".join(answer).strip())
                return
            if isinstance(cells[column], str) and not key_of(cells[column]).isdecimal():
                break  # Only a serial number may stand before a label.
        if self._listing is None:
            self._leave_unread(row, written)
        else:
            self._read_entry(row, written)

    def _begin(self, listing: Listing, row: int, column: int, rest: list[int]) -> None:
        self._listing = listing
        self._name_column = column
        self._found.headings[listing] = self._cell(row, column, in_both(label(listing))).at
        headed = {labelled(self._sheet.rows[row][index]): index for index in rest}
        self._columns = {one: headed[one] for one in Column if one in headed}
        if Column.AMOUNT not in self._columns:
            at = self._found.headings[listing]
            self._found.problems.append(words.problem("asking.no_amount_heading", at))
            self._listing = None

    def _read_field(self, field: Field, row: int, column: int, rest: list[int], typed: str) -> None:
        title = in_both(label(field))
        answers = [self._cell(row, index, title) for index in rest]
        if typed:
            answers.insert(0, Cell(typed, self._cell(row, column, title).at))
        if field is not Field.PROCESS_CO2:
            # A supplier who runs out of rows goes on under that one.
            self._listing = None
        blank = Cell("", self._cell(row, column + 1, title).at)
        if field in _WITH_UNIT:
            entry = self._figure(Cell(title, blank.at), answers, blank)
            self._found.figures.setdefault(field, entry)
            if entry.amount:
                self._keep(field, entry.amount)
                self._found.figures[field] = entry
        elif answers:
            self._keep(field, answers[0])
            self._found.unread += answers[1:]
        self._found.fields.setdefault(field, blank)

    def _keep(self, field: Field, answer: Cell) -> None:
        if self._found.cell(field) and field not in (Field.REMARKS, Field.CONTACT):
            self._found.problems.append(words.problem("asking.answered_twice", answer.at))
        elif self._found.cell(field):
            self._found.unread.append(answer)
        else:
            self._found.fields[field] = answer

    def _figure(self, name: Cell, answers: list[Cell], blank: Cell) -> Entry:
        """The amount comes first. A printed unit may stand alone beside a blank."""
        if not answers:
            return Entry(name=name, amount=blank, unit=blank)
        is_next_to_label = answers[0].at.headers == blank.at.headers
        if len(answers) == 1 and not is_next_to_label and not _FIGURE.search(answers[0].text):
            return Entry(name=name, amount=blank, unit=answers[0])
        amount, *others = answers
        unit = others[0] if others else Cell("", amount.at)
        return Entry(name=name, amount=amount, unit=unit, note=_joined(others[1:]))

    def _read_entry(self, row: int, written: list[int]) -> None:
        assert self._listing is not None
        name = self._cell(row, self._name_column, in_both(label(self._listing)))
        title = name.text or name.at.column
        amount = self._cell(row, self._columns[Column.AMOUNT], title)
        unit_column = self._columns.get(Column.UNIT)
        unit = Cell("", amount.at) if unit_column is None else self._cell(row, unit_column, title)
        taken = (self._name_column, self._columns[Column.AMOUNT], unit_column)
        others = [i for i in written if i not in taken and i > self._name_column]
        note = _joined([self._cell(row, index, title) for index in others])
        is_printed_row = isinstance(labelled(name.value), Carrier)
        if not amount and (is_printed_row or not name):
            self._leave_unread(row, others)
            return
        if row in self._sheet.hidden_rows:
            self._found.problems.append(words.problem("asking.hidden_row", amount.at))
        entry = Entry(name=name, amount=amount, unit=unit, note=note, listing=self._listing)
        self._found.entries.append(entry)

    def _leave_unread(self, row: int, columns: list[int]) -> None:
        if cells := [self._cell(row, index, "") for index in columns]:
            self._found.unread.append(Cell(_joined(cells), cells[0].at))

    def _cell(self, row: int, column: int, title: str) -> Cell:
        cells = self._sheet.rows[row]
        value = cells[column] if column < len(cells) else ""
        at = self._sheet.place(row, column, title)
        if isinstance(value, Fault):
            problem = value.problem or words.problem("cells.not_a_number", value="#")
            self._found.problems.append(attrs.evolve(problem, at=at))
            return Cell("", at)
        return Cell("" if is_printed(value) else value, at)


def _joined(cells: list[Cell]) -> str:
    return " ".join(cell.text for cell in cells if cell)
