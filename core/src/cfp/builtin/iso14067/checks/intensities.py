"""Whether a process, and the plant, use a usual amount for each tonne that they make."""

import collections
import functools
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from cfp.base.columnar import cells
from cfp.base.problems import Finding, Place
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.intake import (
    MJ_PER_KWH,
    Amount,
    Intake,
    amounts_of,
    known_sum,
    largest_of,
)
from cfp.builtin.iso14067.checks.norms import Range
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.checks.plastics import plastics_ranges
from cfp.builtin.iso14067.checks.row_types import PRECIOUS
from cfp.builtin.iso14067.checks.utilities import process_label
from cfp.builtin.iso14067.checks.utility_bounds import compare_with_bounds, states_its_use
from cfp.builtin.iso14067.checks.verdict_evidence import Outcome, not_checked, on_count
from cfp.builtin.iso14067.checks.whole_plant import (
    MATERIALS_PER_PRODUCT,
    MOST_PRECIOUS_KG,
    Works,
    works_of,
)
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.treatment import Wastewater, cubic_metres
from cfp.units.quantity import Quantity

_RULE = "plausibility"
_KINDS = {
    "electricity": ("electricity",),
    "heat": ("heat", "fuel"),
    "steam": ("heat",),
    "water": ("water",),
    "waste": ("waste",),
}
"""The kinds of row that each key of a sector's ranges stands for."""
_ENERGY = ("electricity", "heat", "steam")
_AIR = vocabulary.term("goods.compressed_air")
_MOST_KWH_PER_M3_OF_AIR = 0.6
_SEVERAL = 3
"""With fewer materials a study is a sketch, and not an inventory with a row missing."""


class _Production(NamedTuple):
    """The kg that were made, and the least and the most that they can be if that is a slip."""

    least: float
    made: float
    most: float

    @classmethod
    def of(cls, made: float, materials: float, served: float = 0.0) -> "_Production":
        """`served` is the mass of all the products that the same rows may serve."""
        most = max(made, materials / MATERIALS_PER_PRODUCT, served)
        return cls(min(made, materials or made), made, most)


class _RowUse(NamedTuple):
    """What one row uses or discharges, in MJ or kg."""

    name: str
    at: Place
    value: float


def check_intensities(plant: PlantData) -> Iterator[Outcome]:
    of_plant = plant.norms.plant(plant.study) or {}
    # What a sector has ranges for needs no general bound.
    of_sector = set(of_plant)
    meters = _Meters(plant, of_plant)
    # Each comparison gives a finding or None, so that those which pass are counted too.
    comparisons: list[Finding | None] = []
    for key, intake in plant.makers.items():
        if len(intake.kinds) == 1 and "material" in intake.kinds:
            continue
        ranges = plant.norms.process(plant.study, intake) or {}
        of_sector.update(ranges)
        ranges = ranges or _general_ranges(intake, is_converter=key in plant.converters)
        comparisons += _compare_process(intake, ranges, meters)
    comparisons += _compare_plant(plant, of_plant)
    works = works_of(plant)
    if works:
        comparisons += compare_with_bounds(works, of_sector, plant.inventory.lines)

    findings = list(filter(None, comparisons))
    if works:
        findings += _find_missing_power(plant, works)
    yield from _one_for_each_row(findings)
    if comparisons:
        yield on_count(_RULE, "intensities", count=len(comparisons))
    elif plant.has_sector:
        yield not_checked(_RULE, "intensities_none")


def check_compressors(plant: PlantData) -> Iterator[Finding]:
    for intake in plant.intakes.values():
        if "electricity" not in intake.kinds or len(intake.outputs) > 1:
            continue
        air = intake.outputs[0]
        if not air.unit.is_like("m3") or not _AIR.find(air.product):
            continue
        usual = Range(0, _MOST_KWH_PER_M3_OF_AIR, "kWh/m3", words("sizes.for_air"))
        value = intake.total("electricity") / MJ_PER_KWH / air.quantity.to("m3")
        if value not in usual:
            row = largest_of(intake.of("electricity")).row
            yield usual.finding(value, words("sizes.air", name=air.product), row.at)


class _Meters:
    """A plant with one meter for something enters all of its use under any one process."""

    def __init__(self, plant: PlantData, of_plant: Mapping[str, Range]) -> None:
        self._plant = plant
        self._of_plant = of_plant

    def is_left_to_plant(self, key: str) -> bool:
        """Whether the sector's range for the whole plant judges it, in place of a process's."""
        plant = self._plant
        if key != "electricity" or key not in self._of_plant or len(plant.makers) == 1:
            return False
        return self._is_single(key) and bool(plant.goods_kg)

    def mass_served(self, key: str) -> float:
        """The kg of all the plant's goods, if one process has all rows of this key. Else 0."""
        if self._is_single(key):
            return self._plant.goods_kg or 0.0
        return 0.0

    def _is_single(self, key: str) -> bool:
        return max(self._processes_with[kind] for kind in _KINDS[key]) == 1

    @functools.cached_property
    def _processes_with(self) -> collections.Counter[str]:
        makers = self._plant.makers.values()
        return collections.Counter(kind for intake in makers for kind in intake.kinds)


def _general_ranges(intake: Intake, *, is_converter: bool) -> Mapping[str, Range]:
    if is_converter:
        return plastics_ranges(intake)
    if not intake.total("material") or _makes_precious_goods(intake):
        return {}
    return _ranges_of_any_process()


@functools.cache
def _ranges_of_any_process() -> Mapping[str, Range]:
    """One step may take far more for its mass than a whole plant, whose bounds are closer."""
    anything = words("sizes.any_process")
    return {
        "electricity": Range(0, 500, "kWh/kg", anything),
        "heat": Range(0, 5000, "MJ/kg", anything),
        "water": Range(0, 10_000, "t/t", anything),
    }


def _makes_precious_goods(intake: Intake) -> bool:
    is_little = (intake.made or 0.0) < MOST_PRECIOUS_KG
    return is_little and bool(PRECIOUS.find(intake.outputs[0].product))


def _compare_process(
    intake: Intake, ranges: Mapping[str, Range], meters: _Meters
) -> Iterator[Finding | None]:
    if not intake.made:
        return
    for key, usual in ranges.items():
        amounts = intake.of(*_KINDS.get(key, ()))
        if not amounts or meters.is_left_to_plant(key) or states_its_use(intake, key):
            continue
        production = _Production.of(intake.made, intake.total("material"), meters.mass_served(key))
        yield _compare_amounts(key, usual, amounts, production, process_label(intake))


def _compare_plant(plant: PlantData, ranges: Mapping[str, Range]) -> Iterator[Finding | None]:
    if not ranges or not plant.goods_kg:
        return
    materials = amounts_of(plant.makers.values(), "material")
    bought = known_sum(amount for amount in materials if amount.source is None)
    production = _Production.of(plant.goods_kg, bought)
    who = words("sizes.plant")
    for key, usual in ranges.items():
        if key == "cod":
            loads = [
                _RowUse(row.process, row.at, cubic_metres(row) * row.cod_in.to("kg/m3"))
                for row in plant.study.rows(Wastewater)
            ]
            yield _compare(key, usual, loads, production, who)
            continue
        amounts = amounts_of(plant.intakes.values(), *_KINDS[key])
        # Own power counts where it is used. Own heat or treatment would count a second time.
        if key != "electricity":
            amounts = [amount for amount in amounts if amount.source is None]
        yield _compare_amounts(key, usual, amounts, production, who)


def _compare_amounts(
    key: str, usual: Range, amounts: list[Amount], production: _Production, who: Phrase
) -> Finding | None:
    uses = [_RowUse(row.name, row.at, value) for row, value, _ in amounts if value]
    # With a row of unknown size, the sum can be shown too high but never too low.
    if len(uses) < len(amounts):
        production = production._replace(least=0)
    return _compare(key, usual, uses, production, who)


def _compare(
    key: str, usual: Range, uses: Sequence[_RowUse], production: _Production, who: Phrase
) -> Finding | None:
    unit = "MJ/kg" if key in _ENERGY else "kg/kg"
    # What the use would be, in the range's unit, if one kg had been made.
    total = Quantity.of(sum(use.value for use in uses), unit).to(usual.unit)
    if total <= 0:
        return None
    is_high = total / production.most > usual.high
    is_low = bool(production.least) and total / production.least < usual.low
    if not is_high and not is_low:
        return None
    largest = max(uses, key=lambda use: use.value)
    subject = words("sizes.intensity", what=words(f"sizes.of_{key}"), who=who, name=largest.name)
    return usual.finding(total / production.made, subject, largest.at)


def _find_missing_power(plant: PlantData, works: Works) -> Iterator[Finding]:
    """A works that lists what else it uses, but no electricity. A sector asks for it itself."""
    if plant.has_sector or works.is_workshop:
        return
    kinds = set(cells(plant.study.rows(Flow), "kind"))
    if "electricity" in kinds or kinds.isdisjoint(("fuel", "heat", "water")):
        return
    if len(amounts_of(works.processes, "material")) >= _SEVERAL:
        yield words.finding(_RULE, "warning", "bounds.no_power", works.first_products[0].at)


def _one_for_each_row(findings: list[Finding]) -> list[Finding]:
    """A slip in one row may break several bounds. The first finding on it is enough."""
    by_place: dict[Place | None, Finding] = {}
    for finding in findings:
        by_place.setdefault(finding.at, finding)
    return list(by_place.values())
