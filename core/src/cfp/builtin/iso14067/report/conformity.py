"""The self-check: the verdict with its open points, and in an annex the other requirements."""

import collections
import re
from collections.abc import Iterator

from cfp.base.problems import Finding
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.formatting import at_most, sentences
from cfp.model.checklist import Assessment
from cfp.model.document import Block, Grid, Paragraph, ReportRequest, Value
from cfp.model.footprint import Footprint
from cfp.model.readiness import OpenPoint
from cfp.model.standard import Rule

MOST_FINDINGS = 10
_LIMITING = (
    "factor.scope",
    "factor.default",
    "factor.supplier",
    "fuel.complete",
    "sampling.coverage",
)
_OF_DATA_ENTRY = (
    *("draft", "data.made_up", "factor.unconfirmed", "input.unused", "name.kind"),
    *("boundary.downstream", "boundary.outside", "boundary.unlinked", "row.repeated"),
    *("factor.default", "factor.plausible", "factor.screening", "factor.sum"),
    *("fuel.linked", "record.found", "import.confirmed"),
)
"""These look for slips in the entry of data. Where all is well, only their number is given."""


def conformity(request: ReportRequest) -> Iterator[Block]:
    footprint = request.footprint
    messages: dict[str, list[Phrase]] = collections.defaultdict(list)
    for finding in footprint.findings:
        if finding.level != "note":
            messages[finding.rule].append(finding.message)
    rows = [
        _row(point, messages.pop(point.rule, [point.found])) for point in footprint.readiness.points
    ]
    # A plugin may raise a finding under a rule that it has not declared.
    rows += [("—", "—", "—", _one_to_a_line(found)) for found in messages.values()]
    where = words("annexes.open_points" if rows else "annexes.none_open")
    yield Paragraph(sentences(words("annexes.conformity"), footprint.readiness.summary, where))
    if rows:
        keys = ("annexes.clause", "annexes.requirement", "annexes.verdict", "annexes.found")
        headers = tuple(map(words, keys))
        yield Grid(caption=words("annexes.open_caption"), headers=headers, rows=tuple(rows))


def _row(point: OpenPoint, found: list[Phrase]) -> tuple[Value, ...]:
    verdict = words("checklist.not_met" if point.is_checked else "checklist.not_checked")
    consequence = words("annexes.obstacle" if point.is_blocking else "annexes.limit")
    outcome = _one_to_a_line([verdict, consequence])
    return clause_label(point.clause), point.title, outcome, _one_to_a_line(found)


def _one_to_a_line(phrases: list[Phrase]) -> Phrase:
    return joined(*at_most(phrases, MOST_FINDINGS), between="\n")


def limiting_notes(footprint: Footprint) -> list[Finding]:
    """What breaks no requirement, but limits what the result covers."""
    verdicts = {one.rule: one.verdict for one in footprint.checklist}
    notes = (f for f in footprint.findings if f.level == "note" and f.rule in _LIMITING)
    return [note for note in notes if verdicts.get(note.rule) != "not_met"]


def checklist(request: ReportRequest) -> Iterator[Block]:
    """With the open points of `conformity`, it accounts for every rule that is counted."""
    footprint = request.footprint
    settled = _settled(footprint)
    routine = [rule for rule, one in settled if one.verdict == "met" and rule.id in _OF_DATA_ENTRY]
    idle = [rule for rule, one in settled if one.verdict == "not_applicable"]
    groups: dict[tuple[str, Phrase], list[Phrase]] = collections.defaultdict(list)
    for rule, one in settled:
        if one.verdict != "not_applicable" and rule not in routine:
            said = words("rendering.named_value", name=rule.title, value=one.basis)
            groups[rule.clause, one.label].append(said)
    yield Paragraph(words("annexes.checklist"))
    yield Grid(
        caption=words("annexes.checklist_caption"),
        headers=tuple(words(f"annexes.{key}") for key in ("clause", "basis", "verdict")),
        rows=tuple(
            (clause_label(clause), joined(*said, between="\n"), verdict)
            for (clause, verdict), said in groups.items()
        ),
    )
    notes: list[Phrase] = []
    if routine:
        notes.append(words("annexes.routine", count=len(routine)))
    if idle:
        notes.append(words("annexes.not_applicable", count=len(idle)))
    if notes:
        yield Paragraph(sentences(*notes), "small")


def _settled(footprint: Footprint) -> list[tuple[Rule, Assessment]]:
    """The rules that are no open point, in the standard's order."""
    rules = {rule.id: rule for rule in footprint.study.standard.rules}
    still_open = {point.rule for point in footprint.readiness.points}
    settled = [(rules[one.rule], one) for one in footprint.checklist if one.rule not in still_open]
    return sorted(settled, key=lambda pair: _place_in_standard(pair[0].clause))


def clause_label(clause: str) -> Phrase:
    if re.fullmatch(r"[A-Z]", clause):
        return words("annexes.annex", letter=clause)
    return clause


def _place_in_standard(clause: str) -> tuple[bool, bool, list[int], str]:
    """The sector's clauses, then its annexes, then ISO's clauses."""
    numbers = [int(number) for number in re.findall(r"\d+", clause)]
    return clause.startswith("ISO"), clause[:1].isalpha(), numbers, clause
