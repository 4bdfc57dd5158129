"""CF4 and C2F6 from anode effects, by the method that a row names.

Clause 5.3.2.3 requires them but gives no formula. The slope, overvoltage and tier 1 methods are
those of the IPCC's 2006 Guidelines, volume 3, chapter 4.4. The default factors are those of
China's 2024 guideline for aluminium smelting.
"""

import math

from cfp.sector import (
    Factor,
    Ledger,
    Line,
    Phrase,
    Quantity,
    Step,
    formula_figure,
    percent,
    setting_facts,
)
from cfp_aluminium.defaults import CELLS, SourcedFigure, cell_figure, parameter, words
from cfp_aluminium.potlines import PFC_METHOD, Potline, metal_of

# The methods that start from a site's anode effects, with the columns that each one reads.
_EFFECT_METHODS = {
    "slope": ("aem", "ae_frequency", "ae_duration", "slope", "c2f6_ratio", "collection"),
    "overvoltage": ("aeo", "current_efficiency", "ovc", "c2f6_ratio", "collection"),
}
# Stated minutes may differ by so much from frequency × duration, as rounded figures do.
_MINUTES_TOLERANCE = 0.02


def enter_pfc(ledger: Ledger, row: Potline) -> None:
    """Enter a potline's CF4 and C2F6, and a note of the method: it can move them twentyfold."""
    if row.pfc_method == "slope":
        minutes = minutes_step(row, label=words("labels.step_minutes"))
        _enter_by_effects(ledger, row, minutes, cell_figure(row.cell, "slope", row.slope))
    elif row.pfc_method == "overvoltage":
        overvoltage = overvoltage_step(row, label=words("labels.step_overvoltage"))
        _enter_by_effects(ledger, row, overvoltage, cell_figure(row.cell, "ovc", row.ovc))
    else:
        _enter_by_fixed_factors(ledger, row)
    if row.low_voltage_cf4 is not None:
        gas = Factor.of(1.0, "kgCF4/kg", words("sources.site"), "low voltage", uncertainty=0.0)
        name = words("labels.low_voltage")
        ledger.add(
            row, name, row.low_voltage_cf4, [gas], category="process", measurement="low_voltage"
        )
    key = "potlines.method_misses" if misses_low_voltage(row) else "potlines.method"
    method = words(f"labels.{row.pfc_method}")
    ledger.append(words.finding("pfc.method", "note", key, row.at, method=method))
    _warn_of_unused_cells(ledger, row)


def misses_low_voltage(row: Potline) -> bool:
    """Slope and overvoltage miss low-voltage anode effects, unless their CF4 was measured."""
    return row.pfc_method in _EFFECT_METHODS and row.low_voltage_cf4 is None


def effect_minutes(row: Potline) -> float | None:
    """AEM, the anode-effect minutes per cell-day = frequency × mean duration. Zero is a value."""
    if row.aem is not None or row.ae_frequency is None or row.ae_duration is None:
        return row.aem
    return row.ae_frequency * row.ae_duration.to("min")


def minutes_step(row: Potline, *, label: Phrase) -> Step:
    """AEM, as the step of the slope method. Refuses minutes that are missing or disagree."""
    minutes = effect_minutes(row)
    if minutes is None:
        raise words.refusal("potlines.needs_minutes", "aem")
    text = formula_figure(minutes)
    if row.ae_frequency is not None and row.ae_duration is not None:
        duration = row.ae_duration.to("min")
        if not math.isclose(row.ae_frequency * duration, minutes, rel_tol=_MINUTES_TOLERANCE):
            raise words.refusal("potlines.minutes_differ", "aem")
        if row.aem is None:
            text = f"({formula_figure(row.ae_frequency)} × {formula_figure(duration)})"
    return Step(minutes, f"{text} (AEM)", label=label)


def overvoltage_step(row: Potline, *, label: Phrase) -> Step:
    """Overvoltage in mV over current efficiency, as the step of the overvoltage method."""
    if row.aeo is None:
        raise words.refusal("potlines.needs_overvoltage", "aeo")
    if row.current_efficiency is None:
        raise words.refusal("potlines.needs_overvoltage", "current_efficiency")
    millivolts = row.aeo.to("mV")
    # The coefficient is defined for the efficiency as a percent number: 95, and not 0.95.
    efficiency = row.current_efficiency * 100
    return Step(
        value=millivolts / efficiency,
        text=f"{formula_figure(millivolts)} mV/{formula_figure(efficiency)} (AEO/CE)",
        label=label,
    )


def _enter_by_effects(
    ledger: Ledger, row: Potline, effects: Step, coefficient: SourcedFigure
) -> None:
    """kg CF4 = coefficient × effects × t of metal, and kg C2F6 = kg CF4 × F."""
    steps = [effects]
    if row.collection is not None and coefficient.is_own:
        text = f"1/{percent(row.collection, digits=6)}"
        steps.append(Step(1 / row.collection, text, label=words("labels.step_collection")))
    cf4 = _as_factor(coefficient, unit="kgCF4/t", name=row.pfc_method)
    ratio = cell_figure(row.cell, "c2f6_ratio", row.c2f6_ratio)
    c2f6 = _as_factor(ratio, unit="kgC2F6/kg", name="ratio")
    cf4_step = Step(coefficient.value, str(cf4), coefficient.source, label=cf4.name)
    ledger.append(_pfc_line(row, cf4, *steps))
    ledger.append(_pfc_line(row, c2f6, *steps, cf4_step, also_varies=(cf4,)))


def _enter_by_fixed_factors(ledger: Ledger, row: Potline) -> None:
    """kg of each gas = factor × t of metal, with the IPCC's tier 1 factors or China's defaults."""
    # Both gases get one key, so that Monte Carlo lets them rise and fall together.
    if row.pfc_method == "tier1":
        cf4 = cell_figure(row.cell, "tier1_cf4")
        c2f6 = cell_figure(row.cell, "tier1_c2f6")
        key = f"pfc:tier1:{row.cell}"
    else:
        cf4 = parameter("default_cf4_kg_per_t")
        c2f6 = parameter("default_c2f6_kg_per_t")
        key = "pfc:default:"
    for figure, unit in ((cf4, "kgCF4/t"), (c2f6, "kgC2F6/t")):
        factor = Factor.of(figure.value, unit, figure.source, key, name=words("labels.pfc"))
        ledger.append(_pfc_line(row, factor))
    if row.pfc_method == "default" and row.cell and CELLS[row.cell]["anode"] != "prebake":
        ledger.append(words.finding("pfc.method", "warning", "potlines.soderberg", row.at))


def _as_factor(figure: SourcedFigure, *, unit: str, name: str) -> Factor:
    basis = "primary" if figure.is_own else "secondary"
    return Factor.of(
        figure.value,
        unit,
        figure.source,
        key=f"pfc:{name}:{figure.value}:{figure.is_own}",
        name=words(f"labels.coefficient_{name}"),
        uncertainty=figure.uncertainty,
        basis=basis,
    )


def _pfc_line(
    row: Potline, factor: Factor, *steps: Step, also_varies: tuple[Factor, ...] = ()
) -> Line:
    return Line(
        row=row,
        name=words("labels.pfc"),
        detail=words(f"labels.{row.pfc_method}"),
        stage="production",
        category="process",
        amount=Quantity.of(metal_of(row).to("t"), "t"),
        steps=steps,
        factor=factor,
        measurement="pfc",
        also_varies=also_varies,
    )


def _warn_of_unused_cells(ledger: Ledger, row: Potline) -> None:
    used = set(_EFFECT_METHODS.get(row.pfc_method, ()))
    own_coefficient = row.slope if row.pfc_method == "slope" else row.ovc
    if own_coefficient is None:
        # The published coefficients already include what the ducts miss.
        used.discard("collection")
    columns = {column for columns in _EFFECT_METHODS.values() for column in columns}
    unused = sorted(column for column in columns - used if getattr(row, column) is not None)
    if not unused:
        return
    ledger.append(
        words.finding(
            "input.unused",
            "warning",
            "potlines.unused",
            row.at.in_column(unused[0]),
            columns=[title for title, _ in setting_facts(row, *unused).items],
            method=PFC_METHOD.label(row.pfc_method),
        )
    )
