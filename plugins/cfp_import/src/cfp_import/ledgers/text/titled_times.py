"""The time that a title, or the name of a sheet or a file, speaks of."""

from collections.abc import Iterable

from cfp_import.ledgers.text.dates import (
    NO_YEAR,
    DateOrder,
    Span,
    fold_date_text,
    holds_another,
    span_of,
    whole_year,
)
from cfp_import.ledgers.text.vocabulary import mentions, syntax


def stated_span(texts: Iterable[str]) -> Span | None:
    """The time that a title, a sheet's name or a file's name speaks of. The first text wins."""
    texts_with_time = [text for text in texts if _span_in(text)]
    spans = list(filter(None, map(_span_in, texts_with_time)))
    if not spans:
        return None
    first = spans[0]
    with_year = next((span for span in spans if span.first.year != NO_YEAR), None)
    if with_year is None:
        return first
    if first.days >= 365 and not syntax("months").search(fold_date_text(texts_with_time[0])):
        # A title's year does not overrule the month that names the sheet.
        parts = (span.within(with_year) for span in spans if span.days < 365)
        return next((part for part in parts if with_year.holds(part)), with_year)
    if with_year.days >= 365:
        return first.within(with_year)
    return first.within(whole_year(with_year.first))


def year_of_months(titled: Span, period: Span, texts: list[str]) -> Span:
    """Find the time in which a table's months fall, where they have no year.

    That is the time in its title. But in a fiscal year, or under a title of two years, it is the
    period.
    """
    is_fiscal_year = titled.days >= 365 and mentions("titles.fiscal", " ".join(texts))
    if (titled.days > 366 or is_fiscal_year) and period.days <= 366 and titled.shared_days(period):
        return period
    return titled


def slip_day(text: str) -> Span | None:
    """The one day in the head of a slip."""
    times = _times_in(fold_date_text(text))
    if len(times) != 1:
        return None
    span = span_of(times[0])
    if span is None or span.days > 1:
        return None
    return span


def _times_in(text: str) -> list[str]:
    """The parts of a text that state a time, but for the day on which it was printed."""
    text = syntax("printed").sub(" ", text)
    return [match[0] for match in syntax("time_in_text").finditer(text)]


def _span_in(text: str) -> Span | None:
    times = _times_in(fold_date_text(text).replace("_", " "))
    for order in (DateOrder.DMY, DateOrder.MDY):
        spans = list(filter(None, (span_of(time, order) for time in times)))
        if len(spans) == len(times):
            break
    with_year = [span for span in spans if span.first.year != NO_YEAR]
    if with_year:
        spans = [span.within(whole_year(with_year[0].first)) for span in spans]
    if sum(span.days == 1 for span in spans) == 1:
        # One day alone is when the sheet was made.
        spans = [span for span in spans if span.days > 1]
    narrowest = [span for span in spans if not holds_another(span, spans)]
    if not narrowest:
        return None
    return Span(min(span.first for span in narrowest), max(span.last for span in narrowest))
