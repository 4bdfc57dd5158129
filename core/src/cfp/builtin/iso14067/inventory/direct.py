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
from cfp.builtin.iso14067.inventory.emitted import Emission, find_emission, parse_emission
from cfp.builtin.iso14067.inventory.flow_rows import plain_name
from cfp.builtin.iso14067.inventory.ledger import Ledger, flag
from cfp.builtin.iso14067.inventory.offsets import names_an_offset
from cfp.builtin.iso14067.inventory.steps import credit, step
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.library.gwp import ipcc_characterization
from cfp.builtin.library.patterns import Pattern
from cfp.model.cells import ChoiceCell
from cfp.model.choices import ORIGIN
from cfp.model.factor import Factor
from cfp.units.conversion import Step

_SPREAD_YEARS = 20.0
_DAYS_A_YEAR = 365.25
_GWP_SETS_DIFFER = 0.35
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
_WHERE = Pattern(
    r"烟[气囱道]中?的?|锅炉|窑炉|实测|在线监测|\b(stack|flue gas|boiler|kiln|measured)\b"
)
_POLLUTANT = Pattern(
    r"so[23x]|no[2x]?|co|cod(cr|mn)?|bod5?|t?ss|tn|tp|toc|aox|nh[34](-?n)?|h2s|hcl|hf|tsp|nmhc"
    r"|(nm|t)?vocs?|pm(2\.5|10)?|[二三]氧化硫|[氮硫]氧化物|[一二]氧化氮|一氧化碳|(化学|(五日)?生化)需氧量"
    r"|氨[氮气]?|总[氮磷]|悬浮物|颗粒物|[烟粉]尘|烟粉尘|挥发性有机(化合)?物|非甲烷总烃|硫化氢|[氯氟]化氢"
    r"|氟化物|沥青烟|石油类|sul(f|ph)ur(di)?oxides?|nitrogen(di)?oxides?|carbonmonoxide|ammonia"
    r"|dust|particulates?(matter)?|(bio)?chemicaloxygendemand|suspendedsolids|hydrogenfluoride"
    r"|fluorides?|volatileorganiccompounds?|total(nitrogen|phosphorus)|ammonianitrogen"
)
"""What permits list beside greenhouse gases. The IPCC gives none of them a GWP."""


def is_known_emission(name: str) -> bool:
    return _emission(name) is not None or _is_pollutant(name)


def _emission(name: str) -> Emission | None:
    """The gas, whatever its name adds about where it was measured."""
    return find_emission(plain_name(name)) or find_emission(_WHERE.removed_from(name))


def gases_of(name: str) -> tuple[str, ...]:
    """The greenhouse gases that a name stands for: one, those of a blend, or none."""
    emission = _emission(name)
    return tuple(gas for gas, _ in emission.parts) if emission else ()


def is_its_gwp(name: str, factors: Sequence[Factor]) -> bool:
    """Whether factors in CO2e per mass are near a GWP that the IPCC has given a known emission."""
    units = [factor.quantity.unit for factor in factors]
    if not all(u.gas in ("CO2", "CO2e") and u.per and u.per.is_like("kg") for u in units):
        return True
    size = sum(f.quantity.kg / u.per.scale for f, u in zip(factors, units, strict=True) if u.per)
    emission, table = _emission(name), ipcc_characterization("AR6").gwp100
    gwp = sum((table.of(gas) or 0.0) * share for gas, share in emission.parts) if emission else 0.0
    return math.isclose(size, gwp, rel_tol=0.0 if gwp == 1 else _GWP_SETS_DIFFER)


def _is_pollutant(name: str) -> bool:
    parts = re.split(r"[()]", name_key(plain_name(name)).removesuffix("排放"))
    return bool(_POLLUTANT.fullmatch(parts[0]))


def gas_factor(ledger: Ledger, row: Flow) -> tuple[Factor, ...]:
    """The gas that a row names, or each gas of its blend."""
    if row.kind == "emission" and _is_pollutant(row.name):
        flag(ledger, "input.unused", "note", "kinds.pollutant", row, "name")
        return (nothing(row, words("kinds.no_gwp")),)
    try:
        emission = _emission(row.name) or parse_emission(row.name)
    except StudyError as error:
        if row.kind == "removal" and names_an_offset(row.name):
            raise words.refusal("sums.offset_row", "name", name=row.name) from error
        raise StudyError(p.placed(row.at.in_column("name")) for p in error.problems) from error
    if emission.uncounted:
        flag(ledger, "input.unused", "note", "gases.uncounted", row, parts=emission.uncounted)
    if row.origin and emission.origin not in (None, row.origin):
        origin = ORIGIN.label(row.origin)
        flag(ledger, "name.kind", "warning", "kinds.other_origin", row, "origin", origin=origin)
    named = None if row.origin or row.kind == "land_conversion" else emission.origin
    return tuple(_gas(gas, share, named, emission.source) for gas, share in emission.parts)


@functools.lru_cache(maxsize=1024)
def _gas(gas: str, share: float, origin: str | None, source: Phrase) -> Factor:
    key = f"gas:{gas}" if share == 1 else f"gas:{gas}:{share}"
    source = source or words("inventory.direct")
    return Factor.of(share, f"kg{gas}/kg", source, key, uncertainty=0.0, origin=origin)


def nothing(row: Flow, reason: Phrase) -> Factor:
    """The factor of a row that adds nothing, for a reason that the report gives."""
    return Factor.of(0.0, f"kgCO2e/{row.unit}", reason, "nothing", uncertainty=0.0)


def carbonate_factor(ledger: Ledger, row: Flow) -> tuple[Factor, ...]:
    try:
        carbonate = _CARBONATE.parse(plain_name(row.name))
    except StudyError as error:
        raise StudyError(p.placed(row.at.in_column("name")) for p in error.problems) from error
    return ledger.factors(f"carbonate-{name_key(carbonate)}", row, row.name)


def is_known_carbonate(name: str) -> bool:
    with contextlib.suppress(StudyError):
        return bool(_CARBONATE.parse(plain_name(name)))
    return False


def scaling_steps(ledger: Ledger, row: Flow) -> tuple[Step, ...]:
    """What the row's kind does to its amount, whatever its factor."""
    if row.kind in ("removal", "avoided"):
        return (credit(),)
    if row.kind == "carbonate" and row.purity is not None:
        return (step("purity", row.purity, percent(row.purity, 6)),)
    if row.kind == "land_conversion":
        period, spread = ledger.study.settings.period, row.spread_years or _SPREAD_YEARS
        if period is None:
            at = ledger.study.settings.at.in_column("period")
            raise words.refusal("inventory.needs_period", at, name=row.name)
        years = 1.0 if period.days in (365, 366) else period.days / _DAYS_A_YEAR
        text = f"{formula_figure(years)}/{formula_figure(spread)}"
        return (step("spread", years / spread, text),)
    return ()
