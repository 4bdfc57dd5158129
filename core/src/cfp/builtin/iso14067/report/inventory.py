"""The inventory as an engineer reads it: amount per declared unit × factor = emissions."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

from cfp.base.figures import brief
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.emission_sources import Item, items_of
from cfp.builtin.iso14067.report.formatting import (
    amount_in_both,
    category_label,
    in_result_unit,
    kg_per_unit,
    per_unit,
    result_and_share,
    sentences,
    with_detail,
)
from cfp.builtin.iso14067.report.lines import citations, number_ranges, numbered_lines
from cfp.builtin.iso14067.report.unit_inventory import ItemUse, measure_alike, use_of, usual_unit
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


class _InventoryRow(NamedTuple):
    """A row of the table: one item, or the sum of a stage's trifles."""

    items: list[Item]
    label: Phrase
    in_period: Phrase = "—"
    per_declared_unit: str = "—"
    factor: Phrase = "—"
    is_composite: bool = False
    """Whether its factor is worked out from several figures, and is not the cited one itself."""

    @property
    def kg(self) -> float:
        return math.fsum(item.value for item in self.items)

    @property
    def kind(self) -> Phrase:
        """The category of its items, or a dash where they differ."""
        categories = {item.category for item in self.items}
        if len(categories) > 1:
            return "—"
        return category_label(categories.pop())


def by_stage(request: ReportRequest) -> Iterator[Block]:
    """A paragraph, then a section for each stage. Sectors rely on that shape, and on 8 columns."""
    footprint = request.footprint
    entries = _entries(footprint)
    numbers = {id(part): int(number) for number, part in numbered_lines(footprint)}

    def cells(entry: _InventoryRow) -> tuple[Value, ...]:
        lines = sorted(numbers[id(part)] for item in entry.items for part in item.parts)
        return number_ranges(lines), entry.label, entry.kind, *_figures(footprint, entry)

    yield _introduction(entries)
    names = (words("data.annex_numbers"), words("report.item"), words("data.kind"))
    for stage, state in footprint.stage_states.items():
        if state is StageState.OUTSIDE:
            continue
        content: Block = Paragraph(words("data.empty_stage"))
        if state is StageState.HAS_DATA:
            sums = result_and_share(footprint, footprint.stages[stage])
            content = Grid(
                caption=words("data.stage_caption", stage=stage_label(stage)),
                headers=(*names, *_headers(footprint)),
                rows=tuple(map(cells, entries[stage])),
                numeric=(3, 4, 5, 6, 7),
                total=("", words("report.total"), "", "", "", "", *sums),
            )
        title = words("data.stage_title", stage=stage_label(stage))
        yield Section(f"inventory.{stage}", title, (content,))


def in_one_table(request: ReportRequest) -> Iterator[Block]:
    """The same inventory as one table, for a standard whose outline has no section for a stage."""
    footprint = request.footprint
    entries = _entries(footprint)
    rows: list[tuple[Value, ...]] = []
    for stage, state in footprint.stage_states.items():
        if state is StageState.NO_DATA:
            rows.append((stage_label(stage), state.label, "—", "—", "—", "—", "—"))
        elif state is StageState.HAS_DATA:
            heading: Phrase = stage_label(stage)
            for entry in entries[stage]:
                rows.append((heading, entry.label, *_figures(footprint, entry)))
                heading = ""  # Only a stage's first row names it.
    yield _introduction(entries)
    yield Grid(
        caption=words("data.inventory_caption"),
        headers=(words("report.stage"), words("report.item"), *_headers(footprint)),
        rows=tuple(rows),
        numeric=(2, 3, 4, 5, 6),
        total=(
            words("report.total"),
            "",
            "",
            "",
            "",
            *result_and_share(footprint, footprint.total),
        ),
    )


def _introduction(by_stage: dict[str, list[_InventoryRow]]) -> Paragraph:
    entries = list(itertools.chain.from_iterable(by_stage.values()))
    phrases = [words("data.inventory")]
    if any(entry.is_composite for entry in entries):
        phrases.append(words("data.composite_note"))
    if any(len(entry.items) > 1 for entry in entries):
        phrases.append(words("data.trifles_note"))
    return Paragraph(sentences(*phrases, words("data.see_annex")))


def _headers(footprint: Footprint) -> tuple[Phrase, ...]:
    keys = ("data.in_period", "data.use_per_unit", "data.factor")
    result = words("data.result", unit=per_unit(footprint))
    return *map(words, keys), result, words("report.share")


def _figures(footprint: Footprint, entry: _InventoryRow) -> tuple[Value, ...]:
    return (
        entry.in_period,
        entry.per_declared_unit,
        entry.factor,
        *result_and_share(footprint, entry.kg),
    )


def _entries(footprint: Footprint) -> dict[str, list[_InventoryRow]]:
    """By stage, largest first."""
    items: dict[str, list[Item]] = {stage: [] for stage in footprint.stages}
    for item in sorted(items_of(footprint), key=lambda item: -abs(item.value)):
        items[item.parts[0].stage].append(item)
    least = _TRIFLE * footprint.gross
    entries = {}
    for stage, ranked in items.items():
        named = [item for item in ranked[:_MOST_ITEMS] if abs(item.value) >= least]
        if len(ranked) == len(named) + 1:  # A sum of one trifle would save no row.
            named = ranked
        entries[stage] = [_entry(footprint, item) for item in named]
        rest = ranked[len(named) :]
        if rest:
            key = "data.others" if named else "data.all_small"
            entries[stage].append(_InventoryRow(rest, words(key, count=len(rest))))
    return entries


def _entry(footprint: Footprint, item: Item) -> _InventoryRow:
    label = with_detail(_fullest_name(item), item.process)
    use = use_of(item.parts)
    if use is None:
        return _InventoryRow([item], label)
    used = _in_units_of_result(footprint, use, item.category)
    if not used.value:
        return _InventoryRow([item], label, in_period=amount_in_both(use.in_period))
    factor = in_result_unit(footprint, item.value) / used.value
    printed = f"{_operand(factor)} {footprint.study.standard.result_unit}/{used.unit}"
    is_composite = not _is_published(item, used)
    if is_composite:
        printed += "*"
    marks = citations(footprint).marks(part.line.factor for part in item.parts)
    return _InventoryRow(
        items=[item],
        label=label,
        in_period=amount_in_both(use.in_period),
        per_declared_unit=f"{_operand(used.value)} {used.unit}",
        factor=joined(printed, marks),
        is_composite=is_composite,
    )


def _fullest_name(item: Item) -> Phrase:
    """The full name of its lines where they all have the same one, and else the item's own."""
    if len({str(part.name) for part in item.parts}) == 1:
        return item.parts[-1].name
    return item.name


def _operand(value: float) -> str:
    return brief(value, _DIGITS, padded=False)


def _in_units_of_result(footprint: Footprint, use: ItemUse, category: str) -> Quantity:
    unit = usual_unit(use.per_declared_unit.unit, category)
    if kg_per_unit(footprint.study.standard) > 1:
        unit = _THOUSANDFOLD.get(unit, unit)
    return Quantity.of(use.per_declared_unit.to(unit), unit)


def _is_published(item: Item, used: Quantity) -> bool:
    """Whether emissions over amount is the cited factor itself, but for its units."""
    factor = item.parts[0].line.factor.quantity
    per = factor.unit.per
    if per is None or not measure_alike(per, used.unit):
        return False
    return math.isclose(used.to(per) * factor.kg, item.value)
