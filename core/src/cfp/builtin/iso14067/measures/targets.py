"""Which of a study's rows each row of measures changes, and how."""

import collections
import functools
from collections.abc import Hashable, Iterator, Mapping, Sequence

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Place, Problem, StudyError
from cfp.base.text import first_few
from cfp.base.translations import suggestion, words
from cfp.builtin.iso14067.inventory.electricity import is_fuel_free
from cfp.builtin.iso14067.inventory.flow_rows import named_output
from cfp.builtin.iso14067.inventory.ledger import Ledger
from cfp.builtin.iso14067.measures.new_factor import BOUGHT, purchases
from cfp.builtin.iso14067.settlement.settle import settle
from cfp.builtin.iso14067.settlement.settled_values import Use, origin_key
from cfp.builtin.iso14067.tables.flows import Flow, Transport
from cfp.builtin.iso14067.tables.measures import MeasureRow
from cfp.builtin.studies.name_lookup import find_column, find_table
from cfp.engine.system import System
from cfp.model.columns import columns_of
from cfp.model.stages import iso_stage
from cfp.model.study import Study
from cfp.model.tables.activity import Activity
from cfp.units.quantity import Quantity

WIND = "cn-power-wind"
_SWITCHED = ("factor", "distance", "mode")


@attrs.frozen(kw_only=True)
class Edit:
    """One row of measures, with the rows that it concerns."""

    row: MeasureRow
    named: Sequence[Activity]
    """All counted rows that its name, process and supplier find."""
    targets: Sequence[Activity]
    """Those of them that it changes."""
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
    def switches_power(self) -> bool:
        return "factor" in self.cells and any(map(is_power, self.targets))


def is_power(row: Activity) -> bool:
    return getattr(row, "kind", None) == "electricity"


def edits_of(study: Study, system: System) -> list[Edit]:
    """Raises `StudyError` with what is wrong in each row of measures."""
    finder = _Finder(study, system)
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
    scales = row.reduction is not None or row.increase is not None
    switches = any(getattr(row, name) is not None for name in _SWITCHED)
    if row.green_power is not None:
        if clash := [c for c in ("share", "distance", "mode") if getattr(row, c) is not None]:
            raise words.refusal("measures.green_alone", clash[0])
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


class _Finder:
    def __init__(self, study: Study, system: System) -> None:
        self._study = study
        self._system = system
        self._ledger = Ledger(study, system.plugin.library_for(study))
        self._settlement = settle(system.study, self._ledger.library)
        self._named: dict[str, list[Activity]] = collections.defaultdict(list)
        for rows in study.tables.values():
            for row in rows:
                if isinstance(row, Activity) and (name := getattr(row, "name", None)):
                    self._named[name_key(name)].append(row)

    def edit(self, row: MeasureRow) -> Edit:
        cells = {name: cell for name in _SWITCHED if (cell := getattr(row, name)) is not None}
        times = (1 - (row.reduction or 0)) * (1 + (row.increase or 0))
        named = self._narrowed(row, self._candidates(row))
        targets = named
        if row.green_power is not None:
            targets, cells = self._not_green(row, targets), {"factor": row.factor or WIND}
        targets, parameter = _with_parameter(row, targets)
        switched = self._switchable(row, targets, cells) if cells else []
        if row.reduction is None and row.increase is None:
            targets = switched
        share = next((s for s in (row.green_power, row.share) if s is not None), 1.0)
        if share < 1 and not all(hasattr(target, "amount") for target in switched):
            raise words.refusal("measures.indivisible", "share", name=row.name)
        return Edit(
            row=row,
            named=targets if row.green_power is not None else named,
            targets=targets,
            parameter=parameter,
            times=times,
            cells=cells,
            share=share,
            switched=frozenset(map(id, switched)),
            today=self._today(row, targets),
        )

    def _candidates(self, row: MeasureRow) -> list[Activity]:
        if row.name is None:
            return [flow for flow in self._study.rows(Flow) if is_power(flow)]
        found = self._named.get(name_key(row.name))
        if not found and row.parameter and (table := find_table(self._study.standard, row.name)):
            found = [one for one in self._study.rows(table) if isinstance(one, Activity)]
        if not found:
            known = (str(getattr(rows[0], "name", "")) for rows in self._named.values())
            hint = suggestion(row.name, known)
            raise words.refusal("measures.no_row", "name", name=row.name, hint=hint)
        return found

    def _narrowed(self, row: MeasureRow, found: list[Activity]) -> list[Activity]:
        for column in ("process", "supplier"):
            if (wanted := getattr(row, column)) is not None and found:
                have = [getattr(one, column, None) or "—" for one in found]
                key = name_key(wanted)
                found = [one for one, has in zip(found, have, strict=True) if name_key(has) == key]
                if not found:
                    there = first_few(have, 8)
                    raise words.refusal("measures.not_there", column, wanted=wanted, there=there)
        counted = [
            one
            for one in found
            if not one.scenario and getattr(one, "counting", None) not in ("memo", "passed_on")
        ]
        if found and not counted:
            raise words.refusal("measures.not_counted", "name", name=row.name or "")
        return counted

    def _not_green(self, row: MeasureRow, found: list[Activity]) -> list[Activity]:
        """Unnamed, it is the plant's grid power. Named, it may be the plant's own as well."""
        kept: list[Activity] = [
            one
            for one in found
            if isinstance(one, Flow) and is_power(one) and one.at not in self._green
            if row.name or self._is_from_grid(one)
        ]
        if not kept:
            key = "measures.not_fossil_power" if row.name else "measures.no_grid_power"
            raise words.refusal(key, "green_power", name=row.name)
        return kept

    def _is_from_grid(self, stated: Flow) -> bool:
        """A part that stays inside its whole has no settled row, and turns green with it."""
        return any(map(self._is_bought, self._settled_from[origin_key(stated)]))

    def _is_bought(self, row: Flow) -> bool:
        is_link = row.factor is None and named_output(self._study, row) is not None
        is_own = row.supply in ("own", "direct") or is_link
        return not is_own and iso_stage(row.stage or "production") not in ("use", "end_of_life")

    @functools.cached_property
    def _settled_from(self) -> dict[Hashable, list[Flow]]:
        rows = collections.defaultdict(list)
        for row in self._settlement.flows:
            use = self._settlement.use_of(row)
            rows[origin_key(use.stated if use else row)].append(row)
        return rows

    def _today(self, row: MeasureRow, targets: Sequence[Activity]) -> Sequence[Activity]:
        if not self._settlement.uses or not all(isinstance(one, Flow) for one in targets):
            return targets
        named = dict.fromkeys(map(origin_key, targets))
        found = {id(one): one for key in named for one in self._settled_from[key]}
        for use in self._settlement.uses if row.name and row.process is None else ():
            if use.whole is not None and origin_key(use.whole) in named:
                found[id(use.row)] = use.row
        return list(found.values()) or targets

    @functools.cached_property
    def _green(self) -> set[Place]:
        lines = (line for node in self._system.network.nodes for line in node.lines if line.counts)
        factors = collections.defaultdict(list)
        for line in lines:
            if line.category == "electricity":
                factors[line.row.at].append(line.factor)
        # A row with a column for each month has the same factors twelve times.
        distinct = {at: list({f.key: f for f in own}.values()) for at, own in factors.items()}
        return {at for at, own in distinct.items() if is_fuel_free(own)}

    def _is_carried(self, row: Activity) -> bool:
        """A part may have its distance from its whole."""
        rows = (row, *self._settled_from[origin_key(row)])
        return any(getattr(one, "distance", None) is not None for one in rows)

    def _switchable(
        self, row: MeasureRow, found: list[Activity], cells: Mapping[str, object]
    ) -> list[Activity]:
        """Those of the rows that can take these cells."""
        # Where the table of transport has the freight, a flow that had none must not gain it too.
        is_hauled_apart = any(isinstance(one, Transport) for one in found)
        may_add_freight = {"distance", "mode"} <= cells.keys() and not is_hauled_apart
        if "factor" in cells:
            found = purchases(self._ledger, found)
        elif any(getattr(one, "kind", "") in BOUGHT for one in found):
            # Offcuts may have the name of what was bought, and go their own way.
            found = [one for one in found if getattr(one, "kind", "") != "waste"]
        for column in cells:
            found = [one for one in found if column in columns_of(type(one))]
            if column != "factor" and not may_add_freight:
                found = [
                    one for one in found if isinstance(one, Transport) or self._is_carried(one)
                ]
            if not found:
                if column == "factor":
                    raise words.refusal("measures.no_factor", column, name=row.name)
                key = "measures.hauled_apart" if is_hauled_apart else "measures.not_carried"
                raise words.refusal(key, column, name=row.name)
        if "distance" in cells and any(map(_is_in_tonne_kilometres, found)):
            raise words.refusal("measures.in_tkm", "distance", name=row.name)
        return found


def _is_in_tonne_kilometres(row: Activity) -> bool:
    return isinstance(row, Transport) and row.unit.is_like("tkm")


def _with_parameter(row: MeasureRow, found: list[Activity]) -> tuple[list[Activity], str]:
    """The rows that have a figure to scale. Where nothing is scaled, those with an amount lead."""
    column = row.parameter or "amount"
    names = {kind: find_column(kind, column) for kind in set(map(type, found))}
    kept = [one for one in found if _is_figure(getattr(one, names[type(one)] or "", None))]
    if kept:
        return kept, names[type(kept[0])] or column
    if row.reduction is None and row.increase is None:
        return found, column
    titles = [columns_of(type(found[0]))[name].title for name in _figures(found[0])]
    raise words.refusal("measures.no_parameter", "parameter", name=row.name, columns=titles)


def _figures(row: Activity) -> Iterator[str]:
    for name in columns_of(type(row)):
        if _is_figure(getattr(row, name)) and name not in ("uncertainty", "gsd"):
            yield name


def _is_figure(cell: object) -> bool:
    return isinstance(cell, float | Quantity)
