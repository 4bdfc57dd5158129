"""Which releases of biogenic CO2 the study's own uptake pays for.

An uptake that is entered pays for all. One inside a purchase's factor belongs to that purchase: it
covers that material, its waste and the product, and never a fuel that is bought apart.
"""

import collections
from collections.abc import Hashable, Sequence

from cfp.base.names import name_key
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.settlement.settled_values import Settlement
from cfp.model.inventory import Line
from cfp.model.tables.activity import Activity
from cfp.units.gases import CO2E

_ENTERED = ("removal", "process")
_ROUNDING = 1e-6


def is_uptake(line: Line) -> bool:
    """Whether a line takes carbon up: a removal, or a negative part of a factor."""
    return line.category == "removal" or line.factor.quantity.value < 0


class HeldUptake:
    """The biogenic uptake that a study's lines hold before cfp adds any."""

    def __init__(
        self,
        ledger: CoreLedger,
        settlement: Settlement,
        uptakes: Sequence[Line],
        releases: Sequence[Line],
    ) -> None:
        self._settlement = settlement
        self._is_entered = any(line.category in _ENTERED for line in uptakes)
        taken: dict[Hashable, float] = collections.defaultdict(float)
        for line in uptakes:
            taken[self._purchase(line)] -= line.kg
        self._burnt: dict[Hashable, float] = collections.defaultdict(float)
        given_back: dict[Hashable, float] = collections.defaultdict(float)
        in_co2e: dict[Hashable, float] = collections.defaultdict(float)
        for line in releases:
            if line.factor.gas == CO2E:
                in_co2e[self._purchase(line)] += line.kg
            if self._is_by_formula(line) and line.factor.gas == "CO2":
                self._burnt[self._purchase(line)] += line.kg
            elif line.factor.gas in ("CO2", CO2E):
                given_back[self._purchase(line)] += line.kg
        # A supplier's own wood boiler is +1 and −1, and leaves nothing to pay with.
        self._net = {
            purchase: kg - given_back[purchase]
            for purchase, kg in taken.items()
            if kg - given_back[purchase] > kg * _ROUNDING
        }
        self.spent = sum(max(0.0, min(kg, in_co2e[purchase])) for purchase, kg in taken.items())
        """The kg of uptake that purchases' own factors give back as CO2e."""
        materials = [line for line in uptakes if line.category == "material"]
        buyers = {line.row.process for line in materials if self._purchase(line) in self._net}
        self._covered = _reached_from(ledger, set(map(name_key, buyers)))

    def leaves_unpaid(self, release: Line) -> bool:
        """Whether cfp must add the uptake of a line of biogenic CO2."""
        if self._is_entered or not self._is_by_formula(release):
            return False
        if release.category == "waste":
            return name_key(release.row.process) not in self._covered
        return self._purchase(release) not in self._net

    def leaves_a_fuel_short(self, tolerance: float) -> bool:
        """Whether a fuel's own factor takes up less than the fuel releases."""
        if self._is_entered:
            return False
        return any(kg < self._burnt[fuel] * (1 - tolerance) for fuel, kg in self._net.items())

    def exceeds_its_fuel(self, uptake: Line, tolerance: float) -> bool:
        """Whether a fuel's factor takes up more than the fuel releases. No product holds that."""
        purchase = self._purchase(uptake)
        burnt = self._burnt.get(purchase, 0.0)
        return burnt > 0 and self._net.get(purchase, 0.0) > burnt * (1 + tolerance)

    def _is_by_formula(self, line: Line) -> bool:
        by_default = line.category == "waste" and line.factor.provenance == "method"
        return by_default or line.category == "combustion" or self._fuel_of(line) is not None

    def _fuel_of(self, line: Line) -> Activity | None:
        """For a portion of a measured stack, the fuel that gave it."""
        use = self._settlement.use_of(line.row)
        return use.burnt if use else None

    def _purchase(self, line: Line) -> Hashable:
        """Equal for the lines of one row, and for a fuel's and its portion of a stack."""
        use = self._settlement.use_of(line.row)
        if use is not None and use.stack is not None:
            return use.row.process, use.stated.name
        if use is not None and use.burnt is not None:
            return use.burnt.process, use.burnt.name
        return id(line.row)


def _reached_from(ledger: CoreLedger, processes: set[str]) -> set[str]:
    """With the processes that use their products, and those that treat their waste."""
    if not processes:
        return set()
    onward: dict[str, set[str]] = collections.defaultdict(set)
    for link in ledger.links:
        output = ledger.study.output(link.product)
        if output is None or link.credit:
            continue
        user = name_key(link.row.process)
        maker = name_key(output.process)
        if getattr(link.row, "kind", "") == "waste":
            onward[user].add(maker)
        else:
            onward[maker].add(user)
    reached = set(processes)
    waiting = list(processes)
    while waiting:
        new = onward[waiting.pop()] - reached
        reached |= new
        waiting += new
    return reached
