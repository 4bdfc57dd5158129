"""What every document says of how the study stands: its verdict, its stages and its gaps."""

from collections.abc import Iterable, Iterator, Sequence

import attrs

from cfp.base.figures import share
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.data_quality import is_proxy
from cfp.builtin.iso14067.report.formatting import bracketed, listed, sentences
from cfp.builtin.iso14067.verification import verification_of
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
from cfp.model.footprint import Contribution, Footprint, StageState
from cfp.model.readiness import OpenPoint, Readiness, Status
from cfp.model.stages import after_gate, iso_stage, stage_label

_MOST_BLANKS_NAMED = 4
_WORTH_STATING = 0.01


def notices(footprint: Footprint) -> tuple[Phrase, ...]:
    """What a page of figures must say first: a draft, errors, or made-up data."""
    said: list[Phrase] = []
    if footprint.is_draft:
        said.append(words("report.draft"))
    if footprint.is_estimate:
        said.append(words("quotes.notice"))
    errors = [f for f in footprint.findings if f.level == "error" and f.rule != "draft"]
    if errors:
        clauses = list(dict.fromkeys(finding.clause or finding.rule for finding in errors))
        said.append(words("report.has_errors", count=len(errors), clauses=clauses))
    if footprint.settings.made_up:
        said.append(words("report.made_up"))
    return tuple(said)


def first_page_notices(footprint: Footprint) -> tuple[Phrase, ...]:
    """For a document that may be handed to a customer or a verifier."""
    said: list[Phrase] = []
    if footprint.is_estimate:
        said.append(words("quotes.notice"))
    if footprint.readiness.status is Status.NOT_READY:
        said.append(sentences(footprint.readiness.headline, words("report.not_for_issue")))
    if footprint.settings.made_up:
        said.append(words("report.made_up"))
    return tuple(said)


def with_notice_of_blanks(document: Document) -> Document:
    """A copy whose first page names what is still to be completed, wherever that stands."""
    blocks = [block for block in (document.cover, document.summary, *document.blocks) if block]
    blanks = [value.what for value in _values(blocks) if type(value) is ToComplete]
    if not blanks:
        return document
    notice = words("report.has_blanks", names=listed(blanks, _MOST_BLANKS_NAMED))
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
    return [stage for stage, its_state in footprint.stage_states.items() if its_state is state]


def stage_labels(footprint: Footprint, state: StageState) -> list[Phrase]:
    return [stage_label(stage) for stage in stages_in(footprint, state)]


def is_partial(footprint: Footprint) -> bool:
    """Whether any stage of the life cycle is outside the boundary, or has no data."""
    return set(footprint.stage_states.values()) != {StageState.HAS_DATA}


def kind_of_footprint(footprint: Footprint) -> Phrase:
    return words("report.partial" if is_partial(footprint) else "report.whole")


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
    counted = stage_labels(footprint, StageState.HAS_DATA)
    if not counted:
        return boundary_name(footprint)
    return words("scope.extent", name=boundary_name(footprint), stages=counted)


def missing_data(footprint: Footprint) -> list[Phrase]:
    """The stages and the transport that lie within the boundary, but are not in the result."""
    said: list[Phrase] = []
    empty = stages_in(footprint, StageState.NO_DATA)
    if empty:
        said.append(words("scope.no_data", stages=[stage_label(stage) for stage in empty]))
    if "raw_transport" not in empty and _lacks_freight(footprint):
        has_some = any(_is_inbound_freight(part) for part in footprint.lines)
        said.append(words("scope.no_freight" if has_some else "scope.no_freight_at_all"))
    return said


def known_gaps(footprint: Footprint) -> list[Phrase]:
    """All that is known to be missing from the result. It names nothing of the plant's."""
    said = missing_data(footprint)
    incomplete = sum(abs(part.value) for part in footprint.lines if part.line.factor.leaves_out)
    if incomplete >= _WORTH_STATING * footprint.gross > 0:
        said.append(words("scope.incomplete_factors", share=share(incomplete, footprint.gross)))
    return said


def _is_inbound_freight(part: Contribution) -> bool:
    return part.line.category == "transport" and iso_stage(part.stage).startswith("raw_")


def _lacks_freight(footprint: Footprint) -> bool:
    # The rule's other finding, of too much freight, is on a whole row and not on a blank cell.
    return any(f.rule == "transport.inbound" and f.at and f.at.column for f in footprint.findings)


def without_offsets(footprint: Footprint) -> Phrase:
    """The statement that no offset is counted. Nothing where the check has found one."""
    if any(finding.rule == "offset.apart" for finding in footprint.findings):
        return ""
    return words("report.no_offsets")


def secondary_share(footprint: Footprint) -> str:
    return share(footprint.secondary_share, 1) if footprint.gross else "—"


def secondary_with_proxies(footprint: Footprint) -> Phrase:
    """A reader who has no table of factors must still learn how much is borrowed."""
    borrowed = footprint.weighted_sum(is_proxy)
    if not borrowed or borrowed < _WORTH_STATING * footprint.gross:
        return secondary_share(footprint)
    proxies = words("data.of_which_proxies", share=share(borrowed, footprint.gross))
    return bracketed(secondary_share(footprint), proxies)


def assurance(footprint: Footprint) -> Phrase:
    """Who verified the result. A claim without its body, number and date is not repeated."""
    verified = verification_of(footprint.settings)
    if verified is None:
        return words("report.self_declared")
    return verified.label


def verdict_with_counts(readiness: Readiness) -> Phrase:
    return joined(readiness.status.label, readiness.tally, between=words("report.stop"))


def next_steps(readiness: Readiness) -> Phrase:
    """Those that stand in the way: numbered, one to a line. Nothing where there are none."""
    needed = [step for step in readiness.next_steps if step.is_blocking]
    steps = [
        words("report.step", number=number, label=step.label, remedy=step.remedy)
        for number, step in enumerate(needed, 1)
    ]
    if rest := [point for point in readiness.obstacles if point not in needed]:
        steps.append(words("readiness.further_obstacles", points=points_in_brief(rest)))
    return joined(*steps, between="\n") if steps else ""


def points_in_brief(points: Sequence[OpenPoint]) -> Phrase:
    """What falls short, with nothing of the plant's. Nothing where there are no points."""
    if not points:
        return ""
    labels = joined(*(point.label for point in points), between=words("report.semicolon"))
    return words("report.shortfalls", labels=labels)
