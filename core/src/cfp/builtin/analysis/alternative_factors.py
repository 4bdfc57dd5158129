"""The total under other published figures, where those for one thing are far apart."""

import collections
import math
from collections.abc import Iterator

from cfp.base.translations import words
from cfp.model.analysis import Alternative
from cfp.model.factor import Factor
from cfp.model.footprint import Footprint


def under_rival_figures(footprint: Footprint) -> Iterator[Alternative]:
    """The total with one factor at a time replaced by a rival figure, weightiest factor first.

    The total is linear in each factor, so nothing is calculated again.
    """
    factors: dict[str, Factor] = {}
    line_values: dict[str, list[float]] = collections.defaultdict(list)
    for part in footprint.lines:
        factor = part.line.factor
        if factor.rivals and part.value:
            factors[factor.key] = factor
            line_values[factor.key].append(part.value)
    kg_by_factor = {key: math.fsum(parts) for key, parts in line_values.items()}
    for key in sorted(kg_by_factor, key=lambda key: -abs(kg_by_factor[key])):
        factor = factors[key]
        for number, rival in enumerate(factor.rivals, 1):
            name = words(
                "rivals.in_place",
                used=factor.name,
                other=rival.name,
                figure=str(rival.quantity),
                source=rival.source,
            )
            total = footprint.total + kg_by_factor[key] * (rival.ratio - 1)
            yield Alternative(topic="factor", key=f"{key}#{number}", name=name, total=total)
