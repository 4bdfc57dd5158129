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
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Singles: TypeAlias = NDArray[np.float32]

_LEVELS = 2**16
_TILE = 65_536
"""So many numbers are made at a time, to stay within the processor's cache."""
_MOST_TABLES = 3
_LEAST_SHARING = 16
"""A spread gets a table of its own only where so many inputs have it."""
_PICKS_PER_WORD = 4
"""The generator gives 64 bits at a time."""
_LEAST_RUN = 2048
"""Fewer numbers than this are not worth a call of their own."""

_Parameters: TypeAlias = tuple[float, float]
"""A lognormal's mu and sigma."""


class _RowRun(NamedTuple):
    """Neighbouring rows that are drawn together, with their table if they have one."""

    rows: slice
    table: Singles | None


class _Tile(NamedTuple):
    """Some rows of the output, with a column of their mu and one of their sigma."""

    out: Singles
    mu: Singles
    sigma: Singles
    runs: list[_RowRun]


class Lognormals:
    """Fills each row of `out` with exp(mu + sigma·z), for that row's `mu` and `sigma`.

    Most inputs have one of a few spreads. Each of those gets a table of the finished values.
    """

    def __init__(self, out: Singles, mu: Singles, sigma: Singles) -> None:
        spreads = list(zip(mu.tolist(), sigma.tolist(), strict=True))
        tables = _tables_of_common(spreads)
        row_length = out.shape[1]
        rows_per_tile = max(1, _TILE // row_length)
        self._tiles = []
        for start in range(0, len(out), rows_per_tile):
            rows = slice(start, start + rows_per_tile)
            runs = _runs(spreads[rows], tables, least_rows=_LEAST_RUN / row_length)
            self._tiles.append(_Tile(out[rows], mu[rows, None], sigma[rows, None], runs))

    def draw(self, bits: np.random.BitGenerator) -> None:
        """Overwrite `out` with new values."""
        for tile, mu, sigma, runs in self._tiles:
            raw = np.asarray(bits.random_raw(math.ceil(tile.size / _PICKS_PER_WORD)))
            picks = raw.view(np.uint16)[: tile.size].reshape(tile.shape)
            for rows, table in runs:
                values = tile[rows]
                # No pick is out of range, but in its default mode `take` would buffer `out`.
                if table is not None:
                    table.take(picks[rows], out=values, mode="wrap")
                else:
                    normal_levels().take(picks[rows], out=values, mode="wrap")
                    values *= sigma[rows]
                    values += mu[rows]
                    np.exp(values, out=values)


def _tables_of_common(spreads: list[_Parameters]) -> dict[_Parameters, Singles]:
    tables = {}
    for (mu, sigma), count in collections.Counter(spreads).most_common(_MOST_TABLES):
        if count >= _LEAST_SHARING:
            tables[mu, sigma] = np.exp(normal_levels() * np.float32(sigma) + np.float32(mu))
    return tables


def _runs(
    spreads: list[_Parameters], tables: dict[_Parameters, Singles], least_rows: float
) -> list[_RowRun]:
    runs: list[_RowRun] = []
    end = 0
    for spread, alike in itertools.groupby(spreads):
        start = end
        end += len(list(alike))
        table = tables.get(spread) if end - start >= least_rows else None
        if table is None and runs and runs[-1].table is None:
            start = runs.pop().rows.start  # Rows without a table need not share a spread.
        runs.append(_RowRun(slice(start, end), table))
    return runs


@functools.cache
def normal_levels() -> Singles:
    """The mean of a standard normal within each of its equally likely slices."""
    lower_half = (np.arange(1, _LEVELS // 2 + 1) / _LEVELS).tolist()
    bounds = np.array([-math.inf, *map(statistics.NormalDist().inv_cdf, lower_half)])
    density = np.exp(-(bounds**2) / 2) / math.sqrt(2 * math.pi)
    means = -np.diff(density) * _LEVELS
    return np.concatenate([means, -means[::-1]]).astype(np.float32)
