"""The data quality rating of annex B."""

from collections.abc import Sequence

import attrs

from cfp.sector import (
    Assessment,
    Factor,
    FactorScores,
    Finding,
    Footprint,
    Level,
    Quality,
    Review,
    Scoring,
    percent,
    sorted_out,
)
from cfp_aluminium.defaults import words

_LIMIT, _WORST = 3.0, 5
_AGES = (3, 4, 5, 6)
"""The greatest age in years for a TiR of 1, 2, 3 and 4."""


def time_score(age: int) -> int:
    return 1 + sum(age > limit for limit in _AGES)


def _counted(typed: Sequence[float | None], factor: Factor, age: int | None) -> list[float | None]:
    """TeR, GeR and TiR. The factor fills blank scores and limits typed ones."""
    own = FactorScores.of(factor)
    by_age = None if age is None else time_score(age)
    undated = 1 if own.is_timeless else None if factor.tier == "own" else _WORST
    defaults = (own.technology, own.place, by_age or undated)
    bests = (own.best_technology, own.best_place, by_age or 1)
    return [
        max(score, best) if score else default
        for score, default, best in zip(typed, defaults, bests, strict=True)
    ]


DQR = Scoring(("ter", "ger", "tir"), _counted)


def rate(footprint: Footprint, *, errors_only: bool) -> Review:
    rated = DQR.weighted(footprint, errors_only=errors_only)
    score, unscored = (
        (rated.score, rated.unscored) if rated else (0.0, float(bool(footprint.gross)))
    )
    # The limit cannot be shown to hold if the lines without a score could break it.
    is_open = score * (1 - unscored) + _WORST * unscored > _LIMIT + 1e-9 >= score
    outcomes: list[Finding | Assessment] = []
    if unscored:
        is_error = is_open or not DQR.is_typed(footprint)
        key = "checks.unscored_error" if is_error else "checks.unscored"
        level: Level = "error" if is_error else "warning"
        found = words.finding("quality.unscored", level, key, share=percent(unscored))
        outcomes.append(attrs.evolve(found, effect=unscored))
    if score > _LIMIT:
        outcomes.append(words.finding("quality.threshold", "error", "checks.dqr", score=score))
    if errors_only or rated is None:
        return Review(**sorted_out(outcomes), unchecked=("quality.threshold",))
    basis = words("checks.dqr_open" if is_open else "checks.dqr_is", score=score)
    outcomes += [
        Assessment("quality.threshold", "not_checked" if is_open else "met", basis),
        Assessment("quality.unscored", "met", words("checks.scored")),
        *DQR.notes(footprint, "quality.unscored"),
    ]
    quality = Quality(
        score=score,
        grade=words("labels.over_limit" if score > _LIMIT else "labels.within_limit"),
        scale=words("report.scale"),
        stages=rated.stages,
    )
    return Review(**sorted_out(outcomes), quality=quality)
