"""The core's tables with this standard's columns, and the layers of a box."""

from typing import Any, ClassVar

import attrs

from cfp.sector import (
    Activity,
    CarryOver,
    ChoiceCell,
    FactorCell,
    FlagCell,
    Flow,
    GasQuantity,
    NumberCell,
    Output,
    Quantity,
    QuantityCell,
    RateCell,
    Settings,
    Table,
    TextCell,
    Transport,
    UnitBridge,
    column,
)
from cfp_carton.translations import words

_MATERIAL_TYPE = ChoiceCell(
    {
        "paper": ("纸张或纸板", "纸张", "纸板", "原纸", "board"),
        "pulp": ("纸浆或废纸", "纸浆", "废纸"),
        "ink": ("油墨",),
        "other": ("其他材料", "其他"),
    }
)


def _as_in_flows(name: str) -> Any:
    """A column that is declared just as the one of that name in `flows`."""
    return attrs.field(default=None, kw_only=True, metadata=attrs.fields_dict(Flow)[name].metadata)


@attrs.frozen(kw_only=True)
class CartonSettings(Settings):
    """The study's keys, with the box's size and material (5.1) and the allowances of a blank."""

    size: str | None = column(
        TextCell(),
        zh="尺寸",
        help_en="Such as 400 × 300 × 250 mm.",
        help_zh="如 400 × 300 × 250 mm。",
        report=True,
        same_as_core=True,
    )
    material: str | None = column(
        TextCell(),
        zh="材质",
        help_en="The board and its grammages.",
        help_zh="纸板的种类和克重。",
        report=True,
    )
    joint_allowance: Quantity | None = column(
        QuantityCell(("mm",)),
        zh="长宽加放",
        help_en="For a blank from a box's size: what is added to length + width. By default 50 mm.",
        help_zh="按尺寸计算展开面积时，在“长 + 宽”上加放的量，默认 50 mm。",
        rare=True,
        since=2,
    )
    flap_allowance: Quantity | None = column(
        QuantityCell(("mm",)),
        zh="宽高加放",
        help_en="The same for width + height. By default 30 mm.",
        help_zh="按尺寸计算展开面积时，在“宽 + 高”上加放的量，默认 30 mm。",
        rare=True,
        since=2,
    )


@attrs.frozen(kw_only=True)
class CartonOutput(Output):
    """A row of `outputs`: a box design, or a by-product such as offcuts."""

    particulars: ClassVar[tuple[str, ...]] = (*Output.particulars, "material")

    blank_area: Quantity | None = column(
        QuantityCell(("m2",), positive=True),
        zh="展开面积",
        help_en="The area of one blank, such as 0.82 m2. With layers, it gives the box's mass.",
        help_zh="单个纸盒的展开面积，如 0.82 m2。结合“纸板结构”表可算出单件质量。",
        carry=CarryOver.KEPT,
    )
    biogenic_carbon: float | None = column(
        RateCell(),
        zh="生物碳含量",
        help_en="The carbon of the paper, as a share of the product's mass. "
        "IPCC's defaults for paper (2006, vol. 5, table 2.4) come to 41%.",
        help_zh="纸张所含的碳占产品质量的比例。"
        "按 IPCC 2006 年指南第 5 卷表 2.4 的纸类缺省值为 41%。",
        report=True,
        carry=CarryOver.KEPT,
    )
    reused: bool | None = column(
        FlagCell(),
        zh="厂内回用",
        help_en="Yes for offcuts that the plant reuses. They take no share.",
        help_zh="在厂内回用的边角料填“是”，不参与分配。",
        rare=True,
    )
    material: str | None = column(
        TextCell(),
        zh="材质",
        help_en="This product's board: its code in the table boards, or a description.",
        help_zh="该产品的材质：“材质配纸”表中的代号，或文字说明。",
        rare=True,
        since=2,
    )
    has_mass_of_blank: bool = False
    """Not a column. It was not weighed, and its blank is worked out with the usual allowances."""

    def bridges(self) -> tuple[UnitBridge, ...]:
        """The blank's area turns pieces into m2."""
        bridges = super().bridges()
        if self.blank_area:
            bridges += (UnitBridge.of(self.blank_area.to("m2"), "m2", "pcs"),)
        return bridges


@attrs.frozen(kw_only=True)
class CartonFlow(Flow):
    """A row of `flows`, which also goes by the names of data sheets A.1 and A.2."""

    table: ClassVar[Table] = attrs.evolve(
        Flow.table,
        help=words("labels.flows"),
        aliases=(*Flow.table.aliases, "原材料清单", "生产阶段清单"),
    )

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
class CartonTransport(Transport):
    """A row of `transport`, which also goes by the name of data sheet A.3."""

    table: ClassVar[Table] = attrs.evolve(
        Transport.table,
        help=words("labels.transport"),
        aliases=(*Transport.table.aliases, "运输阶段清单"),
    )


@attrs.frozen(kw_only=True)
class Layer(Activity):
    """A row of `layers`: one paper in one design's board."""

    table: ClassVar[Table] = Table(
        "layers", "纸板结构", words("labels.layers"), aliases=("配纸", "纸层")
    )

    product: str = column(
        TextCell(),
        zh="产品",
        help_en="The box design, named as in outputs.",
        help_zh="纸盒的名称，与“产出”表一致。",
        required=True,
        aliases=("所属产品", "产品名称"),
        offer="products",
    )
    name: str = column(
        TextCell(),
        zh="名称",
        help_en="The paper of this layer.",
        help_zh="该层所用纸张的名称。",
        required=True,
    )
    grammage: Quantity = column(
        QuantityCell(("g/m2",), bare="g/m2", positive=True),
        zh="克重",
        help_en="A bare number is g/m2.",
        help_zh="只填数字时按 g/m2 计。",
        required=True,
        aliases=("定量",),
        carry=CarryOver.KEPT,
    )
    take_up: float | None = column(
        NumberCell(1, 2),
        zh="楞率",
        help_en="A fluted layer's take-up factor. Blank for a flat layer.",
        help_zh="瓦楞层的压楞系数，平层留空。",
        aliases=("压楞系数", "楞系数"),
        carry=CarryOver.KEPT,
    )
    trim: float | None = column(
        RateCell(high=0.6),
        zh="损耗率",
        help_en="For a paper that is not in flows: the share lost as trim.",
        help_zh="该纸张未填入“清单”表时：裁切损耗占投入量的比例。",
        carry=CarryOver.KEPT,
    )
    factor: GasQuantity | str | None = column(
        FactorCell(),
        zh="排放因子",
        help_en="For a paper that is not in flows: its factor, as there.",
        help_zh="该纸张未填入“清单”表时：其排放因子，填法相同。",
        offer="factors",
    )
    proposal: str | None = _as_in_flows("proposal")
    proxy: bool | None = _as_in_flows("proxy")
    proposal_reason: str | None = _as_in_flows("proposal_reason")
    alternatives: str | None = _as_in_flows("alternatives")
    distance: Quantity | None = column(
        QuantityCell(("km",), bare="km"),
        zh="运输距离",
        help_en="For a paper that is not in flows.",
        help_zh="该纸张未填入“清单”表时填写。",
        rare=True,
        carry=CarryOver.KEPT,
    )
    mode: GasQuantity | str | None = column(
        FactorCell(),
        zh="运输方式",
        help_en="For a paper that is not in flows.",
        help_zh="该纸张未填入“清单”表时填写。",
        offer="modes",
        rare=True,
    )

    @property
    def grams_per_m2(self) -> float:
        """The grams of this paper in a m2 of finished board."""
        return self.grammage.to("g/m2") * (self.take_up or 1.0)
