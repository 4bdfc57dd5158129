"""Which of a study's rows each row of measures changes, and how."""

import collections
import functools
from collections.abc import Hashable, Iterator, Mapping, Sequence

from cfp.base.frozen import frozen
from cfp.base.names import name_key
from cfp.base.problems import Place, Problem, StudyError
from cfp.base.text import Phrase, first_few
from cfp.base.translations import suggestion, words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.electricity import is_fuel_free
from cfp.builtin.iso14067.inventory.flow_rows import named_output
from cfp.builtin.iso14067.measures.new_factor import BOUGHT, purchases
from cfp.builtin.iso14067.settlement.settle import settle
from cfp.builtin.iso14067.settlement.settled_values import Use, origin_key
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.measures import MeasureRow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.builtin.studies.name_lookup import find_column, find_table
from cfp.engine.system import System
from cfp.model.columns import columns_of
from cfp.model.factor import Factor
from cfp.model.stages import iso_stage
from cfp.model.study import Study
from cfp.model.tables.activity import Activity
from cfp.units.quantity import Quantity

WIND = "cn-power-wind"
"""The factor of green power, where the measure names none."""
_SWITCHED = ("factor", "distance", "mode")
"""The columns in which a measure gives its targets a new cell."""
_MOST_NAMED = 8


@frozen(kw_only=True)
class Edit:
    """One row of measures, with the rows that it concerns."""

    row: MeasureRow
    named: Sequence[Activity]
    """All counted rows that its name, process and supplier find."""
    targets: Sequence[Activity]
    """The named rows that it changes."""
    parameter: str
    """The column that `times` multiplies."""
    times: float
    cells: Mapping[str, object]
    """What `share` of each target takes in place of its own."""
    share: float
    switched: frozenset[int]
    """The ids of the targets that take `cells`. The others are only scaled."""
    today: Sequence[Activity]
    """The rows that hold what the plant itself now uses of the targets."""

    def reaches(self, part: Use) -> bool:
        """Whether a part of one of its targets changes with that whole."""
        process = self.row.process
        if process is not None and name_key(process) != name_key(part.row.process):
            return False
        # Green power with no name is for grid power alone, which not every part is.
        return self.row.name is not None or {"factor", "stage"} <= part.borrowed

    @property
    def switched_targets(self) -> list[Activity]:
        return [row for row in self.targets if id(row) in self.switched]

    @property
    def switches_power(self) -> bool:
        return "factor" in self.cells and any(map(is_power, self.targets))


def is_power(row: Activity) -> bool:
    return getattr(row, "kind", None) == "electricity"


def edits_of(study: Study, system: System) -> list[Edit]:
    """An edit for each row of measures. Raises `StudyError` with what is wrong in any of them."""
    finder = _TargetFinder(study, system)
    edits: list[Edit] = []
    problems: list[Problem] = []
    for row in study.rows(MeasureRow):
        try:
            _check_cells(row)
            edits.append(finder.edit(row))
        except StudyError as error:
            problems += (problem.placed(row.at) for problem in error.problems)
    if problems:
        raise StudyError(problems)
    return edits


def _check_cells(row: MeasureRow) -> None:
    scales = _scales(row)
    switches = bool(_new_cells(row))
    if row.green_power is not None:
        for column in ("share", "distance", "mode"):
            if getattr(row, column) is not None:
                raise words.refusal("measures.green_alone", column)
    elif not scales and not switches:
        raise words.refusal("measures.no_change", "reduction", name=row.measure)
    elif row.name is None:
        raise words.refusal("measures.no_name", "name", name=row.measure)
    if row.reduction is not None and row.increase is not None:
        raise words.refusal("measures.both_ways", "increase")
    if row.share is not None and not switches:
        raise words.refusal("measures.share_alone", "share")
    if row.parameter is not None and not scales:
        raise words.refusal("measures.parameter_alone", "parameter")


def _scales(row: MeasureRow) -> bool:
    return row.reduction is not None or row.increase is not None


def _new_cells(row: MeasureRow) -> dict[str, object]:
    cells = {name: getattr(row, name) for name in _SWITCHED}
    return {name: cell for name, cell in cells.items() if cell is not None}


def _share_switched(row: MeasureRow) -> float:
    if row.green_power is not None:
        return row.green_power
    if row.share is not None:
        return row.share
    return 1.0


class _TargetFinder:
    """Finds the rows that a row of measures means, and refuses one that means none."""

    def __init__(self, study: Study, system: System) -> None:
        self._study = study
        self._system = system
        self._ledger = CoreLedger(study, system.plugin.library_for(study))
        self._settlement = settle(system.study, self._ledger.library)
        self._by_name: dict[str, list[Activity]] = collections.defaultdict(list)
        for rows in study.tables.values():
            for row in rows:
                name = getattr(row, "name", None)
                if name and isinstance(row, Activity):
                    self._by_name[name_key(name)].append(row)

    def edit(self, row: MeasureRow) -> Edit:
        cells = _new_cells(row)
        named = _narrow(row, self._rows_named(row))
        targets = named
        if row.green_power is not None:
            targets = self._power_not_yet_green(row, named)
            cells = {"factor": row.factor or WIND}
        targets, parameter = _with_parameter(row, targets)
        switched = self._switchable(row, targets, cells) if cells else []
        if not _scales(row):
            targets = switched
        if row.green_power is not None:
            named = targets  # Power that is green already is no loose end.
        share = _share_switched(row)
        if share < 1 and not all(hasattr(target, "amount") for target in switched):
            raise words.refusal("measures.indivisible", "share", name=row.name)
        return Edit(
            row=row,
            named=named,
            targets=targets,
            parameter=parameter,
            times=(1 - (row.reduction or 0)) * (1 + (row.increase or 0)),
            cells=cells,
            share=share,
            switched=frozenset(map(id, switched)),
            today=self._today(row, targets),
        )

    def _rows_named(self, row: MeasureRow) -> list[Activity]:
        """With no name it means all power. With a parameter, the name may be a whole table's."""
        if row.name is None:
            return [flow for flow in self._study.rows(Flow) if is_power(flow)]
        rows = self._by_name.get(name_key(row.name))
        if not rows and row.parameter:
            table = find_table(self._study.standard, row.name)
            if table:
                rows = [other for other in self._study.rows(table) if isinstance(other, Activity)]
        if not rows:
            names = (str(getattr(alike[0], "name", "")) for alike in self._by_name.values())
            hint = suggestion(row.name, names)
            raise words.refusal("measures.no_row", "name", name=row.name, hint=hint)
        return rows

    def _power_not_yet_green(self, row: MeasureRow, named: list[Activity]) -> list[Activity]:
        """Unnamed, it is the plant's grid power. Named, it may be the plant's own as well."""
        power = [flow for flow in named if isinstance(flow, Flow) and is_power(flow)]
        power = [flow for flow in power if flow.at not in self._green_places]
        if not row.name:
            power = [flow for flow in power if self._is_from_grid(flow)]
        if not power:
            key = "measures.not_fossil_power" if row.name else "measures.no_grid_power"
            raise words.refusal(key, "green_power", name=row.name)
        return list(power)

    def _is_from_grid(self, stated: Flow) -> bool:
        """A part that stays inside its whole has no settled row, and turns green with it."""
        return any(map(self._is_bought, self._settled_from[origin_key(stated)]))

    def _is_bought(self, row: Flow) -> bool:
        is_link = row.factor is None and named_output(self._study, row) is not None
        is_own = row.supply in ("own", "direct") or is_link
        return not is_own and iso_stage(row.stage or "production") not in ("use", "end_of_life")

    @functools.cached_property
    def _settled_from(self) -> dict[Hashable, list[Flow]]:
        """The settled rows that come from each stated one, by its `origin_key`."""
        rows = collections.defaultdict(list)
        for row in self._settlement.flows:
            use = self._settlement.use_of(row)
            stated = use.stated if use else row
            rows[origin_key(stated)].append(row)
        return rows

    def _today(self, row: MeasureRow, targets: Sequence[Activity]) -> Sequence[Activity]:
        """The settled rows of the targets, with their parts where the measure reaches them all."""
        if not self._settlement.uses or not all(isinstance(target, Flow) for target in targets):
            return targets
        origins = dict.fromkeys(map(origin_key, targets))
        settled = {id(flow): flow for key in origins for flow in self._settled_from[key]}
        if row.name and row.process is None:
            for use in self._settlement.uses:
                if use.whole is not None and origin_key(use.whole) in origins:
                    settled[id(use.row)] = use.row
        return list(settled.values()) or targets

    @functools.cached_property
    def _green_places(self) -> set[Place]:
        """The rows of power that is made without fuel."""
        # By key, since a row with a column for each month has the same factors twelve times.
        factors: dict[Place, dict[str, Factor]] = collections.defaultdict(dict)
        for node in self._system.network.nodes:
            for line in node.lines:
                if line.counts and line.category == "electricity":
                    factors[line.row.at][line.factor.key] = line.factor
        return {at for at, by_key in factors.items() if is_fuel_free(list(by_key.values()))}

    def _has_freight(self, row: Activity) -> bool:
        if isinstance(row, Transport):
            return True
        # A part may have its distance from its whole.
        flows = (row, *self._settled_from[origin_key(row)])
        return any(getattr(flow, "distance", None) is not None for flow in flows)

    def _switchable(
        self, row: MeasureRow, targets: list[Activity], cells: Mapping[str, object]
    ) -> list[Activity]:
        """The targets that can take these cells."""
        # Where the table of transport has the freight, a flow that had none must not gain it too.
        is_hauled_apart = any(isinstance(target, Transport) for target in targets)
        may_add_freight = {"distance", "mode"} <= cells.keys() and not is_hauled_apart
        if "factor" in cells:
            targets = purchases(self._ledger, targets)
        elif any(getattr(target, "kind", "") in BOUGHT for target in targets):
            # Offcuts may have the name of what was bought, and go their own way.
            targets = [target for target in targets if getattr(target, "kind", "") != "waste"]
        for column in cells:
            targets = [target for target in targets if column in columns_of(type(target))]
            if column != "factor" and not may_add_freight:
                targets = list(filter(self._has_freight, targets))
            if not targets:
                if column == "factor":
                    raise words.refusal("measures.no_factor", column, name=row.name)
                key = "measures.hauled_apart" if is_hauled_apart else "measures.not_carried"
                raise words.refusal(key, column, name=row.name)
        if "distance" in cells and any(map(_is_in_tonne_kilometres, targets)):
            raise words.refusal("measures.in_tkm", "distance", name=row.name)
        return targets


def _narrow(row: MeasureRow, named: list[Activity]) -> list[Activity]:
    """The counted rows of the measure's process and supplier."""
    for column in ("process", "supplier"):
        if named and getattr(row, column) is not None:
            named = _with_same_cell(row, named, column)
    counted = list(filter(_is_counted, named))
    if named and not counted:
        raise words.refusal("measures.not_counted", "name", name=row.name or "")
    return counted


def _with_same_cell(row: MeasureRow, named: list[Activity], column: str) -> list[Activity]:
    def cell_of(target: Activity) -> str:
        return getattr(target, column, None) or "—"

    wanted = getattr(row, column)
    fitting = [target for target in named if name_key(cell_of(target)) == name_key(wanted)]
    if not fitting:
        there = first_few([cell_of(target) for target in named], _MOST_NAMED)
        raise words.refusal("measures.not_there", column, wanted=wanted, there=there)
    return fitting


def _is_counted(row: Activity) -> bool:
    return not row.scenario and getattr(row, "counting", None) not in ("memo", "passed_on")


def _is_in_tonne_kilometres(row: Activity) -> bool:
    return isinstance(row, Transport) and row.unit.is_like("tkm")


def _with_parameter(row: MeasureRow, targets: list[Activity]) -> tuple[list[Activity], str]:
    """The targets that have the figure to scale, and the name of its column.

    Where nothing is scaled, the targets with an amount are preferred.
    """
    typed = row.parameter or "amount"
    columns = {table: find_column(table, typed) or "" for table in set(map(type, targets))}
    scalable = [
        target for target in targets if _is_figure(getattr(target, columns[type(target)], None))
    ]
    if scalable:
        return scalable, columns[type(scalable[0])]
    if not _scales(row):
        return targets, typed
    titles = list(_titles_of_figures(targets[0]))
    raise words.refusal("measures.no_parameter", "parameter", name=row.name, columns=titles)


def _titles_of_figures(row: Activity) -> Iterator[Phrase]:
    for name, column in columns_of(type(row)).items():
        if _is_figure(getattr(row, name)) and name not in ("uncertainty", "gsd"):
            yield column.title


def _is_figure(cell: object) -> bool:
    return isinstance(cell, float | Quantity)
