"""The self-check: the verdict with its open points, and in an annex the other requirements."""

import collections
import re
from collections.abc import Iterator

from cfp.base.problems import Finding
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.formatting import at_most, sentences
from cfp.builtin.iso14067.rules import LIMITING, ROUTINE
from cfp.model.checklist import Assessment
from cfp.model.document import Block, Grid, Paragraph, ReportRequest, Value
from cfp.model.footprint import Footprint
from cfp.model.readiness import OpenPoint
from cfp.model.standard import Rule

MOST_FINDINGS = 10


def conformity(request: ReportRequest) -> Iterator[Block]:
    """The verdict on the study, and a table of the requirements that are still open."""
    footprint = request.footprint
    messages: dict[str, list[Phrase]] = collections.defaultdict(list)
    for finding in footprint.findings:
        if finding.level != "note":
            messages[finding.rule].append(finding.message)
    rows = []
    for point in footprint.readiness.points:
        rows.append(_open_point_row(point, messages.pop(point.rule, [point.found])))
    # No warning may go unprinted, even if a plugin has added it after the verdict was made.
    rows += [("—", "—", "—", _one_to_a_line(others)) for others in messages.values()]
    pointer = "annexes.open_points" if rows else "annexes.none_open"
    yield Paragraph(
        sentences(words("annexes.conformity"), footprint.readiness.summary, words(pointer))
    )
    if rows:
        keys = ("annexes.clause", "annexes.requirement", "annexes.verdict", "annexes.found")
        headers = tuple(map(words, keys))
        yield Grid(caption=words("annexes.open_caption"), headers=headers, rows=tuple(rows))


def _open_point_row(point: OpenPoint, messages: list[Phrase]) -> tuple[Value, ...]:
    verdict = "checklist.not_met" if point.is_checked else "checklist.not_checked"
    consequence = "annexes.obstacle" if point.is_blocking else "annexes.limit"
    outcome = _one_to_a_line([words(verdict), words(consequence)])
    return clause_label(point.clause), point.title, outcome, _one_to_a_line(messages)


def _one_to_a_line(phrases: list[Phrase]) -> Phrase:
    return joined(*at_most(phrases, MOST_FINDINGS), between="\n")


def limiting_notes(footprint: Footprint) -> list[Finding]:
    """The notes on what breaks no requirement, but limits what the result covers."""
    failed = {line.rule for line in footprint.checklist if line.verdict == "not_met"}
    notes = [finding for finding in footprint.findings if finding.level == "note"]
    return [note for note in notes if note.rule in LIMITING and note.rule not in failed]


def checklist(request: ReportRequest) -> Iterator[Block]:
    """With the open points of `conformity`, it accounts for every rule that is counted."""
    routine = 0
    not_applicable = 0
    bases: dict[tuple[str, Phrase], list[Phrase]] = collections.defaultdict(list)
    for rule, assessment in _without_open_points(request.footprint):
        if assessment.verdict == "not_applicable":
            not_applicable += 1
        elif assessment.verdict == "met" and rule.id in ROUTINE:
            routine += 1
        else:
            basis = words("rendering.named_value", name=rule.title, value=assessment.basis)
            bases[rule.clause, assessment.label].append(basis)
    yield Paragraph(words("annexes.checklist"))
    yield Grid(
        caption=words("annexes.checklist_caption"),
        headers=tuple(words(f"annexes.{key}") for key in ("clause", "basis", "verdict")),
        rows=tuple(
            (clause_label(clause), joined(*of_clause, between="\n"), verdict)
            for (clause, verdict), of_clause in bases.items()
        ),
    )
    notes: list[Phrase] = []
    if routine:
        notes.append(words("annexes.routine", count=routine))
    if not_applicable:
        notes.append(words("annexes.not_applicable", count=not_applicable))
    if notes:
        yield Paragraph(sentences(*notes), "small")


def _without_open_points(footprint: Footprint) -> list[tuple[Rule, Assessment]]:
    """The other rules with their verdicts, in the standard's order."""
    rules = {rule.id: rule for rule in footprint.study.standard.rules}
    still_open = {point.rule for point in footprint.readiness.points}
    others = [line for line in footprint.checklist if line.rule not in still_open]
    others.sort(key=lambda line: _place_in_standard(rules[line.rule].clause))
    return [(rules[line.rule], line) for line in others]


def clause_label(clause: str) -> Phrase:
    """A clause as a report cites it. A lone letter is an annex."""
    if re.fullmatch(r"[A-Z]", clause):
        return words("annexes.annex", letter=clause)
    return clause


def _place_in_standard(clause: str) -> tuple[bool, bool, list[int], str]:
    """The sector's clauses, then its annexes, then ISO's clauses."""
    numbers = [int(number) for number in re.findall(r"\d+", clause)]
    return clause.startswith("ISO"), clause[:1].isalpha(), numbers, clause
