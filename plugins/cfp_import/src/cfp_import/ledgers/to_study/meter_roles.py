"""Guessing which of a carrier's meters is the main one, from their names and their sizes."""

from collections.abc import Iterable, Mapping, Sequence

from cfp_import.ledgers.interpreter.tallies import Tally, total_size
from cfp_import.ledgers.recipes.options import MeterRole
from cfp_import.ledgers.text.vocabulary import mentions, mentions_any, without

METER_ERROR = 0.005
"""Two figures for one use may differ by this share."""
_LOSSES = 0.25
"""An unnamed meter that exceeds the sum of the others by less than this may be their main."""

Meters = dict[str, list[Tally]]
"""The tallies of one carrier in one table, by their place."""
_Roles = dict[str, MeterRole | None]


def is_main(place: str) -> bool:
    """Whether its name says that it is the whole plant's, as 总表 does and 车间总表 does not."""
    if not mentions_any(("names.main", "lines.total"), place):
        return False
    return not mentions("names.place", without("names.switch_room", place))


def guess_roles(meters: Meters) -> _Roles:
    """Give each place its role, or None where it may or may not hold the others."""
    sizes = {place: total_size(tallies) for place, tallies in meters.items()}
    roles: _Roles = dict.fromkeys(meters, MeterRole.SUB)
    named_mains = list(filter(is_main, meters))
    if named_mains:
        return roles | _roles_of_mains(named_mains, sizes)
    largest = max(sizes, key=sizes.__getitem__)
    return roles | {largest: _role_of_largest(largest, meters)}


def roles_to_offer(place: str, meters: Meters) -> list[MeterRole]:
    """A meter that is the sum of the others is never offered as one to add to them."""
    size = total_size(meters[place])
    if len(meters) > 2 and abs(size - _size_of_others(place, meters)) <= METER_ERROR * size:
        return [MeterRole.MAIN, MeterRole.LEAVE_OUT]
    return [MeterRole.MAIN, MeterRole.SEPARATE, MeterRole.LEAVE_OUT]


def _roles_of_mains(places: Sequence[str], sizes: Mapping[str, float]) -> _Roles:
    """A line such as 合计 stands for the main meter only where there is no real one."""
    totals = [place for place in places if mentions("lines.total", place)]
    roles: _Roles = dict.fromkeys(totals, MeterRole.LEAVE_OUT)
    mains = [place for place in places if place not in totals]
    if not mains:
        mains = [max(totals, key=sizes.__getitem__)]

    sum_of_meters = sum(size for place, size in sizes.items() if place not in totals)
    if mentions("names.subtotal", mains[0]) and sizes[mains[0]] < sum_of_meters:
        return roles | {mains[0]: MeterRole.LEAVE_OUT}
    role = MeterRole.MAIN if _differ_only_in_number(mains) else None
    return roles | dict.fromkeys(mains, role)


def _role_of_largest(place: str, meters: Meters) -> MeterRole | None:
    """Where no name says that it is the main meter, only the largest can be."""
    size = total_size(meters[place])
    rest = _size_of_others(place, meters)
    others = [other for other in meters if other != place]
    holds_rest = size >= rest * (1 - METER_ERROR)
    if holds_rest and any(mentions("lines.part", other) for other in others):
        return MeterRole.MAIN
    if holds_rest and not place:
        # A plain column of the carrier, beside columns of its places.
        is_in_same_row = meters[place][0].rows[0] in meters[others[0]][0].rows
        return MeterRole.MAIN if is_in_same_row else None

    is_workshop = mentions("names.workshop", place) and abs(size - rest) > METER_ERROR * size
    if is_workshop or mentions("names.production", place) or _differ_only_in_number(meters):
        return MeterRole.SUB
    is_close = holds_rest and (size <= rest * (1 + _LOSSES) or not mentions("names.place", place))
    is_supply = mentions("names.supply", place) and size >= rest
    if is_close or is_supply:
        return None
    return MeterRole.SUB


def _size_of_others(place: str, meters: Meters) -> float:
    return sum(total_size(tallies) for other, tallies in meters.items() if other != place)


def _differ_only_in_number(places: Iterable[str]) -> bool:
    """As 1#总表 and 2#总表 do, which stand side by side."""
    return len({without("names.meter_number", place) for place in places}) == 1
