"""One product's footprint from a solved system."""

import collections
import functools
import math
from collections.abc import Iterable, Iterator, Mapping

from cfp.base.columnar import Columnar
from cfp.base.names import name_key
from cfp.base.problems import Finding, Place
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.engine.declared_unit import Reference, choose_product, main_product, reference_for
from cfp.engine.review import apply_reviews
from cfp.engine.shares import derive_shares
from cfp.engine.system import Root, System
from cfp.engine.totals import (
    ORIGINS,
    group_lines,
    origin_of,
    separate_values,
    total_of,
    totals_by,
    totals_by_process,
)
from cfp.model.balance import Balance
from cfp.model.contributions import Contribution, Transfer
from cfp.model.footprint import Footprint, delayed_lines
from cfp.model.method import Allocation
from cfp.model.review import Review
from cfp.model.tables.declarations import Excluded, Offset
from cfp.units.conversion import amount_in_unit
from cfp.units.quantity import Quantity


class _SupplyChain:
    """All that one declared unit of a product draws on."""

    def __init__(self, system: System, wanted: Reference) -> None:
        self.weights: dict[Root, dict[int, float]] = {}
        self.node_shares: dict[int, float] = {}
        """How much of each node's own lines it carries."""
        self.lines: list[Contribution] = []
        self.set_aside: list[Contribution] = []
        for root in system.roots(wanted.product, wanted.flow):
            self.weights[root] = system.solver.weights(root.node)
            self._add_lines(system, root)

    def _add_lines(self, system: System, root: Root) -> None:
        later_stage = root.stage
        for index, weight in sorted(self.weights[root].items()):
            share = weight * root.scale
            self.node_shares[index] = self.node_shares.get(index, 0.0) + share
            node = system.network.nodes[index]
            for parts, lines in ((self.lines, node.counted), (self.set_aside, node.aside)):
                for line, gwp, kg in lines:
                    stage = later_stage or line.stage
                    parts.append(Contribution(line, node.process, stage, gwp, share, kg * share))


class Footprints:
    """Reads results off one system. Work that products share is done once."""

    def __init__(self, system: System) -> None:
        self._system = system
        self._nodes = system.network.nodes
        self._main = main_product(system)
        index = system.network.index
        self._excluded_from_all: list[Excluded] = []
        self._excluded_from: dict[int, list[Excluded]] = collections.defaultdict(list)
        for row in system.study.rows(Excluded):
            if row.product:
                self._excluded_from[index[name_key(row.product)]].append(row)
            else:
                self._excluded_from_all.append(row)
        self._offsets: dict[int | None, float] = collections.defaultdict(float)
        for offset in system.study.rows(Offset):
            if offset.product:
                self._offsets[index[name_key(offset.product)]] += offset.amount.kg
            else:
                self._offsets[self._main] += offset.amount.kg

    def one(self, product: str | None = None) -> Footprint:
        """The footprint of the product with this name, by default the study's own."""
        return self.of(choose_product(self._system, product))

    def every(self) -> Iterator[Footprint]:
        """Each product's footprint. A declared unit that does not fit is refused at once."""
        return map(self.of, self.references())

    def references(self) -> list[Reference]:
        """Each product with its declared unit. Only the main one must fit the study's."""
        products = range(len(self._system.network.outputs))
        return [
            reference_for(self._system, index, strict=index == self._main) for index in products
        ]

    def of(self, wanted: Reference) -> Footprint:
        return self.checked(*self.unreviewed(wanted))

    def checked(self, footprint: Footprint, noticed: list[Finding]) -> Footprint:
        """What `unreviewed` gave, with its findings and its verdict."""
        system = self._system
        reviews = system.plugin.every("cfp_check", Review, footprint=footprint, errors_only=False)
        return apply_reviews(footprint, noticed, system.assessments, reviews, self._makers)

    def unreviewed(self, wanted: Reference) -> tuple[Footprint, list[Finding]]:
        """The figures, and the findings about the rows that they draw on."""
        system = self._system
        chain = _SupplyChain(system, wanted)
        footprint = self._add_up(wanted, chain)
        findings = list(system.findings)
        for node in chain.node_shares:
            findings += self._nodes[node].findings
        # Other rules than a footprint's leave whole processes out, and say so themselves.
        if wanted.product == self._main and system.study.standard.is_footprint:
            findings += self._unlinked_processes(chain.node_shares)
        if wanted.substitute:
            findings.append(wanted.substitute)
        return footprint, findings

    def excluded(self, wanted: Reference) -> tuple[Excluded, ...]:
        """The rows of what was cut off that concern a product."""
        own_rows = self._excluded_from.get(wanted.product, ())
        if self._excluded_from_all and self._has_studys_unit(wanted):
            return (*self._excluded_from_all, *own_rows)
        return tuple(own_rows)

    def _add_up(self, wanted: Reference, chain: _SupplyChain) -> Footprint:
        system = self._system
        output = system.network.outputs[wanted.product]
        groups = group_lines(chain.lines)
        if not all(math.isfinite(value) for group in groups for value in group.values):
            raise system.overflow(output.product)
        total = total_of(groups)
        separate = separate_values(
            groups,
            set_aside=group_lines(chain.set_aside),
            delayed=group_lines(part for part, _ in delayed_lines(chain.lines)),
            characterization=system.characterization,
        )
        return Footprint(
            study=system.study,
            output=output,
            is_main=wanted.product == self._main,
            declared_unit=wanted.declared_unit,
            total=total,
            stages=totals_by(groups, lambda part: part.stage, always=system.stages),
            processes=totals_by_process(chain.lines),
            gases=totals_by(groups, lambda part: part.line.factor.gas),
            origins=totals_by(groups, origin_of, always=ORIGINS),
            separate=separate | self._carbon_and_offsets(wanted),
            lines=Columnar(chain.lines),
            set_aside=tuple(chain.set_aside),
            transfers=tuple(self._transfers(chain.node_shares)),
            shares=derive_shares(system, wanted, chain.weights),
            equivalents=self._equivalents(wanted, total),
            excluded=self.excluded(wanted),
            reference_flow=wanted.flow,
            boundary=system.boundary,
            allocations=self._allocations(chain.node_shares),
            characterization=system.characterization,
            balances=self._balances(chain.node_shares),
        )

    def _carbon_and_offsets(self, wanted: Reference) -> dict[str, float]:
        """The values of `Footprint.separate` that come from no line."""
        output = self._system.network.outputs[wanted.product]
        values = {}
        mass = amount_in_unit(Quantity(wanted.flow, output.unit), "kg", output.bridges())
        if output.biogenic_carbon is not None and mass is not None:
            values["biogenic_carbon"] = output.biogenic_carbon * mass
        if wanted.product in self._offsets:
            values["offsets"] = self._offsets[wanted.product] * wanted.flow / output.amount
        return values

    def _equivalents(self, wanted: Reference, total: float) -> dict[str, float]:
        output = self._system.network.outputs[wanted.product]
        equivalents = {}
        for unit in self._system.boundary.also_per:
            flow = amount_in_unit(unit, output.unit, output.bridges())
            if flow is not None:
                equivalents[str(unit)] = total * flow / wanted.flow
        return equivalents

    def _allocations(self, nodes: Iterable[int]) -> tuple[Allocation, ...]:
        allocations = filter(None, (self._nodes[node].allocation for node in nodes))
        return tuple({allocation.process: allocation for allocation in allocations}.values())

    def _balances(self, nodes: Iterable[int]) -> tuple[Balance, ...]:
        processes = dict.fromkeys(self._nodes[node].process for node in nodes)
        balances: list[Balance] = []
        # A balance of the whole plant has no process.
        for process in (*processes, ""):
            balances += self._system.balances.get(name_key(process), ())
        return tuple(balances)

    def _transfers(self, node_shares: Mapping[int, float]) -> Iterator[Transfer]:
        nodes = self._nodes
        for node, share in node_shares.items():
            for edge in nodes[node].edges:
                if edge.link is not None:
                    value = share * edge.share * self._burdens[edge.supplier]
                    supplier = nodes[edge.supplier].process
                    yield Transfer(edge.link, supplier, nodes[node].process, value)

    def _unlinked_processes(self, reached: Iterable[int]) -> list[Finding]:
        """A note on the processes that nothing draws on: they make other goods, or lack a link."""
        nodes = self._nodes
        linked = {nodes[node].process for node in reached}
        linked |= {
            nodes[node].process for node, used in enumerate(self._system.network.used) if used
        }
        unlinked = list(dict.fromkeys(node.process for node in nodes if node.process not in linked))
        if not unlinked:
            return []
        names = first_few(unlinked)
        return [words.finding("boundary.unlinked", "note", "engine.unlinked", names=names)]

    def _has_studys_unit(self, wanted: Reference) -> bool:
        """An estimate of what was cut off from no product in particular is per that unit."""
        if self._main is None or self._main == wanted.product:
            return wanted.substitute is None
        main_unit = reference_for(self._system, self._main, strict=False).declared_unit
        return amount_in_unit(wanted.declared_unit, main_unit.unit) == main_unit.value

    @functools.cached_property
    def _makers(self) -> dict[Place, str]:
        """The process of each row of outputs, by the row's place."""
        outputs = self._system.network.outputs
        return {output.at: self._nodes[node].process for node, output in enumerate(outputs)}

    @functools.cached_property
    def _burdens(self) -> list[float]:
        """Each node's whole burden for the period."""
        direct = [sum([kg for _, _, kg in node.counted]) for node in self._nodes]
        return self._system.solver.burdens(direct)
