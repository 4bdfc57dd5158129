"""The core's tables with this standard's columns."""

from typing import Any, ClassVar

import attrs

from cfp.sector import (
    CarryOver,
    ChoiceCell,
    Flow,
    Output,
    Quantity,
    QuantityCell,
    RateCell,
    Settings,
    Table,
    TextCell,
    UnitBridge,
    column,
)
from cfp_paper.sheets import SheetSize, SheetSizeCell
from cfp_paper.translations import words

MATERIAL_TYPE = ChoiceCell(
    {
        "wood": ("木材",),
        "paper": ("纸浆和纸张", "纸张", "纸浆", "纸"),
        "recovery": ("废纸回收",),
        "recycled_paper": ("再生纸",),
        "ink": ("油墨",),
        "packaging": ("包装材料", "包装"),
        "other": ("其他材料", "其他"),
    }
)


def _report_text(zh: str, help_en: str, help_zh: str, *, same_as_core: bool = False) -> Any:
    """A key of the study that holds text, and without which the report is incomplete."""
    return column(
        TextCell(), zh=zh, help_en=help_en, help_zh=help_zh, report=True, same_as_core=same_as_core
    )


@attrs.frozen(kw_only=True)
class BookSettings(Settings):
    """Clause 5.1's technical description, and what table A.1 asks about the parties."""

    size: str | None = _report_text(
        "成品尺寸", "Such as 148 × 210 mm.", "如 148 × 210 mm。", same_as_core=True
    )
    pages: str | None = _report_text("页数", "The number of pages.", "产品的页数。")
    paper: str | None = _report_text(
        "用纸", "The papers and their grammages.", "纸张的品种和克重。"
    )
    client: str | None = _report_text("委托方", "Who commissioned the study.", "委托评价的单位。")
    client_address: str | None = _report_text(
        "委托方地址", "The client's address.", "委托方的地址。"
    )
    client_representative: str | None = _report_text(
        "委托方法定代表人", "The client's legal representative.", "委托方的法定代表人。"
    )
    client_contact: str | None = _report_text(
        "委托方联系方式", "Whom to ask at the client, and how.", "委托方的联系人及联系方式。"
    )
    assessor_address: str | None = _report_text(
        "评价方地址", "The assessor's address.", "评价方的地址。"
    )
    assessor_representative: str | None = _report_text(
        "评价方法定代表人", "The assessor's legal representative.", "评价方的法定代表人。"
    )
    assessor_contact: str | None = _report_text(
        "评价方联系方式", "Whom to ask at the assessor, and how.", "评价方的联系人及联系方式。"
    )
    report_user: str | None = _report_text(
        "报告使用者", "Who may use the report.", "报告的使用者。"
    )
    retention: str | None = _report_text(
        "保存期限", "How long records are kept.", "记录的保存期限。"
    )
    validity: str | None = _report_text(
        "有效期", "How long the report holds.", "报告的有效期。", same_as_core=True
    )
    supporting_documents: str | None = _report_text(
        "支持性文献", "The records that support the data.", "支持数据的台账、单据和报告。"
    )
    confidentiality: str | None = _report_text(
        "保密要求", "What in the report is confidential.", "报告中需要保密的内容。"
    )


@attrs.frozen(kw_only=True)
class BookOutput(Output):
    """A row of `outputs`, with the pages and papers of that notebook."""

    particulars: ClassVar[tuple[str, ...]] = (*Output.particulars, "pages", "paper")

    biogenic_carbon: float | None = column(
        RateCell(),
        zh="生物碳含量",
        help_en="The carbon of the paper, as a share of the product's mass.",
        help_zh="纸张所含的碳占产品质量的比例。",
        report=True,
        carry=CarryOver.KEPT,
    )
    pages: str | None = column(
        TextCell(),
        zh="页数",
        help_en="This product's number of pages.",
        help_zh="该产品的页数。",
        rare=True,
        since=2,
    )
    paper: str | None = column(
        TextCell(),
        zh="用纸",
        help_en="This product's papers: a make-up in the table papers, or a description.",
        help_zh="该产品的用纸：“用纸配置”表中的方案，或文字说明。",
        rare=True,
        since=2,
    )


@attrs.frozen(kw_only=True)
class BookFlow(Flow):
    """A row of `flows`, which may count paper in reams, sheets or m2."""

    table: ClassVar[Table] = attrs.evolve(Flow.table, help=words("labels.flows"))

    material_type: str | None = column(
        MATERIAL_TYPE,
        zh="材料类别",
        help_en="Its term in formula (2) or (3). Blank: told from the name. "
        "It never changes the total, but the transport of a recovery row counts with it, "
        "in raw materials.",
        help_zh="在公式（2）或（3）中所属的项，留空则按名称判断。"
        "不影响总量；“废纸回收”的运输计入原材料获取阶段。",
    )
    sheet_size: SheetSize | None = column(
        SheetSizeCell(),
        zh="纸张规格",
        help_en="For reams or sheets: zhengdu, dadu or such as 880 × 1230 mm.",
        help_zh="按令或张计量时填写：正度、大度，或 880 × 1230 mm 这样的尺寸。",
        aliases=("开度",),
        carry=CarryOver.KEPT,
    )
    grammage: Quantity | None = column(
        QuantityCell(("g/m2",), bare="g/m2", positive=True),
        zh="克重",
        help_en="For reams, sheets or m2. A bare number is g/m2.",
        help_zh="按令、张或平方米计量时填写，只填数字时按 g/m2 计。",
        aliases=("定量",),
        carry=CarryOver.KEPT,
    )

    def bridges(self) -> tuple[UnitBridge, ...]:
        """A sheet's size turns sheets into m2, and its grammage turns m2 into grams."""
        bridges = super().bridges()
        if self.sheet_size:
            bridges += (self.sheet_size.bridge(self.unit),)
        if self.grammage:
            bridges += (UnitBridge.of(self.grammage.to("g/m2"), "g", "m2"),)
        return bridges
