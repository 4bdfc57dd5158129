"""Statistics of Monte Carlo's results, without a second copy of them."""

import math

import numpy as np

from cfp.base.problems import Place
from cfp.base.translations import words
from cfp.builtin.analysis.loops import Doubles

_BINS = 24
_TAIL = 0.001
"""The histogram's range leaves out this share at each end, which is counted in the outer bins."""
_PIECE = 65_536
"""So many results are worked on at a time, since there may be a hundred million."""


class Distribution:
    """Takes over `results`, and sorts them in place. NaN marks a draw with no solution."""

    def __init__(self, results: Doubles, at: Place) -> None:
        results.sort()
        self._sorted = results[: np.searchsorted(results, np.inf)]  # NaN sorts last.
        self.unsolved = len(results) - len(self._sorted)
        if len(self._sorted) < max(2, self.unsolved):
            raise words.refusal(
                "analysis.mostly_unsolved", at, count=self.unsolved, of=len(results)
            )

    def moments(self) -> tuple[float, float]:
        """The mean and the standard deviation."""
        count = len(self._sorted)
        # Offsets from the median, as shares of the range, neither cancel nor overflow when squared.
        median = self.quantile(0.5)
        scale = float(self._sorted[-1] - self._sorted[0]) or 1.0
        total = 0.0
        total_of_squares = 0.0
        for start in range(0, count, _PIECE):
            offsets = (self._sorted[start : start + _PIECE] - median) / scale
            total += float(offsets.sum())
            total_of_squares += float(np.square(offsets).sum())
        variance = (total_of_squares - total**2 / count) / (count - 1)
        return median + scale * total / count, scale * math.sqrt(variance)

    def quantile(self, share: float) -> float:
        """The value below which this share of the draws lies, interpolated between two of them."""
        below, fraction = divmod(share * (len(self._sorted) - 1), 1)
        low, high = self._sorted[int(below) : int(below) + 2]
        return float(low + fraction * (high - low))

    def shares_around(self, value: float, margin: float) -> tuple[float, float]:
        """The shares of the draws that are below and above `value` by more than `margin`."""
        count = len(self._sorted)
        below = np.searchsorted(self._sorted, value - margin, "left")
        above = count - np.searchsorted(self._sorted, value + margin, "right")
        return int(below) / count, int(above) / count

    def histogram(self) -> tuple[tuple[float, ...], tuple[int, ...]]:
        """Edges and counts. Draws that are all alike give one bin of no width."""
        low = self.quantile(_TAIL)
        high = self.quantile(1 - _TAIL)
        bins = _BINS if high > low else 1
        edges = np.linspace(low, high, bins + 1)
        ranks = [0, *np.searchsorted(self._sorted, edges[1:-1]), len(self._sorted)]
        return tuple(edges.tolist()), tuple(np.diff(ranks).tolist())
