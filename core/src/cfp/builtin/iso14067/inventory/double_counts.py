"""Rows that add up and look as if they should not: totals, parts, and one use entered in two ways.

These rows differ from one another, and the remedy is mostly a `counting` or `part_of` cell, so
they are sought while the inventory is made. Rows that were simply typed or imported twice are
the subject of `checks/duplicate_rows.py`. A name decides nothing here: each row keeps its value.
"""

import collections
import enum
import math
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cfp.base.columnar import cells, having, where, without
from cfp.base.names import name_key
from cfp.base.problems import Level
from cfp.base.vocabulary import cached_by_name, vocabulary
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.direct import gases_of
from cfp.builtin.iso14067.inventory.flow_rows import is_user, plain_name
from cfp.builtin.iso14067.inventory.fuels import fuel_of, fuel_of_row
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.builtin.iso14067.tables.treatment import Recycling
from cfp.units.conversion import amount_in_unit
from cfp.units.quantity import Quantity

_RULE = "sum.once"
_ENERGY_KINDS = ("electricity", "heat", "fuel", "water")
_INDIRECT = vocabulary.term("counting.indirect")
_BOUGHT = vocabulary.term("counting.bought")
_OILY = vocabulary.term("counting.made_with_oil")
_NUMBER = re.compile(r"\d+")
_MOST_PRODUCTS = 20
_CLOSE = 0.001
_MOST_OF_A_TOTAL = 0.8
"""Rows that make up so much of a row which is called a total may be all that it holds."""


class _Sign(enum.Enum):
    """What a name suggests. Each value is the key of its term."""

    PART = "counting.part"
    PASSED_ON = "counting.passed_on"
    NET = "counting.net"
    TOTAL = "counting.total"
    RESTATED = "counting.restated"
    MOTOR_FUEL = "counting.motor_fuel"
    OWN_HEAT = "counting.own_heat"


_TERMS = {sign: vocabulary.term(sign.value) for sign in _Sign}


def _sign(name: str) -> _Sign | None:
    # Names that differ only in a code or a size tell the same.
    return _first_sign(_NUMBER.sub("0", name))


@cached_by_name
def _first_sign(name: str) -> _Sign | None:
    """The sign whose word comes first."""
    hints = {}
    for sign, term in _TERMS.items():
        if hint := term.find(name):
            hints[sign] = hint
    if not hints:
        return None
    sign = min(hints, key=lambda sign: hints[sign].start)
    if sign is _Sign.PASSED_ON and is_user(name[hints[sign].end :]):
        return None
    return sign


def _says_passed_on(note: str) -> bool:
    """Whether a note begins by saying that its row is passed on, unlike 已扣除转供."""
    hint = _TERMS[_Sign.PASSED_ON].find(note)
    return hint is not None and hint.start == 0


class _Sort(NamedTuple):
    """What rows must share if one is to be a total of others."""

    kind: str
    fuel: str = ""
    """The library's id of a fuel."""


def flag_double_counts(ledger: CoreLedger, stated_flows: Sequence[Flow]) -> None:
    """Look at the names and amounts of transport, recycling and the flows as they are stated."""
    # A row that says how it counts needs no guess.
    flows = without(stated_flows, having(stated_flows, "counting", "part_of"))
    signs = _signs_of(set(cells(flows, "name")))
    signed = where(flows, "name", signs)
    kinds = {"emission", *_ENERGY_KINDS, *(row.kind for row in signed)}
    gases: list[Flow] = []
    groups: dict[_Sort, _KindRows] = collections.defaultdict(_KindRows)
    for row in where(flows, "kind", kinds):
        if row.kind == "emission":
            gases.append(row)
        else:
            groups[_sort_of(ledger, row)].add(row)
        _flag_part_or_passed_on(ledger, row, signs.get(row.name))
    for sort, group in groups.items():
        # Unknown fuels, like materials, are different things, whose amounts prove nothing.
        by_amount = sort.kind in _ENERGY_KINDS and sort != _Sort("fuel")
        for row in group.totals(signs, by_amount=by_amount):
            ledger.flag(_RULE, "warning", "sums.total", row, "counting")
    _flag_by_name(ledger, [(row, signs[row.name]) for row in signed], groups, has_gases=bool(gases))
    if _Sort("electricity") in groups or _Sort("heat") in groups:
        _flag_indirect_gases(ledger, gases)
    _flag_other_tables(ledger, flows)


def _signs_of(names: Iterable[str]) -> dict[str, _Sign]:
    signs = {}
    for name in names:
        if sign := _sign(name):
            signs[name] = sign
    return signs


def _sort_of(ledger: CoreLedger, row: Flow) -> _Sort:
    fuel = fuel_of_row(ledger.library, row)
    if fuel is None:
        return _Sort(row.kind)
    return _Sort(row.kind, fuel.id)


def _flag_part_or_passed_on(ledger: CoreLedger, row: Flow, sign: _Sign | None) -> None:
    is_energy = row.kind in _ENERGY_KINDS
    if sign is None and is_energy and row.note and _says_passed_on(row.note):
        sign = _Sign.PASSED_ON
    if sign is _Sign.PART:
        ledger.flag(_RULE, "warning", "sums.part", row, "part_of")
    elif sign is _Sign.PASSED_ON and is_energy:
        ledger.flag(_RULE, "warning", "sums.passed_on", row, "counting")


def _flag_by_name(
    ledger: CoreLedger,
    signed: list[tuple[Flow, _Sign]],
    groups: dict[_Sort, "_KindRows"],
    *,
    has_gases: bool,
) -> None:
    """Flag one use of energy entered in two ways, or under a kind that leaves out its burning."""
    burns_fuel = any(sort.kind == "fuel" for sort in groups)
    for row, sign in signed:
        if sign is _Sign.RESTATED and row.kind in _ENERGY_KINDS:
            group = groups.get(_Sort(row.kind))
            if group and group.has_another_unit(row):
                ledger.flag(_RULE, "warning", "unusual.restated", row, "counting")
        elif sign is _Sign.OWN_HEAT and row.kind == "heat":
            if burns_fuel and _is_default(ledger, row):
                ledger.flag(_RULE, "warning", "unusual.own_heat", row, "counting")
        elif sign is _Sign.MOTOR_FUEL and row.kind == "material" and not has_gases:
            fuel = fuel_of(ledger.library, row.name)
            if fuel and _Sort("fuel", fuel.id) not in groups and not _is_ingredient(ledger, row):
                ledger.flag("name.kind", "warning", "unusual.unburnt", row, "kind")


def _flag_indirect_gases(ledger: CoreLedger, gases: list[Flow]) -> None:
    """Flag CO2 that is said to be from bought energy, which has rows of its own."""
    for row in gases:
        is_co2 = set(gases_of(row.name)) <= {"CO2", "CO2e"}
        if is_co2 and _INDIRECT.find(f"{row.name} {row.source or ''}"):
            ledger.flag(_RULE, "warning", "unusual.indirect", row, "counting")


def _is_ingredient(ledger: CoreLedger, row: Flow) -> bool:
    study = ledger.study
    products = study.outputs_of(name_key(row.process))[:_MOST_PRODUCTS]
    return bool(study.output(row.name)) or any(_OILY.find(output.product) for output in products)


def _is_default(ledger: CoreLedger, row: Flow) -> bool:
    return row.factor is None and ledger.study.output(row.name) is None


class _KindRows:
    """Rows of one kind, with their months added up: by process and name, in base units."""

    def __init__(self) -> None:
        self._sums: dict[tuple[object, str], dict[str, float]] = collections.defaultdict(dict)
        self._first: dict[tuple[object, str, str], Flow] = {}
        self._units: dict[str, set[object]] | None = None

    def add(self, row: Flow) -> None:
        key = row.unit.dimension, row.process
        sums = self._sums[key]
        sums[row.name] = sums.get(row.name, 0.0) + row.amount * row.unit.scale
        self._first.setdefault((*key, row.name), row)

    def has_another_unit(self, row: Flow) -> bool:
        """Whether its process has a row in another unit, which this one may only restate."""
        if self._units is None:
            self._units = collections.defaultdict(set)
            for first in self._first.values():
                self._units[first.process].add(first.unit)
        return len(self._units[row.process]) > 1

    def totals(self, signs: dict[str, _Sign], *, by_amount: bool) -> Iterable[Flow]:
        """The rows that look like the sum, or the balance, of others."""
        plant: dict[object, float] = collections.defaultdict(float)
        for (dimension, _), sums in self._sums.items():
            plant[dimension] += sum(sums.values())
        for key, sums in self._sums.items():
            dimension, process = key
            whole = sum(sums.values())
            for name, size in sums.items():
                row = self._first[dimension, process, name]
                sign = signs.get(name)
                beside = whole - size
                elsewhere = plant[dimension] - size
                if sign is _Sign.NET:
                    is_total = by_amount and beside >= size > 0
                elif sign is _Sign.TOTAL:
                    is_sum = any(_is_sum_of(part, size) for part in (beside, elsewhere))
                    holds = by_amount and size >= beside and self._may_hold(row, key, signs)
                    is_total = is_sum or holds
                else:
                    is_exact = len(sums) > 2 and math.isclose(size, beside, rel_tol=_CLOSE)
                    # Round figures, such as 100, 200 and 300, add up by chance.
                    is_round = float(f"{row.amount:.2g}") == row.amount
                    is_total = by_amount and is_exact and not is_round
                if is_total:
                    yield row

    def _may_hold(self, total: Flow, key: tuple[object, str], signs: dict[str, _Sign]) -> bool:
        """Whether any other row could be in a total. Own power is in no total of what is bought."""
        apart = ("own", "direct") if _BOUGHT.find(total.name) else ()
        return any(
            name != total.name
            and signs.get(name) not in (_Sign.PART, _Sign.PASSED_ON, _Sign.NET)
            and self._first[(*key, name)].supply not in apart
            for name in self._sums[key]
        )


def _is_sum_of(parts: float, total: float) -> bool:
    return total > 0 and _MOST_OF_A_TOTAL <= parts / total <= 1 + _CLOSE


def _flag_other_tables(ledger: CoreLedger, flows: Sequence[Flow]) -> None:
    hauls = ledger.study.rows(Transport)
    recycled = ledger.study.rows(Recycling)
    if hauls:
        _flag_carried_twice(ledger, flows, hauls)
    if recycled:
        _flag_recycled_twice(ledger, flows, recycled)
    rows: tuple[Transport | Recycling, ...] = (*hauls, *recycled)
    for row in rows:
        sign = _sign(row.name)
        if sign is _Sign.PART or (sign is _Sign.TOTAL and len(rows) > 1):
            ledger.flag(_RULE, "warning", "sums.other_table", row)


def _flag_carried_twice(
    ledger: CoreLedger, flows: Sequence[Flow], hauls: Sequence[Transport]
) -> None:
    with_distance = having(flows, "distance")
    legs = {(_material_key(row), row.distance.to("km")) for row in with_distance if row.distance}
    for haul in hauls:
        is_same_leg = haul.distance and (_material_key(haul), haul.distance.to("km")) in legs
        if is_same_leg and haul.stage == "raw_transport":
            ledger.flag(_RULE, "warning", "sums.carried_twice", haul)


def _flag_recycled_twice(
    ledger: CoreLedger, flows: Sequence[Flow], recycled: Sequence[Recycling]
) -> None:
    kg_in_flows: dict[tuple[str, str], float] = collections.defaultdict(float)
    for row in where(flows, "kind", ["material"]):
        kg_in_flows[_material_key(row)] += row.amount_in("kg") or 0.0
    for material in recycled:
        key = _material_key(material)
        if key in kg_in_flows:
            kg = amount_in_unit(Quantity(material.amount, material.unit), "kg") or 0.0
            is_same_mass = math.isclose(kg, kg_in_flows[key], rel_tol=_CLOSE)
            level: Level = "warning" if is_same_mass else "note"
            ledger.flag(_RULE, level, "sums.recycled_twice", material)


def _material_key(row: Flow | Transport | Recycling) -> tuple[str, str]:
    return name_key(row.process), name_key(plain_name(row.name))
