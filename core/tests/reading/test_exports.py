"""What business systems call a workbook. Every sample is made up."""

import datetime
import os
import quopri
import random
import re
import subprocess
import sys
import zipfile

import pytest

import cfp
from cfp.builtin.calculation_workbook import workbook as calculation
from cfp.builtin.spreadsheets.formats import sheet as sheet_limits
from cfp.extension import Fault, read_sheets

PAGE = """<html><head><meta charset="utf-8"><style>td {color: red}</style></head><body>
<h1>领料汇总</h1><table><caption>2025年</caption>
<tr><th rowspan=2>物料<th colspan="2">出库
<tr><th>数量<th>单位
<tr><td>R&amp;D 白卡纸&nbsp;<td x:num="1200.456">1,200.46<td>吨
<tr style="display:none"><td>="002"</td><td><table><tr><td>7</td></tr></table></td><td>kg</td></tr>
</table></body></html>"""
PAGE_ROWS = {
    1: ("领料汇总",),
    2: ("2025年",),
    3: ("物料", "出库", ""),
    4: ("", "数量", "单位"),
    5: ("R&D 白卡纸", 1200.456, "吨"),
    6: ("002", "7", "kg"),
}
BOOK = """
<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
 xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Styles><Style ss:ID="wan"><NumberFormat ss:Format='0"万"'/></Style>
<Style ss:ID="child" ss:Parent="wan"/></Styles>
<Worksheet ss:Name="领料"><Table><Column ss:Index="3" ss:StyleID="child"/>
<Row><Cell ss:MergeAcross="1"><Data ss:Type="String">R&D</Data></Cell>
<Cell><Data ss:Type="Number">12</Data></Cell></Row>
<Row ss:Index="4" ss:Hidden="1"><Cell><Data ss:Type="DateTime">2025-03-01T00:00:00.000</Data></Cell>
<Cell ss:Index="4"><Data ss:Type="Number">2.5</Data></Cell></Row>
<Row><Cell ss:Formula="=R1C3"/><Cell><Data ss:Type="Error">#REF!</Data></Cell></Row>
</Table></Worksheet>
<Worksheet ss:Name="草稿"><Table><Row ss:Index="900000"><Cell><Data ss:Type="Number">1</Data></Cell>
</Row></Table></Worksheet></Workbook>"""
LIST = "----------\n|物料|数量|\n|--------|\n|油剂|  35|\n\f|切片|7200|\n----------\n"
FLOWS = [["process", "kind", "name", "amount", "unit"], ["p", "electricity", "power", None, "kWh"]]


@pytest.fixture
def export(tmp_path):
    def read(content, encoding="utf-8", **options):
        path = tmp_path / "导出.xls"
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return read_sheets(path, **options)

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "gbk", "utf-16"])
def test_a_web_page(export, encoding):
    (sheet,) = export(PAGE, encoding)
    assert sheet.rows == PAGE_ROWS
    assert sheet.merges == [(3, 0, 4, 0), (3, 1, 3, 2)]
    assert sheet.hidden_rows == {6}


def test_a_table_that_only_frames_the_report(export):
    (sheet,) = export("<table><tr><td><table><tr><td>煤<td>5<tr><td>电<td>6</table></table>")
    assert sheet.rows == {1: ("煤", "5"), 2: ("电", "6")}


@pytest.mark.parametrize(
    ("text", "whole", "read"),
    [
        ("5.25", "-5.25", -5.25),  # Shown in red.
        ("(5.25)", "-5.25", -5.25),
        ("3%", "0.034", "3.4%"),
        ("12 t", "12.44", "12.44 t"),
        ("0万", "0.44", "0.44 万"),
        ("1.23E+06", "1234567.8", 1234567.8),
        ("1.234", "1234", 1234),
        ("1,234", "1.234", 1.234),
        ("¥1,235", "1234.5", 1234.5),
        ("20250115", "45672", "20250115"),
        ("2025-01-15", "45672", "2025-01-15"),
        ("1月15日", "45672", "1月15日"),
        ("7", "NaN", "7"),
    ],
)
def test_a_saved_page_gives_the_number_behind_its_text(export, text, whole, read):
    (sheet,) = export(f'<table><td x:num="{whole}">{text}<td sdval="{whole}">{text}</table>')
    assert sheet.rows == {1: (read, read)}


def test_superscripts_and_notes_add_no_digits_to_a_number(export):
    (sheet,) = export("<table><td>10<sup>4</sup>m<sup>3<td>12<td><comment>5</comment>7</table>")
    assert sheet.rows == {1: ("10⁴m³", "12", "7")}


@pytest.mark.parametrize(
    "cell",
    [
        "<s>120</s>130",
        "<del>120</del> <ins>130</ins>",
        "130<strike><b>120</b>",
        '<span style="TEXT-DECORATION: line-through"><span>1</span>20</span>130',
        '<font class="small void">120</font><br>130',
        "<table><td><s>120</s></table>130",
    ],
)
def test_struck_out_digits_do_not_join_a_number(export, cell):
    style = "<head><style>.small {font-size: 0.8em} .void {text-decoration: line-through}</style>"
    (sheet,) = export(f"{style}</head><table><td>{cell}<td>1<i class=small>4</i>0</table>")
    corrected, neighbour = sheet.rows[1]
    with pytest.raises(cfp.StudyError, match="“120” is struck out"):
        sheet.number_reader([0])(corrected)
    assert neighbour == "140"


def test_a_cell_that_is_struck_out_whole_or_has_no_digits_is_read(export):
    (sheet,) = export("<table><td> <s>12</s><s>0</s> <td><s>旧</s>纸<td>1<s> </s>t</table>")
    assert sheet.rows == {1: ("120", "旧纸", "1 t")}


def test_a_web_archive(export):
    head = b'MIME-Version: 1.0\r\nContent-Type: multipart/related; boundary="b"\r\n\r\n--b\r\n'
    part = b"Content-Type: text/html\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\n"
    (sheet,) = export(head + part + quopri.encodestring(PAGE.encode()) + b"\r\n--b--\r\n")
    assert sheet.rows == PAGE_ROWS


def test_spreadsheet_ml_with_a_sheet_that_cannot_be_read(export):
    sheet, draft = export(BOOK, "gbk", keep_unreadable=True)
    assert sheet.rows[1] == ("R&D", "", "12 万")
    assert sheet.rows[4] == (datetime.datetime(2025, 3, 1), "", "", 2.5)
    assert [type(cell) for cell in sheet.rows[5]] == [Fault, Fault]
    assert (sheet.merges, sheet.hidden_rows, sheet.problem) == ([(1, 0, 1, 1)], {4}, None)
    assert "row 900000" in draft.problem.render("en").replace(",", "")
    with pytest.raises(cfp.StudyError, match="past the limit"):
        export(BOOK)


@pytest.mark.parametrize("encoding", ["gbk", "utf-16", "utf-16-le"])
def test_text_with_tabs(export, encoding):
    text = '\t物料\t数量\r\n\t"A" 级切片\t26,575.000-\r\n\t油剂\t1,258.500\r\n'
    (sheet,) = export(text, encoding)
    assert sheet.rows[2][1] == '"A" 级切片'
    number = sheet.number_reader([2])
    assert [number(sheet.rows[row][2]) for row in (2, 3)] == [-26575, 1258.5]


def test_a_ruled_list(export):
    lines = [
        "2026.01.06    动态列表显示",
        "---------------------",
        "|Material|Quantity  |",
        "|-------------------|",
        "|切片|A级|1.200,500-|",
        "|油剂    |     3,25 |",
        "|a|b|c|",
        "---------------------",
    ]
    (sheet,) = export("\r\n".join(lines))
    assert list(sheet.rows) == [1, 3, 5, 6, 7]
    assert sheet.rows[5][1] == "切片|A级"
    number = sheet.number_reader([2])
    assert [number(sheet.rows[row][2]) for row in (5, 6)] == [-1200.5, 3.25]
    with pytest.raises(cfp.StudyError, match="do not line up"):
        number(sheet.rows[7][2])


def test_a_page_break_in_a_ruled_list(export):
    (sheet,) = export(LIST)
    assert sheet.rows[5] == ("", "切片", "7200")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (PAGE[: PAGE.index("<td>吨")], "damaged or incomplete"),
        (BOOK[:-40], "damaged or incomplete"),
        (LIST[: LIST.index("00|")], "may be cut off"),
        (LIST[: LIST.index("\f")], "may be cut off"),
        ("<html><body>请重新登录</body></html>", "has no table"),
        ('<html><x:WorksheetSource HRef="a.files/sheet001.htm"/><table>', "folder beside it"),
        (random.Random(1).randbytes(9000), "not a workbook"),
    ],
    ids=["cut page", "cut XML", "cut row", "cut list", "login page", "frames", "encrypted"],
)
def test_exports_that_hold_no_whole_table(export, content, cause):
    with pytest.raises(cfp.StudyError, match=cause):
        export(content)


def test_a_page_of_too_many_rows_is_refused_before_its_end_is_reached(export, monkeypatch):
    monkeypatch.setattr(sheet_limits, "MOST_ROWS", 3)
    with pytest.raises(cfp.StudyError, match="row 4, past the limit"):
        export("<table>" + "<tr><td>1" * 5)


def twelve_wan(book, sheets):
    sheets["flows"].write(1, 3, 12, book.add_format({"num_format": '0"万"'}))


@pytest.mark.parametrize(
    ("usual", "own"),
    [
        ("styles.xml", "Styles.xml"),
        ("styles.xml", "styles2.xml"),
        ("workbook.xml", "Workbook.xml"),
        ("workbook.xml", "book2.xml"),
        ("sharedStrings.xml", "texts.xml"),
        ("worksheets/sheet", "tabs/Tab"),
        ("/", "\\"),
    ],
)
def test_parts_are_found_by_their_relationships(workbook, flows_of, usual, own):
    path = workbook(twelve_wan, flows=FLOWS)
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            if name.endswith(".rels") and usual != "/":
                content = content.replace(usual.encode(), own.encode())
            archive.writestr(name.replace(usual, own), content)
    assert flows_of(path, "amount") == [(120_000,)]


@pytest.mark.parametrize(("stated", "written"), [(r' r="\w+"', ""), ('<row r="1"', '<row r="0"')])
def test_addresses_that_are_missing_or_impossible(workbook, rezip, flows_of, stated, written):
    path = workbook(twelve_wan, flows=FLOWS)
    rezip(path, "xl/worksheets/sheet3.xml", lambda xml: re.sub(stated, written, xml))
    assert flows_of(path, "amount") == [(120_000,)]


def test_a_calculation_with_more_lines_than_a_sheet_holds(workbook, monkeypatch):
    footprint = cfp.calculate(cfp.load(workbook(twelve_wan, flows=FLOWS)))
    monkeypatch.setattr(calculation, "_MOST_ROWS", 1)
    with pytest.raises(cfp.StudyError, match="more than a sheet holds"):
        calculation.calculation_workbook(footprint, "en")


@pytest.mark.skipif(sys.platform != "linux", reason="Only there can file names be ASCII")
def test_a_chinese_file_name_under_an_ascii_locale(workbook, tmp_path):
    path = workbook(twelve_wan, name="工厂.xlsx", flows=FLOWS)
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-m", "cfp", "calc", path, "--json"]
    done = subprocess.run(command, env=os.environ | locale, capture_output=True, check=True)
    assert "工厂.xlsx" in done.stdout.decode()
    assert b"\\udc" not in done.stdout
