"""Rows that add up and look as if they should not. A name decides nothing: each keeps its value."""

import collections
import enum
import math
import re
from collections.abc import Iterable, Sequence

from cfp.base.columnar import cells, having, where, without
from cfp.base.names import name_key
from cfp.base.vocabulary import remembered, vocabulary
from cfp.builtin.iso14067.inventory.direct import gases_of
from cfp.builtin.iso14067.inventory.flow_rows import is_user, plain_name
from cfp.builtin.iso14067.inventory.fuels import fuel_of
from cfp.builtin.iso14067.inventory.ledger import Ledger, flag
from cfp.builtin.iso14067.tables.flows import Flow, Transport
from cfp.builtin.iso14067.tables.treatment import Recycling
from cfp.units.conversion import measure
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
    return _sign_of(_NUMBER.sub("0", name))


@remembered
def _sign_of(name: str) -> _Sign | None:
    """The sign whose word comes first."""
    found = {sign: hint for sign, term in _TERMS.items() if (hint := term.find(name))}
    if not found:
        return None
    sign = min(found, key=lambda one: found[one].start)
    if sign is _Sign.PASSED_ON and is_user(name[found[sign].end :]):
        return None
    return sign


def _is_noted(note: str) -> bool:
    """Whether a note begins by saying that its row is passed on, unlike 已扣除转供."""
    hint = _TERMS[_Sign.PASSED_ON].find(note)
    return hint is not None and hint.start == 0


def flag_repeats(ledger: Ledger, every: Sequence[Flow]) -> None:
    """Look at the names and amounts of transport, recycling and the flows as they are stated."""
    flows = without(every, having(every, "counting", "part_of"))
    signs = {name: sign for name in set(cells(flows, "name")) if (sign := _sign(name))}
    signed = where(flows, "name", signs)
    kinds = {*_ENERGY_KINDS, *(row.kind for row in signed)}
    gases: list[Flow] = []
    groups: dict[tuple[str, str], _Group] = collections.defaultdict(_Group)
    for row in where(flows, "kind", {"emission", *kinds}):
        if row.kind == "emission":
            gases.append(row)
        else:
            fuel = fuel_of(ledger.library, row.name) if row.kind == "fuel" else None
            groups[row.kind, fuel.id if fuel else ""].add(row)
        sign = signs.get(row.name)
        if sign is None and row.note and row.kind in _ENERGY_KINDS and _is_noted(row.note):
            sign = _Sign.PASSED_ON
        if sign is _Sign.PART:
            flag(ledger, _RULE, "warning", "sums.part", row, "part_of")
        elif sign is _Sign.PASSED_ON and row.kind in _ENERGY_KINDS:
            flag(ledger, _RULE, "warning", "sums.passed_on", row, "counting")
    for (kind, fuel_id), group in groups.items():
        by_amount = kind in _ENERGY_KINDS and (kind != "fuel" or bool(fuel_id))
        for row in group.totals(signs, by_amount):
            flag(ledger, _RULE, "warning", "sums.total", row, "counting")
    _flag_by_name(ledger, [(row, signs[row.name]) for row in signed], groups, gases)
    _flag_other_tables(ledger, flows)


def _flag_by_name(
    ledger: Ledger,
    signed: list[tuple[Flow, _Sign]],
    groups: dict[tuple[str, str], "_Group"],
    gases: list[Flow],
) -> None:
    """One use of energy entered in two ways, or under a kind that leaves out its burning."""
    burns = any(kind == "fuel" for kind, _ in groups)
    for row, sign in signed:
        may_be_unburnt = sign is _Sign.MOTOR_FUEL and row.kind == "material" and not gases
        fuel = fuel_of(ledger.library, row.name) if may_be_unburnt else None
        group = groups.get((row.kind, ""))
        if (
            sign is _Sign.RESTATED
            and row.kind in _ENERGY_KINDS
            and group
            and group.has_another(row)
        ):
            flag(ledger, _RULE, "warning", "unusual.restated", row, "counting")
        elif sign is _Sign.OWN_HEAT and row.kind == "heat" and burns and _is_default(ledger, row):
            flag(ledger, _RULE, "warning", "unusual.own_heat", row, "counting")
        elif fuel and ("fuel", fuel.id) not in groups and not _is_ingredient(ledger, row):
            flag(ledger, "name.kind", "warning", "unusual.unburnt", row, "kind")
    for row in gases if ("electricity", "") in groups or ("heat", "") in groups else ():
        is_co2 = set(gases_of(row.name)) <= {"CO2", "CO2e"}
        if is_co2 and _INDIRECT.find(f"{row.name} {row.source or ''}"):
            flag(ledger, _RULE, "warning", "unusual.indirect", row, "counting")


def _is_ingredient(ledger: Ledger, row: Flow) -> bool:
    study = ledger.study
    products = study.outputs_of(name_key(row.process))[:_MOST_PRODUCTS]
    return bool(study.output(row.name)) or any(_OILY.find(o.product) for o in products)


def _is_default(ledger: Ledger, row: Flow) -> bool:
    return row.factor is None and ledger.study.output(row.name) is None


class _Group:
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

    def has_another(self, row: Flow) -> bool:
        """Whether its process has a row in another unit, which this one may only restate."""
        if self._units is None:
            self._units = collections.defaultdict(set)
            for first in self._first.values():
                self._units[first.process].add(first.unit)
        return len(self._units[row.process]) > 1

    def totals(self, signs: dict[str, _Sign], by_amount: bool) -> Iterable[Flow]:
        """The rows that look like the sum, or the balance, of others."""
        plant: dict[object, float] = collections.defaultdict(float)
        for (dimension, _), sums in self._sums.items():
            plant[dimension] += sum(sums.values())
        for key, sums in self._sums.items():
            whole = sum(sums.values())
            for name, size in sums.items():
                row, sign = self._first[(*key, name)], signs.get(name)
                beside, elsewhere = whole - size, plant[key[0]] - size
                if sign is _Sign.NET:
                    is_total = by_amount and beside >= size > 0
                elif sign is _Sign.TOTAL:
                    is_sum = any(_within(part, size) for part in (beside, elsewhere))
                    holds = by_amount and size >= beside and self._may_hold(row, key, signs)
                    is_total = is_sum or holds
                else:
                    is_exact = len(sums) > 2 and math.isclose(size, beside, rel_tol=_CLOSE)
                    is_total = by_amount and is_exact and float(f"{row.amount:.2g}") != row.amount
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


def _within(parts: float, total: float) -> bool:
    return total > 0 and _MOST_OF_A_TOTAL <= parts / total <= 1 + _CLOSE


def _flag_other_tables(ledger: Ledger, flows: Sequence[Flow]) -> None:
    hauls, recycled = ledger.study.rows(Transport), ledger.study.rows(Recycling)
    if not hauls and not recycled:
        return
    carried = {
        (_thing(row), row.distance.to("km")) for row in having(flows, "distance") if row.distance
    }
    for haul in hauls:
        same_leg = haul.distance and (_thing(haul), haul.distance.to("km")) in carried
        if same_leg and haul.stage == "raw_transport":
            flag(ledger, _RULE, "warning", "sums.carried_twice", haul)
    listed: dict[tuple[str, str], float] = collections.defaultdict(float)
    for row in flows if recycled else ():
        if row.kind == "material":
            listed[_thing(row)] += row.amount_in("kg") or 0.0
    for material in recycled:
        if _thing(material) in listed:
            kg = measure(Quantity(material.amount, material.unit), "kg") or 0.0
            same = math.isclose(kg, listed[_thing(material)], rel_tol=_CLOSE)
            flag(ledger, _RULE, "warning" if same else "note", "sums.recycled_twice", material)
    others: tuple[Transport | Recycling, ...] = (*hauls, *recycled)
    for other in others:
        if _sign(other.name) is _Sign.PART or (
            _sign(other.name) is _Sign.TOTAL and len(others) > 1
        ):
            flag(ledger, _RULE, "warning", "sums.other_table", other)


def _thing(row: Flow | Transport | Recycling) -> tuple[str, str]:
    return name_key(row.process), name_key(plain_name(row.name))
