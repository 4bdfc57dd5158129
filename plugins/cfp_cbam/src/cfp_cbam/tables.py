"""The tables of a `cbam` study."""

from typing import Any, ClassVar

import attrs

from cfp.sector import (
    ChoiceCell,
    Flow,
    NumberCell,
    Output,
    RateCell,
    Settings,
    Table,
    TextCell,
    column,
)
from cfp_aluminium.carbon import Baking, Calcining
from cfp_aluminium.defaults import CELLS
from cfp_aluminium.potlines import PFC_METHOD, Potline
from cfp_cbam.cells import FlowCells, OutputCells, SettingCells
from cfp_cbam.texts import words

_CELL_TYPE = ChoiceCell(
    {name: (row["zh"],) for name, row in CELLS.items()}
    | {"PFPB_MW": ("无全自动熄效应的现代点式下料预焙槽",)}
)


def _unused_score(zh: str) -> Any:
    return column(
        NumberCell(1, 5),
        zh=zh,
        help_en="CBAM does not use it.",
        help_zh="CBAM 不使用此项。",
        rare=True,
    )


@attrs.frozen(kw_only=True)
class CbamSettings(SettingCells, Settings):
    """The study's keys, which describe the operator and the installation."""

    country: str | None = column(
        TextCell(),
        zh="国家代码",
        help_en="Where the installation is, such as CN.",
        help_zh="设施所在的国家，如 CN。",
    )
    producer: str | None = column(
        TextCell(),
        zh="生产者",
        help_en="The operator of the installation.",
        help_zh="设施的经营者。",
        aliases=("生产企业", "企业名称"),
        report=True,
    )
    address: str | None = column(
        TextCell(),
        zh="地址",
        help_en="The installation's address.",
        help_zh="设施的地址。",
        report=True,
    )
    data_collection: str | None = column(
        TextCell(),
        zh="数据收集方法",
        help_en="How the data were metered and checked, in English.",
        help_zh="数据如何计量和核对，请用英文填写。",
        aliases=("数据收集说明",),
        report=True,
    )


@attrs.frozen(kw_only=True)
class CbamOutput(OutputCells, Output):
    """A row of `outputs`: a good with its CN code, or whatever else a process makes."""

    step: str = ""
    """Not a column. Its process as it was typed, where that has been joined with another."""


@attrs.frozen(kw_only=True)
class CbamFlow(FlowCells, Flow):
    """A row of `flows`: a source stream, a precursor, heat, or what CBAM leaves out."""

    table: ClassVar[Table] = attrs.evolve(Flow.table, help=words("labels.flows"))

    step: str = ""
    """Not a column. Its process as it was typed, where that has been joined with another."""


@attrs.frozen(kw_only=True)
class CbamPotline(Potline):
    """A potline, with the cell types and the methods that CBAM allows."""

    table: ClassVar[Table] = attrs.evolve(Potline.table, help=words("labels.potlines"))

    cell: str | None = column(
        _CELL_TYPE,
        zh="槽型",
        help_en="Gives CBAM's PFC coefficients.",
        help_zh="据此选用 CBAM 的 PFC 系数。",
    )
    pfc_method: str = column(
        PFC_METHOD,
        zh="PFC方法",
        help_en="slope or overvoltage. CBAM allows no fixed factor.",
        help_zh="斜率法或过电压法。CBAM 不允许使用固定的缺省因子。",
        default="default",
    )
    collection: float | None = column(
        RateCell(low=0.5),
        zh="集气效率",
        help_en="The share of the gas that reaches the duct. Default 100%.",
        help_zh="进入烟道的气体比例，默认 100%。",
    )
    ter: float | None = _unused_score("技术代表性")
    ger: float | None = _unused_score("地理代表性")
    tir: float | None = _unused_score("时间代表性")


@attrs.frozen(kw_only=True)
class CbamBaking(Baking):
    """Making anodes is outside the boundary, so this counts only in the installation's total."""

    table: ClassVar[Table] = attrs.evolve(Baking.table, help=words("labels.not_counted"), rare=True)


@attrs.frozen(kw_only=True)
class CbamCalcining(Calcining):
    """Calcining too counts only in the installation's total."""

    table: ClassVar[Table] = attrs.evolve(
        Calcining.table, help=words("labels.not_counted"), rare=True
    )
