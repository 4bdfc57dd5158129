"""The example's results hold together."""

import math
import warnings
from collections.abc import Iterable, Iterator

from cfp.base.problems import Finding
from cfp.base.text import LANGUAGES, render
from cfp.builtin.studies.api import load
from cfp.engine.footprints import Footprints
from cfp.engine.system import System, prepare
from cfp.model.checklist import Assessment
from cfp.model.footprint import Footprint
from cfp.model.review import Review
from cfp.model.stages import after_gate
from cfp.model.standard import Standard
from cfp.model.study import Study


def example_of(standard: Standard) -> Study:
    """The standard's example, in English."""
    return load(standard.samples / "example.toml")


def is_close(first: float, second: float) -> bool:
    """Whether two results are the same, but for rounding."""
    return math.isclose(first, second, rel_tol=1e-9, abs_tol=1e-12)


def example_faults(standard: Standard) -> Iterator[str]:
    """Calculate each of the example's products, and say what does not hold."""
    study = example_of(standard)
    if study.standard.id != standard.id or not study.settings.made_up:
        yield "The example must name this standard, and set made_up = true."
    with warnings.catch_warnings(record=True, action="always", category=UserWarning) as warned:
        system = prepare(study)
    yield from (str(warning.message) for warning in warned)
    footprints = Footprints(system)
    main = footprints.one()
    for finding in main.findings:
        if finding.level == "error":
            yield f"The example has an error-level finding: {finding.message}"
    # The checklist leaves out an assessment under an undeclared rule, so the hook is asked again.
    assessments = list(system.assessments)
    for review in system.plugin.every("cfp_check", Review, footprint=main, errors_only=False):
        assessments += review.assessments
    yield from _undeclared_rules(standard, assessments)
    products = list(footprints.every())
    for footprint in products:
        yield from _footprint_faults(footprint)
    if not is_close(_carried_kg(system, products), _emitted_kg(system)):
        yield "What the products carry does not add up to what the plant emitted."


def _footprint_faults(footprint: Footprint) -> Iterator[str]:
    for view in ("stages", "processes", "gases", "origins"):
        if not is_close(math.fsum(getattr(footprint, view).values()), footprint.total):
            yield f"The {view} of {footprint.product} do not add up to its total."
    for line in footprint.lines:
        if not all(render(line.source, lang).strip() for lang in LANGUAGES):
            yield f"The line for {line.name} has no source."
    yield from _undeclared_rules(footprint.study.standard, footprint.findings)


def _undeclared_rules(
    standard: Standard, outcomes: Iterable[Finding | Assessment]
) -> Iterator[str]:
    declared = {rule.id for rule in standard.rules}
    for outcome in outcomes:
        if outcome.rule not in declared:
            yield f"The rule {outcome.rule} is not among the standard's rules."


def _carried_kg(system: System, products: list[Footprint]) -> float:
    """What the products carry out of the gate in the period, less what the plant uses itself."""
    shares_leaving = [1.0] * len(products)
    for node in system.network.nodes:
        for edge in node.edges:
            if edge.link is not None and not after_gate(edge.link.stage):
                shares_leaving[edge.supplier] -= edge.share
    return math.fsum(
        share * footprint.output.amount / footprint.reference_flow * footprint.cradle_to_gate
        for share, footprint in zip(shares_leaving, products, strict=True)
    )


def _emitted_kg(system: System) -> float:
    """What the plant emitted up to the gate, before any allocation."""
    lines = [line for node in system.network.nodes for line in node.lines]
    counted = [line for line in lines if line.counts and not after_gate(line.stage)]
    return math.fsum(line.kg * system.gwp_of(line) for line in counted)
