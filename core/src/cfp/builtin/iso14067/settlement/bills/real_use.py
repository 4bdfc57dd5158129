"""The real use of each thing that a bill may name."""

import collections
import contextlib
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flow_rows import named_output, plain_name, stage_of
from cfp.builtin.iso14067.inventory.fuels import fuel_of
from cfp.builtin.iso14067.inventory.water import names_tap_water
from cfp.builtin.iso14067.settlement.settled_values import Settlement
from cfp.builtin.iso14067.tables.bills import Bill
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.treatment import Recycling
from cfp.model.choices import Kind
from cfp.model.stages import after_gate

Stocked: TypeAlias = Flow | Recycling

_GOODS = ("material", "fuel", "carbonate")
_UTILITIES = ("electricity", "heat", "water")


class BilledThing(NamedTuple):
    """What makes a line of a bill and a row of flows the same."""

    sort: str
    """`goods`, or else the kind of flow."""
    name: str = ""
    """Blank for a utility: all of a process's power is one thing."""


def goods(name: str) -> BilledThing:
    """A material, fuel or carbonate, which a bill knows by its name alone."""
    return BilledThing("goods", name_key(plain_name(name)))


class Stock:
    """The settled rows before the gate, by the thing that each is."""

    def __init__(self, ledger: CoreLedger, settlement: Settlement) -> None:
        self._ledger = ledger
        self._settlement = settlement
        self._kinds: dict[str, Kind] = {}
        self._fuels: dict[str, BilledThing] = {}
        self._thing_by_name: dict[tuple[str, Kind | None], BilledThing] = {}
        self._rows: dict[BilledThing, dict[str, list[Stocked]]] = {}
        self.flows = [row for row in settlement.flows if not after_gate(stage_of(row))]
        self.later_flows = [row for row in settlement.flows if after_gate(stage_of(row))]
        self._has_water = any(row.kind == "water" for row in self.flows)
        for row in self.flows:
            if row.kind in (*_GOODS, *_UTILITIES):
                self._learn(row)
        quoted = {name_key(quote.product) for quote in ledger.study.quotes}
        lines = (line for line in ledger.study.rows(Bill) if name_key(line.product) not in quoted)
        in_bills = set(map(self.thing_of, lines))
        for row in self.flows:
            things = list(self._things_of(row))
            self._add_row(row, next((thing for thing in things if thing in in_bills), things[0]))
        for recycled in ledger.study.rows(Recycling):
            self._add_row(recycled, goods(recycled.name))

    def thing_of(self, line: Bill) -> BilledThing:
        key = line.name, line.kind
        if key not in self._thing_by_name:
            self._thing_by_name[key] = self.thing_named(line.name, line.kind)
        return self._thing_by_name[key]

    def thing_named(self, name: str, kind: Kind | None = None) -> BilledThing:
        """A row of the same name says what an input is, whatever kind its bill gives it."""
        if kind is not None and kind not in (*_GOODS, *_UTILITIES):
            return _thing_of_kind(name, kind)
        listed = self._kinds.get(goods(name).name)
        if listed is None and self._fuel_id(name) in self._fuels:
            return self._fuels[self._fuel_id(name)]
        # Such a line would else take the default for tap water, on top of what was metered.
        if listed is None and names_tap_water(self._ledger, name) and self._has_water:
            return BilledThing("water")
        return _thing_of_kind(name, listed or kind or "material")

    def rows(self, thing: BilledThing, process: str) -> list[Stocked]:
        return self._rows.get(thing, {}).get(name_key(process), [])

    def users_of(self, thing: BilledThing) -> dict[str, Stocked]:
        """A row of real use for each process that has one, by the key of that process."""
        users = {}
        for process, rows in self._rows.get(thing, {}).items():
            real = [row for row in rows if not is_from_bills(row)]
            if real:
                users[process] = real[-1]
        return users

    def is_extra(self, row: Stocked) -> bool:
        """Whether the user has said that it comes on top of what the other rows give."""
        if isinstance(row, Flow) and row.wholes_names:
            return False  # Settling marks a part so, and a measure has written it out.
        use = self._settlement.use_of(row)
        stated = use.stated if use else row
        return getattr(stated, "counting", None) == "additional"

    def suppliers(self) -> dict[str, set[str]]:
        """For each process, the processes whose products its flows use."""
        suppliers: dict[str, set[str]] = collections.defaultdict(set)
        for row in self.flows:
            if row.factor is not None:
                continue
            if output := named_output(self._ledger.study, row):
                suppliers[name_key(row.process)].add(name_key(output.process))
        return suppliers

    def _learn(self, row: Flow) -> None:
        for name in self._names_of(row):
            self._kinds.setdefault(goods(name).name, row.kind)
        if fuel := self._fuel_of(row):
            self._fuels.setdefault(fuel, goods(row.name))

    def _names_of(self, row: Flow) -> Iterator[str]:
        """A part goes by its own name if a bill has that, and else by its whole's."""
        use = self._settlement.use_of(row)
        stated = use.stated if use else row
        names = stated.billed_as, stated.name, row.billed_as, use and use.whole and use.whole.name
        # A part that a measure has written out may bear its whole's name.
        return (name for name in (*row.wholes_names[:1], *names, *row.wholes_names) if name)

    def _things_of(self, row: Flow) -> Iterator[BilledThing]:
        yield from (_thing_of_kind(name, row.kind) for name in self._names_of(row))
        if fuel := self._fuel_of(row):
            yield self._fuels[fuel]

    def _add_row(self, row: Stocked, thing: BilledThing) -> None:
        self._rows.setdefault(thing, {}).setdefault(name_key(row.process), []).append(row)

    def _fuel_of(self, row: Flow) -> str:
        if row.kind != "fuel":
            return ""
        return self._fuel_id(row.name)

    def _fuel_id(self, name: str) -> str:
        # A name that may mean several fuels is refused when its row is counted.
        with contextlib.suppress(StudyError):
            if fuel := fuel_of(self._ledger.library, name):
                return fuel.id
        return ""


def _thing_of_kind(name: str, kind: Kind) -> BilledThing:
    if kind in _GOODS:
        return goods(name)
    if kind in _UTILITIES:
        return BilledThing(kind)
    return BilledThing(kind, name_key(name))


def is_from_bills(row: Stocked) -> bool:
    """Whether it only carries the factor and freight of what the bills give."""
    return isinstance(row, Flow) and bool(row.from_bills) and row.product is None
