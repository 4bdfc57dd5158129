"""Units as ledgers write them."""

import functools
import re
from typing import NamedTuple

from cfp.extension import parse_unit
from cfp.sector import StudyError, Unit
from cfp_import.ledgers.text.vocabulary import spelling, spells, syntax, words_of

MULTIPLES = words_of("cells.multiples")
"""Such as 万, which may stand before a unit or alone in a header."""
_PACKS = words_of("cells.packs")
_OF_SYSTEMS = {"to": "t", "st": "pcs", "pce": "pcs", "nos": "pcs", "units": "pcs", "unit(s)": "pcs"}
"""As SAP, ERPNext and Odoo write them."""
_ORDINARY_WORDS = ("to", "st", "in", "a", "%", "units")
"""In a text that need not be a unit, these are more likely something else."""
_LONGEST_UNIT = 30


@functools.lru_cache(maxsize=4096)
def unit_of(text: str) -> Unit | None:
    """Parse a unit. Return None for a blank, and for one that the core does not know."""
    if not text:
        return None
    try:
        return parse_unit(_OF_SYSTEMS.get(text.lower(), text))
    except StudyError:
        return None


def scale_of(text: str) -> float:
    """How many of its base unit a unit is. One that is not known is its own base."""
    unit = unit_of(text)
    return unit.scale if unit else 1


def is_unit(text: str) -> bool:
    """Whether it is a unit, a pack, money, or one of them per year or per amount of product."""
    if not text or len(text) > _LONGEST_UNIT or text.lower() in _ORDINARY_WORDS:
        return False
    if text.count("(") != text.count(")"):
        return False
    plain = plain_unit(text)
    return bool(unit_of(plain) or is_pack(plain) or is_money(text) or is_per_time(text))


def plain_unit(text: str) -> str:
    """`kg` from `kg/a` and from `kg/t产品`."""
    unit, _ = split_rate(without_year(text))
    return unit


def as_quantity(text: str) -> str:
    """`1 t` from `t`. One that has its number, as `100 pcs`, stays as it is."""
    return text if text[:1].isdecimal() else f"1 {text}"


def is_money(text: str) -> bool:
    """Whether it is a currency, or a price such as 元/吨."""
    return bool(syntax("money").fullmatch(text))


def is_pack(text: str) -> bool:
    """Whether it is such as a bag or a drum, whose size the word does not tell."""
    return text.lower().removesuffix("s") in _PACKS


def is_per_time(text: str) -> bool:
    """Whether it is per day, hour, shift or month, and so no amount for the period."""
    return bool(syntax("per_time").fullmatch(text))


def without_year(text: str) -> str:
    """`t` from `t/a`."""
    return syntax("per_year").sub("", text)


def split_rate(text: str) -> tuple[str, str]:
    """`kg` and `t` from `kg/t产品`. The second is blank for a unit that is no rate."""
    match = syntax("per_product").fullmatch(text)
    if match is None:
        return text, ""
    return match[1], match[2]


def is_rate(text: str) -> bool:
    """Whether it is a unit per amount of product."""
    return bool(syntax("per_product").fullmatch(text))


def pack_size(spec: str, pack: str) -> str:
    """`25 kg` from the specification `25kg/袋`, for an amount in 袋. Blank if it says nothing."""
    for match in syntax("pack_size").finditer(spec):
        number, unit, per, packed_in = match.groups()
        if (per and per.lower().startswith(pack.lower())) or packed_in in ("", pack):
            return f"{float(number):g} {unit}"
    return ""


def unit_family(unit: Unit) -> object:
    """Units of one family add up. A box and a piece are both counts, and do not."""
    if not unit.is_like("pcs"):
        return unit.dimension
    pack = unit.text.lstrip("".join(MULTIPLES))
    return pack if is_pack(pack) else unit.name


class NameAndUnit(NamedTuple):
    """A header or a name, taken apart. The unit is blank where it has none."""

    name: str
    unit: str


def split_unit(text: str, *, alone: bool = False) -> NameAndUnit:
    """`电` and `万kWh` from `电（万kWh）`, `电/万kWh` or `电 万kWh`.

    With `alone`, the whole text may be a unit, as in the lower row of a header.
    """
    for brackets in reversed(list(syntax("brackets").finditer(text))):
        inside = syntax("unit_label").sub("", brackets[1].strip())
        if is_unit(inside) or inside in (*MULTIPLES, "%"):
            rest = text[: brackets.start()] + text[brackets.end() :]
            return NameAndUnit(rest.replace("()", "").strip(), inside)
    if alone and is_unit(text) and (text.isascii() or not spells("headers.not_a_unit", text)):
        return NameAndUnit("", text)
    for divider in re.finditer(r" in |[/, _]", text):
        rest = text[divider.end() :].strip()
        if is_unit(rest) and not (rest.isascii() and spells("headers.not_a_unit", rest)):
            return NameAndUnit(text[: divider.start()].strip(" ,"), rest)
    if match := syntax("unit_after_hanzi").fullmatch(text):
        name = match[1].removesuffix(spelling("myriad"))
        return NameAndUnit(name, text[len(name) :])
    return NameAndUnit(text.replace("()", "").strip(), "")


def is_unit_like(text: str, like: str) -> bool:
    """Whether the text is a unit of the same kind as `like`."""
    unit = unit_of(text)
    return unit is not None and unit.is_like(like)


def unit_identity(text: str) -> object:
    """The same for two spellings of one unit."""
    unit = unit_of(text)
    if unit is None:
        return text
    return unit.scale, unit.dimension
