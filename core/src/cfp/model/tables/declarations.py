"""What a study states beside its activity data: factors, exclusions and offsets."""

import math
from typing import ClassVar

import attrs

from cfp.base.text import Text
from cfp.model.cells import ChoiceCell, EmissionCell, FactorUnitCell, FlagCell, NumberCell
from cfp.model.choices import DATA, KIND, ORIGIN
from cfp.model.columns import TEXT, Row, Table, column
from cfp.model.tables.activity import MASS, UNCERTAINTY
from cfp.units.quantity import GasQuantity, GasUnit, Quantity

EXCLUDED_KIND = ChoiceCell(
    {
        **KIND.names,
        "material": ("原材料", "原辅材料", "原料", "材料"),
        "auxiliary": ("辅料", "辅助材料", "包装材料"),
        "transport": ("运输",),
    }
)


@attrs.frozen(kw_only=True)
class FactorRow(Row):
    table: ClassVar[Table] = Table(
        "factors",
        "因子",
        Text("Your own emission factors, with sources.", "自有的排放因子及其来源。"),
        aliases=("排放因子", "因子表"),
    )

    name: str = column(
        TEXT, "名称", "Flows of this name use it. Rows of one name add up, by gas or origin.",
        "“清单”表中同名的行自动使用该因子。同名各行（不同气体或碳来源）相加。",
        required=True, aliases=("因子名称",),
    )  # fmt: skip
    value: float = column(
        NumberCell(low=-math.inf), "数值", "The factor. Only uptake of CO2 may be negative.",
        "因子的数值。只有碳吸收可以为负。", required=True, aliases=("因子值", "排放因子", "factor"),
    )  # fmt: skip
    unit: GasUnit = column(
        FactorUnitCell(), "单位", "Such as kgCO2e/kg, tCO2/TJ or kgCH4/t.",
        "如 kgCO2e/kg、tCO2/TJ、kgCH4/t。", required=True,
    )  # fmt: skip
    source: str = column(
        TEXT, "来源", "The publication, database or supplier's report.", "文献或供应商报告。",
        required=True, aliases=("数据来源", "出处"),
    )  # fmt: skip
    year: int | None = column(
        NumberCell(1900, 2100, whole=True),
        "年份",
        "The year that it represents.",
        "因子代表的年份。",
    )
    region: str | None = column(TEXT, "地区", "Where it applies.", "因子适用的地区。")
    origin: str | None = column(
        ORIGIN, "碳来源", "Fossil unless stated.", "未填写时为化石源。", aliases=("排放来源",)
    )
    uncertainty: float | None = column(
        UNCERTAINTY, "不确定度", "Half-width of its 95 % interval, such as 20%.",
        "95% 置信区间半宽，如 20%。", aliases=("不确定性",),
    )  # fmt: skip
    data: str = column(
        DATA, "数据类型", "primary where it is the supplier's own figure; by default secondary.",
        "供应商实测的因子填“初级数据”，默认为次级数据。", default="secondary", rare=True,
    )  # fmt: skip
    proxy: bool | None = column(
        FlagCell(), "替代因子", "Yes where it is for another material, technology or region.",
        "借用其他材料、工艺或地区的因子时填“是”。", rare=True,
    )  # fmt: skip


@attrs.frozen(kw_only=True)
class Excluded(Row):
    table: ClassVar[Table] = Table(
        "excluded",
        "舍弃项",
        Text("What was cut off, and how much it would add.", "按取舍准则舍弃的项目及其估计影响。"),
        aliases=("取舍", "排除项", "舍去项"),
    )

    name: str = column(TEXT, "名称", "What was left out.", "被舍弃的项目。", required=True)
    estimate: GasQuantity | None = column(
        EmissionCell(), "估计排放量", "Per declared unit, such as 0.002 kgCO2e. Give this or mass.",
        "每声明单位的估计值，如 0.002 kgCO2e。与“质量”至少填一项。", aliases=("估计值", "估算值"),
    )  # fmt: skip
    reason: str = column(
        TEXT, "理由", "Why it was left out.", "舍弃的理由。", required=True, aliases=("原因",)
    )
    mass: Quantity | None = column(
        MASS, "质量", "The plant's total for the period, such as 120 kg.",
        "统计期内的总质量，如 120 kg。", aliases=("重量",),
    )  # fmt: skip
    kind: str | None = column(
        EXCLUDED_KIND, "类别", "What sort of flow it is.", "属于哪一类消耗或排放。"
    )
    hazardous: bool | None = column(
        FlagCell(), "有毒有害", "Yes for a toxic or hazardous substance.", "有毒有害物质填“是”。",
        aliases=("危险物质",),
    )  # fmt: skip
    product: str | None = column(
        TEXT, "所属产品", "The one product that it concerns. Blank means each.",
        "只涉及某一产品时填写，留空表示全部。", aliases=("产品",), offer="products", rare=True,
    )  # fmt: skip


@attrs.frozen(kw_only=True)
class Offset(Row):
    table: ClassVar[Table] = Table(
        "offsets",
        "碳抵消",
        Text("Listed beside the footprint, never in it.", "只在碳足迹之外列示，从不计入。"),
        aliases=("抵消",),
        rare=True,
    )

    name: str = column(TEXT, "名称", "The project or credit.", "项目或碳信用名称。", required=True)
    amount: GasQuantity = column(
        EmissionCell(), "数量", "Retired for the period, such as 500 tCO2e.",
        "统计期内注销的总量，如 500 tCO2e。", required=True,
    )  # fmt: skip
    evidence: str | None = column(TEXT, "凭证", "The retirement record.", "注销凭证。")
    product: str | None = column(
        TEXT, "所属产品", "The product that it is for. Blank means the study's product.",
        "抵消所针对的产品，留空表示本研究的产品。", aliases=("产品",), offer="products",
    )  # fmt: skip
