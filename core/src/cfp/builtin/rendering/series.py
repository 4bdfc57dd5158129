"""What a chart shows beyond the values that it is given."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise

import attrs

from cfp.base.figures import figure
from cfp.base.text import Text
from cfp.base.translations import words
from cfp.model.document import BarChart, Histogram

_NO_WIDTH = 1e-9
"""A spread under this share of the values is rounding, not uncertainty."""


@attrs.frozen
class Bin:
    low: float
    high: float
    count: int
    within: bool
    """Whether its middle is in the histogram's interval."""


def running_shares(chart: BarChart) -> list[float]:
    """Nothing unless this is a Pareto chart with a total to take shares of."""
    if not (chart.pareto and chart.total > 0):
        return []
    return list(accumulate(value / chart.total for _, value in chart.bars))


def bins(histogram: Histogram) -> list[Bin]:
    """One bin of no width where the samples do not differ."""
    first, last = histogram.edges[0], histogram.edges[-1]
    if last - first <= _NO_WIDTH * abs(first):
        return [Bin(first, first, sum(histogram.counts), within=True)]
    start, end = histogram.interval
    return [
        Bin(low, high, count, start <= (low + high) / 2 <= end or low <= start <= end <= high)
        for (low, high), count in zip(pairwise(histogram.edges), histogram.counts, strict=True)
    ]


def interval_label(histogram: Histogram) -> Text:
    low, high = distinct_figures(histogram.interval)
    return words("rendering.interval", low=low, high=high)


def distinct_figures(values: Sequence[float]) -> list[str]:
    """With more than the usual four digits where it takes more to tell the values apart."""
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
    step = next(power * m for m in (1, 2, 5, 10, 20) if power * m * most >= high - low)
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
