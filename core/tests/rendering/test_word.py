"""The Word file, as XML and as LibreOffice sets it."""

import importlib.util
import io
import re
import shutil
import subprocess
import sys
import time
import zipfile

import attrs
import docx
import openpyxl
import pytest
from lxml import etree
from openxml_audit import OpenXmlValidator

from cfp.builtin.rendering import templating
from cfp.builtin.word.package import render_word
from cfp.model.document import BarChart, Document, Section

SOFFICE, PDFTOTEXT = shutil.which("soffice"), shutil.which("pdftotext")
CHART = {"c": "http://schemas.openxmlformats.org/drawingml/2006/chart"}


def opened(document, lang="en"):
    return docx.Document(io.BytesIO(render_word(document, lang)))


def styled(file, style):
    return [paragraph.text for paragraph in file.paragraphs if paragraph.style.name == style]


def charts(file):
    """Each chart's XML, and the sheet of its workbook."""
    for id_ in file.element.xpath("//c:chart/@r:id"):
        part = file.part.related_parts[id_]
        (data,) = part.related_parts.values()
        yield etree.fromstring(part.blob), openpyxl.load_workbook(io.BytesIO(data.blob))["Sheet1"]


@pytest.mark.parametrize("name", ["<r><t>x</t></r>", "<r>&</r>", "=1+1"])
def test_names_stay_text_in_the_workbook_of_a_chart(name):
    chart = BarChart(caption="Made up", unit=name, bars=((name, 1.0),), total=1.0)
    ((_, sheet),) = charts(opened(Document(title="Made up", blocks=(chart,))))
    assert [(sheet[at].value, sheet[at].data_type) for at in ("A2", "B1")] == [(name, "s")] * 2


def test_headings_are_numbered_by_their_styles(report):
    file = opened(report, "zh")
    assert styled(file, "Heading 1") == ["目的", "范围", "结论"]
    levels = [file.styles[f"Heading {n}"].element.xpath(".//w:ilvl/@w:val") for n in (1, 2, 3, 4)]
    assert levels == [["0"], ["1"], ["2"], []]
    assert file.styles.element.xpath("w:docDefaults//@w:eastAsia") == ["宋体", "zh-CN"]
    page = file.sections[0]
    assert (round(page.page_width.mm), round(page.page_height.mm)) == (210, 297)


def test_the_contents_are_a_field_whose_entries_lead_to_the_headings(report):
    body = opened(report).element
    entries = body.xpath("//w:sdt//w:hyperlink")
    assert [entry.text for entry in entries[:3]] == ["1 Goal\t", "2 Scope\t", "2.1 Boundary\t"]
    targets = [body.xpath(f"//w:p[w:bookmarkStart/@w:name='{e.anchor}']")[0] for e in entries]
    assert [p.text for p in targets] == ["Goal", "Scope", "Boundary", "Gases", "Findings"]
    assert body.xpath("//w:instrText")[0].text.startswith(' TOC \\o "1-3"')
    marks = body.xpath("//w:fldChar/@w:fldCharType")
    assert marks.count("begin") == marks.count("separate") == marks.count("end")


def test_a_short_reports_contents_list_its_chapters_on_the_summarys_page(report):
    file = opened(attrs.evolve(report, summary=Section("abstract", "Summary", ())))
    entries = [entry.text.strip() for entry in file.element.xpath("//w:sdt//w:hyperlink")]
    assert entries == ["1 Goal", "2 Scope", "3 Findings"]
    assert len(file.sections) == 3  # The cover, the summary with the contents, and the text.


def test_captions_count_by_fields_and_the_drilldown_is_left_out(report):
    file = opened(report)
    captions = styled(file, "Caption")
    assert captions[:2] == ["Figure 1  Boundary", "Table 1  Results"]
    assert captions[-1] == "Figure 6  Uncertainty (kg CO₂e/t)"
    assert len(file.element.xpath("//w:instrText[contains(., 'SEQ')]")) == len(captions)
    assert "14000 kWh" not in file.element.xml


def test_no_page_break_is_forced_within_the_text(report):
    assert opened(report).element.xpath("//w:pageBreakBefore | //w:br[@w:type='page']") == []


@pytest.mark.parametrize("lang", ["en", "zh"])
def test_every_part_is_valid_office_open_xml(report, declaration, lang, tmp_path):
    for document in (report, declaration):
        (tmp_path / "r.docx").write_bytes(render_word(document, lang))
        assert OpenXmlValidator().validate(tmp_path / "r.docx").errors == []


def test_the_validator_notices_an_element_out_of_order(report, tmp_path):
    file = opened(report)
    properties = file.element.xpath("//w:pPr[w:keepNext]")[0]
    properties.append(properties[0])
    file.save(tmp_path / "r.docx")
    assert OpenXmlValidator().validate(tmp_path / "r.docx").errors


def test_a_reader_that_lacks_groups_of_shapes_gets_the_same_labels(report):
    drawings = opened(report).element.xpath("//*[local-name() = 'AlternateContent']")
    assert drawings
    for choice, fallback in drawings:
        assert [t.text for t in fallback.iter("{*}t")] == [t.text for t in choice.iter("{*}t")]


def test_gaps_are_highlighted_and_lines_break(report):
    file = opened(report)
    marked = [run.text for run in file.element.xpath("//w:r[w:rPr/w:highlight]")]
    assert marked == ["[To be completed: ID]", "[To be completed: the audience]"]
    assert "First line\nsecond line" in styled(file, "Body Text")


def test_a_table_repeats_its_header_and_keeps_rows_whole(report):
    table = opened(report).tables[-1]
    assert [cell.text for cell in table.rows[-1].cells] == ["Total", "10,000"]
    assert len(table._element.xpath("w:tr/w:trPr/w:cantSplit")) == len(table.rows)
    assert table._element.xpath("w:tr[w:trPr/w:tblHeader]//w:t/text()") == ["Stage", "kg CO₂e/t"]


def test_charts_are_native_and_show_what_their_workbooks_hold(report):
    found = list(charts(opened(report)))
    for chart, sheet in found:
        for reference in chart.xpath("//c:numRef", namespaces=CHART):
            cells = sheet[reference[0].text.removeprefix("Sheet1!").replace("$", "")]
            cached = reference.xpath(".//c:v/text()", namespaces=CHART)
            assert [float(value) for value in cached] == [cell.value for (cell,) in cells]
    stages, pareto, tornado, histogram = (list(sheet.values)[1:] for _, sheet in found)
    assert stages[-1] == ("End of life", -500)
    assert pareto[1] == ("Alumina", 2500, pytest.approx((7000 + 2500) / 10000))
    assert tornado[0] == ("Electricity", -700, 700)
    assert histogram[1:3] == [("9,300", 0, 20), ("9,500", 80, 0)]  # The interval starts at 9,400.


def test_diagrams_are_shapes_with_text_to_edit(report):
    body = opened(report).element
    labels = {*body.xpath("//w:txbxContent//w:t/text()")}
    assert {"System boundary", "Smelting", "Not included", "Ingot: 10,500"} <= labels
    ids = body.xpath("//*[local-name() = 'docPr' or local-name() = 'cNvPr']/@id")
    assert len(ids) == len(set(ids))


@pytest.mark.parametrize(
    ("text", "shown"),
    [("<b>x</b>", "<b>x</b>"), ("=1+1", "=1+1"), ('"&amp;', '"&amp;'), ("a\x00b\uffffc", "a b c")],
)
def test_users_text_stays_text(saying, text, shown):
    archive = zipfile.ZipFile(io.BytesIO(render_word(saying(text), "en")))
    for name in archive.namelist():
        if name.endswith(".xml"):
            etree.fromstring(archive.read(name))
    file = docx.Document(archive.fp)
    assert file.core_properties.title == styled(file, "Body Text")[-1] == shown
    assert file.tables[-1].cell(1, 0).text == shown
    assert [(sheet["A2"].value, sheet["A2"].data_type) for _, sheet in charts(file)] == [
        (shown, "s")
    ] * 3


def test_templates_that_were_kept_broken_are_compiled_again(report, tmp_path, monkeypatch):
    monkeypatch.setattr(importlib.util, "cache_from_source", lambda _: str(tmp_path / "m.pyc"))
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    monkeypatch.setattr(templating, "_IN_MEMORY", {})
    first, kept = render_word(report, "zh"), list(tmp_path.iterdir())
    assert kept
    assert render_word(report, "zh") == first
    for file in kept:
        file.write_bytes(file.read_bytes()[:20])
    monkeypatch.setattr(templating, "_IN_MEMORY", {})
    assert render_word(report, "zh") == first


def test_equal_documents_are_equal_files_whenever_they_are_written(report, monkeypatch):
    first = render_word(report, "zh")
    monkeypatch.setattr(time, "time", lambda: 1e9)
    assert render_word(report, "zh") == first


@pytest.fixture(scope="module")
def pages(report, declaration, awkward, tmp_path_factory):
    """By document, the text of each page that LibreOffice sets, without spaces or dot leaders."""
    if not (SOFFICE and PDFTOTEXT):
        pytest.skip("LibreOffice or pdftotext is not installed")
    folder = tmp_path_factory.mktemp("word")
    files = {
        "report": render_word(report, "zh"),
        "awkward": render_word(awkward, "en"),
        "declaration-en": render_word(declaration, "en"),
        "declaration-zh": render_word(declaration, "zh"),
    }
    for name, content in files.items():
        (folder / f"{name}.docx").write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [SOFFICE, profile, "--headless", "--convert-to", "pdf", *folder.glob("*.docx")]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=300)

    def read(name):
        text = subprocess.check_output([PDFTOTEXT, "-layout", folder / f"{name}.pdf", "-"]).decode()
        return re.sub(r" |\.{2,}", "", text).split("\f")[:-1]

    return {name: read(name) for name in files}


def test_a_declaration_fits_one_page(pages):
    assert len(pages["declaration-en"]) == len(pages["declaration-zh"]) == 1


def test_the_cover_has_the_notice_and_the_contents_follow(pages):
    cover, contents, *_ = pages["report"]
    assert "本研究存在错误" in cover
    assert {"一、目的", "2.1边界", "2.1.1气体", "三、结论"} <= set(contents.split())


def test_a_long_table_has_its_header_on_every_page(pages):
    inventory = [page for page in pages["awkward"] if "12,346" in page]
    assert len(inventory) > 1
    assert all("No.NameAmountUnitFactor" in page for page in inventory)
    assert sum(page.count("12,346") for page in inventory) == 300
