"""The core's tables with this standard's columns."""

from typing import Any, ClassVar

import attrs

from cfp.sector import (
    CarryOver,
    ChoiceCell,
    Excluded,
    Flow,
    NumberCell,
    Output,
    Quantity,
    QuantityCell,
    RateCell,
    Role,
    Settings,
    Table,
    TextCell,
    Transport,
    UnitBridge,
    Wastewater,
    column,
)
from cfp_fabric.translations import words

MATERIAL_TYPE = ChoiceCell(
    {
        "fibre": ("纤维或纱线", "纤维", "纱线", "fiber", "yarn"),
        "recovery": ("废料回收",),
        "recycled_fibre": ("再生纤维", "recycled fiber"),
        "greige": ("坯布",),
        "dyes": ("染料和助剂", "染料", "助剂", "染化料", "auxiliaries"),
        "packaging": ("包装材料", "包装"),
        "other": ("其他材料", "其他"),
    }
)
_CONSTRUCTION = ChoiceCell(
    {"woven": ("机织", "梭织"), "knitted": ("针织",), "other": ("其他", "非织造")}
)
_PROCESS_TYPE = ChoiceCell(
    {
        "dyeing": ("染色", "染整"),
        "printing": ("印花",),
        "other": ("其他", "织造", "整理", "weaving"),
    }
)
_DISCLOSURE = ChoiceCell(
    {
        "self_declaration": ("自我声明",),
        "other_party_verification": ("其他方验证",),
        "third_party_certification": ("第三方认证",),
    }
)


def _width_column(*, report: bool = False) -> Any:
    return column(
        QuantityCell(("cm",), positive=True),
        zh="幅宽",
        help_en="Such as 150 cm: it turns metres into m2.",
        help_zh="如 150 cm，用于把米换算为平方米。",
        aliases=("门幅",),
        report=report,
        carry=CarryOver.KEPT,
    )


def _grammage_column(*, report: bool = False) -> Any:
    return column(
        QuantityCell(("g/m2",), positive=True),
        zh="克重",
        help_en="Such as 80 g/m2: it turns m2 into kg.",
        help_zh="如 80 g/m2，用于把平方米换算为千克。",
        aliases=("单位面积质量",),
        report=report,
        carry=CarryOver.KEPT,
    )


def _linear_density_column(*, report: bool = False) -> Any:
    return column(
        QuantityCell(("tex",), positive=True),
        zh="线密度",
        help_en="Of the yarn, such as 8.3 tex or 75 den.",
        help_zh="纱线的线密度，如 8.3 tex 或 75 旦。",
        aliases=("纱线线密度",),
        report=report,
        rare=not report,
        carry=CarryOver.KEPT,
    )


def _material_type_column() -> Any:
    return column(
        MATERIAL_TYPE,
        zh="材料类别",
        help_en="Its term in formula (2) or (3). Blank: told from the name.",
        help_zh="在公式（2）或（3）中所属的项，留空则按名称判断。",
    )


def _score_column(zh: str, help_en: str, help_zh: str) -> Any:
    return column(
        NumberCell(1, 5),
        zh=zh,
        help_en=f"{help_en}: 5 (best) to 1.",
        help_zh=f"{help_zh}：5（最好）至 1。",
        role=Role.APPRAISAL,
    )


def _cloth_bridges(width: Quantity | None, grammage: Quantity | None) -> tuple[UnitBridge, ...]:
    """Clause 4.2: m2 = metres × width, and grams = m2 × grammage."""
    bridges = []
    if width:
        bridges.append(UnitBridge.of(width.to("m"), "m2", "m"))
    if grammage:
        bridges.append(UnitBridge.of(grammage.to("g/m2"), "g", "m2"))
    return tuple(bridges)


@attrs.frozen(kw_only=True, slots=False)
class Scored:
    """Annex B's five indicators, which each table of activity data takes in."""

    q_region: float | None = _score_column("地区评分", "Region", "地区代表性")
    q_material: float | None = _score_column("原料评分", "Kind of raw material", "原料种类代表性")
    q_energy: float | None = _score_column("能源评分", "Kind of energy", "能源种类代表性")
    q_process: float | None = _score_column("工艺评分", "Process and equipment", "工艺和设备代表性")
    q_year: float | None = _score_column(
        "年份评分", "Year (blank: from the factor's year)", "年份代表性（留空则按因子的年份评分）"
    )


@attrs.frozen(kw_only=True)
class MillSettings(Settings):
    """The study's keys, with the way of disclosure (7.3 and 7.4)."""

    disclosure: str | None = column(
        _DISCLOSURE,
        zh="披露方式",
        help_en="How the result is to be disclosed.",
        help_zh="结果拟采用的披露方式。",
        report=True,
        carry=CarryOver.REFILLED,
        same_as_core=True,
    )


@attrs.frozen(kw_only=True)
class MillOutput(Output):
    """A row of `outputs`, with the description of a fabric that clause 4.1.2 asks for."""

    width: Quantity | None = _width_column(report=True)
    grammage: Quantity | None = _grammage_column(report=True)
    construction: str | None = column(
        _CONSTRUCTION,
        zh="面料类型",
        help_en="Woven is declared per m2; knitted and other fabric per kg.",
        help_zh="机织面料按 1 m2 声明，针织及其他面料按 1 kg 声明。",
        report=True,
    )
    chemical_fibre: float | None = column(
        RateCell(),
        zh="化纤含量",
        help_en="The share of chemical fibre. The standard needs at least 50%.",
        help_zh="化学纤维的质量占比，本标准要求不低于 50%。",
        report=True,
        carry=CarryOver.KEPT,
    )
    composition: str | None = column(
        TextCell(),
        zh="纤维成分",
        help_en="Such as 100% polyester.",
        help_zh="如 100% 涤纶。",
        report=True,
    )
    linear_density: Quantity | None = _linear_density_column(report=True)
    weaving: str | None = column(
        TextCell(),
        zh="织造工艺",
        help_en="How it is woven or knitted.",
        help_zh="织造或编织工艺。",
        report=True,
    )
    finishing: str | None = column(
        TextCell(),
        zh="染整工艺",
        help_en="How it is dyed and finished.",
        help_zh="染色、印花和整理工艺。",
        report=True,
    )
    route: str | None = column(
        TextCell(),
        zh="工艺路线",
        help_en="Its route in the table routes, which gives its dyes, power and steam.",
        help_zh="“工艺路线”表中的路线，用于分摊染料、电和蒸汽等。",
        rare=True,
        since=2,
    )
    process_type: str | None = column(
        _PROCESS_TYPE,
        zh="工序类别",
        help_en="Whether its process dyes or prints, for the checks. "
        "Blank: told from names and dyes.",
        help_zh="本工序是否染色或印花，用于自查。留空则按名称和所用染料判断。",
        rare=True,
        advisory=True,
        since=1.1,
    )
    confirmed_rating: float | None = column(
        NumberCell(1, 5),
        zh="确认的评分",
        help_en="To confirm the scores that cfp suggests, enter the overall rating that they give.",
        help_zh="认可 cfp 建议的数据质量评分时，填入其总体评分。总体评分变化后须重新确认。",
        rare=True,
        since=2,
    )

    @property
    def is_cloth(self) -> bool:
        """Whether it is fabric, and not yarn, steam or a by-product."""
        return bool(self.width or self.grammage or self.construction or self.unit.is_like("m2"))

    def bridges(self) -> tuple[UnitBridge, ...]:
        # An output in metres may be cloth whose width is missing, so its yarn gives it no mass.
        return (*super().bridges(), *_cloth_bridges(self.width, self.grammage))


@attrs.frozen(kw_only=True)
class MillFlow(Scored, Flow):
    """A row of `flows`, which may count cloth or yarn by length or area."""

    table: ClassVar[Table] = attrs.evolve(Flow.table, help=words("labels.flows"))

    material_type: str | None = _material_type_column()
    width: Quantity | None = _width_column()
    grammage: Quantity | None = _grammage_column()
    linear_density: Quantity | None = _linear_density_column()

    def bridges(self) -> tuple[UnitBridge, ...]:
        # On a row of cloth, the linear density describes its yarn and not its own length.
        if self.linear_density and not self.width and not self.grammage:
            grams_per_km = self.linear_density.to("tex")
            return (*super().bridges(), UnitBridge.of(grams_per_km, "g", "km"))
        return (*super().bridges(), *_cloth_bridges(self.width, self.grammage))


@attrs.frozen(kw_only=True)
class MillTransport(Scored, Transport):
    """A row of `transport`, with its scores."""


@attrs.frozen(kw_only=True)
class MillWastewater(Scored, Wastewater):
    """A row of `wastewater`, with its scores."""


@attrs.frozen(kw_only=True)
class MillExcluded(Excluded):
    """A row of `excluded`, whose type tells whether it is a dye (4.3.4)."""

    material_type: str | None = _material_type_column()
