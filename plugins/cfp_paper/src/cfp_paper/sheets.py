"""Paper as printers buy it: by the ream or sheet, with a size and a grammage."""

import functools
import re
import unicodedata
from pathlib import Path

import attrs

from cfp.sector import Quantity, Unit, UnitBridge, name_key, read_data
from cfp_paper.translations import words

_SIDES = re.compile(
    r"(?P<width>\d+(?:\.\d+)?) ?(?P<width_unit>[^\d\s×x*]*)"
    r" ?[×x*] ?"
    r"(?P<height>\d+(?:\.\d+)?) ?(?P<height_unit>\S*)",
    re.IGNORECASE,
)
# With no unit the sides are in mm. These limits refuse 31 × 43, which is in inches.
_SHORTEST_SIDE_M = 0.1
_LONGEST_SIDE_M = 3.0


@attrs.frozen
class SheetSize:
    """The size of a sheet of paper, with the `text` that the user typed for it."""

    text: str
    width_m: float
    height_m: float

    def bridge(self, unit: Unit) -> UnitBridge:
        """The area of one sheet, written in the language of the row's `unit`."""
        sheet = "sheet" if unit.text.isascii() else "张"
        label = words(
            "labels.sheet", width=f"{self.width_m * 1000:g}", height=f"{self.height_m * 1000:g}"
        )
        return UnitBridge.of(self.width_m * self.height_m, "m2", sheet, label=label)


@attrs.frozen
class SheetSizeCell:
    """A type of cell of this sector's own: a named size, or such as `880 × 1230 mm`."""

    def parse(self, raw: object) -> SheetSize:
        text = str(raw).strip()
        size = _find_named_size(text) or _read_sides(text)
        if size is None:
            raise words.refusal("checks.sheet_size", value=text)
        return size

    def spell(self, value: SheetSize, lang: str) -> str:
        return value.text


def _find_named_size(text: str) -> SheetSize | None:
    for row in _read_named_sizes():
        if name_key(text) in (row["id"], row["zh"]):
            return SheetSize(text, float(row["width_mm"]) / 1000, float(row["height_mm"]) / 1000)
    return None


@functools.cache
def _read_named_sizes() -> list[dict[str, str]]:
    return read_data(Path(__file__).parent / "data" / "sheets.csv")


def _read_sides(text: str) -> SheetSize | None:
    """The size in a text such as `88 × 123 cm`. A unit after one side holds for both."""
    sides = _SIDES.fullmatch(unicodedata.normalize("NFKC", text))
    if sides is None:
        return None
    unit = sides["height_unit"] or sides["width_unit"] or "mm"
    width = Quantity.of(float(sides["width"]), sides["width_unit"] or unit).to("m")
    height = Quantity.of(float(sides["height"]), unit).to("m")
    if all(_SHORTEST_SIDE_M <= side <= _LONGEST_SIDE_M for side in (width, height)):
        return SheetSize(text, width, height)
    return None
