"""The sections on hotspots, sensitivity and uncertainty."""

from collections.abc import Iterator, Sequence

import attrs

from cfp.base.figures import percent, share, signed_percent
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.emission_sources import items_of
from cfp.builtin.iso14067.report.formatting import (
    in_result_unit,
    kg_per_unit,
    per_unit,
    sentences,
)
from cfp.builtin.iso14067.report.method_choices import alternatives
from cfp.builtin.iso14067.report.totals import hotspot_facts, largest_items
from cfp.model.analysis import Swing, Uncertainty
from cfp.model.document import (
    Block,
    Histogram,
    Paragraph,
    ReportRequest,
    Tornado,
)
from cfp.model.factor import DEFAULT_FACTOR_UNCERTAINTY, DEFAULT_UNCERTAINTY
from cfp.model.footprint import Footprint

_MOST_BARS = 8
_MOST_SWINGS = 6
_MOST_DRIVERS = 4
_LEAST_VARIANCE = 0.05
MOSTLY_ASSUMED = 0.5
"""The share of the variance from which an interval is said to rest on assumptions."""


def hotspots(request: ReportRequest) -> Iterator[Block]:
    """The stages and processes that matter most, and a chart of the largest items."""
    footprint = request.footprint
    named = [
        words("interpretation.hot", what=what, names=names)
        for what, names in hotspot_facts(footprint).items
    ]
    yield Paragraph(sentences(words("interpretation.hotspots"), *named))
    if not _is_small(footprint):
        chart = largest_items(footprint, _MOST_BARS)
        yield attrs.evolve(chart, pareto=False, total=in_result_unit(footprint, footprint.total))


def _is_small(footprint: Footprint) -> bool:
    """Whether the table of the inventory shows at a glance all that a chart would."""
    return len(items_of(footprint)) <= _MOST_BARS


def sensitivity(request: ReportRequest) -> Iterator[Block]:
    """How the total moves with each large input, and with other choices of method."""
    footprint = request.footprint
    analysis = request.sensitivity
    if analysis is None:
        yield Paragraph(words("interpretation.no_sensitivity"))
        return
    yield from _largest_swings(footprint, analysis.swings[:_MOST_SWINGS])
    if analysis.caveat:
        yield Paragraph(analysis.caveat, "warning")
    factors = (part.line.factor for part in footprint.lines if part.value)
    disputed = list(dict.fromkeys(factor.name for factor in factors if factor.rivals))
    if disputed:
        yield Paragraph(words("rivals.in_report", names=disputed))
    yield from alternatives(request, "electricity", "factor", "gwp", "scenario")


def _largest_swings(footprint: Footprint, swings: Sequence[Swing]) -> Iterator[Block]:
    if not swings:
        yield Paragraph(words("interpretation.no_sensitivity"))
        return
    method = [words("interpretation.sensitivity")]
    if footprint.transfers:
        method.append(words("interpretation.own_products"))
    if _is_small(footprint):
        changes = [
            joined(swing.label, signed_percent(swing.high, footprint.total))
            for swing in swings[:_MOST_DRIVERS]
        ]
        yield Paragraph(sentences(*method, words("interpretation.swings", names=changes)))
    else:
        yield Paragraph(sentences(*method, words("interpretation.see_tornado")))
        yield _tornado(footprint, swings)


def _tornado(footprint: Footprint, swings: Sequence[Swing]) -> Tornado:
    return Tornado(
        caption=words("interpretation.tornado"),
        unit=per_unit(footprint),
        bars=tuple(
            (
                swing.label,
                in_result_unit(footprint, swing.low),
                in_result_unit(footprint, swing.high),
            )
            for swing in swings
        ),
        low_label="−10%",
        high_label="+10%",
    )


def uncertainty(request: ReportRequest) -> Iterator[Block]:
    """The Monte Carlo interval, what drives it, and how much of it rests on assumed spreads."""
    footprint = request.footprint
    spread = request.uncertainty
    if spread is None:
        yield Paragraph(words("interpretation.no_uncertainty"))
        return
    method = words("interpretation.monte_carlo", draws=f"{spread.draws:,}", seed=spread.seed)
    yield Paragraph(sentences(method, _assumed_spreads(spread)))
    if spread.caveat:
        yield Paragraph(spread.caveat, "warning")
    yield Paragraph(sentences(*_outcome(footprint, spread)))
    # A histogram of assumed spreads would only draw the assumption.
    if spread.default_share < MOSTLY_ASSUMED and spread.sd:
        yield _histogram(footprint, spread)


def _outcome(footprint: Footprint, spread: Uncertainty) -> Iterator[Phrase]:
    yield words(
        "interpretation.outcome",
        interval=interval(footprint, spread),
        mean=_to_its_precision(footprint, spread, spread.mean),
        sd=_to_its_precision(footprint, spread, spread.sd),
    )
    drivers = [
        joined(driver.label, share(driver.share, 1))
        for driver in spread.drivers[:_MOST_DRIVERS]
        if driver.share >= _LEAST_VARIANCE
    ]
    if drivers:
        yield words("interpretation.drivers", names=drivers)
    yield words("interpretation.rounding")


def _histogram(footprint: Footprint, spread: Uncertainty) -> Histogram:
    # The chart marks the ends as they are printed, so that it agrees with the text.
    low, high = (float(end.replace(",", "")) for end in _ends(footprint, spread))
    return Histogram(
        caption=words("interpretation.histogram"),
        unit=per_unit(footprint),
        edges=tuple(in_result_unit(footprint, edge) for edge in spread.edges),
        counts=spread.counts,
        interval=(low, high),
    )


def _assumed_spreads(spread: Uncertainty) -> Phrase:
    if not spread.default_share:
        return ""
    widths = {f"amount_{kind}": percent(width) for kind, width in DEFAULT_UNCERTAINTY.items()}
    widths |= {basis: percent(width) for basis, width in DEFAULT_FACTOR_UNCERTAINTY.items()}
    return words("interpretation.assumed", share=share(spread.default_share, 1), **widths)


def _to_its_precision(footprint: Footprint, spread: Uncertainty, kg: float) -> str:
    return spread.rounded(kg, per=kg_per_unit(footprint.study.standard))


def _ends(footprint: Footprint, spread: Uncertainty) -> tuple[str, str]:
    low = _to_its_precision(footprint, spread, spread.p2_5)
    high = _to_its_precision(footprint, spread, spread.p97_5)
    return low, high


def interval(footprint: Footprint, spread: Uncertainty) -> Phrase:
    """The 95 % interval with its unit, rounded to the digits that its width supports."""
    low, high = _ends(footprint, spread)
    return words("interpretation.range", low=low, high=high, unit=per_unit(footprint))
