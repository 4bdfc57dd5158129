"""The data quality rating of annex B."""

from cfp.sector import Contribution, Footprint, Quality, Review, percent, weighted_score
from cfp_aluminium.defaults import words
from cfp_aluminium.tables import Scored

_LIMIT = 3.0
_AGES = (3, 4, 5, 6)
"""The greatest age in years for a TiR of 1, 2, 3 and 4."""


def time_score(age: int) -> int:
    return 1 + sum(age > limit for limit in _AGES)


def rate(footprint: Footprint) -> Review:
    period = footprint.study.settings.period

    def dqr(part: Contribution) -> float | None:
        row, year = part.line.row, part.line.factor.year
        if not isinstance(row, Scored) or row.ter is None or row.ger is None:
            return None
        tir = row.tir or (time_score(period.year - year) if period and year else None)
        return None if tir is None else (row.ter + row.ger + tir) / 3

    rated = weighted_score(footprint, dqr)
    findings = []
    if rated is None or rated.unscored:
        share = percent(rated.unscored if rated else 1.0)
        findings.append(
            words.finding("quality.unscored", "warning", "checks.unscored", share=share)
        )
    if rated is None:
        return Review(findings=tuple(findings), unchecked=("quality.threshold",))
    if rated.score > _LIMIT:
        findings.append(
            words.finding("quality.threshold", "error", "checks.dqr", score=rated.score)
        )
    quality = Quality(
        score=rated.score,
        grade=words("labels.over_limit" if rated.score > _LIMIT else "labels.within_limit"),
        scale=words("report.scale"),
        stages=rated.stages,
    )
    return Review(findings=tuple(findings), quality=quality)
