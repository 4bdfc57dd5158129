"""What the terminal's documents about results share."""

from cfp.base.catalogue import words
from cfp.base.figures import figure
from cfp.base.text import Phrase
from cfp.model.footprint import Footprint
from cfp.model.standard import Standard
from cfp.units.quantity import parse_gas_unit


def kg_per_unit(standard: Standard) -> float:
    """The size of the unit in which people are shown a standard's results."""
    return parse_gas_unit(standard.result_unit).mass.scale


def signed_percent(change: float, base: float) -> str:
    if not base:
        return "–"
    rounded = round(100 * change / abs(base), 2)
    return f"{'+' if rounded > 0 else ''}{figure(rounded, 3)}%"


def result_notices(*footprints: Footprint) -> tuple[Phrase, ...]:
    notices = {
        "checks.made_up": any(footprint.study.settings.made_up for footprint in footprints),
        "analysis.has_errors": any(footprint.has_errors for footprint in footprints),
    }
    return tuple(words(key) for key, due in notices.items() if due)
