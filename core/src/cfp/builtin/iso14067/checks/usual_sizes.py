"""The kinds of material and product whose usual sizes `usual.toml` gives, told by their names."""

import functools
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import tomli

from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.base.vocabulary import by_last_word, cached_by_name, vocabulary

_ASIDE = vocabulary.term("products.aside")
_INTENSIVE = vocabulary.term("products.intensive")
_PRECIOUS = vocabulary.term("goods.precious")
_CODE = re.compile(r"\d\d+")
_UNNAMED = ("ordinary", "intensive", "worked", "bulk")
"""The kinds of product that are not told by a name's last word."""


class ProductKind(NamedTuple):
    """A kind's bounds for each kg of product: kWh of power, MJ of heat and kg of water.

    `usual.toml` explains the other fields, and gives the reason for each figure.
    """

    key: str
    least_power: float
    most_power: float
    heat: float
    water: float
    loss: float
    wet: float = 1.0
    lean: bool = True
    packaging: float | None = None

    @property
    def is_named(self) -> bool:
        """Whether the last word of the product's name told it."""
        return self.key not in _UNNAMED

    @property
    def label(self) -> Phrase:
        """What a finding calls it. It says so where a name decided."""
        label = words(f"bounds.product_{self.key}")
        if self.is_named or self.key == "intensive":
            return words("sizes.by_name", what=label)
        return label


@functools.cache
def _read_usual() -> dict[str, Any]:
    return tomli.loads(Path(__file__).with_name("usual.toml").read_text("utf-8"))


def material_ranges() -> dict[str, list[float]]:
    """The least and the most kgCO2e/kg of each kind."""
    return dict(_read_usual()["materials"])


def role_shares() -> dict[str, float]:
    """The most kg of a minor material for each kg of product, by its role."""
    return dict(_read_usual()["roles"])


def step_floors() -> dict[str, float]:
    """The least MJ for each kg that a step of each kind makes."""
    return dict(_read_usual()["steps"])


def co2_ceilings() -> dict[str, float]:
    """The most kg of CO2 from a kg of each kind of material that holds little carbon."""
    return dict(_read_usual()["co2"])


def in_bulk(kind: ProductKind, kg: float) -> ProductKind:
    """The kind with the lower ceilings of a plant that makes so much."""
    for size in _read_usual()["bulk"]:
        if kg >= size["tonnes"] * 1000:
            return kind._replace(
                key="bulk",
                most_power=min(kind.most_power, size["power"]),
                heat=min(kind.heat, size["heat"]),
            )
    return kind


def minor_role(name: str) -> str | None:
    """The role that a material's name suggests, if it is a minor one such as an additive."""
    return _minor_role(without_codes(name))


def material_kind(name: str) -> str | None:
    """The kind that a material's name suggests, such as `steel`."""
    return _material_kind(without_codes(name))


def product_kind(name: str) -> ProductKind:
    """The kind that a product's name suggests, or else the ordinary one."""
    return _product_kind(without_codes(name))


@functools.lru_cache(maxsize=4096)
def without_codes(name: str) -> str:
    """The name with each number alike, so that names which differ only in one are read once."""
    return _CODE.sub("00", name)


@cached_by_name
def _material_kind(name: str) -> str | None:
    return _by_last_word(name, "staples", _read_usual()["materials"])


@cached_by_name
def _minor_role(name: str) -> str | None:
    return _by_last_word(name, "roles", _read_usual()["roles"])


@cached_by_name
def _product_kind(name: str) -> ProductKind:
    if _INTENSIVE.find(name) or _PRECIOUS.find(name):
        return kind_of_key("intensive")
    named = [key for key in _read_usual()["products"] if key not in _UNNAMED]
    return kind_of_key(_by_last_word(name, "products", named) or "ordinary")


def kind_of_key(key: str) -> ProductKind:
    """The kind that has this key under `products` in `usual.toml`."""
    bounds = dict(_read_usual()["products"][key])
    least_power, most_power = bounds.pop("power")
    return ProductKind(key, least_power, most_power, **bounds)


def _by_last_word(name: str, topic: str, kinds: Iterable[str]) -> str | None:
    plain = _ASIDE.removed_from(unicodedata.normalize("NFKC", name)).strip()
    return by_last_word(plain, topic, kinds)
