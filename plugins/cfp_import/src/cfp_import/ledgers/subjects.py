"""What a row is about, from its cells that are neither amounts nor dates."""

import operator
import re

from cfp.extension import Fault
from cfp_import.ledgers import items
from cfp_import.ledgers.cells import Figures
from cfp_import.ledgers.headers import split_unit, tidy
from cfp_import.ledgers.layout import Layout
from cfp_import.ledgers.naming import without_numbering
from cfp_import.ledgers.tables import Cells, Table
from cfp_import.ledgers.tallying import Line
from cfp_import.ledgers.units import is_unit, unit_of

WHAT = ("name", "product", "code", "meter", "department", "tariff", "spec")

DETAILS = (
    *WHAT, "unit", "movement", "category", "status", "unit_mass", "supplier", "source", "origin",
    "destination", "distance", "mode", "treatment", "factor", "level", "grammage", "width",
)  # fmt: skip

GROUP = re.compile(
    r"(?i)(主要|其他)?(原辅?材?料|辅助?材?料|包装?材料?|材料|能源(动力)?|燃料|产品|废弃物|固废|排放|投入|产出|"
    r"(raw )?materials|energy|inputs|outputs|products|wastes|emissions)(消耗|类|产[量出])?"
)

_MEASURES = ("unit_mass", "distance", "grammage", "width")
_SERIES = re.compile(r"[-_ ]?\d.*", re.DOTALL)


class Subjects:
    """Long ledgers repeat their items, so each is looked at once."""

    def __init__(self, table: Table, layout: Layout, figures: Figures) -> None:
        self.table, self.layout, self.figures = table, layout, figures
        self.detailed = layout.all(*DETAILS)
        blank = max(layout.headings) + 1
        self.pick = operator.itemgetter(*self.detailed, blank)
        self.by_series = None if layout.all("movement") else layout.one("document")
        self.remarks = layout.all("remark")
        context = table.context()
        self.above = {"department": context.department, "name": context.name}
        """What the titles and the headings between the rows say."""
        self.lines: dict[object, Line | str] = {}

    def head(self, stated: dict[str, str]) -> None:
        if stated:
            self.above |= stated
            self.lines.clear()

    def line(self, number: int, cells: Cells) -> Line | str:
        """What the row is about, or the reason why no such row counts."""
        series = _SERIES.sub("", str(cells[self.by_series])) if self.by_series is not None else ""
        remark = self._remarked(cells) if self.remarks else ""
        key = (self.pick(cells), series, remark)
        if key not in self.lines:
            row = {role: text for role, text in (("series", series), ("remark", remark)) if text}
            for column in self.detailed:
                cell, heading = cells[column], self.layout.headings[column]
                if (
                    isinstance(cell, Fault)
                    and cell.problem
                    and heading.role in ("name", "unit", "movement", "product")
                ):
                    self.figures.refuse(cell.problem.placed(self.table.place(number, column)))
                if not isinstance(cell, Fault) and (text := tidy(cell)) not in ("", "—", "-", "/"):
                    text = self._with_header(cell, text, column)
                    row[heading.role] = (
                        f"{row[heading.role]} / {text}" if heading.role in row else text
                    )
            self.lines[key] = self._described(row)
        return self.lines[key]

    def _remarked(self, cells: Cells) -> str:
        found = (items.REMARKED.search(str(cells[c])) for c in self.remarks if cells[c] != "")
        return next((match[0] for match in found if match), "")

    def _with_header(self, cell: object, text: str, column: int) -> str:
        heading = self.layout.headings[column]
        if heading.role == "status" and re.search("(?i)作废|void|cancel", heading.text):
            return "作废" if text.lower() in ("是", "y", "yes", "x", "1", "true", "√") else text
        if heading.role in _MEASURES and (value := self.figures.leniently(cell)):
            unit = self.figures.with_unit(cell)[1].removeprefix("万") or heading.unit
            unit = unit or ("g" if heading.role == "unit_mass" and "克重" in heading.text else "")
            return f"{value:.12g} {unit}".strip()
        return text

    def _described(self, row: dict[str, str]) -> Line | str:
        texts = [row[role] for role in (*WHAT, "movement", "category", "unit") if role in row]
        name = row.get("name", "")
        if any(
            items.CANCELLED.search(part)
            for role in ("status", "movement")
            for part in row.get(role, "").split(" / ")
        ):
            return "cancelled"
        is_metered = any(items.meter_of(text).kind for text in texts) and "tariff" not in row
        if any(items.TOTAL.search(text) for text in texts) or (
            GROUP.fullmatch(without_numbering(name))
            and "unit" not in row
            and self.layout.all("unit")
            and not is_metered
        ):
            return "total"
        is_counted = (unit := unit_of(row.get("unit", ""))) and unit.is_like("pcs")
        if any(map(items.REACTIVE.search, texts)) and not is_counted:
            return "reactive"
        if items.STATISTIC.search(name) or row.get("unit") == "%":
            return "statistic"
        if (
            name
            and not row.get("unit")
            and (split := split_unit(name))[1]
            and name.endswith(")")
            and is_unit(split[1])
        ):
            row["name"], row["unit"] = split
        return Line({role: text for role, text in self.above.items() if text} | row)
