"""What SimaPro and openLCA say about their results, apart from the table itself."""

import itertools
import re
from collections.abc import Mapping, Sequence

import attrs

from cfp.extension import RawSheet
from cfp.sector import name_key
from cfp_import.databases.result_finder import Line, Table, text_of
from cfp_import.databases.terms import term

_SETTING = re.compile(
    r"(product(?: \d+| system)?|amount|(?:impact )?method|calculation|reference process"
    r"(?: location)?|indicator)\s*:",
    re.IGNORECASE,
)
_HEAD = 100
_OF_PRODUCT = re.compile(r"([-\d.,]+(?:[eE][-+]?\d+)? \S+) (.+?)(?: \(of project .*)?")


def settings_of(sheet: RawSheet) -> dict[str, str]:
    """What SimaPro and openLCA write as "Key:" and value, above or beside their results."""
    found = {}
    for row in itertools.islice(sheet.rows.values(), 5000):
        texts = [text_of(cell) for cell in row[:4] if cell != ""]
        if texts and (key := _SETTING.match(texts[0])):
            found[key[1].lower()] = texts[0][key.end() :].strip() or "".join(texts[1:2])
    return found


def lists_substances(sheet: RawSheet) -> bool:
    """Whether it is a method, a process or an inventory. Its figures only look like results."""
    rows = list(itertools.islice(sheet.rows.values(), _HEAD))
    if rows and term("results.simapro_format").find(text_of(rows[0][0])):
        return True
    compartment = term("result_headers.compartment")
    return any(compartment.whole(cell) for row in rows for cell in row if isinstance(cell, str))


def with_simapro_amounts(table: Table, settings: Mapping[str, str]) -> Table:
    """SimaPro lists "Product 1: 1 kg Steel" above its results, and may shorten a column's name."""
    listed = (text for key, text in settings.items() if re.fullmatch(r"product( \d+)?", key))
    products = [(found[1], found[2]) for text in listed if (found := _OF_PRODUCT.fullmatch(text))]
    if not products or "amount" in settings:
        return table
    lines, is_divided = table.lines, table.has_contributions
    if "product" in settings:
        # An analysis of one product: whatever stands beside its total is a contribution to that.
        totals = [line for line in lines if _key(line) == "total" or len(lines) == 1]
        lines, is_divided = totals[:1], is_divided or len(lines) > 1
    if "product" not in settings and not _are_in_order(lines, products):
        by_name = {name_key(name): (per, name) for per, name in products}
        by_name = by_name if len(by_name) == len(products) else {}
        products = [by_name.get(_key(line), ("", line.about.get("name", ""))) for line in lines]
    named = [
        attrs.evolve(line, about={**line.about, "name": name, "product": "", "per": per})
        for line, (per, name) in zip(lines, products, strict=False)
    ]
    return attrs.evolve(table, lines=named, has_contributions=is_divided)


def _are_in_order(lines: Sequence[Line], products: Sequence[tuple[str, str]]) -> bool:
    return len(lines) == len(products) and all(
        name_key(name).startswith(_key(line).rstrip("."))
        for line, (_, name) in zip(lines, products, strict=True)
    )


def _key(line: Line) -> str:
    return name_key(line.about.get("name") or line.about.get("product", ""))
