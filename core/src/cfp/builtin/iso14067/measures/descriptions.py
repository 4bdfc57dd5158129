"""Measures in a reader's words."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from cfp.base.figures import percent, share
from cfp.base.text import Phrase, Text, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.measures.targets import Edit
from cfp.builtin.iso14067.report.formatting import (
    amount,
    bracketed,
    in_result_unit,
    listed,
    operand,
    per_unit,
    sentences,
    with_unit,
)
from cfp.model.columns import columns_of
from cfp.model.document import Block, Bullets, Grid, Paragraph, Waterfall
from cfp.model.library import Library
from cfp.model.study import Study
from cfp.plugins.discovery import find_plugin
from cfp.units.conversion import measure
from cfp.units.quantity import GasQuantity, Quantity

if TYPE_CHECKING:
    from cfp.builtin.iso14067.measures.result import Measures

_COMMA = Text(", ", "，")
_MOST_BARS = 12
_OVERLAP = 0.001
"""A joint saving within this share of the sum of the single ones reads as the same figure."""


def described(study: Study, edits: Sequence[Edit]) -> Iterator[Phrase]:
    library = find_plugin(study.standard.id).library_for(study)
    for edit in edits:
        changes = joined(*_changes(edit, library), between=_COMMA)
        said = words("measures.described", what=_subject(edit), changes=changes)
        yield sentences(
            said, words("measures.basis", text=edit.row.source) if edit.row.source else ""
        )


def _subject(edit: Edit) -> Phrase:
    first, row = edit.targets[0], edit.row
    name = listed((getattr(one, "name", None) or one.table.title for one in edit.targets), 3)
    if edit.parameter != "amount":
        name = joined(name, columns_of(type(first))[edit.parameter].label, between=" · ")
    return bracketed(name, joined(row.process, row.supplier, _today(edit), between=_COMMA))


def _today(edit: Edit) -> Phrase:
    """The period's amount, where the rows' units allow a sum."""
    quantities = [getattr(one, "quantity", None) for one in edit.today]
    if edit.parameter != "amount" or not isinstance(quantities[0], Quantity):
        values = {getattr(one, edit.parameter, None) for one in edit.targets} - {None}
        shown = sorted(operand(v) if isinstance(v, float) else str(v) for v in values)
        return words("measures.today", amount=listed(shown, 3)) if shown else "—"
    unit = quantities[0].unit
    sizes = [measure(one, unit) if one else None for one in quantities]
    if None in sizes or (len(sizes) > 1 and any(getattr(r, "part_of", None) for r in edit.today)):
        return words("measures.rows", count=len(sizes))
    return words("measures.today", amount=amount(Quantity(math.fsum(filter(None, sizes)), unit)))


def _changes(edit: Edit, library: Library) -> Iterator[Phrase]:
    row = edit.row
    for column in ("reduction", "increase"):
        if (rate := getattr(row, column)) is not None:
            yield words(f"measures.{column}", rate=percent(rate, 4))
    new = [
        words(f"measures.new_{column}", value=_cell(cell, library))
        for column, cell in edit.cells.items()
    ]
    if row.green_power is not None:
        factor = _cell(edit.cells["factor"], library)
        yield words("measures.green", rate=percent(edit.share, 4), factor=factor)
    elif new and edit.share < 1:
        yield words(
            "measures.partly", rate=percent(edit.share, 4), new=joined(*new, between=_COMMA)
        )
    else:
        yield from new


def _cell(cell: object, library: Library) -> Phrase:
    if isinstance(cell, Quantity):
        return amount(cell)
    if isinstance(cell, GasQuantity):
        return words("measures.figure", value=f"{operand(cell.value)} {cell.unit}")
    entry = library.entry(str(cell))
    return words("measures.quoted", name=entry.name if entry else str(cell))


def measure_blocks(found: Measures) -> Iterator[Block]:
    if not found.ranked:
        return
    yield Paragraph(sentences(words("measures.introduction"), *_together(found)))
    yield _table(found)
    yield _waterfall(found)
    cautions = [
        words("measures.caution", name=one.name, text=sentences(*one.cautions))
        for one in found.ranked
        if one.cautions
    ]
    if cautions:
        yield Bullets(tuple(cautions))


def _together(found: Measures) -> Iterator[Phrase]:
    footprint, apart = found.footprint, math.fsum(one.saving for one in found.ranked)
    yield words(
        "measures.together" if found.saving >= 0 else "measures.together_worse",
        before=with_unit(footprint, footprint.total),
        after=with_unit(footprint, found.total),
        share=share(abs(found.saving), footprint.total),
    )
    if not math.isclose(apart, found.saving, rel_tol=_OVERLAP):
        yield words("measures.overlap", sum=with_unit(footprint, apart))


def _table(found: Measures) -> Grid:
    footprint = found.footprint

    def figures(kg: float) -> tuple[float, str]:
        return in_result_unit(footprint, kg), share(kg, footprint.total)

    return Grid(
        caption=words("measures.caption"),
        headers=(
            *(words(f"measures.{key}") for key in ("rank", "measure", "change")),
            words("measures.saving", unit=per_unit(footprint)),
            words("measures.cut"),
        ),
        rows=tuple(
            (str(rank), one.name, one.description, *figures(one.saving))
            for rank, one in enumerate(found.ranked, 1)
        ),
        numeric=(3, 4),
        total=("", words("measures.all"), "", *figures(found.saving)),
    )


def _waterfall(found: Measures) -> Waterfall:
    footprint = found.footprint
    steps: list[tuple[Phrase, float]] = [(one.name, one.step) for one in found.ranked]
    if len(rest := steps[_MOST_BARS - 1 :]) > 1:
        others = words("measures.others", count=len(rest)), math.fsum(kg for _, kg in rest)
        steps[_MOST_BARS - 1 :] = [others]
    return Waterfall(
        caption=words("measures.waterfall"),
        unit=per_unit(footprint),
        start=(words("measures.start"), in_result_unit(footprint, footprint.total)),
        changes=tuple((name, in_result_unit(footprint, 0.0 - kg)) for name, kg in steps),
        end_label=words("measures.end"),
    )
