"""Closer ranges for the factors of the materials that most plants buy."""

from cfp.base.translations import words
from cfp.base.vocabulary import remembered, vocabulary
from cfp.builtin.iso14067.checks.norms import Range
from cfp.builtin.iso14067.checks.plastics import plastics_factor
from cfp.builtin.iso14067.checks.usual_sizes import material_kind, material_ranges, without_codes
from cfp.model.inventory import Line

_RECYCLED = vocabulary.term("staples.recycled")
_SPECIALITY = vocabulary.term("staples.speciality")
_COSTLY = vocabulary.term("staples.costly")
_DEAR = vocabulary.term("staples.dear")
_INTENSIVE = vocabulary.term("products.intensive")
_MAIN_PART = 1 / 3
_LEAST_MAIN_KG = 10_000
"""Fine chemicals, whose factors may be far higher, are bought by the drum."""
_LOADS_KG = 50_000
_COMMODITY_KG = 1_000_000
_BURDEN_FREE = ("scrap", "mineral", "filler", "wood", "logs", "salt_acid")
"""They may be another plant's leavings, and then rightly have the factor 0."""


def staple_factor(line: Line) -> Range | None:
    """Only where the name's last word is that of such a material."""
    return plastics_factor(line) or _range_of(without_codes(str(line.name)))


def has_a_burden(line: Line) -> bool:
    """Whether its name is that of a material which cannot come free."""
    name = str(line.name)
    may_be_free = material_kind(name) in _BURDEN_FREE or _RECYCLED.find(name)
    return staple_factor(line) is not None and not may_be_free


def bulk_group(scale: str | None, name: str) -> str | None:
    """The range for a material of no known kind, if much of it is bought."""
    if scale is None:
        return None
    if _is_costly(name):
        return None if scale == "main" else "costly"
    return "dear" if _DEAR.find(name) else scale


def scale_of_purchase(line: Line, bought: float) -> str | None:
    """What is made on a large scale takes little for each kg, whatever it is called.

    `bought` is the kg of all the materials that the plant buys.
    """
    amount = line.amount
    kg = amount.value * amount.unit.scale if amount.unit.is_like("kg") else 0.0
    if kg >= _COMMODITY_KG:
        return "commodity"
    if kg >= _LOADS_KG:
        return "tonnage"
    return "main" if kg >= max(_LEAST_MAIN_KG, bought * _MAIN_PART) else None


@remembered
def _is_costly(name: str) -> bool:
    """Whether it may take more than ordinary materials do, though it is bought in bulk."""
    return bool(_COSTLY.find(name) or _INTENSIVE.find(name))


@remembered
def _range_of(name: str) -> Range | None:
    kind = material_kind(name)
    if kind is None or _SPECIALITY.find(name):
        return None
    low, high = material_ranges()[kind]
    what = words("sizes.by_name", what=words(f"bounds.material_{kind}"))
    return Range(0 if _RECYCLED.find(name) else low, high, "kgCO2e/kg", what)
