"""The bills of one process, each thing set against that process's real use of it."""

import collections
import functools
from collections.abc import Collection, Mapping, Sequence

import attrs

from cfp.base.figures import formula_figure
from cfp.base.sparse import changed
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.inventory.ledger import Ledger, flag
from cfp.builtin.iso14067.settlement.bills.bill_checks import Review
from cfp.builtin.iso14067.settlement.bills.bill_only_rows import flag_idle_cells, row_for
from cfp.builtin.iso14067.settlement.bills.real_use import (
    Stock,
    Stocked,
    Thing,
    goods,
    is_from_bills,
)
from cfp.builtin.iso14067.settlement.bills.requirements import Need
from cfp.builtin.iso14067.settlement.bills.row_changes import Changes
from cfp.builtin.iso14067.settlement.bills.weights import Demand, Products
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.division import Basis, Division
from cfp.model.tables.declarations import Excluded

_UTILITIES = {kind: vocabulary.term(f"bills.{kind}") for kind in ("water", "heat")}
_GOODS = vocabulary.term("bills.bought_as_goods")


class ProcessBills:
    """It records its changes to the rows in `changes`, and what it notices in `review`."""

    def __init__(
        self,
        ledger: Ledger,
        stock: Stock,
        changes: Changes,
        review: Review,
        products: Products,
        needs: Sequence[Need],
    ) -> None:
        self._ledger = ledger
        self._stock = stock
        self._changes = changes
        self._review = review
        self._products = products
        self._needs = needs
        self.things: dict[Thing, list[Need]] = collections.defaultdict(list)
        self.divisions: dict[Thing, Division] = {}
        self._typed: dict[str, set[str]] = collections.defaultdict(set)
        """For each sort of thing, the products that have a typed line of it."""
        self._specified: dict[str, set[str]] = collections.defaultdict(set)
        for need in needs:
            self.things[need.thing].append(need)
            if need.line.is_specified:
                self._specified[need.thing.sort].add(need.output.product)
            else:
                self._typed[need.thing.sort].add(need.output.product)

    def settle(self, thing: Thing, upstream: Collection[str]) -> None:
        rows = self._stock.rows(thing, self._products.process)
        for row in rows:
            self._changes.claim(row)
        demand = Demand(self._ledger, self.things[thing], rows)
        carriers = [row for row in rows if isinstance(row, Flow) and is_from_bills(row)]
        real = [row for row in rows if not is_from_bills(row)]
        shared = [row for row in real if row.product is None]
        own = self._own_rows(real)
        if shared:
            self._divide(thing, demand, shared, own)
            for row in carriers:
                self._changes.drop(row)
                flag(self._ledger, "balance.bills", "note", "bills.superseded", row)
        elif rows or not (thing in self._cut_off or self._is_elsewhere(thing, demand, upstream)):
            self._count(thing, demand, carriers, own)
        if shared or carriers:
            flag_idle_cells(self._ledger, demand.needs, shared or carriers)

    def as_driver(self, thing: Thing) -> Division | None:
        """For a row that goes where this thing goes, as glue may follow the paper."""
        if thing not in self.things:
            return None
        rows = self._stock.rows(thing, self._products.process)
        demand = Demand(self._ledger, self.things[thing], rows)
        if not self._products.total(demand.weights):
            return None
        shares = self._products.shares(demand.weights, self._unbilled(thing, demand))
        return self._division(demand, Basis.DRIVER, demand.weights, shares)

    def review(self) -> None:
        if all(need.output.estimate for need in self._needs):
            quote = self._needs[0].output
            raise words.refusal("quotes.no_bills", quote.at, name=quote.product)
        self._review.masses(self._needs)

    def _own_rows(self, real: Sequence[Stocked]) -> dict[str, list[Stocked]]:
        """A product's own rows are its real use, unless they say that they come on top."""
        own: dict[str, list[Stocked]] = collections.defaultdict(list)
        for row in real:
            output = self._ledger.study.output(row.product) if row.product else None
            if output is not None and not self._stock.is_extra(row):
                own[output.product].append(row)
        return own

    def _divide(
        self,
        thing: Thing,
        demand: Demand,
        shared: Sequence[Stocked],
        own: Mapping[str, Sequence[Stocked]],
    ) -> None:
        weights = {name: size for name, size in demand.weights.items() if name not in own}
        if self._products.total(weights):
            self._review.own_yields(demand, own)
            apart: Collection[str] = own
        else:
            # Every product that needs it has rows of its own, so these are a common remainder.
            weights = demand.weights
            apart = ()
        if not self._products.total(weights):
            return
        unbilled = [name for name in self._unbilled(thing, demand) if name not in apart]
        shares = self._products.shares(weights, unbilled, apart)
        used = demand.size_of(shared)
        if used is not None:
            used *= 1 - self._products.total({name: shares.get(name, 0.0) for name in unbilled})
            if not apart:
                used += demand.size_of([row for rows in own.values() for row in rows]) or 0.0
        division = self._division(demand, Basis.BILLS, weights, shares, used)
        self.divisions[thing] = division
        for row in shared:
            if row.division is None:
                self._changes.set(row, division=division)
        self._review.implied_yield(division, demand, shared[0])
        self._review.unbilled([name for name in unbilled if name in shares], division)

    def _count(
        self,
        thing: Thing,
        demand: Demand,
        carriers: Sequence[Flow],
        own: Mapping[str, Sequence[Stocked]],
    ) -> None:
        """No shared row has the real use, so the bills of products with no rows of it count."""
        self._review.own_yields(demand, own)
        is_needed = any(n.output.product not in own and not n.output.estimate for n in demand.needs)
        if is_needed and not carriers and all(need.unit.is_like("MJ") for need in demand.needs):
            # Another product's calorific value or enthalpy says nothing of these products' energy.
            demand = Demand(self._ledger, demand.needs, ())
        weights = {name: size for name, size in demand.weights.items() if name not in own}
        total = self._products.total(weights)
        if not total:
            for row in carriers:
                self._changes.drop(row)
            self._quote(demand, weights, carriers, own)
            return
        shares = self._products.shares(weights)
        division = self._division(demand, Basis.BILLS_ALONE, weights, shares)
        self.divisions[thing] = division
        if carriers:
            self._carry(demand, carriers, division)
        else:
            made = [need for need in demand.needs if not need.output.estimate]
            self._refuse_if_metered(demand)
            row = row_for(self._ledger, demand, made, total)
            row = changed(row, amount=total / demand.strength(row))
            self._changes.added.append(changed(row, division=division))
            flag_idle_cells(self._ledger, demand.needs, [row])
            self._review.counted(row)
        self._review.unbilled([n for n in self._unbilled(thing, demand) if n not in own], division)

    def _refuse_if_metered(self, demand: Demand) -> None:
        """Water or steam with no kind would be a material, on top of the process's meter."""
        name = demand.name
        if any(need.line.kind for need in demand.needs) or _GOODS.whole(name):
            return
        for kind, term in _UTILITIES.items():
            rows = self._stock.rows(Thing(kind), self._products.process)
            if rows and term.whole(name) and not self._ledger.study.output(name):
                at = demand.needs[0].line.at.in_column("kind")
                raise words.refusal("bills.maybe_metered", at, name=name, other=rows[0].name)

    def _carry(self, demand: Demand, carriers: Sequence[Flow], division: Division) -> None:
        """Their amounts follow the bills, and keep their proportions."""
        stated = demand.size_of(carriers)
        first = carriers[0]
        if stated is None or first.unit != demand.unit:
            values = {"name": first.name, "unit": first.unit.text, "other": demand.unit.text}
            raise words.refusal("bills.two_units", first.at.in_column("unit"), **values)
        for row in carriers:
            self._changes.set(row, division=division, data="secondary")
        if not stated:
            self._changes.set(first, amount=division.total / demand.strength(first))
        elif stated != division.total:
            times = f"{formula_figure(division.total)}/{formula_figure(stated)}"
            for row in carriers:
                how = f"{row.derivation or row.quantity} × {times}"
                self._changes.set(row, amount=row.amount * division.total / stated, derivation=how)
        self._review.stated_total(first, stated, division)

    def _quote(
        self,
        demand: Demand,
        weights: Mapping[str, float],
        carriers: Sequence[Flow],
        own: Mapping[str, Sequence[Stocked]],
    ) -> None:
        """No shared row gives a rate. The products' own rows may, and else the quote's bill."""
        rows = [row for name, rows in own.items() if name in demand.weights for row in rows]
        billed = sum(demand.weights.get(name, 0.0) for name in own)
        used = demand.size_of(rows)
        rate = used / billed if used and billed else 1.0
        like = [row for row in (*rows, *carriers) if isinstance(row, Flow)]
        like = [row for row in like if row.unit == demand.unit]
        for product, size in weights.items():
            if not size:
                continue
            if like:
                row = max(like, key=lambda one: one.amount)
            else:
                needs = [need for need in demand.needs if need.output.product == product]
                row = row_for(self._ledger, demand, needs, size)
            times = rate / demand.strength(row)
            how = f"{formula_figure(size)} {demand.unit} × {formula_figure(times)}"
            self._changes.quoted.append(
                attrs.evolve(
                    row, product=product, amount=size * times, data="secondary", derivation=how
                )
            )

    def _division(
        self,
        demand: Demand,
        basis: Basis,
        weights: Mapping[str, float],
        shares: Mapping[str, float],
        used: float | None = None,
    ) -> Division:
        return Division(
            process=self._products.process,
            name=demand.name,
            basis=basis,
            unit=demand.unit.text,
            weights=weights,
            total=self._products.total(weights),
            shares=shares,
            used=used,
        )

    def _unbilled(self, thing: Thing, demand: Demand) -> list[str]:
        """The products of which nothing says whether they hold the thing.

        A typed bill is whole. A specification speaks only of what specifications name.
        """
        billed = self._typed[thing.sort] | demand.weights.keys()
        specified = [need.output for need in demand.needs if need.line.is_specified]
        if not all(output.estimate for output in specified):
            billed |= self._specified[thing.sort]
        outputs = (*self._products.made, *self._products.quotes)
        return [output.product for output in outputs if output.product not in billed]

    @functools.cached_property
    def _cut_off(self) -> set[Thing]:
        rows = self._ledger.study.rows(Excluded)
        return {goods(row.name) for row in rows if row.product is None}

    def _is_elsewhere(self, thing: Thing, demand: Demand, upstream: Collection[str]) -> bool:
        """Whether it comes in with a product of an earlier process, whose rows have it.

        `upstream` are the earlier processes whose own bills do not account for it.
        """
        users = self._stock.users_of(thing)
        if not users or self._ledger.study.output(demand.name):
            return False
        line = demand.needs[0].line
        for key, row in users.items():
            if key in upstream and getattr(row, "kind", "material") == "material":
                values = {"process": row.process, "own": self._products.process}
                flag(self._ledger, "balance.bills", "note", "bills.upstream", line, **values)
                self._review.used_upstream(demand, self._stock.rows(thing, row.process))
                return True
        other = next(iter(users.values()))
        values = {"name": line.name, "process": other.process, "own": self._products.process}
        raise words.refusal("bills.other_process", line.at.in_column("name"), **values)
