"""The cells that CBAM needs beyond a footprint's. Other standards' studies may hold them too.

Those standards import this module for every workbook, so it holds nothing but declarations.
"""

import attrs

from cfp.sector import (
    CarryOver,
    GasQuantity,
    NumberCell,
    Quantity,
    QuantityCell,
    RateCell,
    TextCell,
    column,
)
from cfp_cbam.cell_types import (
    FLOW_USE,
    OUTPUT_ROLE,
    ROUNDING,
    ROUTE_READING,
    CodeCell,
    EuroCell,
    IntensityCell,
)
from cfp_cbam.updates import Update

_TEXT = TextCell()
_YEAR = NumberCell(1950, 2100, whole=True)


# These three only lend their fields, so no methods are compiled for them.


@attrs.frozen(kw_only=True, slots=False, init=False, repr=False, eq=False)
class OutputCells:
    """The columns that CBAM adds to `outputs`."""

    cn_code: str | None = column(
        CodeCell(),
        zh="CN编码",
        help_en="CBAM: the EU's 8-digit code. `cfp cn` finds it.",
        help_zh="CBAM：欧盟 8 位 CN 编码，可用 cfp cn 查找。",
        carry=CarryOver.KEPT,
    )
    cbam_role: str | None = column(
        OUTPUT_ROLE,
        zh="CBAM类别",
        help_en="CBAM: what an output with no CN code is.",
        help_zh="CBAM：没有 CN 编码的产出属于哪一类。",
        rare=True,
    )
    process_en: str | None = column(
        _TEXT,
        zh="工序英文名",
        help_en="CBAM: the process's name for reports, which must be in English.",
        help_zh="CBAM：工序的英文名称。报告必须使用英文。",
        rare=True,
    )
    eu_amount: Quantity | None = column(
        QuantityCell(("t",), bare="t"),
        zh="对欧出口量",
        help_en="CBAM: tonnes sent to the EU, for the bill.",
        help_zh="CBAM：出口欧盟的吨数，用于估算总费用。",
        rare=True,
    )
    carbon_price_paid: float | None = column(
        EuroCell(),
        zh="已付碳价",
        help_en="CBAM: euros really paid per tonne of the good, and certified.",
        help_zh="CBAM：每吨产品实际支付并经认证的碳价（欧元），已扣除免费配额和返还。",
        rare=True,
    )
    pre_consumer: float | None = column(
        RateCell(),
        zh="消费前废料占比",
        help_en="CBAM: the pre-consumer share of the scrap used.",
        help_zh="CBAM：所用废料中消费前废料的比例。",
        rare=True,
    )
    alloying: str | None = column(
        _TEXT,
        zh="合金元素",
        help_en="CBAM: other elements in %. Steel: Mn, Cr, Ni, others; reducing agent.",
        help_zh="CBAM：其他元素的含量（%）。钢材填 Mn、Cr、Ni、其他合金元素及前体的还原剂。",
        rare=True,
    )
    heat_exported: Quantity | None = column(
        QuantityCell(("GJ", "t")),
        zh="外供热量",
        help_en="CBAM, heat: how much of it left the site.",
        help_zh="CBAM（热力）：其中供到厂外的数量，没有则填 0 GJ。",
        rare=True,
    )
    commissioned: int | None = column(
        _YEAR,
        zh="投产年份",
        help_en="CBAM, cogeneration: the year in which the unit was built.",
        help_zh="CBAM（热电联产）：机组建成的年份。",
        rare=True,
        carry=CarryOver.KEPT,
    )


@attrs.frozen(kw_only=True, slots=False, init=False, repr=False, eq=False)
class FlowCells:
    """The columns that CBAM adds to `flows`."""

    cn_code: str | None = column(
        CodeCell(),
        zh="CN编码",
        help_en="CBAM: the code of bought aluminium or steel.",
        help_zh="CBAM：外购铝或钢铁（前体）的 CN 编码。",
        carry=CarryOver.KEPT,
    )
    country: str | None = column(
        _TEXT,
        zh="原产国",
        help_en="CBAM: where a precursor was made, such as CN; or unknown.",
        help_zh="CBAM：前体的生产国，如 CN；不清楚则填“未知”。",
    )
    see: GasQuantity | None = column(
        IntensityCell(),
        zh="隐含排放强度",
        help_en="CBAM: the supplier's embedded emissions, "
        "such as 1.6 tCO2e/t; for heat, 60 tCO2/TJ.",
        help_zh="CBAM：供应商的单位隐含排放，如 1.6 tCO2e/t；热力如 60 tCO2/TJ。",
    )
    sefa: GasQuantity | None = column(
        IntensityCell(),
        zh="隐含免费配额",
        help_en="CBAM: the supplier's embedded free allocation, with the year's CBAM factor in it.",
        help_zh="CBAM：供应商的单位隐含免费配额（已乘当年的 CBAM 系数）。",
    )
    verification: str | None = column(
        _TEXT,
        zh="核查报告",
        help_en="CBAM: the accredited verifier's report. For biomass, its proof.",
        help_zh="CBAM：经认可的核查机构出具的报告编号；生物质燃料填可持续性证明。",
        carry=CarryOver.REFILLED,
    )
    installation: str | None = column(
        _TEXT,
        zh="供应商设施",
        help_en="CBAM: the supplier's installation and its Registry identifier.",
        help_zh="CBAM：供应商的生产设施名称及其在 CBAM 登记系统中的编号。",
        rare=True,
    )
    name_en: str | None = column(
        _TEXT,
        zh="英文名称",
        help_en="CBAM: the name for reports, which must be in English.",
        help_zh="CBAM：本行的英文名称。报告必须使用英文。",
        rare=True,
    )
    production_year: int | None = column(
        _YEAR,
        zh="生产年份",
        help_en="CBAM: a precursor's year, if proved. By default the study's.",
        help_zh="CBAM：有证据证明的前体生产年份，默认与统计期相同。",
        rare=True,
    )
    dedicated: str | None = column(
        _TEXT,
        zh="专用证明",
        help_en="CBAM: the evidence that only this process used this lot.",
        help_zh="CBAM：证明该批前体只用于本工序的记录。留空则同一编码的前体全厂平均。",
        rare=True,
    )
    cbam_use: str | None = column(
        FLOW_USE,
        zh="CBAM用途",
        help_en="CBAM: what it was used for, where that decides whether it counts.",
        help_zh="CBAM：用途，据此判断是否计入。",
        rare=True,
    )
    biomass: float | None = column(
        RateCell(),
        zh="生物质比例",
        help_en="CBAM: the share of a mixed fuel's carbon that is biomass.",
        help_zh="CBAM：混合燃料的碳中来自生物质的比例。",
        rare=True,
    )


@attrs.frozen(kw_only=True, slots=False, init=False, repr=False, eq=False)
class SettingCells:
    """The keys that CBAM adds to a study's own."""

    operator_id: str | None = column(
        _TEXT,
        zh="企业注册号",
        help_en="CBAM: the operator's registration number.",
        help_zh="CBAM：经营者的注册号，如统一社会信用代码。",
        report=True,
    )
    installation: str | None = column(
        _TEXT,
        zh="设施名称",
        help_en="CBAM: the installation's name, in English.",
        help_zh="CBAM：生产设施的英文名称。",
        report=True,
    )
    installation_id: str | None = column(
        _TEXT,
        zh="设施编号",
        help_en="CBAM: its identifier in the CBAM Registry.",
        help_zh="CBAM：设施在 CBAM 登记系统中的编号。",
        report=True,
    )
    operator_address: str | None = column(
        _TEXT,
        zh="经营者地址",
        help_en="CBAM: the operator's address, if it is not the installation's.",
        help_zh="CBAM：经营者的英文地址，与生产地址相同时可不填。",
        rare=True,
    )
    locode: str | None = column(
        _TEXT,
        zh="地点代码",
        help_en="CBAM: the UN/LOCODE of the place.",
        help_zh="CBAM：所在地的 UN/LOCODE。",
        report=True,
    )
    coordinates: str | None = column(
        _TEXT,
        zh="经纬度",
        help_en="CBAM: latitude and longitude of the main source, with six decimals.",
        help_zh="CBAM：主要排放源的纬度和经度，保留六位小数。",
        report=True,
    )
    monitoring_plan: str | None = column(
        _TEXT,
        zh="监测计划",
        help_en="CBAM: the title and version of the monitoring plan, in English.",
        help_zh="CBAM：英文监测计划的名称和版本。",
        report=True,
    )
    data_gaps: str | None = column(
        _TEXT,
        zh="数据缺口",
        help_en="CBAM: gaps in the data and how they were estimated; or none.",
        help_zh="CBAM：数据缺口及估算方法（英文），没有则填 none。",
        report=True,
        carry=CarryOver.REFILLED,
    )
    certificate_price: float | None = column(
        EuroCell(),
        zh="证书价格",
        help_en="CBAM: euros for a certificate. By default the latest published.",
        help_zh="CBAM：每张证书的价格（欧元），默认取最近公布的价格。",
        carry=CarryOver.REFILLED,
    )
    updates_file: str | None = column(
        _TEXT,
        zh="规则更新文件",
        help_en="CBAM: a workbook or CSV file beside the study, with cbam_updates.",
        help_zh="CBAM：与核算文件放在一起的工作簿或 CSV 文件的名称，内容同“CBAM规则更新”表。",
        rare=True,
    )
    unwrought_route: str = column(
        ROUTE_READING,
        zh="未锻轧铝路线判定",
        help_en="CBAM, unsettled. electrolysis (the default): primary if a process electrolyses "
        "at least half its metal. scrap: primary unless most of its metal is scrap.",
        help_zh="CBAM 未明确事项。按电解占比（默认）：自行电解的金属不少于一半才算原铝路线；"
        "按废料占比：废料不过半即算原铝路线。",
        default="electrolysis",
        rare=True,
    )
    finishing_excluded: str | None = column(
        _TEXT,
        zh="不计精整的理由",
        help_en="CBAM, unsettled. A reason here leaves out anodising, painting and heat treatment.",
        help_zh="CBAM 未明确事项。填写理由（英文）后，阳极氧化、喷涂和热处理不计入。",
        rare=True,
    )
    certificate_rounding: str = column(
        ROUNDING,
        zh="证书数量修约",
        help_en="CBAM, unsettled. none (the default); three_decimals, of emissions and allocation; "
        "or whole, up to whole certificates for eu_amount.",
        help_zh="CBAM 未明确事项。不修约（默认）；两项数据先保留三位小数；或按对欧出口量向上取整。",
        default="none",
        rare=True,
    )


# What the entry points of the group `cfp.cells` lend to other standards, by table.
EXTRA_CELLS = {
    "study": SettingCells,
    "outputs": OutputCells,
    "flows": FlowCells,
    "cbam_updates": Update,
}
