"""The rows that wait for a factor, each with what might serve it."""

import math

from cfp.base.names import name_key
from cfp.base.sparse import changed
from cfp.base.text import joined
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.matching.open_modes import open_modes
from cfp.builtin.matching.open_row import MOST_CANDIDATES, OpenRow
from cfp.builtin.matching.partial_study import UnfinishedStudy
from cfp.builtin.matching.reasons import SENTENCES, reason_for
from cfp.builtin.matching.search import Candidate
from cfp.builtin.matching.single_row import Trial


def find_open_rows(unfinished: UnfinishedStudy) -> tuple[OpenRow, ...]:
    """Those that matter most come first."""
    if not unfinished.study.standard.is_footprint:
        return ()
    trial = Trial(unfinished.study)

    flows = unfinished.study.rows(Flow)
    measured = (row for row in flows if _is_measured(unfinished, row))
    masses = {id(row): trial.input_mass(row) or 0.0 for row in measured}
    bought = math.fsum(masses.values())
    alike: dict[tuple[object, ...], list[Flow]] = {}
    for row in flows:
        unread = unfinished.unread.get(row.at, ())
        # What the user wrote in these cells is kept, even where it cannot be read.
        if "factor" in unread or "treatment" in unread:
            continue
        is_open = trial.lacks_factor(row)
        if is_open or row.awaits_confirmation:
            unit = None if "unit" in unread else row.unit
            key = row.at.table, name_key(row.name), row.kind, unit, bool(row.unit_mass), is_open
            alike.setdefault((*key, row.factor), []).append(row)
    ranked = []
    for rows in alike.values():
        mass = math.fsum(masses.get(id(row), 0.0) for row in rows)
        found = _open_row(trial, unfinished, rows, mass / bought if mass else None)
        # With no factor to go by, a kilogram is ranked as a kilogram of CO2e.
        ranked.append((mass if found.kg is None else abs(found.kg), found))
    ranked += [(found.kg or 0.0, found) for found in open_modes(trial)]
    return tuple(found for _, found in sorted(ranked, key=lambda pair: -pair[0]))


def _is_measured(unfinished: UnfinishedStudy, row: Flow) -> bool:
    return not {"amount", "unit"} & unfinished.unread.get(row.at, set())


def _open_row(
    trial: Trial, unfinished: UnfinishedStudy, rows: list[Flow], mass_share: float | None
) -> OpenRow:
    first = rows[0]
    unconfirmed = not trial.lacks_factor(first)
    candidates = trial.candidates(first, MOST_CANDIDATES)
    proposal = candidates[0] if candidates and candidates[0].proposable else None
    by_spend = None if proposal else trial.search.propose(first.name, "CNY", first.kind)
    stand_ins = () if proposal else trial.stand_ins(first)
    reason = reason_for(first, proposal, candidates, by_spend, stand_ins, mass_share)
    caution = trial.own_product_hint(first)
    kg = None
    if (proposal or unconfirmed) and all(_is_measured(unfinished, row) for row in rows):
        chosen = rows if unconfirmed or not proposal else [taking(row, proposal) for row in rows]
        parts = [trial.emissions(row) for row in chosen]
        kg = None if None in parts else math.fsum(filter(None, parts))
    return OpenRow(
        table=first.at.table,
        rows=tuple(dict.fromkeys(row.at.row or 0 for row in rows)),
        name=first.name,
        kind=first.kind,
        unit=None if "unit" in unfinished.unread.get(first.at, ()) else first.unit,
        column=candidates[0].column if candidates else "factor",
        unconfirmed=unconfirmed,
        candidates=tuple(candidates),
        proposal=proposal,
        reason=joined(caution, reason, between=SENTENCES) if caution else reason,
        caution=caution,
        kg=kg,
        mass_share=mass_share,
        stand_ins=stand_ins,
    )


def taking(row: Flow, candidate: Candidate) -> Flow:
    """The row with a candidate in the cell that selects it."""
    cell = candidate.cell("en")
    if candidate.column == "name":
        return changed(row, name=cell)
    if candidate.concentration:
        return changed(row, factor=cell, concentration=candidate.concentration)
    return changed(row, factor=cell)
