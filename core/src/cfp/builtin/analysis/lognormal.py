"""Lognormal multipliers in single precision.

Monte Carlo spends most of its time here. So sixteen random bits pick one of 65,536 equally likely
values of a standard normal from a table, which is several times as fast as `Generator.lognormal`.
What the table loses is far below the noise of sampling: its variance is 0.9999985.
"""

import collections
import functools
import itertools
import math
import statistics
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Singles: TypeAlias = NDArray[np.float32]

_LEVELS = 2**16
_TILE = 65_536
"""So many numbers are made at a time, to stay within the processor's cache."""
_MOST_TABLES, _LEAST_SHARING = 3, 16
_LEAST_RUN = 2048
"""Fewer numbers than this are not worth a call of their own."""

_Run: TypeAlias = tuple[slice, Singles | None]


class Lognormals:
    """Fills each row of `out` with exp(mu + sigma·z), for that row's `mu` and `sigma`.

    Most inputs have one of a few spreads. Each of those gets a table of the finished values.
    """

    def __init__(self, out: Singles, mu: Singles, sigma: Singles) -> None:
        spreads = list(zip(mu.tolist(), sigma.tolist(), strict=True))
        tables = {
            (m, s): np.exp(normal_levels() * np.float32(s) + np.float32(m))
            for (m, s), rows in collections.Counter(spreads).most_common(_MOST_TABLES)
            if rows >= _LEAST_SHARING
        }
        at_once, least = max(1, _TILE // out.shape[1]), _LEAST_RUN / out.shape[1]
        self._tiles = [
            (out[rows], mu[rows, None], sigma[rows, None], _runs(spreads[rows], tables, least))
            for start in range(0, len(out), at_once)
            for rows in [slice(start, start + at_once)]
        ]

    def draw(self, bits: np.random.BitGenerator) -> None:
        for tile, mu, sigma, runs in self._tiles:
            raw = np.asarray(bits.random_raw(math.ceil(tile.size / 4)))
            picks = raw.view(np.uint16)[: tile.size].reshape(tile.shape)
            for rows, table in runs:
                values = tile[rows]
                (normal_levels() if table is None else table).take(
                    picks[rows], None, values, "wrap"
                )
                if table is None:
                    values *= sigma[rows]
                    values += mu[rows]
                    np.exp(values, out=values)


def _runs(
    spreads: list[tuple[float, float]], tables: dict[tuple[float, float], Singles], least: float
) -> list[_Run]:
    """Neighbouring rows that are drawn together, with their table if they have one."""
    runs: list[_Run] = []
    end = 0
    for spread, alike in itertools.groupby(spreads):
        start, end = end, end + len(list(alike))
        table = tables.get(spread) if end - start >= least else None
        if table is None and runs and runs[-1][1] is None:
            start = runs.pop()[0].start
        runs.append((slice(start, end), table))
    return runs


@functools.cache
def normal_levels() -> Singles:
    """The mean of a standard normal within each of its equally likely slices."""
    lower_half = (np.arange(1, _LEVELS // 2 + 1) / _LEVELS).tolist()
    bounds = np.array([-math.inf, *map(statistics.NormalDist().inv_cdf, lower_half)])
    density = np.exp(-(bounds**2) / 2) / math.sqrt(2 * math.pi)
    means = -np.diff(density) * _LEVELS
    return np.concatenate([means, -means[::-1]]).astype(np.float32)
