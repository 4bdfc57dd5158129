"""The table of potlines, and the metal that each row stands for."""

from collections.abc import Iterable, Iterator, Sequence
from typing import ClassVar, TypeVar

import attrs

from cfp.sector import (
    Activity,
    ChoiceCell,
    NumberCell,
    Quantity,
    QuantityCell,
    RateCell,
    Study,
    Table,
    column,
    name_key,
)
from cfp_aluminium.defaults import CELLS, words
from cfp_aluminium.products import material_rows, type_of
from cfp_aluminium.tables import Scored

_Row = TypeVar("_Row", bound=Activity)

MASS = QuantityCell(("t",))
_ANODES = QuantityCell(("t", "kg/t"))
POSITIVE_MASS = QuantityCell(("t",), positive=True)
SULFUR = RateCell(high=0.08)
ASH = RateCell(high=0.08)
PFC_METHOD = ChoiceCell(
    {
        "default": ("缺省值法", "缺省值"),
        "tier1": ("IPCC方法1", "tier 1"),
        "slope": ("斜率法",),
        "overvoltage": ("过电压法",),
    }
)


@attrs.frozen(kw_only=True)
class Potline(Scored, Activity):
    """A row of `potlines`: a series of cells, with its anodes and its anode effects."""

    table: ClassVar[Table] = Table(
        "potlines", "电解系列", words("labels.potlines"), aliases=("电解槽",)
    )

    metal: Quantity | None = column(
        POSITIVE_MASS,
        zh="铝液产量",
        help_en="Such as 300000 t. For a single row, by default the output.",
        help_zh="如 300000 t。只有一行时默认为本工序的产量。",
    )
    cell: str | None = column(
        ChoiceCell({name: (row["zh"],) for name, row in CELLS.items()}),
        zh="槽型",
        help_en="Gives the published PFC coefficients.",
        help_zh="据此选用 PFC 的缺省系数。",
    )
    anode_gross: Quantity | None = column(
        _ANODES,
        zh="阳极毛耗",
        help_en="The period's total, 145000 t, or per tonne of metal, 485 kg/t. "
        "Give this or anode_net.",
        help_zh="统计期总量（如 145000 t）或吨铝单耗（如 485 kg/t）。与“阳极净耗”二选一。",
    )
    anode_net: Quantity | None = column(
        _ANODES,
        zh="阳极净耗",
        help_en="Less the butts: the period's total in t, or such as 410 kg/t.",
        help_zh="扣除残极后的统计期总量（t）或吨铝单耗（如 410 kg/t）。",
    )
    anode_loss: float | None = column(
        RateCell(high=0.4),
        zh="阳极损失率",
        help_en="The share of gross that is not burnt. Default 15.18%.",
        help_zh="毛耗中未被消耗的比例，默认 15.18%。",
    )
    sulfur: float | None = column(
        SULFUR,
        zh="硫含量",
        help_en="Of the anode. Default 2%.",
        help_zh="阳极的硫含量，默认 2%。",
        aliases=("sulphur",),
    )
    ash: float | None = column(
        ASH, zh="灰分", help_en="Of the anode. Default 0.4%.", help_zh="阳极的灰分，默认 0.4%。"
    )
    pfc_method: str = column(
        PFC_METHOD,
        zh="PFC方法",
        help_en="Blank takes China's 2024 default factors.",
        help_zh="留空则采用 2024 年核算指南的缺省值。",
        default="default",
    )
    aem: float | None = column(
        NumberCell(0, 60),
        zh="效应分钟数",
        help_en="Slope: anode-effect minutes per cell-day.",
        help_zh="斜率法：每槽·日的阳极效应分钟数。",
    )
    ae_frequency: float | None = column(
        NumberCell(0, 20),
        zh="效应系数",
        help_en="Slope, in place of aem: anode effects per cell-day.",
        help_zh="斜率法（代替效应分钟数）：每槽·日的阳极效应次数。",
    )
    ae_duration: Quantity | None = column(
        QuantityCell(("min",), bare="min"),
        zh="效应持续时间",
        help_en="The mean duration of one effect. A bare number is minutes.",
        help_zh="每次效应的平均持续时间，只填数字时按分钟计。",
    )
    aeo: Quantity | None = column(
        QuantityCell(("mV",), bare="mV"),
        zh="效应过电压",
        help_en="Overvoltage: in mV.",
        help_zh="过电压法：单位为 mV。",
        rare=True,
    )
    current_efficiency: float | None = column(
        RateCell(low=0.7),
        zh="电流效率",
        help_en="Overvoltage: such as 95%.",
        help_zh="过电压法：如 95%。",
        rare=True,
    )
    slope: float | None = column(
        NumberCell(0, 2, positive=True),
        zh="斜率系数",
        help_en="The site's own: kg CF4 per t and AEM.",
        help_zh="实测值：每吨铝、每效应分钟数的 CF4 千克数。",
        rare=True,
    )
    ovc: float | None = column(
        NumberCell(0, 20, positive=True),
        zh="过电压系数",
        help_en="The site's own: kg CF4 per t and mV.",
        help_zh="实测值：每吨铝、每毫伏的 CF4 千克数。",
        rare=True,
    )
    c2f6_ratio: float | None = column(
        RateCell(),
        zh="C2F6比例",
        help_en="The site's own: kg C2F6 per kg CF4.",
        help_zh="实测值：C2F6 与 CF4 的质量比。",
        rare=True,
    )
    collection: float | None = column(
        RateCell(low=0.5),
        zh="集气效率",
        help_en="Where your slope or ovc was measured in the duct.",
        help_zh="实测系数取自烟道时填写。",
        rare=True,
    )
    low_voltage_cf4: Quantity | None = column(
        MASS,
        zh="低电压效应CF4",
        help_en="Measured CF4 from low-voltage anode effects, such as 900 kg.",
        help_zh="实测的低电压阳极效应 CF4 排放量，如 900 kg。",
        rare=True,
    )

    def restates(self, study: Study) -> Iterator[tuple[str, Activity]]:
        """The anodes that burn here are made or bought in flows."""
        column = "anode_net" if self.anode_net else "anode_gross"
        return ((column, row) for row in material_rows(study, self.process, "anode"))


def by_process(rows: Iterable[_Row]) -> dict[str, list[_Row]]:
    """The rows of each process, by the key of its name."""
    groups: dict[str, list[_Row]] = {}
    for row in rows:
        groups.setdefault(name_key(row.process), []).append(row)
    return groups


def metal_made_together(study: Study, potlines: Sequence[Potline]) -> float | None:
    """The tonnes of the one output that these potlines of a process make, if that is certain."""
    if len({row.product for row in potlines}) > 1:
        return None
    first = potlines[0]
    outputs = list(study.outputs_of(first.process))
    if first.product is not None:
        product = name_key(first.product)
        outputs = [output for output in outputs if name_key(output.product) == product]
    elif len(outputs) > 1:
        outputs = [output for output in outputs if type_of(output) == "metal"]
    if len(outputs) != 1:
        return None
    return outputs[0].amount_in("t")


def with_metal(study: Study) -> Study:
    """The study in which a process's only potline, if its metal is blank, made all the output."""
    potrooms = by_process(study.rows(Potline))
    rows = []
    for row in study.rows(Potline):
        if row.metal is None and len(potrooms[name_key(row.process)]) == 1:
            made = metal_made_together(study, [row])
            if made is not None:
                row = attrs.evolve(row, metal=Quantity.of(made, "t"))
        rows.append(row)
    return study.with_rows(Potline, rows)


def metal_of(row: Potline) -> Quantity:
    """The metal that a potline made. Refuses a row for which `with_metal` could not tell it."""
    if row.metal is None:
        raise words.refusal("potlines.needs_metal", "metal")
    return row.metal


def tonnes_or_zero(mass: Quantity | None) -> float:
    """The tonnes in a cell in which a blank means that there was none."""
    if mass is None:
        return 0.0
    return mass.to("t")
