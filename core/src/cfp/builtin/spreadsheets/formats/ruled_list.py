"""A printed list whose columns are ruled with `|`, as SAP saves one "unconverted"."""

import itertools
import re
import unicodedata

from cfp.base.problems import Place
from cfp.base.translations import words
from cfp.builtin.spreadsheets.formats.raw_sheet import RawSheet
from cfp.builtin.spreadsheets.formats.sheet import SPACES, SheetRow, check_extent
from cfp.model.raw import Fault

_RULE = re.compile(r"[-|+ ]*-{8}[-|+ ]*")
_RULE_ABOVE_A_ROW = re.compile(r"(?m)^[-|+]{8,} *\r?\n\|")
_LINE = re.compile(r"(?m)^.*$")
_HEAD = 8192
_SPACES_AND_PAGE_BREAK = SPACES + "\f"


def is_ruled_list(text: str) -> bool:
    return _RULE_ABOVE_A_ROW.search(text, 0, _HEAD) is not None


def ruled_sheet(text: str, at: Place) -> RawSheet:
    """Rows keep the numbers of their lines. As in any file divided by `|`, column A is blank."""
    sheet = RawSheet(at, {}, delimiter="|")
    _check_frame(text, at)
    above = ""
    # Lines are taken one by one, so that too many are refused before they fill the memory.
    for number, match in enumerate(_LINE.finditer(text), 1):
        line = match[0].strip(_SPACES_AND_PAGE_BREAK)
        if not line or _RULE.fullmatch(line):
            continue
        cells: SheetRow
        if not line.startswith("|"):
            cells = tuple(re.split(r"\s{2,}", line))
            above = ""
        elif "|" in above[1:-1] and line.count("|") > above.count("|"):
            cells = _cut_like(line, above)
        else:
            cells = tuple(cell.strip(SPACES) for cell in line.removesuffix("|").split("|"))
            above = line
        if any(cells):
            check_extent(at, number, len(cells) - 1)
            sheet.rows[number] = cells
    return sheet


def _check_frame(text: str, at: Place) -> None:
    """A list with a rule above its first row has one below its last, unless it was cut off."""
    first_row = text.find("\n|")
    line_above = text[:first_row].rpartition("\n")[2].strip(SPACES)
    if text.startswith("|") or not _RULE.fullmatch(line_above):
        return
    last_line = text.rstrip(_SPACES_AND_PAGE_BREAK).rpartition("\n")[2].lstrip("\f")
    if last_line.startswith("|") and not _RULE.fullmatch(last_line):
        raise words.refusal("exports.list_cut_off", Place(at.file))


def _cut_like(line: str, above: str) -> SheetRow:
    """A text may hold a `|` of its own. Only the bars under those of the row above divide."""
    # A list may be padded by characters, or by the places that they take in print.
    for wide_width in (1, 2):
        bars_above = _find_bars(above, wide_width)
        bars = _find_bars(line, wide_width)
        if bars_above.keys() <= bars.keys():
            cuts = itertools.pairwise(bars[position] for position in bars_above)
            return ("", *(line[left + 1 : right].strip(SPACES) for left, right in cuts))
    fault = Fault(words.problem("exports.out_of_line"))
    return ("", *[fault] * (above.count("|") - 1))


def _find_bars(line: str, wide_width: int) -> dict[int, int]:
    """Each bar's index by its printed position, if a Chinese character is `wide_width` wide."""
    bars = {}
    position = 0
    for index, character in enumerate(line):
        if character == "|":
            bars[position] = index
        is_wide = unicodedata.east_asian_width(character) in "WF"
        position += wide_width if is_wide else 1
    return bars
