"""Anodes and PFC (Regulation 2025/2547, annex II B.3 and B.7)."""

import math
from collections.abc import Sequence

from cfp.sector import Factor, Line, Phrase, Quantity, Step, formula_figure, name_key, percent
from cfp_aluminium.defaults import parameter
from cfp_aluminium.pfc import effect_minutes
from cfp_aluminium.potlines import metal_of
from cfp_cbam.inventory.fuels import CO2_PER_CARBON
from cfp_cbam.inventory.running_totals import Books, Source
from cfp_cbam.legal_figures import Figure, table
from cfp_cbam.tables import Cells
from cfp_cbam.texts import words

_AGREEMENT = 0.02
_USUAL_NET_ANODE = (0.3, 0.6)
"""Tonnes for a tonne of metal. The reaction alone takes 0.33, and paste up to 0.55."""


def enter_anodes(books: Books, row: Cells, entered: Sequence[Line]) -> None:
    """(charged − butts) × (1 − sulfur − ash) × 3.664. `entered` are the lines of the flows."""
    if row.anode_gross and row.anode_net:
        raise words.refusal("potlines.two_anodes", "anode_net")
    if row.anode_net and row.anode_loss is not None:
        raise words.refusal("potlines.loss_of_net", "anode_loss")
    anodes = row.anode_net or row.anode_gross
    if anodes is None:
        if not _has(entered, row, Source.ANODE):
            raise words.refusal("potlines.needs_anodes", "anode_net")
        return
    steps = []
    if not anodes.unit.is_like("t"):
        steps.append(Step(anodes.to("t/t"), str(anodes), label=words("labels.per_metal")))
        anodes = metal_of(row)
    if row.anode_net is None:
        butts = _stated_or_chinese(books, row, "anode_loss", "anode_loss")
        text = f"(1 − {percent(butts.value, 6)})"
        steps.append(Step(1 - butts.value, text, butts.source, words("labels.butts")))
    sulfur = _stated_or_chinese(books, row, "sulfur", "anode_sulfur")
    ash = _stated_or_chinese(books, row, "ash", "anode_ash")
    carbon = 1 - sulfur.value - ash.value
    factor = Factor.of(
        carbon * CO2_PER_CARBON,
        "tCO2/t",
        words("potlines.anode_source", sulfur=sulfur.source, ash=ash.source),
        f"cbam:anode:{carbon}",
        basis="carbon",
        derivation=f"(1 − {percent(sulfur.value, 6)} − {percent(ash.value, 6)}) × {CO2_PER_CARBON}",
    )
    name = words("labels.anodes")
    books.ledger.add(
        row, name, anodes, [factor], category="process", steps=steps, measurement=Source.ANODE
    )
    if row.metal is not None:
        net = anodes.to("t") * math.prod(step.value for step in steps) / row.metal.to("t")
        if not _USUAL_NET_ANODE[0] <= net <= _USUAL_NET_ANODE[1]:
            books.flag("anodes", "warning", "potlines.unusual_anodes", row, net=net)


def _stated_or_chinese(books: Books, row: Cells, column: str, default: str) -> Figure:
    stated = getattr(row, column)
    figure = parameter(default, stated)
    if stated is None:
        what, value = words(f"labels.{column}"), percent(figure.value, 6)
        books.flag(
            "anodes", "warning", "potlines.chinese_default", row, column, what=what, value=value
        )
    return Figure(figure.value, figure.source)


def _has(lines: Sequence[Line], row: Cells, source: Source) -> bool:
    process = name_key(row.process)
    return any(x.measurement == source and name_key(x.row.process) == process for x in lines)


def enter_pfc(books: Books, row: Cells, entered: Sequence[Line]) -> None:
    """CF4 = effects × coefficient × metal / collection, and C2F6 = CF4 × F."""
    method = _method(row)
    is_measured = _has(entered, row, Source.PFC)
    if method is None and not is_measured:
        raise words.refusal("potlines.fixed_factor", "pfc_method")
    if method is not None:
        _enter_effects(books, row, method)
        if is_measured:
            books.flag("streams.once", "warning", "potlines.pfc_twice", row)
    if row.low_voltage_cf4 is not None:
        gas = Factor.of(1.0, "kgCF4/kg", words("labels.measured"), "gas:CF4", uncertainty=0.0)
        name = words("labels.other_pfc")
        books.ledger.add(
            row, name, row.low_voltage_cf4, [gas], category="process", measurement=Source.PFC
        )


def _method(row: Cells) -> str | None:
    """A footprint may take China's fixed factor, while the row also holds what CBAM needs."""
    if row.pfc_method in ("slope", "overvoltage"):
        return row.pfc_method
    if effect_minutes(row) is not None:
        return "slope"
    return "overvoltage" if row.aeo is not None else None


def _enter_effects(books: Books, row: Cells, method: str) -> None:
    if method == "slope":
        steps, name, own = [_minutes(row)], "slope", row.slope
    else:
        steps, name, own = [_overvoltage(row)], "ovc", row.ovc
    cf4 = _coefficient(row, name, own)
    ratio = _coefficient(row, f"{name}_c2f6", row.c2f6_ratio)
    if row.cell == "PFPB_MW" and None in (own, row.c2f6_ratio):
        books.flag("pfc", "note", "potlines.as_cwpb", row, "cell")
    if row.collection is not None:
        text = f"1/{percent(row.collection, 6)}"
        steps.append(Step(1 / row.collection, text, label=words("labels.collection")))
    elif own is None:
        books.flag("pfc", "note", "potlines.all_collected", row, "collection")
    else:
        books.flag("pfc", "warning", "potlines.own_needs_collection", row, "collection")
    cf4_factor = Factor.of(cf4.value, "kgCF4/t", cf4.source, f"cbam:{name}:{cf4.value}")
    c2f6_factor = Factor.of(ratio.value, "kgC2F6/kg", ratio.source, f"cbam:ratio:{ratio.value}")
    as_cf4 = Step(cf4.value, str(cf4_factor), cf4.source)
    detail = words(f"labels.{method}")
    books.ledger.append(_line(row, detail, cf4_factor, steps))
    books.ledger.append(_line(row, detail, c2f6_factor, [*steps, as_cf4], cf4_factor))


def _minutes(row: Cells) -> Step:
    minutes = effect_minutes(row)
    if minutes is None:
        raise words.refusal("potlines.needs_minutes", "aem")
    shown = formula_figure(minutes)
    if row.ae_frequency is not None and row.ae_duration is not None:
        duration = row.ae_duration.to("min")
        if not math.isclose(row.ae_frequency * duration, minutes, rel_tol=_AGREEMENT):
            raise words.refusal("potlines.minutes_differ", "aem")
        if row.aem is None:
            shown = f"({formula_figure(row.ae_frequency)} × {formula_figure(duration)})"
    return Step(minutes, f"{shown} (AEM)", label=words("labels.minutes"))


def _overvoltage(row: Cells) -> Step:
    if row.aeo is None or row.current_efficiency is None:
        blank = "aeo" if row.aeo is None else "current_efficiency"
        raise words.refusal("potlines.needs_overvoltage", blank)
    millivolts = row.aeo.to("mV")
    percent_number = row.current_efficiency * 100
    text = f"{formula_figure(millivolts)} mV/{formula_figure(percent_number)} (AEO/CE)"
    return Step(millivolts / percent_number, text, label=words("labels.overvoltage"))


def _coefficient(row: Cells, name: str, own: float | None) -> Figure:
    if own is not None:
        return Figure(own, words("labels.measured"))
    if row.cell is None:
        raise words.refusal("potlines.needs_cell", "cell")
    cell = "CWPB" if row.cell == "PFPB_MW" else row.cell
    listed = next(one for one in table("pfc") if one["cell"] == cell)
    if not listed[name]:
        raise words.refusal("potlines.no_coefficient", "cell", cell=cell)
    return Figure(float(listed[name]), words("law.regulation", part=f"{listed['source']}, {cell}"))


def _line(row: Cells, detail: Phrase, factor: Factor, steps: Sequence[Step], *also: Factor) -> Line:
    return Line(
        row=row,
        name=words("labels.pfc"),
        detail=detail,
        stage="production",
        category="process",
        amount=Quantity.of(metal_of(row).to("t"), "t"),
        steps=tuple(steps),
        factor=factor,
        measurement=Source.PFC,
        also_varies=also,
    )
