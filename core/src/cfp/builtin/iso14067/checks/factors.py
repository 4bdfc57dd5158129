"""Factors that the user gave, and that look like a slip of the unit."""

import collections
import re
from collections.abc import Iterator, Sequence

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Finding, Place
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.base.vocabulary import remembered, vocabulary
from cfp.builtin.iso14067.checks.common_factors import (
    bulk_group,
    has_a_burden,
    scale_of_purchase,
    staple_factor,
)
from cfp.builtin.iso14067.checks.confirmation import open_to_confirmation
from cfp.builtin.iso14067.checks.intake import intakes, known_sum
from cfp.builtin.iso14067.checks.norms import Outcome, Range, norms_of, stated
from cfp.builtin.iso14067.checks.row_types import GAS, PRECIOUS, SEWAGE, WATER
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flows import bridges_of
from cfp.builtin.iso14067.inventory.fuels import fuel_of
from cfp.builtin.iso14067.inventory.missing_factor import Uncounted
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.library.gwp import ipcc_characterization
from cfp.model.inventory import Inventory, Line
from cfp.model.library import Library
from cfp.model.study import Study
from cfp.model.tables.factors import FactorRow
from cfp.units.conversion import UnitBridge, measure
from cfp.units.quantity import Quantity, parse_gas_unit

_GIVEN = ("typed", "table", "supplier")
_ANYTHING = {"CNY": (0.002, 5), "tkm": (0.001, 6)}
_GOODS = {"kg": (0.005, 200), "m3": (0.5, 100_000), "m2": (0.001, 5000), "m": (1e-5, 5000)}
_USUAL: dict[str, dict[str, tuple[float, float]]] = {
    "material": {**_GOODS, "pcs": (1e-6, 1e6), "GJ": (0.5, 600)},
    "main": {"kg": (0.01, 40)},
    "tonnage": {"kg": (0.01, 25)},
    "costly": {"kg": (0.01, 200)},
    "dear": {"kg": (0.05, 60)},
    "commodity": {"kg": (0.01, 15)},
    "bulk": {"kg": (1e-5, 200), "m3": (0.005, 100_000)},
    "assembly": {"kg": (0.3, 2000), "m2": (0.001, 100_000)},
    "precious": {"kg": (0.005, 200_000), "m2": (0.001, 100_000)},
    "avoided": {**_GOODS, "kg": (0.0001, 200), "m3": (0.005, 100_000), "GJ": (0.5, 600)},
    "electricity": {"kWh": (0.002, 2)},
    "heat": {"GJ": (1, 400), "t": (1, 1200)},
    "water": {"m3": (0.01, 30), "t": (0.01, 30)},
    "waste": {"kg": (0.001, 6), "m3": (0.01, 6000)},
    "sewage": {"m3": (0.01, 100), "t": (0.01, 100)},
    "combustion": {"GJ": (1, 400), "kg": (0.01, 30), "m3": (0.02, 4500)},
    "fuel_supply": {"GJ": (0.1, 250), "kg": (0.002, 30), "m3": (0.005, 3000)},
    "known_supply": {"GJ": (0.3, 60)},
    "carbonate": {"kg": (0.02, 0.75)},
    "process": {"kg": (0, 30_000)},
}
"""cfp's own, in kgCO2e. They take in every published factor that cfp ships; docs/checks.md."""
_BY_SCALE = ("main", "tonnage", "commodity", "dear", "costly")
"""The ranges for a material of no known kind, which rest only on how much of it is bought."""
_WITH_OWN_WORDS = ("carbonate", *_BY_SCALE)
_MOST_PARTS = 50
_FUEL_SPREAD = (0.5, 2.0)
_BULK = vocabulary.term("goods.bulk")
_FREE_HEAT = vocabulary.term("energy.free_heat")
_CODE = re.compile(r"(?<![a-z])\d+|\d\d+", re.IGNORECASE)
"""Names that differ only in a code or a size are judged once. The 2 of CO2 is neither."""
_ASSEMBLY = vocabulary.term("goods.assembly")
_ORE = vocabulary.term("goods.ore")


def factor_checks(study: Study, library: Library, inventory: Inventory) -> Iterator[Outcome]:
    """Each factor is judged once for each name that uses it, its gases and parts together."""
    uses: dict[tuple[object, ...], list[Line]] = collections.defaultdict(list)
    for line in inventory.lines:
        factor = line.factor
        is_given = factor.provenance in _GIVEN and type(factor.quantity) is not Uncounted
        if is_given and not line.aside:
            which = factor.key if factor.provenance == "typed" else factor.name
            uses[which, factor.year, line.category, line.name].append(line)
    judge = _Judge(study, library)
    for lines in uses.values():
        if len(lines) == 1 or lines[1].row is not lines[0].row:
            parts = lines[:1]
        else:
            parts = [line for line in lines[:_MOST_PARTS] if line.row is lines[0].row]
        if finding := judge.finding(parts):
            rows = dict.fromkeys(line.row.at for line in lines)
            yield from (attrs.evolve(finding, via=at) for at in rows)
    if judge.unknown:
        yield stated(
            "factor.plausible", "not_checked", "factors_unknown", names=first_few(judge.unknown)
        )
    elif uses:
        yield stated("factor.plausible", "met", "factors", count=len(uses))
    else:
        yield stated("factor.plausible", "not_applicable", "factors_none")


class _Judge:
    def __init__(self, study: Study, library: Library) -> None:
        self._ledger, self._norms = CoreLedger(study, library), norms_of(study)
        self._gwp = ipcc_characterization("AR6").gwp100
        self._rows: dict[tuple[str, float], Place] = {
            (name_key(row.name), row.value): row.at
            for rows in (*study.outside_factors, study.rows(FactorRow))
            for row in rows
        }
        self._limits: dict[object, tuple[float, float]] = {}
        materials = (a for step in intakes(study, library).values() for a in step.of("material"))
        self._bought = known_sum(amount for amount in materials if amount.source is None)
        self.unknown: list[object] = []

    def finding(self, lines: Sequence[Line]) -> Finding | None:
        """`lines` are those of one row and one factor."""
        if len(lines) == 1 and self._is_usual(lines[0]):
            return None
        main = max(lines, key=lambda line: abs(line.kg) * self._weight(line))
        per = main.factor.quantity.unit.per
        if per is None:
            return None
        if not main.factor.quantity.value:
            return self._nothing(main)
        bridges = bridges_of(self._ledger, main.row) if isinstance(main.row, Flow) else ()
        for usual in self._ranges(main):
            values = [self._value(line, usual, bridges) for line in lines]
            if None not in values:
                return self._compared(lines, [value or 0.0 for value in values], usual)
        self.unknown.append(main.name)
        return None

    def _is_usual(self, line: Line) -> bool:
        """A short cut for a lone figure that lies within its closest range, in a like unit."""
        quantity = line.factor.quantity
        own = self._norms.factor(line) if line.category == "material" else None
        kind = getattr(line.row, "kind", "")
        scale = scale_of_purchase(line, self._bought)
        key = own, line.name, line.category, kind, quantity.unit.text, scale
        if (limits := self._limits.get(key)) is None:
            limits = self._limits[key] = self._in_its_unit(line)
        return limits[0] < quantity.value < limits[1] and line.factor.share == 1

    def _in_its_unit(self, line: Line) -> tuple[float, float]:
        usual = next(self._ranges(line), None)
        size = usual and self._value(line, usual, ())
        if not usual or not size:
            return 0.0, 0.0
        each = size / abs(line.factor.quantity.value)
        return usual.low / each, usual.high / each

    def _nothing(self, line: Line) -> Finding | None:
        """0 is right for air, or for scrap and heat that come free, but not for these."""
        row = line.row
        if line.factor.key == "nothing" or not isinstance(row, Flow) or row.note:
            return None
        is_bought_power = line.category == "electricity" and row.supply in (None, "grid")
        is_paid_heat = line.category == "heat" and not _FREE_HEAT.find(row.name)
        is_staple = line.category == "material" and has_a_burden(line)
        if (is_bought_power and not line.contract) or is_paid_heat or is_staple:
            at = self._place(line)
            return words.finding("factor.plausible", "warning", "unusual.zero", at, name=line.name)
        return None

    def _weight(self, line: Line) -> float:
        return self._gwp.of(line.factor.gas) or 1.0

    def _value(self, line: Line, usual: Range, bridges: Sequence[UnitBridge]) -> float | None:
        quantity, unit = line.factor.quantity, parse_gas_unit(usual.unit)
        if unit.per is None or quantity.unit.per is None:
            return None
        each = measure(Quantity(1.0, unit.per), quantity.unit.per, bridges)
        return each and abs(quantity.kg) * self._weight(line) * each / unit.mass.scale

    def _compared(self, lines: Sequence[Line], values: list[float], usual: Range) -> Finding | None:
        # A lone factor for methane, or for one origin, is rightly far under a whole one.
        whole = [
            (value / line.factor.share if line.factor.share else 0.0, line)
            for value, line in zip(values, lines, strict=True)
            if value and line.factor.gas in ("CO2e", "CO2") and line.origin == "fossil"
        ]
        shared = [(value, line) for value, line in whole if line.factor.share < 1 and value]
        largest = max(zip(values, lines, strict=True), key=lambda pair: pair[0])[1]
        for value, line in [*shared, (sum(values), largest)]:
            if value > usual.high or (whole and value not in usual):
                subject = words("sizes.factor", name=line.name, factor=str(line.factor.quantity))
                found = usual.finding(value, subject, self._place(line), "factor.plausible")
                if any(usual.what == words(f"sizes.for_{group}") for group in _BY_SCALE):
                    return open_to_confirmation(found, line.row.note)
                return found
        return None

    def _place(self, line: Line) -> Place:
        factor = line.factor
        key = name_key(str(factor.name)), factor.quantity.value
        if factor.provenance == "table" and key in self._rows:
            return self._rows[key].in_column("value")
        columns = {"transport": "mode", "fuel_supply": "upstream"}
        column = columns.get(line.category, "factor")
        return line.row.at.in_column(column if getattr(line.row, column, None) else "factor")

    def _ranges(self, line: Line) -> Iterator[Range]:
        """The closest first. Where the factor's own unit has a range, no conversion is trusted."""
        name, kind = str(line.name), getattr(line.row, "kind", "")
        group: str = line.category
        fuel = fuel_of(self._ledger.library, name) if kind == "fuel" else None
        if group == "material" and (own := self._norms.factor(line) or staple_factor(line)):
            yield own
        if fuel and fuel.carbon and group == "combustion":
            co2 = fuel.carbon * 44 / 12
            low, high = (round(co2 * times) for times in _FUEL_SPREAD)
            yield Range(low, high, "kgCO2e/GJ", fuel.name)
        if fuel and fuel.carbon and group == "fuel_supply":
            yield Range(*_USUAL["known_supply"]["GJ"], "kgCO2e/GJ", words("sizes.for_fuel_supply"))
        if group == "material":
            group = _material_group(_CODE.sub("0", name))
            if group == "material":
                scale = scale_of_purchase(line, self._bought)
                group = bulk_group(scale, _CODE.sub("00", name)) or group
        elif group == "waste" and SEWAGE.find(name):
            group = "sewage"
        elif group == "process" and kind == "carbonate":
            group = "carbonate"
        what = words(f"sizes.for_{group if group in _WITH_OWN_WORDS else line.category}")
        tables = (_USUAL.get(group, {}), _USUAL.get(line.category, {}), _ANYTHING)
        per = line.factor.quantity.unit.per
        for unit, (least, most) in (limit for table in tables for limit in table.items()):
            if per and per.is_like(unit):
                yield Range(least, most, f"kgCO2e/{unit}", what)


@remembered
def _material_group(name: str) -> str:
    if PRECIOUS.find(name) and not _ORE.find(name):
        return "assembly" if _ASSEMBLY.find(name) else "precious"
    return "bulk" if any(term.find(name) for term in (_BULK, WATER, GAS)) else "material"
