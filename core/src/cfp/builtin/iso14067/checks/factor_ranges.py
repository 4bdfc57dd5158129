"""The ranges within which a factor that the user gave is of a usual size."""

import enum
import re
from collections.abc import Iterator

from cfp.base.translations import words
from cfp.base.vocabulary import cached_by_name, vocabulary
from cfp.builtin.iso14067.checks.norms import Range
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.checks.plastics import plastics_factor
from cfp.builtin.iso14067.checks.row_types import GAS, PRECIOUS, SEWAGE, WATER
from cfp.builtin.iso14067.checks.usual_sizes import material_kind, material_ranges, without_codes
from cfp.builtin.iso14067.inventory.fuels import fuel_of
from cfp.model.inventory import Line

_ANYTHING = {"CNY": (0.002, 5), "tkm": (0.001, 6)}
_GOODS = {"kg": (0.005, 200), "m3": (0.5, 100_000), "m2": (0.001, 5000), "m": (1e-5, 5000)}
_USUAL: dict[str, dict[str, tuple[float, float]]] = {
    "material": {**_GOODS, "pcs": (1e-6, 1e6), "GJ": (0.5, 600)},
    "main": {"kg": (0.01, 40)},
    "tonnage": {"kg": (0.01, 25)},
    "costly": {"kg": (0.01, 200)},
    "dear": {"kg": (0.05, 60)},
    "commodity": {"kg": (0.01, 15)},
    "bulk": {"kg": (1e-5, 200), "m3": (0.005, 100_000)},
    "assembly": {"kg": (0.3, 2000), "m2": (0.001, 100_000)},
    "precious": {"kg": (0.005, 200_000), "m2": (0.001, 100_000)},
    "avoided": {**_GOODS, "kg": (0.0001, 200), "m3": (0.005, 100_000), "GJ": (0.5, 600)},
    "electricity": {"kWh": (0.002, 2)},
    "heat": {"GJ": (1, 400), "t": (1, 1200)},
    "water": {"m3": (0.01, 30), "t": (0.01, 30)},
    "waste": {"kg": (0.001, 6), "m3": (0.01, 6000)},
    "sewage": {"m3": (0.01, 100), "t": (0.01, 100)},
    "combustion": {"GJ": (1, 400), "kg": (0.01, 30), "m3": (0.02, 4500)},
    "fuel_supply": {"GJ": (0.1, 250), "kg": (0.002, 30), "m3": (0.005, 3000)},
    "carbonate": {"kg": (0.02, 0.75)},
    "process": {"kg": (0, 30_000)},
}
"""By a line's category, or a narrower group, and then by unit: the least and the most kgCO2e.

They are cfp's own, and take in every published factor that cfp ships. See docs/checks.md.
"""
_GROUPS_BY_SCALE = ("main", "tonnage", "commodity", "dear", "costly")
"""The groups for a material of no known kind, which rest only on how much of it is bought."""
_GROUPS_WITH_OWN_WORDS = ("carbonate", *_GROUPS_BY_SCALE)

_CO2_PER_CARBON = 44 / 12
_AROUND_DEFAULT = 2.0
"""A known fuel's CO2 for each GJ lies within this factor of the default."""
_SUPPLY_OF_KNOWN_FUEL = (0.3, 60)
"""kgCO2e/GJ."""

_MAIN_PART = 1 / 3
_LEAST_MAIN_KG = 10_000
"""Fine chemicals, whose factors may be far higher, are bought by the drum."""
_TONNAGE_KG = 50_000
_COMMODITY_KG = 1_000_000
_BURDEN_FREE = ("scrap", "mineral", "filler", "wood", "logs", "salt_acid")
"""They may be another plant's leavings, and then rightly have the factor 0."""

_CODE = re.compile(r"(?<![a-z])\d+|\d\d+", re.IGNORECASE)
"""Names that differ only in a code or a size are read once. The 2 of CO2 is neither."""
_RECYCLED = vocabulary.term("staples.recycled")
_SPECIALITY = vocabulary.term("staples.speciality")
_COSTLY = vocabulary.term("staples.costly")
_DEAR = vocabulary.term("staples.dear")
_INTENSIVE = vocabulary.term("products.intensive")
_BULK = vocabulary.term("goods.bulk")
_ASSEMBLY = vocabulary.term("goods.assembly")
_ORE = vocabulary.term("goods.ore")


class PurchaseScale(enum.StrEnum):
    """How much of a material is bought. What is made on a large scale takes little for each kg."""

    MAIN = "main"
    TONNAGE = "tonnage"
    COMMODITY = "commodity"


def ranges_for(plant: PlantData, line: Line) -> Iterator[Range]:
    """The closest first. Where the factor's own unit has a range, no conversion is trusted."""
    if line.category == "material":
        of_material = plant.norms.factor(line) or _range_of_common_material(line)
        if of_material:
            yield of_material
    elif getattr(line.row, "kind", "") == "fuel":
        yield from _ranges_of_known_fuel(plant, line)
    per = line.factor.quantity.unit.per
    if per is None:
        return
    group = _group_of(plant, line)
    label = group if group in _GROUPS_WITH_OWN_WORDS else line.category
    what = words(f"sizes.for_{label}")
    for table in (_USUAL.get(group, {}), _USUAL.get(line.category, {}), _ANYTHING):
        for unit, (least, most) in table.items():
            if per.is_like(unit):
                yield Range(least, most, f"kgCO2e/{unit}", what)


def rests_on_scale(usual: Range) -> bool:
    """Whether the range was chosen only by how much is bought, and so may not fit."""
    return any(usual.what == words(f"sizes.for_{group}") for group in _GROUPS_BY_SCALE)


def has_a_burden(line: Line) -> bool:
    """Whether its name is that of a material which cannot come free."""
    name = str(line.name)
    may_be_free = material_kind(name) in _BURDEN_FREE or _RECYCLED.find(name)
    return _range_of_common_material(line) is not None and not may_be_free


def scale_of_purchase(plant: PlantData, line: Line) -> PurchaseScale | None:
    """None for a small purchase, and for one that is not by mass."""
    amount = line.amount
    kg = amount.value * amount.unit.scale
    if kg < _LEAST_MAIN_KG or not amount.unit.is_like("kg"):
        return None
    if kg >= _COMMODITY_KG:
        return PurchaseScale.COMMODITY
    if kg >= _TONNAGE_KG:
        return PurchaseScale.TONNAGE
    if kg >= plant.bought_kg * _MAIN_PART:
        return PurchaseScale.MAIN
    return None


def _range_of_common_material(line: Line) -> Range | None:
    return plastics_factor(line) or range_by_name(without_codes(str(line.name)))


@cached_by_name
def range_by_name(name: str) -> Range | None:
    """The range for a material that most plants buy, if the name's last word is that of one."""
    kind = material_kind(name)
    if kind is None or _SPECIALITY.find(name):
        return None
    low, high = material_ranges()[kind]
    if _RECYCLED.find(name):
        low = 0
    what = words("sizes.by_name", what=words(f"bounds.material_{kind}"))
    return Range(low, high, "kgCO2e/kg", what)


def _ranges_of_known_fuel(plant: PlantData, line: Line) -> Iterator[Range]:
    fuel = fuel_of(plant.library, str(line.name))
    if fuel is None or not fuel.carbon:
        return
    if line.category == "combustion":
        co2 = fuel.carbon * _CO2_PER_CARBON
        least = round(co2 / _AROUND_DEFAULT)
        most = round(co2 * _AROUND_DEFAULT)
        yield Range(least, most, "kgCO2e/GJ", fuel.name)
    elif line.category == "fuel_supply":
        yield Range(*_SUPPLY_OF_KNOWN_FUEL, "kgCO2e/GJ", words("sizes.for_fuel_supply"))


def _group_of(plant: PlantData, line: Line) -> str:
    """The line's key in `_USUAL`."""
    name = str(line.name)
    if line.category == "material":
        by_name = _group_by_name(_CODE.sub("0", name))
        return by_name or _group_by_scale(_CODE.sub("00", name), scale_of_purchase(plant, line))
    if line.category == "waste" and SEWAGE.find(name):
        return "sewage"
    if line.category == "process" and getattr(line.row, "kind", "") == "carbonate":
        return "carbonate"
    return line.category


@cached_by_name
def _group_by_name(material: str) -> str | None:
    if PRECIOUS.find(material) and not _ORE.find(material):
        return "assembly" if _ASSEMBLY.find(material) else "precious"
    if any(term.find(material) for term in (_BULK, WATER, GAS)):
        return "bulk"
    return None


def _group_by_scale(material: str, scale: PurchaseScale | None) -> str:
    if scale is None:
        return "material"
    if _is_costly(material):
        return "material" if scale is PurchaseScale.MAIN else "costly"
    if _DEAR.find(material):
        return "dear"
    return scale.value


@cached_by_name
def _is_costly(material: str) -> bool:
    """Whether it may take more than ordinary materials do, though it is bought in bulk."""
    return bool(_COSTLY.find(material) or _INTENSIVE.find(material))
