"""Data quality by annex B: five indicators, each scored 5 (best) to 1."""

import functools
from collections.abc import Iterator, Sequence
from pathlib import Path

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
    Scoring,
    percent,
    read_data,
)
from cfp_fabric.tables import MillOutput
from cfp_fabric.translations import words

_BEST = 5
_WORST = 1
# Clause 5.3.2: the largest data, until they pass 70 % of the footprint, must each score at least 3.
# They must pass 70 %, so a datum that ends at exactly 70 % brings in the next.
_MAJOR_SHARE = 0.7 + 2e-9
_LEAST_MAJOR_SCORE = 3

_Outcome = Finding | Assessment


def year_score(age: int) -> int:
    """The score for a factor that is so many years old."""
    for row in _read_year_scores():
        if age <= int(row["oldest_years"]):
            return int(row["score"])
    return _WORST


@functools.cache
def _read_year_scores() -> list[dict[str, str]]:
    return read_data(Path(__file__).parent / "data" / "scores.csv")


def grade(score: float) -> Phrase:
    """Table B.2: 5 is the first grade, and each whole point less is the next."""
    whole_points = int(round(score, 9))
    return words(f"labels.grade_{_BEST + 1 - whole_points}")


def _scores_that_count(
    typed: Sequence[float | None], factor: Factor, age: int | None
) -> list[float | None]:
    """Region, material, energy, process and year. The factor fills blanks and limits the rest."""
    region, material, energy, process, year = typed
    ranks = FactorScores.of(factor)
    by_place = _score_of_rank(ranks.place)
    by_technology = _score_of_rank(ranks.technology)
    return [
        _limit_score(region, best=_score_of_rank(ranks.best_place), default=by_place),
        _limit_score(material, best=_score_of_rank(ranks.best_technology), default=by_technology),
        energy or by_place,
        process or by_technology,
        _year_that_counts(year, factor, ranks, age),
    ]


def _score_of_rank(rank: int | None) -> int | None:
    """The core ranks a factor from 1 (best) to 5, which is the reverse of this standard."""
    if rank is None:
        return None
    return _BEST + 1 - rank


def _limit_score(typed: float | None, *, best: int | None, default: int | None) -> float | None:
    if not typed:
        return default
    return min(typed, best or _BEST)


def _year_that_counts(
    typed: float | None, factor: Factor, ranks: FactorScores, age: int | None
) -> float | None:
    if age is not None:
        by_age = year_score(age)
        return _limit_score(typed, best=by_age, default=by_age)
    if ranks.is_timeless:
        # Chemistry does not age, but a default is not of the study's own year either.
        default = _BEST - 1 if ranks.is_default else _BEST
        return typed or default
    # A user may know the year of a figure of their own. That of a published one is on record.
    if factor.tier != "own" and factor.year is None:
        return _limit_score(typed, best=_WORST, default=_WORST)
    return typed or _WORST


# Formula B.1: a datum's score is the mean of the five.
SCORING = Scoring(
    columns=("q_region", "q_material", "q_energy", "q_process", "q_year"),
    counted=_scores_that_count,
    by_age="q_year",
)


def rate_data_quality(
    footprint: Footprint, *, errors_only: bool
) -> tuple[Quality | None, list[_Outcome]]:
    """The product's rating by formulas B.2 and B.3, and the findings of clause 5.3.2."""
    rating = SCORING.weighted(footprint, errors_only=errors_only)
    outcomes: list[_Outcome] = []
    if rating is None:
        if footprint.gross:
            outcomes.append(_unscored_finding(footprint, share=1.0))
        outcomes.append(Assessment("quality.threshold", "not_checked", words("checks.no_scores")))
        return None, outcomes
    if rating.unscored:
        outcomes.append(_unscored_finding(footprint, share=rating.unscored))
    if errors_only:
        # Finding the major data is slow, and gives no error unless some score is poor.
        if SCORING.has(footprint, _is_poor):
            outcomes += _check_major_data(footprint)
        return None, outcomes
    outcomes += _check_major_data(footprint)
    outcomes += SCORING.notes(footprint, "quality.unscored")
    assert isinstance(footprint.output, MillOutput)
    suggested = SCORING.suggested_share(footprint, rating.score, footprint.output.confirmed_rating)
    outcomes += _assess_suggestions(footprint, rating.score, suggested=suggested)
    label = grade(rating.score)
    if suggested:
        label = words("labels.suggested", grade=label)
    quality = Quality(
        score=rating.score,
        grade=label,
        scale=words("report.scale"),
        stages=rating.stages,
        suggested=suggested,
        best_and_worst=(_BEST, _WORST),
    )
    return quality, outcomes


def _is_poor(score: float | None) -> bool:
    return score is not None and score < _LEAST_MAJOR_SCORE


def _unscored_finding(footprint: Footprint, *, share: float) -> Finding:
    rule = "quality.unscored"
    # With over 30 % unscored, some of it is among the data behind the first 70 %.
    if share > 1 - _MAJOR_SHARE + 1e-8 or not SCORING.is_typed(footprint):
        finding = words.finding(rule, "error", "checks.unscored_error", share=percent(share))
    else:
        finding = words.finding(rule, "warning", "checks.unscored", share=percent(share))
    return attrs.evolve(finding, effect=share)


def _assess_suggestions(
    footprint: Footprint, score: float, *, suggested: float
) -> Iterator[Assessment]:
    """A rule stays open while it rests on scores that cfp suggested and nobody confirmed."""
    if not suggested:
        count = len(footprint.lines)
        basis = words("checks.scored", count=count)
        yield Assessment.of("quality.unscored", basis, Examined(count))
        return
    yield SCORING.unconfirmed(footprint, "quality.unscored", score, suggested)
    major = SCORING.major(footprint, _MAJOR_SHARE)
    if any(SCORING.is_suggested(footprint, datum) for datum in major):
        yield SCORING.unconfirmed(footprint, "quality.threshold", score, suggested)


def _check_major_data(footprint: Footprint) -> Iterator[_Outcome]:
    major = SCORING.major(footprint, _MAJOR_SHARE)
    for datum in major:
        at = datum.parts[0].at
        if datum.score is None:
            yield words.finding(
                "quality.unscored", "warning", "checks.major_unscored", at, name=datum.name
            )
            yield Assessment("quality.threshold", "not_checked", words("checks.no_scores"))
        elif _is_poor(datum.score):
            yield words.finding(
                "quality.threshold", "error", "checks.poor", at, name=datum.name, score=datum.score
            )
    scores = [datum.score for datum in major if datum.score is not None]
    if scores:
        basis = words("checks.major", count=len(major), least=min(scores))
        evidence = Compared(min(scores), at_least=_LEAST_MAJOR_SCORE)
        yield Assessment.of("quality.threshold", basis, evidence)
