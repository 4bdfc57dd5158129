"""What a chart shows beyond the values that it is given."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise

from cfp.base.figures import figure
from cfp.base.frozen import frozen
from cfp.base.text import Text
from cfp.base.translations import words
from cfp.model.document import BarChart, Histogram

_NO_WIDTH = 1e-9
"""A spread under this share of the values is rounding, not uncertainty."""


@frozen
class Bin:
    """One column of a histogram."""

    low: float
    high: float
    count: int
    within: bool
    """Whether its middle is in the histogram's interval."""


def running_shares(chart: BarChart) -> list[float]:
    """The running share of the total at each bar of a Pareto chart. Empty for any other."""
    if not (chart.pareto and chart.total > 0):
        return []
    return list(accumulate(value / chart.total for _, value in chart.bars))


def bins(histogram: Histogram) -> list[Bin]:
    """A histogram's columns. There is one, of no width, where the samples do not differ."""
    first = histogram.edges[0]
    last = histogram.edges[-1]
    if last - first <= _NO_WIDTH * abs(first):
        return [Bin(first, first, sum(histogram.counts), within=True)]
    start, end = histogram.interval
    columns = []
    for (low, high), count in zip(pairwise(histogram.edges), histogram.counts, strict=True):
        is_in_interval = start <= (low + high) / 2 <= end
        holds_interval = low <= start <= end <= high
        columns.append(Bin(low, high, count, within=is_in_interval or holds_interval))
    return columns


def interval_label(histogram: Histogram) -> Text:
    """The legend's entry for the columns within the interval."""
    low, high = distinct_figures(histogram.interval)
    return words("rendering.interval", low=low, high=high)


def distinct_figures(values: Sequence[float]) -> list[str]:
    """Figures with four digits, or with more where it takes more to tell them apart."""
    for digits in range(4, 10):
        spelled = [figure(value, digits) for value in values]
        if len(set(spelled)) == len(values):
            return spelled
    return [figure(value) for value in values]


def ticks(low: float, high: float, most: int) -> list[float]:
    """Round values from `low` to `high`, in no more than `most` steps."""
    if high <= low:
        return [low]
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(
        power * multiple for multiple in (1, 2, 5, 10, 20) if power * multiple * most >= high - low
    )
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
