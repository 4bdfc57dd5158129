"""What `cfp uncertainty` shows."""

from collections.abc import Iterator

from cfp.base.figures import percent, signed_percent
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.report.formatting import kg_per_unit
from cfp.builtin.iso14067.report.status_notices import status_notices
from cfp.model.analysis import SWING, Sensitivity, Uncertainty
from cfp.model.document import Block, Document, Facts, Grid, Histogram, Paragraph, Tornado
from cfp.model.footprint import Footprint

_MOST_SHOWN = 10
_LEAST_SHARE = 0.001


def analysis_document(
    footprint: Footprint, uncertainty: Uncertainty, sensitivity: Sensitivity
) -> Document:
    """The terminal's page of both analyses."""
    standard = footprint.study.standard
    return Document(
        title=footprint.product,
        subtitle=words("analysis.per", unit=standard.result_unit, per=str(footprint.declared_unit)),
        notices=status_notices(footprint),
        blocks=(*_uncertainty(footprint, uncertainty), *_sensitivity(footprint, sensitivity)),
    )


def _uncertainty(footprint: Footprint, spread: Uncertainty) -> Iterator[Block]:
    unit = footprint.study.standard.result_unit
    per = kg_per_unit(footprint.study.standard)
    total = spread.rounded(footprint.total, per)
    low = spread.rounded(spread.p2_5, per)
    high = spread.rounded(spread.p97_5, per)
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
    yield _drivers_table(spread)


def _drivers_table(spread: Uncertainty) -> Grid:
    rows: list[tuple[Phrase, ...]] = []
    for driver in spread.drivers[:_MOST_SHOWN]:
        if rows and driver.share < _LEAST_SHARE:
            break
        basis = "analysis.stated" if driver.stated else "analysis.default"
        rows.append((driver.label, percent(driver.share, 2), words(basis)))
    return Grid(
        caption=words("analysis.drivers"),
        headers=(
            words("analysis.input"),
            words("analysis.variance"),
            words("analysis.uncertainty"),
        ),
        rows=tuple(rows),
        numeric=(1,),
    )


def _sensitivity(footprint: Footprint, sensitivity: Sensitivity) -> Iterator[Block]:
    unit = footprint.study.standard.result_unit
    per = kg_per_unit(footprint.study.standard)
    if sensitivity.swings:
        yield Tornado(
            caption=words("analysis.swings"),
            unit=unit,
            bars=tuple(
                (swing.label, swing.low / per, swing.high / per)
                for swing in sensitivity.swings[:_MOST_SHOWN]
            ),
            low_label=signed_percent(-SWING, 1),
            high_label=signed_percent(SWING, 1),
        )
    if sensitivity.caveat:
        yield Paragraph(sensitivity.caveat, "warning")
    if sensitivity.alternatives:
        total = footprint.total
        yield Grid(
            caption=words("analysis.alternatives"),
            headers=(words("analysis.choice"), unit, words("analysis.change")),
            rows=tuple(
                (other.name, other.total / per, signed_percent(other.total - total, total))
                for other in sensitivity.alternatives
            ),
            numeric=(1, 2),
        )
