"""Which of a study's rows each row of measures changes, and how."""

import collections
import functools
from collections.abc import Iterator, Mapping, Sequence

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Place, Problem, StudyError
from cfp.base.text import first_few
from cfp.base.translations import suggestion, words
from cfp.builtin.iso14067.inventory.electricity import is_fuel_free
from cfp.builtin.iso14067.inventory.flow_rows import named_output
from cfp.builtin.iso14067.tables.flows import Flow, Transport
from cfp.builtin.iso14067.tables.measures import MeasureRow
from cfp.builtin.studies.naming import find_column, find_table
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
    targets: Sequence[Activity]
    parameter: str
    """The column that `times` multiplies."""
    times: float
    cells: Mapping[str, object]
    """What `share` of each target takes in place of its own."""
    share: float
    followers: frozenset[int]
    """The ids of targets that are counted as another target is, and so switch with it."""
    parts: frozenset[int]
    """The ids of targets that are part of another row, which must fall by as much as they do."""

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
        self._study, self._system = study, system
        self._named: dict[str, list[Activity]] = collections.defaultdict(list)
        for rows in study.tables.values():
            for row in rows:
                if isinstance(row, Activity) and (name := getattr(row, "name", None)):
                    self._named[name_key(name)].append(row)

    def edit(self, row: MeasureRow) -> Edit:
        cells = {name: cell for name in _SWITCHED if (cell := getattr(row, name)) is not None}
        times = (1 - (row.reduction or 0)) * (1 + (row.increase or 0))
        targets = self._narrowed(row, self._candidates(row))
        if row.green_power is not None:
            targets, cells = self._not_green(row, targets), {"factor": row.factor or WIND}
        targets, parameter = _with_parameter(row, targets)
        parts, followers = _parts(targets)
        if cells:
            targets = self._switchable(row, targets, cells)
        if parts and times > 1 and parameter == "amount":
            raise words.refusal("measures.part_grows", "increase", name=row.name)
        share = next((s for s in (row.green_power, row.share) if s is not None), 1.0)
        if share < 1 and not all(hasattr(target, "amount") for target in targets):
            raise words.refusal("measures.indivisible", "share", name=row.name)
        return Edit(
            row=row,
            targets=targets,
            parameter=parameter,
            times=times,
            cells=cells,
            share=share,
            followers=followers,
            parts=parts if parameter == "amount" else frozenset(),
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

    def _is_from_grid(self, row: Flow) -> bool:
        is_own = row.supply in ("own", "direct") or self._is_link(row)
        return not is_own and iso_stage(row.stage or "production") not in ("use", "end_of_life")

    def _is_link(self, row: Flow) -> bool:
        return row.factor is None and named_output(self._study, row) is not None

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

    def _switchable(
        self, row: MeasureRow, found: list[Activity], cells: Mapping[str, object]
    ) -> list[Activity]:
        """A material and its freight may share a name: a factor is then the material's."""
        if "factor" in cells and any(isinstance(one, Flow) for one in found):
            found = [one for one in found if not isinstance(one, Transport)]
        for column in cells:
            found = [one for one in found if column in columns_of(type(one))]
            if column != "factor" and not {"distance", "mode"} <= cells.keys():
                found = [one for one in found if isinstance(one, Transport) or _is_carried(one)]
            if not found:
                key = "measures.no_factor" if column == "factor" else "measures.not_carried"
                raise words.refusal(key, column, name=row.name)
        return found


def _parts(found: list[Activity]) -> tuple[frozenset[int], frozenset[int]]:
    """An edit's `parts` and `followers`."""
    flows = [one for one in found if isinstance(one, Flow)]
    wholes = {name_key(one.name) for one in flows if not one.part_of}
    parts = [(one, name_key(one.part_of) in wholes) for one in flows if one.part_of]
    return (
        frozenset(id(one) for one, is_covered in parts if not is_covered),
        frozenset(
            id(one) for one, is_covered in parts if is_covered and not (one.factor or one.supply)
        ),
    )


def _is_carried(row: Activity) -> bool:
    return getattr(row, "distance", None) is not None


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
