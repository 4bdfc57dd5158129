"""Modes of freight in the plant's own words, such as a truck of no stated size."""

import math
from collections.abc import Iterator
from typing import TypeAlias

import attrs

from cfp.base.names import name_key
from cfp.base.translations import words
from cfp.builtin.iso14067.tables.flows import Flow, Transport
from cfp.builtin.matching.open_row import MOST_CANDIDATES, OpenRow
from cfp.builtin.matching.reasons import described
from cfp.builtin.matching.search import Candidate
from cfp.builtin.matching.single_row import Trial
from cfp.units.registry import parse_unit

_Haul: TypeAlias = Flow | Transport


def open_modes(trial: Trial) -> Iterator[OpenRow]:
    """One for each such word in each table, and for a proposal that waits in `transport`."""
    alike: dict[tuple[str, str, bool], list[_Haul]] = {}
    hauls: list[_Haul] = [*trial.study.rows(Flow), *trial.study.rows(Transport)]
    for row in hauls:
        if not isinstance(row.mode, str) or (isinstance(row, Transport) and row.factor):
            continue
        is_waiting = isinstance(row, Transport) and row.proposal == "unconfirmed"
        is_known = trial.knows_mode(row.mode)
        if is_waiting or not is_known:
            alike.setdefault((row.at.table, name_key(row.mode), is_known), []).append(row)
    for (table, _, is_known), rows in alike.items():
        typed = str(rows[0].mode)
        candidates = trial.search.find(typed, "tkm", "freight", MOST_CANDIDATES)
        if not candidates or not candidates[0].proposable:
            continue
        proposal = candidates[0]
        yield OpenRow(
            table=table,
            rows=tuple(dict.fromkeys(row.at.row or 0 for row in rows)),
            name=typed,
            kind="freight",
            unit=parse_unit("tkm"),
            column="mode",
            unconfirmed=is_known,
            candidates=tuple(candidates),
            proposal=proposal,
            reason=words("stand_ins.mode", typed=typed, mode=described(proposal)),
            caution="",
            kg=_emissions(trial, rows, proposal),
            mass_share=None,
        )


def _emissions(trial: Trial, rows: list[_Haul], mode: Candidate) -> float | None:
    parts = [trial.freight_emissions(attrs.evolve(row, mode=mode.cell("en"))) for row in rows]
    return None if None in parts else math.fsum(filter(None, parts))
