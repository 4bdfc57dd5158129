"""Wastewater treatment and recycled materials."""

from typing import ClassVar

from cfp.base.frozen import frozen
from cfp.base.text import Text
from cfp.builtin.iso14067.tables.choices import WASTEWATER_TREATMENT
from cfp.model.carry_over import CarryOver
from cfp.model.cells import QuantityCell, RateCell, UnitCell
from cfp.model.columns import TEXT, Table, column
from cfp.model.tables.activity import (
    AMOUNT,
    AMOUNT_ALIASES,
    FACTOR,
    MASS,
    NAME_ALIASES,
    RATE,
    UNIT_ALIASES,
    Activity,
)
from cfp.units.quantity import GasQuantity, Quantity
from cfp.units.registry import Unit

_CONCENTRATION = QuantityCell(("mg/L",))


@frozen(kw_only=True)
class Wastewater(Activity):
    """A row of `wastewater`: water that was treated, from which cfp works out methane and N2O.

    A sector whose standard has other defaults or columns for it subclasses it.
    """

    table: ClassVar[Table] = Table(
        "wastewater",
        "废水",
        Text("Methane and N2O from treating wastewater.", "废水处理产生的甲烷和氧化亚氮。"),
        aliases=("废水处理", "污水"),
    )

    volume: Quantity = column(
        QuantityCell(("m3", "t")),
        zh="废水量",
        help_en="Treated in the period, such as 20000 m3.",
        help_zh="统计期内的处理量，如 20000 m3。",
        required=True,
        aliases=("水量", "处理量"),
    )
    cod_in: Quantity = column(
        _CONCENTRATION,
        zh="进水COD",
        help_en="Such as 1500 mg/L.",
        help_zh="如 1500 mg/L。",
        required=True,
    )
    cod_out: Quantity = column(
        _CONCENTRATION,
        zh="出水COD",
        help_en="Such as 200 mg/L.",
        help_zh="如 200 mg/L。",
        required=True,
    )
    treatment: str | None = column(
        WASTEWATER_TREATMENT,
        zh="处理方式",
        help_en="Gives the IPCC default for mcf and for N2O.",
        help_zh="据此选用 IPCC 的甲烷修正因子和 N2O 缺省值。",
        aliases=("处理工艺",),
    )
    mcf: float | None = column(
        RATE,
        zh="甲烷修正因子",
        help_en="Methane correction factor, 0 to 1, in place of the treatment's.",
        help_zh="0 到 1，代替处理方式的缺省值。",
        carry=CarryOver.KEPT,
    )
    sludge_cod: Quantity | None = column(
        MASS,
        zh="污泥COD",
        help_en="COD removed with sludge in the period, such as 2 t.",
        help_zh="统计期内随污泥清除的 COD，如 2 t。",
    )
    recovered: Quantity | None = column(
        MASS,
        zh="甲烷回收量",
        help_en="Methane recovered in the period, such as 800 kg.",
        help_zh="统计期内回收的甲烷质量，如 800 kg。",
    )
    nitrogen: Quantity | None = column(
        QuantityCell(("kg", "mg/L")),
        zh="总氮",
        help_en="In the inflow, as a mass or a concentration. It needs a treatment or n2o_factor.",
        help_zh="进水总氮的质量或浓度，须同时填写处理方式或 N2O 因子。",
    )
    n2o_factor: float | None = column(
        RateCell(high=0.1),
        zh="N2O因子",
        help_en="kg N2O-N per kg N, in place of the treatment's.",
        help_zh="每千克氮排放的 N2O-N 千克数，代替处理方式的缺省值。",
        rare=True,
        carry=CarryOver.KEPT,
    )


@frozen(kw_only=True)
class Recycling(Activity):
    """A row of `recycling`: a material under the formulas of ISO 14067 annex D."""

    table: ClassVar[Table] = Table(
        "recycling",
        "再生利用",
        Text(
            "Materials under the recycling formulas of ISO 14067 annex D. "
            "Do not list them in flows as well.",
            "按 ISO 14067 附录 D 回收公式计算的材料，不要再在“清单”表中重复填写。",
        ),
        aliases=("回收", "回收利用", "循环利用"),
        rare=True,
    )

    name: str = column(
        TEXT,
        zh="名称",
        help_en="The material.",
        help_zh="材料名称。",
        required=True,
        aliases=NAME_ALIASES,
    )
    amount: float = column(
        AMOUNT,
        zh="数量",
        help_en="The total used in the period.",
        help_zh="统计期内的总用量。",
        required=True,
        aliases=AMOUNT_ALIASES,
    )
    unit: Unit = column(
        UnitCell(),
        zh="单位",
        help_en="Such as t or kg.",
        help_zh="如 吨、kg。",
        required=True,
        aliases=UNIT_ALIASES,
    )
    virgin: GasQuantity | str = column(
        FACTOR,
        zh="原生材料因子",
        help_en="Ev: making the material from natural resources.",
        help_zh="Ev：由天然资源生产该材料的排放因子。",
        required=True,
        offer="factors",
    )
    preparation: GasQuantity | str | None = column(
        FACTOR,
        zh="再生处理因子",
        help_en="Epp: preparing recycled material. Needed with recycled content.",
        help_zh="Epp：再生材料预处理的排放因子，含再生料时必填。",
    )
    end_of_life: GasQuantity | str | None = column(
        FACTOR,
        zh="生命末期因子",
        help_en="Eeol: end-of-life operations. Give it with the recycling rate.",
        help_zh="Eeol：生命末期处理的排放因子，与回收率同时填写。",
    )
    recycled_content: float = column(
        RATE,
        zh="再生料比例",
        help_en="C: the recycled share of the material. Blank means none.",
        help_zh="C：材料中再生料的比例，留空表示不含再生料。",
        default=0.0,
        carry=CarryOver.KEPT,
    )
    recycling_rate: float | None = column(
        RATE,
        zh="回收率",
        help_en="R: the share recycled after use.",
        help_zh="R：使用后被回收的比例。",
        carry=CarryOver.KEPT,
    )
    allocation_factor: float | None = column(
        RATE,
        zh="分配系数",
        help_en="A: such as scrap price over virgin price; 1 in a closed loop.",
        help_zh="A：如废料价格与原生料价格之比，闭环回收填 1。",
        carry=CarryOver.KEPT,
    )


def cubic_metres(row: Wastewater) -> float:
    """A tonne of wastewater is taken as a cubic metre."""
    if row.volume.unit.is_like("m3"):
        return row.volume.to("m3")
    return row.volume.to("t")
