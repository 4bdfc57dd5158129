"""From the verdicts on a standard's rules to the one verdict on the study."""

import collections
from collections.abc import Collection, Mapping, Sequence

from cfp.base.problems import Finding
from cfp.base.text import Phrase, Text, joined
from cfp.model.checklist import Assessment
from cfp.model.readiness import Counts, OpenPoint, Readiness
from cfp.model.standard import Rule

_MOST_REMEDIES = 4


def readiness_of(
    rules: Sequence[Rule],
    checklist: Sequence[Assessment],
    findings: Mapping[str, Sequence[Finding]],
    *,
    statable: Collection[str],
    advisory: Collection[str],
) -> Readiness:
    """The verdict on the study, with its open points in the order in which to mend them.

    `findings` are by rule, gravest first. `Review` explains `statable` and `advisory`.
    """
    points = []
    for rule, assessment in zip(rules, checklist, strict=True):
        is_unchecked = assessment.verdict == "not_checked" and rule.id not in advisory
        if assessment.verdict == "not_met" or is_unchecked:
            under_rule = findings.get(rule.id, ())
            points.append(
                _open_point(rule, assessment, under_rule, is_statable=rule.id in statable)
            )
    # A plugin may raise an error or a warning under a rule that it has not declared.
    declared = {rule.id for rule in rules}
    for rule_id, under_rule in findings.items():
        if rule_id not in declared and under_rule and under_rule[0].level != "note":
            points.append(_undeclared_point(under_rule[0]))
    points.sort(key=lambda point: _urgency(point, findings.get(point.rule, ())), reverse=True)
    counts = collections.Counter(str(assessment.verdict) for assessment in checklist)
    return Readiness(counts=Counts(**counts), points=tuple(points))


def wording_of(phrase: Phrase) -> str:
    """The English of a phrase before its values are filled in, which like phrases share."""
    return phrase.en if isinstance(phrase, Text) else phrase


def _open_point(
    rule: Rule, assessment: Assessment, findings: Sequence[Finding], *, is_statable: bool
) -> OpenPoint:
    is_failed = assessment.verdict == "not_met"
    remedy = assessment.remedy
    at = assessment.at
    if findings and (findings[0].level != "note" or not remedy):
        gravest = findings[0]
        remedy = _remedies([finding for finding in findings if finding.level == gravest.level])
        at = gravest.at
    return OpenPoint(
        rule=rule.id,
        clause=rule.clause,
        title=rule.title,
        is_checked=is_failed,
        is_blocking=_has_error(findings) or (is_failed and not is_statable),
        found=assessment.basis,
        remedy=remedy,
        at=at,
        shortfall=rule.shortfall(assessment.verdict),
    )


def _undeclared_point(finding: Finding) -> OpenPoint:
    return OpenPoint(
        rule=finding.rule,
        clause=finding.clause,
        title=finding.rule,
        is_checked=True,
        is_blocking=True,
        found=finding.message,
        remedy=finding.remedy,
        at=finding.at,
    )


def _remedies(findings: Sequence[Finding]) -> Phrase:
    """A rule may fail in several ways, and mending the first alone would leave it open."""
    by_wording: dict[str, Phrase] = {}
    for finding in findings:
        if wording := wording_of(finding.remedy):
            by_wording.setdefault(wording, finding.remedy)
    if not by_wording:
        return ""
    return joined(*list(by_wording.values())[:_MOST_REMEDIES], between=Text(" ", ""))


def _urgency(point: OpenPoint, findings: Sequence[Finding]) -> tuple[bool, bool, bool, float]:
    """Errors come first, then other obstacles, then limits, each by the share that it concerns."""
    return _has_error(findings), point.is_blocking, point.is_checked, _share_concerned(findings)


def _has_error(findings: Sequence[Finding]) -> bool:
    return bool(findings) and findings[0].level == "error"


def _share_concerned(findings: Sequence[Finding]) -> float:
    """A warning of no one row concerns the whole result. Blank details come after the figures."""
    if not findings or findings[0].level == "note":
        return 0.0
    effect = findings[0].effect
    return 1.0 if effect is None else effect
