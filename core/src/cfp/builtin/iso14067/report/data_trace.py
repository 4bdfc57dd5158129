"""The annex that leads from each line back to its row, and to the source that the row names."""

import functools
from collections.abc import Iterator
from pathlib import PurePath

import attrs

from cfp.base.problems import Place
from cfp.base.text import Phrase, Text, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.changed_rows import departure_from_record
from cfp.builtin.iso14067.report.calculation import without_idle_columns
from cfp.builtin.iso14067.report.formatting import sentences, with_process
from cfp.builtin.iso14067.report.lines import number_ranges, numbered_lines
from cfp.model.columns import Row, columns_of
from cfp.model.document import Block, Grid, Paragraph, ReportRequest, ToComplete, Value
from cfp.model.footprint import Footprint
from cfp.model.inventory import deducted_rows, stated_row
from cfp.model.tables.activity import Activity
from cfp.model.tables.outputs import Output

_REMARKS = ("metering", "supplier", "evidence", "note")
_WITHOUT_SHEETS = (".toml", ".json", "")
_COMMA = Text(", ", "，")


@attrs.define
class _TracedRow:
    """A row as the user stated it, with the names and the numbers of the lines that it gives."""

    row: Activity
    names: dict[Phrase, None] = attrs.Factory(dict)
    line_numbers: list[int] = attrs.Factory(list)


def trace(request: ReportRequest) -> Iterator[Block]:
    """Every row that the footprint draws on, and then the outputs that they are divided by."""
    footprint = request.footprint
    traced = _traced_rows(footprint)
    processes = {entry.row.process for entry in traced}
    outputs = [
        output
        for output in footprint.study.rows(Output)
        if output.process in processes and (output.source or output.product == footprint.product)
    ]
    phrases = [words("data.trace")]
    if footprint.transfers:
        phrases.append(words("data.trace_links"))
    yield Paragraph(sentences(*phrases))
    no_source = ToComplete(words("data.source"), "source")
    rows = [_row_cells(footprint, entry, no_source) for entry in traced]
    rows += map(_output_cells, outputs)
    keys = ("data.number", "data.item", "data.source", "data.remarks", "data.input_row")
    headers = tuple(map(words, keys))
    yield without_idle_columns(
        Grid(caption=words("data.trace_caption"), headers=headers, rows=tuple(rows))
    )


def _traced_rows(footprint: Footprint) -> list[_TracedRow]:
    """The rows that give lines, then those that link processes, then those that were deducted."""
    traced: dict[int, _TracedRow] = {}
    for number, part in numbered_lines(footprint):
        row = stated_row(part.line)
        if id(row) not in traced:
            traced[id(row)] = _TracedRow(row)
        entry = traced[id(row)]
        entry.names[part.line.name] = None
        entry.line_numbers.append(int(number))
    deducted = [row for part in footprint.lines for row in deducted_rows(part.line)]
    for transfer in footprint.transfers:
        row = stated_row(transfer.link)
        traced.setdefault(id(row), _TracedRow(row, {transfer.link.product: None}))
        deducted += deducted_rows(transfer.link)
    for row in deducted:
        traced.setdefault(id(row), _TracedRow(row, {getattr(row, "name", ""): None}))
    return list(traced.values())


def _row_cells(footprint: Footprint, entry: _TracedRow, no_source: ToComplete) -> tuple[Value, ...]:
    row = entry.row
    name = next(iter(entry.names))
    if len(entry.names) > 1:
        name = words("report.list", items=list(entry.names))
    return (
        number_ranges(entry.line_numbers),
        with_process(footprint, name, row.process),
        row.source or no_source,
        _remarks(row),
        input_row(row),
    )


def _output_cells(output: Output) -> tuple[Value, ...]:
    return (
        "—",
        words("data.output_of", product=output.product),
        output.source or words("impact.not_stated"),
        _remarks(output),
        input_row(output),
    )


def _remarks(row: Activity | Output) -> Phrase:
    remarks = []
    for name in _REMARKS:
        value = getattr(row, name, None)
        if value:
            label = columns_of(type(row))[name].label
            remarks.append(words("rendering.named_value", name=label, value=value))
    departure = departure_from_record(row)
    if departure:
        remarks.append(departure)
    elif row.imported:
        remarks.append(words(f"data.imported_{row.imported}"))
    if not remarks:
        return "—"
    return joined(*remarks, between="\n")


def input_row(row: Row) -> Phrase:
    """Where a row was entered, without the folders, which are those of the writer's computer."""
    at = row.at
    name, has_sheets = _file_name(at.file or "")
    if has_sheets:
        return Text("{at}", "{at}", {"at": Place(name, at.table, at.row)})
    # There is no sheet to look for, so the table has its title. The report's record names the file.
    if not at.row:
        return row.table.title
    return joined(row.table.title, Place(row=at.row), between=_COMMA)


@functools.lru_cache(maxsize=64)
def _file_name(path: str) -> tuple[str, bool]:
    """A file's name, and whether its kind of file has sheets."""
    file = PurePath(path)
    return file.name, file.suffix.lower() not in _WITHOUT_SHEETS
