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
    in_result_unit,
    name_list,
    operand,
    per_unit,
    sentences,
    with_detail,
    with_unit,
)
from cfp.model.columns import columns_of
from cfp.model.document import Block, Bullets, Grid, Paragraph, Waterfall
from cfp.model.library import Library
from cfp.model.study import Study
from cfp.plugins.discovery import find_plugin
from cfp.units.conversion import amount_in_unit
from cfp.units.quantity import GasQuantity, Quantity

if TYPE_CHECKING:
    from cfp.builtin.iso14067.measures.result import Measures

_COMMA = Text(", ", "，")
_MOST_BARS = 12
_MOST_NAMED = 3
_RATE_DIGITS = 4
_OVERLAP = 0.001
"""A joint saving within this share of the sum of the single ones reads as the same figure."""


def describe_edits(study: Study, edits: Sequence[Edit]) -> Iterator[Phrase]:
    """For each row of a measure, what it changes and on what basis."""
    library = find_plugin(study.standard.id).library_for(study)
    for edit in edits:
        changes = joined(*_changes(edit, library), between=_COMMA)
        text = [words("measures.described", what=_subject(edit), changes=changes)]
        if edit.row.source:
            text.append(words("measures.basis", text=edit.row.source))
        yield sentences(*text)


def _subject(edit: Edit) -> Phrase:
    names = (getattr(target, "name", None) or target.table.title for target in edit.targets)
    subject = name_list(names, _MOST_NAMED)
    if edit.parameter != "amount":
        column = columns_of(type(edit.targets[0]))[edit.parameter]
        subject = joined(subject, column.label, between=" · ")
    details = joined(edit.row.process, edit.row.supplier, _today(edit), between=_COMMA)
    return with_detail(subject, details)


def _today(edit: Edit) -> Phrase:
    """The period's amount, where the rows' units allow a sum."""
    quantities = [getattr(row, "quantity", None) for row in edit.today]
    if edit.parameter != "amount" or not isinstance(quantities[0], Quantity):
        return _values_today(edit)
    unit = quantities[0].unit
    sizes = [amount_in_unit(quantity, unit) for quantity in quantities if quantity]
    may_overlap = len(quantities) > 1 and any(getattr(row, "part_of", None) for row in edit.today)
    if None in quantities or None in sizes or may_overlap:
        return words("measures.rows", count=len(quantities))
    total = Quantity(math.fsum(filter(None, sizes)), unit)
    return words("measures.today", amount=amount(total))


def _values_today(edit: Edit) -> Phrase:
    """The values of a figure that does not add up over rows, such as a grammage."""
    values = {getattr(target, edit.parameter, None) for target in edit.targets} - {None}
    if not values:
        return "—"
    texts = sorted(map(_value_text, values))
    return words("measures.today", amount=name_list(texts, _MOST_NAMED))


def _value_text(value: object) -> str:
    if isinstance(value, float):
        return operand(value)
    return str(value)


def _changes(edit: Edit, library: Library) -> Iterator[Phrase]:
    row = edit.row
    if row.reduction is not None:
        yield words("measures.reduction", rate=percent(row.reduction, _RATE_DIGITS))
    if row.increase is not None:
        yield words("measures.increase", rate=percent(row.increase, _RATE_DIGITS))
    rate = percent(edit.share, _RATE_DIGITS)
    switches = [
        words(f"measures.new_{column}", value=_describe_cell(cell, library))
        for column, cell in edit.cells.items()
    ]
    if row.green_power is not None:
        factor = _describe_cell(edit.cells["factor"], library)
        yield words("measures.green", rate=rate, factor=factor)
    elif switches and edit.share < 1:
        yield words("measures.partly", rate=rate, new=joined(*switches, between=_COMMA))
    else:
        yield from switches


def _describe_cell(cell: object, library: Library) -> Phrase:
    if isinstance(cell, Quantity):
        return amount(cell)
    if isinstance(cell, GasQuantity):
        return words("measures.figure", value=f"{operand(cell.value)} {cell.unit}")
    entry = library.entry(str(cell))
    name = entry.name if entry else str(cell)
    return words("measures.quoted", name=name)


def measure_blocks(measures: Measures) -> Iterator[Block]:
    """The measures as a page shows them: a summary, the table, the waterfall and the cautions."""
    if not measures.ranked:
        return
    yield Paragraph(sentences(words("measures.introduction"), *_joint_saving(measures)))
    yield _table(measures)
    yield _waterfall(measures)
    cautions = [
        words("measures.caution", name=ranked.name, text=sentences(*ranked.cautions))
        for ranked in measures.ranked
        if ranked.cautions
    ]
    if cautions:
        yield Bullets(tuple(cautions))


def _joint_saving(measures: Measures) -> Iterator[Phrase]:
    footprint = measures.footprint
    key = "measures.together" if measures.saving >= 0 else "measures.together_worse"
    yield words(
        key,
        before=with_unit(footprint, footprint.total),
        after=with_unit(footprint, measures.total),
        share=share(abs(measures.saving), footprint.total),
    )
    sum_of_savings = math.fsum(ranked.saving for ranked in measures.ranked)
    if not math.isclose(sum_of_savings, measures.saving, rel_tol=_OVERLAP):
        yield words("measures.overlap", sum=with_unit(footprint, sum_of_savings))


def _table(measures: Measures) -> Grid:
    footprint = measures.footprint

    def figures(kg: float) -> tuple[float, str]:
        return in_result_unit(footprint, kg), share(kg, footprint.total)

    return Grid(
        caption=words("measures.caption"),
        headers=(
            words("measures.rank"),
            words("measures.measure"),
            words("measures.change"),
            words("measures.saving", unit=per_unit(footprint)),
            words("measures.cut"),
        ),
        rows=tuple(
            (str(rank), ranked.name, ranked.description, *figures(ranked.saving))
            for rank, ranked in enumerate(measures.ranked, 1)
        ),
        numeric=(3, 4),
        total=("", words("measures.all"), "", *figures(measures.saving)),
    )


def _waterfall(measures: Measures) -> Waterfall:
    footprint = measures.footprint
    steps: list[tuple[Phrase, float]] = [(ranked.name, ranked.step) for ranked in measures.ranked]
    if len(steps) > _MOST_BARS:
        rest = steps[_MOST_BARS - 1 :]
        del steps[_MOST_BARS - 1 :]
        steps.append((words("measures.others", count=len(rest)), math.fsum(kg for _, kg in rest)))
    return Waterfall(
        caption=words("measures.waterfall"),
        unit=per_unit(footprint),
        start=(words("measures.start"), in_result_unit(footprint, footprint.total)),
        # Unlike -kg, this gives no negative zero.
        changes=tuple((name, in_result_unit(footprint, 0.0 - kg)) for name, kg in steps),
        end_label=words("measures.end"),
    )
