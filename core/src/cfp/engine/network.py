"""The study as a graph whose nodes hold lines and draw on each other.

There is a node for each product, and one for the shared rows of each process with several
products. Stages after the gate have nodes of their own, which no link leads to. So have the rows
of each division by bills or a driver. A quote draws on shared nodes on top of what was made.
"""

import collections
import functools
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

import attrs

from cfp.base.columnar import cells
from cfp.base.names import name_key
from cfp.base.problems import Finding, Place, Problem, StudyError
from cfp.base.translations import words
from cfp.model.division import Division
from cfp.model.inventory import Line, Link
from cfp.model.method import Allocation, GwpTable
from cfp.model.quotes import quoted_shares, quotes_of
from cfp.model.stages import after_gate, stage_label
from cfp.model.study import Study
from cfp.model.tables.outputs import Output
from cfp.units.conversion import apply

_ROUNDING = 1e-9

Valued: TypeAlias = tuple[Line, float, float]
"""A line, its GWP and the period's kgCO2e. There is one for each line, so it is a bare tuple."""


class Edge(NamedTuple):
    """The node takes `share` of the burden of the node `supplier`: by a link, or by allocation."""

    supplier: int
    share: float
    link: Link | None = None


@attrs.define
class Node:
    """Rows that go to the products together: their lines, and what they draw on."""

    process: str
    counted: list[Valued] = attrs.Factory(list)
    aside: list[Valued] = attrs.Factory(list)
    """The lines that are only reported beside the total."""
    edges: list[Edge] = attrs.Factory(list)
    allocation: Allocation | None = None
    division: Division | None = None
    findings: list[Finding] = attrs.Factory(list)

    @property
    def lines(self) -> list[Line]:
        return [line for line, _, _ in (*self.counted, *self.aside)]


class Network:
    """The nodes of a study. Product `i` of its outputs is node `i`, and its quotes follow them."""

    def __init__(
        self, study: Study, lines: Sequence[Line], links: Sequence[Link], gwps: GwpTable
    ) -> None:
        self._study = study
        self.outputs = (*study.rows(Output), *study.quotes)
        self._quoting_processes = {name_key(quote.process) for quote in study.quotes}
        self.index = {name_key(output.product): i for i, output in enumerate(self.outputs)}
        """The node of each product, by the `name_key` of its name."""
        self.nodes = [Node(study.outputs_of(output.process)[0].process) for output in self.outputs]
        self.used = [0.0] * len(self.outputs)
        """How much of each product the study's processes use."""
        self.downstream: dict[tuple[int, str], int] = {}
        """The node for a product and a stage after the gate."""
        self._shared_nodes: dict[tuple[str, str], int] = {}
        self._divided_nodes: dict[tuple[Division, str], int] = {}
        self._node_by_owner: dict[tuple[object, ...], int] = {}
        self._enter_lines(lines, gwps)
        self._enter_links(links)

    def _enter_lines(self, lines: Sequence[Line], gwps: GwpTable) -> None:
        gwp_of = functools.cache(gwps.of)
        last_owner = None
        for line, kg in zip(lines, cells(lines, "kg"), strict=True):
            row = line.row
            # Lines that follow one another mostly share a node, which is then looked up once.
            owner = row.process, row.product, line.stage, row.division
            if owner != last_owner:
                last_owner = owner
                node = self.nodes[self.node_of(line)]
            # A gas that the table lacks is refused by `prepare`.
            gwp = gwp_of(line.factor.quantity.unit.gas, line.origin) or 0.0
            if line.counts:
                node.counted.append((line, gwp, kg * gwp))
            else:
                node.aside.append((line, gwp, kg * gwp))

    def _enter_links(self, links: Sequence[Link]) -> None:
        for link in links:
            supplier = self.index[name_key(link.product)]
            amount = apply(link.amount.value, link.steps)
            share = amount / self.outputs[supplier].amount
            node = self.node_of(link)
            if link.credit:
                share = -share
            elif not self.is_quote(node):
                self.used[supplier] += amount
            self.nodes[node].edges.append(Edge(supplier, share, link))

    def is_quote(self, node: int) -> bool:
        """Whether the node is that of a product which is not made yet."""
        return node < len(self.outputs) and bool(self.outputs[node].estimate)

    def leaving(self, product: int) -> float:
        """How much of a product leaves the plant."""
        made = self.outputs[product].amount
        left = made - self.used[product]
        return left if left > made * _ROUNDING else 0.0

    def node_of(self, item: Line | Link) -> int:
        """The node to which a line or link belongs. It is added if it is new."""
        row = item.row
        owner = row.process, row.product, item.stage, row.division
        node = self._node_by_owner.get(owner)
        if node is None:
            node = self._node_by_owner[owner] = self._find_node(item)
        return node

    def nodes_at(
        self, places: Collection[Place], items: Iterable[Line | Link]
    ) -> dict[Place | None, set[int]]:
        """The nodes of the rows at these places, among the outputs and the rows of `items`."""
        nodes: dict[Place | None, set[int]] = collections.defaultdict(set)
        # A number is quicker to look up than a place.
        numbers = {place.row for place in places}
        for item in items:
            at = item.row.at
            if at.row in numbers and at in places:
                nodes[at].add(self.node_of(item))
        for node, output in enumerate(self.outputs):
            if output.at.row in numbers and output.at in places:
                nodes[output.at].add(node)
        return dict(nodes)

    def _find_node(self, item: Line | Link) -> int:
        row = item.row
        outputs = self._study.outputs_of(row.process)
        later_stage = item.stage if after_gate(item.stage) else ""
        is_alone = len(outputs) == 1 and name_key(row.process) not in self._quoting_processes
        if row.product is not None or is_alone:
            product = self.index[name_key(row.product or outputs[0].product)]
            return self._product_node(product, later_stage)
        process = outputs[0].process
        if row.division is not None:
            if (row.division, later_stage) not in self._divided_nodes:
                self._divided_nodes[row.division, later_stage] = self._add_node(process)
            return self._divided_nodes[row.division, later_stage]
        if (process, later_stage) not in self._shared_nodes:
            self._shared_nodes[process, later_stage] = self._add_node(process)
        return self._shared_nodes[process, later_stage]

    def allocate(self, rule: Callable[[Sequence[Output]], Allocation]) -> list[Allocation]:
        """Join each process's shared nodes to its products."""
        allocations: dict[str, Allocation] = {}
        shares: dict[str, dict[str, float]] = {}
        problems: list[Problem] = []
        for process in dict.fromkeys(process for process, _ in self._shared_nodes):
            made = self._study.outputs_of(process)
            try:
                if len(made) > 1:
                    allocations[process] = rule(made)
                    shares[process] = dict(allocations[process].shares)
                else:
                    shares[process] = {made[0].product: 1.0}
                shares[process].update(quoted_shares(rule, made, quotes_of(self._study, process)))
            except StudyError as error:
                problems.extend(problem.placed(made[0].at) for problem in error.problems)
        if problems:
            raise StudyError(problems)
        for (process, stage), shared in self._shared_nodes.items():
            self.nodes[shared].allocation = allocations.get(process)
            self._join(shared, stage, shares[process])
        for (division, stage), shared in self._divided_nodes.items():
            self.nodes[shared].division = division
            self._join(shared, stage, division.shares)
        return list(allocations.values())

    def _join(self, shared: int, stage: str, by_name: Mapping[str, float]) -> None:
        shares = {self.index[name_key(name)]: share for name, share in by_name.items()}
        if stage:
            shares = self._shares_of_what_leaves(shares)
        for product, share in shares.items():
            self.nodes[self._product_node(product, stage)].edges.append(Edge(shared, share))

    def stranded_stages(self) -> list[Finding]:
        """A finding for each stage after the gate whose product never leaves the plant."""
        return [
            words.finding(
                "boundary.downstream",
                "error",
                "engine.stranded",
                self.outputs[product].at,
                product=self.outputs[product].product,
                stage=stage_label(stage),
            )
            for product, stage in self.downstream
            if not self.leaving(product)
        ]

    def _shares_of_what_leaves(self, shares: dict[int, float]) -> dict[int, float]:
        """After the gate, a product shares only so far as it leaves the plant."""
        leaving = {
            product: share * self.leaving(product) / self.outputs[product].amount
            for product, share in shares.items()
        }
        whole = sum(part for product, part in leaving.items() if not self.is_quote(product))
        if not whole:
            return shares
        return {product: part / whole for product, part in leaving.items() if part}

    def _product_node(self, product: int, stage: str) -> int:
        if not stage:
            return product
        if (product, stage) not in self.downstream:
            self.downstream[product, stage] = self._add_node(self.nodes[product].process)
        return self.downstream[product, stage]

    def _add_node(self, process: str) -> int:
        self.nodes.append(Node(process))
        return len(self.nodes) - 1
