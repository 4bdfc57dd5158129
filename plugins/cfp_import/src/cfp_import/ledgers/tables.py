"""A table of a sheet: its titles, its header and its rows."""

import re
from pathlib import PurePath

import attrs

from cfp.extension import RawSheet
from cfp.sector import Place
from cfp_import.ledgers.dates import Span, slip_day, span_of, stated_span
from cfp_import.ledgers.headers import Heading, split_unit, tidy
from cfp_import.ledgers.units import is_money, is_unit

Cells = tuple[object, ...]

_FIGURE = re.compile(r"[-+(−¥￥]?\s*\d[\d.,'\s]*(?:[eE][-+]?\d+)?[)万-]?")
_FIGURE_AND_UNIT = re.compile(r"(-?\d[\d.,]*) ?([^\d.,].*)")
_STATED = {
    "unit": re.compile(r"(?i)(?:单位|units?)\s*:\s*([^\s,;()]+)"),
    "department": re.compile(r"(?i)(?:部门|车间|工序|department|workshop)\s*:\s*([^\s,;]+)"),
    "name": re.compile(
        r"(?i)(?:(?:物料|材料|存货|产品)(?:名称)?|品名|material|item)\s*:\s*([^\s,;]+)"
    ),
    "multiplier": re.compile(r"(?i)(?:倍率|multiplier)\s*[:=为]?\s*(\d+(?:\.\d+)?)"),
}
_SLIP = re.compile(r"(领料|出库|入库|退料)单(?!据|列表|序时|明细|汇总)")


@attrs.frozen
class Context:
    """What the titles say of every row below them."""

    span: Span | None
    unit: str
    department: str
    name: str
    multiplier: str


@attrs.define
class Table:
    sheet: RawSheet
    at: Place
    titles: list[str]
    headings: dict[int, Heading]
    frame: list[int]
    """The rows of its titles and headers."""
    body: list[int] = attrs.Factory(list)
    number: int = 1
    title_cells: list[Cells] = attrs.Factory(list)

    @property
    def label(self) -> str:
        """How a mapping names it."""
        name = " / ".join(part for part in (self.at.file, self.at.table) if part)
        return name if self.number == 1 else f"{name} #{self.number}"

    @property
    def texts(self) -> list[str]:
        """What describes it, nearest first."""
        return [" ".join(self.titles), self.at.table, PurePath(self.at.file).stem]

    def place(self, row: int | None = None, column: int | None = None) -> Place:
        if row is None or column is None:
            return attrs.evolve(self.at, row=row)
        return attrs.evolve(self.sheet.place(row, column), file=self.at.file, table=self.at.table)

    def context(self) -> Context:
        stated = stated_in(self.texts[0])
        units = [stated["unit"], *(split_unit(text)[1] for text in (*self.titles, *self.texts[1:]))]
        is_place = re.search(r"(车间|工段|分厂|[Ww]orkshop)$", self.at.table)
        return Context(
            (_SLIP.search(self.texts[0]) and slip_day(self.texts[0])) or stated_span(self.texts),
            next((unit for unit in units if is_unit(unit) and not is_money(unit)), ""),
            stated["department"] or (self.at.table if is_place else ""),
            stated["name"],
            stated["multiplier"],
        )


def stated_in(text: str) -> dict[str, str]:
    """The values of 单位：吨, 部门：… and their like."""
    found = {key: match[1] if (match := p.search(text)) else "" for key, p in _STATED.items()}
    vague = re.compile(r"(?i)全部|所有|all|.*:.*")
    return {key: "" if vague.fullmatch(value) else value for key, value in found.items()}


def is_figure(cell: object) -> bool:
    if not isinstance(cell, str):
        return not isinstance(cell, bool)
    if _FIGURE.fullmatch(cell):
        return True
    return bool(
        (found := _FIGURE_AND_UNIT.fullmatch(cell)) and is_unit(found[2]) and not span_of(cell)
    )


def text_of(cells: Cells) -> str:
    return " ".join(tidy(cell).removesuffix(" 00:00:00") for cell in cells if cell != "")
