"""Rating a footprint's data by several indicators, which are typed in columns of each row."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import TypeAlias

import attrs

from cfp.base.figures import percent
from cfp.base.problems import Finding
from cfp.base.text import Phrase, first_few
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.hotspots import largest
from cfp.builtin.iso14067.checks.major_data import major_groups
from cfp.builtin.iso14067.checks.verdict_evidence import in_format_2, left_open
from cfp.builtin.iso14067.checks.weighted_scores import WeightedScore, rounded, weighted_score
from cfp.engine.product_totals import Brief
from cfp.model.checklist import Assessment
from cfp.model.factor import Factor
from cfp.model.footprint import Contribution, Footprint
from cfp.model.inventory import Line
from cfp.model.taken_names import as_declared

_Scores: TypeAlias = Sequence[float | None]
_SAME_RATING = 0.005 + 1e-9
"""A rating is shown to two decimals."""


@attrs.frozen
class Datum:
    """One name and set of scores in one process and stage, however many rows and gases it has."""

    name: Phrase
    parts: list[Contribution]
    scores: _Scores
    """For each indicator, as it counts."""
    score: float | None
    """Their mean, or None if one is missing."""
    value: float
    """In kgCO2e per declared unit."""


@attrs.frozen
class Scoring:
    """A standard's indicators. A line's score is their mean.

    `counted(typed, factor, age)` gives a line's scores as they count, from those typed in its
    `columns`, its factor, and the factor's age in years where that is known. Make one `Scoring`
    for all products, so that cfp solves for them at once.
    """

    columns: tuple[str, ...]
    counted: Callable[[_Scores, Factor, int | None], _Scores]
    by_age: str = ""
    """The column that the standard's own table fills from a factor's age. That is no suggestion."""

    def weighted(self, footprint: Footprint, *, errors_only: bool = False) -> WeightedScore | None:
        """As `weighted_score`. With `errors_only` there are no stages, and no line is read."""
        year = _year(footprint)
        if not errors_only:
            return weighted_score(footprint, lambda part: _mean(self._scores(part.line, year)))
        scored = footprint.weighted_sum(_Weight(self, year, _is_scored))
        if not scored:
            return None
        points = footprint.weighted_sum(_Weight(self, year, _points))
        return WeightedScore(rounded(points / scored), {}, rounded(1 - scored / footprint.gross))

    def is_typed(self, footprint: Footprint) -> bool:
        """Whether any line that counts has a typed score."""
        return bool(footprint.weighted_sum(self._has_typed))

    def has(self, footprint: Footprint, test: Callable[[float | None], bool]) -> bool:
        """Whether any line that counts has a score that passes the test."""
        return bool(footprint.weighted_sum(_Weight(self, _year(footprint), test)))

    def data(self, footprint: Footprint) -> list[Datum]:
        """The footprint's data, largest first."""
        key_of = _DatumKey(self, _year(footprint))
        groups: dict[Hashable, list[Contribution]] = {}
        for part in footprint.lines:
            groups.setdefault((part.stage, part.process, key_of(part.line)), []).append(part)
        return sorted(map(key_of.datum, groups.values()), key=lambda datum: -datum.value)

    def major(self, footprint: Footprint, reach: float) -> list[Datum]:
        """The largest data, until they reach that share. It is quick also with `errors_only`."""
        key_of = _DatumKey(self, _year(footprint))
        groups = major_groups(footprint, key_of, reach) if isinstance(footprint, Brief) else None
        if groups is not None:
            return list(map(key_of.datum, groups))
        data = self.data(footprint)
        return [data[i] for i in largest({i: datum.value for i, datum in enumerate(data)}, reach)]

    def notes(self, footprint: Footprint, rule: str) -> Iterator[Finding]:
        """The note on the lines whose scores count otherwise than they were typed, if any do."""
        year = _year(footprint)
        changed = [
            part
            for part in footprint.lines
            if part.value
            and None not in (scores := self._scores(part.line, year))
            and scores != self._typed(part.line)
        ]
        if changed:
            changed.sort(key=lambda part: -abs(part.value))
            share = sum(abs(part.value) for part in changed) / footprint.gross
            values = {"share": percent(share), "names": first_few(p.line.name for p in changed)}
            found = words.finding(rule, "note", "scoring.derived", changed[0].at, **values)
            yield attrs.evolve(found, effect=share)

    def suggested_share(
        self, footprint: Footprint, rating: float, confirmed: float | None
    ) -> float:
        """The share of the footprint whose scores are cfp's suggestions, and still proposals.

        The user confirms them by entering the `rating` that they give. So a confirmation lapses
        when a factor or an amount changes that rating.
        """
        if confirmed is not None and abs(confirmed - rating) <= _SAME_RATING:
            return 0.0
        suggested = footprint.weighted_sum(_Suggested(self, _year(footprint)))
        return suggested / footprint.gross if suggested else 0.0

    def is_suggested(self, footprint: Footprint, datum: Datum) -> bool:
        """Whether any score of this datum was not typed."""
        test = _Suggested(self, _year(footprint))
        return any(test(part.line) for part in datum.parts)

    def unconfirmed(
        self, footprint: Footprint, rule: str, rating: float, share: float
    ) -> Assessment:
        """The verdict on a rule that rests on such proposals."""
        at = footprint.output.at.in_column("confirmed_rating")
        values = {"share": percent(share), "rating": f"{rating:.2f}"}
        return in_format_2(
            footprint.study, left_open(rule, "not_checked", "suggested", at, **values)
        )

    def _typed(self, line: Line) -> _Scores:
        row = line.row
        return tuple([getattr(row, as_declared(type(row), name), None) for name in self.columns])

    def _has_typed(self, line: Line) -> bool:
        return any(self._typed(line))

    def _scores(self, line: Line, year: int | None) -> _Scores:
        age = line.factor.age_in(year)
        return tuple(self.counted(self._typed(line), line.factor, age))


@attrs.frozen
class _Weight:
    """A function of a line's score. It equals its like, so one solve serves all products."""

    scoring: Scoring
    year: int | None
    of: Callable[[float | None], float]

    def __call__(self, line: Line) -> float:
        return self.of(_mean(self.scoring._scores(line, self.year)))


@attrs.frozen
class _Suggested:
    """Whether a line counts with a score that nobody typed."""

    scoring: Scoring
    year: int | None

    def __call__(self, line: Line) -> bool:
        scoring = self.scoring
        by_table = scoring.by_age if line.factor.age_in(self.year) is not None else ""
        cells = zip(scoring.columns, scoring._typed(line), strict=True)
        has_blank = any(score is None and name != by_table for name, score in cells)
        return has_blank and None not in scoring._scores(line, self.year)


@attrs.frozen
class _DatumKey:
    """What tells the data of one stage and process apart."""

    scoring: Scoring
    year: int | None

    def __call__(self, line: Line) -> Hashable:
        return str(line.name), self.scoring._scores(line, self.year)

    def datum(self, parts: list[Contribution]) -> Datum:
        line = parts[0].line
        scores = self.scoring._scores(line, self.year)
        return Datum(line.name, parts, scores, _mean(scores), sum(part.value for part in parts))


def _is_scored(score: float | None) -> bool:
    return score is not None


def _points(score: float | None) -> float:
    return score or 0.0


def _mean(scores: _Scores) -> float | None:
    return None if None in scores else rounded(sum(filter(None, scores)) / len(scores))


def _year(footprint: Footprint) -> int | None:
    period = footprint.study.settings.period
    return period.year if period else None
