"""What every document says of how the study stands: its verdict, its stages and its gaps."""

from collections.abc import Iterable, Iterator, Sequence

import attrs

from cfp.base.figures import share
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.data_quality import is_proxy
from cfp.builtin.iso14067.report.formatting import name_list, sentences, with_detail
from cfp.builtin.iso14067.verification import verification_of
from cfp.model.contributions import Contribution
from cfp.model.document import (
    Block,
    Bullets,
    Document,
    Facts,
    Grid,
    Paragraph,
    Section,
    ToComplete,
)
from cfp.model.footprint import Footprint, StageState
from cfp.model.readiness import OpenPoint, Readiness, ReadinessStatus
from cfp.model.stages import after_gate, iso_stage, stage_label

_MOST_BLANKS_NAMED = 4
_WORTH_STATING = 0.01


def status_notices(footprint: Footprint) -> tuple[Phrase, ...]:
    """List what a page of figures must say first about the result that it shows.

    They say that it is a draft, an estimate for a product that was not made, a result with errors,
    or one of made-up data. A sound result has none. A plugin that makes a `Document` of its own
    passes them on, so that no figure is shown without them:

        Document(title=title, notices=notices(footprint), blocks=blocks)
    """
    phrases: list[Phrase] = []
    if footprint.is_draft:
        phrases.append(words("report.draft"))
    if footprint.is_estimate:
        phrases.append(words("quotes.notice"))
    errors = [
        finding
        for finding in footprint.findings
        if finding.level == "error" and finding.rule != "draft"
    ]
    if errors:
        clauses = list(dict.fromkeys(finding.clause or finding.rule for finding in errors))
        phrases.append(words("report.has_errors", count=len(errors), clauses=clauses))
    if footprint.settings.made_up:
        phrases.append(words("report.made_up"))
    return tuple(phrases)


def first_page_notices(footprint: Footprint) -> tuple[Phrase, ...]:
    """The notices for a document that may be handed to a customer or a verifier."""
    phrases: list[Phrase] = []
    if footprint.is_estimate:
        phrases.append(words("quotes.notice"))
    if footprint.readiness.status is ReadinessStatus.NOT_READY:
        phrases.append(sentences(footprint.readiness.headline, words("report.not_for_issue")))
    if footprint.settings.made_up:
        phrases.append(words("report.made_up"))
    return tuple(phrases)


def with_notice_of_blanks(document: Document) -> Document:
    """A copy whose first page names what is still to be completed, wherever that stands."""
    blocks = [block for block in (document.cover, document.summary, *document.blocks) if block]
    blanks = [value.what for value in _values(blocks) if type(value) is ToComplete]
    if not blanks:
        return document
    notice = words("report.has_blanks", names=name_list(blanks, _MOST_BLANKS_NAMED))
    return attrs.evolve(document, notices=(*document.notices, notice))


def _values(blocks: Iterable[Block]) -> Iterator[object]:
    for block in blocks:
        match block:
            case Section():
                yield from _values(block.blocks)
            case Paragraph():
                yield block.text
            case Bullets():
                yield from block.items
            case Facts():
                yield from (value for _, value in block.items)
            case Grid():
                yield from (cell for row in block.rows for cell in row)


def stages_in(footprint: Footprint, state: StageState) -> list[str]:
    """The stages that are in this state, in the order of the life cycle."""
    return [stage for stage, its_state in footprint.stage_states.items() if its_state is state]


def is_partial(footprint: Footprint) -> bool:
    """Whether any stage of the life cycle is outside the boundary, or has no data."""
    return set(footprint.stage_states.values()) != {StageState.HAS_DATA}


def kind_of_footprint(footprint: Footprint) -> Phrase:
    """The words for a partial footprint, or for one of the whole life cycle."""
    if is_partial(footprint):
        return words("report.partial")
    return words("report.whole")


def boundary_name(footprint: Footprint) -> Phrase:
    """Such as cradle to gate."""
    covered = set(map(iso_stage, footprint.stages))
    beyond = {stage for stage in covered if after_gate(stage)}
    if footprint.is_whole_life:
        return words("scope.to_grave")
    if covered == {"production"}:
        return words("scope.to_plant")
    if {"raw_materials", "production"} <= covered:
        if not beyond:
            return words("scope.to_gate")
        if beyond == {"distribution"}:
            return words("scope.to_customer")
    return words("scope.to_partial")


def boundary_extent(footprint: Footprint) -> Phrase:
    """The boundary's name, with only those stages that have data."""
    counted = [stage_label(stage) for stage in stages_in(footprint, StageState.HAS_DATA)]
    if not counted:
        return boundary_name(footprint)
    return words("scope.extent", name=boundary_name(footprint), stages=counted)


def missing_data(footprint: Footprint) -> list[Phrase]:
    """The stages and the transport that lie within the boundary, but are not in the result."""
    phrases: list[Phrase] = []
    empty = stages_in(footprint, StageState.NO_DATA)
    if empty:
        phrases.append(words("scope.no_data", stages=[stage_label(stage) for stage in empty]))
    if "raw_transport" not in empty and _lacks_freight(footprint):
        has_some = any(_is_inbound_freight(part) for part in footprint.lines)
        key = "scope.no_freight" if has_some else "scope.no_freight_at_all"
        phrases.append(words(key))
    return phrases


def known_gaps(footprint: Footprint) -> list[Phrase]:
    """All that is known to be missing from the result. It names nothing of the plant's."""
    phrases = missing_data(footprint)
    incomplete = sum(abs(part.value) for part in footprint.lines if part.line.factor.leaves_out)
    if incomplete >= _WORTH_STATING * footprint.gross > 0:
        phrases.append(words("scope.incomplete_factors", share=share(incomplete, footprint.gross)))
    return phrases


def _is_inbound_freight(part: Contribution) -> bool:
    return part.line.category == "transport" and iso_stage(part.stage).startswith("raw_")


def _lacks_freight(footprint: Footprint) -> bool:
    # The rule's other finding, of too much freight, is on a whole row and not on a blank cell.
    return any(
        finding.rule == "transport.inbound" and finding.at and finding.at.column
        for finding in footprint.findings
    )


def without_offsets(footprint: Footprint) -> Phrase:
    """The statement that no offset is counted. Nothing where the check has found one."""
    if any(finding.rule == "offset.apart" for finding in footprint.findings):
        return ""
    return words("report.no_offsets")


def secondary_share(footprint: Footprint) -> str:
    """How much of the footprint rests on secondary data, as a percentage."""
    if not footprint.gross:
        return "—"
    return share(footprint.secondary_share, 1)


def secondary_with_proxies(footprint: Footprint) -> Phrase:
    """The secondary share with that of proxies, for a reader who has no table of factors."""
    borrowed = footprint.weighted_sum(is_proxy)
    if not borrowed or borrowed < _WORTH_STATING * footprint.gross:
        return secondary_share(footprint)
    proxies = words("data.of_which_proxies", share=share(borrowed, footprint.gross))
    return with_detail(secondary_share(footprint), proxies)


def assurance(footprint: Footprint) -> Phrase:
    """Who verified the result. A claim without its body, number and date is not repeated."""
    verified = verification_of(footprint.settings)
    if verified is None:
        return words("report.self_declared")
    return verified.label


def verdict_with_counts(readiness: Readiness) -> Phrase:
    """The verdict on the study, and the tally of its rules."""
    return joined(readiness.status.label, readiness.tally, between=words("report.stop"))


def next_steps(readiness: Readiness) -> Phrase:
    """The steps that stand in the way, numbered and one to a line. Blank if there are none."""
    needed = [step for step in readiness.next_steps if step.is_blocking]
    steps = [
        words("report.step", number=number, label=step.label, remedy=step.remedy)
        for number, step in enumerate(needed, 1)
    ]
    rest = [point for point in readiness.obstacles if point not in needed]
    if rest:
        steps.append(words("readiness.further_obstacles", points=points_in_brief(rest)))
    if not steps:
        return ""
    return joined(*steps, between="\n")


def points_in_brief(points: Sequence[OpenPoint]) -> Phrase:
    """What falls short, with nothing of the plant's. Nothing where there are no points."""
    if not points:
        return ""
    labels = joined(*(point.label for point in points), between=words("report.semicolon"))
    return words("report.shortfalls", labels=labels)
