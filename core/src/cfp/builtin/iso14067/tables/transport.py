"""What was carried."""

from typing import ClassVar

from cfp.base.frozen import frozen
from cfp.base.text import Text
from cfp.builtin.iso14067.tables.choices import (
    PROPOSAL,
)
from cfp.model.cells import (
    FlagCell,
    UnitCell,
)
from cfp.model.columns import TEXT, Table, column
from cfp.model.provenance import Recorded, recorded_column
from cfp.model.roles import Role
from cfp.model.stages import STAGE
from cfp.model.tables.activity import (
    AMOUNT,
    AMOUNT_ALIASES,
    DISTANCE,
    FACTOR,
    NAME_ALIASES,
    UNIT_ALIASES,
    UNIT_MASS,
    Activity,
)
from cfp.model.tables.measured_rows import Measured
from cfp.units.quantity import GasQuantity, Quantity
from cfp.units.registry import Unit

# Flows has these columns too, for the freight of its own rows.
STAGE_ALIASES = ("生命周期阶段",)
DISTANCE_ALIASES = ("距离", "运距")
MODE_ALIASES = ("运输工具", "transport mode")
FACTOR_ALIASES = ("因子", "碳足迹因子", "排放系数", "emission factor")


@frozen(kw_only=True)
class Transport(Activity, Measured):
    """A row of `transport`: freight that no row of flows states, such as deliveries to customers.

    Its line is mass × distance × the factor of its mode.
    """

    table: ClassVar[Table] = Table(
        "transport",
        "运输",
        Text(
            "Freight that is not on a row of flows, such as deliveries to customers.",
            "未在“清单”表中填写的运输，如产品发往客户。",
        ),
        aliases=("运输清单", "运输数据"),
    )

    name: str = column(
        TEXT,
        zh="名称",
        help_en="What was carried.",
        help_zh="所运货物。",
        required=True,
        aliases=(*NAME_ALIASES, "货物名称"),
        role=Role.SUBSTANCE,
    )
    amount: float = column(
        AMOUNT,
        zh="数量",
        help_en="The mass carried in the period, or its tonne-kilometres.",
        help_zh="统计期内的货运质量，或周转量（吨公里）。",
        required=True,
        aliases=(*AMOUNT_ALIASES, "运输量"),
        role=Role.RECORD,
    )
    unit: Unit = column(
        UnitCell(),
        zh="单位",
        help_en="A unit of mass, or tkm; another unit needs unit_mass.",
        help_zh="质量单位或吨公里；其他单位须填“单位质量”。",
        required=True,
        aliases=UNIT_ALIASES,
        role=Role.SUBSTANCE,
    )
    distance: Quantity | None = column(
        DISTANCE,
        zh="运输距离",
        help_en="One way. A bare number is km. Leave it blank for an amount in tkm.",
        help_zh="单程距离，只填数字时按 km 计。数量为吨公里时留空。",
        aliases=DISTANCE_ALIASES,
        role=Role.CIRCUMSTANCE,
    )
    mode: GasQuantity | str | None = column(
        FACTOR,
        zh="运输方式",
        help_en="A mode from the library. Give this or a factor.",
        help_zh="因子库中的运输方式，与排放因子二选一。",
        aliases=MODE_ALIASES,
        offer="modes",
        role=Role.CIRCUMSTANCE,
    )
    factor: GasQuantity | str | None = column(
        FACTOR,
        zh="排放因子",
        help_en="Such as 0.1 kgCO2e/tkm, in place of the mode's.",
        help_zh="如 0.1 kgCO2e/tkm，代替运输方式的缺省因子。",
        aliases=FACTOR_ALIASES,
        role=Role.FACTOR,
    )
    stage: str = column(
        STAGE,
        zh="阶段",
        help_en="By default raw_transport. Deliveries are distribution.",
        help_zh="默认为“原材料运输”，产品发货请选“分销”。",
        default="raw_transport",
        aliases=STAGE_ALIASES,
        role=Role.CIRCUMSTANCE,
    )
    unit_mass: Quantity | None = column(
        UNIT_MASS,
        zh="单位质量",
        help_en="The mass of one piece or m2.",
        help_zh="每件或每平方米的质量。",
        aliases=("单重",),
        rare=True,
        role=Role.SUBSTANCE,
    )
    proposal: str | None = column(
        PROPOSAL,
        zh="因子确认",
        help_en="unconfirmed where cfp proposed the mode. Change it to confirmed once you agree.",
        help_zh="运输方式由 cfp 推荐时为“待确认”，核对无误后请改为“已确认”。",
        rare=True,
        since=2,
        role=Role.APPRAISAL,
    )
    proposal_reason: str | None = column(
        TEXT,
        zh="推荐理由",
        help_en="Why cfp proposed that mode.",
        help_zh="cfp 推荐该运输方式的理由。",
        rare=True,
        since=2,
        role=Role.APPRAISAL,
    )
    alternatives: str | None = column(
        TEXT,
        zh="备选因子",
        help_en="Other modes that may fit.",
        help_zh="其他可能适用的运输方式。",
        rare=True,
        since=2,
        role=Role.APPRAISAL,
    )
    aircraft: bool | None = column(
        FlagCell(),
        zh="航空运输",
        help_en="Yes where your own factor is for air freight.",
        help_zh="自填因子属于航空运输时填“是”。",
        rare=True,
        role=Role.CIRCUMSTANCE,
    )
    recorded_as: Recorded | None = recorded_column()
