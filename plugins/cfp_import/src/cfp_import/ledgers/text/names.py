"""What the name of an item, a meter or a category suggests."""

import functools
import re
from collections.abc import Iterable
from typing import NamedTuple

from cfp.extension import parse_gas_unit
from cfp.sector import Library, StudyError, name_key, plain_name
from cfp_import.ledgers.recipes.recipe import BROAD_CATEGORIES, FlowKind, ItemCategory
from cfp_import.ledgers.text.vocabulary import mentions, mentions_any, spells, without, word_in

CARRIERS = (FlowKind.FUEL, FlowKind.HEAT, FlowKind.ELECTRICITY, FlowKind.WATER)
_FEEDSTOCKS = frozenset(
    ("wood", "petroleum_coke", "coke", "naphtha", "tar", "crude_benzene", "kerosene", "charcoal")
)
"""Fuels of the library that plants also use as materials."""
_OF_PLACES = (
    "names.place",
    "names.main",
    "lines.total",
    "lines.part",
    "names.own_power",
    "names.of_a_meter",
)


class MeterLabel(NamedTuple):
    """A label such as 纸板车间峰电量, taken apart."""

    carrier: str
    kind: FlowKind | None
    place: str
    tariff: str


@functools.lru_cache(maxsize=4096)
def category_of(text: str) -> ItemCategory | None:
    """Read a category. Where several cells are joined by ` / `, take the narrowest."""
    categories = []
    for part in text.split(" / "):
        for category in ItemCategory:
            if mentions(f"categories.{category}", part):
                categories.append(category)
                break
    return narrowest_category(categories)


def narrowest_category(categories: Iterable[ItemCategory]) -> ItemCategory | None:
    """Pick the first that is not broad, or else the first."""
    return min(categories, key=lambda category: category in BROAD_CATEGORIES, default=None)


@functools.lru_cache(maxsize=4096)
def meter_of(label: str) -> MeterLabel:
    """Take a label apart. Where it names no carrier, its place is all but the tariff."""
    carrier = ""
    kind = None
    for candidate in CARRIERS:
        carrier = word_in(f"carriers.{candidate}", label)
        if carrier:
            kind = candidate
            label = without(f"carriers.{candidate}", label, leaving=" ")
            break
    tariff = ""
    if kind in (None, FlowKind.ELECTRICITY):
        tariff = word_in("names.tariff", label)
    if tariff:
        label = label.replace(tariff, " ", 1)
    place = without("names.use_affix", " ".join(label.split())).strip(" -_/:()")
    if spells("names.plain_carrier", place):
        place = ""
    return MeterLabel(carrier, kind, place, tariff)


def is_meter(label: str) -> bool:
    """Whether what stands beside a carrier's name is a place, and not the rest of another name."""
    return not label or mentions_any(_OF_PLACES, label)


@functools.lru_cache(maxsize=4096)
def is_gas(name: str) -> bool:
    """Whether it is a greenhouse gas that the core knows."""
    if not mentions("names.maybe_gas", name):
        # Its refusal is slow, as it looks for near names.
        return False
    try:
        parse_gas_unit(f"kg {plain_name(name)}/kg")
    except StudyError:
        return mentions("names.refrigerant", name)
    return True


def is_pollutant(name: str) -> bool:
    """Whether it is such as SO2 or COD, which a plant reports and a footprint does not count."""
    parts = re.split(r"[()]", name_key(plain_name(name)))
    return any(spells("names.pollutant", part) for part in parts)


def kind_by_name(name: str, library: Library) -> FlowKind | None:
    """Guess an item's kind from its name. It is UNCLEAR if plants use the name in several ways."""
    plain = plain_name(name)
    fuel = library.fuel(plain) or library.fuel(without("names.fuel_grade", plain))
    if fuel:
        return FlowKind.UNCLEAR if fuel.id in _FEEDSTOCKS else FlowKind.FUEL
    if spells("names.burnt", plain):
        return FlowKind.FUEL
    meter = meter_of(plain)
    if meter.kind and not meter.place:
        return meter.kind
    if mentions("names.either", plain) or is_gas(plain):
        return FlowKind.UNCLEAR
    return None


def carrier_in(title: str) -> str:
    """The one carrier that a title speaks of: 电 for 用电台账, and none for 水电台账."""
    title = without("titles.works", title)
    carriers = {word_in(f"carriers.{kind}", title) for kind in CARRIERS} - {""}
    if len(carriers) != 1:
        return ""
    return carriers.pop()
