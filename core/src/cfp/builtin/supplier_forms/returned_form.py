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
    FormField,
    FormListing,
    ListColumn,
    PrintedEnergy,
    find_label,
    in_both,
    is_printed,
    key_of,
    label,
    spellings,
)
from cfp.model.raw import Fault, Reading

_FEWEST_LABELS = 4
_TELLING_LABELS = {
    FormField.PRODUCT,
    FormField.FOOTPRINT,
    FormField.BOUNDARY,
    FormField.BASIS,
    FormListing.MATERIALS,
}
_MOST_ROWS = 400
_SMALL_FILE = 200_000
"""A larger file is looked into only under the form's own sheet name: it may be a whole database."""
_COLON = re.compile("[:：]")
_FIGURE = re.compile(r"(?<![a-zA-Z])\d")
"""A digit that is no part of a unit, as that of CO2 is."""
_WITH_UNIT = (FormField.FOOTPRINT, FormField.BASIS, FormField.PROCESS_CO2)


@attrs.frozen
class AnswerCell:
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
class FormEntry:
    """A row of the form that holds a figure with its unit."""

    name: AnswerCell
    amount: AnswerCell
    unit: AnswerCell
    note: str = ""
    listing: FormListing | None = None


@attrs.define
class FormAnswers:
    """One sheet's answers as they were typed."""

    at: Place
    number: Callable[[object], float]
    """Reads a number by the decimal mark that the sheet uses."""
    fields: dict[FormField, AnswerCell] = attrs.Factory(dict)
    figures: dict[FormField, FormEntry] = attrs.Factory(dict)
    """The fields that have a unit beside their answer."""
    entries: list[FormEntry] = attrs.Factory(list)
    """What is listed under energy and materials."""
    headings: dict[FormListing, Place] = attrs.Factory(dict)
    unread: list[AnswerCell] = attrs.Factory(list)
    """What the supplier wrote where the form has no place for it."""
    other_sheets: list[str] = attrs.Factory(list)
    problems: list[Problem] = attrs.Factory(list)

    def cell(self, field: FormField) -> AnswerCell:
        return self.fields.get(field, AnswerCell("", self.at))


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
    labels = {find_label(_first_text(cells)) for cells in sheet.rows.values()}
    fields = [meaning for meaning in labels if isinstance(meaning, FormField)]
    return bool(labels & _TELLING_LABELS) and len(fields) >= _FEWEST_LABELS


def _first_text(cells: tuple[object, ...]) -> object:
    """The first text that is no serial number, without any answer typed behind it."""
    text = next((cell for cell in cells if isinstance(cell, str) and key_of(cell)), "")
    return _COLON.split(text)[0]


def read_answers(path: Path, reading: Reading) -> list[FormAnswers]:
    """The answers on each visible sheet, since a supplier may copy it for several products."""
    sheets = [tab.raw() for tab in open_tabs(path, reading) if not tab.hidden]
    forms = [_FormScanner(sheet).answers() for sheet in sheets if _is_form(sheet)]
    if not forms:
        raise words.refusal("asking.not_a_form", Place(path.name))
    others = [sheet for sheet in sheets if sheet.rows and not _is_form(sheet)]
    for form in forms:
        form.other_sheets = [sheet.at.table for sheet in others]
    return forms


class _FormScanner:
    """Goes down a sheet, and knows under which heading it is."""

    def __init__(self, sheet: RawSheet) -> None:
        self._sheet = sheet
        self._listing: FormListing | None = None
        self._name_column = 0
        self._columns: dict[ListColumn, int] = {}
        width = max(map(len, sheet.rows.values()))
        self._answers = FormAnswers(sheet.at, sheet.number_reader(range(width)))

    def answers(self) -> FormAnswers:
        for row, cells in self._sheet.rows.items():
            written = [
                index for index, cell in enumerate(cells) if cell != "" and not is_printed(cell)
            ]
            if written:
                self._read_row(row, written)
        return self._answers

    def _read_row(self, row: int, written: list[int]) -> None:
        """`written` are the columns that hold more than the form's own explanations."""
        cells = self._sheet.rows[row]
        for position, column in enumerate(written[:2]):
            named, *answer = _COLON.split(str(cells[column]), maxsplit=1)
            meaning = find_label(named)
            rest = written[position + 1 :]
            if isinstance(meaning, FormListing):
                self._begin_listing(meaning, row, column, rest)
                return
            if isinstance(meaning, FormField):
                self._read_field(meaning, row, column, rest, "".join(answer).strip())
                return
            if isinstance(cells[column], str) and not key_of(cells[column]).isdecimal():
                break  # Only a serial number may stand before a label.
        if self._listing is None:
            self._leave_unread(row, written)
        else:
            self._read_entry(row, written)

    def _begin_listing(self, listing: FormListing, row: int, column: int, rest: list[int]) -> None:
        self._listing = listing
        self._name_column = column
        self._answers.headings[listing] = self._cell(row, column, in_both(label(listing))).at
        positions = {find_label(self._sheet.rows[row][index]): index for index in rest}
        self._columns = {header: positions[header] for header in ListColumn if header in positions}
        if ListColumn.AMOUNT not in self._columns:
            at = self._answers.headings[listing]
            self._answers.problems.append(words.problem("asking.no_amount_heading", at))
            self._listing = None

    def _read_field(
        self, field: FormField, row: int, column: int, rest: list[int], typed: str
    ) -> None:
        """`rest` are the further written columns. `typed` follows a colon after the label."""
        title = in_both(label(field))
        answers = [self._cell(row, index, title) for index in rest]
        if typed:
            answers.insert(0, AnswerCell(typed, self._cell(row, column, title).at))
        if field is not FormField.PROCESS_CO2:
            # A supplier who runs out of rows goes on under that one.
            self._listing = None
        blank = AnswerCell("", self._cell(row, column + 1, title).at)
        if field in _WITH_UNIT:
            entry = self._read_figure(AnswerCell(title, blank.at), answers, blank)
            self._answers.figures.setdefault(field, entry)
            if entry.amount:
                self._keep_answer(field, entry.amount)
                self._answers.figures[field] = entry
        elif answers:
            self._keep_answer(field, answers[0])
            self._answers.unread += answers[1:]
        self._answers.fields.setdefault(field, blank)

    def _keep_answer(self, field: FormField, answer: AnswerCell) -> None:
        if not self._answers.cell(field):
            self._answers.fields[field] = answer
        elif field in (FormField.REMARKS, FormField.CONTACT):
            self._answers.unread.append(answer)
        else:
            self._answers.problems.append(words.problem("asking.answered_twice", answer.at))

    def _read_figure(
        self, name: AnswerCell, answers: list[AnswerCell], blank: AnswerCell
    ) -> FormEntry:
        """The amount comes first. A printed unit may stand alone beside a blank."""
        if not answers:
            return FormEntry(name=name, amount=blank, unit=blank)
        is_next_to_label = answers[0].at.headers == blank.at.headers
        if len(answers) == 1 and not is_next_to_label and not _FIGURE.search(answers[0].text):
            return FormEntry(name=name, amount=blank, unit=answers[0])
        amount, *others = answers
        if not others:
            return FormEntry(name=name, amount=amount, unit=AnswerCell("", amount.at))
        unit, *notes = others
        return FormEntry(name=name, amount=amount, unit=unit, note=_join_texts(notes))

    def _read_entry(self, row: int, written: list[int]) -> None:
        assert self._listing is not None
        name = self._cell(row, self._name_column, in_both(label(self._listing)))
        title = name.text or name.at.column
        amount = self._cell(row, self._columns[ListColumn.AMOUNT], title)
        unit_column = self._columns.get(ListColumn.UNIT)
        unit = AnswerCell("", amount.at)
        if unit_column is not None:
            unit = self._cell(row, unit_column, title)
        taken = (self._name_column, self._columns[ListColumn.AMOUNT], unit_column)
        others = [index for index in written if index not in taken and index > self._name_column]
        note = _join_texts([self._cell(row, index, title) for index in others])
        is_printed_row = isinstance(find_label(name.value), PrintedEnergy)
        if not amount and (is_printed_row or not name):
            self._leave_unread(row, others)
            return
        if row in self._sheet.hidden_rows:
            self._answers.problems.append(words.problem("asking.hidden_row", amount.at))
        entry = FormEntry(name=name, amount=amount, unit=unit, note=note, listing=self._listing)
        self._answers.entries.append(entry)

    def _leave_unread(self, row: int, columns: list[int]) -> None:
        cells = [self._cell(row, index, "") for index in columns]
        if cells:
            self._answers.unread.append(AnswerCell(_join_texts(cells), cells[0].at))

    def _cell(self, row: int, column: int, title: str) -> AnswerCell:
        cells = self._sheet.rows[row]
        value = cells[column] if column < len(cells) else ""
        at = self._sheet.place(row, column, title)
        if isinstance(value, Fault):
            problem = value.problem or words.problem("cells.not_a_number", value="#")
            self._answers.problems.append(attrs.evolve(problem, at=at))
            return AnswerCell("", at)
        if is_printed(value):
            return AnswerCell("", at)
        return AnswerCell(value, at)


def _join_texts(cells: list[AnswerCell]) -> str:
    return " ".join(cell.text for cell in cells if cell)
