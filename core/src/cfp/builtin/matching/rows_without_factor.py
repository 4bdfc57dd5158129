"""Finding the rows that wait for a factor, and what might serve each."""

import math
import operator
from collections.abc import Iterable

from cfp.base.names import name_key
from cfp.base.sparse import changed
from cfp.base.text import joined
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.matching.open_row import MOST_CANDIDATES, OpenRow
from cfp.builtin.matching.partial_study import PartialStudy
from cfp.builtin.matching.reasons import (
    BETWEEN_SENTENCES,
    reason_for_proposal,
    ways_without_proposal,
)
from cfp.builtin.matching.search import Candidate
from cfp.builtin.matching.single_row import RowTrial, sum_if_known
from cfp.builtin.matching.unknown_modes import find_unknown_modes
from cfp.units.registry import Unit


def find_open_rows(unfinished: PartialStudy) -> tuple[OpenRow, ...]:
    """The rows without a confirmed factor or a known mode, those that matter most first."""
    if not unfinished.study.standard.is_footprint:
        return ()
    trial = RowTrial(unfinished.study)
    masses = {
        id(row): trial.input_mass(row) or 0.0
        for row in unfinished.study.rows(Flow)
        if _has_quantity(unfinished, row)
    }
    total_mass = math.fsum(masses.values())
    weights: list[tuple[OpenRow, float]] = []
    for rows in _group_waiting_rows(trial, unfinished):
        mass = math.fsum(masses.get(id(row), 0.0) for row in rows)
        mass_share = mass / total_mass if mass else None
        open_row = _open_row(trial, unfinished, rows, mass_share)
        # With no factor to go by, a kilogram is ranked as a kilogram of CO2e.
        weight = mass if open_row.kg is None else abs(open_row.kg)
        weights.append((open_row, weight))
    weights += [(open_row, open_row.kg or 0.0) for open_row in find_unknown_modes(trial)]
    weights.sort(key=operator.itemgetter(1), reverse=True)
    return tuple(open_row for open_row, _ in weights)


def _group_waiting_rows(trial: RowTrial, unfinished: PartialStudy) -> Iterable[list[Flow]]:
    """Rows that one choice of a factor would serve together."""
    groups: dict[tuple[object, ...], list[Flow]] = {}
    for row in unfinished.study.rows(Flow):
        unread = unfinished.unread.get(row.at, ())
        # What the user wrote in these cells is kept, even where it cannot be read.
        if "factor" in unread or "treatment" in unread:
            continue
        lacks_factor = trial.lacks_factor(row)
        if lacks_factor or row.awaits_confirmation:
            key = (
                row.at.table,
                name_key(row.name),
                row.kind,
                _unit_as_typed(unfinished, row),
                bool(row.unit_mass),
                lacks_factor,
                row.factor,
            )
            groups.setdefault(key, []).append(row)
    return groups.values()


def _has_quantity(unfinished: PartialStudy, row: Flow) -> bool:
    """Whether its amount and unit are the user's, and no placeholders."""
    return unfinished.unread.get(row.at, set()).isdisjoint(("amount", "unit"))


def _unit_as_typed(unfinished: PartialStudy, row: Flow) -> Unit | None:
    if "unit" in unfinished.unread.get(row.at, ()):
        return None
    return row.unit


def _open_row(
    trial: RowTrial, unfinished: PartialStudy, rows: list[Flow], mass_share: float | None
) -> OpenRow:
    first = rows[0]
    candidates = trial.candidates(first, MOST_CANDIDATES)
    proposal = None
    stand_ins: tuple[Candidate, ...] = ()
    if candidates and candidates[0].proposable:
        proposal = candidates[0]
        reason = reason_for_proposal(first, proposal)
    else:
        stand_ins = trial.stand_ins(first)
        by_spend = trial.search.propose(first.name, "CNY", first.kind)
        reason = ways_without_proposal(first, candidates, by_spend, stand_ins, mass_share)
    caution = trial.own_product_hint(first)
    if caution:
        reason = joined(caution, reason, between=BETWEEN_SENTENCES)
    unconfirmed = not trial.lacks_factor(first)
    kg = None
    if all(_has_quantity(unfinished, row) for row in rows):
        if unconfirmed:
            kg = sum_if_known([trial.emissions(row) for row in rows])
        elif proposal:
            kg = sum_if_known([trial.emissions(_with_candidate(row, proposal)) for row in rows])
    column = candidates[0].column if candidates else "factor"
    return OpenRow(
        table=first.at.table,
        rows=tuple(dict.fromkeys(row.at.row or 0 for row in rows)),
        name=first.name,
        kind=first.kind,
        unit=_unit_as_typed(unfinished, first),
        column=column,
        unconfirmed=unconfirmed,
        candidates=tuple(candidates),
        proposal=proposal,
        reason=reason,
        caution=caution,
        kg=kg,
        mass_share=mass_share,
        stand_ins=stand_ins,
    )


def _with_candidate(row: Flow, candidate: Candidate) -> Flow:
    """The row with a candidate in the cell that selects it."""
    cell = candidate.cell("en")
    if candidate.column == "name":
        return changed(row, name=cell)
    if candidate.concentration:
        return changed(row, factor=cell, concentration=candidate.concentration)
    return changed(row, factor=cell)
