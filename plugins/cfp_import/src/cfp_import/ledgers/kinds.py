"""Each item's name, unit and kind in the study."""

import collections
from collections.abc import Sequence

from cfp.extension import parse_quantity
from cfp.sector import Library, Phrase, StudyError, name_key, plain_name
from cfp_import.ledgers import items
from cfp_import.ledgers.accounts import Source, Tally
from cfp_import.ledgers.choices import KINDS, LEAVE_OUT, Decisions
from cfp_import.ledgers.dates import Span
from cfp_import.ledgers.movements import category_of
from cfp_import.ledgers.units import (
    is_pack,
    is_per_time,
    pack_size,
    split_rate,
    unit_of,
    without_year,
)
from cfp_import.translations import words

_BY_HOLDS = {"wastes": "waste", "emissions": "emission"}
_CARRIED = ("fuel", "electricity", "heat", "water")


def settle_names(sources: Sequence[Source], decisions: Decisions) -> None:
    """One code is one item where one of its names is only a longer form of the other."""
    by_code: dict[str, str] = {}
    specs = collections.defaultdict(set)
    tallies = [tally for source in sources for tally in source.counted]
    for tally in sorted(tallies, key=lambda tally: len(tally.name)):
        short = by_code.setdefault(tally["code"], tally.name) if tally["code"] else tally.name
        is_form = name_key(short) != name_key(tally.name) and name_key(short) in name_key(
            tally.name
        )
        if is_form or decisions.given("name", "", tally.name):
            reason = words("reasons.code", code=tally["code"])
            tally.name = decisions.decide("name", "", tally.name, short if is_form else "", reason)
        if tally.table == "outputs":
            specs[name_key(tally.name)].add(tally["spec"])
    for tally in tallies:
        if tally.table == "outputs" and len(specs[name_key(tally.name)]) > 1:
            tally.name = f"{tally.name} {tally['spec']}".strip()


def settle_unit(tally: Tally, period: Span, decisions: Decisions) -> None:
    """Take a year, an amount of product or a pack out of the unit."""
    tally.unit, is_yearly = without_year(tally.unit)
    if is_yearly and period.days not in (365, 366):
        decisions.doubt("yearly", tally.source.table.at, period=str(period))
    tally.unit, per = split_rate(tally.unit)
    if per and tally.table != "outputs":
        tally.details["per"] = per
    subject = f"{tally.name} ({tally.unit})" if tally.unit else tally.name
    size = pack_size(f"{tally['spec']} {tally.name}", tally.unit) if is_pack(tally.unit) else None
    is_known = unit_of(tally.unit) and not is_per_time(tally.unit)
    if size and tally.table != "outputs":
        found, reason = f"{size[0]:g} {size[1]}", words("reasons.spec")
        value = decisions.decide("unit", "", f"{subject} {found}", found, reason)
    elif not tally.unit and tally["read"] and tally.kind == "electricity":
        value = decisions.decide("unit", "", subject, "kWh", words("reasons.register"))
        if value == "kWh":
            tally.notes.append(words("notices.register"))
            decisions.notice("register", tally.source.table.at)
    elif tally.is_blank or (is_known and not decisions.given("unit", "", subject)):
        return
    else:
        problem = words.problem(
            "asking.unit" if tally.unit else "asking.no_unit",
            tally.at,
            name=tally.name,
            unit=tally.unit,
        )
        if not (value := decisions.ask("unit", "", subject, problem)):
            tally.details["open_unit"] = "yes"
            tally.notes.append(problem.message)
            return
    try:
        quantity = parse_quantity(value if value[0].isdecimal() else f"1 {value}")
    except StudyError as error:
        raise words.refusal("mapping.not_a_size", subject=subject, value=value) from error
    if tally.unit:
        tally.notes.append(words("rows.converted", unit=tally.unit, size=value))
    tally.scale(quantity.value)
    tally.unit = quantity.unit.text


def settle_kind(tally: Tally, library: Library, decisions: Decisions) -> None:
    if tally.table == "transport":
        return
    if tally.table == "outputs":
        is_scrap = items.RESIDUE.search(tally.name) or items.category_of(tally.name) == "waste"
        is_step = items.INTERMEDIATE.search(tally["category"])
        if is_scrap or (category_of(tally) == "unclear" and not is_step):
            value = decisions.ask(
                "output",
                "",
                tally.name,
                words.problem("asking.output", tally.at, name=tally.name),
                blocking=True,
            )
        else:
            value = (
                decisions.decide("output", "", tally.name, "output", words("reasons.table"))
                if tally.name
                else "output"
            )
    else:
        stated = category_of(tally) or _BY_HOLDS.get(tally.source.holds, "")
        found, reason = _kind(tally, stated, library)
        # Waste paper may be both bought and thrown away.
        subject = f"{tally.name} ({stated})" if stated in _BY_HOLDS.values() else tally.name
        if found:
            value = decisions.decide("kind", "", subject, found, reason)
        elif not (
            value := decisions.ask(
                "kind", "", subject, words.problem(str(reason), tally.at, name=tally.name)
            )
        ):
            tally.notes.append(words(str(reason), name=tally.name))
    if value == "material" and items.CARBONATE.search(tally.name):
        decisions.notice("carbonate", name=tally.name)
    if value == LEAVE_OUT:
        tally.left_out = "pollutant" if items.is_pollutant(tally.name) else "by_mapping"
        tally.details["declined"] = tally.table
    tally.table, tally.kind = ("outputs", "") if value == "output" else ("flows", value)


def _is_counted(text: str) -> bool:
    return bool((unit := unit_of(text)) and unit.is_like("pcs") and not is_pack(text))


def _is_emitted(tally: Tally, stated: str) -> bool:
    """For the name of a pollutant. 甲苯 may as well be bought."""
    is_unsaid = tally.source.holds == "mixed" and stated not in ("material", "input")
    return stated == "emission" or (is_unsaid and not items.ALSO_GOODS.search(tally.name))


def _kind(tally: Tally, stated: str, library: Library) -> tuple[str, Phrase]:
    """The kind and the reason for it, or a blank and the key of the question."""
    name, by_word, by_file = plain_name(tally.name), words("reasons.word"), words("reasons.table")
    named = items.kind_by_name(name, library)
    if named == "unclear" and _is_counted(tally.unit) and not items.RESIDUE.search(name):
        named = ""  # 柴油滤芯 is no fuel.
    if tally["own_heat"]:
        return "", "asking.own_heat"
    if tally["own_power"]:
        return "", "asking.own_power"
    if items.is_pollutant(name) and _is_emitted(tally, stated):
        return LEAVE_OUT, words("reasons.pollutant")
    if stated == "emission":
        if items.is_gas(name):
            return "emission", by_file
        is_waste = items.category_of(name) == "waste" or items.RESIDUE.search(name)
        return ("waste", by_word) if is_waste else ("", "asking.emission")
    if named in _CARRIED and stated != "waste":
        return named, by_word
    if stated in KINDS and not (
        stated == "material" and named == "unclear" and not name.startswith("废")
    ):
        return stated, by_file
    is_energy = (unit := unit_of(tally.unit)) is not None and unit.is_like("MJ")
    is_input = (
        stated == "input"
        or tally.source.holds == "consumption"
        or tally.side in ("used", "issued", "rate")
    )
    is_input = is_input or name != tally.name or bool(tally["indicator"])
    if name.startswith(("废纸", "废钢", "废铝")) and (stated == "input" or tally.side == "rate"):
        return "material", by_file
    is_log = tally["metered"] or (
        tally.side == "item" and any(other["metered"] for other in tally.source.tallies[:50])
    )
    if named or is_energy or is_log or stated in ("energy", "unclear") or not is_input:
        return "", "asking.kind"
    return "material", by_file
