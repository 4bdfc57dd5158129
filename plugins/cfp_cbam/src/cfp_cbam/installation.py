"""A study as CBAM counts it, and how much of each row a tonne of a product carries."""

import collections
import functools
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import attrs

from cfp.sector import Activity, Allocation, Finding, Line, Link, name_key
from cfp_cbam.inventory.metal import MetalRoute
from cfp_cbam.inventory.running_totals import (
    RELEASED,
    BurntFuel,
    EmissionSource,
    LeftOutRow,
    Lot,
    tonnes_of,
)
from cfp_cbam.legal_figures import Law
from cfp_cbam.output_roles import ENERGY, METAL, OutputRole
from cfp_cbam.processes import code_of
from cfp_cbam.tables import CbamFlow, CbamOutput, CbamSettings

# Going round a loop stops when this share of the first demand is left.
_NEGLIGIBLE = 1e-18


class Owner(NamedTuple):
    """Whose a row is: the keys of its process and its product, which is blank for a shared row."""

    process: str
    product: str = ""


def owner_of(row: Activity | CbamOutput) -> Owner:
    """The owner of a row. An output owns the rows that name it."""
    return Owner(name_key(row.process), name_key(row.product or ""))


def amount_in_a_tonne(output: CbamOutput) -> float:
    """How much of an output, in its own unit, weighs a tonne."""
    return output.amount / (output.amount_in("t") or 1.0)


def amount_of(item: Line | Link) -> float:
    """The amount after all its steps: in the unit of a line's factor, or of a link's product."""
    return item.amount.value * math.prod(step.value for step in item.steps)


@attrs.frozen(kw_only=True, slots=False, eq=False)
class Installation:
    """All that is known of a plant once its rows have been entered.

    Processes and products are given by the `name_key` of their names.

    Attributes:
        settings: The study's own keys.
        law: The dated figures of the rules.
        year: The year whose rules apply.
        country: Where the installation is.
        outputs: Every row of outputs.
        roles: What each product is to CBAM.
        within: The processes whose emissions can reach a good.
        lines: The emissions, for the whole period.
        links: Each use of the plant's own metal, heat or fuel.
        unattributed: What is emitted on site outside the boundary, as by baking anodes or by
            welding. No good bears it.
        unmeasured: The rows of that sort which the installation's total lacks.
        allocations: How each process is divided among its outputs.
        routes: Where the metal comes from, in each process that makes unwrought aluminium.
        lots: The bought precursors, by the key of the factor on their lines.
        own_precursors: Each row that uses the plant's own metal, with that output.
        burnt: The fuels.
        scrap: The rows of scrap, which carries no emissions.
        finishing: The rows that count under one reading of "finishing", and not the other.
        left_out: The rows that add nothing to any good.
        findings: What was noticed while the rows were entered.
    """

    settings: CbamSettings
    law: Law
    year: int
    country: str
    outputs: Sequence[CbamOutput]
    roles: Mapping[str, OutputRole]
    within: frozenset[str]
    lines: tuple[Line, ...]
    links: tuple[Link, ...]
    unattributed: tuple[Line, ...]
    unmeasured: Sequence[Activity]
    allocations: Mapping[str, Allocation]
    routes: Mapping[str, MetalRoute]
    lots: Mapping[str, Lot]
    own_precursors: Sequence[tuple[CbamFlow, CbamOutput]]
    burnt: Sequence[BurntFuel]
    scrap: Sequence[CbamFlow]
    finishing: Sequence[CbamFlow]
    left_out: Sequence[LeftOutRow]
    findings: tuple[Finding, ...]

    def role(self, output: CbamOutput) -> OutputRole:
        return self.roles[name_key(output.product)]

    def output(self, product: str) -> CbamOutput:
        """The output with this name."""
        return self._outputs[name_key(product)]

    @functools.cached_property
    def _outputs(self) -> dict[str, CbamOutput]:
        return {name_key(output.product): output for output in self.outputs}

    @functools.cached_property
    def goods(self) -> dict[str, list[CbamOutput]]:
        """The outputs of each CN code."""
        by_code = collections.defaultdict(list)
        for output in self.outputs:
            if code := code_of(output):
                by_code[code].append(output)
        return dict(by_code)

    @functools.cached_property
    def processes(self) -> dict[str, list[CbamOutput]]:
        """The outputs of each process, by its key."""
        by_process = collections.defaultdict(list)
        for output in self.outputs:
            by_process[name_key(output.process)].append(output)
        return dict(by_process)

    @functools.cached_property
    def lines_of(self) -> dict[Owner, list[Line]]:
        by_owner = collections.defaultdict(list)
        for line in self.lines:
            by_owner[owner_of(line.row)].append(line)
        return dict(by_owner)

    @functools.cached_property
    def links_of(self) -> dict[Owner, list[Link]]:
        by_owner = collections.defaultdict(list)
        for link in self.links:
            by_owner[owner_of(link.row)].append(link)
        return dict(by_owner)

    def shares_carried(self, output: CbamOutput, amount: float) -> dict[Owner, float]:
        """The share of each owner's rows that so much of an output carries (equations 59 and 60).

        The demand is handed up the chain until nothing is left of it. A loop that would never
        end has been refused by then.
        """
        shares: dict[Owner, float] = collections.defaultdict(float)
        pending = {owner_of(output): amount / output.amount}
        least = _NEGLIGIBLE * amount / output.amount
        while pending:
            further: dict[Owner, float] = collections.defaultdict(float)
            for owner, share in pending.items():
                shares[owner] += share
                if owner.product:
                    name = self._outputs[owner.product].product
                    allotted = self.allocations[owner.process].shares[name]
                    further[Owner(owner.process)] += share * allotted
                for link in self.links_of.get(owner, ()):
                    made = self.output(link.product)
                    further[owner_of(made)] += share * amount_of(link) / made.amount
            pending = {owner: share for owner, share in further.items() if share > least}
        return dict(shares)

    def embedded_emissions(self, output: CbamOutput, amount: float) -> float:
        """The tCO2e in so much of an output."""
        return math.fsum(
            share * tonnes_of(line)
            for owner, share in self.shares_carried(output, amount).items()
            for line in self.lines_of.get(owner, ())
        )

    @functools.cached_property
    def releases(self) -> list[Line]:
        """All that the installation itself emits."""
        return [line for line in (*self.lines, *self.unattributed) if line.measurement in RELEASED]

    def direct_emissions(self, process: str | None = None) -> float:
        """The period's direct emissions in tCO2e: of the process with this key, or of all."""
        return math.fsum(
            tonnes_of(line)
            for line in self.releases
            if process in (None, name_key(line.row.process))
        )

    def own_source_emissions(self, process: str) -> float:
        """The tCO2e that a process released within the boundary."""
        outside = (line for line in self.unattributed if name_key(line.row.process) == process)
        return self.direct_emissions(process) - math.fsum(map(tonnes_of, outside))

    def attributed_emissions(self, process: str) -> float:
        """Own sources + heat in − heat out − power made, in the period's tCO2e (equation 55)."""
        products = [output for output in self.processes[process] if self.role(output) not in ENERGY]
        total = 0.0
        for owner in (Owner(process), *map(owner_of, products)):
            total += math.fsum(
                tonnes_of(line)
                for line in self.lines_of.get(owner, ())
                if line.measurement != EmissionSource.PRECURSOR
            )
            for link in self.links_of.get(owner, ()):
                source = self.output(link.product)
                if self.role(source) not in METAL:
                    total += self.embedded_emissions(source, amount_of(link))
        return max(total, 0.0)

    def net_tonnes(self, output: CbamOutput) -> float:
        """What was made, less what went back into the same process."""
        returned = (
            row.amount_in("t") or 0.0
            for row, source in self.own_precursors
            if source is output and name_key(row.process) == name_key(output.process)
        )
        return (output.amount_in("t") or 0.0) - math.fsum(returned)

    def activity_level(self, process: str) -> float:
        """The tonnes of metal that leave a process, without scrap (annex II F)."""
        metal = (output for output in self.processes[process] if self.role(output) in METAL)
        return math.fsum(map(self.net_tonnes, metal))
