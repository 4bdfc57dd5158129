"""The factors that a study or a company brings."""

import math
from typing import ClassVar

import attrs

from cfp.base.text import Text
from cfp.model.cells import FactorUnitCell, FlagCell, NumberCell, RateCell
from cfp.model.choices import COVERAGE, DATA, ORIGIN, TIER
from cfp.model.columns import TEXT, Row, Table, column
from cfp.model.factor import Coverage, Tier
from cfp.model.supplier_statement import Supplied
from cfp.model.tables.activity import RATE, UNCERTAINTY
from cfp.units.quantity import GasUnit

CONCENTRATION = RateCell(low=0.001)


@attrs.frozen(kw_only=True)
class FactorRow(Row):
    """A row of `factors`, or of a `--factors` file."""

    table: ClassVar[Table] = Table(
        "factors",
        "因子",
        Text("Your own emission factors, with sources.", "自有的排放因子及其来源。"),
        aliases=("排放因子", "因子表"),
    )

    supplied: Supplied | None = None
    """Not a column. For a figure from a supplier's file, what else the file says."""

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
    tier: Tier | None = column(
        TIER, "因子等级",
        "Whose figure it is. By default your own or your supplier's, and screening if per yuan.",
        "因子的来源等级。默认为自有或供应商数据，按金额计的因子默认为支出法估算。", rare=True,
        since=1.1,
    )  # fmt: skip
    covers: Coverage | None = column(
        COVERAGE, "覆盖范围",
        "What the figure includes: the life cycle, or supply, combustion or generation alone.",
        "因子包含的环节：全生命周期，或仅供应、仅燃烧、仅发电。", rare=True, since=1.1,
    )  # fmt: skip
    concentration: float | None = column(
        CONCENTRATION,
        "浓度",
        "The concentration or solids that the figure is for: 100% for the pure substance.",
        "该因子对应的浓度或固含量，折百因子填 100%。",
        aliases=("固含量", "含固量", "solids"),
        rare=True,
        since=2,
    )
    supplier: str | None = column(
        TEXT, "供应商", "Whose figure it is, where one name has rows from several suppliers.",
        "同名因子来自多个供应商时，填本行所属的供应商。", rare=True, since=1.1,
    )  # fmt: skip
    share: float | None = column(
        RATE, "供应份额", "That supplier's share of what you buy. The shares add up to 100%.",
        "该供应商占采购量的比例，同名各供应商合计为 100%。", aliases=("采购占比",), rare=True,
        since=1.1,
    )  # fmt: skip
    component: str | None = column(
        TEXT, "组成部分", "Names a part, such as mining or refining, where rows of one gas add up.",
        "同一气体的几行需要相加时，填各行代表的环节，如开采、精炼。", rare=True, since=1.1,
    )  # fmt: skip
    aliases: str | None = column(
        TEXT, "别名", "Other names by which a search finds it, divided by |.",
        "供搜索使用的其他名称，用 | 分隔。", rare=True, since=1.1,
    )  # fmt: skip
    dataset: str | None = column(
        TEXT, "数据集标识", "The id and version of its dataset in a database.",
        "该因子在数据库中的数据集编号和版本。", rare=True, since=1.1,
    )  # fmt: skip
    licence: str | None = column(
        TEXT, "许可与致谢", "Its licence, or the credit that it asks for. A report prints this.",
        "因子的许可或发布方要求的致谢文字，报告中原样列出。", aliases=("license",), rare=True,
        since=1.1,
    )  # fmt: skip
    caveat: str | None = column(
        TEXT, "使用注意", "What a reader must know before relying on it.",
        "使用该因子前须知道的局限。", rare=True, since=1.1,
    )  # fmt: skip
    incomplete: bool | None = column(
        FlagCell(), "不完整", "Yes where some of its inputs were not counted, so that it is low.",
        "部分上游投入未计入、数值偏低时填“是”。", rare=True, since=1.1,
    )  # fmt: skip
    leaves_out: str | None = column(
        TEXT, "未包含的环节",
        "What the figure is known to leave out, such as starch and chemicals.",
        "已知该因子未计入的内容，如淀粉、化学品。", rare=True, since=2,
    )  # fmt: skip
