"""The sections that every full report has, for a sector to put in its standard's order."""

from collections.abc import Iterable, Iterator

import attrs

from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.base.usage_errors import require
from cfp.builtin.iso14067.report.formatting import headline, setting_facts
from cfp.builtin.iso14067.report.status_notices import first_page_notices, kind_of_footprint
from cfp.model.columns import columns_of
from cfp.model.document import Block, Document, Facts, ReportRequest, Section
from cfp.model.footprint import Footprint
from cfp.model.tables.settings import Settings

# The sections are imported inside the functions, since only a report needs them.


def report_section(key: str, request: ReportRequest, *more: Block, title: Phrase = "") -> Section:
    """Write one of the core's sections, with your own blocks after its content.

    A sector calls it in `cfp_report`, where its standard asks for more than the core says:

        note = Paragraph(words("report.kiln_defaults"))
        sources = report_section("data_sources", request, note)

    `key` names the section, such as `product`, `allocation` or `results`. An unknown key raises
    an error that lists them all. `title` takes the place of the core's own heading. Hand the
    section to `report_chapter` or `full_report`.
    """
    from cfp.builtin.iso14067.report.sections import SECTIONS

    require(key, list(SECTIONS), "the section")
    section = SECTIONS[key]
    blocks = [*section.write(request), *more]
    if section.pictures:
        blocks += section.pictures(request)
    key = section.in_place_of or key
    return Section(key, title or words(f"sections.{key}"), _with_facts_merged(blocks))


def _with_facts_merged(blocks: Iterable[Block]) -> tuple[Block, ...]:
    """Facts that follow each other make one table, and empty ones make none."""
    merged: list[Block] = []
    for block in blocks:
        if not isinstance(block, Facts):
            merged.append(block)
        elif merged and isinstance(merged[-1], Facts):
            merged[-1] = Facts(merged[-1].items + block.items)
        elif block.items:
            merged.append(block)
    return tuple(merged)


def report_chapter(title: Phrase, request: ReportRequest, *parts: str | Block) -> Section:
    """Make a chapter from the core's sections and from blocks of your own, in the order given.

    A string is the key of one of the core's sections, which is left out where it has nothing to
    say. Anything else is a block, such as a `Section` of your own or one from `report_section`:

        report_chapter(words("report.scope"), request, "unit", "boundary", kiln, "period")

    The title has no number, since the Word and HTML writers number the headings.
    """
    blocks: list[Block] = []
    for part in parts:
        if isinstance(part, str):
            section = report_section(part, request)
            if section.blocks:
                blocks.append(section)
        else:
            blocks.append(part)
    return Section("", title, tuple(blocks))


def full_report(request: ReportRequest, *sections: Section, title: Phrase = "") -> Document:
    """Make a whole report from its chapters, adding the cover, the summary and the footer.

    A sector returns it from `cfp_report` where its standard prescribes an outline of its own. To
    add only a section or two to the core's outline, `place_section` is simpler.

        return full_report(
            request,
            report_chapter(words("report.overview"), request, "producer", "product", "method"),
            report_section("goal", request),
            ...
        )

    The chapters must hold the sections that ISO 14067 requires: `cfp.testing.check_standard` names
    any that is missing. The core's other sections, those of later releases among them, are put
    beside their neighbours wherever they have something to say. `title` is for the cover.
    """
    from cfp.builtin.iso14067.report.pictures import logo

    footprint = request.footprint
    settings = footprint.settings
    summary = None
    if not any(section.key == "abstract" for section in _sections(sections)):
        summary = report_section("abstract", request)
    document = Document(
        title=title or words("report.title"),
        subtitle=footprint.product,
        logo=logo(footprint.study),
        notices=first_page_notices(footprint),
        headline=headline(footprint),
        cover=_cover(footprint),
        signatures=signatures(settings),
        summary=summary,
        blocks=sections,
        footer=joined(footprint.product, settings.report_number, between=" · "),
    )
    return _with_further_sections(document, request)


def _cover(footprint: Footprint) -> Facts:
    keys = ("model", "producer", "report_number", "assessor", "report_date")
    return Facts(
        (
            (words("report.product"), footprint.product),
            *setting_facts(footprint.settings, *keys).items,
            (words("report.standard"), footprint.study.standard.reference),
            (words("report.kind"), kind_of_footprint(footprint)),
            (words("report.self_check"), footprint.readiness.status.label),
        )
    )


def signatures(settings: Settings) -> tuple[tuple[Phrase, Phrase], ...]:
    """The roles that sign a report, each with its name where the study gives one."""
    columns = columns_of(type(settings))
    roles = ("prepared_by", "checked_by", "approved_by")
    return tuple((columns[role].label, getattr(settings, role) or "") for role in roles)


def _with_further_sections(document: Document, request: ReportRequest) -> Document:
    """Put each optional section that the sector left out after the one listed before it."""
    from cfp.builtin.iso14067.report.sections import BODY

    placed = {section.key for section in _sections(document.blocks)}
    neighbour = ""
    for core in BODY:
        if core.key not in placed:
            if core.is_required or core.in_place_of:
                continue
            section = report_section(core.key, request)
            if not section.blocks:
                continue
            if neighbour:
                document = place_section(document, section, after=neighbour)
            else:
                document = attrs.evolve(document, blocks=(*document.blocks, section))
        neighbour = core.key
    return document


def place_section(
    document: Document, section: Section | str, *, before: str = "", after: str = ""
) -> Document:
    """Copy a document, with a section put `before` or `after` the one that has that key.

    It is the simplest way to add to the core's report, in a `cfp_report` that wraps the core's:

        kiln = Section("kiln", words("report.kiln"), (Paragraph(words("report.firing")),))
        return place_section(document, kiln, after="boundary")

    `section` is one of your own, or the key of one that is there and is to be moved. It takes the
    level of its neighbour. Give exactly one of `before` and `after`. A key that the document lacks
    raises an error that lists its keys.
    """
    if bool(before) == bool(after):
        raise ValueError("give either before or after")
    if isinstance(section, str):
        section = _find_section(document, section)
    neighbour = _find_section(document, before or after)
    if any(inner is neighbour for inner in _sections([section])):
        raise ValueError(f"the section {section.key!r} cannot be put beside a part of itself")

    def rearrange(blocks: Iterable[Block]) -> Iterator[Block]:
        for block in blocks:
            if not isinstance(block, Section):
                yield block
            elif block is not section:
                if block is neighbour and before:
                    yield section
                yield attrs.evolve(block, blocks=tuple(rearrange(block.blocks)))
                if block is neighbour and after:
                    yield section

    return attrs.evolve(document, blocks=tuple(rearrange(document.blocks)))


def _find_section(document: Document, key: str) -> Section:
    """The first section with this key, at any depth."""
    by_key: dict[str, Section] = {}
    for section in _sections(document.blocks):
        if section.key:
            by_key.setdefault(section.key, section)
    require(key, list(by_key), "the section")
    return by_key[key]


def _sections(blocks: Iterable[Block]) -> Iterator[Section]:
    for block in blocks:
        if isinstance(block, Section):
            yield block
            yield from _sections(block.blocks)
