"""The sections that say what was assessed, by whom and why."""

from collections.abc import Iterator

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


def producer(request: ReportRequest) -> Iterator[Block]:
    """Who makes the product, and who made the study."""
    settings = request.footprint.settings
    profile = stated_value(settings, "company_profile")
    if profile:
        yield Paragraph(profile)
    keys = ("producer", "address", "legal_representative", "contact", "client", "assessor")
    yield setting_facts(settings, *keys)


def product(request: ReportRequest) -> Iterator[Block]:
    """What the product is, and how much of it was made in the period."""
    footprint = request.footprint
    output = footprint.output
    made = amount_in_both(output.quantity)
    if output.estimate:
        made = words("quotes.not_made")
    yield Facts(
        (
            (words("report.product"), footprint.product),
            *setting_facts(footprint.settings, "model", "description").items,
            (words("report.made"), made),
            *setting_facts(output, "unit_mass").items,
        )
    )


def pictures(request: ReportRequest) -> Iterator[Block]:
    """The pictures that close the section on the product."""
    yield from product_pictures(request.footprint)


def process(request: ReportRequest) -> Iterator[Block]:
    """The user's own description of how the product is made."""
    yield Paragraph(statement(request.footprint.settings, "process_description"))


def method(request: ReportRequest) -> Iterator[Block]:
    """The standard and any product category rules that were followed, and the general formula."""
    study = request.footprint.study
    key = "scope.by_iso" if study.standard.id == "iso14067" else "scope.by_sector"
    phrases = [words(key, reference=study.standard.reference)]
    rules = study.settings.category_rules
    if rules:
        phrases.append(words("scope.rules", rules=rules))
    else:
        phrases.append(words("scope.no_rules"))
    yield Paragraph(sentences(*phrases))
    yield Paragraph(words("scope.formula"), "formula")
    yield Paragraph(words("scope.formula_terms"))


def goal(request: ReportRequest) -> Iterator[Block]:
    """Why the study was made. The key `goal` may stay blank where its three parts are given."""
    settings = request.footprint.settings
    keys = ("application", "study_reason", "audience")
    separately = setting_facts(settings, *keys)
    if stated_value(settings, "goal") or len(separately.items) < len(keys):
        yield Paragraph(statement(settings, "goal"))
    yield separately
