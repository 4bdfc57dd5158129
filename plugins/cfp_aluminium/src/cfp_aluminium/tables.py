"""The core's tables with this standard's columns."""

from typing import ClassVar

import attrs

from cfp.sector import (
    ChoiceCell,
    FlagCell,
    Flow,
    NumberCell,
    Output,
    Role,
    Settings,
    Table,
    TextCell,
    Transport,
    Wastewater,
    column,
)
from cfp_aluminium.defaults import words

_SCORE = NumberCell(1, 5)
PRODUCT_TYPE = ChoiceCell(
    {
        "metal": ("铝液或铝锭", "铝液", "铝锭", "liquid aluminium", "ingot"),
        "alumina": ("氧化铝",),
        "anode": ("预焙阳极", "阳极", "prebaked anode"),
        "other": ("其他",),
    }
)

_MATERIAL_TYPE = ChoiceCell(
    {
        "alumina": ("氧化铝",),
        "anode": ("阳极", "预焙阳极", "阳极糊"),
        "metal": ("铝液或铝锭", "铝液", "铝锭"),
        "bauxite": ("铝土矿",),
        "green_coke": ("生焦",),
        "coke": ("煅后焦", "calcined coke"),
        "pitch": ("沥青",),
        "other": ("其他材料", "其他"),
    }
)


@attrs.frozen(kw_only=True, slots=False)
class Scored:
    """Annex B's three scores, 1 (best) to 5, which each table of activity data takes in."""

    ter: float | None = column(
        _SCORE,
        zh="技术代表性",
        help_en="TeR, 1 (best) to 5.",
        help_zh="TeR，1（最好）至 5。",
        role=Role.APPRAISAL,
    )
    ger: float | None = column(
        _SCORE,
        zh="地理代表性",
        help_en="GeR, 1 (best) to 5.",
        help_zh="GeR，1（最好）至 5。",
        role=Role.APPRAISAL,
    )
    tir: float | None = column(
        _SCORE,
        zh="时间代表性",
        help_en="TiR, 1 (best) to 5. Blank: from the age of the row's factor.",
        help_zh="TiR，1（最好）至 5。留空则按本行因子的年份评分。",
        role=Role.APPRAISAL,
    )


@attrs.frozen(kw_only=True)
class SmelterSettings(Settings):
    """The study's keys, with the client (10) and the statement on meters (7.1.2)."""

    client: str | None = column(
        TextCell(),
        zh="委托方",
        help_en="Who commissioned the study.",
        help_zh="委托评价的单位。",
        report=True,
    )
    meters: str | None = column(
        TextCell(),
        zh="计量器具",
        help_en="Whether the energy meters are fitted and verified to GB 17167.",
        help_zh="能源计量器具的配备和检定是否符合 GB 17167。",
        since=2,
    )


@attrs.frozen(kw_only=True)
class SmelterOutput(Output):
    """A row of `outputs`: metal, alumina, anodes or a co-product."""

    product_type: str | None = column(
        PRODUCT_TYPE,
        zh="产品类别",
        help_en="For the checks, where the product's name does not tell.",
        help_zh="无法从名称判断时填写，用于合理性检查。",
        rare=True,
    )
    alloy: str | None = column(
        TextCell(),
        zh="合金牌号",
        help_en="Its recipe in the table alloys, such as A356.",
        help_zh="“合金配方”表中的牌号，如 A356。",
        rare=True,
        since=2,
    )
    product_standard: str | None = column(
        TextCell(),
        zh="产品标准",
        help_en="The standard to which it is made, such as GB/T 1196.",
        help_zh="产品执行的标准，如 GB/T 1196。",
        since=2,
    )
    confirmed_rating: float | None = column(
        NumberCell(1, 5),
        zh="确认的评分",
        help_en="To confirm the scores that cfp suggests, enter the overall rating that they give.",
        help_zh="认可 cfp 建议的数据质量评分时，填入其总体评分。总体评分变化后须重新确认。",
        rare=True,
        since=2,
    )
    # Declared here too, so that the example opens where cfp-cbam is not installed.
    cn_code: str | None = column(
        TextCell(),
        zh="CN编码",
        help_en="CBAM: the EU's 8-digit code.",
        help_zh="CBAM：欧盟 8 位 CN 编码。",
        rare=True,
        since=2,
    )
    no_share: bool | None = column(
        FlagCell(),
        zh="不参与分配",
        help_en="Yes to give no share to a co-product of 1% of the mass or less.",
        help_zh="质量占比不超过 1% 的共生产品可填“是”，不承担负荷。",
        rare=True,
    )


@attrs.frozen(kw_only=True)
class SmelterFlow(Scored, Flow):
    """A row of `flows`, with its scores and its type of material."""

    table: ClassVar[Table] = attrs.evolve(Flow.table, help=words("labels.flows"))

    material_type: str | None = column(
        _MATERIAL_TYPE,
        zh="材料类别",
        help_en="For the checks of a material. Blank: told from the name.",
        help_zh="用于自查原辅材料，留空则按名称判断。",
        rare=True,
        advisory=True,
        since=1.1,
    )


@attrs.frozen(kw_only=True)
class SmelterTransport(Scored, Transport):
    """A row of `transport`, with its scores."""


@attrs.frozen(kw_only=True)
class SmelterWastewater(Scored, Wastewater):
    """A row of `wastewater`, with its scores."""
