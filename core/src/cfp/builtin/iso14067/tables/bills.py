"""What one unit of each product holds, and the drivers by which a process's rows are divided."""

from typing import Any, ClassVar

import attrs

from cfp.base.caching import per_class
from cfp.base.frozen import frozen
from cfp.base.translations import words
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.carry_over import CarryOver
from cfp.model.cells import QuantityCell, RateCell, UnitCell
from cfp.model.choices import KIND, Kind
from cfp.model.columns import TEXT, Row, Table, column, columns_of
from cfp.model.tables.activity import AMOUNT, NAME_ALIASES, UNIT_ALIASES, imported_column
from cfp.units.quantity import GasQuantity, Quantity
from cfp.units.registry import Unit

_PER = QuantityCell(positive=True)


def _as_in_flows(name: str) -> Any:
    """A column as flows declares it. It serves only where flows does not have the material."""
    declared = attrs.evolve(columns_of(Flow)[name], rare=name != "factor")
    return attrs.field(default=None, kw_only=True, metadata={"cfp": declared, "from_flows": True})


@frozen(kw_only=True)
class Ingredient(Row):
    """A row that names something which goes into products. A sector's specifications subclass it.

    Its cells for a factor and for freight serve where the real use is not known.
    """

    name: str = column(
        TEXT,
        zh="物料名称",
        help_en="Named as in flows, or as one of your own products or sub-assemblies.",
        help_zh="与“清单”表中的名称一致，也可以是自产产品或半成品。",
        required=True,
        aliases=("名称", "子件名称", *NAME_ALIASES),
    )
    loss: float | None = column(
        RateCell(high=0.9),
        zh="损耗率",
        help_en="The share of the input that is lost, where the amount is net of it.",
        help_zh="用量为净用量时：损耗占投入量的比例。",
    )
    factor: GasQuantity | str | None = _as_in_flows("factor")
    proposal: str | None = _as_in_flows("proposal")
    proxy: bool | None = _as_in_flows("proxy")
    proposal_reason: str | None = _as_in_flows("proposal_reason")
    alternatives: str | None = _as_in_flows("alternatives")
    concentration: float | None = _as_in_flows("concentration")
    distance: Quantity | None = _as_in_flows("distance")
    mode: GasQuantity | str | None = _as_in_flows("mode")
    uncertainty: float | None = _as_in_flows("uncertainty")
    source: str | None = _as_in_flows("source")
    imported: str | None = imported_column()


COLUMNS_FROM_FLOWS = tuple(
    field.name for field in attrs.fields(Ingredient) if "from_flows" in field.metadata
)
"""The cells that an ingredient hands on to the row of flows which is made for it."""


@frozen(kw_only=True)
class Dose(Ingredient):
    """An ingredient, with how much of it goes into so much product.

    A sector subclasses it for a table of recipes whose rows state their own amounts, and turns
    each into a product's line with `Bill.specified`.
    """

    amount: float = column(
        AMOUNT,
        zh="单位用量",
        help_en="How much goes into one unit of the product.",
        help_zh="每单位产品的用量。",
        required=True,
        aliases=("用量", "数量", "单件用量", "单耗", "定额", "quantity"),
    )
    unit: Unit = column(
        UnitCell(),
        zh="单位",
        help_en="Such as g, pcs or kg/t, or % of the product's mass.",
        help_zh="如 g、个、kg/t，或 %（占产品质量的百分数）。",
        required=True,
        aliases=UNIT_ALIASES,
    )
    per: Quantity | None = column(
        _PER,
        zh="基准数量",
        help_en="For how much product, such as 1000 pcs. Blank: one piece, or one of its unit.",
        help_zh="用量对应多少产品，如 1000 个。留空为 1 件，或产品的 1 个计量单位。",
        aliases=("基本数量", "母件数量"),
    )
    kind: Kind | None = column(
        KIND,
        zh="类别",
        help_en="Blank: as in flows, or else a material.",
        help_zh="留空则同“清单”表中的同名行，没有同名行时为原辅材料。",
        rare=True,
    )
    unit_mass: Quantity | None = _as_in_flows("unit_mass")


@frozen(kw_only=True)
class Bill(Dose):
    """A row of `bills`: one thing that a product or a sub-assembly holds.

    Bills divide a process's real use of a thing among its products, and stand in for that use only
    where flows lacks it. A sector that works bills out from specifications makes them with
    `Bill.specified`, and adds them to the study with `with_specified_bills`.
    """

    table: ClassVar[Table] = Table(
        "bills",
        "物料清单",
        words("bills.table"),
        aliases=("BOM", "产品BOM", "bill of materials"),
        rare=True,
        since=2,
    )

    is_specified: bool = False
    """Not a column. A sector worked it out from a specification, which tells of some materials."""
    working: str = ""
    """Not a column. The arithmetic by which it did, for the report."""

    product: str = column(
        TEXT,
        zh="产品",
        help_en="A product of outputs, or a sub-assembly that another row names.",
        help_zh="“产出”表中的产品，或本表其他行用到的半成品。",
        required=True,
        aliases=("产品名称", "母件", "母件名称", "父件"),
        offer="products",
    )

    @classmethod
    def specified(cls, ingredient: Ingredient, **cells: Any) -> "Bill":
        """The line that a row of a specification gives one product. It stands at that row."""
        shared = {name: getattr(ingredient, name) for name in _shared_columns(type(ingredient))}
        return cls(**(shared | cells), at=ingredient.at, is_specified=True)


@per_class
def _shared_columns(row_class: type[Ingredient]) -> tuple[str, ...]:
    base = Dose if issubclass(row_class, Dose) else Ingredient
    return tuple(columns_of(base))


@frozen(kw_only=True)
class DriverRow(Row):
    """A row of `drivers`: how much one product took of something, such as machine hours."""

    table: ClassVar[Table] = Table(
        "drivers", "分摊动因", words("bills.drivers_table"), rare=True, since=2
    )

    name: str = column(
        TEXT,
        zh="动因",
        help_en="Such as machine hours. A row of flows names it in divided_by.",
        help_zh="如“机时”。在“清单”表的“分摊依据”中填写该名称。",
        required=True,
        aliases=("名称",),
    )
    product: str | None = column(
        TEXT,
        zh="产品",
        help_en="Blank: each product that has no row for this driver.",
        help_zh="留空表示没有单独填写该动因的其余每个产品。",
        aliases=("产品名称",),
        offer="products",
    )
    amount: float = column(
        AMOUNT,
        zh="数量",
        help_en="The product's total for the period. Use one unit for all rows of a driver.",
        help_zh="该产品在统计期内的合计。同一动因的各行须用相同单位。",
        required=True,
        carry=CarryOver.REFILLED,
    )
    per: Quantity | None = column(
        _PER,
        zh="基准数量",
        help_en="Where the amount is for so much product, as passes are: 1 pcs, or 1 m2.",
        help_zh="数量按单位产品计（如过机次数）时填写，如 1 个、1 m2。",
    )
    source: str | None = _as_in_flows("source")
