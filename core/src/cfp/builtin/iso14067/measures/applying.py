"""A copy of a study with some measures taken.

Reductions multiply. Switches each take their share of a row as it is today, so two that ask for
more than the whole row conflict: the earlier has its share, and the later what is left.
"""

import collections
import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import attrs

from cfp.base.problems import StudyError
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.measures.new_factor import cells_beside
from cfp.builtin.iso14067.measures.targets import WIND, Edit, is_power
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.model.columns import Row, columns_of
from cfp.model.library import Library
from cfp.model.study import Study
from cfp.model.tables.activity import Activity
from cfp.units.quantity import Quantity

_ROUNDING = 1e-9
_ASSUMED_CONTRACT = {"supply": "contract", "evidence": "what-if"}


class Shortfall(NamedTuple):
    """A switch that found less than its share of a row left by earlier ones, its `rivals`."""

    edit: Edit
    left: float
    rivals: tuple[Edit, ...]


class _Piece(NamedTuple):
    """A share of a row, with the switches that it has taken."""

    share: float
    edits: tuple[Edit, ...]


def apply_edits(
    study: Study, library: Library, edits: Sequence[Edit]
) -> tuple[Study, list[Shortfall]]:
    """The study with the edits made in their order, and the switches that fell short."""
    ledger = CoreLedger(study, library)
    edits_of_row: dict[int, list[Edit]] = collections.defaultdict(list)
    for edit in edits:
        for target in edit.targets:
            edits_of_row[id(target)].append(edit)
    shortfalls: dict[int, Shortfall] = {}

    def rows_in_place_of(row: Row) -> Iterator[Row]:
        if not isinstance(row, Activity) or id(row) not in edits_of_row:
            yield row
            return
        scaled = row
        pieces = [_Piece(share=1.0, edits=())]
        for edit in edits_of_row[id(row)]:
            scaled = _scale(scaled, edit)
            if edit.cells and id(row) in edit.switched:
                pieces, shortfall = _divide(row, pieces, edit)
                if shortfall:
                    shortfalls.setdefault(id(edit.row), shortfall)
        for piece in pieces:
            yield _switch(ledger, scaled, piece)

    tables = {
        name: tuple(itertools.chain.from_iterable(map(rows_in_place_of, rows)))
        for name, rows in study.tables.items()
    }
    return attrs.evolve(study, tables=tables), list(shortfalls.values())


def _scale(row: Activity, edit: Edit) -> Activity:
    old = getattr(row, edit.parameter, None)
    if edit.times == 1 or old is None:
        return row
    new: Any
    if isinstance(old, Quantity):
        new = attrs.evolve(old, value=old.value * edit.times)
    else:
        new = old * edit.times
    # A whole is below zero where sub-meters cut across its parts, which no cell could say.
    if isinstance(old, Quantity) or old >= 0:
        _check_range(row, edit, new)
    return attrs.evolve(row, **{edit.parameter: new})


def _check_range(row: Activity, edit: Edit, value: object) -> None:
    """Refuse, at the measure's row, a value that the scaled cell could not hold."""
    cell = columns_of(type(row))[edit.parameter].cell
    try:
        cell.parse(cell.spell(value, "en"))
    except StudyError as error:
        column = "reduction" if edit.times < 1 else "increase"
        at = edit.row.at.in_column(column)
        raise StudyError(attrs.evolve(problem, at=at) for problem in error.problems) from None


def _divide(
    row: Activity, pieces: list[_Piece], edit: Edit
) -> tuple[list[_Piece], Shortfall | None]:
    """Give the edit its share of the pieces in which no earlier edit has switched the same cell."""
    claims = _claims(row, edit)
    free = []
    occupied = []
    rivals: list[Edit] = []
    for piece in pieces:
        clashing = [earlier for earlier in piece.edits if _claims(row, earlier) & claims]
        if clashing:
            occupied.append(piece)
            rivals += clashing
        else:
            free.append(piece)
    left = math.fsum(piece.share for piece in free)
    ratio = 0.0
    if left > _ROUNDING:
        ratio = min(1.0, edit.share / left)
    untouched = [_Piece(piece.share * (1 - ratio), piece.edits) for piece in free]
    switched = [_Piece(piece.share * ratio, (*piece.edits, edit)) for piece in free]
    divided = [piece for piece in occupied + untouched + switched if piece.share > _ROUNDING]
    if edit.share > left + _ROUNDING:
        return divided, Shortfall(edit, left, tuple(rivals))
    return divided, None


def _claims(row: Activity, edit: Edit) -> set[str]:
    """The choices that the edit makes for the row. Freight's factor and its mode are one."""
    claims = set(edit.cells)
    if isinstance(row, Transport) and "factor" in claims:
        claims.remove("factor")
        claims.add("mode")
    return claims


def _switch(ledger: CoreLedger, row: Activity, piece: _Piece) -> Activity:
    """The piece as a row. It has the measure's place, so that its faults are reported there."""
    cells: dict[str, Any] = {}
    for edit in piece.edits:
        cells.update(_implied_cells(ledger, row, edit))
        cells.update(edit.cells)
        cells["at"] = edit.row.at
    if piece.share != 1:
        cells["amount"] = getattr(row, "amount", 0.0) * piece.share
    if not cells:
        return row
    return attrs.evolve(row, **cells)


def _implied_cells(ledger: CoreLedger, row: Activity, edit: Edit) -> Mapping[str, object]:
    """The cells that change along with those that the measure states."""
    if isinstance(row, Transport):
        if edit.cells.keys() <= {"distance"}:
            return {}
        return dict.fromkeys(("factor", "mode", "aircraft"))
    if "factor" not in edit.cells:
        return {}
    cells = cells_beside(ledger, row, edit.row.factor or WIND)
    if is_power(row):
        cells.update(_ASSUMED_CONTRACT)
    return cells
