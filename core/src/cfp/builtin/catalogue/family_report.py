"""One report for a family of products that share their data (ISO 14067 annex C)."""

from collections.abc import Iterable, Iterator

import attrs

from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.catalogue import family_inventory, family_results
from cfp.builtin.catalogue.family import Family
from cfp.builtin.iso14067.report.annexes import provenance
from cfp.builtin.iso14067.report.conclusions import limits_of_method, limits_of_scope
from cfp.builtin.iso14067.report.factor_limits import factor_caveats
from cfp.builtin.iso14067.report.formatting import name_list, sentences, setting_facts
from cfp.builtin.iso14067.report.full_report import report_section, signatures
from cfp.builtin.iso14067.report.pictures import logo
from cfp.builtin.iso14067.report.status_notices import (
    boundary_extent,
    kind_of_footprint,
    known_gaps,
    points_in_brief,
    secondary_share,
    with_notice_of_blanks,
)
from cfp.builtin.iso14067.verification import Verification
from cfp.builtin.reporting.numbers import number_stem
from cfp.model.document import (
    Block,
    Bullets,
    Document,
    Facts,
    Grid,
    Paragraph,
    ReportRequest,
    Section,
    Value,
)
from cfp.model.readiness import ReadinessStatus
from cfp.model.tables.outputs import Output


def family_report(family: Family, example: ReportRequest, name: str) -> Document:
    """The whole report. `example` is for the product that carries most, with its analyses."""
    title = name or words("family.unnamed", count=len(family.members))
    together = family.together
    settings = together.study.settings
    # The boundary's diagram names what the last process makes.
    named = attrs.evolve(together, output=attrs.evolve(together.output, product=name or "…"))
    shared = ReportRequest(kind="full", footprint=named)
    product = example.footprint.product

    def core_section(key: str) -> Section:
        return report_section(key, shared)

    def of_example(key: str) -> Section:
        heading = words("family.of_example", title=words(f"sections.{key}"), product=product)
        return report_section(key, example, title=heading)

    chapters = (
        _chapter(
            "overview",
            core_section("producer"),
            _family_section("family", _members(family)),
            core_section("method"),
        ),
        core_section("goal"),
        _chapter(
            "scope",
            core_section("boundary"),
            _section("cut_off", family_inventory.cut_off(family)),
            core_section("period"),
        ),
        _chapter(
            "inventory",
            core_section("data_sources"),
            _family_section("shared_inventory", family_inventory.shared_inventory(family)),
            _section("allocation", family_inventory.allocation(family)),
            of_example("electricity"),
            of_example("quality"),
        ),
        _chapter(
            "impact",
            _section("gwp", _gwp(family)),
            _family_section("products", family_results.table_of_products(family)),
            _family_section("stages", family_results.by_stage(family)),
            _section("separate", family_results.separate_values(family)),
        ),
        _chapter(
            "interpretation",
            Paragraph(words("family.example", product=product)),
            *map(of_example, ("hotspots", "sensitivity", "uncertainty")),
            _section("conformity", family_results.conformity(family)),
            _section("limitations", _limitations(family)),
        ),
        _chapter(
            "annexes",
            _family_section("tracing", family_inventory.shares_of_products(family)),
            _section("trace", _sources_of_rows(shared)),
            core_section("references"),
            _section("record", _record(family)),
        ),
    )
    document = Document(
        title=words("family.title"),
        subtitle=title,
        logo=logo(together.study),
        notices=tuple(_notices(family)),
        headline=joined(*family_results.footprint_ranges(family), between="\n"),
        cover=_cover(family),
        signatures=signatures(settings),
        summary=_section("abstract", _abstract(family)),
        blocks=chapters,
        footer=joined(title, _number(family), between=" · "),
    )
    return with_notice_of_blanks(document)


def _chapter(name: str, *blocks: Block) -> Section:
    return Section("", words(f"sections.chapter_{name}"), blocks)


def _section(key: str, blocks: Iterable[Block]) -> Section:
    """A section with the key and the title of one of the core's, but with other content."""
    return Section(key, words(f"sections.{key}"), tuple(blocks))


def _family_section(key: str, blocks: Iterable[Block]) -> Section:
    return Section(key, words(f"family.section_{key}"), tuple(blocks))


def _statuses(family: Family) -> list[ReadinessStatus]:
    return [member.summary.readiness.status for member in family.members]


def _number(family: Family) -> str:
    """The study's own number may be its main product's, so the family's has a letter more."""
    study = family.together.study
    return f"{number_stem(study, study.rows(Output))}-F"


def _notices(family: Family) -> Iterator[Phrase]:
    if unready := _statuses(family).count(ReadinessStatus.NOT_READY):
        yield words("family.not_ready", count=unready, whole=len(family.members))
    quoted = [member.summary.product for member in family.members if member.summary.is_estimate]
    if quoted:
        yield words("family.estimates", names=name_list(quoted))
    if family.together.study.settings.made_up:
        yield words("report.made_up")


def _cover(family: Family) -> Facts:
    together = family.together
    settings = attrs.evolve(together.study.settings, report_number=_number(family))
    return Facts(
        (
            (words("family.count"), str(len(family.members))),
            *setting_facts(settings, "producer", "report_number", "assessor", "report_date").items,
            (words("report.standard"), together.study.standard.reference),
            (words("report.kind"), kind_of_footprint(together)),
            (words("report.self_check"), family_results.status_tally(_statuses(family))),
        )
    )


def _abstract(family: Family) -> Iterator[Block]:
    yield Paragraph(words("family.abstract", count=len(family.members)))
    yield Facts(tuple(_key_facts(family)))


def _key_facts(family: Family) -> Iterator[tuple[Phrase, Value]]:
    together = family.together
    yield words("family.footprints"), joined(*family_results.footprint_ranges(family), between="\n")
    yield words("sections.boundary"), boundary_extent(together)
    if missing := known_gaps(together):
        yield words("report.gaps"), sentences(*missing)
    yield words("data.on_secondary"), secondary_share(together)
    yield words("report.self_check"), family_results.status_tally(_statuses(family))
    limits = {
        (point.rule, point.is_checked): point
        for member in family.members
        for point in member.summary.readiness.limits
    }
    if limits:
        yield words("family.limits"), points_in_brief(list(limits.values()))


def _members(family: Family) -> Iterator[Block]:
    processes = list(dict.fromkeys(member.summary.output.process for member in family.members))
    named = name_list(processes)
    yield Paragraph(words("family.members", count=len(family.members), processes=named))
    yield setting_facts(family.together.study.settings, "process_description")


def _gwp(family: Family) -> Iterator[Block]:
    source = family.together.characterization.gwp100.source
    yield Paragraph(words("impact.category", source=source))


def _limitations(family: Family) -> Iterator[Block]:
    together = family.together
    yield Bullets(
        (
            *limits_of_scope(together),
            *known_gaps(together),
            *factor_caveats(together),
            words("family.limit"),
            *limits_of_method(together),
        )
    )


def _sources_of_rows(shared: ReportRequest) -> Iterator[Block]:
    """The core's table, without the numbers of lines, which this report does not list."""
    for block in report_section("trace", shared).blocks:
        if isinstance(block, Grid):
            rows = tuple(row[1:] for row in block.rows)
            yield Grid(caption=block.caption, headers=block.headers[1:], rows=rows)


def _record(family: Family) -> Iterator[Block]:
    """A certificate is for its products, and never for the family."""
    by_verification: dict[Verification | None, list[str]] = {}
    for member in family.members:
        by_verification.setdefault(member.verification, []).append(member.summary.product)
    claims = []
    for verification, products in by_verification.items():
        claim = verification.label if verification else words("report.self_declared")
        names = family_inventory.products_named(family, products)
        claims.append(words("family.assurance", products=names, claim=claim))
    assurance = words("report.assurance"), joined(*claims, between="\n")
    yield Facts((*provenance(family.together), assurance))
    yield Paragraph(words("report.not_verified"), "small")
