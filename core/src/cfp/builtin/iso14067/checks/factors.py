"""Factors that the user gave, and that look like a slip of the unit."""

import collections
import functools
from collections.abc import Iterator, Sequence

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Finding, Place
from cfp.base.text import Phrase, first_few
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.confirmation import open_to_confirmation
from cfp.builtin.iso14067.checks.factor_ranges import (
    has_a_burden,
    ranges_for,
    rests_on_scale,
    scale_of_purchase,
)
from cfp.builtin.iso14067.checks.norms import Range
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.checks.verdict_evidence import (
    Outcome,
    not_applicable,
    not_checked,
    on_count,
)
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flows import bridges_of
from cfp.builtin.iso14067.inventory.missing_factor import Uncounted
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.library.gwp import ipcc_characterization
from cfp.model.inventory import Line
from cfp.model.tables.factors import FactorRow
from cfp.units.conversion import UnitBridge, amount_in_unit
from cfp.units.quantity import Quantity, parse_gas_unit

_RULE = "factor.plausible"
_GIVEN_BY_USER = ("typed", "table", "supplier")
_MOST_PARTS = 50
_FACTOR_COLUMNS = {"transport": "mode", "fuel_supply": "upstream"}
"""Where a row gives the factor for a line of these categories. For any other it is `factor`."""
_FREE_HEAT = vocabulary.term("energy.free_heat")


def check_sizes(plant: PlantData) -> Iterator[Outcome]:
    """Each factor is judged once for each name that uses it, its gases and parts together."""
    uses = _group_by_factor(plant.inventory.lines)
    if not uses:
        yield not_applicable(_RULE, "factors_none")
        return
    judge = _FactorJudge(plant)
    for lines in uses:
        finding = judge.find_fault(_of_first_row(lines))
        if finding:
            for at in dict.fromkeys(line.row.at for line in lines):
                yield attrs.evolve(finding, via=at)
    if judge.without_range:
        yield not_checked(_RULE, "factors_unknown", names=first_few(judge.without_range))
    else:
        yield on_count(_RULE, "factors", count=len(uses))


def _group_by_factor(lines: Sequence[Line]) -> list[list[Line]]:
    """The lines with a factor that the user gave, by that factor and the name that uses it."""
    groups: dict[object, list[Line]] = collections.defaultdict(list)
    for line in lines:
        factor = line.factor
        if factor.provenance not in _GIVEN_BY_USER or line.aside:
            continue
        if type(factor.quantity) is Uncounted:
            continue
        # In a table, the rows of one name are the gases and parts of one factor.
        identity = factor.key if factor.provenance == "typed" else factor.name
        groups[identity, factor.year, line.category, line.name].append(line)
    return list(groups.values())


def _of_first_row(lines: list[Line]) -> list[Line]:
    if len(lines) == 1:
        return lines
    first = lines[0]
    if lines[1].row is not first.row:
        return [first]
    return [line for line in lines[:_MOST_PARTS] if line.row is first.row]


class _FactorJudge:
    """Compares factors with their ranges, and gathers the names for which there is none."""

    def __init__(self, plant: PlantData) -> None:
        self.without_range: list[Phrase] = []
        self._plant = plant
        self._ledger = CoreLedger(plant.study, plant.library)
        self._gwp = ipcc_characterization("AR6").gwp100
        self._limits: dict[object, tuple[float, float]] = {}

    def find_fault(self, lines: Sequence[Line]) -> Finding | None:
        """`lines` are those of one row and one factor."""
        if len(lines) == 1 and self._is_plainly_usual(lines[0]):
            return None
        main = max(lines, key=lambda line: abs(line.kg) * self._gwp_of(line))
        if main.factor.quantity.unit.per is None:
            return None
        if not main.factor.quantity.value:
            return self._check_zero(main)
        bridges: Sequence[UnitBridge] = ()
        if isinstance(main.row, Flow):
            bridges = bridges_of(self._ledger, main.row)
        for usual in ranges_for(self._plant, main):
            sizes = [self._size_in_unit_of(usual, line, bridges) for line in lines]
            if None not in sizes:
                return self._compare(lines, [size or 0.0 for size in sizes], usual)
        self.without_range.append(main.name)
        return None

    def _is_plainly_usual(self, line: Line) -> bool:
        """A short cut for a lone figure that lies within its closest range, in a like unit."""
        plant = self._plant
        quantity = line.factor.quantity
        of_sector = None
        if plant.has_sector and line.category == "material":
            of_sector = plant.norms.factor(line)
        kind = getattr(line.row, "kind", "")
        scale = scale_of_purchase(plant, line)
        key = of_sector, line.name, line.category, kind, quantity.unit.text, scale
        limits = self._limits.get(key)
        if limits is None:
            limits = self._limits[key] = self._limits_in_own_unit(line)
        least, most = limits
        return least < quantity.value < most and line.factor.share == 1

    def _limits_in_own_unit(self, line: Line) -> tuple[float, float]:
        """The closest range in the factor's unit, or an empty one where that takes a bridge."""
        usual = next(ranges_for(self._plant, line), None)
        size = usual and self._size_in_unit_of(usual, line, ())
        if not usual or not size:
            return 0.0, 0.0
        size_of_one = size / abs(line.factor.quantity.value)
        return usual.low / size_of_one, usual.high / size_of_one

    def _check_zero(self, line: Line) -> Finding | None:
        """0 is right for air, or for scrap and heat that come free, but not for these."""
        row = line.row
        if line.factor.key == "nothing" or not isinstance(row, Flow) or row.note:
            return None
        is_bought_power = line.category == "electricity" and row.supply in (None, "grid")
        is_paid_heat = line.category == "heat" and not _FREE_HEAT.find(row.name)
        is_common_material = line.category == "material" and has_a_burden(line)
        if (is_bought_power and not line.contract) or is_paid_heat or is_common_material:
            at = self._place_of_factor(line)
            return words.finding(_RULE, "warning", "unusual.zero", at, name=line.name)
        return None

    def _gwp_of(self, line: Line) -> float:
        return self._gwp.of(line.factor.gas) or 1.0

    def _size_in_unit_of(
        self, usual: Range, line: Line, bridges: Sequence[UnitBridge]
    ) -> float | None:
        """The factor as CO2e without its sign. None where the units cannot be bridged."""
        quantity = line.factor.quantity
        unit = parse_gas_unit(usual.unit)
        if unit.per is None or quantity.unit.per is None:
            return None
        activity = amount_in_unit(Quantity(1.0, unit.per), quantity.unit.per, bridges)
        if activity is None:
            return None
        return abs(quantity.kg) * self._gwp_of(line) * activity / unit.mass.scale

    def _compare(self, lines: Sequence[Line], sizes: list[float], usual: Range) -> Finding | None:
        """Each supplier's figure before it was weighted by its share, and then the sum of all."""
        candidates = []
        # A lone factor for methane, or for one origin, is rightly far under a whole one.
        has_floor = False
        for size, line in zip(sizes, lines, strict=True):
            if size and line.factor.gas in ("CO2e", "CO2") and line.origin == "fossil":
                has_floor = True
                if line.factor.share and line.factor.share < 1:
                    candidates.append((size / line.factor.share, line))
        candidates.append((sum(sizes), lines[sizes.index(max(sizes))]))
        for size, line in candidates:
            if size > usual.high or (has_floor and size not in usual):
                return self._finding(size, line, usual)
        return None

    def _finding(self, size: float, line: Line, usual: Range) -> Finding:
        subject = words("sizes.factor", name=line.name, factor=str(line.factor.quantity))
        finding = usual.finding(size, subject, self._place_of_factor(line), _RULE)
        if rests_on_scale(usual):
            return open_to_confirmation(finding, line.row.note)
        return finding

    def _place_of_factor(self, line: Line) -> Place:
        factor = line.factor
        key = name_key(str(factor.name)), factor.quantity.value
        if factor.provenance == "table" and key in self._table_rows:
            return self._table_rows[key].in_column("value")
        column = _FACTOR_COLUMNS.get(line.category)
        if column and getattr(line.row, column, None):
            return line.row.at.in_column(column)
        return line.row.at.in_column("factor")

    @functools.cached_property
    def _table_rows(self) -> dict[tuple[str, float], Place]:
        """The places of the rows of factors, by the key of their name and their value."""
        study = self._plant.study
        places = {}
        for rows in (*study.outside_factors, study.rows(FactorRow)):
            for row in rows:
                places[name_key(row.name), row.value] = row.at
        return places
