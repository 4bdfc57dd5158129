"""The quality of the data, by the aspects of ISO 14067 6.3.5 and by the standard's own rating."""

from collections.abc import Callable, Iterator

from cfp.base.figures import share
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.formatting import (
    name_list,
    sentences,
    share_of_gross,
    stated_value,
)
from cfp.builtin.iso14067.report.lines import is_identity
from cfp.builtin.iso14067.report.scope import period_label
from cfp.builtin.iso14067.report.status_notices import known_gaps, secondary_share
from cfp.builtin.iso14067.report.totals import rating_label, tiers_in_use
from cfp.model.contributions import Contribution
from cfp.model.document import Block, Grid, Paragraph, ReportRequest
from cfp.model.footprint import Footprint
from cfp.model.inventory import Line
from cfp.model.review import Quality
from cfp.model.stages import stage_label

_RECENT_YEARS = 5


def quality(request: ReportRequest) -> Iterator[Block]:
    """A finding for each aspect. The user's own statement, where there is one, comes first."""
    footprint = request.footprint
    if not footprint.gross:
        yield Paragraph(words("representativeness.nothing"))
        return
    site = share_of_gross(footprint, filter(_is_site_data, footprint.lines))
    secondary = secondary_share(footprint)
    yield Paragraph(words("representativeness.introduction", site=site, secondary=secondary))
    settings = footprint.settings
    consistency = stated_value(settings, "consistency")
    reproducibility = stated_value(settings, "reproducibility")
    aspects = {
        "time": _time(footprint),
        "place": _place(footprint),
        "technology": _technology(footprint),
        "precision": stated_value(settings, "precision") or _precision(footprint),
        "completeness": _completeness(footprint),
        "consistency": consistency or words("representativeness.not_stated"),
        "reproducibility": reproducibility or words("representativeness.see_annex"),
    }
    yield Grid(
        caption=words("representativeness.caption"),
        headers=(words("representativeness.aspect"), words("representativeness.finding")),
        rows=tuple((words(f"representativeness.{key}"), text) for key, text in aspects.items()),
    )
    if footprint.quality:
        yield Paragraph(_standards_rating(footprint.quality))


def _is_site_data(part: Contribution) -> bool:
    """A row counts as the site's own only where it names its source."""
    return part.line.row.data == "primary" and bool(part.line.row.source)


def _portion(footprint: Footprint, key: str, test: Callable[[Line], bool]) -> Phrase:
    """A sentence on the lines that pass the test, or nothing where none does."""
    parts = [part for part in footprint.lines if part.value and test(part.line)]
    if not parts:
        return ""
    parts.sort(key=lambda part: -abs(part.value))
    return words(
        f"representativeness.{key}",
        share=share_of_gross(footprint, parts),
        names=name_list(map(_name, parts), most=3),
        years=_RECENT_YEARS,
    )


def _name(part: Contribution) -> Phrase:
    """A material's freight has a factor of its own, and must not be taken for the material."""
    if part.line.category == "transport":
        return part.line.label
    return part.line.name


def _time(footprint: Footprint) -> Phrase:
    period = footprint.settings.period
    phrases = []
    year = None
    if period:
        year = period.year
        phrases.append(words("representativeness.period", period=period_label(period)))
    years = {part.line.factor.year for part in footprint.lines if part.line.factor.year}
    if years:
        ends = sorted({min(years), max(years)})
        phrases.append(words("representativeness.years", years="–".join(map(str, ends))))

    def is_old(line: Line) -> bool:
        return (line.factor.age_in(year) or 0) > _RECENT_YEARS

    return sentences(
        *phrases,
        _portion(footprint, "old", is_old),
        _portion(footprint, "undated", _is_undated),
    )


def _is_undated(line: Line) -> bool:
    """A formula's constant, such as a fuel's carbon content, is not for any one year."""
    factor = line.factor
    return not factor.year and factor.provenance != "method" and factor.basis != "carbon"


def _place(footprint: Footprint) -> Phrase:

    abroad = ("regional", "foreign")
    return sentences(
        words("representativeness.tiers", tiers=tiers_in_use(footprint)),
        _portion(footprint, "abroad", lambda line: line.factor.nearness in abroad),
    )


def _technology(footprint: Footprint) -> Phrase:
    def is_proxy(line: Line) -> bool:
        return line.factor.basis == "proxy"

    def is_gas(line: Line) -> bool:
        return is_identity(line.factor)

    def is_measured(line: Line) -> bool:
        return line.factor.primary_share > 0 and not (is_proxy(line) or is_gas(line))

    def is_general(line: Line) -> bool:
        return not (is_measured(line) or is_proxy(line) or is_gas(line))

    return sentences(
        _portion(footprint, "measured", is_measured),
        _portion(footprint, "general", is_general),
        _portion(footprint, "proxies", is_proxy),
        _portion(footprint, "gases", is_gas),
    )


def _precision(footprint: Footprint) -> Phrase:
    def is_stated(line: Line) -> bool:
        return line.row.uncertainty is not None or line.row.gsd is not None

    return _portion(footprint, "stated", is_stated) or words("representativeness.none_stated")


def _completeness(footprint: Footprint) -> Phrase:
    phrases = known_gaps(footprint) or [words("representativeness.every_stage")]
    if footprint.excluded:
        phrases.append(words("representativeness.cut", count=len(footprint.excluded)))
    return sentences(*phrases)


def _standards_rating(rating: Quality) -> Phrase:
    phrases = [rating.scale, words("representativeness.rated", score=rating_label(rating))]
    if len(rating.stages) > 1:
        scores = [
            joined(stage_label(stage), f"{score:.2f}") for stage, score in rating.stages.items()
        ]
        phrases.append(words("representativeness.by_stage", scores=scores))
    if rating.suggested:
        phrases.append(words("representativeness.suggested", share=share(rating.suggested, 1)))
    return sentences(*phrases)
