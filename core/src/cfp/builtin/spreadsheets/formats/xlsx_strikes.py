"""Which texts of an .xlsx are struck out in part. calamine joins a text's runs without a sign."""

import re
from collections.abc import Sequence
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from cfp.builtin.spreadsheets.formats.sheet import corrected_figure
from cfp.model.raw import Fault

_RUN_FONT = b"rPr"
"""The tag of a run's own font. A text without it is in one font throughout."""
_STRIKE = b"strike"
_PREFIX = re.compile(rb"<(/?)\w+:")
_TEXT_END = re.compile(rb"</(?:si|is)>")
_INLINE_START = re.compile(rb"<(?:\w+:)?is(?:\s[^>]*)?>")
_STYLE = re.compile(rb"""<c[^>]*?\ss=["'](\d+)""")


class _Run(NamedTuple):
    text: str
    font: Element | None
    """None where it is in the cell's font, as the first run often is."""


class StruckTexts:
    """Finds the fault in a cell whose figure was corrected by striking out the old one."""

    def __init__(self, shared_texts: Sequence[bytes], styles: Element) -> None:
        self._struck_styles = _find_struck_styles(styles)
        self.shared = {index: xml for index, xml in enumerate(shared_texts) if self.may_strike(xml)}
        """The XML of the shared texts that need a closer look, by their index."""

    def may_strike(self, xml: bytes) -> bool:
        """A quick test, which spares a plain workbook a look at each of its texts."""
        return _RUN_FONT in xml and (bool(self._struck_styles) or _STRIKE in xml)

    def fault_in_shared(self, cell: bytes, index: int) -> Fault | None:
        """For a cell that shows the shared text with this index."""
        if index not in self.shared:
            return None
        return self._fault_in(cell, self.shared[index])

    def fault_in_inline(self, cell: bytes) -> Fault | None:
        """For a cell that holds its text itself."""
        start = _INLINE_START.search(cell)
        if start is None or not self.may_strike(cell):
            return None
        return self._fault_in(cell, cell[start.end() :])

    def _fault_in(self, cell: bytes, text_xml: bytes) -> Fault | None:
        style = _STYLE.match(cell)
        style_index = int(style[1]) if style else 0
        is_cell_struck = style_index in self._struck_styles
        text = ""
        struck = ""
        for run in _read_runs(text_xml):
            text += run.text
            is_struck = is_cell_struck if run.font is None else _strikes(run.font)
            if is_struck:
                struck += run.text
        return corrected_figure(text, struck)


def _read_runs(xml: bytes) -> list[_Run]:
    """`xml` starts after the text's opening tag, and may go on past its end."""
    content = _TEXT_END.split(_PREFIX.sub(rb"<\1", xml))[0]
    text = ElementTree.fromstring(b"<si>%b</si>" % content)
    runs = [_Run(text.findtext("{*}t", ""), font=None)]
    for run in text.iterfind("{*}r"):
        runs.append(_Run(run.findtext("{*}t", ""), run.find("{*}rPr")))
    return runs


def _find_struck_styles(styles: Element) -> set[int]:
    fonts = styles.iterfind("{*}fonts/{*}font")
    struck_fonts = {str(index) for index, font in enumerate(fonts) if _strikes(font)}
    cell_styles = styles.iterfind("{*}cellXfs/{*}xf")
    return {index for index, style in enumerate(cell_styles) if style.get("fontId") in struck_fonts}


def _strikes(font: Element) -> bool:
    strike = font.find("{*}strike")
    return strike is not None and strike.get("val") not in ("0", "false")
