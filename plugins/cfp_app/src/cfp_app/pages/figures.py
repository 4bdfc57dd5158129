"""Figures as the terminal and the reports spell them, so that the page rounds nothing itself."""

import re

from cfp import Footprint
from cfp.sector import Quantity, Standard, figure
from cfp_app.server.calls import Call, Json
from cfp_app.texts import words

_FORMULA_DIGITS = 7
_NUMBER = re.compile(r"(?<![\w.^])\d+(\.\d+)?(e[-+]\d+)?")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def kg_per_result_unit(standard: Standard) -> float:
    """A standard states its results in kgCO2e or in tCO2e."""
    return 1000.0 if standard.result_unit == "tCO2e" else 1.0


def typeset(unit: object) -> str:
    """kgCO2e/m3 as kgCO₂e/m³."""
    return str(unit).replace("CO2", "CO₂").replace("m2", "m²").replace("m3", "m³")


def with_word_for_pieces(call: Call, unit: str) -> str:
    """A unit with `pcs` in the page's language."""
    return unit.replace("pcs", call.say(words("result.pieces")))


def typeset_co2e(sentence: str) -> str:
    """Typeset only that unit, since a sentence may hold a user's name with m2 or m3 in it."""
    return sentence.replace("CO2e", "CO₂e")


def formula_text(formula: str) -> str:
    """A formula with seven digits at most, and 10⁻⁶ for e-06."""

    def respell(match: re.Match[str]) -> str:
        value = float(match[0])
        if value == 0 or 1e-4 <= value < 1e15:
            return figure(value, _FORMULA_DIGITS)
        digits, _, power = f"{value:.{_FORMULA_DIGITS - 1}e}".partition("e")
        exponent = str(int(power)).translate(_RAISED)
        return f"{figure(float(digits), _FORMULA_DIGITS)}×10{exponent}"

    return typeset(_NUMBER.sub(respell, formula))


def result_figure(standard: Standard, kg: float) -> str:
    """So many kgCO2e, in the unit of the standard's results."""
    return figure(kg / kg_per_result_unit(standard), padded=True)


def result_unit(standard: Standard, declared_unit: Quantity) -> str:
    """The unit of a footprint: kgCO₂e/m², or kgCO₂e/(1000 pcs)."""
    if declared_unit.value == 1:
        return typeset(f"{standard.result_unit}/{declared_unit.unit}")
    return typeset(f"{standard.result_unit}/({declared_unit})")


def share_text(share: float) -> str:
    """A percentage. A share that is not nothing never shows as 0.0%."""
    if 0 < share < 0.0005:
        return "<0.1%"
    return f"{share:z.1%}"


def share_of_total(part: float, total: float) -> str:
    """There is no share where the total is not above zero: one would mislead."""
    if total > 0:
        return share_text(part / total)
    return "—"


def part_json(footprint: Footprint, kg: float) -> Json:
    """A part of the total: its value, its figure and its share."""
    return {
        "kg": kg,
        "figure": result_figure(footprint.study.standard, kg),
        "share": share_of_total(kg, footprint.total),
    }


def headline(footprint: Footprint) -> Json:
    """The product and its total, as every page shows them."""
    standard = footprint.study.standard
    answer: Json = {
        "product": footprint.product,
        "kg": footprint.total,
        "figure": result_figure(standard, footprint.total),
        "mass_unit": typeset(standard.result_unit),
        "unit": result_unit(standard, footprint.declared_unit),
    }
    if footprint.is_estimate:
        answer["estimate"] = True
    return answer
