"""Modes of freight in the plant's own words, such as a truck of no stated size."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import attrs

from cfp.base.names import name_key
from cfp.base.translations import words
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.builtin.matching.open_row import MOST_CANDIDATES, OpenRow
from cfp.builtin.matching.reasons import describe_candidate
from cfp.builtin.matching.search import Candidate
from cfp.builtin.matching.single_row import RowTrial, sum_if_known
from cfp.units.registry import parse_unit

_Haul: TypeAlias = Flow | Transport


class _ModeKey(NamedTuple):
    table: str
    mode: str
    is_known: bool


def find_unknown_modes(trial: RowTrial) -> Iterator[OpenRow]:
    """An open row for each such word in each table, and for a waiting proposal of `transport`."""
    for key, rows in _group_by_mode(trial).items():
        typed = str(rows[0].mode)
        candidates = trial.search.find(typed, "tkm", "freight", MOST_CANDIDATES)
        if not candidates or not candidates[0].proposable:
            continue
        proposal = candidates[0]
        yield OpenRow(
            table=key.table,
            rows=tuple(dict.fromkeys(row.at.row or 0 for row in rows)),
            name=typed,
            kind="freight",
            unit=parse_unit("tkm"),
            column="mode",
            unconfirmed=key.is_known,
            candidates=tuple(candidates),
            proposal=proposal,
            reason=words("stand_ins.mode", typed=typed, mode=describe_candidate(proposal)),
            caution="",
            kg=_emissions(trial, rows, proposal),
            mass_share=None,
        )


def _group_by_mode(trial: RowTrial) -> dict[_ModeKey, list[_Haul]]:
    groups: dict[_ModeKey, list[_Haul]] = {}
    hauls: list[_Haul] = [*trial.study.rows(Flow), *trial.study.rows(Transport)]
    for row in hauls:
        if not isinstance(row.mode, str) or (isinstance(row, Transport) and row.factor):
            continue
        is_waiting = isinstance(row, Transport) and row.proposal == "unconfirmed"
        is_known = trial.knows_mode(row.mode)
        if is_waiting or not is_known:
            groups.setdefault(_ModeKey(row.at.table, name_key(row.mode), is_known), []).append(row)
    return groups


def _emissions(trial: RowTrial, rows: list[_Haul], mode: Candidate) -> float | None:
    with_mode = [attrs.evolve(row, mode=mode.cell("en")) for row in rows]
    return sum_if_known([trial.freight_emissions(row) for row in with_mode])
