"""The sections that list each line: its calculation, and the record that it comes from."""

import collections
import functools
from collections.abc import Iterator
from pathlib import PurePath

from cfp.base.problems import Place
from cfp.base.text import Phrase, Text, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.lines import numbered_lines, printed_lines
from cfp.builtin.iso14067.report.shown import bracketed, in_result_unit, per_unit, share_of_total
from cfp.model.columns import columns_of
from cfp.model.document import (
    Block,
    Grid,
    Paragraph,
    ReportRequest,
    Section,
    ToComplete,
    Value,
)
from cfp.model.stages import stage_label
from cfp.model.tables.activity import Activity
from cfp.model.tables.outputs import Output

_REMARKS = ("metering", "supplier", "evidence", "note")
_COMMA, _SEMICOLON = Text(", ", "，"), Text("; ", "；")


def inventory(request: ReportRequest) -> Iterator[Block]:
    """A paragraph, then a section for each stage. Sectors rely on that shape, and on 8 columns."""
    footprint = request.footprint
    yield Paragraph(words("data.inventory"))
    has_many = len(footprint.processes) > 1
    rows: dict[str, list[tuple[Value, ...]]] = collections.defaultdict(list)
    for line in printed_lines(footprint):
        part = line.part
        label = bracketed(line.label, part.process if has_many else "")
        figures = line.amount, line.parameters, line.factor, line.share, line.result
        rows[part.stage].append(
            (line.number, label, *figures, share_of_total(footprint, part.value))
        )
    keys = ("data.number", "report.item", "data.amount", "data.parameters", "data.factor", "data.s")
    result = words("data.result", unit=per_unit(footprint))
    for stage, kg in footprint.stages.items():
        sums = in_result_unit(footprint, kg), share_of_total(footprint, kg)
        grid = Grid(
            caption=words("data.stage_caption", stage=stage_label(stage)),
            headers=(*map(words, keys), result, words("report.share")),
            rows=tuple(rows[stage]),
            numeric=(2, 4, 5, 6, 7),
            total=("", words("report.total"), "", "", "", "", *sums),
        )
        content = grid if grid.rows else Paragraph(words("data.empty_stage"))
        title = words("data.stage_title", stage=stage_label(stage))
        yield Section(f"inventory.{stage}", title, (content,))


def trace(request: ReportRequest) -> Iterator[Block]:
    footprint = request.footprint
    rows: dict[int, tuple[Activity, dict[Phrase, None], list[int]]] = {}
    for number, part in numbered_lines(footprint):
        _, names, numbers = rows.setdefault(id(part.line.row), (part.line.row, {}, []))
        names[part.line.name] = None
        numbers.append(int(number))
    for link in (transfer.link for transfer in footprint.transfers):
        rows.setdefault(id(link.row), (link.row, {link.product: None}, []))
    processes = {row.process for row, _, _ in rows.values()}
    gap, has_many = ToComplete(words("data.source"), "source"), len(footprint.processes) > 1

    def cells(row: Activity, names: dict[Phrase, None], numbers: list[int]) -> tuple[Value, ...]:
        name = words("report.list", items=list(names)) if len(names) > 1 else next(iter(names))
        label = bracketed(name, row.process if has_many else "")
        return _ranges(numbers), label, row.source or gap, _remarks(row), input_row(row)

    outputs: list[tuple[Value, ...]] = [
        ("—", bracketed(row.product, row.table.title), row.source, _remarks(row), input_row(row))
        for row in footprint.study.rows(Output)
        if row.source and row.process in processes
    ]
    yield Paragraph(words("data.trace"))
    keys = ("data.numbers", "report.item", "data.source", "data.remarks", "data.input_row")
    yield Grid(
        caption=words("data.trace_caption"),
        headers=tuple(map(words, keys)),
        rows=(*(cells(*found) for found in rows.values()), *outputs),
    )


def _ranges(numbers: list[int]) -> str:
    """Such as `3, 15–18`."""
    if len(numbers) == 1:
        return str(numbers[0])
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][-1] == number - 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    return ", ".join("–".join(map(str, run)) for run in runs) or "—"


def _remarks(row: Activity | Output) -> Phrase:
    said = [
        words("rendering.named_value", name=columns_of(type(row))[name].label, value=value)
        for name in _REMARKS
        if (value := getattr(row, name, None))
    ]
    return joined(*said, between=_SEMICOLON) if said else "—"


def input_row(row: Activity | Output) -> Phrase:
    """Without the folders, which are those of the writer's computer."""
    at = row.at
    if at.file:
        return Text("{at}", "{at}", {"at": Place(_file_name(at.file), at.table, at.row)})
    # With no file there is no sheet to look for, so the table has its title.
    return joined(row.table.title, Place(row=at.row) if at.row else "", between=_COMMA)


@functools.lru_cache(maxsize=64)
def _file_name(path: str) -> str:
    return PurePath(path).name
