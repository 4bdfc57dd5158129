"""Rating a footprint's data by several indicators, which are typed in columns of each row."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import TypeAlias

import attrs

from cfp.base.figures import percent
from cfp.base.frozen import frozen
from cfp.base.problems import Finding
from cfp.base.text import Phrase, first_few
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.hotspots import largest
from cfp.builtin.iso14067.checks.verdict_evidence import in_format_2, left_open
from cfp.builtin.iso14067.checks.weighted_scores import WeightedScore, weighted_score, without_noise
from cfp.engine.product_totals import LazyFootprint
from cfp.model.checklist import Assessment
from cfp.model.contributions import Contribution
from cfp.model.factor import Factor
from cfp.model.footprint import Footprint
from cfp.model.inventory import Line
from cfp.model.taken_names import as_declared

_Scores: TypeAlias = Sequence[float | None]
_SAME_RATING = 0.005 + 1e-9
"""A rating is shown to two decimals."""


@attrs.frozen
class Datum:
    """One name and set of scores in one process and stage, however many rows and gases it has.

    A standard that limits the score of each major datum gets them from `Scoring.major`.

    Attributes:
        name: The name of its rows.
        parts: Its lines in the footprint.
        scores: One for each indicator, as it counts.
        score: Their mean, or None if one is missing.
        value: In kgCO2e per declared unit.
    """

    name: Phrase
    parts: list[Contribution]
    scores: _Scores
    score: float | None
    value: float


@frozen
class Scoring:
    """A standard's indicators of data quality, which users type in columns of each row.

    A line's score is the mean of its indicators. Make one `Scoring` for all products, so that cfp
    solves for them at once, and ask it in `cfp_check`:

        def as_typed(scores, factor, age):
            return scores

        SCORING = Scoring(("technology", "place", "time"), as_typed)
        rating = SCORING.weighted(footprint, errors_only=errors_only)

    Attributes:
        columns: The column of each indicator.
        counted: Gives a line's scores as they count, from those typed in `columns`, its factor, and
            the factor's age in years where that is known. `FactorScores` helps to fill a blank.
        by_age: The column that the standard's own table fills from a factor's age. A score from
            that table is no suggestion of cfp's, and needs no confirming.
    """

    columns: tuple[str, ...]
    counted: Callable[[_Scores, Factor, int | None], _Scores]
    by_age: str = ""

    def weighted(self, footprint: Footprint, *, errors_only: bool = False) -> WeightedScore | None:
        """The mean score, weighted by emissions. With `errors_only` it has none by stage."""
        year = _year(footprint)
        if not errors_only:
            return weighted_score(footprint, lambda part: _mean(self._scores(part.line, year)))
        scored = footprint.weighted_sum(_OfScore(self, year, _is_scored))
        if not scored:
            return None
        points = footprint.weighted_sum(_OfScore(self, year, _points))
        return WeightedScore(
            without_noise(points / scored), {}, without_noise(1 - scored / footprint.gross)
        )

    def is_typed(self, footprint: Footprint) -> bool:
        """Whether any line that counts has a typed score."""
        return bool(footprint.weighted_sum(self._has_typed))

    def has(self, footprint: Footprint, test: Callable[[float | None], bool]) -> bool:
        """Whether any line that counts has a score that passes the test."""
        return bool(footprint.weighted_sum(_OfScore(self, _year(footprint), test)))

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
        if isinstance(footprint, LazyFootprint):
            # Only a catalogue's products come without their lines.
            from cfp.builtin.iso14067.checks.major_data import major_groups

            groups = major_groups(footprint, key_of, reach)
            if groups is not None:
                return list(map(key_of.datum, groups))
        data = self.data(footprint)
        values = {index: datum.value for index, datum in enumerate(data)}
        return [data[index] for index in largest(values, reach)]

    def notes(self, footprint: Footprint, rule: str) -> Iterator[Finding]:
        """The note on the lines whose scores count otherwise than they were typed, if any do."""
        year = _year(footprint)
        parts = [part for part in footprint.lines if part.value]
        changed = [part for part in parts if self._is_changed(part.line, year)]
        if not changed:
            return
        changed.sort(key=lambda part: -abs(part.value))
        share = sum(abs(part.value) for part in changed) / footprint.gross
        names = first_few(part.line.name for part in changed)
        finding = words.finding(
            rule, "note", "rules.scores_derived", changed[0].at, share=percent(share), names=names
        )
        yield attrs.evolve(finding, effect=share)

    def suggested_share(
        self, footprint: Footprint, rating: float, confirmed: float | None
    ) -> float:
        """The share of the footprint whose scores are cfp's suggestions, and still proposals.

        The user confirms them by entering the `rating` that they give. So a confirmation lapses
        when a factor or an amount changes that rating.
        """
        if confirmed is not None and abs(confirmed - rating) <= _SAME_RATING:
            return 0.0
        suggested = footprint.weighted_sum(_IsSuggested(self, _year(footprint)))
        if not suggested:
            return 0.0
        return suggested / footprint.gross

    def is_suggested(self, footprint: Footprint, datum: Datum) -> bool:
        """Whether any score of this datum was not typed."""
        test = _IsSuggested(self, _year(footprint))
        return any(test(part.line) for part in datum.parts)

    def unconfirmed(
        self, footprint: Footprint, rule: str, rating: float, share: float
    ) -> Assessment:
        """The verdict on a rule that rests on such proposals."""
        at = footprint.output.at.in_column("confirmed_rating")
        point = left_open(
            rule, "not_checked", "suggested", at, share=percent(share), rating=f"{rating:.2f}"
        )
        return in_format_2(footprint.study, point)

    def _is_changed(self, line: Line, year: int | None) -> bool:
        scores = self._scores(line, year)
        return None not in scores and scores != self._typed_scores(line)

    def _typed_scores(self, line: Line) -> _Scores:
        row = line.row
        return tuple([getattr(row, as_declared(type(row), name), None) for name in self.columns])

    def _has_typed(self, line: Line) -> bool:
        return any(self._typed_scores(line))

    def _scores(self, line: Line, year: int | None) -> _Scores:
        age = line.factor.age_in(year)
        return tuple(self.counted(self._typed_scores(line), line.factor, age))


@attrs.frozen
class _OfScore:
    """A function of a line's score. It equals its like, so one solve serves all products."""

    scoring: Scoring
    year: int | None
    weight: Callable[[float | None], float]

    def __call__(self, line: Line) -> float:
        return self.weight(_mean(self.scoring._scores(line, self.year)))


@attrs.frozen
class _IsSuggested:
    """Whether a line counts with a score that nobody typed."""

    scoring: Scoring
    year: int | None

    def __call__(self, line: Line) -> bool:
        scoring = self.scoring
        # The standard's table gives a score by age only where the age is known.
        by_table = ""
        if line.factor.age_in(self.year) is not None:
            by_table = scoring.by_age
        cells = zip(scoring.columns, scoring._typed_scores(line), strict=True)
        has_blank = any(score is None and name != by_table for name, score in cells)
        return has_blank and None not in scoring._scores(line, self.year)


@frozen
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
    if None in scores:
        return None
    return without_noise(sum(filter(None, scores)) / len(scores))


def _year(footprint: Footprint) -> int | None:
    period = footprint.study.settings.period
    return period.year if period else None
