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
    standard, findings = footprint.study.standard, footprint.findings
    blocks: list[Block] = [_requirements(footprint), *balance_grids(footprint)]
    if findings:
        details = Facts(tuple((words(f"listing.{f.level}"), _detail(f)) for f in findings))
        blocks.append(Section("findings", words("listing.findings"), (details,)))
    counts = collections.Counter(finding.level for finding in findings)
    summary = words("listing.counts", **{level: counts[level] for level in LEVELS})
    blocks += [Paragraph(summary), *verdict_blocks(footprint.readiness)]
    return Document(title=footprint.product, subtitle=standard.reference, blocks=tuple(blocks))


def _requirements(footprint: Footprint) -> Grid:
    """What needs attention comes last, next to the findings, where a terminal leaves the eye."""
    pairs = zip(footprint.study.standard.rules, footprint.checklist, strict=True)
    return Grid(
        caption="",
        headers=(words("listing.outcome"), words("listing.clause"), words("listing.rule")),
        rows=tuple(
            (one.label, rule.clause, _explained(rule, one))
            for rule, one in sorted(pairs, key=lambda pair: -VERDICTS.index(pair[1].verdict))
        ),
    )


def _explained(rule: Rule, one: Assessment) -> Phrase:
    said = joined(rule.title, one.basis, between=words("listing.colon"))
    return joined(said, one.remedy and joined("→", one.remedy), between="\n")


def _detail(finding: Finding) -> Phrase:
    like: list[Phrase] = [joined("·", f.at, f.message) for f in finding.like[:_MOST_LISTED]]
    if len(finding.like) > _MOST_LISTED:
        like.append(words("checklist.unlisted", count=len(finding.like) - _MOST_LISTED))
    return joined(
        joined(finding.rule, finding.clause, finding.at, between=" · "),
        finding.message,
        *like,
        finding.remedy and joined("→", finding.remedy),
        between="\n",
    )
