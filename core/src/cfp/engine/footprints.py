"""One product's footprint from a solved system."""

import collections
import functools
import math
from collections.abc import Iterator

from cfp.base.columnar import Columnar
from cfp.base.names import name_key
from cfp.base.problems import Finding, Place
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.engine.declared_unit import Reference, choose, main_product, reference
from cfp.engine.review import reviewed
from cfp.engine.shares import derive_shares
from cfp.engine.system import System
from cfp.engine.totals import ORIGINS, beside, by_process, gathered, origin_of, total, totals_by
from cfp.model.footprint import Contribution, Footprint, Review, Transfer, delayed_lines
from cfp.model.shares import Share
from cfp.model.tables.declarations import Excluded, Offset
from cfp.units.conversion import measure
from cfp.units.quantity import Quantity


class Footprints:
    """Reads results off one system. Work that products share is done once."""

    def __init__(self, system: System) -> None:
        self._system = system
        self._main = main_product(system)
        self._main_unit: Quantity | None = None
        self._burdens: list[float] = []
        index = system.network.index
        self._excluded: dict[int | None, list[Excluded]] = collections.defaultdict(list)
        for row in system.study.rows(Excluded):
            self._excluded[index[name_key(row.product)] if row.product else None].append(row)
        self._offsets: dict[int | None, float] = collections.defaultdict(float)
        for offset in system.study.rows(Offset):
            product = index[name_key(offset.product)] if offset.product else self._main
            self._offsets[product] += offset.amount.kg

    def one(self, product: str | None = None) -> Footprint:
        return self.of(choose(self._system, product))

    def every(self) -> Iterator[Footprint]:
        return map(self.of, self.references())

    def references(self) -> list[Reference]:
        """A declared unit that does not fit is refused before the first result is given."""
        products = range(len(self._system.network.outputs))
        return [reference(self._system, i, strict=i == self._main) for i in products]

    def of(self, wanted: Reference) -> Footprint:
        return self.checked(*self.unreviewed(wanted))

    def checked(self, footprint: Footprint, noticed: list[Finding]) -> Footprint:
        """What `unreviewed` gave, with its findings and its verdict."""
        system = self._system
        reviews = system.plugin.every("cfp_check", Review, footprint=footprint, errors_only=False)
        return reviewed(footprint, noticed, system.assessments, reviews, self._makers)

    @functools.cached_property
    def _makers(self) -> dict[Place, str]:
        network = self._system.network
        return {o.at: node.process for o, node in zip(network.outputs, network.nodes, strict=False)}

    def unreviewed(self, wanted: Reference) -> tuple[Footprint, list[Finding]]:
        """The figures, and the findings about the rows that they draw on."""
        system, nodes = self._system, self._system.network.nodes
        lines: list[Contribution] = []
        set_aside: list[Contribution] = []
        reached: dict[int, float] = {}
        roots = system.roots(wanted.product, wanted.flow)
        solved = {root: system.solver.weights(root) for root, _, _ in roots}
        for root, scale, stage in roots:
            for node, weight in sorted(solved[root].items()):
                share = weight * scale
                reached[node] = reached.get(node, 0.0) + share
                own = nodes[node]
                for parts, valued in ((lines, own.counted), (set_aside, own.aside)):
                    for line, gwp, kg in valued:
                        at = stage or line.stage
                        parts.append(Contribution(line, own.process, at, gwp, share, kg * share))
        shares = derive_shares(system, wanted, solved)
        footprint = self._summed(wanted, lines, set_aside, reached, shares)
        noticed = [*system.findings, *(f for node in reached for f in nodes[node].findings)]
        # Other rules than a footprint's leave whole processes out, and say so themselves.
        if wanted.product == self._main and system.study.standard.is_footprint:
            noticed += self._unlinked(reached)
        return footprint, [*noticed, *filter(None, [wanted.substitute])]

    def _unlinked(self, reached: dict[int, float]) -> list[Finding]:
        """Processes that nothing draws on make other products, or lack a link."""
        network = self._system.network
        inside = {network.nodes[node].process for node in reached}
        feeding = {network.nodes[i].process for i, used in enumerate(network.used) if used}
        linked = inside | feeding
        apart = list(dict.fromkeys(n.process for n in network.nodes if n.process not in linked))
        if not apart:
            return []
        return [
            words.finding("boundary.unlinked", "note", "engine.unlinked", names=first_few(apart))
        ]

    def _summed(
        self,
        wanted: Reference,
        lines: list[Contribution],
        set_aside: list[Contribution],
        reached: dict[int, float],
        shares: tuple[Share, ...],
    ) -> Footprint:
        system, nodes = self._system, self._system.network.nodes
        output = system.network.outputs[wanted.product]
        sums = gathered(lines)
        if not all(all(map(math.isfinite, values)) for _, values in sums):
            raise system.overflow(output.product)
        whole = total(sums)
        delayed = gathered(part for part, _ in delayed_lines(lines))
        separate = beside(sums, gathered(set_aside), delayed, system.characterization)
        mass = measure(Quantity(wanted.flow, output.unit), "kg", output.bridges())
        if output.biogenic_carbon is not None and mass is not None:
            separate["biogenic_carbon"] = output.biogenic_carbon * mass
        if wanted.product in self._offsets:
            separate["offsets"] = self._offsets[wanted.product] * wanted.flow / output.amount
        equivalents = {
            str(unit): whole * flow / wanted.flow
            for unit in system.boundary.also_per
            if (flow := measure(unit, output.unit, output.bridges())) is not None
        }
        allocations = {a.process: a for node in reached if (a := nodes[node].allocation)}
        processes = dict.fromkeys(nodes[node].process for node in reached)
        balances = (b for name in (*processes, "") for b in system.balances.get(name_key(name), ()))
        return Footprint(
            study=system.study,
            output=output,
            is_main=wanted.product == self._main,
            declared_unit=wanted.declared_unit,
            total=whole,
            stages=totals_by(sums, lambda c: c.stage, system.stages),
            processes=by_process(lines),
            gases=totals_by(sums, lambda c: c.line.factor.gas),
            origins=totals_by(sums, origin_of, ORIGINS),
            separate=separate,
            lines=Columnar(lines),
            set_aside=tuple(set_aside),
            transfers=tuple(self._transfers(reached)),
            shares=shares,
            equivalents=equivalents,
            excluded=self.excluded(wanted),
            reference_flow=wanted.flow,
            boundary=system.boundary,
            allocations=tuple(allocations.values()),
            characterization=system.characterization,
            balances=tuple(balances),
        )

    def excluded(self, wanted: Reference) -> tuple[Excluded, ...]:
        general = self._excluded[None]
        general = general if general and self._has_studys_unit(wanted) else []
        return (*general, *self._excluded.get(wanted.product, ()))

    def _has_studys_unit(self, wanted: Reference) -> bool:
        """A cut-off estimate for no product in particular is per that unit."""
        if self._main is None or self._main == wanted.product:
            return wanted.substitute is None
        if self._main_unit is None:
            self._main_unit = reference(self._system, self._main, strict=False).declared_unit
        return measure(wanted.declared_unit, self._main_unit.unit) == self._main_unit.value

    def _transfers(self, reached: dict[int, float]) -> Iterator[Transfer]:
        nodes = self._system.network.nodes
        for node, share in reached.items():
            for edge in nodes[node].edges:
                if edge.link is not None:
                    value = share * edge.share * self._burden(edge.supplier)
                    supplier = nodes[edge.supplier].process
                    yield Transfer(edge.link, supplier, nodes[node].process, value)

    def _burden(self, node: int) -> float:
        """A node's whole burden for the period."""
        if not self._burdens:
            own = [sum([kg for _, _, kg in n.counted]) for n in self._system.network.nodes]
            self._burdens = self._system.solver.burdens(own)
        return self._burdens[node]
