"""What `cfp uncertainty` shows."""

from collections.abc import Iterator

from cfp.base.figures import percent, signed_percent
from cfp.base.translations import words
from cfp.builtin.iso14067.report.formatting import kg_per_unit
from cfp.builtin.iso14067.report.status_notices import notices
from cfp.model.analysis import SWING, Sensitivity, Uncertainty
from cfp.model.document import Block, Document, Facts, Grid, Histogram, Paragraph, Tornado
from cfp.model.footprint import Footprint

_MOST_SHOWN = 10
_LEAST_SHARE = 0.001


def analysis_document(
    footprint: Footprint, uncertainty: Uncertainty, sensitivity: Sensitivity
) -> Document:
    standard = footprint.study.standard
    return Document(
        title=footprint.product,
        subtitle=words("analysis.per", unit=standard.result_unit, per=str(footprint.declared_unit)),
        notices=notices(footprint),
        blocks=(*_uncertainty(footprint, uncertainty), *_sensitivity(footprint, sensitivity)),
    )


def _uncertainty(footprint: Footprint, spread: Uncertainty) -> Iterator[Block]:
    unit, per = footprint.study.standard.result_unit, kg_per_unit(footprint.study.standard)
    total, low, high = (
        spread.rounded(v, per) for v in (footprint.total, spread.p2_5, spread.p97_5)
    )
    if not spread.sd:
        yield Paragraph(words("analysis.exact", total=total, unit=unit), "headline")
        return
    yield Paragraph(
        words("analysis.interval", total=total, unit=unit, low=low, high=high), "headline"
    )
    if spread.caveat:
        yield Paragraph(spread.caveat, "warning")
    yield Facts(
        (
            (words("analysis.mean"), spread.rounded(spread.mean, per)),
            (words("analysis.median"), spread.rounded(spread.p50, per)),
            (words("analysis.sd"), spread.rounded(spread.sd, per)),
            (words("analysis.on_defaults"), percent(spread.default_share, 2)),
            (words("analysis.draws"), words("analysis.run", draws=spread.draws, seed=spread.seed)),
        )
    )
    yield Histogram(
        caption=words("analysis.histogram"),
        unit=unit,
        edges=tuple(edge / per for edge in spread.edges),
        counts=spread.counts,
        interval=(spread.p2_5 / per, spread.p97_5 / per),
    )
    yield Grid(
        caption=words("analysis.drivers"),
        headers=tuple(words(f"analysis.{key}") for key in ("input", "variance", "uncertainty")),
        rows=tuple(
            (d.label, percent(d.share, 2), words(f"analysis.{'stated' if d.stated else 'default'}"))
            for d in spread.drivers[:_MOST_SHOWN]
            if d.share >= _LEAST_SHARE or d is spread.drivers[0]
        ),
        numeric=(1,),
    )


def _sensitivity(footprint: Footprint, found: Sensitivity) -> Iterator[Block]:
    unit, per = footprint.study.standard.result_unit, kg_per_unit(footprint.study.standard)
    if found.swings:
        yield Tornado(
            caption=words("analysis.swings"),
            unit=unit,
            bars=tuple((s.label, s.low / per, s.high / per) for s in found.swings[:_MOST_SHOWN]),
            low_label=signed_percent(-SWING, 1),
            high_label=signed_percent(SWING, 1),
        )
    if found.caveat:
        yield Paragraph(found.caveat, "warning")
    if found.alternatives:
        total = footprint.total
        yield Grid(
            caption=words("analysis.alternatives"),
            headers=(words("analysis.choice"), unit, words("analysis.change")),
            rows=tuple(
                (other.name, other.total / per, signed_percent(other.total - total, total))
                for other in found.alternatives
            ),
            numeric=(1, 2),
        )
