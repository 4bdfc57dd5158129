"""The total under other published figures, where those for one thing are far apart."""

import collections
import math
from collections.abc import Iterator

from cfp.base.translations import words
from cfp.model.analysis import Alternative
from cfp.model.factor import Factor
from cfp.model.footprint import Footprint


def under_rival_figures(footprint: Footprint) -> Iterator[Alternative]:
    """One factor at a time, the weightiest first. The total is linear in each."""
    factors: dict[str, Factor] = {}
    values: dict[str, list[float]] = collections.defaultdict(list)
    for part in footprint.lines:
        factor = part.line.factor
        if factor.rivals and part.value:
            factors[factor.key] = factor
            values[factor.key].append(part.value)
    carried = {key: math.fsum(parts) for key, parts in values.items()}
    for key in sorted(carried, key=lambda key: -abs(carried[key])):
        factor = factors[key]
        for number, rival in enumerate(factor.rivals, 1):
            name = words(
                "rivals.in_place",
                used=factor.name,
                other=rival.name,
                figure=str(rival.quantity),
                source=rival.source,
            )
            total = footprint.total + carried[key] * (rival.ratio - 1)
            yield Alternative(topic="factor", key=f"{key}#{number}", name=name, total=total)
