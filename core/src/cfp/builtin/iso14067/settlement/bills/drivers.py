"""Dividing a row by a driver, such as machine hours, area or passes."""

import collections
from collections.abc import Sequence

from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.base.text import first_few
from cfp.base.translations import suggestion, words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.settlement.bills.weights import Products
from cfp.builtin.iso14067.tables.bills import DriverRow
from cfp.model.cells import ChoiceCell
from cfp.model.division import Basis, Division
from cfp.model.tables.outputs import Output

_SIZES = ChoiceCell(
    {"area": ("面积",), "length": ("长度",), "mass": ("质量", "重量"), "pieces": ("件数",)}
)
_UNITS = {"area": "m2", "length": "m", "mass": "kg", "pieces": "pcs"}
_UNIT_OF = {
    name_key(name): _UNITS[size] for size, names in _SIZES.names.items() for name in (size, *names)
}


class Drivers:
    """The table `drivers`, and the sizes that outputs have by themselves."""

    def __init__(self, ledger: CoreLedger) -> None:
        self._ledger = ledger
        self._rows: dict[str, dict[str, list[DriverRow]]] = {}
        self._used: set[str] = set()
        for row in ledger.study.rows(DriverRow):
            by_product = self._rows.setdefault(name_key(row.name), collections.defaultdict(list))
            by_product[name_key(row.product or "")].append(row)

    def has(self, name: str) -> bool:
        return name_key(name) in self._rows or name_key(name) in _UNIT_OF

    def unknown(self, name: str) -> StudyError:
        """The refusal of a `divided_by` that names no driver."""
        known = [*(row.name for row in self._ledger.study.rows(DriverRow)), *_UNITS]
        return words.refusal(
            "bills.no_driver", "divided_by", name=name, hint=suggestion(name, known)
        )

    def division(self, name: str, products: Products) -> Division:
        """The division of a row among a process's products by this driver.

        Every product must say what it took, since a forgotten one would bear nothing.
        """
        key = name_key(name)
        self._used.add(key)
        outputs = (*products.made, *products.quotes)
        if key in self._rows:
            unit = ""
            sizes = {output.product: self._amount_taken(key, output) for output in outputs}
            refusal = "bills.driver_lacking"
        else:
            unit = _UNIT_OF[key]
            sizes = {output.product: output.amount_in(unit) for output in outputs}
            refusal = "bills.size_lacking"
        lacking = [product for product, size in sizes.items() if size is None]
        if lacking:
            values = {"name": name, "count": len(lacking), "products": first_few(lacking)}
            raise words.refusal(refusal, "divided_by", unit=unit, **values)
        weights = {product: size for product, size in sizes.items() if size}
        if not products.total(weights):
            raise words.refusal("bills.driver_zero", "divided_by", name=name)
        return Division(
            process=products.process,
            name=name,
            basis=Basis.DRIVER,
            unit=unit,
            weights=weights,
            total=products.total(weights),
            shares=products.shares(weights),
        )

    def flag_unused(self) -> None:
        study = self._ledger.study
        products = {
            "",
            *(name_key(output.product) for output in (*study.rows(Output), *study.quotes)),
        }
        for key, by_product in self._rows.items():
            rows = [of_product[0] for of_product in by_product.values()]
            if key not in self._used:
                self._flag("bills.driver_unused", rows[0], "name")
                continue
            for row in rows:
                if name_key(row.product or "") not in products:
                    self._flag("bills.driver_product", row, "product")

    def _flag(self, key: str, row: DriverRow, column: str) -> None:
        at = row.at.in_column(column)
        values = {"name": row.name, "product": row.product or ""}
        self._ledger.append(words.finding("input.unused", "warning", key, at, **values))

    def _amount_taken(self, driver: str, output: Output) -> float | None:
        by_product = self._rows[driver]
        rows: Sequence[DriverRow] = by_product.get(name_key(output.product)) or by_product.get(
            "", ()
        )
        if not rows:
            return None
        return sum(_for_period(row, output) for row in rows)


def _for_period(row: DriverRow, output: Output) -> float:
    if row.per is None or not row.amount:
        return row.amount
    made = output.amount_in(row.per.unit)
    if made is None:
        values = {"product": output.product, "per": row.per.unit.text, "unit": output.unit.text}
        raise words.refusal("bills.per_unfit", row.at.in_column("per"), **values)
    return row.amount * made / row.per.value
