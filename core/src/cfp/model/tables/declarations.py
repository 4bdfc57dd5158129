"""What a study states beside its activity data: exclusions and offsets."""

from typing import ClassVar

from cfp.base.frozen import frozen
from cfp.base.text import Text
from cfp.model.carry_over import CarryOver
from cfp.model.cells import ChoiceCell, EmissionCell, FlagCell
from cfp.model.choices import KIND
from cfp.model.columns import TEXT, Row, Table, column
from cfp.model.tables.activity import MASS
from cfp.units.quantity import GasQuantity, Quantity

EXCLUDED_KIND = ChoiceCell(
    {
        **KIND.names,
        "material": ("原材料", "原辅材料", "原料", "材料"),
        "auxiliary": ("辅料", "辅助材料", "包装材料"),
        "transport": ("运输",),
    }
)


@frozen(kw_only=True)
class Excluded(Row):
    """A row of `excluded`: something that the study leaves out, and why.

    The core judges it by the standard's `CutOff`. A sector with a rule of its own reads these rows.
    """

    table: ClassVar[Table] = Table(
        "excluded",
        "舍弃项",
        Text("What was cut off, and how much it would add.", "按取舍准则舍弃的项目及其估计影响。"),
        aliases=("取舍", "排除项", "舍去项"),
    )

    name: str = column(
        TEXT, zh="名称", help_en="What was left out.", help_zh="被舍弃的项目。", required=True
    )
    estimate: GasQuantity | None = column(
        EmissionCell(),
        zh="估计排放量",
        help_en="Per declared unit, such as 0.002 kgCO2e. Give this or mass.",
        help_zh="每声明单位的估计值，如 0.002 kgCO2e。与“质量”至少填一项。",
        aliases=("估计值", "估算值"),
    )
    reason: str = column(
        TEXT,
        zh="理由",
        help_en="Why it was left out.",
        help_zh="舍弃的理由。",
        required=True,
        aliases=("原因",),
    )
    mass: Quantity | None = column(
        MASS,
        zh="质量",
        help_en="The plant's total for the period, such as 120 kg.",
        help_zh="统计期内的总质量，如 120 kg。",
        aliases=("重量",),
        carry=CarryOver.REFILLED,
    )
    kind: str | None = column(
        EXCLUDED_KIND,
        zh="类别",
        help_en="What sort of flow it is.",
        help_zh="属于哪一类消耗或排放。",
    )
    hazardous: bool | None = column(
        FlagCell(),
        zh="有毒有害",
        help_en="Yes for a toxic or hazardous substance.",
        help_zh="有毒有害物质填“是”。",
        aliases=("危险物质",),
    )
    product: str | None = column(
        TEXT,
        zh="所属产品",
        help_en="The one product that it concerns. Blank means each.",
        help_zh="只涉及某一产品时填写，留空表示全部。",
        aliases=("产品",),
        offer="products",
        rare=True,
    )


@frozen(kw_only=True)
class Offset(Row):
    """A row of `offsets`: credits that are listed beside the footprint, and never in it."""

    table: ClassVar[Table] = Table(
        "offsets",
        "碳抵消",
        Text("Listed beside the footprint, never in it.", "只在碳足迹之外列示，从不计入。"),
        aliases=("抵消",),
        rare=True,
    )

    name: str = column(
        TEXT,
        zh="名称",
        help_en="The project or credit.",
        help_zh="项目或碳信用名称。",
        required=True,
    )
    amount: GasQuantity = column(
        EmissionCell(),
        zh="数量",
        help_en="Retired for the period, such as 500 tCO2e.",
        help_zh="统计期内注销的总量，如 500 tCO2e。",
        required=True,
        carry=CarryOver.REFILLED,
    )
    evidence: str | None = column(
        TEXT,
        zh="凭证",
        help_en="The retirement record.",
        help_zh="注销凭证。",
        carry=CarryOver.REFILLED,
    )
    product: str | None = column(
        TEXT,
        zh="所属产品",
        help_en="The product that it is for. Blank means the study's product.",
        help_zh="抵消所针对的产品，留空表示本次核算的产品。",
        aliases=("产品",),
        offer="products",
    )
