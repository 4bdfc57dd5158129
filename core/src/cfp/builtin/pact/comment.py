"""A PACT footprint's comment. It goes to a customer, so it names no row, amount or supplier."""

from collections.abc import Iterator

from cfp.base.figures import share
from cfp.base.text import Phrase, Text, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.verdict_evidence import quoted
from cfp.builtin.iso14067.verification import verification_of
from cfp.model.footprint import Footprint, StageState
from cfp.model.readiness import OpenPoint
from cfp.model.stages import stage_label

_NOTICEABLE = 0.005


def verdict_comments(footprint: Footprint) -> Iterator[Phrase]:
    """The verdict on the study, what it lacks, and who verified it if anybody did."""
    readiness, settings = footprint.readiness, footprint.study.settings
    yield words("pact.comment", standard=footprint.study.standard.reference)
    if footprint.is_estimate:
        yield words("quotes.notice")
    if verification := verification_of(settings):
        yield verification.label
    if settings.made_up:
        yield words("checks.made_up")
    yield readiness.summary
    if footprint.has_errors:
        yield words("pact.has_errors")
    if readiness.obstacles:
        yield words("pact.obstacles", points=_listed(readiness.obstacles))
    if readiness.limits:
        yield words("pact.limits", points=_listed(readiness.limits))
    states = footprint.stage_states
    if empty := [stage_label(stage) for stage in states if states[stage] is StageState.NO_DATA]:
        yield words("pact.no_data", stages=empty)


def differences_from_report(footprint: Footprint, primary_percent: float) -> Iterator[Phrase]:
    """Where PACT's own definitions give a field that the declaration seems to contradict."""
    if footprint.gross and abs(primary_percent / 100 + footprint.secondary_share - 1) > _NOTICEABLE:
        yield words("pact.other_primary_share", secondary=share(footprint.secondary_share, 1))
    if not footprint.origins["dluc"] and not footprint.origins["land_use"]:
        yield words("pact.land_not_quantified")
    stated = quoted(footprint.settings.validity)
    if stated.holds:
        yield words("pact.stated_validity", validity=stated.text)
    else:
        yield words("pact.no_validity")
    yield words("pact.pact_validity")


def _listed(points: tuple[OpenPoint, ...]) -> Phrase:
    return joined(*(point.label for point in points), between=Text("; ", "；"))
