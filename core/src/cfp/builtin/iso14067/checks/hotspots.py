"""The few parts that make up most of a result."""

from collections.abc import Mapping
from typing import TypeVar

K = TypeVar("K")

ROUNDING = 1e-9
"""Parts that come to exactly the share wanted have reached it."""


def largest(parts: Mapping[K, float], reach: float = 0.8) -> tuple[K, ...]:
    """The keys of the largest parts, in order, until they reach that share of all above zero.

    It gives a `Review` its hotspots. Credits and removals are left out:

        >>> largest({"power": 60, "resin": 30, "freight": 10, "credit": -5})
        ('power', 'resin')
    """
    ranked = sorted((key for key in parts if parts[key] > 0), key=lambda key: -parts[key])
    wanted = sum(parts[key] for key in ranked) * (reach - ROUNDING)
    chosen = []
    reached = 0.0
    for key in ranked:
        if reached >= wanted:
            break
        chosen.append(key)
        reached += parts[key]
    return tuple(chosen)
