"""The bills of one process, each thing set against that process's real use of it."""

import collections
import functools
from collections.abc import Collection, Mapping, Sequence

import attrs

from cfp.base.figures import formula_figure
from cfp.base.sparse import changed
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.settlement.bills.bill_checks import BillChecks
from cfp.builtin.iso14067.settlement.bills.bill_only_rows import flag_idle_cells, row_from_bills
from cfp.builtin.iso14067.settlement.bills.real_use import (
    BilledThing,
    Stock,
    Stocked,
    goods,
    is_from_bills,
)
from cfp.builtin.iso14067.settlement.bills.requirements import Requirement
from cfp.builtin.iso14067.settlement.bills.row_changes import RowChanges
from cfp.builtin.iso14067.settlement.bills.weights import Demand, Products
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.division import Basis, Division
from cfp.model.tables.declarations import Excluded

_UTILITIES = {kind: vocabulary.term(f"bills.{kind}") for kind in ("water", "heat")}
_GOODS = vocabulary.term("bills.bought_as_goods")


class ProcessBills:
    """Settles one process's bills. Changes go to `changes`, and what it notices to `checks`."""

    def __init__(
        self,
        ledger: CoreLedger,
        stock: Stock,
        changes: RowChanges,
        checks: BillChecks,
        products: Products,
        needs: Sequence[Requirement],
    ) -> None:
        self._ledger = ledger
        self._stock = stock
        self._changes = changes
        self._checks = checks
        self._products = products
        self._needs = needs
        self.things: dict[BilledThing, list[Requirement]] = collections.defaultdict(list)
        self.divisions: dict[BilledThing, Division] = {}
        self._typed: dict[str, set[str]] = collections.defaultdict(set)
        """For each sort of thing, the products that have a typed line of it."""
        self._specified: dict[str, set[str]] = collections.defaultdict(set)
        for need in needs:
            self.things[need.thing].append(need)
            if need.line.is_specified:
                self._specified[need.thing.sort].add(need.output.product)
            else:
                self._typed[need.thing.sort].add(need.output.product)

    def settle(self, thing: BilledThing, upstream: Collection[str]) -> None:
        """Divide the real use of a thing by the bills, or let them stand in where there is none.

        `upstream` are the earlier processes whose own bills do not account for it.
        """
        rows = self._stock.rows(thing, self._products.process)
        for row in rows:
            self._changes.claim(row)
        demand = Demand(self._ledger, self.things[thing], rows)
        # A carrier is a row that only holds the factor and freight for what the bills give.
        carriers = [row for row in rows if isinstance(row, Flow) and is_from_bills(row)]
        real = [row for row in rows if not is_from_bills(row)]
        shared = [row for row in real if row.product is None]
        own_rows = self._own_rows(real)
        if shared:
            self._divide(thing, demand, shared, own_rows)
            for row in carriers:
                self._changes.drop(row)
                self._ledger.flag("balance.bills", "note", "bills.superseded", row)
        elif rows or not (thing in self._cut_off or self._is_elsewhere(thing, demand, upstream)):
            self._count_by_bills(thing, demand, carriers, own_rows)
        if shared or carriers:
            flag_idle_cells(self._ledger, demand.needs, shared or carriers)

    def as_driver(self, thing: BilledThing) -> Division | None:
        """For a row that goes where this thing goes, as glue may follow the paper."""
        if thing not in self.things:
            return None
        rows = self._stock.rows(thing, self._products.process)
        demand = Demand(self._ledger, self.things[thing], rows)
        if not self._products.total(demand.weights):
            return None
        shares = self._products.shares(demand.weights, self._unbilled_products(thing, demand))
        return self._division(demand, Basis.DRIVER, demand.weights, shares)

    def check(self) -> None:
        """Look at the process's bills as a whole, once each thing is settled."""
        if all(need.output.estimate for need in self._needs):
            quote = self._needs[0].output
            raise words.refusal("quotes.no_bills", quote.at, name=quote.product)
        self._checks.check_masses(self._needs)

    def _own_rows(self, real: Sequence[Stocked]) -> dict[str, list[Stocked]]:
        """A product's own rows are its real use, unless they say that they come on top."""
        by_product: dict[str, list[Stocked]] = collections.defaultdict(list)
        for row in real:
            if not row.product:
                continue
            output = self._ledger.study.output(row.product)
            if output is not None and not self._stock.is_extra(row):
                by_product[output.product].append(row)
        return by_product

    def _divide(
        self,
        thing: BilledThing,
        demand: Demand,
        shared: Sequence[Stocked],
        own_rows: Mapping[str, Sequence[Stocked]],
    ) -> None:
        weights = {name: size for name, size in demand.weights.items() if name not in own_rows}
        if self._products.total(weights):
            self._checks.check_own_yields(demand, own_rows)
            apart: Collection[str] = own_rows
        else:
            # Every product that needs it has rows of its own, so these are a common remainder.
            weights = demand.weights
            apart = ()
        if not self._products.total(weights):
            return
        unbilled = [name for name in self._unbilled_products(thing, demand) if name not in apart]
        shares = self._products.shares(weights, unbilled, apart)
        used = demand.size_of(shared)
        if used is not None:
            used *= 1 - self._products.total({name: shares.get(name, 0.0) for name in unbilled})
            if not apart:
                used += demand.size_of([row for rows in own_rows.values() for row in rows]) or 0.0
        division = self._division(demand, Basis.BILLS, weights, shares, used)
        self.divisions[thing] = division
        for row in shared:
            if row.division is None:
                self._changes.set(row, division=division)
        self._checks.check_yield(division, demand, shared[0])
        self._checks.note_unbilled([name for name in unbilled if name in shares], division)

    def _count_by_bills(
        self,
        thing: BilledThing,
        demand: Demand,
        carriers: Sequence[Flow],
        own_rows: Mapping[str, Sequence[Stocked]],
    ) -> None:
        """No shared row has the real use, so the bills of products with no rows of it count."""
        self._checks.check_own_yields(demand, own_rows)
        made = [need for need in demand.needs if not need.output.estimate]
        is_needed = any(need.output.product not in own_rows for need in made)
        if is_needed and not carriers and all(need.unit.is_like("MJ") for need in demand.needs):
            # Another product's calorific value or enthalpy says nothing of these products' energy.
            demand = Demand(self._ledger, demand.needs, ())
        weights = {name: size for name, size in demand.weights.items() if name not in own_rows}
        total = self._products.total(weights)
        if not total:
            for row in carriers:
                self._changes.drop(row)
            self._add_quoted_rows(demand, weights, carriers, own_rows)
            return
        shares = self._products.shares(weights)
        division = self._division(demand, Basis.BILLS_ALONE, weights, shares)
        self.divisions[thing] = division
        if carriers:
            self._update_carriers(demand, carriers, division)
        else:
            self._refuse_if_metered(demand)
            row = row_from_bills(self._ledger, demand, made, total)
            row = changed(row, amount=total / demand.strength(row))
            self._changes.added.append(changed(row, division=division))
            flag_idle_cells(self._ledger, demand.needs, [row])
            self._checks.note_counted(row)
        unbilled = [name for name in self._unbilled_products(thing, demand) if name not in own_rows]
        self._checks.note_unbilled(unbilled, division)

    def _refuse_if_metered(self, demand: Demand) -> None:
        """Water or steam with no kind would be a material, on top of the process's meter."""
        name = demand.name
        if any(need.line.kind for need in demand.needs) or _GOODS.whole(name):
            return
        for kind, term in _UTILITIES.items():
            rows = self._stock.rows(BilledThing(kind), self._products.process)
            if rows and term.whole(name) and not self._ledger.study.output(name):
                at = demand.needs[0].line.at.in_column("kind")
                raise words.refusal("bills.maybe_metered", at, name=name, other=rows[0].name)

    def _update_carriers(
        self, demand: Demand, carriers: Sequence[Flow], division: Division
    ) -> None:
        """Make the carriers' amounts follow the bills, in the proportions that they had."""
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
        self._checks.check_stated_total(first, stated, division)

    def _add_quoted_rows(
        self,
        demand: Demand,
        weights: Mapping[str, float],
        carriers: Sequence[Flow],
        own_rows: Mapping[str, Sequence[Stocked]],
    ) -> None:
        """No shared row gives a rate. The products' own rows may, and else the quote's bill."""
        rows = [row for name, rows in own_rows.items() if name in demand.weights for row in rows]
        billed = sum(demand.weights.get(name, 0.0) for name in own_rows)
        used = demand.size_of(rows)
        rate = 1.0
        if used and billed:
            rate = used / billed
        like = [row for row in (*rows, *carriers) if isinstance(row, Flow)]
        like = [row for row in like if row.unit == demand.unit]
        for product, size in weights.items():
            if not size:
                continue
            if like:
                row = max(like, key=lambda candidate: candidate.amount)
            else:
                needs = [need for need in demand.needs if need.output.product == product]
                row = row_from_bills(self._ledger, demand, needs, size)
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

    def _unbilled_products(self, thing: BilledThing, demand: Demand) -> list[str]:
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
    def _cut_off(self) -> set[BilledThing]:
        rows = self._ledger.study.rows(Excluded)
        return {goods(row.name) for row in rows if row.product is None}

    def _is_elsewhere(self, thing: BilledThing, demand: Demand, upstream: Collection[str]) -> bool:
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
                self._ledger.flag("balance.bills", "note", "bills.upstream", line, **values)
                self._checks.check_upstream_use(demand, self._stock.rows(thing, row.process))
                return True
        other = next(iter(users.values()))
        values = {"name": line.name, "process": other.process, "own": self._products.process}
        raise words.refusal("bills.other_process", line.at.in_column("name"), **values)
