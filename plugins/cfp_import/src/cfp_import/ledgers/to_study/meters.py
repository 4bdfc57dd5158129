"""A main meter and its sub-meters, and a meter and its tariffs: each amount counts once."""

import bisect
import collections
import sys
from collections.abc import Sequence

from cfp.sector import name_key
from cfp_import.ledgers.interpreter.tallies import (
    Fate,
    OwnSupply,
    Source,
    Tally,
    Target,
    TotalCheck,
)
from cfp_import.ledgers.recipes.choices import LEAVE_OUT, Decisions, Topic
from cfp_import.ledgers.recipes.recipe import Kind
from cfp_import.ledgers.text.cells import agree, exact
from cfp_import.ledgers.text.vocabulary import mentions, without
from cfp_import.translations import words

_METER_ERROR = 0.005
_LOSSES = 0.25
"""An unnamed meter that exceeds the sum of the others by less than this may be their main."""

Meters = dict[str, list[Tally]]


def settle_meters(source: Source, decisions: Decisions) -> None:
    groups: dict[object, Meters] = collections.defaultdict(lambda: collections.defaultdict(list))
    for tally in source.counted:
        is_store = source.by_day and (
            not tally.is_metered or (tally.kind is Kind.FUEL and tally.line.department)
        )
        if not tally.is_blank and not is_store and tally.target is not Target.TRANSPORT:
            what = (
                tally.kind
                if tally.is_metered and tally.kind is not Kind.FUEL
                else name_key(tally.name)
            )
            groups[tally.target, what, tally.family, tally.product][tally.place].append(tally)
    own_power = [tally for tally in source.tallies if tally.own_supply is OwnSupply.POWER]
    for meters in groups.values():
        first = next(iter(meters.values()))[0]
        if first.is_metered or any(map(_is_main, meters)):
            _read_and_stated(meters)
            _tariffs(meters, source, decisions)
            _departments(meters)
            _with_own_power(meters, own_power)
            if len(meters) > 1:
                _mains(meters, source, decisions)
                source.reservations.append(words("proof.meters", name=first.name))


def _size(tallies: Sequence[Tally]) -> float:
    return sum(tally.size for tally in tallies)


def _shown(tallies: Sequence[Tally], like: Tally) -> float:
    """Their sum in the unit of another."""
    return _size(tallies) * (like.amount / like.size if like.size else 1)


def _is_main(place: str) -> bool:
    is_whole = mentions("names.main", place) or mentions("lines.total", place)
    return bool(is_whole) and not mentions("names.place", without("names.switch_room", place))


def _read_and_stated(meters: Meters) -> None:
    """A meter's use may stand beside the readings that give it."""
    for place, tallies in meters.items():
        read = [tally for tally in tallies if tally.is_read]
        stated = [tally for tally in tallies if not tally.is_read]
        if read and stated and abs(_size(read) - _size(stated)) <= _METER_ERROR * _size(read):
            meters[place] = read
            for tally in stated:
                tally.left_out = Fate.PART


def _tariffs(meters: Meters, source: Source, decisions: Decisions) -> None:
    sums = collections.defaultdict(list)
    for place in [place for place in meters if mentions("names.own_main", place)]:
        sums[without("names.own_main", place)].append(place)
    for place, tallies in list(meters.items()):
        parts = [tally for tally in tallies if tally.tariff]
        whole = [t for other in (place, *sums[place]) for t in meters[other] if not t.tariff]
        if not whole and len({tally.tariff for tally in parts}) > 1:
            # Whatever it is called, a figure that is the sum of the tariffs is their whole.
            plain = (own for own in meters.values() if not any(tally.tariff for tally in own))
            whole = next((own for own in plain if own and agree(_size(own), _size(parts))), [])
        if not parts or not whole:
            continue
        for tally in parts:
            tally.left_out = Fate.TARIFF
        meters[place] = [tally for tally in tallies if not tally.tariff]
        stated, summed = _shown(whole, whole[0]), _shown(parts, whole[0])
        if len({tally.tariff for tally in parts}) > 1:
            agrees = abs(stated - summed) <= _METER_ERROR * stated
            label = f"{whole[0].name} {whole[0].place}".strip()
            source.totals.append(TotalCheck(label, stated, summed, agrees))
            if not agrees:
                decisions.doubt(
                    "total",
                    source.table.at,
                    label=label,
                    stated=exact(stated),
                    summed=exact(summed),
                )
    for place in [place for place, tallies in meters.items() if not tallies]:
        del meters[place]


def _departments(meters: Meters) -> None:
    """纸板车间总表 holds 纸板车间1号机."""
    ordered = sorted(meters)
    for place in list(meters):
        stem = without("names.own_main", place)
        if stem and stem != place and not _is_main(place) and place in meters:
            start, end = (
                bisect.bisect_left(ordered, s) for s in (stem, stem + chr(sys.maxunicode))
            )
            for inner in set(ordered[start:end]) - {place}:
                for tally in meters.pop(inner, ()):
                    tally.left_out = Fate.SUB_METER


def _with_own_power(meters: Meters, own_power: Sequence[Tally]) -> None:
    """总用电量 that is the grid's power and the plant's own together is their total."""
    own = [tally.size for tally in own_power if not tally.left_out]
    own += [made - sent for made in own for sent in own if made > sent]
    for place in [place for place in meters if own and _is_main(place)]:
        size = _size(meters[place])
        gaps = (size - _size(other) for name, other in meters.items() if name != place)
        if any(abs(gap - part) <= _METER_ERROR * part for gap in gaps for part in own if part):
            for tally in meters.pop(place):
                tally.left_out = Fate.TOTAL


def _mains(meters: Meters, source: Source, decisions: Decisions) -> None:
    found = _roles(meters)
    roles: dict[str, list[Tally]] = collections.defaultdict(list)
    for place, tallies in meters.items():
        subject, label = f"{tallies[0].name} {place}".strip(), source.table.label
        if found[place]:
            value = decisions.decide(
                Topic.METER, label, subject, found[place], words("reasons.word")
            )
        else:
            problem = words.problem("asking.meter", tallies[0].at, name=subject)
            offered = _answers(place, meters)
            value = decisions.ask(
                Topic.METER, label, subject, problem, blocking=True, offered=offered
            )
        roles[value] += tallies
    for tally in roles[LEAVE_OUT]:
        tally.left_out = Fate.TOTAL if mentions("lines.total", tally.place) else Fate.BY_MAPPING
    mains, subs = roles["main"], roles["sub"]
    for tally in mains:
        tally.place = ""
    if not mains or not subs:
        if not roles[""] and not mains and subs:
            decisions.notice("no_main", source.table.at, name=subs[0].name, places=list(meters))
        return
    main = max(mains, key=lambda tally: tally.size)
    stated, summed = _shown(mains, main), _shown(subs, main)
    for tally in subs:
        tally.left_out = Fate.SUB_METER
        tally.name = main.name
    if summed > stated * (1 + _METER_ERROR):
        decisions.doubt(
            "sub_meters",
            source.table.at,
            name=main.name,
            stated=exact(stated),
            summed=exact(summed),
        )
    main.parts = subs


def _answers(place: str, meters: Meters) -> list[str]:
    """A meter that is the sum of the others is never offered as one to add to them."""
    size = _size(meters[place])
    rest = sum(_size(tallies) for other, tallies in meters.items() if other != place)
    if len(meters) > 2 and abs(size - rest) <= _METER_ERROR * size:
        return ["main", LEAVE_OUT]
    return ["main", "separate", LEAVE_OUT]


def _roles(meters: Meters) -> dict[str, str]:
    """Blank for a meter that may or may not hold the others."""
    found = dict.fromkeys(meters, "sub")
    mains = [place for place in meters if _is_main(place)]
    sums = [place for place in mains if mentions("lines.total", place)]
    if len(sums) < len(mains):
        found |= dict.fromkeys(sums, LEAVE_OUT)
        mains = [place for place in mains if place not in sums]
    elif len(sums) > 1:
        mains = [max(sums, key=lambda place: _size(meters[place]))]
        found |= dict.fromkeys(sums, LEAVE_OUT)
    if (
        mains
        and mentions("names.subtotal", mains[0])
        and _size(meters[mains[0]]) < sum(_size(t) for p, t in meters.items() if p not in sums)
    ):
        return found | {mains[0]: LEAVE_OUT}
    if mains:
        are_twins = len({without("names.meter_number", place) for place in mains}) == 1
        return found | dict.fromkeys(mains, "main" if are_twins else "")
    largest = max(meters, key=lambda place: _size(meters[place]))
    size, rest = _size(meters[largest]), sum(_size(t) for p, t in meters.items() if p != largest)
    others = [place for place in meters if place != largest]
    if any(mentions("lines.part", other) for other in others) and size >= rest * (1 - _METER_ERROR):
        return found | {largest: "main"}
    if not largest and size >= rest * (1 - _METER_ERROR):
        is_header = meters[largest][0].rows[0] in meters[others[0]][0].rows
        return found | {largest: "main" if is_header else ""}
    is_close = rest * (1 - _METER_ERROR) <= size and (
        size <= rest * (1 + _LOSSES) or not mentions("names.place", largest)
    )
    is_numbered = len({without("names.meter_number", place) for place in meters}) == 1
    is_workshop = mentions("names.workshop", largest) and abs(size - rest) > _METER_ERROR * size
    is_supply = mentions("names.supply", largest) and size >= rest
    if (
        (is_close or is_supply)
        and not is_numbered
        and not is_workshop
        and not mentions("names.production", largest)
    ):
        return found | {largest: ""}
    return found
