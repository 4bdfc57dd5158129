"""The item, the department or meter, and the unit of a figure, from its row and its column."""

import re

from cfp.sector import Unit
from cfp_import.ledgers import items
from cfp_import.ledgers.layout import Group, Layout
from cfp_import.ledgers.units import is_money, split_rate, unit_of, without_year

_NUMBERING = re.compile(
    r"^(?:[一二三四五六七八九十]+、|\d\d?、|\([一二三四五六七八九十\d]{1,2}\))\s*"
)
_INDICATOR = re.compile(r"(.+?)(?:[单毛净]耗|(?<=电)耗)量?")


def without_numbering(name: str) -> str:
    return _NUMBERING.sub("", name)


def identify(
    row: dict[str, str], label: str, unit: str, titled: str, metered: bool, power: str
) -> tuple[str, dict[str, str]]:
    """The item's name, and the row's details with its `place` and `tariff`.

    `label` is what the column's header names, and `titled` the carrier that the title names.
    `power` is what electricity is called, however the file spells it.
    """
    details = {role: text for role, text in row.items() if role not in ("name", "unit", "meter")}
    name, meter = without_numbering(row.get("name", "")), row.get("meter", "")
    place = details.pop("department", "")
    label = titled if label in ("气", "汽") and titled.endswith(label) else label
    if name != row.get("name", ""):
        details["numbered"] = "yes"
    if found := _INDICATOR.fullmatch(name):
        details["indicator"], name = name, found[1]
    known = unit_of(split_rate(without_year(unit)[0])[0])
    is_power = bool(known and known.name.endswith("watt_hour"))
    if not name and not label:
        name = details.pop("product", "") or meter or details.get("code", "")
    if label and not _is_where(label) and not items.meter_of(label).kind:
        return (
            (name, details | {"place": label})
            if name and is_power
            else _of_label(
                label,
                details,
                place,
                power if is_power or items.meter_of(titled).kind == "electricity" else "",
            )
        )
    if label and not name and not items.meter_of(label).kind:
        name = details.pop("product", "")
    texts = [text for text in (label, name, meter if meter != name else "") if text]
    if own := _own_supply(texts, is_power):
        return own[0], details | {"place": place, own[1]: "yes"}
    meters = [items.meter_of(text) for text in texts]
    loose = is_power or metered
    carrier = next(
        (
            m
            for m in meters
            if m.kind
            and (
                loose
                or _is_plainly_where(m.place)
                or ((label or "表" in name) and items.is_meter(m.place))
            )
        ),
        None,
    )
    if _is_goods(known, carrier.kind if carrier else ""):
        carrier, titled = None, ""
    if carrier is None and not titled and metered and not is_power and all(map(_is_where, texts)):
        # Nothing says what these meters measure, but a main one still holds the others.
        titled = "Meter" if power.isascii() else "计量表"
    if carrier is None and not (is_power or (titled and (metered or all(map(_is_where, texts))))):
        return name or label, details | {"place": label if name and label else place}
    spelled = carrier.carrier if carrier else (titled if not is_power else "")
    if is_power or items.meter_of(spelled).kind == "electricity":
        spelled = power
    places = [m.place for m in meters if m.place]
    tariff = next((m.tariff for m in meters if m.tariff), details.get("tariff", ""))
    if details.get("tariff") and not items.meter_of(tariff).tariff:
        tariff = ""
    where = " ".join(
        dict.fromkeys([place, *places] if not any(place in p for p in places) else places)
    ).strip()
    return spelled, details | {
        "place": where,
        "department": place,
        "tariff": tariff,
        "metered": "yes",
    }


def _is_goods(unit: Unit | None, kind: str) -> bool:
    """No carrier is counted or comes by the metre, and power has no weight: 车间电扇 is a thing."""
    unlike = ("pcs", "m", "kg") if kind == "electricity" else ("pcs", "m")
    return bool(unit and any(map(unit.is_like, unlike)))


def _own_supply(texts: list[str], is_power: bool) -> tuple[str, str] | None:
    """The name of power or steam that is made on site or passed on, and which it is."""
    for text in texts:
        if items.OWN_POWER.search(text) and (is_power or "电" in text):
            return text, "own_power"
        if "汽" in text and items.OWN_HEAT.search(text):
            return text.replace(" ", ""), "own_heat"
    return None


def _of_label(
    label: str, details: dict[str, str], place: str, power: str
) -> tuple[str, dict[str, str]]:
    """A column of kWh, or one under the title 用电台账, is a meter whatever it is called."""
    if items.OWN_POWER.search(label):
        return label, details | {"place": place, "own_power": "yes"}
    if power:
        return power, details | {"place": label, "metered": "yes"}
    return label, details | {"place": place}


def _is_plainly_where(place: str) -> bool:
    """1#电表 is a meter, but 0#柴油 and 1#洗车水 are goods."""
    return items.is_meter(place) and (
        not place or items.is_meter(re.sub("[#号]", "", place) or "?")
    )


def _is_where(label: str) -> bool:
    meter = items.meter_of(label)
    return items.is_meter(meter.place)


def stated_units(
    layout: Layout, group: Group, side: str, in_cell: str, in_row: str, in_title: str
) -> list[str]:
    """The figure's unit, which may be blank. Several where its cell, row and header disagree."""
    beside = [] if side == "weight" else [r for r in group.columns if r not in ("weight", "rate")]
    columns = (group.columns[role] for role in (side, *beside) if role in group.columns)
    headed = next(filter(None, (layout.headings[column].unit for column in columns)), "")
    if headed in ("万", "千") and in_cell != "万":
        return [headed + (in_cell or in_row or in_title)]
    if in_cell == "万":
        # The figure has its own 万, which a unit such as 万kWh would apply twice.
        units = stated_units(layout, group, side, "", in_row, in_title)
        return [in_cell, *units] if units[0].startswith("万") else units
    is_mass = bool((unit := unit_of(in_row)) and unit.is_like("kg"))
    is_of_count = side == "weight" and (len(group.columns) > 1 or not is_mass)
    if headed and (is_of_count or group.label or side == "rate"):
        in_row = ""
    stated = [text for text in (in_cell, in_row, headed) if text]
    sizes = {(unit.scale, unit.dimension) if (unit := unit_of(text)) else text for text in stated}
    return stated if len(sizes) > 1 and not any(map(is_money, stated)) else stated[:1] or [in_title]
