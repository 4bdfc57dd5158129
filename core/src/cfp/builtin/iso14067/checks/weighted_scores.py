"""Data quality scores weighted by emissions, on whatever scale a sector uses."""

import collections
from collections.abc import Callable, Mapping

import attrs

from cfp.model.factor import Factor
from cfp.model.footprint import Contribution, Footprint
from cfp.model.tiers import place_score, technology_score

_SECOND_BEST = 2
_OF_NO_PLACE = 4
"""A rough figure with no region pools those of many countries, and so ranks as a foreign one."""


@attrs.frozen
class WeightedScore:
    """The mean score of a product, and of each of its stages."""

    score: float
    stages: Mapping[str, float] = attrs.field(hash=False)
    unscored: float
    """The share of the footprint that has no score, and is left out of the means."""


def weighted_score(
    footprint: Footprint, score_of: Callable[[Contribution], float | None]
) -> WeightedScore | None:
    """The mean score of the product and of each stage; None where no line has a score.

    A credit weighs as much as an emission of its size.
    """
    weights: dict[str, float] = collections.defaultdict(float)
    points: dict[str, float] = collections.defaultdict(float)
    unscored = 0.0
    for line in footprint.lines:
        score = score_of(line)
        if score is None:
            unscored += abs(line.value)
        elif line.value:
            weights[line.stage] += abs(line.value)
            points[line.stage] += abs(line.value) * score
    if not weights:
        return None
    return WeightedScore(
        rounded(sum(points.values()) / sum(weights.values())),
        {s: rounded(points[s] / weights[s]) for s in footprint.stages if s in weights},
        rounded(unscored / footprint.gross),
    )


def rounded(value: float) -> float:
    """So that lines which all score 3 give 3, and not a hair less or more."""
    return round(value, 11) + 0.0


@attrs.frozen
class FactorScores:
    """What a factor's own facts say for place and technology, from 1 (best) to 5.

    `place` and `technology` stand in for a score that is left blank, and are None where only the
    user can say. `best_place` and `best_technology` are the best that a typed score can be.
    """

    place: int | None
    technology: int | None
    best_place: int
    best_technology: int
    is_timeless: bool
    """Whether it is chemistry or a standard's default, which has no year and does not age."""
    is_default: bool = False
    """Whether it is published or a default, and not the plant's or its supplier's own."""

    @classmethod
    def of(cls, factor: Factor) -> "FactorScores":
        """The scores that this factor supports."""
        place, technology = place_score(factor), technology_score(factor)
        if factor.tier == "screening" and not factor.region:
            place = _OF_NO_PLACE
        is_abroad = factor.nearness in ("regional", "foreign")
        is_timeless = not factor.year and (
            factor.basis == "carbon" or factor.provenance == "method"
        )
        is_default = factor.tier != "own" and factor.primary_share < 1
        if is_default:
            # It was not made for this plant, and so is never the best that there could be.
            place = place and max(place, _SECOND_BEST)
            best_technology = _SECOND_BEST
        else:
            best_technology = 1
        if technology:
            # A factor from abroad is a proxy by its place, and may be for the very same material.
            best_technology = _SECOND_BEST if is_abroad else technology
        elif is_default or place == 1:
            technology = best_technology
        return cls(
            place=place,
            technology=technology,
            best_place=place if place and is_abroad else 1,
            best_technology=best_technology,
            is_timeless=is_timeless,
            is_default=is_default,
        )
