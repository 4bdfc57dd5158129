"""The inventory as an engineer reads it: amount per declared unit × factor = emissions."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from cfp.base.figures import brief
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.emission_sources import Item, items_of
from cfp.builtin.iso14067.report.formatting import (
    amount_in_both,
    bracketed,
    category_label,
    in_result_unit,
    kg_per_unit,
    per_unit,
    sentences,
    share_of_total,
)
from cfp.builtin.iso14067.report.lines import citations, number_ranges, numbered_lines
from cfp.builtin.iso14067.report.unit_inventory import ItemUse, use_of, usual_unit
from cfp.model.document import Block, Grid, Paragraph, ReportRequest, Section, Value
from cfp.model.footprint import Footprint, StageState
from cfp.model.stages import stage_label
from cfp.units.quantity import Quantity

_TRIFLE = 0.001
"""Items under this share of the footprint are summed, where a stage has several."""
_MOST_ITEMS = 20
_DIGITS = 5
"""One more than a result has, so that a reader's product agrees with it."""
_THOUSANDFOLD = {"kg": "t", "kWh": "MWh", "MJ": "GJ"}
"""The units that go with a result in tonnes."""


class _Entry(NamedTuple):
    """A row of the table: one item, or the sum of a stage's trifles."""

    items: list[Item]
    label: Phrase
    in_period: Phrase = "—"
    per_declared_unit: str = "—"
    factor: Phrase = "—"
    is_composite: bool = False

    @property
    def kg(self) -> float:
        return math.fsum(item.value for item in self.items)


def by_stage(request: ReportRequest) -> Iterator[Block]:
    """A paragraph, then a section for each stage. Sectors rely on that shape, and on 8 columns."""
    footprint = request.footprint
    entries = _entries(footprint)
    numbers = {id(part): int(number) for number, part in numbered_lines(footprint)}

    def row(entry: _Entry) -> tuple[Value, ...]:
        lines = sorted(numbers[id(part)] for item in entry.items for part in item.parts)
        kinds = {item.category for item in entry.items}
        kind = category_label(kinds.pop()) if len(kinds) == 1 else "—"
        return number_ranges(lines), entry.label, kind, *_figures(footprint, entry)

    yield _introduction(entries)
    names = (words("data.annex_numbers"), words("report.item"), words("data.kind"))
    for stage, state in footprint.stage_states.items():
        if state is StageState.OUTSIDE:
            continue
        content: Block = Paragraph(words("data.empty_stage"))
        if state is StageState.HAS_DATA:
            sums = _result(footprint, footprint.stages[stage])
            content = Grid(
                caption=words("data.stage_caption", stage=stage_label(stage)),
                headers=(*names, *_headers(footprint)),
                rows=tuple(map(row, entries[stage])),
                numeric=(3, 4, 5, 6, 7),
                total=("", words("report.total"), "", "", "", "", *sums),
            )
        title = words("data.stage_title", stage=stage_label(stage))
        yield Section(f"inventory.{stage}", title, (content,))


def in_one_table(request: ReportRequest) -> Iterator[Block]:
    footprint = request.footprint
    entries = _entries(footprint)
    rows: list[tuple[Value, ...]] = []
    for stage, state in footprint.stage_states.items():
        if state is StageState.NO_DATA:
            rows.append((stage_label(stage), state.label, "—", "—", "—", "—", "—"))
        elif state is StageState.HAS_DATA:
            for rank, entry in enumerate(entries[stage]):
                heading = "" if rank else stage_label(stage)
                rows.append((heading, entry.label, *_figures(footprint, entry)))
    yield _introduction(entries)
    yield Grid(
        caption=words("data.inventory_caption"),
        headers=(words("report.stage"), words("report.item"), *_headers(footprint)),
        rows=tuple(rows),
        numeric=(2, 3, 4, 5, 6),
        total=(words("report.total"), "", "", "", "", *_result(footprint, footprint.total)),
    )


def _introduction(entries: dict[str, list[_Entry]]) -> Paragraph:
    has_composite = any(entry.is_composite for stage in entries.values() for entry in stage)
    composite = words("data.composite_note") if has_composite else ""
    has_sums = any(len(entry.items) > 1 for stage in entries.values() for entry in stage)
    sums = words("data.trifles_note") if has_sums else ""
    return Paragraph(sentences(words("data.inventory"), composite, sums, words("data.see_annex")))


def _headers(footprint: Footprint) -> tuple[Phrase, ...]:
    keys = ("data.in_period", "data.use_per_unit", "data.factor")
    result = words("data.result", unit=per_unit(footprint))
    return *map(words, keys), result, words("report.share")


def _figures(footprint: Footprint, entry: _Entry) -> tuple[Value, ...]:
    return entry.in_period, entry.per_declared_unit, entry.factor, *_result(footprint, entry.kg)


def _result(footprint: Footprint, kg: float) -> tuple[Value, Value]:
    return in_result_unit(footprint, kg), share_of_total(footprint, kg)


def _entries(footprint: Footprint) -> dict[str, list[_Entry]]:
    """By stage, largest first."""
    items: dict[str, list[Item]] = {stage: [] for stage in footprint.stages}
    for item in sorted(items_of(footprint), key=lambda item: -abs(item.value)):
        items[item.parts[0].stage].append(item)
    least = _TRIFLE * footprint.gross
    entries = {}
    for stage, ranked in items.items():
        named = [item for item in ranked[:_MOST_ITEMS] if abs(item.value) >= least]
        if len(ranked) == len(named) + 1:
            named = ranked
        entries[stage] = [_entry(footprint, item) for item in named]
        if rest := ranked[len(named) :]:
            label = words("data.others" if named else "data.all_small", count=len(rest))
            entries[stage].append(_Entry(rest, label))
    return entries


def _entry(footprint: Footprint, item: Item) -> _Entry:
    names = {str(part.name): part.name for part in item.parts}
    name = names.popitem()[1] if len(names) == 1 else item.name
    label = bracketed(name, item.where)
    use = use_of(item.parts)
    if use is None:
        return _Entry([item], label)
    each = _in_units_of_result(footprint, use, item.category)
    if not each.value:
        return _Entry([item], label, amount_in_both(use.in_period))
    factor = in_result_unit(footprint, item.value) / each.value
    is_composite = not _is_published(item, each)
    shown = f"{_rounded(factor)} {footprint.study.standard.result_unit}/{each.unit}"
    marks = citations(footprint).marks(part.line.factor for part in item.parts)
    return _Entry(
        items=[item],
        label=label,
        in_period=amount_in_both(use.in_period),
        per_declared_unit=f"{_rounded(each.value)} {each.unit}",
        factor=joined(shown + "*" * is_composite, marks),
        is_composite=is_composite,
    )


def _rounded(value: float) -> str:
    return brief(value, _DIGITS, padded=False)


def _in_units_of_result(footprint: Footprint, use: ItemUse, category: str) -> Quantity:
    unit = usual_unit(use.per_declared_unit.unit, category)
    if kg_per_unit(footprint.study.standard) > 1:
        unit = _THOUSANDFOLD.get(unit, unit)
    return Quantity.of(use.per_declared_unit.to(unit), unit)


def _is_published(item: Item, each: Quantity) -> bool:
    """Whether emissions over amount is the cited factor itself, but for its units."""
    factor = item.parts[0].line.factor.quantity
    per = factor.unit.per
    if per is None or (per.dimension, per.pack) != (each.unit.dimension, each.unit.pack):
        return False
    return math.isclose(each.to(per) * factor.kg, item.value)
