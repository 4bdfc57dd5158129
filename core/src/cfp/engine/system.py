"""A study made ready to solve: every hook but the checks has run."""

import contextlib
import itertools
import math
import warnings
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeVar, get_args

from cfp.base.columnar import Columnar, cells, distinct, where
from cfp.base.frozen import frozen
from cfp.base.names import name_key
from cfp.base.problems import Finding, Place, Problem, StudyError
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.engine.network import Network
from cfp.engine.scope import covered_stages, findings_outside, under_scenario, with_final_stages
from cfp.engine.solver import EndlessLoopError, Solver
from cfp.model.balance import Balance, by_process
from cfp.model.checklist import Assessment
from cfp.model.choices import ORIGIN, Kind
from cfp.model.factor import DEFAULT_FACTOR_UNCERTAINTY, Provenance, Tier
from cfp.model.inventory import Category, Inventory, Line, Link
from cfp.model.method import Allocation, Boundary, Characterization, GwpTable
from cfp.model.quotes import with_quotes_apart, with_quotes_listed
from cfp.model.study import Study
from cfp.model.tables.outputs import Output
from cfp.plugins.discovery import find_plugin
from cfp.plugins.plugin import Plugin

T = TypeVar("T")


class Root(NamedTuple):
    """One of the nodes whose burdens add up to a footprint."""

    node: int
    scale: float
    """The share of the node's burden that one declared unit carries."""
    stage: str
    """Blank up to the gate. Else the later stage in which all that the node draws on counts."""


@frozen(kw_only=True)
class System:
    """A study as a network with its solver, from which any product's footprint can be read."""

    study: Study
    """As the plugin completed it, and without the rows of other scenarios."""
    plugin: Plugin
    boundary: Boundary
    stages: tuple[str, ...]
    characterization: Characterization
    network: Network
    solver: Solver
    findings: tuple[Finding, ...]
    """The findings that concern every product. The others are on the network's nodes."""
    assessments: tuple[Assessment, ...]
    balances: Mapping[str, tuple[Balance, ...]]
    """By the `name_key` of their process."""

    def gwp_of(self, line: Line) -> float:
        """The GWP of a line's gas. `prepare` has refused any gas that the table lacks."""
        return self.characterization.gwp100.of(line.factor.gas, line.origin) or 0.0

    def overflow(self, product: str) -> StudyError:
        """The refusal of a result that is too large for a number."""
        return words.refusal("engine.overflow", Place(self.study.file), product=product)

    def roots(self, product: int, reference_flow: float) -> list[Root]:
        """The product's own node, and that of each stage after the gate for which it has rows."""
        network = self.network
        roots = [Root(product, reference_flow / network.outputs[product].amount, "")]
        # Rows after the gate are for what leaves the plant, and not for all that was made.
        leaving = network.leaving(product)
        for stage in self.stages:
            if leaving and (product, stage) in network.downstream:
                node = network.downstream[product, stage]
                roots.append(Root(node, reference_flow / leaving, stage))
        return roots


def prepare(study: Study, scenario: str | None = None) -> System:
    """Run the hooks and solve the loops, or raise `StudyError` with every problem found."""
    if not isinstance(study, Study):
        raise TypeError(f"expected a Study from cfp.load or cfp.build, not {type(study).__name__}")
    return prepare_completed(complete_study(study, scenario))


def complete_study(study: Study, scenario: str | None = None) -> Study:
    """The study with the rows that its sector derives, and without those of other scenarios."""
    plugin = find_plugin(study.standard.id)
    study = with_quotes_apart(under_scenario(study, scenario))
    return plugin.one("cfp_complete_study", Study, study=study)


def prepare_completed(study: Study) -> System:
    """As `prepare`, for a study that its sector has already completed."""
    plugin = find_plugin(study.standard.id)
    boundary = plugin.one("cfp_define_boundary", Boundary, study=with_quotes_listed(study))
    inventory = _collect_inventory(plugin, study)
    _refuse_faulty_lines(plugin, study, inventory.lines)
    _warn_of_misspellings(study, inventory.lines)
    characterization = plugin.one("cfp_characterize", Characterization, study=study)

    # Each step below runs though an earlier one failed, so that the user learns of all at once.
    problems = [*inventory.problems, *_missing_gwps(inventory.lines, characterization.gwp100)]

    lines = with_final_stages(inventory.lines, study, boundary)
    links = with_final_stages(inventory.links, study, boundary)
    with_data = {*cells(lines, "stage"), *cells(links, "stage")}
    stages: tuple[str, ...] = ()
    with _gathering(problems):
        stages = covered_stages(study, boundary, with_data)
    stages = stages or study.standard.life_cycle
    inside: Sequence[Line] = lines
    outside: Sequence[Line] = ()
    if not with_data.issubset(stages):
        inside = [line for line in lines if line.stage in stages]
        outside = [line for line in lines if line.stage not in stages]

    network = Network(study, inside, links, characterization.gwp100)
    findings = list(inventory.findings)
    with _gathering(problems):
        for allocation in network.allocate(lambda outputs: _allocate(plugin, study, outputs)):
            findings += allocation.findings
    with _gathering(problems):
        solver = _solve(network)
    if problems:
        raise StudyError(problems)

    general = _attach_findings(findings, network, inside=inside, outside=outside, links=links)
    return System(
        study=study,
        plugin=plugin,
        boundary=boundary,
        stages=stages,
        characterization=characterization,
        network=network,
        solver=solver,
        findings=(
            *study.findings,
            *general,
            *findings_outside(outside, links, stages),
            *network.stranded_stages(),
        ),
        assessments=inventory.assessments,
        balances=by_process(inventory.balances),
    )


@contextlib.contextmanager
def _gathering(problems: list[Problem]) -> Iterator[None]:
    """Add the problems of a `StudyError` to the list, and go on."""
    try:
        yield
    except StudyError as error:
        if not error.problems:
            raise
        problems.extend(error.problems)


def _collect_inventory(plugin: Plugin, study: Study) -> Inventory:
    """The core's inventory and the sector's, as one."""
    library = plugin.library_for(study)
    parts = plugin.every("cfp_collect_inventory", Inventory, study=study, library=library)
    findings = [finding for part in parts for finding in part.findings]
    if len(parts) == 1:
        findings += plugin.uncollected(study)
    return Inventory(
        lines=_concatenate([part.lines for part in parts]),
        links=_concatenate([part.links for part in parts]),
        findings=tuple(findings),
        problems=tuple(problem for part in parts for problem in part.problems),
        assessments=tuple(assessment for part in parts for assessment in part.assessments),
        balances=tuple(balance for part in parts for balance in part.balances),
    )


def _concatenate(parts: list[tuple[T, ...]]) -> tuple[T, ...]:
    filled = [part for part in parts if part]
    if len(filled) == 1:
        return Columnar(filled[0])  # It keeps the columns that its plugin has fetched.
    return Columnar(itertools.chain(*filled))


def _refuse_faulty_lines(plugin: Plugin, study: Study, lines: Sequence[Line]) -> None:
    """Refuse a line whose stage or origin does not exist, or whose mass is no number."""
    for field, allowed in (("stage", study.standard.life_cycle), ("origin", ORIGIN.names)):
        unknown = set(cells(lines, field)).difference(allowed)
        if unknown:
            line = where(lines, field, unknown)[0]
            answer = f"{line.row.at}: {field} {getattr(line, field)!r} ∉ {{{', '.join(allowed)}}}"
            raise plugin.wrong_answer("cfp_collect_inventory", answer)
    if not all(map(math.isfinite, cells(lines, "kg"))):
        line = next(line for line in lines if not math.isfinite(line.kg))
        raise words.refusal("engine.overflow", line.row.at, product=line.name)


def _warn_of_misspellings(study: Study, lines: Sequence[Line]) -> None:
    """A plugin may use a word that does not exist, where no type checker has seen its code."""

    def compare(used: Iterable[str], known: Collection[str]) -> None:
        for name in sorted(set(used).difference(known)):
            message = f"{name!r} is not one of {', '.join(known)} (plugin {study.standard.id})"
            warnings.warn(message, stacklevel=1)

    factors = distinct(lines, "factor")
    compare(cells(lines, "category"), get_args(Category))
    compare(cells(factors, "provenance"), get_args(Provenance))
    compare(cells(factors, "tier"), get_args(Tier))
    compare(cells(factors, "basis"), DEFAULT_FACTOR_UNCERTAINTY)
    compare(cells(study.tables.get("flows", ()), "kind"), get_args(Kind))


def _missing_gwps(lines: Sequence[Line], table: GwpTable) -> list[Problem]:
    gases = set(cells(distinct(lines, "factor"), "quantity.unit.gas"))
    if gases.issubset(table.values):
        return []
    return [
        words.problem("engine.no_gwp", line.row.at, gas=line.factor.gas, table=table.name)
        for line in lines
        if line.factor.gas not in table.values
    ]


def _allocate(plugin: Plugin, study: Study, outputs: Sequence[Output]) -> Allocation:
    """The plugin's allocation, which must divide the whole among just these outputs."""
    allocation = plugin.one("cfp_allocate", Allocation, study=study, outputs=outputs)
    shares = allocation.shares
    if (
        {name_key(name) for name in shares} != {name_key(output.product) for output in outputs}
        or min(shares.values()) < 0
        or not math.isclose(math.fsum(shares.values()), 1, abs_tol=1e-9)
    ):
        raise plugin.wrong_answer("cfp_allocate", f"{allocation.process}: {dict(shares)}")
    return allocation


def _solve(network: Network) -> Solver:
    suppliers = [[(edge.supplier, edge.share) for edge in node.edges] for node in network.nodes]
    try:
        return Solver(suppliers)
    except EndlessLoopError as error:
        raise StudyError(_endless_loop(network, set(loop)) for loop in error.loops) from error


def _endless_loop(network: Network, loop: set[int]) -> Problem:
    """The problem stands at the loop's largest link, where a slip is likeliest."""
    nodes = sorted(loop)
    edges = [edge for node in nodes for edge in network.nodes[node].edges]
    links = [edge for edge in edges if edge.link and edge.supplier in loop]
    largest = max(links, key=lambda edge: abs(edge.share)).link
    assert largest is not None
    products = [network.outputs[node].product for node in nodes if node < len(network.outputs)]
    return words.problem("engine.endless_loop", largest.row.at, products=first_few(products))


def _attach_findings(
    findings: list[Finding],
    network: Network,
    *,
    inside: Sequence[Line],
    outside: Sequence[Line],
    links: Sequence[Link],
) -> list[Finding]:
    """Put each finding about a row on that row's nodes, and return the others.

    A finding about a row that lies wholly outside the boundary is dropped.
    """
    places = set(filter(None, (finding.row for finding in findings)))
    if not places:
        return findings
    nodes_at = network.nodes_at(places, itertools.chain(inside, links))
    places_outside = {line.row.at for line in outside}
    general = []
    for finding in findings:
        place = finding.row
        if place in nodes_at:
            for node in nodes_at[place]:
                network.nodes[node].findings.append(finding)
        elif place not in places_outside:
            general.append(finding)
    return general
