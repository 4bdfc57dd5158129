"""The study's own keys and values."""

from typing import ClassVar

from cfp.base.frozen import frozen
from cfp.base.text import Text
from cfp.model.carry_over import CarryOver
from cfp.model.cells import ChoiceCell, ChoicesCell, FactorCell, FlagCell, PeriodCell, QuantityCell
from cfp.model.choices import ALLOCATION, GWP_SET
from cfp.model.columns import TEXT, Row, Table, column
from cfp.model.formats import Edition
from cfp.model.period import Period
from cfp.model.stages import STAGE, STAGE_SETS
from cfp.units.quantity import GasQuantity, Quantity

DISCLOSURE = ChoiceCell(
    {
        "self_declaration": ("自我声明",),
        "other_party_verification": ("其他方验证",),
        "third_party_certification": ("第三方认证", "第三方核查", "third-party verification"),
    }
)

EDITION = ChoiceCell({edition.value: (edition.value,) for edition in Edition})


@frozen(kw_only=True)
class Settings(Row):
    """The study's own keys, such as its standard, its product and its period.

    A study has one, as `study.settings`. For keys of a sector's own, subclass it, declare each with
    `column`, and list the subclass in `Standard.tables`.
    """

    table: ClassVar[Table] = Table(
        "study",
        "基本信息",
        Text("What is assessed, under which rules, and by whom.", "评价对象、依据的规则和评价者。"),
        aliases=("研究", "评价信息", "项目信息"),
    )

    standard: str = column(
        TEXT,
        zh="标准",
        help_en="The id of an installed standard.",
        help_zh="已安装标准的代号。",
        required=True,
        aliases=("评价标准", "依据标准"),
    )
    product: str | None = column(
        TEXT,
        zh="产品",
        help_en="Which output to report. Not needed where only one is left unconsumed.",
        help_zh="要评价的产品。只有一个最终产品时可不填。",
        aliases=("产品名称",),
        offer="products",
    )
    declared_unit: Quantity | None = column(
        QuantityCell(positive=True),
        zh="声明单位",
        help_en="Such as 1 kg. By default the standard's.",
        help_zh="如 1 kg，留空则按标准的规定。",
    )
    period: Period | None = column(
        PeriodCell(),
        zh="统计期",
        help_en="2025, or 2025-01-01/2025-12-31.",
        help_zh="如 2025，或 2025-01-01/2025-12-31。",
        aliases=("时间范围", "数据周期", "报告期", "核算期"),
        carry=CarryOver.DROPPED,
    )
    stages: tuple[str, ...] | None = column(
        ChoicesCell(STAGE, STAGE_SETS),
        zh="系统边界",
        help_en="The stages covered. "
        "By default the standard's required ones and each other with data.",
        help_zh="包含的阶段，用逗号分隔。留空则为标准要求的阶段，加上有数据的其他阶段。",
        aliases=("阶段",),
    )
    allocation: str = column(
        ALLOCATION,
        zh="分配方法",
        help_en="For processes with several outputs. By default mass.",
        help_zh="一个工序有多个产品时的分配方法，默认按质量。",
        default="mass",
    )
    gwp: str = column(
        GWP_SET,
        zh="GWP版本",
        help_en="The IPCC report that gives the GWPs. By default AR6.",
        help_zh="GWP 取自哪一次 IPCC 评估报告，默认 AR6。",
        default="AR6",
        aliases=("全球变暖潜势",),
    )
    defaults_edition: str = column(
        EDITION,
        zh="缺省值版本",
        help_en="The edition of cfp's default factors. It keeps the total as it is when cfp is "
        "updated. By default 1.1.",
        help_zh="采用哪一版内置缺省因子。升级 cfp 后仍按该版计算，结果不变。留空为 1.1。",
        default=Edition.V1_1.value,
        rare=True,
        since=2,
        carry=CarryOver.DROPPED,
    )
    producer: str | None = column(
        TEXT,
        zh="生产者",
        help_en="The company that makes the product.",
        help_zh="生产企业的名称。",
        aliases=("生产企业", "企业名称"),
        report=True,
    )
    address: str | None = column(
        TEXT, zh="地址", help_en="Where the product is made.", help_zh="生产地址。", report=True
    )
    contact: str | None = column(
        TEXT,
        zh="联系方式",
        help_en="Whom to ask at the producer, and how.",
        help_zh="生产者的联系人及联系方式。",
        aliases=("联系人",),
        report=True,
    )
    model: str | None = column(
        TEXT,
        zh="规格型号",
        help_en="The product's model or grade.",
        help_zh="产品的规格、型号或牌号。",
        aliases=("型号",),
        report=True,
    )
    size: str | None = column(
        TEXT,
        zh="尺寸",
        help_en="The product's size.",
        help_zh="产品的尺寸。",
        rare=True,
        since=2,
    )
    description: str | None = column(
        TEXT,
        zh="产品描述",
        help_en="What the product is and what it is for.",
        help_zh="产品的功能、用途和技术参数。",
        report=True,
    )
    company_profile: str | None = column(
        TEXT,
        zh="企业简介",
        help_en="A paragraph about the producer.",
        help_zh="生产企业的简要介绍。",
        aliases=("企业概况", "公司简介"),
        since=1.1,
    )
    process_description: str | None = column(
        TEXT,
        zh="生产工艺",
        help_en="How the product is made: the route, the technology and the main plant.",
        help_zh="产品的工艺路线、技术水平和主要设备。",
        aliases=("工艺流程", "工艺说明"),
        report=True,
        since=1.1,
    )
    data_collection: str | None = column(
        TEXT,
        zh="数据收集方法",
        help_en="How the data were metered and collected. A row's metering says it for that row.",
        help_zh="数据如何计量、由谁收集、如何核对。个别数据可在该行的“计量与收集方式”中另行说明。",
        aliases=("数据收集说明",),
        since=1.1,
    )
    land_use: str | None = column(
        TEXT,
        zh="土地利用说明",
        help_en="The method and period by which land use and its change were assessed, or why not.",
        help_zh="土地利用及其变化的评价方法和评价期；未评价的，说明理由。",
        report=True,
        since=1.1,
    )
    goal: str | None = column(
        TEXT,
        zh="评价目的",
        help_en="Why the study is made, and for whom.",
        help_zh="评价的原因、用途和受众。",
        aliases=("量化目的", "目的"),
        report=True,
    )
    assessor: str | None = column(
        TEXT,
        zh="评价方",
        help_en="Who makes the study.",
        help_zh="开展评价的机构或部门。",
        aliases=("评价机构",),
        report=True,
    )
    report_number: str | None = column(
        TEXT,
        zh="报告编号",
        help_en="The report's number.",
        help_zh="报告的编号。",
        report=True,
        carry=CarryOver.REFILLED,
    )
    report_date: str | None = column(
        TEXT,
        zh="报告日期",
        help_en="The date of issue.",
        help_zh="报告的出具日期。",
        report=True,
        carry=CarryOver.REFILLED,
    )
    prepared_by: str | None = column(
        TEXT,
        zh="编制",
        help_en="Who wrote the report. A blank is left to sign.",
        help_zh="报告编制人，留空则在封面留出签字位置。",
        aliases=("编制人",),
        since=1.1,
        carry=CarryOver.REFILLED,
    )
    checked_by: str | None = column(
        TEXT,
        zh="审核",
        help_en="Who checked the report.",
        help_zh="报告审核人。",
        aliases=("审核人",),
        since=1.1,
        carry=CarryOver.REFILLED,
    )
    approved_by: str | None = column(
        TEXT,
        zh="批准",
        help_en="Who approved the report.",
        help_zh="报告批准人。",
        aliases=("批准人",),
        since=1.1,
        carry=CarryOver.REFILLED,
    )
    logo: str | None = column(
        TEXT,
        zh="企业标志",
        help_en="For the cover: a PNG or JPEG file in the study's folder.",
        help_zh="用于封面：本文件所在文件夹中的 PNG 或 JPEG 图片的文件名。",
        rare=True,
        since=1.1,
    )
    pictures: str | None = column(
        TEXT,
        zh="产品图片",
        help_en="PNG or JPEG files in the study's folder, divided by ;.",
        help_zh="本文件所在文件夹中的 PNG 或 JPEG 图片的文件名，多张用分号分隔。",
        aliases=("产品照片",),
        rare=True,
        since=1.1,
    )
    tracking: str | None = column(
        TEXT,
        zh="绩效追踪",
        help_en="How this result compares with earlier periods, if there are any.",
        help_zh="与以往统计期的结果相比有何变化。首次评价可不填。",
        rare=True,
        since=1.1,
        carry=CarryOver.DROPPED,
    )
    client: str | None = column(
        TEXT,
        zh="委托方",
        help_en="Who commissioned the study.",
        help_zh="委托评价的单位。",
        rare=True,
    )
    legal_representative: str | None = column(
        TEXT,
        zh="法定代表人",
        help_en="The producer's legal representative.",
        help_zh="生产者的法定代表人。",
        rare=True,
    )
    functional_unit: str | None = column(
        TEXT,
        zh="功能单位",
        help_en="The function that one declared unit fulfils, for a whole life cycle.",
        help_zh="一个声明单位的产品所实现的功能，全生命周期评价时填写。",
        rare=True,
    )
    boundary_reason: str | None = column(
        TEXT,
        zh="边界说明",
        help_en="Why any stage is left out.",
        help_zh="未纳入某些生命周期阶段的理由。",
    )
    use_profile: str | None = column(
        TEXT,
        zh="使用情景",
        help_en="Service life and use profile, where use is covered.",
        help_zh="包含使用阶段时，说明使用寿命和使用方式。",
        rare=True,
    )
    end_of_life_scenario: str | None = column(
        TEXT,
        zh="生命末期情景",
        help_en="How the product is disposed of, with shares.",
        help_zh="包含生命末期时，说明各种处置方式及其比例。",
        rare=True,
    )
    assumptions: str | None = column(
        TEXT,
        zh="假设",
        help_en="Assumptions and value choices of your own.",
        help_zh="评价者自己的假设和价值选择。",
        rare=True,
    )
    category_rules: str | None = column(
        TEXT,
        zh="产品种类规则",
        help_en="Any product category rules used beside the standard.",
        help_zh="除本标准外采用的产品种类规则（PCR）。",
        rare=True,
    )
    review: str | None = column(
        TEXT,
        zh="鉴定性评审",
        help_en="The record of a critical review, if there was one.",
        help_zh="如已开展鉴定性评审，填写其记录。",
        rare=True,
        carry=CarryOver.REFILLED,
    )
    country: str | None = column(
        TEXT,
        zh="国家代码",
        help_en="For PACT: CN, or a province such as CN-NM.",
        help_zh="用于 PACT：如 CN，或省级代码 CN-NM。",
        rare=True,
    )
    company_id: str | None = column(
        TEXT,
        zh="企业标识",
        help_en="For PACT: a URN for the producer, such as urn:lei:….",
        help_zh="用于 PACT：生产者的 URN，如 urn:lei:…。",
        rare=True,
    )
    product_id: str | None = column(
        TEXT,
        zh="产品标识",
        help_en="For PACT: a URN for the product, such as urn:gtin:….",
        help_zh="用于 PACT：产品的 URN，如 urn:gtin:…。",
        rare=True,
    )
    packaging_included: bool | None = column(
        FlagCell(),
        zh="包含包装",
        help_en="For PACT: whether the flows include the product's packaging.",
        help_zh="用于 PACT：清单是否包含产品的包装。",
        rare=True,
    )
    made_up: bool | None = column(
        FlagCell(),
        zh="虚构数据",
        help_en="Yes for example data. Results and reports then say so.",
        help_zh="示例数据填“是”，结果和报告会注明。",
        rare=True,
    )
    application: str | None = column(
        TEXT,
        zh="预期用途",
        help_en="What the result is to be used for, such as answering a customer.",
        help_zh="结果的预期用途，如回复客户问卷、寻找减排机会。",
        since=2,
    )
    study_reason: str | None = column(
        TEXT,
        zh="评价原因",
        help_en="Why the study was carried out.",
        help_zh="开展本次评价的原因。",
        since=2,
    )
    audience: str | None = column(
        TEXT,
        zh="目标受众",
        help_en="Who is to read the result.",
        help_zh="结果提供给谁，如下游客户、企业管理层。",
        since=2,
    )
    precision: str | None = column(
        TEXT,
        zh="数据精度",
        help_en="How far the amounts may be off, such as the accuracy class of the meters.",
        help_zh="活动数据的误差范围，如电表、地磅的准确度等级。",
        rare=True,
        since=2,
        carry=CarryOver.REFILLED,
    )
    consistency: str | None = column(
        TEXT,
        zh="一致性说明",
        help_en="Whether one method and one period were used for all processes, and where not.",
        help_zh="各工序是否采用相同的方法和统计期，不一致之处请说明。",
        rare=True,
        since=2,
    )
    reproducibility: str | None = column(
        TEXT,
        zh="再现性说明",
        help_en="Where the records are kept from which somebody else could repeat the study.",
        help_zh="原始记录保存在何处，他人能否据此重新算出结果。",
        rare=True,
        since=2,
    )
    allocation_reason: str | None = column(
        TEXT,
        zh="分配理由",
        help_en="Why shared rows are divided by that method.",
        help_zh="选用该分配方法的理由。",
        rare=True,
        since=2,
    )
    other_grid: GasQuantity | str | None = column(
        FactorCell(),
        zh="对比电网因子",
        help_en="A regional or residual grid factor. "
        "The result with it is shown beside the footprint.",
        help_zh="区域电网或剩余电力的因子。按它计算的结果列在碳足迹之外，供对比。",
        offer="factors",
        rare=True,
        since=2,
    )
    validity: str | None = column(
        TEXT,
        zh="有效期",
        help_en="How long the report and the declaration hold, such as until 2027-12-31.",
        help_zh="报告和声明的有效期，如“至 2027-12-31”。",
        since=2,
        carry=CarryOver.REFILLED,
    )
    disclosure: str | None = column(
        DISCLOSURE,
        zh="披露方式",
        help_en="A self-declaration, or verified or certified by the body named below.",
        help_zh="自我声明，或经下列机构验证、认证。",
        rare=True,
        since=2,
        carry=CarryOver.REFILLED,
    )
    verifier: str | None = column(
        TEXT,
        zh="核查机构",
        help_en="The body that verified or certified this result, if any did.",
        help_zh="对本结果进行核查或认证的机构，未经核查则留空。",
        aliases=("认证机构", "验证机构"),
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
    producer_en: str | None = column(
        TEXT,
        zh="生产者英文名称",
        help_en="The producer's name in English, for a declaration in both languages.",
        help_zh="用于中英文对照的声明。",
        rare=True,
        since=2,
    )
    address_en: str | None = column(
        TEXT,
        zh="英文地址",
        help_en="The address in English.",
        help_zh="用于中英文对照的声明。",
        rare=True,
        since=2,
    )
    delivers: bool | None = column(
        FlagCell(),
        zh="负责发货运输",
        help_en="For PACT: yes where delivery to the customer is the producer's responsibility.",
        help_zh="用于 PACT：发往客户的运输由生产者负责时填“是”。",
        rare=True,
        since=2,
    )
