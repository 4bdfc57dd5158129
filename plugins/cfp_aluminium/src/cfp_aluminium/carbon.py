"""CO2 from carbon that is burnt: anodes in the cells, pitch and packing coke, and green coke.

Clause 5.3.2.3 requires these emissions but gives no formula. The formulas are those of China's
2024 guideline for aluminium smelting (CETS-AG-04.01-V01-2024) and of the IPCC's 2006 Guidelines,
volume 3, chapter 4.4.
"""

from collections.abc import Iterator
from typing import ClassVar

import attrs

from cfp.sector import (
    Activity,
    Factor,
    Ledger,
    NumberCell,
    Phrase,
    Quantity,
    RateCell,
    Step,
    Study,
    Table,
    column,
    formula_figure,
    joined,
    percent,
)
from cfp_aluminium.defaults import CELLS, CO2_PER_CARBON, SourcedFigure, parameter, words
from cfp_aluminium.potlines import (
    ASH,
    MASS,
    POSITIVE_MASS,
    SULFUR,
    Potline,
    metal_of,
    tonnes_or_zero,
)
from cfp_aluminium.products import material_rows
from cfp_aluminium.tables import Scored

_CARBON = RateCell(low=0.5)


@attrs.frozen(kw_only=True)
class Baking(Scored, Activity):
    """A row of `baking`: a furnace in which green anodes lose their volatiles."""

    table: ClassVar[Table] = Table("baking", "阳极焙烧", words("labels.baking"), aliases=("焙烧",))

    green: Quantity = column(
        POSITIVE_MASS,
        zh="生阳极",
        help_en="Green anodes loaded, such as 152000 t.",
        help_zh="装炉的生阳极质量，如 152000 t。",
        required=True,
    )
    baked: Quantity = column(
        POSITIVE_MASS,
        zh="焙烧阳极",
        help_en="Baked anodes unloaded.",
        help_zh="出炉的焙烧阳极质量。",
        required=True,
    )
    tar: Quantity | None = column(
        MASS, zh="焦油回收量", help_en="Tar collected.", help_zh="收集的焦油质量。"
    )
    hydrogen: float | None = column(
        RateCell(high=0.02),
        zh="氢含量",
        help_en="Of green anodes. Default 0.5%.",
        help_zh="生阳极的氢含量，默认 0.5%。",
    )
    packing_coke: float | None = column(
        NumberCell(0, 0.1),
        zh="填充料单耗",
        help_en="Tonnes per tonne baked. Default 0.015.",
        help_zh="每吨焙烧阳极消耗的填充料吨数，默认 0.015。",
    )
    packing_sulfur: float | None = column(
        SULFUR, zh="填充料硫含量", help_en="Default 2%.", help_zh="默认 2%。"
    )
    packing_ash: float | None = column(
        ASH, zh="填充料灰分", help_en="Default 2.5%.", help_zh="默认 2.5%。"
    )


@attrs.frozen(kw_only=True)
class Calcining(Scored, Activity):
    """A row of `calcining`: a kiln in which green coke loses some of its carbon."""

    table: ClassVar[Table] = Table(
        "calcining", "石油焦煅烧", words("labels.calcining"), aliases=("煅烧",)
    )

    green: Quantity = column(
        POSITIVE_MASS,
        zh="生焦",
        help_en="Green coke fed, such as 142000 t.",
        help_zh="投入的生焦质量，如 142000 t。",
        required=True,
    )
    green_carbon: float = column(
        _CARBON,
        zh="生焦含碳量",
        help_en="Total carbon, of the mass as fed.",
        help_zh="按投入质量计的全碳含量。",
        required=True,
    )
    calcined: Quantity = column(
        POSITIVE_MASS,
        zh="煅后焦",
        help_en="Calcined coke made.",
        help_zh="产出的煅后焦质量。",
        required=True,
    )
    calcined_carbon: float = column(
        _CARBON,
        zh="煅后焦含碳量",
        help_en="Its total carbon.",
        help_zh="煅后焦的全碳含量。",
        required=True,
    )
    residue_carbon: Quantity | None = column(
        MASS,
        zh="残渣含碳量",
        help_en="The mass of carbon in collected dust and under-calcined coke.",
        help_zh="收集的粉尘和欠烧料中碳的质量。",
    )

    def restates(self, study: Study) -> Iterator[tuple[str, Activity]]:
        """The green coke that is fed here is bought in flows."""
        return (("green", row) for row in material_rows(study, self.process, "green_coke"))


def enter_anodes(ledger: Ledger, row: Potline) -> None:
    """t CO2 = net anode × (1 − sulfur − ash) × 44/12, where net = gross × (1 − loss rate).

    The formula and its defaults are those of the 2024 guideline.
    """
    anodes = stated_anodes(row)
    if anodes is None:
        _enter_tier_1(ledger, row)
        return
    amount = anodes
    steps = []
    if not anodes.unit.is_like("t"):
        # The consumption is given for a tonne of metal.
        amount = metal_of(row)
        label = "labels.step_net" if row.anode_net else "labels.step_gross"
        steps.append(Step(anodes.to("t/t"), str(anodes), label=words(label)))
    if row.anode_net is None:
        loss = parameter("anode_loss", row.anode_loss)
        text = f"(1 − {percent(loss.value, digits=6)})"
        steps.append(Step(1 - loss.value, text, loss.source, label=words("labels.step_loss")))
    sulfur = parameter("anode_sulfur", row.sulfur)
    ash = parameter("anode_ash", row.ash)
    _add_line(ledger, row, "anode", amount, _carbon_factor("anode", sulfur, ash), *steps)


def stated_anodes(row: Potline) -> Quantity | None:
    """The row's net or gross anode consumption. Refuses a row that mixes the two."""
    if row.anode_gross and row.anode_net:
        raise words.refusal("potlines.two_anodes", "anode_net")
    if row.anode_net and row.anode_loss is not None:
        raise words.refusal("potlines.loss_of_net", "anode_loss")
    return row.anode_net or row.anode_gross


def net_anode_per_tonne(row: Potline) -> float | None:
    """The tonnes of anode that are burnt for a tonne of metal, if the row has anode data."""
    anodes = row.anode_net or row.anode_gross
    if anodes is None:
        return None
    if anodes.unit.is_like("t"):
        per_tonne = anodes.to("t") / metal_of(row).to("t")
    else:
        per_tonne = anodes.to("t/t")
    if row.anode_net:
        return per_tonne
    return per_tonne * (1 - parameter("anode_loss", row.anode_loss).value)


def _enter_tier_1(ledger: Ledger, row: Potline) -> None:
    """Without anode data, t CO2 = metal × the IPCC's tier 1 factor for the type of anode."""
    anode = CELLS[row.cell]["anode"] if row.cell else "prebake"
    default = parameter(f"tier1_{anode}_tco2_per_t")
    factor = Factor.of(default.value, "tCO2/t", default.source, f"anode:{anode}")
    # A row with no metal is refused by `enter_pfc`, and once is enough.
    if row.metal is not None:
        _add_line(ledger, row, "anode", row.metal, factor)
    label = words(f"labels.{anode}")
    ledger.append(
        words.finding(
            "anode.data", "warning", "potlines.tier_1", row.at, value=default.value, anode=label
        )
    )


def enter_baking(ledger: Ledger, row: Baking) -> None:
    """Enter the pitch volatiles and the packing coke that burn in a furnace (IPCC 2006)."""
    _enter_pitch_volatiles(ledger, row)
    _enter_packing_coke(ledger, row)


def _enter_pitch_volatiles(ledger: Ledger, row: Baking) -> None:
    """t CO2 = (green − hydrogen − baked − tar) × 44/12."""
    green = row.green.to("t")
    baked = row.baked.to("t")
    tar = tonnes_or_zero(row.tar)
    hydrogen = parameter("green_hydrogen", row.hydrogen)
    volatile_share = 1 - hydrogen.value - (baked + tar) / green
    if volatile_share < 0:
        raise words.refusal("potlines.baking_gains", "baked")
    remaining = f"({formula_figure(baked)} + {formula_figure(tar)})/{formula_figure(green)}"
    step = Step(
        value=volatile_share,
        text=f"(1 − {percent(hydrogen.value, digits=6)} − {remaining})",
        source=hydrogen.source,
        label=words("labels.step_volatile"),
    )
    _add_line(ledger, row, "pitch", row.green, _carbon_factor("pitch"), step)


def _enter_packing_coke(ledger: Ledger, row: Baking) -> None:
    """t CO2 = baked × packing coke per tonne × (1 − sulfur − ash) × 44/12."""
    packing = parameter("packing_coke_t_per_t", row.packing_coke)
    sulfur = parameter("packing_sulfur", row.packing_sulfur)
    ash = parameter("packing_ash", row.packing_ash)
    step = Step(
        value=packing.value,
        text=f"{formula_figure(packing.value)} t/t",
        source=packing.source,
        label=words("labels.step_packing"),
    )
    _add_line(ledger, row, "packing", row.baked, _carbon_factor("packing", sulfur, ash), step)


def enter_calcining(ledger: Ledger, row: Calcining) -> None:
    """By carbon balance, t CO2 = (carbon fed − carbon in calcined coke and residue) × 44/12."""
    green = row.green.to("t")
    calcined = row.calcined.to("t")
    residue = tonnes_or_zero(row.residue_carbon)
    burnt_share = row.green_carbon - (calcined * row.calcined_carbon + residue) / green
    if burnt_share < 0:
        raise words.refusal("potlines.calcining_gains", "calcined")
    in_coke = f"{formula_figure(calcined)} × {percent(row.calcined_carbon, digits=6)}"
    remaining = f"({in_coke} + {formula_figure(residue)})/{formula_figure(green)}"
    step = Step(
        value=burnt_share,
        text=f"({percent(row.green_carbon, digits=6)} − {remaining})",
        label=words("labels.step_calcining"),
    )
    _add_line(ledger, row, "coke", row.green, _carbon_factor("coke"), step)


def _carbon_factor(material: str, *impurities: SourcedFigure) -> Factor:
    """The CO2 of burning a tonne of a material that is carbon but for these impurities."""
    carbon = 1 - sum(impurity.value for impurity in impurities)
    source: Phrase = words("sources.balance")
    derivation = "44/12"
    if impurities:
        source = joined(*dict.fromkeys(impurity.source for impurity in impurities), between="; ")
        shares = " − ".join(percent(impurity.value, digits=6) for impurity in impurities)
        derivation = f"(1 − {shares}) × 44/12"
    return Factor.of(
        carbon * CO2_PER_CARBON,
        "tCO2/t",
        source,
        f"carbon:{material}:{carbon}",
        name=words(f"labels.{material}"),
        basis="carbon",
        is_measured=material != "pitch" and all(impurity.is_own for impurity in impurities),
        derivation=derivation,
    )


def _add_line(
    ledger: Ledger, row: Activity, material: str, amount: Quantity, factor: Factor, *steps: Step
) -> None:
    name = words(f"labels.{material}")
    ledger.add(row, name, amount, [factor], category="process", steps=steps, measurement=material)
