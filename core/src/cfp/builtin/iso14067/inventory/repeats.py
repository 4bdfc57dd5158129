"""Rows that add up and look as if they should not. A name decides nothing: each keeps its value."""

import collections
import functools
import math
import re
from collections.abc import Iterable, Sequence

from cfp.base.columnar import cells, having, where, without
from cfp.base.names import name_key
from cfp.builtin.iso14067.inventory.direct import gases_of
from cfp.builtin.iso14067.inventory.flow_rows import names_a_user, plain_name
from cfp.builtin.iso14067.inventory.fuels import fuel_of
from cfp.builtin.iso14067.inventory.ledger import Ledger, flag
from cfp.builtin.iso14067.tables.flows import Flow, Transport
from cfp.builtin.iso14067.tables.treatment import Recycling
from cfp.builtin.library.patterns import Pattern
from cfp.units.conversion import measure
from cfp.units.quantity import Quantity

_RULE = "sum.once"
_ENERGY_KINDS = ("electricity", "heat", "fuel", "water")
_SIGNS = Pattern(
    r"(?P<part>其中|^\W*(含[:：]|内含|incl(\.|uding)\b)|of which|thereof)"
    r"|(?P<passed_on>外[供售送卖输销賣]|[转轉][供售出]|售[电出汽热]|出售|[输送供]出|对外|(?<![线晚])上网"
    r"|[反倒]送|供[给应]?(外|邻|租户|园区|居民|第三方|其他[单企公])"
    r"|\b(export(ed|s)?|(re)?sold|resale|passed.on|fed.in|feed.in|to (the )?grid)\b"
    r"|to (the |a )?(tenant|neighbo|others|third))"
    r"|(?P<net>净(外购|购入?|用|消?耗|电|热|输入)|\bnet\b(?! calorific))"
    r"|(?P<total>[合总小共]计|总(量|用|消?耗|表|电|[水汽热气]量|进线)|全厂"
    r"|\b(sub)?total\b|main meter)"
    r"|(?P<restated>折标|折合|折算[为成热标]|当量|(coal|heat|energy) equivalent|equivalent in)"
    r"|(?P<motor_fuel>^(-?\d+[#号])?(柴油|汽油|diesel( oil)?|petrol|gasoline)$)"
    r"|(?P<own_heat>自[产制供].?(蒸?汽|热)|\bown (steam|heat|hot water))"
)
_INDIRECT = Pattern(
    r"间接排放|范围[二2]|scope ?2|(外购|购入)的?(电(?![石极池])|热[力量]|蒸汽)|用电排放"
    r"|(purchased|grid) (electricity|power|heat)"
)
_BOUGHT = Pattern(r"购|网|grid|bought|purchas")
_OILY = Pattern(r"炸药|[油剂漆]|燃料|explosive|anfo|diesel|\b(oil|fuel|blend|solvent|paint)s?\b")
_NUMBER = re.compile(r"\d+")
_MOST_PRODUCTS = 20
_CLOSE = 0.001
_MOST_OF_A_TOTAL = 0.8


def _sign(name: str) -> str | None:
    # Names that differ only in a code or a size tell the same.
    return _sign_of(_NUMBER.sub("0", name))


@functools.lru_cache(maxsize=4096)
def _sign_of(name: str) -> str | None:
    found = _SIGNS.search(name)
    if found is None or (found.lastgroup == "passed_on" and names_a_user(found)):
        return None
    return found.lastgroup


def _is_noted(note: str) -> bool:
    """Whether a note begins by saying that its row is passed on, unlike 已扣除转供."""
    found = _SIGNS.search(note)
    return found is not None and found.lastgroup == "passed_on" and found.start() == 0


def flag_repeats(ledger: Ledger) -> None:
    """Look at the names and amounts of flows, transport and recycling."""
    every = ledger.study.rows(Flow)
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
            sign = "passed_on"
        if sign == "part":
            flag(ledger, _RULE, "warning", "sums.part", row, "part_of")
        elif sign == "passed_on" and row.kind in _ENERGY_KINDS:
            flag(ledger, _RULE, "warning", "sums.passed_on", row, "counting")
    for (kind, fuel_id), group in groups.items():
        by_amount = kind in _ENERGY_KINDS and (kind != "fuel" or bool(fuel_id))
        for row in group.totals(signs, by_amount):
            flag(ledger, _RULE, "warning", "sums.total", row, "counting")
    _flag_by_name(ledger, [(row, signs[row.name]) for row in signed], groups, gases)
    _flag_other_tables(ledger, flows)


def _flag_by_name(
    ledger: Ledger,
    signed: list[tuple[Flow, str]],
    groups: dict[tuple[str, str], "_Group"],
    gases: list[Flow],
) -> None:
    """One use of energy entered in two ways, or under a kind that leaves out its burning."""
    burns = any(kind == "fuel" for kind, _ in groups)
    for row, sign in signed:
        may_be_unburnt = sign == "motor_fuel" and row.kind == "material" and not gases
        fuel = fuel_of(ledger.library, row.name) if may_be_unburnt else None
        group = groups.get((row.kind, ""))
        if sign == "restated" and row.kind in _ENERGY_KINDS and group and group.has_another(row):
            flag(ledger, _RULE, "warning", "unusual.restated", row, "counting")
        elif sign == "own_heat" and row.kind == "heat" and burns and _is_default(ledger, row):
            flag(ledger, _RULE, "warning", "unusual.own_heat", row, "counting")
        elif fuel and ("fuel", fuel.id) not in groups and not _is_ingredient(ledger, row):
            flag(ledger, "name.kind", "warning", "unusual.unburnt", row, "kind")
    for row in gases if ("electricity", "") in groups or ("heat", "") in groups else ():
        is_co2 = set(gases_of(row.name)) <= {"CO2", "CO2e"}
        if is_co2 and _INDIRECT.search(f"{row.name} {row.source or ''}"):
            flag(ledger, _RULE, "warning", "unusual.indirect", row, "counting")


def _is_ingredient(ledger: Ledger, row: Flow) -> bool:
    study = ledger.study
    products = study.outputs_of(name_key(row.process))[:_MOST_PRODUCTS]
    return bool(study.output(row.name)) or any(_OILY.search(o.product) for o in products)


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

    def totals(self, signs: dict[str, str], by_amount: bool) -> Iterable[Flow]:
        """The rows that look like the sum, or the balance, of others."""
        plant: dict[object, float] = collections.defaultdict(float)
        for (dimension, _), sums in self._sums.items():
            plant[dimension] += sum(sums.values())
        for key, sums in self._sums.items():
            whole = sum(sums.values())
            for name, size in sums.items():
                row, sign = self._first[(*key, name)], signs.get(name)
                beside, elsewhere = whole - size, plant[key[0]] - size
                if sign == "net":
                    is_total = by_amount and beside >= size > 0
                elif sign == "total":
                    is_sum = any(_within(part, size) for part in (beside, elsewhere))
                    holds = by_amount and size >= beside and self._may_hold(row, key, signs)
                    is_total = is_sum or holds
                else:
                    is_exact = len(sums) > 2 and math.isclose(size, beside, rel_tol=_CLOSE)
                    is_total = by_amount and is_exact and float(f"{row.amount:.2g}") != row.amount
                if is_total:
                    yield row

    def _may_hold(self, total: Flow, key: tuple[object, str], signs: dict[str, str]) -> bool:
        """Whether any other row could be in a total. Own power is in no total of what is bought."""
        apart = ("own", "direct") if _BOUGHT.search(total.name) else ()
        return any(
            name != total.name
            and signs.get(name) not in ("part", "passed_on", "net")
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
        if _sign(other.name) == "part" or (_sign(other.name) == "total" and len(others) > 1):
            flag(ledger, _RULE, "warning", "sums.other_table", other)


def _thing(row: Flow | Transport | Recycling) -> tuple[str, str]:
    return name_key(row.process), name_key(plain_name(row.name))
