"""The table in which a user enters figures of the rules that are newer than cfp's."""

import math
from typing import ClassVar

import attrs

from cfp.sector import (
    ChoiceCell,
    NumberCell,
    Row,
    Table,
    Text,
    TextCell,
    column,
)
from cfp_cbam.cell_types import CodeCell

_TEXT = TextCell()
_ITEM = ChoiceCell(
    {
        "default": ("默认值",),
        "benchmark_a": ("基准值A栏",),
        "benchmark_b": ("基准值B栏",),
        "price": ("证书价格",),
        "cbam_factor": ("CBAM系数",),
        "cscf": ("跨行业修正系数",),
        "markup": ("默认值加成",),
    }
)


@attrs.frozen(kw_only=True)
class Update(Row):
    """A row of `cbam_updates`: a figure that is newer than cfp's, or that cfp does not have."""

    table: ClassVar[Table] = Table(
        "cbam_updates",
        "CBAM规则更新",
        Text(
            "CBAM: newer prices, benchmarks or default values, or those of another country.",
            "CBAM：新公布的证书价格、基准值、默认值，或其他国家的默认值。",
        ),
        rare=True,
        file_key="updates_file",
    )

    item: str = column(
        _ITEM, zh="项目", help_en="Which figure it is.", help_zh="更新哪一项。", required=True
    )
    value: float | None = column(
        NumberCell(0, math.inf),
        zh="数值",
        help_en="tCO2e/t before the mark-up, euros, or a fraction. Blank for a default that a "
        "country's table lacks.",
        help_zh="tCO2e/t（加成前）、欧元或小数。该国表中没有的默认值留空。",
    )
    country: str | None = column(
        _TEXT,
        zh="原产国",
        help_en="Of a default value, such as IN.",
        help_zh="默认值所属的国家，如 IN。",
    )
    cn_code: str | None = column(
        CodeCell(),
        zh="CN编码",
        help_en="Of a default value or a benchmark: 4, 6 or 8 digits.",
        help_zh="默认值或基准值的编码，4、6 或 8 位。",
    )
    route: str | None = column(
        _TEXT,
        zh="工艺路线",
        help_en="The letter printed beside it, such as K.",
        help_zh="数值旁标注的字母，如 K。",
    )
    applies: str | None = column(
        _TEXT,
        zh="适用期",
        help_en="2027, or 2028-2030; for a price, 2026-Q4 or 2027-W05.",
        help_zh="如 2027、2028-2030；证书价格如 2026-Q4、2027-W05。",
    )
    published: str = column(
        _TEXT,
        zh="发布日期",
        help_en="Such as 2027-01-04.",
        help_zh="如 2027-01-04。",
        required=True,
    )
    source: str = column(
        _TEXT, zh="来源", help_en="The act or page.", help_zh="法规或网页。", required=True
    )
