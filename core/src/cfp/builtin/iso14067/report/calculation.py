"""The annexes that list each line: its calculation, and the record that it comes from."""

import functools
from collections.abc import Iterator, Sequence
from pathlib import PurePath

from cfp.base.problems import Place
from cfp.base.text import Phrase, Text, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.changed_rows import departure_from_record
from cfp.builtin.iso14067.report.formatting import (
    amount_in_both,
    bracketed,
    in_result_unit,
    operand,
    per_unit,
    sentences,
    tidy_formula,
)
from cfp.builtin.iso14067.report.lines import (
    PrintedLine,
    number_ranges,
    numbered_lines,
    printed_lines,
)
from cfp.builtin.iso14067.report.shares import derivation
from cfp.model.columns import Row, columns_of
from cfp.model.document import Block, Grid, Paragraph, ReportRequest, ToComplete, Value
from cfp.model.footprint import Footprint
from cfp.model.inventory import deducted_rows, stated_row
from cfp.model.stages import stage_label
from cfp.model.tables.activity import Activity
from cfp.model.tables.outputs import Output

_REMARKS = ("metering", "supplier", "evidence", "note")
_WITHOUT_SHEETS = (".toml", ".json", "")
_COMMA = Text(", ", "，")
_NOTHING = "—"


def calculation(request: ReportRequest) -> Iterator[Block]:
    footprint = request.footprint
    lines = printed_lines(footprint)
    if not lines:
        return
    symbols = _symbols(footprint, lines)
    yield Paragraph(sentences(_about_shares(footprint, lines), words("data.calculation")))
    by_stage: dict[str, list[tuple[Value, ...]]] = {}
    has_many = len(footprint.processes) > 1
    for line in lines:
        label = bracketed(line.label, line.part.process if has_many else "")
        terms = line.amount, line.parameters, line.factor, line.scale, symbols[line.share]
        by_stage.setdefault(line.part.stage, []).append((line.number, label, *terms, line.result))
    rows: list[tuple[Value, ...]] = []
    blanks = ("",) * 5
    for stage, of_stage in by_stage.items():
        rows += of_stage
        if len(by_stage) > 1:
            subtotal = words("data.subtotal", stage=stage_label(stage))
            rows.append(("", subtotal, *blanks, in_result_unit(footprint, footprint.stages[stage])))
    keys = ("number", "item", "amount", "parameters", "factor", "scale", "s")
    result = words("data.result", unit=per_unit(footprint))
    grid = Grid(
        caption=words("data.calculation_caption"),
        headers=(*(words(f"data.{key}") for key in keys), result),
        rows=tuple(rows),
        numeric=(2, 4, 5, 6, 7),
        total=("", words("report.total"), *blanks, in_result_unit(footprint, footprint.total)),
    )
    yield _without_idle_columns(grid)
    yield from _derived_amounts(footprint)


def _symbols(footprint: Footprint, lines: Sequence[PrintedLine]) -> dict[str, str]:
    """What stands in the table for each share: its symbol, or nothing where all are one."""
    used = {line.share for line in lines}
    if len(used) == 1:
        return dict.fromkeys(used, _NOTHING)
    symbols: dict[str, str] = {}
    for number, share in enumerate(footprint.shares, 1):
        symbols.setdefault(operand(share.value), f"S{number}")
    return {share: symbols.get(share, share) for share in used}


def _about_shares(footprint: Footprint, lines: Sequence[PrintedLine]) -> Phrase:
    if any(line.share != lines[0].share for line in lines):
        return words("data.see_shares")
    value: Phrase = lines[0].share
    if len(footprint.shares) == 1:
        value = joined(derivation(footprint, footprint.shares[0]), value, between=" = ")
    return words("data.one_share", value=value)


def _without_idle_columns(grid: Grid) -> Grid:
    kept = [
        column
        for column in range(len(grid.headers))
        if any(row[column] not in ("", _NOTHING) for row in grid.rows)
    ]
    if len(kept) == len(grid.headers) or not kept:
        return grid
    return Grid(
        caption=grid.caption,
        headers=tuple(grid.headers[column] for column in kept),
        rows=tuple(tuple(row[column] for column in kept) for row in grid.rows),
        numeric=tuple(kept.index(column) for column in grid.numeric if column in kept),
        total=tuple(grid.total[column] for column in kept) if grid.total else None,
    )


def _derived_amounts(footprint: Footprint) -> Iterator[Block]:
    derived = {
        id(c.line.row): c.line for _, c in numbered_lines(footprint) if c.line.row.derivation
    }
    if derived:
        yield Grid(
            caption=words("data.derived_caption"),
            headers=(words("data.name"), words("data.derivation"), words("data.in_period")),
            rows=tuple(
                (line.name, tidy_formula(line.row.derivation), amount_in_both(line.amount))
                for line in derived.values()
            ),
            numeric=(2,),
        )


def trace(request: ReportRequest) -> Iterator[Block]:
    footprint = request.footprint
    rows: dict[int, tuple[Activity, dict[Phrase, None], list[int]]] = {}
    for number, part in numbered_lines(footprint):
        row = stated_row(part.line)
        _, names, numbers = rows.setdefault(id(row), (row, {}, []))
        names[part.line.name] = None
        numbers.append(int(number))
    deducted = [row for part in footprint.lines for row in deducted_rows(part.line)]
    for link in (transfer.link for transfer in footprint.transfers):
        rows.setdefault(id(stated_row(link)), (stated_row(link), {link.product: None}, []))
        deducted += deducted_rows(link)
    for row in deducted:
        rows.setdefault(id(row), (row, {getattr(row, "name", ""): None}, []))
    processes = {row.process for row, _, _ in rows.values()}
    gap = ToComplete(words("data.source"), "source")
    has_many = len(footprint.processes) > 1

    def cells(row: Activity, names: dict[Phrase, None], numbers: list[int]) -> tuple[Value, ...]:
        name = words("report.list", items=list(names)) if len(names) > 1 else next(iter(names))
        label = bracketed(name, row.process if has_many else "")
        return number_ranges(numbers), label, row.source or gap, _remarks(row), input_row(row)

    outputs: list[tuple[Value, ...]] = [
        (
            _NOTHING,
            words("data.output_of", product=row.product),
            row.source or words("impact.not_stated"),
            _remarks(row),
            input_row(row),
        )
        for row in footprint.study.rows(Output)
        if row.process in processes and (row.source or row.product == footprint.product)
    ]
    links = words("data.trace_links") if footprint.transfers else ""
    yield Paragraph(sentences(words("data.trace"), links))
    keys = ("data.number", "data.item", "data.source", "data.remarks", "data.input_row")
    grid = Grid(
        caption=words("data.trace_caption"),
        headers=tuple(map(words, keys)),
        rows=(*(cells(*found) for found in rows.values()), *outputs),
    )
    yield _without_idle_columns(grid)


def _remarks(row: Activity | Output) -> Phrase:
    said = [
        words("rendering.named_value", name=columns_of(type(row))[name].label, value=value)
        for name in _REMARKS
        if (value := getattr(row, name, None))
    ]
    if departure := departure_from_record(row):
        said.append(departure)
    elif row.imported:
        said.append(words(f"data.imported_{row.imported}"))
    return joined(*said, between="\n") if said else _NOTHING


def input_row(row: Row) -> Phrase:
    """Without the folders, which are those of the writer's computer."""
    at = row.at
    name, has_sheets = _file_name(at.file or "")
    if has_sheets:
        return Text("{at}", "{at}", {"at": Place(name, at.table, at.row)})
    # There is no sheet to look for, so the table has its title. The report's record names the file.
    return joined(row.table.title, Place(row=at.row) if at.row else "", between=_COMMA)


@functools.lru_cache(maxsize=64)
def _file_name(path: str) -> tuple[str, bool]:
    file = PurePath(path)
    return file.name, file.suffix.lower() not in _WITHOUT_SHEETS
