"""Lognormal multipliers in single precision.

Monte Carlo spends most of its time here. The Box–Muller transform uses only functions that numpy
vectorizes, which makes it several times as fast as `Generator.lognormal`.
"""

import math

import numpy as np
from numpy.typing import NDArray

Singles = NDArray[np.float32]

_TILE = 32_768
"""So many numbers are made at a time, to stay within the processor's cache."""
_STEP = np.float32(2.0**-31)
_ANGLE_STEP = np.float32(math.pi * 2.0**-31)


def fill_lognormal(out: Singles, mu: Singles, sigma: Singles, bits: np.random.BitGenerator) -> None:
    """Fill each row of `out` with exp(mu + sigma·z). It must have an even number of columns."""
    rows = max(1, _TILE // out.shape[1])
    for start in range(0, len(out), rows):
        tile = out[start : start + rows]
        _fill_normal(tile.reshape(2, -1), bits)
        tile *= sigma[start : start + rows, None]
        tile += mu[start : start + rows, None]
        np.exp(tile, out=tile)


def _fill_normal(pairs: Singles, bits: np.random.BitGenerator) -> None:
    raw = np.asarray(bits.random_raw(pairs.shape[1]))
    for_radius, for_angle = raw.view(np.int32).reshape(2, -1)
    # An odd number is never zero, so the logarithm is finite. The tails reach 6.5 sigma.
    for_radius |= 1
    radius, angle = for_radius.astype(np.float32), for_angle.astype(np.float32)
    np.abs(radius, out=radius)
    radius *= _STEP
    np.log(radius, out=radius)
    radius *= -2
    np.sqrt(radius, out=radius)
    angle *= _ANGLE_STEP
    np.cos(angle, out=pairs[0])
    np.sin(angle, out=pairs[1])
    pairs *= radius
