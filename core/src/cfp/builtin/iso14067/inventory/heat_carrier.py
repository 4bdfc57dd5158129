"""Whether heat by the tonne is steam or hot water, which hold about five times apart.

The column `heat_carrier` decides; else pressure and temperature; else the name, with a finding.
"""

import enum
from collections.abc import Callable

from cfp.base.problems import Finding, Level
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.inventory.steam import boiling_celsius
from cfp.builtin.iso14067.tables.flows import Flow

BOILING_CELSIUS = 100.0
LOWEST_MPA = 0.001
HIGHEST_MPA = 100.0
CRITICAL_MPA = 22.064
CRITICAL_CELSIUS = 373.946
ROUNDED_CELSIUS = 1.0
"""A temperature this little below boiling is that of saturated steam, rounded."""
_HOTTEST_NETWORK_CELSIUS = 150.0
"""District heating sends water out at up to about this."""

_Report = Callable[[Finding], object]


class HeatCarrier(enum.Enum):
    STEAM = "steam"
    HOT_WATER = "hot_water"


class _Faint(enum.Enum):
    HOT_WATER = "hot_water"


_NAMED = vocabulary.choice("heat.carrier", HeatCarrier)
_FAINTLY_NAMED = vocabulary.choice("heat.faint", _Faint)
_SAYS_STEAM = vocabulary.term("heat.carrier.steam")
_SAYS_WATER = vocabulary.term("heat.carrier.hot_water")


def boiling_point(mpa: float) -> float:
    """In °C. Above the critical pressure nothing boils, and the critical temperature stands in."""
    if mpa > CRITICAL_MPA:
        return CRITICAL_CELSIUS
    return boiling_celsius(mpa)


def carrier_of(row: Flow, report: _Report) -> HeatCarrier:
    """The carrier of a row that has a pressure or a temperature. `report` takes any finding."""
    by_cells = _carrier_by_cells(row)
    if row.heat_carrier is not None:
        stated = HeatCarrier(row.heat_carrier)
        _refuse_contradiction(row, stated, by_cells)
        return stated
    if by_cells is None:
        return _carrier_by_name(row, report)
    says_steam = bool(_SAYS_STEAM.find(row.name))
    says_water = bool(_SAYS_WATER.find(row.name))
    if says_steam != says_water:
        # A name that plainly says the opposite points to a slip, such as a gauge pressure.
        named = HeatCarrier.STEAM if says_steam else HeatCarrier.HOT_WATER
        _refuse_contradiction(row, named, by_cells)
    if by_cells is HeatCarrier.HOT_WATER and not says_water and _celsius(row) >= BOILING_CELSIUS:
        _warn(row, report, "guesses.below_boiling")
    return by_cells


def _carrier_by_cells(row: Flow) -> HeatCarrier | None:
    """None where both are possible: one of the two cells is blank, or it is just boiling."""
    if row.temperature is None:
        return None
    celsius = _celsius(row)
    if row.pressure is None:
        return HeatCarrier.HOT_WATER if celsius < BOILING_CELSIUS else None
    mpa = row.pressure.to("MPa")
    if mpa < LOWEST_MPA:
        return None
    if celsius > boiling_point(mpa) + ROUNDED_CELSIUS:
        return HeatCarrier.STEAM
    if celsius < boiling_point(mpa) - ROUNDED_CELSIUS:
        return HeatCarrier.HOT_WATER
    return None


def _refuse_contradiction(row: Flow, claimed: HeatCarrier, by_cells: HeatCarrier | None) -> None:
    if by_cells is None or by_cells is claimed:
        return
    if row.pressure is None:
        raise words.refusal("energy.needs_pressure", "pressure")
    mpa = row.pressure.to("MPa")
    key = "energy.not_water" if claimed is HeatCarrier.HOT_WATER else "energy.not_steam"
    raise words.refusal(key, "temperature", mpa=mpa, boiling=boiling_point(mpa))


def _carrier_by_name(row: Flow, report: _Report) -> HeatCarrier:
    at = row.at.in_column("name")
    remedy = words("guesses.state_carrier")
    says_water = _SAYS_WATER.find(row.name)
    if row.pressure is not None and not says_water:
        # Only saturated steam is known by its pressure alone, or is sold at its boiling point.
        return HeatCarrier.STEAM
    level: Level
    guess = _NAMED.guess(row.name)
    if guess is not None:
        is_doubtful = says_water and (_SAYS_STEAM.find(row.name) or _is_boiling(row))
        level = "warning" if is_doubtful else "note"
        return guess.accept(report, at, level=level, remedy=remedy)
    faint = _FAINTLY_NAMED.guess(row.name)
    if faint is not None:
        return HeatCarrier(faint.accept(report, at, level="warning", remedy=remedy).value)
    may_be_water = _celsius(row) <= _HOTTEST_NETWORK_CELSIUS
    level = "warning" if may_be_water else "note"
    _warn(row, report, "guesses.saturated", level)
    return HeatCarrier.STEAM


def _is_boiling(row: Flow) -> bool:
    """Where the cells leave the carrier open, having both means that they lie on the boil."""
    return row.pressure is not None and row.temperature is not None


def _celsius(row: Flow) -> float:
    return row.temperature.value if row.temperature else 0.0


def _warn(row: Flow, report: _Report, key: str, level: Level = "warning") -> None:
    at = row.at.in_column("temperature")
    values = {"name": row.name, "celsius": _celsius(row), "how": words("guesses.state_carrier")}
    report(words.finding("name.kind", level, key, at, **values))
