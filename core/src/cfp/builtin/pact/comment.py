"""A PACT footprint's comment. It goes to a customer, so it names no row, amount or supplier."""

from collections.abc import Iterator, Sequence

from cfp.base.figures import share
from cfp.base.text import Phrase, Text, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.verdict_evidence import quote_cell
from cfp.builtin.iso14067.report.status_notices import stages_in
from cfp.builtin.iso14067.verification import verification_of
from cfp.builtin.pact.emission_fields import delivery_kg, is_packaging, packaging_kg
from cfp.model.contributions import Contribution
from cfp.model.footprint import Footprint, StageState
from cfp.model.readiness import OpenPoint
from cfp.model.stages import stage_label

_NOTICEABLE = 0.005


def verdict_comments(footprint: Footprint) -> Iterator[Phrase]:
    """The verdict on the study, what it lacks, and who verified it if anybody did."""
    readiness = footprint.readiness
    settings = footprint.study.settings
    yield words("pact.comment", standard=footprint.study.standard.reference)
    if footprint.is_estimate:
        yield words("quotes.notice")
    if verification := verification_of(settings):
        yield verification.label
    if settings.made_up:
        yield words("rules.made_up")
    yield readiness.summary
    if footprint.has_errors:
        yield words("pact.has_errors")
    if readiness.obstacles:
        yield words("pact.obstacles", points=_labels_of(readiness.obstacles))
    if readiness.limits:
        yield words("pact.limits", points=_labels_of(readiness.limits))
    if empty := stages_in(footprint, StageState.NO_DATA):
        yield words("pact.no_data", stages=[stage_label(stage) for stage in empty])


def omitted_fields(
    footprint: Footprint, gate: Sequence[Contribution], *, has_uptake: bool
) -> Iterator[Phrase]:
    """Why a field that a reader would look for is absent, or says less than it seems to."""
    settings = footprint.study.settings
    output = footprint.output
    if settings.packaging_included is None:
        yield words("pact.packaging_unstated")
    elif not settings.packaging_included and any(map(is_packaging, gate)):
        yield words("pact.has_packaging")
    elif settings.packaging_included and packaging_kg(footprint, gate) is None:
        yield words("pact.packaging_unmarked")
    if settings.delivers is None and delivery_kg(footprint) > 0:
        yield words("pact.delivery_unstated")
    if None in (output.pact_technology, output.pact_geography, output.pact_time):
        yield words("pact.unrated")
    if output.biogenic_carbon and not has_uptake:
        yield words("pact.no_uptake")


def differences_from_report(footprint: Footprint, primary_percent: float) -> Iterator[Phrase]:
    """Where PACT's own definitions give a field that the declaration seems to contradict."""
    if footprint.gross and abs(primary_percent / 100 + footprint.secondary_share - 1) > _NOTICEABLE:
        yield words("pact.other_primary_share", secondary=share(footprint.secondary_share, 1))
    if not footprint.origins["dluc"] and not footprint.origins["land_use"]:
        yield words("pact.land_not_quantified")
    stated = quote_cell(footprint.settings.validity)
    if stated.holds:
        yield words("pact.stated_validity", validity=stated.text)
    else:
        yield words("pact.no_validity")
    yield words("pact.pact_validity")


def _labels_of(points: tuple[OpenPoint, ...]) -> Phrase:
    return joined(*(point.label for point in points), between=Text("; ", "；"))
