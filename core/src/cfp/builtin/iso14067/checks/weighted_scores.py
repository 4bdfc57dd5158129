"""Data quality scores weighted by emissions, on whatever scale a sector uses."""

import collections
from collections.abc import Callable, Mapping

import attrs

from cfp.base.frozen import frozen
from cfp.model.contributions import Contribution
from cfp.model.factor import Factor
from cfp.model.footprint import Footprint
from cfp.model.tiers import place_score, technology_score

_SECOND_BEST = 2
_OF_NO_PLACE = 4
"""A rough figure with no region pools those of many countries, and so ranks as a foreign one."""


@frozen
class WeightedScore:
    """The data quality score of a product, as `weighted_score` and `Scoring.weighted` give it.

    Attributes:
        score: The mean of its lines' scores, each weighted by its emissions without their sign.
        stages: The same for each stage that has a scored line.
        unscored: The share of the footprint that has no score, and is left out of the means.
    """

    score: float
    stages: Mapping[str, float] = attrs.field(hash=False)
    unscored: float


def weighted_score(
    footprint: Footprint, score_of: Callable[[Contribution], float | None]
) -> WeightedScore | None:
    """The mean score of the product and of each stage; None where no line has a score.

    `score_of` gives a line's score on the standard's own scale, or None if it has none. Each line
    weighs by its emissions, and a credit as much as an emission of its size. Where scores are typed
    in columns, `Scoring` does this and more.
    """
    weights: dict[str, float] = collections.defaultdict(float)
    points: dict[str, float] = collections.defaultdict(float)
    unscored = 0.0
    for part in footprint.lines:
        score = score_of(part)
        if score is None:
            unscored += abs(part.value)
        elif part.value:
            weights[part.stage] += abs(part.value)
            points[part.stage] += abs(part.value) * score
    if not weights:
        return None
    stages = [stage for stage in footprint.stages if stage in weights]
    return WeightedScore(
        score=without_noise(sum(points.values()) / sum(weights.values())),
        stages={stage: without_noise(points[stage] / weights[stage]) for stage in stages},
        unscored=without_noise(unscored / footprint.gross),
    )


def without_noise(value: float) -> float:
    """Round a mean, so that lines which all score 3 give 3, and not a hair less or more."""
    return round(value, 11) + 0.0


@frozen
class FactorScores:
    """What a factor's own facts say for place and technology, from 1 (best) to 5.

    A `Scoring` uses it to fill a score that is left blank, and to limit one that is too good.

    Attributes:
        place: The score for a blank cell, or None where only the user can say.
        technology: The same for technology.
        best_place: The best that a typed score for place can be.
        best_technology: The same for technology.
        is_timeless: Whether it is chemistry or a standard's default, which does not age.
        is_default: Whether it is published or a default, and not the plant's or a supplier's own.
    """

    place: int | None
    technology: int | None
    best_place: int
    best_technology: int
    is_timeless: bool
    is_default: bool = False

    @classmethod
    def of(cls, factor: Factor) -> "FactorScores":
        """The scores that this factor supports."""
        place = place_score(factor)
        technology = technology_score(factor)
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
        best_place = place if place and is_abroad else 1
        return cls(
            place=place,
            technology=technology,
            best_place=best_place,
            best_technology=best_technology,
            is_timeless=is_timeless,
            is_default=is_default,
        )
