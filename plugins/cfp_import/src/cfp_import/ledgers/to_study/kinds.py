"""Each item's name, unit and kind in the study."""

import collections
from collections.abc import Sequence

from cfp.extension import parse_quantity
from cfp.sector import Library, StudyError, name_key, plain_name
from cfp_import.ledgers.interpreter.tallies import Fate, OwnSupply, Source, Tally, Target
from cfp_import.ledgers.recipes.choices import LEAVE_OUT, Decisions, Topic
from cfp_import.ledgers.recipes.recipe import Category, Holds, Kind, Role, Signs
from cfp_import.ledgers.text import names
from cfp_import.ledgers.text.dates import Span
from cfp_import.ledgers.text.units import (
    is_pack,
    is_per_time,
    measures,
    pack_size,
    split_rate,
    unit_of,
    without_year,
)
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.translations import words

_OUTPUT = "output"
_BY_HOLDS = {Holds.WASTES: Category.WASTE, Holds.EMISSIONS: Category.EMISSION}
_KINDS = (
    Category.MATERIAL,
    Category.FUEL,
    Category.ELECTRICITY,
    Category.HEAT,
    Category.WATER,
    Category.WASTE,
)
"""The categories that are kinds of flow, and are spelt as those."""
_OWN_SUPPLY = {OwnSupply.POWER: "asking.own_power", OwnSupply.HEAT: "asking.own_heat"}


def settle_names(sources: Sequence[Source], decisions: Decisions) -> None:
    """One code is one item where one of its names is only a longer form of the other."""
    by_code: dict[str, str] = {}
    specs = collections.defaultdict(set)
    tallies = [tally for source in sources for tally in source.counted]
    for tally in sorted(tallies, key=lambda tally: len(tally.name)):
        code = tally.line.code
        short = by_code.setdefault(code, tally.name) if code else tally.name
        is_form = name_key(short) != name_key(tally.name) and name_key(short) in name_key(
            tally.name
        )
        if is_form or decisions.given(Topic.NAME, "", tally.name):
            reason = words("reasons.code", code=code)
            tally.name = decisions.decide(
                Topic.NAME, "", tally.name, short if is_form else "", reason
            )
        if tally.target is Target.OUTPUTS:
            specs[name_key(tally.name)].add(tally.line.spec)
    for tally in tallies:
        if tally.target is Target.OUTPUTS and len(specs[name_key(tally.name)]) > 1:
            tally.name = f"{tally.name} {tally.line.spec}".strip()


def settle_unit(tally: Tally, period: Span, decisions: Decisions) -> None:
    """Take a year, an amount of product or a pack out of the unit."""
    tally.unit, is_yearly = without_year(tally.unit)
    if is_yearly and period.days not in (365, 366):
        decisions.doubt("yearly", tally.source.table.at, period=str(period))
    tally.unit, per = split_rate(tally.unit)
    if per and tally.target is not Target.OUTPUTS:
        tally.per = per
        tally.lacks_basis = False

    subject = f"{tally.name} ({tally.unit})" if tally.unit else tally.name
    value = _size_of_unit(tally, subject, decisions)
    if not value:
        return
    try:
        quantity = parse_quantity(value if value[0].isdecimal() else f"1 {value}")
    except StudyError as error:
        raise words.refusal("mapping.not_a_size", subject=subject, value=value) from error
    if tally.unit:
        tally.notes.append(words("rows.converted", unit=tally.unit, size=value))
    tally.scale(quantity.value)
    tally.unit = quantity.unit.text


def _size_of_unit(tally: Tally, subject: str, decisions: Decisions) -> str:
    """Such as `25 kg`. Blank where the unit stays as it is."""
    spec = f"{tally.line.spec} {tally.name}"
    size = pack_size(spec, tally.unit) if is_pack(tally.unit) else None
    if size and tally.target is not Target.OUTPUTS:
        found = f"{size[0]:g} {size[1]}"
        return decisions.decide(Topic.UNIT, "", f"{subject} {found}", found, words("reasons.spec"))
    if not tally.unit and tally.is_read and tally.kind is Kind.ELECTRICITY:
        value = decisions.decide(Topic.UNIT, "", subject, "kWh", words("reasons.register"))
        if value == "kWh":
            tally.notes.append(words("notices.register"))
            tally.source.reservations.append(words("notices.register"))
            decisions.notice("register", tally.source.table.at)
        return value
    is_known = unit_of(tally.unit) and not is_per_time(tally.unit)
    if tally.is_blank or (is_known and not decisions.given(Topic.UNIT, "", subject)):
        return ""
    key = "asking.unit" if tally.unit else "asking.no_unit"
    problem = words.problem(key, tally.at, name=tally.name, unit=tally.unit)
    value = decisions.ask(Topic.UNIT, "", subject, problem)
    if not value:
        tally.lacks_unit = True
        tally.notes.append(problem.message)
    return value


def settle_kind(tally: Tally, library: Library, decisions: Decisions) -> None:
    if tally.target is Target.TRANSPORT:
        return
    if tally.target is Target.OUTPUTS:
        value = _of_output(tally, decisions)
    else:
        value = _of_flow(tally, library, decisions)
    if value == Kind.MATERIAL and mentions("names.carbonate", tally.name):
        decisions.notice("carbonate", name=tally.name)
    if value == LEAVE_OUT:
        tally.is_declined_output = tally.target is Target.OUTPUTS
        tally.left_out = Fate.BY_MAPPING
        if names.is_pollutant(tally.name):
            tally.left_out = Fate.POLLUTANT
        elif is_made_here(tally):
            tally.left_out = Fate.INTERMEDIATE
            decisions.notice("intermediate", name=tally.name)
    elif value == _OUTPUT:
        tally.target = Target.OUTPUTS
    else:
        tally.target = Target.FLOWS
        tally.kind = Kind(value) if value else None


def is_made_here(tally: Tally) -> bool:
    """Whether its category says that it is semi-finished, and not that it is bought so."""
    text = tally.line.category or tally.line.warehouse
    return mentions("categories.made_here", text) and not mentions("categories.bought", text)


def _of_output(tally: Tally, decisions: Decisions) -> str:
    is_scrap = (
        mentions("names.residue", tally.name) or names.category_of(tally.name) is Category.WASTE
    )
    is_step = is_made_here(tally) or mentions("names.intermediate", tally.line.category)
    if is_scrap or (tally.line.sort is Category.UNCLEAR and not is_step):
        problem = words.problem("asking.output", tally.at, name=tally.name)
        return decisions.ask(Topic.OUTPUT, "", tally.name, problem, blocking=True)
    if not tally.name:
        return _OUTPUT
    return decisions.decide(Topic.OUTPUT, "", tally.name, _OUTPUT, words("reasons.table"))


def _of_flow(tally: Tally, library: Library, decisions: Decisions) -> str:
    stated = tally.line.sort or _BY_HOLDS.get(tally.source.holds)
    found, reason = _kind(tally, stated, library)
    # Waste paper may be both bought and thrown away.
    subject = f"{tally.name} ({stated})" if stated in _BY_HOLDS.values() else tally.name
    if found:
        return decisions.decide(Topic.KIND, "", subject, found, words(reason))
    problem = words.problem(reason, tally.at, name=tally.name)
    offered: Sequence[str] = ()
    if tally.own_supply:
        kind = Kind.ELECTRICITY if tally.own_supply is OwnSupply.POWER else Kind.HEAT
        offered = (LEAVE_OUT,) if _is_counted_elsewhere(tally, kind) else (kind, LEAVE_OUT)
    value = decisions.ask(Topic.KIND, "", subject, problem, offered=offered)
    if not value:
        tally.notes.append(problem.message)
    return value


def _is_counted_elsewhere(tally: Tally, kind: Kind) -> bool:
    """What is passed on came through another meter, and own steam came from the fuel."""
    if mentions("names.never_bought", tally.name):
        return True
    supplies = (other.name for other in tally.source.counted if other.is_metered)
    has_supply = any(names.meter_of(name).kind is kind for name in supplies)
    return has_supply and mentions("names.relayed", tally.name)


def _is_beside_output(tally: Tally) -> bool:
    """In a record of output and use, the outputs say that they are, and the rest was used."""
    source = tally.source
    has_output = any(other.side is Role.PRODUCED for other in source.tallies[:50])
    return has_output and mentions("titles.consumption", source.table.description)


def _is_emitted(tally: Tally, stated: Category | None) -> bool:
    """For the name of a pollutant. 甲苯 may as well be bought."""
    is_unsaid = tally.source.holds is Holds.MIXED and stated not in (
        Category.MATERIAL,
        Category.INPUT,
    )
    return stated is Category.EMISSION or (
        is_unsaid and not mentions("names.also_goods", tally.name)
    )


def _kind(tally: Tally, stated: Category | None, library: Library) -> tuple[str, str]:
    """The kind and the key of the reason for it, or a blank and the key of the question."""
    name = plain_name(tally.name)
    named = names.kind_by_name(name, library)
    is_counted = measures(tally.unit, "pcs") and not is_pack(tally.unit)
    if named is Kind.UNCLEAR and is_counted and not mentions("names.residue", name):
        # 柴油滤芯 is no fuel.
        named = None
    if tally.own_supply:
        return "", _OWN_SUPPLY[tally.own_supply]
    if is_made_here(tally):
        return LEAVE_OUT, "reasons.intermediate"
    if names.is_pollutant(name) and _is_emitted(tally, stated):
        return LEAVE_OUT, "reasons.pollutant"
    if stated is Category.EMISSION:
        if names.is_gas(name):
            return Kind.EMISSION, "reasons.table"
        if names.category_of(name) is Category.WASTE or mentions("names.residue", name):
            return Kind.WASTE, "reasons.word"
        return "", "asking.emission"
    if named in names.CARRIERS and stated is not Category.WASTE:
        return named, "reasons.word"
    may_be_other = (
        stated is Category.MATERIAL and named is Kind.UNCLEAR and not mentions("names.waste", name)
    )
    if stated in _KINDS and not may_be_other:
        return str(stated), "reasons.table"

    is_fed = stated is Category.INPUT or tally.side is Role.RATE
    if is_fed and mentions("names.recycled_feed", name):
        return Kind.MATERIAL, "reasons.table"
    is_input = (
        is_fed
        or tally.source.holds in (Holds.CONSUMPTION, Holds.PURCHASES)
        or tally.side in (Role.USED, Role.ISSUED)
        or tally.source.recipe.signs is Signs.NEGATIVE
        or name != tally.name
        or bool(tally.indicator)
        or _is_beside_output(tally)
    )
    is_log = tally.is_metered or (
        tally.side is Role.ITEM and any(other.is_metered for other in tally.source.tallies[:50])
    )
    is_energy = measures(tally.unit, "MJ") or stated in (Category.ENERGY, Category.UNCLEAR)
    if named or is_energy or is_log or not is_input:
        return "", "asking.kind"
    return Kind.MATERIAL, "reasons.table"
