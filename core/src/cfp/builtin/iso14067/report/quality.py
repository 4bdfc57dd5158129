"""How well the data represent the product: in time, place and technology, and by tier."""

from collections.abc import Iterator

from cfp.base.figures import share
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.report.scope import dates
from cfp.builtin.iso14067.report.shown import bracketed, listed, sentences, share_of_gross
from cfp.builtin.iso14067.report.totals import secondary_share
from cfp.model.document import Block, Grid, Paragraph, ReportRequest, ToComplete, Value
from cfp.model.footprint import Footprint
from cfp.model.stages import stage_label
from cfp.model.tiers import tier_label, tier_shares

_RECENT_YEARS = 5


def quality(request: ReportRequest) -> Iterator[Block]:
    footprint = request.footprint
    if not footprint.gross:
        yield Paragraph(words("representativeness.nothing"))
        return
    rows = [(part, part.line.row) for part in footprint.lines]
    site = share_of_gross(footprint, (c for c, row in rows if row.data == "primary" and row.source))
    yield Paragraph(
        words("representativeness.introduction", site=site, secondary=secondary_share(footprint))
    )
    yield Grid(
        caption=words("representativeness.caption"),
        headers=(words("representativeness.aspect"), words("data.amount"), words("data.factor")),
        rows=tuple(_representativeness(footprint)),
    )
    names: dict[str, list[Phrase]] = {}
    for part in sorted(footprint.lines, key=lambda part: -abs(part.value)):
        names.setdefault(part.line.factor.tier, []).append(
            part.line.name if part.line.category == "combustion" else part.name
        )
    yield Grid(
        caption=words("representativeness.tiers_caption"),
        headers=(words("data.tier"), words("data.used_for"), words("data.weight")),
        rows=tuple(
            (tier_label(tier), listed(names[tier], 4), share(part, 1))
            for tier, part in tier_shares(footprint).items()
            if tier in names
        ),
        numeric=(2,),
    )
    if rated := footprint.quality:
        score = bracketed(f"{rated.score:.2f}", rated.grade)
        stages = [f"{s:.2f}" for s in rated.stages.values()]
        yield Paragraph(sentences(rated.scale, words("representativeness.rated", score=score)))
        yield Grid(
            caption=words("representativeness.scores_caption"),
            headers=(words("report.stage"), words("representativeness.score")),
            rows=tuple(zip(map(stage_label, rated.stages), stages, strict=True)),
            numeric=(1,),
        )


def _representativeness(footprint: Footprint) -> Iterator[tuple[Value, ...]]:
    settings, lines = footprint.study.settings, footprint.lines
    period = settings.period
    dated = [part for part in lines if part.line.factor.year]
    years = sorted({part.line.factor.year or 0 for part in dated})
    time: list[Phrase] = []
    if years:
        span = "–".join(map(str, dict.fromkeys((years[0], years[-1]))))
        time.append(words("representativeness.years", years=span))
    if period and years:
        old = [c for c in dated if period.year - (c.line.factor.year or 0) > _RECENT_YEARS]
        time.append(
            words(
                "representativeness.old", years=_RECENT_YEARS, share=share_of_gross(footprint, old)
            )
        )
    if undated := [c for c in lines if not c.line.factor.year and c.line.factor.basis != "carbon"]:
        time.append(words("representativeness.undated", share=share_of_gross(footprint, undated)))
    when = dates(period) if period else ToComplete(words("sections.period"), "period")
    yield words("representativeness.time"), when, sentences(*time) if time else "—"
    abroad = (c for c in lines if c.line.factor.nearness in ("regional", "foreign"))
    yield (
        words("representativeness.place"),
        words("representativeness.site", address=settings.address)
        if settings.address
        else ToComplete(words("representativeness.address"), "address"),
        words("representativeness.abroad", share=share_of_gross(footprint, abroad)),
    )
    yield (
        words("representativeness.technology"),
        words("representativeness.route")
        if settings.process_description
        else ToComplete(words("sections.process"), "process_description"),
        words(
            "representativeness.bases",
            **{
                basis: share_of_gross(footprint, (c for c in lines if c.line.factor.basis == basis))
                for basis in ("carbon", "primary", "secondary", "proxy")
            },
        ),
    )
