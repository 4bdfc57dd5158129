"""The sections that say what was assessed, by whom and why."""

from collections.abc import Iterator

from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.report.formatting import (
    amount_in_both,
    sentences,
    setting_facts,
    stated_value,
    statement,
)
from cfp.builtin.iso14067.report.pictures import product_pictures
from cfp.model.document import Block, Facts, Paragraph, ReportRequest
from cfp.model.tables.outputs import Output


def producer(request: ReportRequest) -> Iterator[Block]:
    settings = request.footprint.settings
    if profile := stated_value(settings, "company_profile"):
        yield Paragraph(profile)
    keys = ("producer", "address", "legal_representative", "contact", "client", "assessor")
    yield setting_facts(settings, *keys)


def product(request: ReportRequest) -> Iterator[Block]:
    footprint, output = request.footprint, request.footprint.output
    yield Facts(
        (
            (words("report.product"), footprint.product),
            *setting_facts(footprint.settings, "model", "description").items,
            (words("report.made"), _made(output)),
            *setting_facts(output, "unit_mass").items,
        )
    )


def pictures(request: ReportRequest) -> Iterator[Block]:
    yield from product_pictures(request.footprint)


def process(request: ReportRequest) -> Iterator[Block]:
    yield Paragraph(statement(request.footprint.settings, "process_description"))


def method(request: ReportRequest) -> Iterator[Block]:
    study = request.footprint.study
    key = "scope.by_iso" if study.standard.id == "iso14067" else "scope.by_sector"
    rules = study.settings.category_rules
    yield Paragraph(
        sentences(
            words(key, reference=study.standard.reference),
            words("scope.rules", rules=rules) if rules else words("scope.no_rules"),
        )
    )
    yield Paragraph(words("scope.formula"), "formula")
    yield Paragraph(words("scope.formula_terms"))


def goal(request: ReportRequest) -> Iterator[Block]:
    settings = request.footprint.settings
    keys = ("application", "study_reason", "audience")
    separately = setting_facts(settings, *keys)
    if stated_value(settings, "goal") or len(separately.items) < len(keys):
        yield Paragraph(statement(settings, "goal"))
    yield separately


def _made(output: Output) -> Phrase:
    return words("quotes.not_made") if output.estimate else amount_in_both(output.quantity)
