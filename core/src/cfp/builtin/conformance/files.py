"""Templates read back, and reports render."""

from collections.abc import Iterator
from pathlib import Path

from cfp.api.calculating import calculate
from cfp.base.problems import StudyError
from cfp.base.text import LANGUAGES
from cfp.builtin.analysis.api import sensitivity, uncertainty
from cfp.builtin.conformance.results import example_of, is_close
from cfp.builtin.iso14067.report.sections import SECTION_KEYS
from cfp.builtin.reporting.api import write_report
from cfp.builtin.studies.api import load
from cfp.builtin.studies.saving import new
from cfp.model.document import Block, Document, ReportRequest, Section
from cfp.model.footprint import Footprint
from cfp.model.standard import Standard
from cfp.plugins.discovery import find_plugin

_DRAWS = 200


def template_faults(standard: Standard, folder: Path) -> Iterator[str]:
    """Write the example and the blank template into `folder`, and read them back."""
    expected = calculate(example_of(standard))
    for lang in LANGUAGES:
        for suffix in (".xlsx", ".toml"):
            example = folder / f"example-{lang}{suffix}"
            new(standard.id, example, example=True, lang=lang)
            if not _is_same_result(calculate(load(example)), expected):
                yield f"{example.name} gives another result than example.toml. Check the glossary."
            blank = folder / f"blank-{lang}{suffix}"
            new(standard.id, blank, lang=lang)
            yield from _blank_faults(blank)


def _blank_faults(blank: Path) -> Iterator[str]:
    """A blank template must be refused, for its missing amounts."""
    try:
        load(blank)
    except StudyError as error:
        if not any(problem.at.column == "amount" for problem in error.problems):
            yield f"{blank.name} does not read back: {error}"
    else:
        yield "starter.toml must leave its amounts blank."


def _is_same_result(first: Footprint, second: Footprint) -> bool:
    return is_close(first.total, second.total) and _failed_rules(first) == _failed_rules(second)


def _failed_rules(footprint: Footprint) -> list[str]:
    """Notes do not count: they say what was taken from a name, which may differ by language."""
    return sorted(finding.rule for finding in footprint.findings if finding.level != "note")


def report_faults(standard: Standard, folder: Path) -> Iterator[str]:
    """Look for each section in the example's report, and write each document into `folder`."""
    study = example_of(standard)
    request = ReportRequest(
        kind="full",
        footprint=calculate(study),
        uncertainty=uncertainty(study, draws=_DRAWS),
        sensitivity=sensitivity(study),
    )
    document = find_plugin(standard.id).one("cfp_report", Document, request=request)
    sections = set(_section_keys(document.blocks))
    for key in SECTION_KEYS:
        if standard.is_footprint and key not in sections:
            yield f"The report lacks the section {key}."
    for lang in LANGUAGES:
        for suffix in (".docx", ".html", ".xlsx"):
            write_report(study, folder / f"report-{lang}{suffix}", lang=lang, draws=_DRAWS)
        write_report(study, folder / f"summary-{lang}.html", lang=lang, summary=True)
        for kind in standard.documents:
            write_report(study, folder / f"{kind}-{lang}.html", lang=lang, kind=kind)


def _section_keys(blocks: tuple[Block, ...]) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, Section):
            yield block.key
            yield from _section_keys(block.blocks)
