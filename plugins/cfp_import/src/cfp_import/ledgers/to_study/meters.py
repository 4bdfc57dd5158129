"""A main meter and its sub-meters, and a meter and its tariffs: each amount counts once."""

import bisect
import collections
import itertools
import sys
from collections.abc import Iterable, Sequence

from cfp_import.ledgers.interpreter.tallies import (
    Fate,
    OwnSupply,
    SourceTable,
    Tally,
    TargetTable,
    TotalCheck,
    leave_out,
    total_size,
)
from cfp_import.ledgers.proof.totals import doubt_total
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.options import MeterRole
from cfp_import.ledgers.recipes.recipe import FlowKind
from cfp_import.ledgers.text.cells import agree, format_number
from cfp_import.ledgers.text.vocabulary import mentions, without
from cfp_import.ledgers.to_study.meter_roles import (
    METER_ERROR,
    Meters,
    guess_roles,
    is_main,
    roles_to_offer,
)
from cfp_import.translations import words


def count_meters_once(source: SourceTable, decisions: Decisions) -> None:
    """Leave out each of a table's meters that another of them holds."""
    own_power = [tally for tally in source.tallies if tally.own_supply is OwnSupply.POWER]
    for meters in _by_carrier(source):
        first = next(iter(meters.values()))[0]
        if not first.is_metered and not any(map(is_main, meters)):
            continue
        _drop_stated_beside_read(meters)
        _drop_tariffs(meters, source, decisions)
        _drop_within_departments(meters)
        _drop_total_with_own_power(meters, own_power)
        if len(meters) > 1:
            _apply_roles(meters, source, decisions)
            source.reservations.append(words("proof.meters", name=first.name))


def _by_carrier(source: SourceTable) -> Iterable[Meters]:
    by_carrier: dict[object, Meters] = collections.defaultdict(
        lambda: collections.defaultdict(list)
    )
    for tally in source.counted:
        is_goods = not tally.is_metered or (tally.kind is FlowKind.FUEL and tally.line.department)
        is_drawn_from_store = source.by_day and is_goods
        if tally.is_blank or is_drawn_from_store or tally.target is TargetTable.TRANSPORT:
            continue
        meters = by_carrier[tally.target, tally.supply, tally.family, tally.product]
        meters[tally.place].append(tally)
    return by_carrier.values()


def _sum_in_unit_of(model: Tally, tallies: Sequence[Tally]) -> float:
    return total_size(tallies) * model.amount_per_size


def _is_within_error(size: float, other: float) -> bool:
    return abs(size - other) <= METER_ERROR * size


def _drop_stated_beside_read(meters: Meters) -> None:
    """A meter's use may stand beside the readings that give it."""
    for place, tallies in meters.items():
        read = [tally for tally in tallies if tally.is_read]
        stated = [tally for tally in tallies if not tally.is_read]
        if read and stated and _is_within_error(total_size(read), total_size(stated)):
            meters[place] = read
            leave_out(stated, Fate.PART)


def _drop_tariffs(meters: Meters, source: SourceTable, decisions: Decisions) -> None:
    """Peak, flat and valley are parts of their meter's whole, where the table has that too."""
    mains_of = collections.defaultdict(list)
    for place in meters:
        if mentions("names.own_main", place):
            mains_of[without("names.own_main", place)].append(place)

    for place, tallies in list(meters.items()):
        parts = [tally for tally in tallies if tally.tariff]
        has_several_tariffs = len({tally.tariff for tally in parts}) > 1
        whole = []
        for other in (place, *mains_of[place]):
            whole += [tally for tally in meters[other] if not tally.tariff]
        if not whole and has_several_tariffs:
            whole = _meter_that_is_sum_of(parts, meters)
        if not parts or not whole:
            continue
        leave_out(parts, Fate.TARIFF)
        meters[place] = [tally for tally in tallies if not tally.tariff]
        if has_several_tariffs:
            _compare_tariffs(whole, parts, source, decisions)

    for place in list(meters):
        if not meters[place]:
            del meters[place]


def _meter_that_is_sum_of(tariffs: Sequence[Tally], meters: Meters) -> list[Tally]:
    """Whatever it is called, a figure that is the sum of the tariffs is their whole."""
    for tallies in meters.values():
        is_plain = tallies and not any(tally.tariff for tally in tallies)
        if is_plain and agree(total_size(tallies), total_size(tariffs)):
            return tallies
    return []


def _compare_tariffs(
    whole: Sequence[Tally], tariffs: Sequence[Tally], source: SourceTable, decisions: Decisions
) -> None:
    meter = whole[0]
    stated = _sum_in_unit_of(meter, whole)
    summed = _sum_in_unit_of(meter, tariffs)
    label = f"{meter.name} {meter.place}".strip()
    check = TotalCheck(label, stated, summed, agrees=_is_within_error(stated, summed))
    source.totals.append(check)
    if not check.agrees:
        doubt_total(check, source.table.at, decisions)


def _drop_within_departments(meters: Meters) -> None:
    """纸板车间总表 holds 纸板车间1号机."""
    places = sorted(meters)
    for place in list(meters):
        department = without("names.own_main", place)
        if department in ("", place) or is_main(place) or place not in meters:
            continue
        # In order, the places that start with the department's name stand together.
        start = bisect.bisect_left(places, department)
        end = bisect.bisect_left(places, department + chr(sys.maxunicode))
        for inner in set(places[start:end]) - {place}:
            leave_out(meters.pop(inner, []), Fate.SUB_METER)


def _drop_total_with_own_power(meters: Meters, own_power: Sequence[Tally]) -> None:
    """总用电量 that is the grid's power and the plant's own together is their total."""
    sizes = [tally.size for tally in own_power if not tally.left_out]
    net_of_export = [made - sent for made, sent in itertools.permutations(sizes, 2) if made > sent]
    own_uses = [size for size in (*sizes, *net_of_export) if size]
    if not own_uses:
        return
    for place in list(filter(is_main, meters)):
        size = total_size(meters[place])
        gaps = [size - total_size(meters[other]) for other in meters if other != place]
        if any(_is_within_error(use, gap) for use, gap in itertools.product(own_uses, gaps)):
            leave_out(meters.pop(place), Fate.TOTAL)


def _decide_roles(
    meters: Meters, source: SourceTable, decisions: Decisions
) -> dict[MeterRole | None, list[Tally]]:
    """Sort the tallies by their meters' roles. Those that wait for the user are under None."""
    label = source.table.label
    by_role: dict[MeterRole | None, list[Tally]] = collections.defaultdict(list)
    for place, guess in guess_roles(meters).items():
        first = meters[place][0]
        subject = f"{first.name} {place}".strip()
        if guess:
            value = decisions.decide(Topic.METER, label, subject, guess, words("reasons.word"))
        else:
            problem = words.problem("asking.meter", first.at, name=subject)
            offered = roles_to_offer(place, meters)
            value = decisions.ask(
                Topic.METER, label, subject, problem, blocking=True, offered=offered
            )
        role = MeterRole(value) if value else None
        by_role[role] += meters[place]
    return by_role


def _apply_roles(meters: Meters, source: SourceTable, decisions: Decisions) -> None:
    """Count the main meter and not its sub-meters. With no main one, they all count."""
    by_role = _decide_roles(meters, source, decisions)
    for tally in by_role[MeterRole.LEAVE_OUT]:
        tally.left_out = Fate.TOTAL if mentions("lines.total", tally.place) else Fate.BY_MAPPING
    mains = by_role[MeterRole.MAIN]
    subs = by_role[MeterRole.SUB]
    for tally in mains:
        tally.place = ""
    if subs and not mains and not by_role[None]:
        decisions.notice("no_main", source.table.at, name=subs[0].name, places=list(meters))
    if not mains or not subs:
        return

    main = max(mains, key=lambda tally: tally.size)
    main.parts = subs
    for tally in subs:
        tally.left_out = Fate.SUB_METER
        tally.name = main.name
    stated = _sum_in_unit_of(main, mains)
    summed = _sum_in_unit_of(main, subs)
    if summed > stated * (1 + METER_ERROR):
        at = source.table.at
        decisions.doubt(
            "sub_meters",
            at,
            name=main.name,
            stated=format_number(stated),
            summed=format_number(summed),
        )
