"""Gases released or removed on site, and the CO2 of carbonates."""

import contextlib
import functools
import math
import re
from collections.abc import Sequence

from cfp.base.figures import formula_figure, percent
from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flow_rows import plain_name
from cfp.builtin.iso14067.inventory.gas_names import (
    ORIGIN_IN_NAME,
    Emission,
    find_emission,
    parse_emission,
)
from cfp.builtin.iso14067.inventory.multipliers import credit_step, step
from cfp.builtin.iso14067.inventory.offsets import names_an_offset
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.library.gwp import ipcc_characterization
from cfp.model.cells import ChoiceCell
from cfp.model.choices import ORIGIN
from cfp.model.factor import Factor
from cfp.units.conversion import Step
from cfp.units.gases import gas_key

_SPREAD_YEARS = 20.0
_DAYS_A_YEAR = 365.25
_GWP_SETS_DIFFER = 0.35
"""How far a user's GWP may lie from AR6's, and still be that of another of the IPCC's reports."""
_CARBONATE = ChoiceCell(
    {
        "CaCO3": (
            *("碳酸钙", "calcium carbonate", "limestone", "calcite"),
            *("石灰石", "石灰石粉", "方解石", "脱硫石灰石"),
        ),
        "MgCO3": ("碳酸镁", "magnesium carbonate", "magnesite", "菱镁矿", "菱镁石"),
        "dolomite": ("白云石",),
        "Na2CO3": ("碳酸钠", "sodium carbonate", "soda ash", "纯碱", "苏打"),
        "NaHCO3": ("碳酸氢钠", "sodium bicarbonate", "小苏打"),
    }
)
_WHERE = vocabulary.term("gases.where_measured")
_EMITTED = vocabulary.term("gases.emitted_suffix")
_POLLUTANT = vocabulary.term("gases.pollutant")


def is_known_emission(name: str) -> bool:
    """Whether a name is that of a greenhouse gas, or of a pollutant that has no GWP."""
    return emission_of(name) is not None or _is_pollutant(name)


def emission_of(name: str) -> Emission | None:
    """The gas, whatever its name adds about where it was measured."""
    return find_emission(plain_name(name)) or find_emission(_WHERE.removed_from(name))


def gases_of(name: str) -> tuple[str, ...]:
    """The greenhouse gases that a row's name stands for: one, those of a blend, or none.

    `gases_of("二氧化碳排放")` is `("CO2",)`. Use it to tell whether a row of the kind `emission`
    already holds a gas that your plugin works out.
    """
    emission = emission_of(name)
    if emission is None:
        return ()
    return tuple(gas for gas, _ in emission.parts)


def is_its_gwp(name: str, factors: Sequence[Factor]) -> bool:
    """Whether factors in CO2e per mass are near a GWP that the IPCC has given a known emission.

    Factors of any other sort cannot be compared, and pass.
    """
    size = 0.0
    for factor in factors:
        if factor.gas not in ("CO2", "CO2e") or factor.per_kg is None:
            return True
        size += factor.per_kg
    gwp = 0.0
    emission = emission_of(name)
    if emission is not None:
        table = ipcc_characterization("AR6").gwp100
        gwp = sum((table.of(gas) or 0.0) * share for gas, share in emission.parts)
    tolerance = 0.0 if gwp == 1 else _GWP_SETS_DIFFER
    return math.isclose(size, gwp, rel_tol=tolerance)


def _is_pollutant(name: str) -> bool:
    parts = re.split(r"[()]", _EMITTED.removed_from(name_key(plain_name(name))))
    return bool(_POLLUTANT.whole(parts[0]))


def gas_factor(ledger: CoreLedger, row: Flow) -> tuple[Factor, ...]:
    """The gas that a row names, or each gas of its blend."""
    if row.kind == "emission" and _is_pollutant(row.name):
        ledger.flag("input.unused", "note", "kinds.pollutant", row, "name")
        return (zero_factor(row, words("kinds.no_gwp")),)
    try:
        emission = emission_of(row.name) or parse_emission(row.name)
    except StudyError as error:
        if row.kind == "removal" and names_an_offset(row.name):
            raise words.refusal("sums.offset_row", "name", name=row.name) from error
        raise _at_name(error, row) from error
    if emission.uncounted:
        ledger.flag("input.unused", "note", "gases.uncounted", row, parts=emission.uncounted)
    if row.origin and emission.origin not in (None, row.origin):
        origin = ORIGIN.label(row.origin)
        ledger.flag("name.kind", "warning", "kinds.other_origin", row, "origin", origin=origin)
    named_origin = _origin_by_name(ledger, row, emission)
    return tuple(
        _factor_of_gas(gas, share, named_origin, emission.source) for gas, share in emission.parts
    )


def _at_name(error: StudyError, row: Flow) -> StudyError:
    return StudyError(problem.placed(row.at.in_column("name")) for problem in error.problems)


def _origin_by_name(ledger: CoreLedger, row: Flow, emission: Emission) -> str | None:
    if row.origin or row.kind == "land_conversion":
        return None
    guess = ORIGIN_IN_NAME.guess(gas_key(row.name))
    if guess is None or emission.origin in (None, "fossil"):
        return emission.origin  # Fossil is what a silent name gets too.
    at = row.at.in_column("origin")
    return str(guess.accept(ledger.append, at, remedy=words("guesses.state_origin")).value)


@functools.lru_cache(maxsize=1024)
def _factor_of_gas(gas: str, share: float, origin: str | None, source: Phrase) -> Factor:
    key = f"gas:{gas}"
    if share != 1:
        key += f":{share}"
    source = source or words("inventory.direct")
    return Factor.of(share, f"kg{gas}/kg", source, key, uncertainty=0.0, origin=origin)


def zero_factor(row: Flow, reason: Phrase) -> Factor:
    """The factor of a row that adds nothing, for a reason that the report gives."""
    return Factor.of(0.0, f"kgCO2e/{row.unit}", reason, "nothing", uncertainty=0.0)


def carbonate_factor(ledger: CoreLedger, row: Flow) -> tuple[Factor, ...]:
    """The library's CO2 from decomposing the carbonate that a row names."""
    try:
        carbonate = _CARBONATE.parse(plain_name(row.name))
    except StudyError as error:
        raise _at_name(error, row) from error
    return ledger.factors(f"carbonate-{name_key(carbonate)}", row, row.name)


def carbonate_of(name: str) -> str | None:
    """The carbonate that a name stands for, such as CaCO3."""
    with contextlib.suppress(StudyError):
        return str(_CARBONATE.parse(plain_name(name)))
    return None


def scaling_steps(ledger: CoreLedger, row: Flow) -> tuple[Step, ...]:
    """What the row's kind does to its amount, whatever its factor."""
    if row.kind in ("removal", "avoided"):
        return (credit_step(),)
    if row.kind == "carbonate" and row.purity is not None:
        return (step("purity", row.purity, percent(row.purity, 6)),)
    if row.kind == "land_conversion":
        period = ledger.study.settings.period
        spread = row.spread_years or _SPREAD_YEARS
        if period is None:
            at = ledger.study.settings.at.in_column("period")
            raise words.refusal("inventory.needs_period", at, name=row.name)
        years = period.days / _DAYS_A_YEAR
        if period.days in (365, 366):
            years = 1.0
        text = f"{formula_figure(years)}/{formula_figure(spread)}"
        return (step("spread", years / spread, text),)
    return ()
