"""A table of results as it was found in a sheet: its products, their facts and their figures."""

import re
from collections.abc import Mapping, Sequence

import attrs

from cfp.sector import Place
from cfp_import.databases.headers import HeaderRole
from cfp_import.databases.indicators import result_unit

_NUMBER = re.compile(r"[-+−]?[\d.,\s]*\d(?:[eE][-+]?\d+)?")


@attrs.frozen
class ResultCell:
    """A result as it stands in a sheet, with the words that may give its unit."""

    label: str
    value: object
    column: int
    unit: str = ""


@attrs.frozen(kw_only=True)
class ProductFacts:
    """What a table says of a product. Each field is named for the role of its header."""

    product: str = ""
    name: str = ""
    alias: str = ""
    """Other names, with `|` between them."""
    grade: str = ""
    id: str = ""
    version: str = ""
    region: str = ""
    year: str = ""
    amount: str = ""
    per: str = ""
    source: str = ""
    licence: str = ""
    boundary: str = ""
    module: str = ""
    scope: str = ""
    note: str = ""

    @classmethod
    def by_role(cls, texts: Mapping[HeaderRole, str]) -> "ProductFacts":
        """The facts among these texts. The other roles describe a result, and not its product."""
        fields = attrs.fields_dict(cls)
        return cls(**{role: text for role, text in texts.items() if role in fields})


@attrs.frozen
class ProductResults:
    """A product's row or column."""

    at: Place
    facts: ProductFacts
    cells: Sequence[ResultCell]
    levels: tuple[str, ...] = ()
    """The classes that it is in, from the widest."""


@attrs.frozen
class ResultTable:
    """The results of one sheet, and the words above them."""

    products: Sequence[ProductResults]
    heading: str
    is_long: bool = False
    """Whether a product has a row for each indicator."""
    has_contributions: bool = False
    """Whether the parts of a total stand beside it. They are not read."""

    def cells(self) -> list[ResultCell]:
        return [cell for product in self.products for cell in product.cells]


def text_of(cell: object) -> str:
    """A cell as one reads it."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return " ".join(str(cell).split())


def split_result(cell: str) -> tuple[str, str] | None:
    """A figure such as "735 kg CO2e/t", as its number and its unit."""
    number = _NUMBER.match(cell)
    if number is None:
        return None
    unit = cell[number.end() :].strip()
    if unit[:1].isalpha() and result_unit(unit):
        return number[0], unit
    return None


def is_number(cell: object) -> bool:
    """Whether a cell holds a number, be it as a text or with its unit."""
    if isinstance(cell, str):
        return bool(_NUMBER.fullmatch(cell) or split_result(cell))
    return isinstance(cell, int | float) and not isinstance(cell, bool)
