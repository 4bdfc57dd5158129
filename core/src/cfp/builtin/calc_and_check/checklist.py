"""What `cfp check` shows: each requirement, each finding, and then the verdict on the study."""

import collections

from cfp.base.problems import LEVELS, Finding
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.calc_and_check.verdict import balance_grids, verdict_blocks
from cfp.model.checklist import VERDICTS, Assessment
from cfp.model.document import Block, Document, Facts, Grid, Paragraph, Section
from cfp.model.footprint import Footprint
from cfp.model.standard import Rule

_MOST_LISTED = 10


def checklist_document(footprint: Footprint) -> Document:
    """The whole page."""
    blocks: list[Block] = [_requirements(footprint), *balance_grids(footprint)]
    if footprint.findings:
        details = Facts(tuple(map(_finding_with_level, footprint.findings)))
        blocks.append(Section("findings", words("listing.findings"), (details,)))
    counts = collections.Counter(finding.level for finding in footprint.findings)
    summary = words("listing.counts", **{level: counts[level] for level in LEVELS})
    blocks += [Paragraph(summary), *verdict_blocks(footprint.readiness)]
    reference = footprint.study.standard.reference
    return Document(title=footprint.product, subtitle=reference, blocks=tuple(blocks))


def _requirements(footprint: Footprint) -> Grid:
    """What needs attention comes last, next to the findings, where a terminal leaves the eye."""
    rules = {rule.id: rule for rule in footprint.study.standard.rules}
    assessments = sorted(footprint.checklist, key=lambda line: -VERDICTS.index(line.verdict))
    return Grid(
        caption="",
        headers=(words("listing.outcome"), words("listing.clause"), words("listing.rule")),
        rows=tuple(_requirement(rules[line.rule], line) for line in assessments),
    )


def _requirement(rule: Rule, assessment: Assessment) -> tuple[Phrase, ...]:
    basis = joined(rule.title, assessment.basis, between=words("listing.colon"))
    return assessment.label, rule.clause, joined(basis, _advice(assessment.remedy), between="\n")


def _finding_with_level(finding: Finding) -> tuple[Phrase, Phrase]:
    lines: list[Phrase] = [
        joined(finding.rule, finding.clause, finding.at, between=" · "),
        finding.message,
    ]
    lines += [joined("·", other.at, other.message) for other in finding.like[:_MOST_LISTED]]
    if len(finding.like) > _MOST_LISTED:
        lines.append(words("checklist.unlisted", count=len(finding.like) - _MOST_LISTED))
    lines.append(_advice(finding.remedy))
    return words(f"listing.{finding.level}"), joined(*lines, between="\n")


def _advice(remedy: Phrase) -> Phrase:
    if not remedy:
        return ""
    return joined("→", remedy)
