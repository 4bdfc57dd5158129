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

# The sections are imported inside the functions, since only a report needs them.


def report_section(key: str, request: ReportRequest, *more: Block, title: Phrase = "") -> Section:
    """One of the core's sections, with the sector's own blocks after its content."""
    from cfp.builtin.iso14067.report.sections import SECTIONS

    require(key, list(SECTIONS), "the section")
    section = SECTIONS[key]
    pictures = section.pictures(request) if section.pictures else ()
    blocks: list[Block] = []
    for block in (*section.write(request), *more, *pictures):
        if isinstance(block, Facts) and blocks and isinstance(blocks[-1], Facts):
            blocks[-1] = Facts(blocks[-1].items + block.items)
        elif not isinstance(block, Facts) or block.items:
            blocks.append(block)
    key = section.in_place_of or key
    return Section(key, title or words(f"sections.{key}"), tuple(blocks))


def report_chapter(title: Phrase, request: ReportRequest, *parts: str | Block) -> Section:
    """A chapter of the core's sections, given by their keys, and of the sector's own blocks."""
    blocks: list[Block] = []
    for part in parts:
        if not isinstance(part, str):
            blocks.append(part)
        elif (section := report_section(part, request)).blocks:
            blocks.append(section)
    return Section("", title, tuple(blocks))


def full_report(request: ReportRequest, *sections: Section, title: Phrase = "") -> Document:
    """A report with its cover, summary and footer, and any of the core's further sections."""
    from cfp.builtin.iso14067.report.pictures import logo

    footprint = request.footprint
    settings = footprint.settings
    keys = ("model", "producer", "report_number", "assessor", "report_date")
    has_summary = any(section.key == "abstract" for section in _sections(sections))
    document = Document(
        title=title or words("report.title"),
        subtitle=footprint.product,
        logo=logo(footprint.study),
        notices=first_page_notices(footprint),
        headline=headline(footprint),
        cover=Facts(
            (
                (words("report.product"), footprint.product),
                *setting_facts(settings, *keys).items,
                (words("report.standard"), footprint.study.standard.reference),
                (words("report.kind"), kind_of_footprint(footprint)),
                (words("report.self_check"), footprint.readiness.status.label),
            )
        ),
        signatures=tuple(
            (columns_of(type(settings))[key].label, getattr(settings, key) or "")
            for key in ("prepared_by", "checked_by", "approved_by")
        ),
        summary=None if has_summary else report_section("abstract", request),
        blocks=sections,
        footer=joined(footprint.product, settings.report_number, between=" · "),
    )
    return _with_further_sections(document, request)


def _with_further_sections(document: Document, request: ReportRequest) -> Document:
    """Each that the sector has not placed follows its neighbour, if it has anything to say."""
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
    """A copy with a section put `before` or `after` the one that has that key.

    `section` is one of your own, or the key of one that is there and is to be moved.
    """
    if bool(before) == bool(after):
        raise ValueError("give either before or after")

    def find(key: str) -> Section:
        found = {one.key: one for one in reversed(list(_sections(document.blocks))) if one.key}
        require(key, list(reversed(found)), "the section")
        return found[key]

    moved, neighbour = find(section) if isinstance(section, str) else section, find(before or after)
    if any(inner is neighbour for inner in _sections([moved])):
        raise ValueError(f"the section {moved.key!r} cannot be put beside a part of itself")

    def arranged(blocks: Iterable[Block]) -> Iterator[Block]:
        for block in blocks:
            if not isinstance(block, Section):
                yield block
            elif block is not moved:
                kept = attrs.evolve(block, blocks=tuple(arranged(block.blocks)))
                if block is neighbour:
                    yield from (moved, kept) if before else (kept, moved)
                else:
                    yield kept

    return attrs.evolve(document, blocks=tuple(arranged(document.blocks)))


def _sections(blocks: Iterable[Block]) -> Iterator[Section]:
    for block in blocks:
        if isinstance(block, Section):
            yield block
            yield from _sections(block.blocks)
