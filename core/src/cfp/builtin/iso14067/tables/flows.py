"""What each process used and released."""

from typing import ClassVar

from cfp.base.frozen import frozen
from cfp.base.sparse import defaults_on_class
from cfp.base.text import Text
from cfp.builtin.iso14067.tables.choices import (
    COUNTING,
    HEAT_CARRIER,
    PROPOSAL,
    SUPPLY,
    WASTE_TREATMENT,
    WASTE_TYPE,
)
from cfp.builtin.iso14067.tables.transport import (
    DISTANCE_ALIASES,
    FACTOR_ALIASES,
    MODE_ALIASES,
    STAGE_ALIASES,
)
from cfp.model.carry_over import CarryOver
from cfp.model.cells import (
    FlagCell,
    NumberCell,
    PeriodCell,
    QuantityCell,
    RateCell,
    UnitCell,
)
from cfp.model.choices import COVERAGE, KIND, ORIGIN, Kind
from cfp.model.columns import TEXT, Table, column
from cfp.model.factor import Coverage
from cfp.model.period import Period
from cfp.model.provenance import Recorded, former_name, recorded_column
from cfp.model.roles import Role
from cfp.model.stages import STAGE
from cfp.model.tables.activity import (
    AMOUNT,
    AMOUNT_ALIASES,
    DISTANCE,
    FACTOR,
    NAME_ALIASES,
    RATE,
    UNIT_ALIASES,
    UNIT_MASS,
    Activity,
)
from cfp.model.tables.factors import CONCENTRATION
from cfp.model.tables.measured_rows import Measured
from cfp.units.quantity import GasQuantity, Quantity
from cfp.units.registry import Unit


@defaults_on_class
@frozen(kw_only=True, slots=False)
class Flow(Activity, Measured):
    """A row of `flows`: something that a process used or released in the period.

    It is the main table of every study, and the core turns its rows into lines. A plugin reads them
    with `study.rows(Flow)`, or with `settled_study(study).rows(Flow)` for amounts that simply add
    up. `row.amount_in("kg")` converts one. A sector adds columns by subclassing it and naming the
    subclass in its `Standard`:

        @attrs.frozen(kw_only=True)
        class MillFlow(Flow):
            batch: str | None = column(TextCell(), "批号", "Its batch.", "批号。", role=Role.RECORD)
    """

    table: ClassVar[Table] = Table(
        "flows",
        "清单",
        Text(
            "What each process used and released in the period.", "各工序在统计期内的消耗和排放。"
        ),
        aliases=("投入与排放", "清单数据", "活动数据", "inventory"),
    )

    stack_number: int | None = None
    """Not a column. In a study that was written out for a measure, it holds a stack's gas and
    fuels together, where their names and processes might no longer."""
    wholes_names: tuple[str, ...] = ()
    """Not a column. In such a study, the names by which bills found a row that was a part."""

    kind: Kind = column(
        KIND,
        zh="类别",
        help_en="What sort of flow this is.",
        help_zh="这一行属于哪一类消耗或排放。",
        required=True,
        aliases=("类型", "种类", "type"),
        role=Role.SUBSTANCE,
    )
    name: str = column(
        TEXT,
        zh="名称",
        help_en="The material, fuel or gas. An output's name links to that product.",
        help_zh="物料、燃料或气体的名称。与“产出”表同名即表示使用自产的该产品。",
        required=True,
        aliases=NAME_ALIASES,
        role=Role.SUBSTANCE,
    )
    amount: float = column(
        AMOUNT,
        zh="数量",
        help_en="The plant's total for the period, not per product.",
        help_zh="统计期内的总量，不必折算到单位产品。",
        required=True,
        aliases=AMOUNT_ALIASES,
        role=Role.RECORD,
    )
    unit: Unit = column(
        UnitCell(),
        zh="单位",
        help_en="Such as t, kg, kWh, GJ, m3 or pcs.",
        help_zh="如 吨、kg、万kWh、GJ、m3、个。",
        required=True,
        aliases=UNIT_ALIASES,
        role=Role.SUBSTANCE,
    )
    factor: GasQuantity | str | None = column(
        FACTOR,
        zh="排放因子",
        help_en="1.2 kgCO2e/kg, a name from factors or the library, a supplier's .json file, "
        "or average. "
        "Leave it blank for fuels, grid power, heat, gases and your own products.",
        help_zh="可填 1.2 kgCO2e/kg、“因子”表或因子库中的名称、供应商的 .json 文件，或“平均”。"
        "燃料、网电、热力、气体和自产产品可留空。",
        aliases=FACTOR_ALIASES,
        offer="factors",
        role=Role.FACTOR,
    )
    concentration: float | None = column(
        CONCENTRATION,
        zh="浓度",
        help_en="A material's concentration or solids, such as 32%. "
        "It is converted to its factor's.",
        help_zh="物料的浓度或固含量，如 32%。用量会折算到因子的浓度；用量已折百的填 100%。",
        aliases=("固含量", "含固量", "solids"),
        rare=True,
        since=2,
        role=Role.SUBSTANCE,
        kinds=("material",),
    )
    proposal: str | None = column(
        PROPOSAL,
        zh="因子确认",
        help_en="unconfirmed where cfp proposed the factor. Change it to confirmed once you agree.",
        help_zh="因子由 cfp 推荐时为“待确认”，核对无误后请改为“已确认”。",
        rare=True,
        since=1.1,
        role=Role.APPRAISAL,
    )
    proxy: bool | None = column(
        FlagCell(),
        zh="替代因子",
        help_en="Yes where this row's factor is for another material, as a near match is.",
        help_zh="本行因子取自其他材料（如相近的材料）时填“是”。",
        rare=True,
        since=1.1,
        role=Role.APPRAISAL,
    )
    proposal_reason: str | None = column(
        TEXT,
        zh="推荐理由",
        help_en="Why cfp proposed that factor.",
        help_zh="cfp 推荐该因子的理由。",
        rare=True,
        since=1.1,
        role=Role.APPRAISAL,
    )
    alternatives: str | None = column(
        TEXT,
        zh="备选因子",
        help_en="Other factors that may fit. They are not counted.",
        help_zh="其他可能适用的因子，不参与计算。",
        rare=True,
        since=1.1,
        role=Role.APPRAISAL,
    )
    distance: Quantity | None = column(
        DISTANCE,
        zh="运输距离",
        help_en="Inbound distance (outbound for waste). A bare number is km.",
        help_zh="运入距离（废弃物为运出距离），只填数字时按 km 计。",
        aliases=DISTANCE_ALIASES,
        role=Role.CIRCUMSTANCE,
    )
    mode: GasQuantity | str | None = column(
        FACTOR,
        zh="运输方式",
        help_en="A mode from the library, or a factor such as 0.1 kgCO2e/tkm.",
        help_zh="因子库中的运输方式，或 0.1 kgCO2e/tkm 这样的因子。",
        aliases=MODE_ALIASES,
        offer="modes",
        role=Role.CIRCUMSTANCE,
    )
    unit_mass: Quantity | None = column(
        UNIT_MASS,
        zh="单位质量",
        help_en="The mass of one piece, m2 or litre, where a mass is needed.",
        help_zh="需要换算为质量时，填每件、每平方米或每升的质量，如 35 g。",
        aliases=("单重", "单件质量", "单件重量"),
        role=Role.SUBSTANCE,
    )
    supplier: str | None = column(
        TEXT,
        zh="供应商",
        help_en="Who supplied it.",
        help_zh="供应商名称。",
        role=Role.RECORD,
    )
    stage: str | None = column(
        STAGE,
        zh="阶段",
        help_en="By default raw_materials for a material and production for the rest.",
        help_zh="原辅材料默认为“原材料获取”，其余默认为“生产”。",
        aliases=STAGE_ALIASES,
        rare=True,
        role=Role.CIRCUMSTANCE,
    )
    origin: str | None = column(
        ORIGIN,
        zh="碳来源",
        help_en="Fossil unless the row or its factor says otherwise.",
        help_zh="本行或其因子未另行说明时为化石源。",
        aliases=("排放来源",),
        rare=True,
        role=Role.CIRCUMSTANCE,
    )
    covers: Coverage | None = column(
        COVERAGE,
        zh="覆盖范围",
        help_en="What this row's factor includes: the life cycle, or supply, "
        "combustion or generation.",
        help_zh="本行排放因子包含的环节：全生命周期，或仅供应、仅燃烧、仅发电。",
        rare=True,
        since=1.1,
        role=Role.FACTOR,
    )
    counting: str | None = column(
        COUNTING,
        zh="计入方式",
        help_en="passed_on: supplied to others, and deducted. memo: listed only, such as a total. "
        "additional: it adds to the other rows, though it looks like a part of them.",
        help_zh="外供扣减：转供给他人，从消耗中扣除。仅列示：不计入，如合计行。"
        "另计：看似与其他行重复，实为另外发生。",
        rare=True,
        since=1.1,
        role=Role.OWNER,
    )
    part_of: str | None = column(
        TEXT,
        zh="包含于",
        help_en="The name of the row whose amount includes this one. It then counts once.",
        help_zh="本行数量已包含在另一行中时，填那一行的名称，这部分只计一次。",
        rare=True,
        since=1.1,
        role=Role.OWNER,
    )
    divided_by: str | None = column(
        TEXT,
        zh="分摊依据",
        help_en="Divide it among the products by a driver, or by area, length, mass or pieces.",
        help_zh="本行按什么分摊到各产品：“分摊动因”表中的名称，或面积、长度、质量、件数。",
        rare=True,
        since=2,
        role=Role.CIRCUMSTANCE,
    )
    billed_as: str | None = column(
        TEXT,
        zh="物料清单中的名称",
        help_en="The name that the bills have for this material, if it is another.",
        help_zh="该物料在物料清单中的名称，与本行名称不同时填写。",
        rare=True,
        since=2,
        role=Role.CIRCUMSTANCE,
    )
    from_bills: bool | None = column(
        FlagCell(),
        zh="按物料清单推算",
        help_en="Yes where real use is not known. The amount then follows bill × output.",
        help_zh="没有实际用量时填“是”，数量将按“单耗 × 产量”自动更新。",
        rare=True,
        since=2,
        role=Role.CIRCUMSTANCE,
    )
    supply: str | None = column(
        SUPPLY,
        zh="供电方式",
        help_en="Electricity: grid (the default), own, direct or contract.",
        help_zh="电力：电网（默认）、自发电、直供或合同。",
        aliases=("电力来源",),
        rare=True,
        role=Role.FACTOR,
        kinds=("electricity",),
    )
    evidence: str | None = column(
        TEXT,
        zh="凭证",
        help_en="Green power or a direct line: the retired certificate, or the contract.",
        help_zh="绿电或直供电：已核销的绿证或合同编号。",
        aliases=("证明材料",),
        rare=True,
        role=Role.EVIDENCE,
    )
    contract_volume: Quantity | None = column(
        QuantityCell(("MWh",), positive=True),
        zh="绿电凭证电量",
        help_en="Green power: how much the certificates or the contract cover, such as 800 MWh.",
        help_zh="绿电：绿证或合同覆盖的电量，如 800 MWh。",
        rare=True,
        since=2,
        role=Role.EVIDENCE,
        kinds=("electricity",),
        carry=CarryOver.REFILLED,
    )
    contract_period: Period | None = column(
        PeriodCell(),
        zh="绿电生产时段",
        help_en="Green power: when that power was generated, such as 2025.",
        help_zh="绿电：凭证对应电量的生产时段，如 2025。",
        rare=True,
        since=2,
        role=Role.EVIDENCE,
        kinds=("electricity",),
    )
    contract_market: str | None = column(
        TEXT,
        zh="绿电所在市场",
        help_en="Green power: the country or grid in which it was generated.",
        help_zh="绿电：发电项目所在的国家或电网。",
        rare=True,
        since=2,
        role=Role.EVIDENCE,
        kinds=("electricity",),
    )
    contract_exclusive: bool | None = column(
        FlagCell(),
        zh="环境权益独占",
        help_en="Green power: yes where its attributes came with it, and nobody else claims them.",
        help_zh="绿电：环境权益随电量一并取得，且无他人主张时填“是”。",
        rare=True,
        since=2,
        role=Role.EVIDENCE,
        kinds=("electricity",),
    )
    contract_retired: bool | None = column(
        FlagCell(),
        zh="绿证已核销",
        help_en="Green power: yes where the certificates are tracked, "
        "and retired in the plant's name.",
        help_zh="绿电：绿证可追溯，且已以本厂名义核销时填“是”。",
        rare=True,
        since=2,
        role=Role.EVIDENCE,
        kinds=("electricity",),
    )
    packaging: bool | None = column(
        FlagCell(),
        zh="属于包装",
        help_en="For PACT: yes where the row is the product's packaging.",
        help_zh="用于 PACT：本行是产品的包装材料时填“是”。",
        rare=True,
        since=2,
        role=Role.CIRCUMSTANCE,
    )
    ncv: Quantity | None = column(
        QuantityCell(("GJ/t", "MJ/m3"), positive=True),
        zh="低位发热量",
        help_en="Fuel: measured net calorific value, such as 21.5 GJ/t.",
        help_zh="燃料：实测低位发热量，如 21.5 GJ/t。",
        aliases=("热值",),
        rare=True,
        role=Role.SUBSTANCE,
        kinds=("fuel",),
        carry=CarryOver.REFILLED,
    )
    carbon_content: Quantity | None = column(
        QuantityCell(("tC/TJ", "%", "kgC/m3")),
        zh="含碳量",
        help_en="Fuel: measured carbon, such as 26.1 tC/TJ, or 58% of its mass.",
        help_zh="燃料：实测含碳量，如 26.1 tC/TJ，或占质量的 58%。",
        aliases=("单位热值含碳量",),
        rare=True,
        role=Role.SUBSTANCE,
        kinds=("fuel",),
        carry=CarryOver.REFILLED,
    )
    oxidation: float | None = column(
        RateCell(low=0.5),
        zh="碳氧化率",
        help_en="Fuel: measured oxidation rate.",
        help_zh="燃料：实测碳氧化率。",
        aliases=("氧化率",),
        rare=True,
        role=Role.SUBSTANCE,
        kinds=("fuel",),
        carry=CarryOver.REFILLED,
    )
    upstream: GasQuantity | str | None = column(
        FACTOR,
        zh="上游因子",
        help_en="Fuel: the factor for its supply, in place of the default.",
        help_zh="燃料：开采、加工和供应环节的因子，代替缺省值。",
        rare=True,
        role=Role.FACTOR,
        kinds=("fuel",),
    )
    heat_carrier: str | None = column(
        HEAT_CARRIER,
        zh="供热介质",
        help_en="Heat by mass: steam or hot_water, where pressure and temperature leave it open.",
        help_zh="按质量计的热力：蒸汽或热水。凭压力和温度无法判断时填写。",
        rare=True,
        since=2,
        role=Role.STATE,
        kinds=("heat",),
    )
    pressure: Quantity | None = column(
        QuantityCell(("MPa",), positive=True),
        zh="压力",
        help_en="Steam by mass: absolute pressure, which is gauge pressure + 0.1 MPa.",
        help_zh="按质量计的蒸汽：绝对压力，即表压 + 0.1 MPa。",
        aliases=("绝对压力",),
        rare=True,
        role=Role.STATE,
        kinds=("heat",),
    )
    temperature: Quantity | None = column(
        QuantityCell(("°C",), bare="°C"),
        zh="温度",
        help_en="Steam or hot water by mass, in °C.",
        help_zh="按质量计的蒸汽或热水的温度（℃）。",
        rare=True,
        role=Role.STATE,
        kinds=("heat",),
    )
    enthalpy: Quantity | None = column(
        QuantityCell(("kJ/kg",)),
        zh="焓值",
        help_en="Steam by mass, such as 2768 kJ/kg.",
        help_zh="按质量计的蒸汽的焓值，如 2768 kJ/kg。",
        aliases=("热焓",),
        rare=True,
        role=Role.STATE,
        kinds=("heat",),
    )
    purity: float | None = column(
        RateCell(low=0.05),
        zh="纯度",
        help_en="Carbonate: its share of the amount. By default all of it.",
        help_zh="碳酸盐：占本行数量的比例，默认 100%。",
        rare=True,
        role=Role.SUBSTANCE,
        kinds=("carbonate",),
    )
    treatment: str | None = column(
        WASTE_TREATMENT,
        zh="处理方式",
        help_en="For any other, choose contractor and give a factor.",
        help_zh="其他处理方式请选“委外处置”，并填写排放因子。",
        aliases=("处置方式",),
        role=Role.FACTOR,
        kinds=("waste",),
    )
    waste_type: str | None = column(
        WASTE_TYPE,
        zh="废弃物成分",
        help_en="Of waste that is burnt or landfilled. Any other needs a factor.",
        help_zh="焚烧或填埋的废弃物的成分。其他成分请改填排放因子。",
        role=Role.SUBSTANCE,
        kinds=("waste",),
    )
    methane_recovery: float | None = column(
        RATE,
        zh="甲烷回收率",
        help_en="Landfill: the share of methane recovered. By default none.",
        help_zh="填埋：甲烷回收比例，默认不回收。",
        rare=True,
        role=Role.FACTOR,
        kinds=("waste",),
    )
    oxidising_cover: bool | None = column(
        FlagCell(),
        zh="氧化覆盖层",
        help_en="Landfill: whether a cover oxidises a tenth of the methane.",
        help_zh="填埋：是否有可氧化 10% 甲烷的覆盖层。",
        rare=True,
        role=Role.FACTOR,
        kinds=("waste",),
    )
    spread_years: float | None = column(
        NumberCell(1, 100),
        zh="分摊年限",
        help_en="Land conversion: the years over which its one-off emission is spread. "
        "By default 20.",
        help_zh="土地转用：一次性排放的分摊年限，默认 20 年。",
        rare=True,
        role=Role.SUBSTANCE,
        kinds=("land_conversion",),
    )
    years_after: float | None = column(
        NumberCell(0, 1000),
        zh="发生年限",
        help_en="Years from the product's first use to this emission. "
        "Over 10 is listed in the report.",
        help_zh="该排放发生在产品投入使用后第几年，超过 10 年的在报告中单列。",
        rare=True,
        role=Role.CIRCUMSTANCE,
    )
    factor_for: str | None = column(
        TEXT,
        zh="因子对应物料",
        help_en="cfp notes here for which name the factor was chosen, "
        "so that a renamed row is noticed.",
        help_zh="由 cfp 记录因子是为哪种物料选的。名称改了而因子没改时会有提示。",
        rare=True,
        since=2,
        role=Role.APPRAISAL,
    )
    treatment_for: str | None = column(
        TEXT,
        zh="处理方式对应物料",
        help_en="The same for the treatment.",
        help_zh="由 cfp 记录处理方式是为哪种废弃物选的。",
        rare=True,
        since=2,
        role=Role.FACTOR,
    )
    recorded_as: Recorded | None = recorded_column()

    @property
    def awaits_confirmation(self) -> bool:
        """Whether its factor or treatment is only proposed, or was chosen for another name."""
        return self.proposal == "unconfirmed" or bool(self.inherited_choices())

    def inherited_choices(self) -> dict[str, str]:
        """The columns whose choice was made when the row had another name, with that name."""
        former = {
            "factor": former_name(self.factor_for, self.name, self.factor, FACTOR),
            "treatment": former_name(
                self.treatment_for, self.name, self.treatment, WASTE_TREATMENT
            ),
        }
        return {choice: name for choice, name in former.items() if name is not None}

    @property
    def sign(self) -> int:
        """How its amount enters the plant's use: 1, −1 if passed on, or 0 if another holds it."""
        if self.counting == "passed_on":
            return -1
        if self.part_of or self.counting == "memo":
            return 0
        return 1
