"""Exports that are text with tags, whatever their name: HTML, MHTML and SpreadsheetML."""

import email
import functools
import re
from collections.abc import Iterator
from urllib.parse import unquote

from cfp.base.problems import Place, StudyError
from cfp.base.translations import words
from cfp.builtin.spreadsheets.formats.html_tables import html_sheet
from cfp.builtin.spreadsheets.formats.sheet import Tab
from cfp.builtin.spreadsheets.formats.spreadsheet_ml import spreadsheet_ml_tabs
from cfp.builtin.studies.text_file import decode

_CHARSET = re.compile(rb"""(?i)(?:charset|encoding)\s*=\s*["']?([\w-]+)""")
_WORKBOOK = re.compile(r"<(?:\w+:)?Workbook\s")
_TABLE = re.compile(r"(?i)<table[\s>]")
_LISTED_SHEET = re.compile(r"(?is)<x:ExcelWorksheet>(.*?)</x:ExcelWorksheet>")
_SHEET_NAME = re.compile(r"(?is)<x:Name>(.*?)</x:Name>")
_SHEET_SOURCE = re.compile(r"""(?i)<x:WorksheetSource\s+HRef=["']?([^"'>]+)""")
_HIDDEN_SHEET = re.compile(r"<x:Visible>Sheet(?:Very)?Hidden")
_HEAD = 4096
"""How far into a file its kind and its encoding are looked for."""


def tagged_tabs(content: bytes, encoding: str | None, at: Place) -> list[Tab]:
    """The sheets of a SpreadsheetML workbook, or a web page as one sheet that `at` names."""
    text = _decode_page(content, encoding, at)
    if _WORKBOOK.search(text, 0, _HEAD):
        return spreadsheet_ml_tabs(text, at)
    if _SHEET_SOURCE.search(text):
        raise words.refusal("exports.sheets_elsewhere", Place(at.file))
    if not _TABLE.search(text):
        raise words.refusal("exports.no_table", Place(at.file))
    return [Tab(at, functools.partial(html_sheet, text, at))]


def web_archive_tabs(content: bytes, encoding: str | None, at: Place) -> list[Tab]:
    """MHTML is a mail message with a page for each sheet, and often one that lists them."""
    message = email.message_from_bytes(content.lstrip(b"\xef\xbb\xbf \r\n"))
    pages = []
    for part in message.walk():
        payload = part.get_payload(decode=True)
        if part.get_content_type() == "text/html" and isinstance(payload, bytes):
            text = _decode_page(payload, encoding, at, part.get_content_charset())
            pages.append((_file_name(str(part.get("Content-Location", ""))), text))
    tabs = list(_listed_tabs(dict(pages), at))
    if tabs:
        return tabs
    tables = [text for _, text in pages if _TABLE.search(text)]
    if not tables:
        raise words.refusal("exports.no_table", Place(at.file))
    return [Tab(at, functools.partial(html_sheet, "\n".join(tables), at))]


def _listed_tabs(pages: dict[str, str], at: Place) -> Iterator[Tab]:
    """The sheets that the first page lists. `pages` has each page's text by its file name."""
    first_page = next(iter(pages.values()), "")
    for entry in _LISTED_SHEET.findall(first_page):
        name = _SHEET_NAME.search(entry)
        source = _SHEET_SOURCE.search(entry)
        if name and source:
            place = Place(at.file, name[1].strip())
            page = pages[_file_name(source[1])]
            is_hidden = _HIDDEN_SHEET.search(page) is not None
            yield Tab(place, functools.partial(html_sheet, page, place), hidden=is_hidden)


def _file_name(address: str) -> str:
    return unquote(address).strip(" /").rpartition("/")[2].lower()


def _decode_page(
    content: bytes, encoding: str | None, at: Place, declared: str | None = None
) -> str:
    """Templates often declare one encoding and are filled in another, so the bytes come first."""
    try:
        return decode(content, encoding, at)
    except StudyError:
        charset = _CHARSET.search(content, 0, _HEAD)
        if charset:
            declared = declared or charset[1].decode()
        if encoding or not declared:
            raise
        return decode(content, declared, at)
