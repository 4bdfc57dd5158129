"""A figure that was corrected by striking out the old one is refused, and never joined."""

import pytest
import xlsxwriter

from cfp.extension import Fault, read_sheets

REFUSED = "This cell holds “120150”, of which “120” is struck out."


def write_corrections(path, **options):
    with xlsxwriter.Workbook(path, options) as book:
        sheet = book.add_worksheet()
        struck = book.add_format({"font_strikeout": True})
        bold = book.add_format({"bold": True})
        sheet.write_rich_string("A1", struck, "120", bold, "150")
        # The first run has no font of its own, and is struck out by the cell's.
        sheet.write_rich_string("A2", "120", bold, "150", struck)
        sheet.write_rich_string("A3", "120", bold, "150")
        sheet.write_rich_string("A4", struck, "12", struck, "0")
        sheet.write_rich_string("A5", struck, "旧", bold, "R&D 纸")
        sheet.write_string("A6", "120", struck)
    return path


def first_column(path):
    (sheet,) = read_sheets(path)
    cells = [row[0] for row in sheet.rows.values()]
    return [str(cell.problem.message) if isinstance(cell, Fault) else cell for cell in cells]


EXPECTED = [REFUSED, REFUSED, "120150", "120", "旧R&D 纸", "120"]


@pytest.mark.parametrize("is_inline", [False, True])
def test_only_a_figure_that_is_struck_out_in_part_is_refused(tmp_path, is_inline):
    path = write_corrections(tmp_path / "book.xlsx", constant_memory=is_inline)
    assert first_column(path) == EXPECTED


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_as_libreoffice_saves_it(tmp_path, resave, suffix):
    (path,) = resave(suffix, write_corrections(tmp_path / "book.xlsx"))
    assert first_column(path) == EXPECTED


def test_a_strike_that_is_switched_off_is_none(tmp_path, rezip):
    path = write_corrections(tmp_path / "book.xlsx")
    rezip(path, "xl/sharedStrings.xml", lambda xml: xml.replace("<strike/>", '<strike val="0"/>'))
    assert first_column(path)[0] == "120150"


def test_in_the_xml_of_excel_2003(tmp_path):
    path = tmp_path / "book.xml"
    path.write_text(
        '<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"'
        ' xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet><Table><Row><Cell>'
        '<ss:Data ss:Type="String" xmlns="http://www.w3.org/TR/REC-html40"><S>120</S>150</ss:Data>'
        "</Cell></Row></Table></Worksheet></Workbook>"
    )
    assert first_column(path) == [REFUSED]


def test_the_refusal_names_the_cell_of_a_study(workbook, refusal):
    def correct(book, sheets):
        struck = book.add_format({"font_strikeout": True})
        sheets["flows"].write_rich_string("D2", struck, "120", " 150")

    rows = [["process", "kind", "name", "amount", "unit"], ["p", "emission", "CO2", 5, "kg"]]
    message = refusal(workbook(correct, flows=rows))
    assert "cell D2, amount: This cell holds “120 150”, of which “120” is struck out" in message
