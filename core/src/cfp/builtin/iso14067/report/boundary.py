"""The system boundary in words and as a diagram, from the study's own rows and processes."""

import collections
import itertools
from collections.abc import Iterable, Iterator

from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.report.formatting import at_most, listed, sentences, statement
from cfp.builtin.iso14067.report.process_order import upstream_first
from cfp.builtin.iso14067.report.status_notices import boundary_extent, missing_data, stages_in
from cfp.builtin.iso14067.report.unit_inventory import freight_mode
from cfp.model.document import (
    Block,
    Diagram,
    DiagramProcess,
    DiagramStage,
    Facts,
    Paragraph,
    ReportRequest,
    Value,
)
from cfp.model.footprint import Contribution, Footprint, StageState, omitted_stages
from cfp.model.stages import STAGES, after_gate, in_life_cycle_order, iso_stage, stage_label

_MOST_TILES, _MOST_PROCESSES, _MOST_IN_A_BOX = 7, 8, 4
_ROLES = {
    "material": "materials",
    "combustion": "energy",
    "electricity": "energy",
    "heat": "energy",
    "water": "water",
    "transport": "freight",
    "process": "reactions",
    "waste": "waste",
    "removal": "removals",
    "avoided": "credits",
}


def boundary(request: ReportRequest) -> Iterator[Block]:
    footprint, settings = request.footprint, request.footprint.settings
    # Without uptake that only matches a release, or what a later stage draws from the plant.
    own = (c for c in footprint.lines if after_gate(c.stage) == after_gate(c.line.stage))
    ranked = sorted((c for c in own if not c.line.matching_uptake), key=lambda c: -abs(c.value))
    by_stage: dict[str, list[Contribution]] = {stage: [] for stage in footprint.stages}
    for part in ranked:
        by_stage[part.stage].append(part)
    order = upstream_first(footprint)
    outside = omitted_stages(footprint)
    yield Paragraph(
        sentences(
            words("scope.covers", extent=boundary_extent(footprint)),
            *missing_data(footprint),
            words("scope.outside", stages=outside) if outside else "",
            footprint.boundary.statement,
        )
    )
    yield _diagram(footprint, ranked, by_stage, order)
    facts: list[tuple[Phrase, Value]] = []
    covered = {*footprint.stages, *map(iso_stage, footprint.stages)}
    needed = {
        "boundary_reason": not set(footprint.boundary.required) <= covered
        or any(finding.rule == "boundary.reason" for finding in footprint.findings),
        "use_profile": "use" in covered,
        "end_of_life_scenario": "end_of_life" in covered,
    }
    for key, is_needed in needed.items():
        if is_needed or getattr(settings, key):
            facts.append((words(f"scope.{key}"), statement(settings, key)))
    yield Facts(tuple(facts))


def _by_role(parts: Iterable[Contribution]) -> dict[str, list[Phrase]]:
    """The names of what is bought, burnt and released, in the order of `parts`."""
    names: dict[str, dict[Phrase, None]] = {role: {} for role in _ROLES.values()}
    for part in parts:
        if role := _ROLES.get(part.line.category):
            names[role][freight_mode(part) if role == "freight" else part.line.name] = None
    return {role: list(found) for role, found in names.items() if found}


def _gases(parts: Iterable[Contribution]) -> list[str]:
    direct = (part for part in parts if part.line.category in ("combustion", "process"))
    return list(dict.fromkeys(part.line.factor.gas for part in direct))


def _diagram(
    footprint: Footprint,
    ranked: list[Contribution],
    by_stage: dict[str, list[Contribution]],
    order: list[str],
) -> Diagram:
    divided = set(map(iso_stage, footprint.stages))
    making = [stage for stage in footprint.stages if iso_stage(stage) == "production"]
    empty = stages_in(footprint, StageState.NO_DATA)
    stages = []
    for stage in in_life_cycle_order([*footprint.stages, *(s for s in STAGES if s not in divided)]):
        label, parts = stage_label(stage), by_stage.get(stage, [])
        if stage in empty:
            stages.append(DiagramStage(label, False, (words("scope.diagram_no_data"),)))
        elif making == [stage]:
            processes = _processes(footprint, ranked, order)
            more = len(order) - len(processes)
            rest = (words("scope.more_processes", count=more),) if more else ()
            stages.append(DiagramStage(label, True, rest, processes))
        elif stage in making:
            active = {part.process for part in parts}
            processes = _processes(
                footprint,
                parts,
                [name for name in order if name in active],
                hands_on=stage == making[-1],
            )
            stages.append(DiagramStage(label, True, (), processes))
        elif stage not in footprint.boundary.merged:
            stages.append(DiagramStage(label, stage in by_stage, _tiles(parts)))
    return Diagram(
        caption=words("scope.diagram"),
        boundary_label=words("scope.diagram_boundary"),
        stages=_outside_as_one(stages),
    )


def _outside_as_one(stages: list[DiagramStage]) -> tuple[DiagramStage, ...]:
    """Stages in a row that are outside the boundary share one band."""
    drawn: list[DiagramStage] = []
    for is_outside, run in itertools.groupby(stages, lambda s: not (s.included or s.items)):
        alike = list(run)
        if is_outside:
            alike = [DiagramStage(listed(stage.title for stage in alike), False, ())]
        drawn += alike
    return tuple(drawn)


def _tiles(parts: list[Contribution]) -> tuple[Phrase, ...]:
    names = [name for found in _by_role(parts).values() for name in found]
    return tuple(names if len(names) <= _MOST_TILES + 1 else at_most(names, _MOST_TILES))


def _processes(
    footprint: Footprint, ranked: list[Contribution], order: list[str], *, hands_on: bool = True
) -> tuple[DiagramProcess, ...]:
    """The largest, and always the last, in the order in which they supply each other.

    Where production has several stages, only the last `hands_on` the products.
    """
    largest = sorted(order[:-1], key=lambda name: -abs(footprint.processes.get(name, 0.0)))
    chosen = {*largest[: _MOST_PROCESSES - 1], *order[-1:]}
    shown = [name for name in order if name in chosen]
    parts: dict[str, list[Contribution]] = collections.defaultdict(list)
    for part in ranked:
        if part.process in chosen and not after_gate(part.stage):
            parts[part.process].append(part)
    own: dict[str, list[Phrase]] = collections.defaultdict(list)
    made: dict[str, list[Phrase]] = collections.defaultdict(list)
    made[footprint.study.outputs_of(footprint.output.process)[0].process].append(footprint.product)
    for transfer in footprint.transfers:
        own[transfer.process].append(transfer.link.product)
        made[transfer.supplier].append(transfer.link.product)
    # A process that is divided among products makes them all, as the table of allocation shows.
    for allocation in footprint.allocations:
        shared = footprint.study.outputs_of(allocation.process)[0].process
        made[shared] = list(dict.fromkeys([*made[shared], *allocation.shares]))
    links = {(transfer.supplier, transfer.process) for transfer in footprint.transfers}

    def process(name: str, following: str) -> DiagramProcess:
        roles = {**_by_role(parts[name]), "own": own[name], "products": made[name] * hands_on}
        reacting = (
            c.line.name for c in parts[name] if getattr(c.line.row, "kind", "") == "carbonate"
        )
        roles["materials"] = [*roles.get("materials", []), *reacting]
        roles["gases"] = list(_gases(parts[name]))

        def box(*keys: str) -> tuple[Phrase, ...]:
            return tuple(
                words(f"scope.box_{key}", names=listed(roles[key], _MOST_IN_A_BOX))
                for key in keys
                if roles.get(key)
            )

        inputs = box("materials", "own", "energy", "water")
        outputs = box("products", "gases", "waste")
        return DiagramProcess(name, inputs, outputs, (name, following) in links)

    return tuple(map(process, shown, [*shown[1:], ""]))
