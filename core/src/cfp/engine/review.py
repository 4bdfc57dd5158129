"""Putting the plugins' findings and verdicts together."""

import collections
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

import attrs

from cfp.base.problems import LEVELS, Finding, Place
from cfp.base.text import Phrase, Text, joined, render
from cfp.base.translations import words
from cfp.engine.readiness import readiness_of, wording_of
from cfp.model.checklist import VERDICTS, Assessment
from cfp.model.footprint import Footprint
from cfp.model.review import Review
from cfp.model.supplement import Supplement

_Item = TypeVar("_Item", Finding, Assessment)

_MOST_APART = 3
"""So many findings of one wording are listed apart. More go under the largest."""
_MOST_QUOTED = 2
"""The basis of a verdict quotes so many findings, and counts the rest."""
_SPACE = Text(" ", "")


def apply_reviews(
    footprint: Footprint,
    noticed: Sequence[Finding],
    assessed: Sequence[Assessment],
    reviews: Sequence[Review],
    makers: Mapping[Place, str],
) -> Footprint:
    """The footprint with its findings, its checklist and its verdict.

    `noticed` and `assessed` come from reading the study and collecting its inventory. `makers`
    gives the process of each row of outputs.
    """
    standard = footprint.study.standard
    clauses = {rule.id: rule.clause for rule in standard.rules}
    raised = [*noticed, *(finding for review in reviews for finding in review.findings)]
    findings = arrange_findings(_with_effects(raised, footprint, makers, clauses), clauses)
    assessments = [*assessed, *_assessments_in(reviews)]
    if standard.needs_evidence:
        assessments = list(map(_require_evidence, assessments))

    findings_under = _by_rule(findings)
    assessments_under = _by_rule(assessments)
    checklist = tuple(
        _verdict_on(rule, findings_under[rule], assessments_under[rule]) for rule in clauses
    )
    readiness = readiness_of(
        standard.rules,
        checklist,
        findings_under,
        statable={rule for review in reviews for rule in review.statable},
        advisory={rule for review in reviews for rule in review.advisory},
    )
    undecided = {entry.rule for entry in checklist if entry.verdict not in ("met", "not_met")}

    # The sector's review comes after the core's, and so has the last word.
    quality = None
    hotspots = footprint.hotspots
    supplements: dict[str, Supplement] = {}
    for review in reviews:
        quality = review.quality or quality
        hotspots = review.hotspots or hotspots
        supplements.update(review.supplements)
    return attrs.evolve(
        footprint,
        findings=findings,
        checklist=checklist,
        readiness=readiness,
        supplements=supplements,
        breakdowns=tuple(breakdown for review in reviews for breakdown in review.breakdowns),
        unchecked=frozenset(undecided & {assessment.rule for assessment in assessments}),
        quality=quality,
        hotspots=hotspots,
    )


def _assessments_in(reviews: Sequence[Review]) -> Iterator[Assessment]:
    for review in reviews:
        yield from review.assessments
    for review in reviews:
        for rule in review.unchecked:
            yield Assessment(rule, "not_checked", words("checklist.no_data"))


def _require_evidence(assessment: Assessment) -> Assessment:
    """A rule that is said to be met, with nothing to show for it, has not been checked."""
    if assessment.verdict != "met" or assessment.evidence:
        return assessment
    return Assessment(assessment.rule, "not_checked", words("readiness.no_evidence"))


def _by_rule(items: Iterable[_Item]) -> dict[str, list[_Item]]:
    grouped = collections.defaultdict(list)
    for item in items:
        grouped[item.rule].append(item)
    return grouped


def _verdict_on(
    rule: str, findings: Sequence[Finding], assessments: Sequence[Assessment]
) -> Assessment:
    """An error or a warning fails a rule. Else the worst of what its checks state holds."""
    if len(assessments) == 1 and isinstance(assessments[0].basis, Text) and not findings:
        return assessments[0]
    quoted = [finding.message for finding in findings[:_MOST_QUOTED]]
    if len(findings) > _MOST_QUOTED:
        quoted.append(words("checklist.more", count=len(findings) - _MOST_QUOTED))
    if findings and findings[0].level != "note":
        return Assessment(rule, "not_met", joined(*quoted, between=_SPACE))

    verdicts = [assessment.verdict for assessment in assessments] or ["not_checked"]
    verdict = min(verdicts, key=VERDICTS.index)
    deciding = [assessment for assessment in assessments if assessment.verdict == verdict]
    bases = [*dict.fromkeys(assessment.basis for assessment in deciding), *quoted]
    if not bases:
        bases = [words("checklist.silent")]
    evidence = tuple(fact for assessment in deciding for fact in assessment.evidence)
    combined = Assessment(rule, verdict, joined(*bases, between=_SPACE), evidence=evidence)
    for assessment in deciding:
        if assessment.remedy:
            return attrs.evolve(combined, remedy=assessment.remedy, at=assessment.at)
    return combined


def _with_effects(
    findings: list[Finding],
    footprint: Footprint,
    makers: Mapping[Place, str],
    clauses: Mapping[str, str],
) -> list[Finding]:
    """Give each finding about a row the share of the footprint that it concerns, if it has none."""
    places = {finding.row for finding in findings if finding.effect is None}
    sizes = _sizes_at(set(filter(None, places)), footprint, makers)
    gross = footprint.gross if sizes else 0.0
    if not gross:
        return findings
    # A finding about the product's own row concerns all of its footprint.
    sizes[footprint.output.at] = gross

    def with_effect(finding: Finding) -> Finding:
        place = finding.row
        if place is None or finding.effect is not None:
            return finding
        # It gets its clause here too, which spares it a second copy when it is arranged.
        clause = finding.clause or clauses.get(finding.rule, "")
        return attrs.evolve(finding, effect=sizes[place] * finding.scale / gross, clause=clause)

    return list(map(with_effect, findings))


def _sizes_at(
    places: set[Place], footprint: Footprint, makers: Mapping[Place, str]
) -> dict[Place, float]:
    """What each of these rows adds, without signs. An output stands for its whole process."""
    sizes = dict.fromkeys(places, 0.0)
    if not places:
        return sizes
    # A number is quicker to look up than a place.
    numbers = {place.row for place in places}
    for part in footprint.lines:
        at = part.line.row.at
        if at.row in numbers and at in sizes:
            sizes[at] += abs(part.value)
    for transfer in footprint.transfers:
        at = transfer.link.row.at
        if at.row in numbers and at in sizes:
            sizes[at] += abs(transfer.value)
    for at in places:
        process = makers.get(at, "")
        if process in footprint.processes:
            sizes[at] = abs(footprint.processes[process])
    return sizes


def arrange_findings(findings: Iterable[Finding], clauses: dict[str, str]) -> tuple[Finding, ...]:
    """Give findings their clauses: gravest first, then by effect, with like ones together.

    Twelve monthly rows get one finding. More than three of one wording go under the largest,
    but for a draft's assumptions, each of which a report lists.
    """
    groups: dict[tuple[str, ...], list[Finding]] = collections.defaultdict(list)
    for finding in sorted(findings, key=_gravest_first):
        if not finding.clause:
            finding = attrs.evolve(finding, clause=clauses.get(finding.rule, ""))
        groups[finding.rule, finding.level, wording_of(finding.message)].append(finding)
    finished: list[Finding] = []
    for first, *like in map(_each_once, groups.values()):
        if len(like) < _MOST_APART or first.rule == "draft":
            finished += [first, *like]
        else:
            more = words("checklist.like", count=len(like))
            message = joined(first.message, more, between=_SPACE)
            finished.append(attrs.evolve(first, message=message, like=tuple(like)))
    return tuple(finished)


def _gravest_first(finding: Finding) -> tuple[int, float]:
    return LEVELS.index(finding.level), -(finding.effect or 0)


def _each_once(findings: list[Finding]) -> Iterable[Finding]:
    """Drop each finding that says the same as an earlier one."""
    names = [_names_in(finding.message) for finding in findings]
    counts = collections.Counter(names)
    first_saying: dict[object, Finding] = {}
    for key, finding in zip(names, findings, strict=True):
        # Most differ in a name, and so need not be put into words to be told apart.
        if counts[key] == 1:
            first_saying[key] = finding
        else:
            first_saying.setdefault(render(finding.message, "en"), finding)
    return first_saying.values()


def _names_in(message: Phrase) -> tuple[str, ...]:
    """The plain texts that are filled into a message, at any depth."""
    if not isinstance(message, Text) or not message.values:
        return ()
    names: tuple[str, ...] = ()
    for value in message.values.values():
        if type(value) is str:
            names += (value,)
        elif type(value) is Text:
            names += _names_in(value)
    return names
