"""Anodes and PFC (Regulation 2025/2547, annex II B.3 and B.7)."""

import math
from collections.abc import Sequence

from cfp.sector import Factor, Line, Quantity, Step, name_key, percent
from cfp_aluminium.carbon import stated_anodes
from cfp_aluminium.defaults import SourcedFigure, parameter
from cfp_aluminium.pfc import effect_minutes, minutes_step, overvoltage_step
from cfp_aluminium.potlines import metal_of
from cfp_cbam.inventory.fuels import CO2_PER_CARBON
from cfp_cbam.inventory.running_totals import EmissionSource, RunningTotals
from cfp_cbam.legal_figures import LegalFigure, read_table
from cfp_cbam.tables import CbamPotline
from cfp_cbam.texts import words

# Tonnes of anode for a tonne of metal. The reaction alone takes 0.33, and paste up to 0.55.
_LEAST_NET_ANODE = 0.3
_MOST_NET_ANODE = 0.6


def enter_anodes(totals: RunningTotals, row: CbamPotline, flow_lines: Sequence[Line]) -> None:
    """t CO2 = (anodes charged − butts) × (1 − sulfur − ash) × 3.664.

    A potline may leave its anodes blank if `flow_lines`, the lines of flows, have them.
    """
    anodes = stated_anodes(row)
    if anodes is None:
        if not _is_in_flows(flow_lines, row, EmissionSource.ANODE):
            raise words.refusal("potlines.needs_anodes", "anode_net")
        return
    steps = []
    if not anodes.unit.is_like("t"):
        steps.append(Step(anodes.to("t/t"), str(anodes), label=words("labels.per_metal")))
        anodes = metal_of(row)
    if row.anode_net is None:
        butts = _stated_or_chinese(totals, row, "anode_loss", default="anode_loss")
        text = f"(1 − {percent(butts.value, digits=6)})"
        steps.append(Step(1 - butts.value, text, butts.source, words("labels.butts")))
    sulfur = _stated_or_chinese(totals, row, "sulfur", default="anode_sulfur")
    ash = _stated_or_chinese(totals, row, "ash", default="anode_ash")
    carbon = 1 - sulfur.value - ash.value
    impurities = f"{percent(sulfur.value, digits=6)} − {percent(ash.value, digits=6)}"
    factor = Factor.of(
        carbon * CO2_PER_CARBON,
        "tCO2/t",
        words("potlines.anode_source", sulfur=sulfur.source, ash=ash.source),
        f"cbam:anode:{carbon}",
        basis="carbon",
        derivation=f"(1 − {impurities}) × {CO2_PER_CARBON}",
    )
    name = words("labels.anodes")
    totals.ledger.add(
        row,
        name,
        anodes,
        [factor],
        category="process",
        steps=steps,
        measurement=EmissionSource.ANODE,
    )
    if row.metal is not None:
        net = anodes.to("t") * math.prod(step.value for step in steps) / row.metal.to("t")
        if not _LEAST_NET_ANODE <= net <= _MOST_NET_ANODE:
            totals.flag("anodes", "warning", "potlines.unusual_anodes", row, net=net)


def _stated_or_chinese(
    totals: RunningTotals, row: CbamPotline, column: str, *, default: str
) -> SourcedFigure:
    """The row's figure, or else China's default with a warning: the regulation gives none."""
    figure = parameter(default, getattr(row, column))
    if not figure.is_own:
        label = words(f"labels.{column}")
        value = percent(figure.value, digits=6)
        totals.flag(
            "anodes", "warning", "potlines.chinese_default", row, column, what=label, value=value
        )
    return figure


def _is_in_flows(lines: Sequence[Line], row: CbamPotline, source: EmissionSource) -> bool:
    process = name_key(row.process)
    return any(
        line.measurement == source and name_key(line.row.process) == process for line in lines
    )


def enter_pfc(totals: RunningTotals, row: CbamPotline, flow_lines: Sequence[Line]) -> None:
    """CF4 = effects × coefficient × metal / collection, and C2F6 = CF4 × F."""
    method = _choose_method(row)
    is_measured = _is_in_flows(flow_lines, row, EmissionSource.PFC)
    if method is None and not is_measured:
        raise words.refusal("potlines.fixed_factor", "pfc_method")
    if method is not None:
        _enter_effects(totals, row, method)
        if is_measured:
            totals.flag("streams.once", "warning", "potlines.pfc_twice", row)
    if row.low_voltage_cf4 is not None:
        gas = Factor.of(1.0, "kgCF4/kg", words("labels.measured"), "gas:CF4", uncertainty=0.0)
        name = words("labels.other_pfc")
        totals.ledger.add(
            row,
            name,
            row.low_voltage_cf4,
            [gas],
            category="process",
            measurement=EmissionSource.PFC,
        )


def _choose_method(row: CbamPotline) -> str | None:
    """A footprint may take China's fixed factor, while the row also holds what CBAM needs."""
    if row.pfc_method in ("slope", "overvoltage"):
        return row.pfc_method
    if effect_minutes(row) is not None:
        return "slope"
    if row.aeo is not None:
        return "overvoltage"
    return None


def _enter_effects(totals: RunningTotals, row: CbamPotline, method: str) -> None:
    if method == "slope":
        steps = [minutes_step(row, label=words("labels.minutes"))]
        column = "slope"
    else:
        steps = [overvoltage_step(row, label=words("labels.overvoltage"))]
        column = "ovc"
    measured = getattr(row, column)
    cf4 = _coefficient(row, column, measured)
    ratio = _coefficient(row, f"{column}_c2f6", row.c2f6_ratio)
    if row.cell == "PFPB_MW" and None in (measured, row.c2f6_ratio):
        totals.flag("pfc", "note", "potlines.as_cwpb", row, "cell")
    if row.collection is not None:
        text = f"1/{percent(row.collection, digits=6)}"
        steps.append(Step(1 / row.collection, text, label=words("labels.collection")))
    elif measured is None:
        totals.flag("pfc", "note", "potlines.all_collected", row, "collection")
    else:
        totals.flag("pfc", "warning", "potlines.own_needs_collection", row, "collection")
    cf4_factor = Factor.of(cf4.value, "kgCF4/t", cf4.source, f"cbam:{column}:{cf4.value}")
    c2f6_factor = Factor.of(ratio.value, "kgC2F6/kg", ratio.source, f"cbam:ratio:{ratio.value}")
    cf4_step = Step(cf4.value, str(cf4_factor), cf4.source)
    totals.ledger.append(_pfc_line(row, method, cf4_factor, steps))
    totals.ledger.append(
        _pfc_line(row, method, c2f6_factor, [*steps, cf4_step], also_varies=(cf4_factor,))
    )


def _coefficient(row: CbamPotline, name: str, measured: float | None) -> LegalFigure:
    """The site's own coefficient, or else the regulation's for the type of cell."""
    if measured is not None:
        return LegalFigure(measured, words("labels.measured"))
    if row.cell is None:
        raise words.refusal("potlines.needs_cell", "cell")
    # Cells without fully automatic quenching have no row, and take that of CWPB.
    cell = "CWPB" if row.cell == "PFPB_MW" else row.cell
    entry = next(entry for entry in read_table("pfc") if entry["cell"] == cell)
    if not entry[name]:
        raise words.refusal("potlines.no_coefficient", "cell", cell=cell)
    source = words("law.regulation", part=f"{entry['source']}, {cell}")
    return LegalFigure(float(entry[name]), source)


def _pfc_line(
    row: CbamPotline,
    method: str,
    factor: Factor,
    steps: Sequence[Step],
    *,
    also_varies: tuple[Factor, ...] = (),
) -> Line:
    return Line(
        row=row,
        name=words("labels.pfc"),
        detail=words(f"labels.{method}"),
        stage="production",
        category="process",
        amount=Quantity.of(metal_of(row).to("t"), "t"),
        steps=tuple(steps),
        factor=factor,
        measurement=EmissionSource.PFC,
        also_varies=also_varies,
    )
