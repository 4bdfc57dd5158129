"""The data quality rating (DQR) of annex B: three indicators, each scored 1 (best) to 5."""

from collections.abc import Iterator, Sequence

import attrs

from cfp.sector import (
    Assessment,
    Compared,
    Examined,
    Factor,
    FactorScores,
    Finding,
    Footprint,
    Phrase,
    Quality,
    Review,
    Scoring,
    percent,
    sorted_out,
)
from cfp_aluminium.defaults import words
from cfp_aluminium.tables import SmelterOutput

_BEST = 1
_WORST = 5
# The mean of all data, weighted by their footprints, must be no higher.
_LIMIT = 3.0
# The greatest age in years for a TiR of 1, 2, 3 and 4.
_AGE_LIMITS = (3, 4, 5, 6)


def time_score(age: int) -> int:
    """The TiR of a factor that is so many years old."""
    for score, limit in enumerate(_AGE_LIMITS, start=_BEST):
        if age <= limit:
            return score
    return _WORST


def _scores_that_count(
    typed: Sequence[float | None], factor: Factor, age: int | None
) -> list[float | None]:
    """TeR, GeR and TiR. The factor fills blank scores and limits typed ones."""
    technology, place, time = typed
    ranks = FactorScores.of(factor)
    if age is None:
        tir = time or _time_score_without_age(factor, ranks)
    else:
        by_age = time_score(age)
        tir = _limit_score(time, best=by_age, default=by_age)
    return [
        _limit_score(technology, best=ranks.best_technology, default=ranks.technology),
        _limit_score(place, best=ranks.best_place, default=ranks.place),
        tir,
    ]


def _limit_score(typed: float | None, *, best: int, default: int | None) -> float | None:
    if not typed:
        return default
    return max(typed, best)


def _time_score_without_age(factor: Factor, ranks: FactorScores) -> int | None:
    if ranks.is_timeless:
        # Chemistry does not age, but a default is not of the study's own year either.
        return _BEST + 1 if ranks.is_default else _BEST
    if factor.tier == "own":
        return None
    return _WORST


# A datum's DQR = (TeR + GeR + TiR) / 3.
DQR = Scoring(columns=("ter", "ger", "tir"), counted=_scores_that_count, by_age="tir")


def rate_data_quality(footprint: Footprint, *, errors_only: bool) -> Review:
    """The product's DQR = Σ(DQR × footprint) / Σ footprint, and whether it is within the limit."""
    rating = DQR.weighted(footprint, errors_only=errors_only)
    outcomes: list[Finding | Assessment] = []
    if rating is not None:
        outcomes += _rating_findings(footprint, rating.score, unscored=rating.unscored)
    elif footprint.gross:
        outcomes += _rating_findings(footprint, score=0.0, unscored=1.0)
    if errors_only or rating is None:
        return Review(**sorted_out(outcomes), unchecked=("quality.threshold",))
    score = rating.score
    assert isinstance(footprint.output, SmelterOutput)
    suggested = DQR.suggested_share(footprint, score, footprint.output.confirmed_rating)
    threshold = _assess_threshold(footprint, score, unscored=rating.unscored, suggested=suggested)
    outcomes.append(threshold)
    outcomes.append(_assess_scoring(footprint, score, suggested=suggested))
    outcomes += DQR.notes(footprint, "quality.unscored")
    quality = Quality(
        score=score,
        grade=_grade(score, threshold, suggested=suggested),
        scale=words("report.scale"),
        stages=rating.stages,
        suggested=suggested,
        best_and_worst=(_BEST, _WORST),
    )
    return Review(**sorted_out(outcomes), quality=quality)


def _with_worst_for_unscored(score: float, unscored: float) -> float:
    return score * (1 - unscored) + _WORST * unscored


def _rating_findings(footprint: Footprint, score: float, *, unscored: float) -> Iterator[Finding]:
    if unscored:
        # The limit cannot be shown to hold if the lines without a score could break it.
        could_break_limit = score <= _LIMIT + 1e-9 < _with_worst_for_unscored(score, unscored)
        rule = "quality.unscored"
        if could_break_limit or not DQR.is_typed(footprint):
            finding = words.finding(rule, "error", "checks.unscored_error", share=percent(unscored))
        else:
            finding = words.finding(rule, "warning", "checks.unscored", share=percent(unscored))
        yield attrs.evolve(finding, effect=unscored)
    if score > _LIMIT:
        yield words.finding("quality.threshold", "error", "checks.dqr", score=score)


def _assess_threshold(
    footprint: Footprint, score: float, *, unscored: float, suggested: float
) -> Assessment:
    """The limit is met only if it would hold with the worst score wherever nobody gave one."""
    worst_case = _with_worst_for_unscored(score, unscored) + (_WORST - _BEST) * suggested
    evidence = Compared(worst_case, at_most=_LIMIT)
    if evidence.holds:
        return Assessment.of("quality.threshold", words("checks.dqr_is", score=score), evidence)
    if suggested:
        return DQR.unconfirmed(footprint, "quality.threshold", score, suggested)
    return Assessment.of("quality.threshold", words("checks.dqr_open", score=score), evidence)


def _assess_scoring(footprint: Footprint, score: float, *, suggested: float) -> Assessment:
    if suggested:
        return DQR.unconfirmed(footprint, "quality.unscored", score, suggested)
    count = len(footprint.lines)
    return Assessment.of("quality.unscored", words("checks.scored", count=count), Examined(count))


def _grade(score: float, threshold: Assessment, *, suggested: float) -> Phrase:
    if score > _LIMIT:
        return words("labels.over_limit")
    if threshold.verdict == "met":
        return words("labels.within_limit")
    if suggested:
        return words("labels.suggested")
    return words("labels.partly_scored")
