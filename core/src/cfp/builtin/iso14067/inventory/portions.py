"""Rows that are passed on to others, or that are a part of another row.

Neither adds to the plant's total. Each takes its amount out of the rows that held it, as a step in
their formulas.
"""

import collections
import math
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import attrs

from cfp.base.figures import formula_figure
from cfp.base.names import name_key
from cfp.base.translations import suggestion, words
from cfp.builtin.iso14067.inventory.emitted import find_emission
from cfp.builtin.iso14067.inventory.flow_rows import namesake, plain_name, report_unused
from cfp.builtin.iso14067.inventory.flows import bridges_of
from cfp.builtin.iso14067.inventory.fuels import fuel_of
from cfp.builtin.iso14067.inventory.ledger import Ledger, book_of, entries_of
from cfp.builtin.iso14067.inventory.steps import step
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.inventory import Line, Link
from cfp.units.conversion import Step, apply, convert, route

_Item = TypeVar("_Item", Line, Link)

_ROUNDING = 1e-9
_PASSED_ON_KINDS = ("electricity", "heat", "water", "fuel", "material")
_RELEASING_KINDS = ("fuel", "carbonate")


def enter_portions(
    ledger: Ledger, rows: Sequence[Flow], enter: Callable[[Ledger, Flow], None]
) -> None:
    """Call it once every other row of flows has been entered. `enter` enters one such row."""
    if rows:
        portions = _Portions(ledger, enter)
        counted = sorted((row for row in rows if row.counting != "memo"), key=portions.turn)
        ledger.each((row for row in counted if row.counting != "passed_on"), portions.enter_part)
        ledger.each((row for row in counted if row.counting == "passed_on"), portions.pass_on)
        portions.deduct()


@attrs.define
class _Pool:
    """Rows out of which others are taken, in proportion to what each has left."""

    rows: list[Flow]
    label: str
    taken: float = 0.0
    """In the unit of the first row, as `whole` is."""
    whole: float = 0.0
    left: list[float] = attrs.Factory(list)
    """The share of each row that earlier pools have left."""


class _Portions:
    def __init__(self, ledger: Ledger, enter: Callable[[Ledger, Flow], None]) -> None:
        self._ledger, self._enter = ledger, enter
        self._named: dict[str, list[Flow]] = collections.defaultdict(list)
        self._of_kind: dict[tuple[str, str], list[Flow]] = collections.defaultdict(list)
        self._in_process: dict[tuple[str, str], list[Flow]] = collections.defaultdict(list)
        for row in ledger.study.rows(Flow):
            name, process = name_key(row.name), name_key(row.process)
            if row.counting not in ("passed_on", "memo"):
                self._of_kind[process, row.kind].append(row)
                if name_key(row.part_of or "") != name:
                    self._named[name].append(row)
                    self._in_process[name, process].append(row)
        self._wholes: dict[tuple[str, str, str], list[Flow]] = {}
        self._owned: dict[int, set[tuple[str, str | None]]] = {}
        self._pools: dict[object, _Pool] = {}
        self._pools_of: dict[int, list[_Pool]] = collections.defaultdict(list)
        self._like_whole: list[tuple[Flow, _Pool]] = []
        self._entered: set[int] = set()
        self._in_stack: dict[int, bool] = {}

    def turn(self, row: Flow) -> tuple[object, ...]:
        """Narrow pools come first, and each is done before another takes from the same rows."""
        whole, process = name_key(row.part_of or ""), name_key(row.process)
        return not whole, whole, (whole, process) not in self._in_process, row.product is None

    def enter_part(self, ledger: Ledger, row: Flow) -> None:
        wholes = self._wholes_of(row)
        whole = wholes[0]
        if row.kind == "emission" and (whole.kind != "emission" or not _same_gas(row, whole)):
            return  # The whole's own lines hold this gas.
        if row.kind in _RELEASING_KINDS and whole.kind == "emission":
            self._in_stack[id(row)] = "co2e" in name_key(f"{whole.name}{whole.factor}")
            self._enter(ledger, row)
            return
        if row.kind != whole.kind:
            raise words.refusal("sums.other_kind", "part_of", name=row.name, whole=whole.name)
        key = id(whole), len(wholes)
        if self._stands_alone(row, whole):
            self._take(row, key, wholes, "part")
            self._entered.add(id(row))
            self._enter(ledger, row)
        elif self._owners(wholes) != {(row.process, row.product)} or (
            row.stage not in (None, whole.stage)
        ):
            self._like_whole.append((row, self._take(row, key, wholes, "part")))
        else:
            self._take(row, ("listed", key), wholes, "")

    def pass_on(self, ledger: Ledger, row: Flow) -> None:
        if row.kind not in _PASSED_ON_KINDS:
            raise words.refusal("sums.cannot_pass_on", "counting", name=row.name)
        report_unused(ledger, row, ("factor", "distance"))
        if row.part_of is not None:
            wholes = self._wholes_of(row)
            self._take(row, ("passed_on", id(wholes[0]), len(wholes)), wholes, "passed_on")
            return
        key = name_key(row.process), row.kind, self._thing(row), name_key(row.product or "")
        if key not in self._pools:
            wholes = [
                other
                for other in self._of_kind[key[:2]]
                if self._thing(other) == key[2]
                and (other.part_of is None or id(other) in self._entered)
                and key[3] in ("", name_key(other.product or ""))
            ]
            if not wholes:
                raise words.refusal("sums.nothing_to_pass_on", "counting", name=row.name)
            self._pools[key] = self._pool(wholes, "passed_on")
        self._take(row, key, [], "passed_on")

    def _owners(self, wholes: list[Flow]) -> set[tuple[str, str | None]]:
        if id(wholes) not in self._owned:
            self._owned[id(wholes)] = {(whole.process, whole.product) for whole in wholes}
        return self._owned[id(wholes)]

    def _thing(self, row: Flow) -> str:
        """All of a process's power is one pool; its fuels and materials are one each."""
        fuel = fuel_of(self._ledger.library, row.name) if row.kind == "fuel" else None
        by_name = row.kind in ("fuel", "material")
        return fuel.id if fuel else name_key(plain_name(row.name)) if by_name else ""

    def _wholes_of(self, row: Flow) -> list[Flow]:
        """The rows of that name: of the same process and kind, where there are such."""
        key = name_key(row.part_of or ""), name_key(row.process), row.kind
        if key not in self._wholes:
            found = self._in_process.get(key[:2]) or self._named.get(key[0], [])
            self._wholes[key] = [o for o in found if o.kind == row.kind] or found
        wholes = self._wholes[key]
        if not wholes:
            known = (rows[0].name for rows in self._named.values() if rows[0] is not row)
            hint = (
                suggestion(row.part_of or "", known) if book_of(self._ledger).may_suggest() else ""
            )
            raise words.refusal("sums.no_whole", "part_of", whole=row.part_of, hint=hint)
        if wholes[0].part_of is not None:
            raise words.refusal("sums.part_of_part", "part_of", whole=row.part_of)
        return wholes

    def _stands_alone(self, row: Flow, whole: Flow) -> bool:
        """Whether a part says how it is counted. Any other is counted as its whole is."""
        if row.factor or row.supply or row.treatment or row.ncv or row.carbon_content:
            return True
        ledger, thing = self._ledger, self._thing(row)
        is_other_fuel = thing in ledger.library.fuels and thing != self._thing(whole)
        is_named = namesake(ledger.study, row) or book_of(ledger).has(row.name)
        return bool(is_other_fuel or is_named)

    def _pool(self, wholes: list[Flow], label: str) -> _Pool:
        pool = _Pool(wholes, label, left=[apply(1.0, self._steps(row)) for row in wholes])
        sizes = (self._size(row, wholes[0]) for row in wholes)
        pool.whole = sum(size * left for size, left in zip(sizes, pool.left, strict=True))
        for row in wholes if label else ():
            self._pools_of[id(row)].append(pool)
        return pool

    def _take(self, row: Flow, key: object, wholes: list[Flow], label: str) -> _Pool:
        if key not in self._pools:
            self._pools[key] = self._pool(wholes, label)
        pool = self._pools[key]
        pool.taken += self._size(row, pool.rows[0])
        if pool.taken > pool.whole * (1 + _ROUNDING):
            raise words.refusal(
                "sums.more_than_whole",
                "amount",
                taken=pool.taken,
                held=pool.whole,
                unit=pool.rows[0].unit.text,
                whole=pool.rows[0].name,
            )
        return pool

    def _size(self, row: Flow, like: Flow) -> float:
        steps = route(row.unit, like.unit)
        if steps is None:
            bridges = (*bridges_of(self._ledger, row), *bridges_of(self._ledger, like))
            steps = convert(row.unit, like.unit, bridges)
        return apply(row.amount, steps)

    def _steps(self, row: object) -> list[Step]:
        return [_less(pool) for pool in self._pools_of.get(id(row), ()) if pool.taken]

    def deduct(self) -> None:
        """Rewrite the ledger's lines and links."""
        lines, links, _ = entries_of(self._ledger)
        lines[:] = self._deducted([line for line in lines if not self._is_in_stack(line)])
        links[:] = self._deducted(links)

    def _is_in_stack(self, line: Line) -> bool:
        all_gases = self._in_stack.get(id(line.row))
        if all_gases is None or line.category not in ("combustion", "process"):
            return False
        return all_gases or line.factor.gas in ("CO2", "CO2e")

    def _less_taken(self, item: Line | Link) -> dict[str, Any]:
        return {"steps": (*self._steps(item.row), *item.steps)}

    def _deducted(self, items: list[_Item]) -> list[_Item]:
        of_row: dict[int, list[_Item]] = collections.defaultdict(list)
        kept = []
        for item in items:
            if id(item.row) in self._pools_of:
                of_row[id(item.row)].append(item)
                kept.append(attrs.evolve(item, **self._less_taken(item)))
            else:
                kept.append(item)
        for part, pool in self._like_whole:
            for whole, left in zip(pool.rows, pool.left, strict=True) if part.amount else ():
                share = self._size(part, pool.rows[0]) / pool.whole
                for one in of_row[id(whole)]:
                    changes = _as_part(one, part, whole.amount * left * share / part.amount)
                    kept.append(attrs.evolve(one, **changes))
        return kept


def _as_part(item: Line | Link, part: Flow, ratio: float) -> dict[str, Any]:
    """What makes a whole's line its part's, each unit of which is `ratio` of the whole's."""
    steps = item.steps
    if not math.isclose(ratio, 1) or item.amount.unit != part.unit:
        text = f"{formula_figure(ratio)} {item.amount.unit}/{part.unit}"
        steps = (step("from_whole", ratio, text), *steps)
    stage = part.stage if part.stage and item.stage != "raw_transport" else item.stage
    changes = {"row": part, "amount": part.quantity, "steps": steps, "stage": stage}
    return {**changes, "name": part.name} if isinstance(item, Line) else changes


def _same_gas(row: Flow, other: Flow) -> bool:
    return (find_emission(row.name) or row.name) == (find_emission(other.name) or other.name)


def _less(pool: _Pool) -> Step:
    unit = pool.rows[0].unit
    text = f"(1 − {formula_figure(pool.taken)} {unit} / {formula_figure(pool.whole)} {unit})"
    return step(pool.label, max(0.0, 1 - pool.taken / pool.whole), text)
