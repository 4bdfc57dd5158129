"""Finding a sheet's header row, and which of its columns holds what."""

import itertools

import attrs

from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.spreadsheets.formats.raw_sheet import letter
from cfp.builtin.spreadsheets.formats.sheet import Cells, Sheet
from cfp.builtin.spreadsheets.study_sheets.headers import (
    Header,
    check_unit,
    plain,
    read_header,
    split_unit,
)
from cfp.builtin.spreadsheets.study_sheets.months import YEAR_TOTAL, month_of
from cfp.builtin.spreadsheets.study_sheets.unused import changes_result, report_unused
from cfp.builtin.studies.amounts import adds_up, amount_column
from cfp.model.columns import Column, Row, columns_of
from cfp.model.raw import NOT_APPLICABLE, Reading

_ROWS_SEARCHED = 40
_VALUES_SAMPLED = 20
_NOTHING = NOT_APPLICABLE | {""}
_SERIAL = vocabulary.term("sheets.serial_header")


@attrs.define
class Layout:
    header_row: int
    columns: dict[int, Header] = attrs.Factory(dict)
    """The columns that are read, by their index."""
    months: dict[int, Header] = attrs.Factory(dict)
    """Columns that each hold one month's amount."""
    unused: dict[int, str] = attrs.Factory(dict)
    """The headers of the columns that are not known."""
    refused: set[str] = attrs.Factory(set)
    """Columns with a problem in the header. It is reported once and refuses every row."""

    def known(self) -> dict[int, Column]:
        return {index: header.column for index, header in self.columns.items() if header.column}

    def summed(self) -> set[int]:
        return {index for index, column in self.known().items() if adds_up(column)} | {*self.months}

    def addresses(self) -> dict[str, tuple[str, str]]:
        return {c.name: (self.columns[i].typed, letter(i)) for i, c in self.known().items()}


def find_header(row_class: type[Row], sheet: Sheet) -> tuple[int, set[str]]:
    """The first of the rows that name the most columns, and what it names."""
    named = [
        (number, _named(row_class, cells))
        for number, cells in itertools.islice(sheet.rows.items(), _ROWS_SEARCHED)
    ]
    return max(named, key=lambda item: len(item[1]), default=(0, set()))


def _named(row_class: type[Row], cells: Cells) -> set[str]:
    headers = (read_header(row_class, raw) for raw in cells.values())
    months = {month for raw in cells.values() if (month := month_of(raw))}
    return {h.column.name for h in headers if h.column} | (months if len(months) > 2 else set())


def lay_out(row_class: type[Row], sheet: Sheet, reading: Reading) -> Layout:
    number, named = find_header(row_class, sheet)
    required = [column for column in columns_of(row_class).values() if column.required]
    if len(named) < min(2, len(required)):
        raise words.refusal("sheets.no_header", sheet.at, columns=[c.title for c in required])
    layout, samples = Layout(number), _samples(sheet, number)
    unknown = _assign(row_class, sheet, layout, samples, reading)
    layout.unused = unknown
    in_use = {column.name for index, column in layout.known().items() if index in samples}
    for index, typed in unknown.items():
        at = sheet.place(number, index)
        if not typed:
            reading.warn("sheets.no_heading", sheet.at, column=letter(index))
        elif meant := report_unused(row_class, typed, samples[index], in_use, at, reading):
            layout.refused.add(meant)
    if samples:
        _check_headers(row_class, sheet, layout, reading)
    return layout


def _samples(sheet: Sheet, header_row: int) -> dict[int, list[object]]:
    """The first values of each column that has any. A row of one cell is a remark."""
    lines = list(itertools.compress(sheet.lines.values(), map(header_row.__lt__, sheet.lines)))
    samples: dict[int, list[object]] = {}
    for index in range(max(map(len, lines), default=0)):
        if index and index % _VALUES_SAMPLED == 0:
            # One long line must not cost as much as if all were long.
            lines = [line for line in lines if len(line) > index]
        cells = (
            line[index]
            for line in lines
            if len(line) > index and line[index] not in _NOTHING and len(line) - line.count("") > 1
        )
        if first := list(itertools.islice(cells, _VALUES_SAMPLED)):
            samples[index] = first
    return samples


def _assign(
    row_class: type[Row],
    sheet: Sheet,
    layout: Layout,
    samples: dict[int, list[object]],
    reading: Reading,
) -> dict[int, str]:
    """Fill in the layout's columns. Return the headers of the others that hold something."""
    typed = sheet.rows[layout.header_row]
    headers = {index: read_header(row_class, raw) for index, raw in typed.items()}
    if amount_column(row_class) == "amount":
        _find_months(row_class, typed, headers, layout)
    unknown = {index: "" for index in samples if index > min(typed) and index not in typed}
    taken: dict[str, Header] = {}
    # Of two columns with one meaning, an empty one gives way.
    for index in sorted(headers.keys() - layout.months.keys(), key=lambda i: (i not in samples, i)):
        header, column = headers[index], headers[index].column
        if column and column.name not in taken:
            layout.columns[index] = taken[column.name] = header
        elif index not in samples or _SERIAL.whole(name_key(plain(header.typed))):
            continue
        elif column and changes_result(column):
            at, first = sheet.place(layout.header_row, index), taken[column.name].typed
            reading.problems.append(
                words.problem("sheets.twice", at, name=header.typed, first=first)
            )
            layout.refused.add(column.name)
        else:
            unknown[index] = header.typed
    return dict(sorted(unknown.items()))


def _find_months(
    row_class: type[Row], typed: Cells, headers: dict[int, Header], layout: Layout
) -> None:
    amount = columns_of(row_class)["amount"]
    for index, raw in typed.items():
        if month := month_of(raw):
            layout.months[index] = Header(month, amount, split_unit(plain(raw))[1])
    for index, header in headers.items() if layout.months else ():
        name, unit = split_unit(plain(header.typed))
        if YEAR_TOTAL.whole(name_key(name)):
            headers[index] = Header(header.typed, amount, unit)


def _check_headers(row_class: type[Row], sheet: Sheet, layout: Layout, reading: Reading) -> None:
    given, months = set(layout.refused), set()
    for index, header in (layout.columns | layout.months).items():
        name = header.column.name if header.column else ""
        given |= {name, "unit"} if name == amount_column(row_class) and header.unit else {name}
        try:
            check_unit(row_class, header)
            if header.typed in months:
                raise words.refusal("sheets.twice", name=header.typed, first=header.typed)
        except StudyError as error:
            reading.refuse(error, sheet.place(layout.header_row, index, header.typed))
            layout.refused |= {name, "unit"} if name == amount_column(row_class) else {name}
        if index in layout.months:
            months.add(header.typed)
    at = sheet.row_place(layout.header_row)
    for name, column in columns_of(row_class).items():
        # Without a column of units, each amount may still bring its own.
        if column.required and name not in given and name != "unit":
            problem = words.problem("sheets.no_column", at, column=column.title, help=column.help)
            reading.problems.append(problem)
            layout.refused.add(name)
