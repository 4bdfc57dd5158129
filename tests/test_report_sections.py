"""A new section of the report needs only its entry and its title, and breaks no sector."""

import pytest

import cfp
from cfp.base.translations import words
from cfp.builtin.iso14067.report import sections
from cfp.plugins.discovery import find_plugin
from cfp.sector import Document, Paragraph, ReportRequest, Section

REQUIRED_BY_1_0 = {
    "overview": "producer product method goal",
    "scope": "unit boundary cut_off period",
    "inventory": "data_sources inventory allocation electricity quality",
    "impact": "gwp results separate",
    "interpretation": "hotspots sensitivity uncertainty conclusions limitations improvements",
    "annexes": "checklist trace references record",
}


def sections_in(blocks):
    for block in blocks:
        if isinstance(block, Section):
            yield block
            yield from sections_in(block.blocks)


def test_no_section_is_required_that_a_sector_for_1_0_does_not_place():
    assert set(sections.SECTION_KEYS) == set(" ".join(REQUIRED_BY_1_0.values()).split())


@pytest.mark.parametrize("section", sections.SECTIONS.values(), ids=list(sections.SECTIONS))
def test_a_section_has_its_title_in_both_languages(section):
    title = words(f"sections.{section.in_place_of or section.key}")
    assert title.en.isascii()
    assert not title.zh.isascii()


def test_a_new_entry_reaches_every_sectors_report(examples, standard, monkeypatch):
    # It borrows a title that no section has, since a test cannot add words.
    new = sections.CoreSection("chapter_scope", lambda request: [Paragraph("new")])
    body = list(sections.BODY)
    body.insert(body.index(sections.SECTIONS["gwp"]) + 1, new)
    monkeypatch.setattr(sections, "BODY", body)
    monkeypatch.setitem(sections.SECTIONS, new.key, new)

    request = ReportRequest(kind="full", footprint=cfp.calculate(examples[standard, "en"]))
    report = find_plugin(standard).one("cfp_report", Document, request=request)
    keys = [section.key for section in sections_in(report.blocks)]
    assert keys[keys.index("gwp") + 1] == new.key
    assert set(sections.SECTION_KEYS) <= set(keys)
