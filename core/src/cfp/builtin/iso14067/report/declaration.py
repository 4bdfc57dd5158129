"""The one-page declaration for customers, and its figures as the data for a label.

Neither holds an amount, supplier, price, process or finding of the plant's.
"""

from collections.abc import Iterator

from cfp.base.text import Phrase, Text, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.divisions import ways_of_sharing
from cfp.builtin.iso14067.report.formatting import (
    headline,
    quantity_label,
    sentences,
    setting_facts,
    stated_value,
    statement,
    with_unit,
)
from cfp.builtin.iso14067.report.pictures import logo
from cfp.builtin.iso14067.report.scope import stated_period
from cfp.builtin.iso14067.report.status_notices import (
    assurance,
    boundary_extent,
    first_page_notices,
    kind_of_footprint,
    known_gaps,
    points_in_brief,
    secondary_with_proxies,
    verdict_with_counts,
    without_offsets,
)
from cfp.builtin.iso14067.report.totals import (
    biogenic_carbon,
    origin_totals,
    other_totals,
    rating_facts,
    stage_table,
)
from cfp.model.columns import columns_of
from cfp.model.document import Document, Facts, Paragraph, ToComplete, Value
from cfp.model.footprint import Footprint
from cfp.model.tables.settings import Settings
from cfp.plugins.entry_points import core_version

_Fact = tuple[Phrase, Value]


def declaration(footprint: Footprint) -> Document:
    """The whole page, with places for a signature and the seal."""
    settings = footprint.settings
    facts = (
        *_producer_and_product(footprint),
        *_scope(footprint),
        *_figures(footprint),
        *_verdict_and_validity(footprint),
    )
    gwp = footprint.characterization.gwp100.name
    small_print = sentences(
        words("report.declaration_limits", gwp=gwp),
        without_offsets(footprint),
        words("report.not_verified"),
    )
    return Document(
        title=words("report.declaration"),
        subtitle=product_name(footprint),
        notices=first_page_notices(footprint),
        blocks=(
            Paragraph(headline(footprint), "headline"),
            Facts(facts),
            stage_table(footprint, caption=""),
            Paragraph(small_print, "small"),
        ),
        signatures=(
            (words("report.signatory"), settings.approved_by or ""),
            (words("report.signed_on"), ""),
        ),
        logo=logo(footprint.study),
        footer=words("report.calculated_with", version=core_version()),
    )


def product_name(footprint: Footprint) -> Phrase:
    """The product's name, in English too where the user gives that."""
    return _in_both(footprint.product, footprint.output.product_en)


def _in_both(text: str, english: str | None) -> Phrase:
    """cfp translates nothing of the user's, but the user may give the English."""
    if english:
        return Text(english, text)
    return text


def own_words(settings: Settings, name: str) -> Value:
    """A setting that may also be given in English."""
    text = stated_value(settings, name)
    if text is None:
        return statement(settings, name)
    return _in_both(text, getattr(settings, f"{name}_en"))


def _producer_and_product(footprint: Footprint) -> Iterator[_Fact]:
    settings = footprint.settings
    for name in ("producer", "address"):
        yield columns_of(type(settings))[name].label, own_words(settings, name)
    yield from setting_facts(settings, "model").items


def _scope(footprint: Footprint) -> Iterator[_Fact]:
    settings = footprint.settings
    yield words("report.declared_unit"), quantity_label(footprint.declared_unit)
    yield from setting_facts(settings, "functional_unit").items
    yield words("report.standard"), footprint.study.standard.reference
    yield words("report.kind"), kind_of_footprint(footprint)
    yield words("sections.boundary"), boundary_extent(footprint)
    if missing := known_gaps(footprint):
        yield words("report.gaps"), sentences(*missing)
    yield words("sections.period"), stated_period(settings)


def _figures(footprint: Footprint) -> Iterator[_Fact]:
    yield from other_totals(footprint)
    parts = [(label, kg) for label, kg in origin_totals(footprint) if kg]
    if aircraft := footprint.separate["aircraft"]:
        parts.append((words("impact.of_which_aircraft"), aircraft))
    is_all_fossil = footprint.origins["fossil"] == footprint.total and len(parts) <= 1
    if not is_all_fossil:
        named = [joined(label, with_unit(footprint, kg)) for label, kg in parts]
        yield words("impact.by_origin"), words("report.list", items=named)
    carbon = biogenic_carbon(footprint)
    if footprint.separate.get("biogenic_carbon") or isinstance(carbon, ToComplete):
        yield words("impact.biogenic_carbon"), carbon
    if ways := ways_of_sharing(footprint):
        yield words("data.method"), words("report.list", items=ways)
    yield words("data.on_secondary"), secondary_with_proxies(footprint)
    yield from rating_facts(footprint)


def _verdict_and_validity(footprint: Footprint) -> Iterator[_Fact]:
    settings = footprint.settings
    readiness = footprint.readiness
    yield words("report.self_check"), verdict_with_counts(readiness)
    if readiness.obstacles:
        yield words("readiness.obstacles"), points_in_brief(readiness.obstacles)
    if readiness.limits:
        yield words("report.limits"), points_in_brief(readiness.limits)
    yield words("report.assurance"), assurance(footprint)
    yield from setting_facts(settings, "report_number", "report_date").items
    yield words("report.validity"), _validity(footprint)


def _validity(footprint: Footprint) -> Value:
    """It is marked as missing only where the check asks for it, so that the two agree."""
    settings = footprint.settings
    if settings.validity is None and not columns_of(type(settings))["validity"].report:
        return words("report.no_validity")
    return statement(settings, "validity")
