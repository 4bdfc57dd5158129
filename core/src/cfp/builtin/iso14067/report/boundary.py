"""The system boundary in words and as a diagram, from the study's own rows and processes."""

import collections
import itertools
from collections.abc import Iterable, Iterator

from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.report.formatting import at_most, name_list, sentences, statement
from cfp.builtin.iso14067.report.process_order import upstream_first
from cfp.builtin.iso14067.report.status_notices import boundary_extent, missing_data, stages_in
from cfp.builtin.iso14067.report.unit_inventory import freight_mode
from cfp.model.contributions import Contribution
from cfp.model.document import (
    Block,
    Diagram,
    DiagramProcess,
    DiagramStage,
    Facts,
    Paragraph,
    ReportRequest,
)
from cfp.model.footprint import Footprint, StageState, omitted_stages
from cfp.model.stages import STAGES, after_gate, in_life_cycle_order, iso_stage, stage_label

_MOST_TILES = 7
_MOST_PROCESSES = 8
_MOST_IN_A_BOX = 4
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
"""By a line's category, the group that it is named under in the diagram."""


def boundary(request: ReportRequest) -> Iterator[Block]:
    """What the study covers and leaves out, the diagram, and the scenarios after the gate."""
    footprint = request.footprint
    phrases = [words("scope.covers", extent=boundary_extent(footprint)), *missing_data(footprint)]
    outside = omitted_stages(footprint)
    if outside:
        phrases.append(words("scope.outside", stages=outside))
    yield Paragraph(sentences(*phrases, footprint.boundary.statement))
    yield _diagram(footprint)
    yield _statements(footprint)


def _statements(footprint: Footprint) -> Facts:
    """What the user says of the boundary. A blank is marked only where this boundary needs it."""
    settings = footprint.settings
    covered = {*footprint.stages, *map(iso_stage, footprint.stages)}
    lacks_a_stage = not set(footprint.boundary.required) <= covered
    is_questioned = any(finding.rule == "boundary.reason" for finding in footprint.findings)
    needed = {
        "boundary_reason": lacks_a_stage or is_questioned,
        "use_profile": "use" in covered,
        "end_of_life_scenario": "end_of_life" in covered,
    }
    return Facts(
        tuple(
            (words(f"scope.{key}"), statement(settings, key))
            for key, is_needed in needed.items()
            if is_needed or getattr(settings, key)
        )
    )


def _belongs_in_diagram(part: Contribution) -> bool:
    """Not uptake that only matches a release, nor what a later stage draws from the plant."""
    return after_gate(part.stage) == after_gate(part.line.stage) and not part.line.matching_uptake


def _by_role(parts: Iterable[Contribution]) -> dict[str, list[Phrase]]:
    """The names of what is bought, burnt and released, in the order of `parts`."""
    by_role: dict[str, dict[Phrase, None]] = {role: {} for role in _ROLES.values()}
    for part in parts:
        role = _ROLES.get(part.line.category)
        if role == "freight":
            by_role[role][freight_mode(part)] = None
        elif role:
            by_role[role][part.line.name] = None
    return {role: list(names) for role, names in by_role.items() if names}


def _gases(parts: Iterable[Contribution]) -> list[str]:
    direct = (part for part in parts if part.line.category in ("combustion", "process"))
    return list(dict.fromkeys(part.line.factor.gas for part in direct))


def _diagram(footprint: Footprint) -> Diagram:
    ranked = sorted(filter(_belongs_in_diagram, footprint.lines), key=lambda part: -abs(part.value))
    by_stage: dict[str, list[Contribution]] = {stage: [] for stage in footprint.stages}
    for part in ranked:
        by_stage[part.stage].append(part)
    order = upstream_first(footprint)
    covered = set(map(iso_stage, footprint.stages))
    outside = [stage for stage in STAGES if stage not in covered]
    production = [stage for stage in footprint.stages if iso_stage(stage) == "production"]
    without_data = stages_in(footprint, StageState.NO_DATA)
    bands = []
    for stage in in_life_cycle_order([*footprint.stages, *outside]):
        label = stage_label(stage)
        parts = by_stage.get(stage, [])
        if stage in without_data:
            note = words("scope.diagram_no_data")
            bands.append(DiagramStage(label, included=False, items=(note,)))
        elif production == [stage]:
            bands.append(_whole_plant(footprint, label, ranked, order))
        elif stage in production:
            active = {part.process for part in parts}
            names = [name for name in order if name in active]
            processes = _processes(footprint, parts, names, hands_on=stage == production[-1])
            bands.append(DiagramStage(label, included=True, items=(), processes=processes))
        elif stage not in footprint.boundary.merged:
            bands.append(DiagramStage(label, included=stage in by_stage, items=_tiles(parts)))
    return Diagram(
        caption=words("scope.diagram"),
        boundary_label=words("scope.diagram_boundary"),
        stages=_outside_as_one(bands),
    )


def _whole_plant(
    footprint: Footprint, label: Phrase, ranked: list[Contribution], order: list[str]
) -> DiagramStage:
    """The band of a production that is one stage. Its processes name their raw materials too."""
    processes = _processes(footprint, ranked, order, hands_on=True)
    notes = []
    left_out = len(order) - len(processes)
    if left_out:
        notes.append(words("scope.more_processes", count=left_out))
    return DiagramStage(label, included=True, items=tuple(notes), processes=processes)


def _outside_as_one(stages: list[DiagramStage]) -> tuple[DiagramStage, ...]:
    """Stages in a row that are outside the boundary share one band."""
    bands: list[DiagramStage] = []
    for is_outside, run in itertools.groupby(stages, _is_outside):
        if is_outside:
            titles = name_list(stage.title for stage in run)
            bands.append(DiagramStage(titles, included=False, items=()))
        else:
            bands += run
    return tuple(bands)


def _is_outside(stage: DiagramStage) -> bool:
    return not stage.included and not stage.items


def _tiles(parts: list[Contribution]) -> tuple[Phrase, ...]:
    names = list(itertools.chain.from_iterable(_by_role(parts).values()))
    if len(names) <= _MOST_TILES + 1:  # The last name takes no more room than "1 more" would.
        return tuple(names)
    return tuple(at_most(names, _MOST_TILES))


def _processes(
    footprint: Footprint, ranked: list[Contribution], order: list[str], *, hands_on: bool
) -> tuple[DiagramProcess, ...]:
    """The largest processes, and always the last, in the order in which they supply each other.

    Where production has several stages, only the last `hands_on` the products.
    """
    largest = sorted(order[:-1], key=lambda name: -abs(footprint.processes.get(name, 0.0)))
    chosen = {*largest[: _MOST_PROCESSES - 1], *order[-1:]}
    parts: dict[str, list[Contribution]] = collections.defaultdict(list)
    for part in ranked:
        if part.process in chosen and not after_gate(part.stage):
            parts[part.process].append(part)
    received: dict[str, list[Phrase]] = collections.defaultdict(list)
    for transfer in footprint.transfers:
        received[transfer.process].append(transfer.link.product)
    products = _products_by_process(footprint)
    links = {(transfer.supplier, transfer.process) for transfer in footprint.transfers}

    processes = []
    names = [name for name in order if name in chosen]
    for name, following in itertools.pairwise([*names, ""]):
        roles = _by_role(parts[name])
        roles["materials"] = [*roles.get("materials", []), *_carbonates(parts[name])]
        roles["own"] = received[name]
        roles["gases"] = list(_gases(parts[name]))
        if hands_on:
            roles["products"] = products[name]
        process = DiagramProcess(
            name,
            inputs=_box(roles, "materials", "own", "energy", "water"),
            outputs=_box(roles, "products", "gases", "waste"),
            feeds_next=(name, following) in links,
        )
        processes.append(process)
    return tuple(processes)


def _products_by_process(footprint: Footprint) -> dict[str, list[Phrase]]:
    study = footprint.study
    products: dict[str, list[Phrase]] = collections.defaultdict(list)
    last = study.outputs_of(footprint.output.process)[0].process
    products[last].append(footprint.product)
    for transfer in footprint.transfers:
        products[transfer.supplier].append(transfer.link.product)
    # A process that is divided among products makes them all, as the table of allocation shows.
    for allocation in footprint.allocations:
        process = study.outputs_of(allocation.process)[0].process
        products[process] = list(dict.fromkeys([*products[process], *allocation.shares]))
    return products


def _carbonates(parts: Iterable[Contribution]) -> list[Phrase]:
    """Their lines are reactions, but they enter the process as materials do."""
    return [part.line.name for part in parts if getattr(part.line.row, "kind", "") == "carbonate"]


def _box(roles: dict[str, list[Phrase]], *wanted: str) -> tuple[Phrase, ...]:
    return tuple(
        words(f"scope.box_{role}", names=name_list(roles[role], _MOST_IN_A_BOX))
        for role in wanted
        if roles.get(role)
    )
