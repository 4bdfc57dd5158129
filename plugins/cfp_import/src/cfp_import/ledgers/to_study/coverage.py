"""Whether the files cover the period."""

import collections
from collections.abc import Sequence
from typing import NamedTuple

from cfp.sector import Place
from cfp_import.ledgers.interpreter.tallies import (
    Fate,
    SourceTable,
    Tally,
    TargetTable,
    counted_in,
    months_in,
    rows_of,
)
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.options import LEAVE_OUT
from cfp_import.ledgers.recipes.recipe import FlowKind
from cfp_import.ledgers.text.dates import Span, month_names
from cfp_import.translations import words

_GUESSED = (Fate.RECEIPT, Fate.SALE, Fate.TRANSFER, Fate.CANCELLED, Fate.INTERMEDIATE)
_BUSY_LEDGER = 24
"""A ledger with this many lines would have some in each month of work."""


def check_outside(sources: Sequence[SourceTable], decisions: Decisions) -> None:
    """Doubt a table of another year, unless a table with the same header is of this one."""
    used_headers = [set(source.table.headers) for source in sources if source.tallies]
    if not used_headers:
        return
    for source in sources:
        is_outside = not source.tallies and Fate.OUTSIDE in source.fates.values()
        if is_outside and set(source.table.headers) not in used_headers:
            decisions.doubt("outside", source.table.at)


def check_unread(sources: Sequence[SourceTable], decisions: Decisions) -> None:
    """A file was given for a reason, so one in which nothing was recognised is asked about."""
    if not any(source.tallies for source in sources):
        return
    fates_by_file: dict[str, set[Fate]] = collections.defaultdict(set)
    for source in sources:
        fates_by_file[source.table.at.file].update(source.fates.values())
    for file, fates in fates_by_file.items():
        if fates <= {Fate.TEXT, Fate.TOTAL, Fate.STATISTIC}:
            decisions.doubt("unread", Place(file))


def ask_about_uncounted(sources: Sequence[SourceTable], decisions: Decisions) -> None:
    """Where a guess has left out every line, the user gets the table to mend, and no refusal."""
    for source in sources:
        fates = {*source.fates.values(), *(tally.left_out for tally in source.tallies)}
        reasons = [words(f"fates.{fate}") for fate in _GUESSED if fate in fates]
        if reasons:
            problem = words.problem("asking.uncounted", source.table.at, reasons=reasons)
            label = source.table.label
            decisions.ask(Topic.HOLDS, label, "", problem, blocking=True, offered=[LEAVE_OUT])


class _Series(NamedTuple):
    """Figures that should be there for each month: one meter's, or else a whole study table's."""

    carrier: str = ""
    place: str = ""
    target: TargetTable | None = None


def check_months(sources: Sequence[SourceTable], period: Span, decisions: Decisions) -> None:
    """A meter or a production report that lacks a month would misstate the whole period."""
    by_series: dict[_Series, list[Tally]] = collections.defaultdict(list)
    for tally in counted_in(source for source in sources if source.dated):
        by_series[_series_of(tally)].append(tally)
    covered = {series: months_in(tallies) for series, tallies in by_series.items()}
    working_months = covered.get(_Series(target=TargetTable.OUTPUTS))
    undated = counted_in(source for source in sources if not source.dated)
    has_undated_totals = any(not tally.per for tally in undated)

    for series, months in covered.items():
        tallies = by_series[series]
        first = tallies[0]
        missing = month_names(set(period.months) - months)
        if not missing or not months or first.target is TargetTable.TRANSPORT:
            continue
        is_busy = len(rows_of(tallies)) >= _BUSY_LEDGER and len(missing) > 1
        is_regular = is_busy or not first.source.by_day
        others_cover_more = has_undated_totals or any(other - months for other in covered.values())
        at = first.source.table.at
        if (series.carrier and months != working_months) or (is_regular and others_cover_more):
            name = first.name
            if series.carrier:
                name = f"{series.carrier} {series.place}".strip()
            decisions.doubt("months", at, name=name, months=missing)
        else:
            decisions.notice("months", at, months=missing)


def _series_of(tally: Tally) -> _Series:
    # Fuel that is drawn from a store need not be drawn in each month.
    is_drawn = tally.kind is FlowKind.FUEL and tally.source.by_day
    if tally.is_metered and not is_drawn and not tally.is_blank:
        return _Series(tally.name, tally.place)
    return _Series(target=tally.target)
