"""The factors that a study or a company brings."""

import math
from typing import ClassVar

from cfp.base.frozen import frozen
from cfp.base.text import Text
from cfp.model.cells import FactorUnitCell, FlagCell, NumberCell, RateCell
from cfp.model.choices import COVERAGE, DATA, ORIGIN, TIER
from cfp.model.columns import TEXT, Row, Table, column
from cfp.model.factor import Coverage, Tier
from cfp.model.supplier_statement import Supplied
from cfp.model.tables.activity import RATE, UNCERTAINTY
from cfp.units.quantity import GasUnit

CONCENTRATION = RateCell(low=0.001)


@frozen(kw_only=True)
class FactorRow(Row):
    """A row of `factors`, or of a `--factors` file: an emission factor of the user's own.

    A `FactorReader` gives such rows for a supplier's file. Its field `supplied` is no column, and
    holds what else that file says.
    """

    table: ClassVar[Table] = Table(
        "factors",
        "因子",
        Text("Your own emission factors, with sources.", "自有的排放因子及其来源。"),
        aliases=("排放因子", "因子表"),
    )

    supplied: Supplied | None = None
    """Not a column. For a figure from a supplier's file, what else the file says."""

    name: str = column(
        TEXT,
        zh="名称",
        help_en="Flows of this name use it. Rows of one name add up, by gas or origin.",
        help_zh="“清单”表中同名的行自动使用该因子。同名各行（不同气体或碳来源）相加。",
        required=True,
        aliases=("因子名称",),
    )
    value: float = column(
        NumberCell(low=-math.inf),
        zh="数值",
        help_en="The factor. Only uptake of CO2 may be negative.",
        help_zh="因子的数值。只有碳吸收可以为负。",
        required=True,
        aliases=("因子值", "排放因子", "factor"),
    )
    unit: GasUnit = column(
        FactorUnitCell(),
        zh="单位",
        help_en="Such as kgCO2e/kg, tCO2/TJ or kgCH4/t.",
        help_zh="如 kgCO2e/kg、tCO2/TJ、kgCH4/t。",
        required=True,
    )
    source: str = column(
        TEXT,
        zh="来源",
        help_en="The publication, database or supplier's report.",
        help_zh="文献或供应商报告。",
        required=True,
        aliases=("数据来源", "出处"),
    )
    year: int | None = column(
        NumberCell(1900, 2100, whole=True),
        zh="年份",
        help_en="The year that it represents.",
        help_zh="因子代表的年份。",
    )
    region: str | None = column(
        TEXT, zh="地区", help_en="Where it applies.", help_zh="因子适用的地区。"
    )
    origin: str | None = column(
        ORIGIN,
        zh="碳来源",
        help_en="Fossil unless stated.",
        help_zh="未填写时为化石源。",
        aliases=("排放来源",),
    )
    uncertainty: float | None = column(
        UNCERTAINTY,
        zh="不确定度",
        help_en="Half-width of its 95 % interval, such as 20%.",
        help_zh="95% 置信区间半宽，如 20%。",
        aliases=("不确定性",),
    )
    data: str = column(
        DATA,
        zh="数据类型",
        help_en="primary where it is the supplier's own figure; by default secondary.",
        help_zh="供应商实测的因子填“初级数据”，默认为次级数据。",
        default="secondary",
        rare=True,
    )
    proxy: bool | None = column(
        FlagCell(),
        zh="替代因子",
        help_en="Yes where it is for another material, technology or region.",
        help_zh="借用其他材料、工艺或地区的因子时填“是”。",
        rare=True,
    )
    tier: Tier | None = column(
        TIER,
        zh="因子等级",
        help_en="Whose figure it is. By default your own or your supplier's, "
        "and screening if per yuan.",
        help_zh="因子的来源等级。默认为自有或供应商数据，按金额计的因子默认为支出法估算。",
        rare=True,
        since=1.1,
    )
    covers: Coverage | None = column(
        COVERAGE,
        zh="覆盖范围",
        help_en="What the figure includes: the life cycle, or supply, "
        "combustion or generation alone.",
        help_zh="因子包含的环节：全生命周期，或仅供应、仅燃烧、仅发电。",
        rare=True,
        since=1.1,
    )
    concentration: float | None = column(
        CONCENTRATION,
        zh="浓度",
        help_en="The concentration or solids that the figure is for: 100% for the pure substance.",
        help_zh="该因子对应的浓度或固含量，折百因子填 100%。",
        aliases=("固含量", "含固量", "solids"),
        rare=True,
        since=2,
    )
    supplier: str | None = column(
        TEXT,
        zh="供应商",
        help_en="Whose figure it is, where one name has rows from several suppliers.",
        help_zh="同名因子来自多个供应商时，填本行所属的供应商。",
        rare=True,
        since=1.1,
    )
    share: float | None = column(
        RATE,
        zh="供应份额",
        help_en="That supplier's share of what you buy. The shares add up to 100%.",
        help_zh="该供应商占采购量的比例，同名各供应商合计为 100%。",
        aliases=("采购占比",),
        rare=True,
        since=1.1,
    )
    component: str | None = column(
        TEXT,
        zh="组成部分",
        help_en="Names a part, such as mining or refining, where rows of one gas add up.",
        help_zh="同一气体的几行需要相加时，填各行代表的环节，如开采、精炼。",
        rare=True,
        since=1.1,
    )
    aliases: str | None = column(
        TEXT,
        zh="别名",
        help_en="Other names by which a search finds it, divided by |.",
        help_zh="供搜索使用的其他名称，用 | 分隔。",
        rare=True,
        since=1.1,
    )
    dataset: str | None = column(
        TEXT,
        zh="数据集标识",
        help_en="The id and version of its dataset in a database.",
        help_zh="该因子在数据库中的数据集编号和版本。",
        rare=True,
        since=1.1,
    )
    licence: str | None = column(
        TEXT,
        zh="许可与致谢",
        help_en="Its licence, or the credit that it asks for. A report prints this.",
        help_zh="因子的许可或发布方要求的致谢文字，报告中原样列出。",
        aliases=("license",),
        rare=True,
        since=1.1,
    )
    caveat: str | None = column(
        TEXT,
        zh="使用注意",
        help_en="What a reader must know before relying on it.",
        help_zh="使用该因子前须知道的局限。",
        rare=True,
        since=1.1,
    )
    incomplete: bool | None = column(
        FlagCell(),
        zh="不完整",
        help_en="Yes where some of its inputs were not counted, so that it is low.",
        help_zh="部分上游投入未计入、数值偏低时填“是”。",
        rare=True,
        since=1.1,
    )
    leaves_out: str | None = column(
        TEXT,
        zh="未包含的环节",
        help_en="What the figure is known to leave out, such as starch and chemicals.",
        help_zh="已知该因子未计入的内容，如淀粉、化学品。",
        rare=True,
        since=2,
    )
