"""What the name of an item, a meter or a movement says."""

import functools
import re
from typing import NamedTuple

from cfp.extension import parse_gas_unit
from cfp.sector import Library, StudyError, name_key, plain_name
from cfp_import.ledgers.vocabulary import first_in, patterns

_MARKS = patterns("items", "marks")

TOTAL = _MARKS["total"]
STATISTIC = _MARKS["statistic"]
BALANCE = _MARKS["balance"]
WHOLE_MARK = _MARKS["whole_mark"]
NOTE = _MARKS["note"]
PART = _MARKS["part"]
CANCELLED = _MARKS["cancelled"]
PROVISIONAL = _MARKS["provisional"]
PLACE = _MARKS["place"]
OFFICE = _MARKS["office"]
MAIN = _MARKS["main"]
OWN_POWER = _MARKS["own_power"]
REFRIGERANT = _MARKS["refrigerant"]
REACTIVE = _MARKS["reactive"]
OTHER_DOCUMENTS = _MARKS["other_documents"]
_MAYBE_GAS = _MARKS["maybe_gas"]
REMARKED = _MARKS["remarked"]
PARTICULARS = _MARKS["particulars"]
POLLUTANT = _MARKS["pollutant"]
ALSO_GOODS = _MARKS["also_goods"]
INTERMEDIATE = _MARKS["intermediate"]
OWN_HEAT = _MARKS["own_heat"]
RESIDUE = _MARKS["residue"]
CARBONATE = _MARKS["carbonate"]

_MOVEMENTS = patterns("items", "movements")
_CATEGORIES = patterns("items", "categories")
_CARRIERS = patterns("items", "carriers")
_PLAIN_CARRIER = _MARKS["plain_carrier"]
_OF_A_METER = re.compile(r"(?i)表|#|号|变压器|meter|生[产活]")
_TARIFF = _MARKS["tariff"]
_EITHER = _MARKS["either"]
_FEEDSTOCKS = frozenset(
    ("wood", "petroleum_coke", "coke", "naphtha", "tar", "crude_benzene", "kerosene", "charcoal")
)


class Meter(NamedTuple):
    """A label such as 纸板车间峰电量, taken apart."""

    carrier: str
    kind: str
    place: str
    tariff: str


@functools.lru_cache(maxsize=4096)
def movement_of(text: str) -> str:
    """Blank for what is not known, and for what may or may not be consumption."""
    # SAP's number says more than its text: 262 is a return, which it calls a receipt.
    number = next((p[:3] for p in text.split(" / ") if re.fullmatch(r"\d{3}(\.0)?", p)), "")
    found = first_in(_MOVEMENTS, number) or first_in(_MOVEMENTS, text)
    return "" if found == "unknown" else found


def is_movement(text: str) -> bool:
    return any(pattern.search(text) for pattern in _MOVEMENTS.values())


@functools.lru_cache(maxsize=4096)
def category_of(text: str) -> str:
    return first_in(_CATEGORIES, text)


@functools.lru_cache(maxsize=4096)
def meter_of(label: str) -> Meter:
    """The carrier is blank where the label names none. The place is then all but the tariff."""
    carrier = kind = ""
    for key, pattern in _CARRIERS.items():
        if found := pattern.search(label):
            carrier, kind, label = found[0], key, pattern.sub(" ", label)
            break
    tariff = found[0] if kind in ("", "electricity") and (found := _TARIFF.search(label)) else ""
    place = " ".join(label.replace(tariff, " ", 1).split()) if tariff else " ".join(label.split())
    place = re.sub(r"^[用耗] |[ ][用耗量表]+$|[用耗]$", "", place).strip(" -_/:()")
    return Meter(carrier, kind, "" if _PLAIN_CARRIER.fullmatch(place) else place, tariff)


def is_meter(label: str) -> bool:
    """Whether what stands beside a carrier's name is a place, and not the rest of another name."""
    known = (PLACE, MAIN, TOTAL, PART, OWN_POWER, _OF_A_METER)
    return not label or any(pattern.search(label) for pattern in known)


@functools.lru_cache(maxsize=4096)
def is_gas(name: str) -> bool:
    """Whether it is a greenhouse gas that the core knows."""
    if not _MAYBE_GAS.search(name):
        # Its refusal is slow, as it looks for near names.
        return False
    try:
        parse_gas_unit(f"kg {plain_name(name)}/kg")
    except StudyError:
        return bool(REFRIGERANT.search(name))
    return True


def is_pollutant(name: str) -> bool:
    parts = re.split(r"[()]", name_key(plain_name(name)))
    return any(POLLUTANT.fullmatch(part) for part in parts)


def kind_by_name(name: str, library: Library) -> str:
    """A kind, `unclear` for a name that plants use in more than one way, or blank."""
    plain = plain_name(name)
    fuel = library.fuel(plain) or library.fuel(re.sub(r"^-?\d+[#号]|\(.*\)$", "", plain))
    if fuel:
        return "unclear" if fuel.id in _FEEDSTOCKS else "fuel"
    if _MARKS["burnt"].fullmatch(plain):
        return "fuel"
    meter = meter_of(plain)
    if meter.kind and not meter.place:
        return meter.kind
    return "unclear" if _EITHER.search(plain) or is_gas(plain) else ""


def carrier_in(text: str) -> str:
    """The one carrier that a title speaks of: 电 for 用电台账, and none for 水电台账."""
    text = re.sub(r".*(公司|厂)", "", text)
    found = [match[0] for pattern in _CARRIERS.values() if (match := pattern.search(text))]
    return found[0] if len(found) == 1 else ""
