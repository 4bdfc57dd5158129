"""What each process made."""

from typing import ClassVar

from cfp.base.frozen import frozen
from cfp.base.sparse import defaults_on_class
from cfp.base.text import Text
from cfp.model.carry_over import CarryOver
from cfp.model.cells import FlagCell, NumberCell, QuantityCell, UnitCell
from cfp.model.choices import ALLOCATION
from cfp.model.columns import TEXT, Row, Table, column
from cfp.model.provenance import Recorded, recorded_column
from cfp.model.tables.activity import (
    PROCESS_ALIASES,
    RATE,
    UNIT_ALIASES,
    UNIT_MASS,
    imported_column,
)
from cfp.model.tables.measured_rows import Measured
from cfp.model.tables.prices import PriceCell, StatedPrice
from cfp.units.quantity import Quantity
from cfp.units.registry import Unit


@defaults_on_class
@frozen(kw_only=True, slots=False)
class Output(Row, Measured):
    """A row of `outputs`: a product, the process that made it, and how much in the period.

    Each has a footprint, and a flow of the same name uses it. `study.output(name)` finds one, and
    `amount_in("t")` converts its amount. For columns of a sector's own, such as a box's size,
    subclass it and list the subclass in `Standard.tables`.
    """

    table: ClassVar[Table] = Table(
        "outputs",
        "产出",
        Text("What each process made in the period.", "各工序在统计期内的产量。"),
        aliases=("产品", "产品产量", "产量", "products"),
    )
    particulars: ClassVar[tuple[str, ...]] = (
        "model",
        "size",
        "description",
        "report_number",
        "product_id",
        "pictures",
        "verifier",
        "verification_number",
        "verification_date",
    )
    """The columns that stand in for the study's keys of the same names, for this product."""

    process: str = column(
        TEXT,
        zh="工序",
        help_en="A step of production, or a utility such as a boiler.",
        help_zh="生产工序，或锅炉、自备电厂等公用设施。",
        required=True,
        aliases=PROCESS_ALIASES,
    )
    product: str = column(
        TEXT,
        zh="产品",
        help_en="A unique name. A flow of the same name uses this product.",
        help_zh="名称不得重复。清单中同名的行即为使用该产品。",
        required=True,
        aliases=("产品名称", "名称", "name"),
    )
    amount: float = column(
        NumberCell(positive=True),
        zh="数量",
        help_en="The total made in the period.",
        help_zh="统计期内的总产量。",
        required=True,
        aliases=("产量", "质量", "重量", "quantity"),
    )
    unit: Unit = column(
        UnitCell(),
        zh="单位",
        help_en="Such as t, kg, pcs, m2 or MWh.",
        help_zh="如 吨、kg、个、m2、MWh。",
        required=True,
        aliases=UNIT_ALIASES,
    )
    unit_mass: Quantity | None = column(
        UNIT_MASS,
        zh="单位质量",
        help_en="The mass of one piece, m2 or litre: 35 g, 80 g/m2.",
        help_zh="每件、每平方米或每升的质量，如 35 g、80 g/m2。",
        aliases=("单重", "单件质量", "单件重量"),
        carry=CarryOver.KEPT,
    )
    estimate: bool | None = column(
        FlagCell(),
        zh="尚未生产",
        help_en="Yes to quote a product that is not made yet. Its amount may be any.",
        help_zh="报价用：填“是”则按本期的消耗水平估算，不影响其他产品。数量可任填。",
        rare=True,
        since=2,
    )
    price: float | None = column(
        PriceCell(),
        zh="单价",
        help_en="For economic allocation, such as 6 CNY/pcs. "
        "A bare number is per unit of this row.",
        help_zh="用于经济分配，如 6 元/本。只填数字时按本行的单位计。",
        aliases=("价格",),
        rare=True,
    )
    share: float | None = column(
        RATE,
        zh="分配比例",
        help_en="This product's share of its process, for allocation by share.",
        help_zh="按指定比例分配时，该产品在本工序中的比例。",
        aliases=("份额",),
        rare=True,
    )
    allocation: str | None = column(
        ALLOCATION,
        zh="分配方法",
        help_en="The method for this process, if not the study's.",
        help_zh="本工序的分配方法（与整体设置不同时填写）。",
        rare=True,
    )
    biogenic_carbon: float | None = column(
        RATE,
        zh="生物碳含量",
        help_en="Biogenic carbon as a share of the product's mass.",
        help_zh="生物碳占产品质量的比例。",
        rare=True,
        carry=CarryOver.KEPT,
    )
    fossil_carbon: float | None = column(
        RATE,
        zh="化石碳含量",
        help_en="Fossil carbon as a share of the product's mass. PACT asks for it.",
        help_zh="化石碳占产品质量的比例，导出 PACT 时需要。",
        rare=True,
        carry=CarryOver.KEPT,
    )
    used_up: float | None = column(
        RATE,
        zh="使用中消耗比例",
        help_en="The share of its mass that is eaten, burnt or worn away, "
        "and so has no end of life.",
        help_zh="在使用中被食用、燃烧或损耗、不进入生命末期的质量比例。",
        rare=True,
        since=1.1,
        carry=CarryOver.KEPT,
    )
    expected_power: Quantity | None = column(
        QuantityCell(("kWh/kg",), positive=True),
        zh="预期电耗",
        help_en="What this process should take, such as 60 kWh/kg. "
        "It replaces the check's usual bound.",
        help_zh="本工序单位产品的设计或往年电耗，如 60 kWh/kg。仅用于合理性检查，代替通用范围。",
        rare=True,
        since=2,
        carry=CarryOver.KEPT,
    )
    expected_heat: Quantity | None = column(
        QuantityCell(("MJ/kg",), positive=True),
        zh="预期热耗",
        help_en="The same for its fuel and heat together, such as 200 MJ/kg.",
        help_zh="本工序单位产品的燃料和热力消耗，如 200 MJ/kg。仅用于合理性检查，代替通用范围。",
        rare=True,
        since=2,
        carry=CarryOver.KEPT,
    )
    source: str | None = column(
        TEXT,
        zh="数据来源",
        help_en="Where the amount comes from, such as the production report.",
        help_zh="产量的出处，如生产报表。",
        aliases=("来源", "data source"),
        rare=True,
        since=1.1,
        carry=CarryOver.WITH_FIGURES,
    )
    imported: str | None = imported_column()
    product_en: str | None = column(
        TEXT,
        zh="产品英文名称",
        help_en="The product's name in English, for a declaration in both languages.",
        help_zh="用于中英文对照的声明。",
        rare=True,
        since=2,
    )
    pact_technology: float | None = column(
        NumberCell(1, 5),
        zh="PACT技术评分",
        help_en="For PACT: technological representativeness by its matrix, 1 (best) to 5.",
        help_zh="用于 PACT：按其数据质量矩阵评定的技术代表性，1（最好）至 5。",
        rare=True,
        since=2,
    )
    pact_geography: float | None = column(
        NumberCell(1, 5),
        zh="PACT地域评分",
        help_en="For PACT: geographical representativeness by its matrix, 1 (best) to 5.",
        help_zh="用于 PACT：按其数据质量矩阵评定的地域代表性，1（最好）至 5。",
        rare=True,
        since=2,
    )
    pact_time: float | None = column(
        NumberCell(1, 5),
        zh="PACT时间评分",
        help_en="For PACT: temporal representativeness by its matrix, 1 (best) to 5.",
        help_zh="用于 PACT：按其数据质量矩阵评定的时间代表性，1（最好）至 5。",
        rare=True,
        since=2,
    )
    mass_gap_reason: str | None = column(
        TEXT,
        zh="物料差额说明",
        help_en="Why this process's materials and what comes out differ in mass, such as drying.",
        help_zh="本工序投入与产出质量不一致的原因，如水分蒸发、库存变化。",
        rare=True,
        since=2,
        carry=CarryOver.REFILLED,
    )
    record: str | None = column(
        TEXT,
        zh="佐证材料",
        help_en="The production record: its name, or a file beside the study. Divide several by ;.",
        help_zh="支撑产量的记录：名称，或核算文件旁的文件名。多项用分号分隔。",
        aliases=("原始记录", "佐证"),
        rare=True,
        since=2,
        carry=CarryOver.WITH_FIGURES,
    )
    recorded_as: Recorded | None = recorded_column()
    model: str | None = column(
        TEXT,
        zh="规格型号",
        help_en="This product's model or grade.",
        help_zh="该产品的规格、型号或牌号。",
        rare=True,
        since=2,
    )
    size: str | None = column(
        TEXT,
        zh="尺寸",
        help_en="This product's size.",
        help_zh="该产品的尺寸。",
        rare=True,
        since=2,
    )
    description: str | None = column(
        TEXT,
        zh="产品描述",
        help_en="What this product is and what it is for.",
        help_zh="该产品的功能、用途和技术参数。",
        rare=True,
        since=2,
    )
    report_number: str | None = column(
        TEXT,
        zh="报告编号",
        help_en="The number of this product's report.",
        help_zh="该产品报告的编号。",
        rare=True,
        since=2,
        carry=CarryOver.REFILLED,
    )
    product_id: str | None = column(
        TEXT,
        zh="产品标识",
        help_en="For PACT: a URN for this product.",
        help_zh="用于 PACT：该产品的 URN。",
        rare=True,
        since=2,
    )
    pictures: str | None = column(
        TEXT,
        zh="产品图片",
        help_en="PNG or JPEG files of this product, divided by ;.",
        help_zh="该产品的 PNG 或 JPEG 图片的文件名，多张用分号分隔。",
        rare=True,
        since=2,
    )
    verifier: str | None = column(
        TEXT,
        zh="核查机构",
        help_en="The body that verified or certified this product's result, if any did.",
        help_zh="对该产品的结果进行核查或认证的机构，未经核查则留空。",
        rare=True,
        since=2,
        carry=CarryOver.REFILLED,
    )
    verification_number: str | None = column(
        TEXT,
        zh="核查证书编号",
        help_en="The number of that body's statement or certificate.",
        help_zh="该机构出具的核查声明或证书的编号。",
        rare=True,
        since=2,
        carry=CarryOver.REFILLED,
    )
    verification_date: str | None = column(
        TEXT,
        zh="核查日期",
        help_en="The date of that statement or certificate.",
        help_zh="核查声明或证书的签发日期。",
        rare=True,
        since=2,
        carry=CarryOver.REFILLED,
    )

    def __attrs_post_init__(self) -> None:
        if isinstance(self.price, StatedPrice):
            object.__setattr__(self, "price", self.price.on(self))
