"""The annex that lists each line with the figures that multiply out to its result."""

from collections.abc import Iterator, Sequence

from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.formatting import (
    amount_in_both,
    in_result_unit,
    operand,
    per_unit,
    sentences,
    tidy_formula,
    with_process,
)
from cfp.builtin.iso14067.report.lines import (
    PrintedLine,
    numbered_lines,
    printed_lines,
)
from cfp.builtin.iso14067.report.shares import derivation
from cfp.model.document import Block, Grid, Paragraph, ReportRequest, Value
from cfp.model.footprint import Footprint
from cfp.model.stages import stage_label

_NOTHING = "—"


def calculation(request: ReportRequest) -> Iterator[Block]:
    """A row for each line, with a subtotal for each stage where there are several."""
    footprint = request.footprint
    lines = printed_lines(footprint)
    if not lines:
        return
    yield Paragraph(sentences(_about_shares(footprint, lines), words("data.calculation")))
    symbols = _symbols(footprint, lines)
    by_stage: dict[str, list[tuple[Value, ...]]] = {}
    for line in lines:
        label = with_process(footprint, line.label, line.part.process)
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
    yield without_idle_columns(grid)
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


def without_idle_columns(grid: Grid) -> Grid:
    """A copy without the columns in which every row is blank or has a dash."""
    kept = [
        column
        for column in range(len(grid.headers))
        if any(row[column] not in ("", _NOTHING) for row in grid.rows)
    ]
    if len(kept) == len(grid.headers) or not kept:
        return grid
    total = None
    if grid.total:
        total = tuple(grid.total[column] for column in kept)
    return Grid(
        caption=grid.caption,
        headers=tuple(grid.headers[column] for column in kept),
        rows=tuple(tuple(row[column] for column in kept) for row in grid.rows),
        numeric=tuple(kept.index(column) for column in grid.numeric if column in kept),
        total=total,
    )


def _derived_amounts(footprint: Footprint) -> Iterator[Block]:
    """The arithmetic of each row whose amount was worked out from other figures."""
    lines = (part.line for _, part in numbered_lines(footprint))
    by_row = {id(line.row): line for line in lines if line.row.derivation}
    if by_row:
        yield Grid(
            caption=words("data.derived_caption"),
            headers=(words("data.name"), words("data.derivation"), words("data.in_period")),
            rows=tuple(
                (line.name, tidy_formula(line.row.derivation), amount_in_both(line.amount))
                for line in by_row.values()
            ),
            numeric=(2,),
        )
