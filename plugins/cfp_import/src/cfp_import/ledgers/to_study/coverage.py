"""Whether the files cover the period."""

import collections
from collections.abc import Sequence

from cfp.sector import Place
from cfp_import.ledgers.interpreter.tallies import (
    Fate,
    Source,
    Tally,
    Target,
)
from cfp_import.ledgers.recipes.choices import LEAVE_OUT, Decisions, Topic
from cfp_import.ledgers.recipes.recipe import Kind
from cfp_import.ledgers.text.dates import Span, month_names
from cfp_import.translations import words

_GUESSED = (Fate.RECEIPT, Fate.SALE, Fate.TRANSFER, Fate.CANCELLED, Fate.INTERMEDIATE)
_BUSY_LEDGER = 24
"""A ledger with this many lines would have some in each month of work."""


def check_outside(sources: Sequence[Source], decisions: Decisions) -> None:
    """A table of another year is no fault if a table like it is of this one."""
    used = [source.table for source in sources if source.tallies]
    shapes = [{heading.header for heading in table.headings.values()} for table in used]
    for source in sources:
        if used and not source.tallies and Fate.OUTSIDE in source.fates.values():
            own = {heading.header for heading in source.table.headings.values()}
            if own not in shapes:
                decisions.doubt("outside", source.table.at)


def check_unread(sources: Sequence[Source], decisions: Decisions) -> None:
    """A file was given for a reason, so one in which nothing was recognised is asked about."""
    fates: dict[str, set[Fate]] = collections.defaultdict(set)
    for source in sources:
        fates[source.table.at.file].update(source.fates.values())
    for file, found in fates.items():
        if found <= {Fate.TEXT, Fate.TOTAL, Fate.STATISTIC} and any(
            source.tallies for source in sources
        ):
            decisions.doubt("unread", Place(file))


def ask_about_uncounted(sources: Sequence[Source], decisions: Decisions) -> None:
    """Where a guess has left out every line, the user gets the table to mend, and no refusal."""
    for source in sources:
        fates = {*source.fates.values(), *(tally.left_out for tally in source.tallies)}
        if reasons := [words(f"fates.{fate}") for fate in _GUESSED if fate in fates]:
            problem = words.problem("asking.uncounted", source.table.at, reasons=reasons)
            label = source.table.label
            decisions.ask(Topic.HOLDS, label, "", problem, blocking=True, offered=[LEAVE_OUT])


def check_months(sources: Sequence[Source], period: Span, decisions: Decisions) -> None:
    """A meter or a production report that lacks a month would misstate the whole period."""
    series: dict[tuple[str, str], list[Tally]] = collections.defaultdict(list)
    for source in sources:
        for tally in source.counted if source.dated else ():
            is_meter = (
                tally.is_metered
                and not (tally.kind is Kind.FUEL and source.by_day)
                and not tally.is_blank
            )
            series[(tally.name, tally.place) if is_meter else ("", tally.target)].append(tally)
    covered = {
        key: {month for tally in tallies for month in tally.months}
        for key, tallies in series.items()
    }
    has_undated = any(not tally.per for s in sources if not s.dated for tally in s.counted)
    for (name, place), months in covered.items():
        first = series[name, place][0]
        missing = month_names(set(period.months) - months)
        if not missing or first.target is Target.TRANSPORT or not months:
            continue
        at = first.source.table.at
        lines = sum(len(tally.rows) for tally in series[name, place])
        is_regular = not first.source.by_day or (lines >= _BUSY_LEDGER and len(missing) > 1)
        is_short = is_regular and (has_undated or any(other - months for other in covered.values()))
        if (name and months != covered.get(("", Target.OUTPUTS))) or is_short:
            decisions.doubt(
                "months", at, name=f"{name} {place}".strip() if name else first.name, months=missing
            )
        else:
            decisions.notice("months", at, months=missing)
