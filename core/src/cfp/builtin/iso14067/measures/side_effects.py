"""What a measure leaves as it is, or changes twice, though the plant could not.

A study may state one thing in several rows: anodes as a purchase and as carbon that burns, a paper
by its layers and by its weight. Whether the other rows follow is for the user to say, so each is
pointed out beside the saving.
"""

import collections
import math
from collections.abc import Iterator, Sequence

from cfp.base.names import name_key
from cfp.base.text import Phrase, first_few
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.flow_rows import named_output
from cfp.builtin.iso14067.measures.targets import Edit
from cfp.builtin.iso14067.settlement.settled_values import origin_key
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.model.columns import columns_of
from cfp.model.footprint import Footprint
from cfp.model.inventory import Line, stated_row
from cfp.model.stages import after_gate
from cfp.model.study import Study
from cfp.model.tables.activity import Activity

_ROUNDING = 1e-6
_MOST_PLACES = 4


def warn_of_loose_ends(
    study: Study, footprint: Footprint, edits: Sequence[Edit]
) -> Iterator[Phrase]:
    """Cautions about the rows that a measure leaves unchanged.

    `edits` are all the rows of one measure, since one may supply what another leaves.
    """
    scaled = {row_id for row_id, _ in _scaled_cells(edits)}
    rerouted: set[int] = set()
    for edit in filter(_changes_freight, edits):
        rerouted |= edit.switched
    for edit in edits:
        if edit.times != 1:
            yield from _warn_of_unscaled_rows(edit, scaled)
            yield from _warn_of_same_deliveries(study, footprint, edit, scaled)
        if _changes_freight(edit):
            yield from _warn_of_old_freight(edit, rerouted)
        if "distance" in edit.cells:
            yield from _warn_of_legs(edit)
    yield from _warn_of_restatements(study, edits)


def warn_of_unlike_uptake(
    footprint: Footprint, edits: Sequence[Edit], new_lines: Sequence[Line]
) -> Iterator[Phrase]:
    """Where only one of a material's two factors has its uptake, that is most of the change."""
    for edit in edits:
        if "factor" not in edit.cells:
            continue
        switched = {origin_key(row) for row in edit.switched_targets}
        lines = (part.line for part in footprint.lines)
        old = [line for line in lines if origin_key(stated_row(line)) in switched]
        new = [line for line in new_lines if line.row.at == edit.row.at]
        if old and new and _takes_up(old) != _takes_up(new):
            yield words("measures.unlike_uptake", name=edit.row.name)


def _takes_up(lines: Sequence[Line]) -> bool:
    """Whether the lines remove biogenic CO2. A supplier's wood boiler is +1 and −1, so does not."""
    kg = [line.kg for line in lines if line.category == "material" and line.origin == "biogenic"]
    return math.fsum(kg) < -_ROUNDING * math.fsum(map(abs, kg))


def _warn_of_same_deliveries(
    study: Study, footprint: Footprint, edit: Edit, scaled: set[int]
) -> Iterator[Phrase]:
    """Where the plant uses less of its own product, more of that leaves by the gate."""
    process = name_key(footprint.output.process)
    links = (row for row in edit.targets if isinstance(row, Flow) and row.factor is None)
    outputs = filter(None, (named_output(study, row) for row in links))
    if not any(name_key(output.process) == process for output in outputs):
        return
    changed = {origin_key(row) for row in edit.named if id(row) in scaled}
    later = [stated_row(part.line) for part in footprint.lines if after_gate(part.line.stage)]
    left = [row for row in later if origin_key(row) not in changed]
    if left:
        yield words("measures.left_deliveries", rows=_list_places(left))


def _changes_freight(edit: Edit) -> bool:
    return "distance" in edit.cells or "mode" in edit.cells


def _warn_of_unscaled_rows(edit: Edit, scaled: set[int]) -> Iterator[Phrase]:
    """Rows of the measure's name that do not state the figure which it scales."""
    left = [row for row in edit.named if id(row) not in scaled]
    if edit.parameter == "amount":
        # A layer only divides an amount, wherever its process has one.
        processes = {name_key(row.process) for row in edit.targets}
        left = [row for row in left if name_key(row.process) not in processes]
    else:
        # A part takes the figure from its whole, and freight has no say in what a thing is.
        left = [row for row in left if not getattr(row, "part_of", None)]
        left = [row for row in left if not isinstance(row, Transport)]
    if left:
        column = columns_of(type(edit.targets[0]))[edit.parameter].label
        yield words("measures.left_without", rows=_list_places(left), column=column)


def _warn_of_old_freight(edit: Edit, rerouted: set[int]) -> Iterator[Phrase]:
    left = [row for row in edit.named if isinstance(row, Transport) and id(row) not in rerouted]
    if left:
        yield words("measures.left_freight", rows=_list_places(left))


def _warn_of_legs(edit: Edit) -> Iterator[Phrase]:
    """Rows of transport may be legs of one journey, where rows of flows are separate purchases."""
    of_process = collections.defaultdict(list)
    for row in edit.switched_targets:
        if isinstance(row, Flow | Transport):
            of_process[name_key(row.process)].append(row)
    for rows in of_process.values():
        routes = {(row.table.name, row.distance, row.mode) for row in rows}
        if len(routes) > 1 and any(isinstance(row, Transport) for row in rows):
            yield words("measures.each_leg", rows=_list_places(rows))


def _scaled_cells(edits: Sequence[Edit]) -> set[tuple[int, str]]:
    """The cells that the edits multiply, each as its row's `id` and its column."""
    cells: set[tuple[int, str]] = set()
    for edit in edits:
        if edit.times != 1:
            cells.update((id(row), edit.parameter) for row in edit.targets)
    return cells


def _warn_of_restatements(study: Study, edits: Sequence[Edit]) -> Iterator[Phrase]:
    """Cautions where a sector's cell states a flow's amount again, and only one is scaled."""
    scaled = _scaled_cells(edits)
    left: dict[Phrase, list[Activity]] = collections.defaultdict(list)
    for row in _sectors_rows(study):
        for column, other in row.restates(study):
            is_scaled = (id(row), column) in scaled
            is_other_scaled = (id(other), "amount") in scaled
            if is_other_scaled and not is_scaled:
                left[columns_of(type(row))[column].label].append(row)
            elif is_scaled and not is_other_scaled:
                left[columns_of(type(other))["amount"].label].append(other)
    for label, rows in left.items():
        yield words("measures.left_restated", rows=_list_places(rows), column=label)


def _sectors_rows(study: Study) -> Iterator[Activity]:
    for rows in study.tables.values():
        if rows and not isinstance(rows[0], Flow | Transport):
            yield from (row for row in rows if isinstance(row, Activity))


def _list_places(rows: Sequence[Activity]) -> Phrase:
    places = dict.fromkeys(row.at for row in rows)
    return first_few([words("measures.place", at=at) for at in places], _MOST_PLACES)
