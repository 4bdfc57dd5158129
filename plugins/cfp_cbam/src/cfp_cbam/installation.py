"""A study as CBAM counts it, and how much of each row a tonne of a product carries."""

import collections
import functools
import math
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import attrs

from cfp.sector import Activity, Allocation, Finding, Line, Link, name_key
from cfp_cbam.inventory.metal import Route
from cfp_cbam.inventory.running_totals import RELEASED, Burnt, LeftOut, Lot, Source, tonnes_of
from cfp_cbam.legal_figures import Law
from cfp_cbam.output_roles import METAL, Role
from cfp_cbam.processes import code_of
from cfp_cbam.tables import Input, Operator, Product

Owner: TypeAlias = tuple[str, str]
"""The keys of a process and of one of its products. The second is blank for its shared rows."""

_NEGLIGIBLE = 1e-18


def owner_of(row: Activity | Product) -> Owner:
    return name_key(row.process), name_key(row.product or "")


def amount_of(item: Line | Link) -> float:
    """In the unit of a line's factor, or of the product that a link uses."""
    return item.amount.value * math.prod(step.value for step in item.steps)


@attrs.frozen(kw_only=True, slots=False, eq=False)
class Installation:
    settings: Operator
    law: Law
    year: int
    """The year whose rules apply."""
    country: str
    outputs: Sequence[Product]
    roles: Mapping[str, Role]
    within: frozenset[str]
    """The keys of the processes whose emissions can reach a good."""
    lines: tuple[Line, ...]
    links: tuple[Link, ...]
    unattributed: tuple[Line, ...]
    """Emitted on site outside the boundary, as by baking anodes or welding. No good bears them."""
    unmeasured: Sequence[Activity]
    """The rows of that sort which the installation's total lacks."""
    allocations: Mapping[str, Allocation]
    routes: Mapping[str, Route]
    lots: Mapping[str, Lot]
    own_precursors: Sequence[tuple[Input, Product]]
    burnt: Sequence[Burnt]
    scrap: Sequence[Input]
    finishing: Sequence[Input]
    left_out: Sequence[LeftOut]
    findings: tuple[Finding, ...]

    def role(self, output: Product) -> Role:
        return self.roles[name_key(output.product)]

    def output(self, product: str) -> Product:
        return self._outputs[name_key(product)]

    @functools.cached_property
    def _outputs(self) -> dict[str, Product]:
        return {name_key(output.product): output for output in self.outputs}

    @functools.cached_property
    def goods(self) -> dict[str, list[Product]]:
        """The outputs of each CN code."""
        by_code = collections.defaultdict(list)
        for output in self.outputs:
            if code := code_of(output):
                by_code[code].append(output)
        return dict(by_code)

    @functools.cached_property
    def processes(self) -> dict[str, list[Product]]:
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

    def carried(self, output: Product, amount: float) -> dict[Owner, float]:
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
                process, product = owner
                if product:
                    allotted = self.allocations[process].shares[self._outputs[product].product]
                    further[process, ""] += share * allotted
                for link in self.links_of.get(owner, ()):
                    made = self.output(link.product)
                    further[owner_of(made)] += share * amount_of(link) / made.amount
            pending = {owner: share for owner, share in further.items() if share > least}
        return dict(shares)

    def embedded(self, output: Product, amount: float) -> float:
        """The tCO2e in so much of an output."""
        return math.fsum(
            share * tonnes_of(line)
            for owner, share in self.carried(output, amount).items()
            for line in self.lines_of.get(owner, ())
        )

    @functools.cached_property
    def releases(self) -> list[Line]:
        """All that the installation itself emits."""
        return [line for line in (*self.lines, *self.unattributed) if line.measurement in RELEASED]

    def released(self, process: str | None = None) -> float:
        """The period's direct emissions in tCO2e: of the process with this key, or of all."""
        return math.fsum(
            tonnes_of(line)
            for line in self.releases
            if process in (None, name_key(line.row.process))
        )

    def own_sources(self, process: str) -> float:
        """What a process released within the boundary."""
        outside = (line for line in self.unattributed if name_key(line.row.process) == process)
        return self.released(process) - math.fsum(map(tonnes_of, outside))

    def attributed(self, process: str) -> float:
        """Own sources + heat in − heat out − power made, for the period (equation 55)."""
        owners = [owner_of(o) for o in self.processes[process] if self.role(o) not in _ENERGY]
        total = 0.0
        for owner in ((process, ""), *owners):
            lines = self.lines_of.get(owner, ())
            total += math.fsum(tonnes_of(x) for x in lines if x.measurement != Source.PRECURSOR)
            for link in self.links_of.get(owner, ()):
                made = self.output(link.product)
                if self.role(made) not in METAL:
                    total += self.embedded(made, amount_of(link))
        return max(total, 0.0)

    def net_tonnes(self, output: Product) -> float:
        """What was made, less what went back into the same process."""
        returned = (
            row.amount_in("t") or 0.0
            for row, source in self.own_precursors
            if source is output and name_key(row.process) == name_key(output.process)
        )
        return (output.amount_in("t") or 0.0) - math.fsum(returned)

    def activity_level(self, process: str) -> float:
        outputs = self.processes[process]
        return math.fsum(self.net_tonnes(o) for o in outputs if self.role(o) in METAL)


_ENERGY = (Role.HEAT, Role.ELECTRICITY)
