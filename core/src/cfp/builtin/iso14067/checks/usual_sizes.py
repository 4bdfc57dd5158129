"""The kinds of material and product whose usual sizes `usual.toml` gives, told by their names."""

import functools
import re
import tomllib
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import attrs

from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.base.vocabulary import by_last_word, remembered, vocabulary

_ASIDE = vocabulary.term("products.aside")
_INTENSIVE = vocabulary.term("products.intensive")
_PRECIOUS = vocabulary.term("goods.precious")
_CODE = re.compile(r"\d\d+")
_UNNAMED = ("ordinary", "intensive", "worked", "bulk")
"""They are not told by a name's last word."""


def _pair(bounds: Iterable[float]) -> tuple[float, float]:
    least, most = bounds
    return least, most


@attrs.frozen
class ProductKind:
    """Its bounds for each kg of product, in kWh of power, MJ of heat and kg of water."""

    key: str
    power: tuple[float, float] = attrs.field(converter=_pair)
    heat: float
    water: float
    loss: float
    wet: float = 1.0
    lean: bool = True
    packaging: float | None = None

    @property
    def is_named(self) -> bool:
        return self.key not in _UNNAMED

    @property
    def label(self) -> Phrase:
        label = words(f"bounds.product_{self.key}")
        if self.is_named or self.key == "intensive":
            return words("sizes.by_name", what=label)
        return label


@functools.cache
def _usual() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("usual.toml").read_text("utf-8"))


def material_ranges() -> dict[str, list[float]]:
    """The least and the most kgCO2e/kg of each kind."""
    return dict(_usual()["materials"])


def role_shares() -> dict[str, float]:
    """The most kg of a minor material for each kg of product, by its role."""
    return dict(_usual()["roles"])


def step_floors() -> dict[str, float]:
    """The least MJ for each kg that a step of each kind makes."""
    return dict(_usual()["steps"])


def co2_ceilings() -> dict[str, float]:
    """The most kg of CO2 from a kg of each kind of material that holds little carbon."""
    return dict(_usual()["co2"])


def in_bulk(kind: ProductKind, kg: float) -> ProductKind:
    """The kind with the lower ceilings of a plant that makes so much."""
    for size in _usual()["bulk"]:
        if kg >= size["tonnes"] * 1000:
            power = (kind.power[0], min(kind.power[1], size["power"]))
            return attrs.evolve(kind, key="bulk", power=power, heat=min(kind.heat, size["heat"]))
    return kind


def minor_role(name: str) -> str | None:
    return _minor_role(without_codes(name))


def material_kind(name: str) -> str | None:
    return _material_kind(without_codes(name))


def product_kind(name: str) -> ProductKind:
    return _product_kind(without_codes(name))


def without_codes(name: str) -> str:
    """So that names which differ only in a code or a size are read once."""
    return _CODE.sub("00", name)


@remembered
def _material_kind(name: str) -> str | None:
    return _by_last_word(name, "staples", _usual()["materials"])


@remembered
def _minor_role(name: str) -> str | None:
    return _by_last_word(name, "roles", _usual()["roles"])


@remembered
def _product_kind(name: str) -> ProductKind:
    kinds = _usual()["products"]
    if _INTENSIVE.find(name) or _PRECIOUS.find(name):
        key = "intensive"
    else:
        named = (kind for kind in kinds if kind not in _UNNAMED)
        key = _by_last_word(name, "products", named) or "ordinary"
    return kind_of_key(key)


def kind_of_key(key: str) -> ProductKind:
    return ProductKind(key, **_usual()["products"][key])


def _by_last_word(name: str, topic: str, kinds: Iterable[str]) -> str | None:
    plain = _ASIDE.removed_from(unicodedata.normalize("NFKC", name)).strip()
    return by_last_word(plain, topic, kinds)
