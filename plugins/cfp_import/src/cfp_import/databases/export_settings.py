"""What SimaPro and openLCA say about their results, apart from the table itself."""

import itertools
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import attrs

from cfp.extension import RawSheet
from cfp.sector import name_key
from cfp_import.databases.result_tables import ProductResults, ResultTable, text_of
from cfp_import.databases.terms import term

_SETTING = re.compile(
    r"(product(?: \d+| system)?|amount|(?:impact )?method|calculation|reference process"
    r"(?: location)?|indicator)\s*:",
    re.IGNORECASE,
)
_ROWS_SEARCHED_FOR_SETTINGS = 5000
_COLUMNS_OF_A_SETTING = 4
_ROWS_SEARCHED_FOR_SUBSTANCES = 100
_PRODUCT_KEY = re.compile(r"product( \d+)?")
_AMOUNT_OF_PRODUCT = re.compile(
    r"(?P<per>[-\d.,]+(?:[eE][-+]?\d+)? \S+) (?P<name>.+?)(?: \(of project .*)?"
)


class _ListedProduct(NamedTuple):
    name: str
    per: str


def settings_of(sheet: RawSheet) -> dict[str, str]:
    """What SimaPro and openLCA write as "Key:" and value, above or beside their results."""
    settings = {}
    for row in itertools.islice(sheet.rows.values(), _ROWS_SEARCHED_FOR_SETTINGS):
        texts = [text_of(cell) for cell in row[:_COLUMNS_OF_A_SETTING] if cell != ""]
        if not texts:
            continue
        first, *others = texts
        key = _SETTING.match(first)
        if key:
            # The value follows the key in its cell, or stands in the next.
            settings[key[1].lower()] = first[key.end() :].strip() or next(iter(others), "")
    return settings


def lists_substances(sheet: RawSheet) -> bool:
    """Whether it is a method, a process or an inventory. Its figures only look like results."""
    rows = list(itertools.islice(sheet.rows.values(), _ROWS_SEARCHED_FOR_SUBSTANCES))
    if rows and term("results.simapro_format").find(text_of(rows[0][0])):
        return True
    compartment = term("result_headers.compartment")
    cells = itertools.chain.from_iterable(rows)
    return any(compartment.whole(cell) for cell in cells if isinstance(cell, str))


def with_simapro_amounts(table: ResultTable, settings: Mapping[str, str]) -> ResultTable:
    """SimaPro lists "Product 1: 1 kg Steel" above its results, and may shorten a column's name."""
    listed = _listed_products(settings)
    if not listed or "amount" in settings:
        return table
    products = table.products
    has_contributions = table.has_contributions
    if "product" in settings:
        # An analysis of one product: whatever stands beside its total is a contribution to that.
        if len(products) > 1:
            has_contributions = True
            products = [product for product in products if _key(product) == "total"][:1]
    elif not _are_in_order(products, listed):
        listed = _match_by_name(products, listed)
    named = []
    for product, (name, per) in zip(products, listed, strict=False):
        facts = attrs.evolve(product.facts, name=name, product="", per=per)
        named.append(attrs.evolve(product, facts=facts))
    return attrs.evolve(table, products=named, has_contributions=has_contributions)


def _listed_products(settings: Mapping[str, str]) -> list[_ListedProduct]:
    products = []
    for key, text in settings.items():
        parts = _AMOUNT_OF_PRODUCT.fullmatch(text)
        if parts and _PRODUCT_KEY.fullmatch(key):
            products.append(_ListedProduct(parts["name"], parts["per"]))
    return products


def _are_in_order(products: Sequence[ProductResults], listed: Sequence[_ListedProduct]) -> bool:
    return len(products) == len(listed) and all(
        name_key(entry.name).startswith(_key(product).rstrip("."))
        for product, entry in zip(products, listed, strict=True)
    )


def _match_by_name(
    products: Sequence[ProductResults], listed: Sequence[_ListedProduct]
) -> list[_ListedProduct]:
    """Each product's entry in the list. One that has none is left without an amount."""
    by_name = {name_key(entry.name): entry for entry in listed}
    if len(by_name) < len(listed):
        by_name = {}  # With a name listed twice, none can be told.
    return [
        by_name.get(_key(product), _ListedProduct(product.facts.name, per=""))
        for product in products
    ]


def _key(product: ProductResults) -> str:
    return name_key(product.facts.name or product.facts.product)
