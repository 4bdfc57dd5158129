"""Reading a ProductFootprint of PACT 2 or 3."""

import datetime
import math
import re
from typing import Any, NamedTuple

from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.base.translations import words
from cfp.builtin.pact.names import CAPTURE_PARTS, PACT_2_PARTS, PACT_PARTS, PACT_UNITS, VALID_YEARS
from cfp.builtin.pact.supplier_footprint import (
    EmissionPart,
    SupplierFootprint,
    figure_in,
    mass_bridges,
    years_later,
)
from cfp.model.period import Period
from cfp.model.supplier_statement import Supplied
from cfp.units.quantity import Quantity

_PARTS_TOLERANCE = 0.005
_HALF_A_DAY = datetime.timedelta(hours=12)
_GWP_KEYS = (
    "ipccCharacterizationFactors",
    "ipccCharacterizationFactorsSources",
    "characterizationFactors",
)


class _StatedFigures(NamedTuple):
    """The figures of either version, in kgCO2e for the quantity `per`."""

    per: Quantity
    fossil: float
    others: list[EmissionPart]
    doubts: list[str]
    """The keys of what the user is warned of, such as parts that do not add up."""


def from_pact(data: dict[str, Any], file: str) -> SupplierFootprint:
    """Read one footprint. A key of its `pcf` that is null counts as absent."""
    spec_version = str(data["specVersion"]).strip()
    if not spec_version.startswith(("2.", "3.")):
        raise words.refusal("supplier.version", version=spec_version)
    is_version_2 = spec_version.startswith("2.")
    pcf = {key: value for key, value in data["pcf"].items() if value is not None}
    read_figures = _version_2 if is_version_2 else _version_3
    per, fossil, others, doubts = _with_aircraft_apart(read_figures(pcf), pcf)
    is_active = name_key(str(data.get("status"))) == "active"
    if not is_active:
        doubts.append("deprecated")
    start, end = _reference_period(pcf)
    primary = _share(pcf, "primaryDataShare")
    exempted = _share(pcf, "exemptedEmissionsPercent")
    if None in (primary, exempted):
        doubts.append("percent")
    if "primaryDataShare" not in pcf:
        primary = None
    facts = Supplied(
        valid_until=_valid_until(data, end),
        product=str(data["productNameCompany"] or file),
        file=file,
        bridges=mass_bridges(figure_in(pcf, "productMassPerDeclaredUnit", default=0), per, file),
        primary_share=primary,
        exempted_share=exempted or 0.0,
        gwp_sets=_gwp_sets(pcf),
        sources=_secondary_sources(pcf),
        doubts=tuple(doubts),
    )
    citation = data["companyName"], facts.product, f"PACT {data['id'] or ''}".strip()
    version = 0
    if is_version_2:
        version = int(data.get("version") or 0)
    return SupplierFootprint(
        facts=facts,
        per=per,
        parts=[EmissionPart("fossil", fossil), *others],
        source=", ".join(str(part) for part in citation if part),
        year=Period(start, max(start, end - datetime.timedelta(days=1))).year,
        id=str(data["id"] or ""),
        is_current=is_active,
        replaces=tuple(map(str, data.get("precedingPfIds") or ())),
        version=version,
    )


def _version_3(pcf: dict[str, Any]) -> _StatedFigures:
    """Each figure is for the whole `declaredUnitAmount`."""
    per = _declared_unit(figure_in(pcf, "declaredUnitAmount"), pcf["declaredUnitOfMeasurement"])
    excluding = figure_in(pcf, "pcfExcludingBiogenicUptake")
    parts = _parts_by_origin(pcf, PACT_PARTS)
    for key, kind in CAPTURE_PARTS.items():
        if key in pcf:
            parts.append(EmissionPart("fossil", figure_in(pcf, key), kind))
    # The two totals rule, since the parts of a valid file need not add up to them.
    fossil = excluding - math.fsum(part.value for part in parts)
    uptake = figure_in(pcf, "pcfIncludingBiogenicUptake") - excluding
    doubts = []
    if not _agree(fossil, figure_in(pcf, "fossilGhgEmissions")):
        doubts.append("parts")
    if uptake < 0:
        doubts.append("uptake")
    return _StatedFigures(per, fossil, [*parts, EmissionPart("biogenic", uptake)], doubts)


def _version_2(pcf: dict[str, Any]) -> _StatedFigures:
    """Each figure is for one `declaredUnit`, whatever `unitaryProductAmount` is."""
    per = _declared_unit(1.0, pcf["declaredUnit"])
    excluding = figure_in(pcf, "pCfExcludingBiogenic")
    stated_fossil = figure_in(pcf, "fossilGhgEmissions")
    parts = _parts_by_origin(pcf, PACT_2_PARTS)
    added = math.fsum(part.value for part in parts)
    # Suppliers differ on whether the total "excluding biogenic" holds these parts.
    holds_parts = bool(added) and _agree(excluding, stated_fossil + added)
    fossil = excluding - added if holds_parts else excluding
    doubts = []
    if not _agree(fossil, stated_fossil):
        doubts.append("parts")
    if "pCfIncludingBiogenic" in pcf:
        rest = round(figure_in(pcf, "pCfIncludingBiogenic") - fossil - added, 15)
        if rest < 0 and not _agree(fossil + added + rest, fossil + added):
            doubts.append("uptake")
        parts.append(EmissionPart("biogenic", rest))
    elif not holds_parts:  # No total holds the parts, so they are not counted.
        if any(part.value for part in parts):
            doubts.append("no_biogenic")
        parts = []
    return _StatedFigures(per, fossil, parts, doubts)


def _parts_by_origin(pcf: dict[str, Any], origins: dict[str, str]) -> list[EmissionPart]:
    return [
        EmissionPart(origin, figure_in(pcf, key)) for key, origin in origins.items() if key in pcf
    ]


def _with_aircraft_apart(figures: _StatedFigures, pcf: dict[str, Any]) -> _StatedFigures:
    """PACT counts aircraft within the fossil part, and ISO 14067 reports them apart."""
    aircraft = figure_in(pcf, "aircraftGhgEmissions", default=0)
    if not aircraft:
        return figures
    if not 0 < aircraft <= figures.fossil:
        return figures._replace(doubts=[*figures.doubts, "aircraft"])
    others = [*figures.others, EmissionPart("fossil", aircraft, "aircraft")]
    return figures._replace(fossil=figures.fossil - aircraft, others=others)


def _reference_period(pcf: dict[str, Any]) -> tuple[datetime.date, datetime.date]:
    """Its first day, and the day after its last. It is a year where no end is given."""
    start = _day(pcf, "referencePeriodStart")
    if "referencePeriodEnd" in pcf:
        return start, _day(pcf, "referencePeriodEnd")
    return start, years_later(start, 1)


def _valid_until(data: dict[str, Any], period_end: datetime.date) -> datetime.date:
    if data.get("validityPeriodEnd"):
        return _day(data, "validityPeriodEnd")
    return years_later(period_end, VALID_YEARS)


def _gwp_sets(pcf: dict[str, Any]) -> tuple[str, ...]:
    for key in _GWP_KEYS:
        if pcf.get(key):
            return tuple(re.findall(r"AR\d+", str(pcf[key])))
    return ()


def _secondary_sources(pcf: dict[str, Any]) -> tuple[tuple[str, str], ...]:
    return tuple(
        (str(source["name"]), str(source["version"]))
        for source in pcf.get("secondaryEmissionFactorSources", ())
        if isinstance(source, dict) and source.get("name") and source.get("version")
    )


def _declared_unit(amount: float, unit: object) -> Quantity:
    spelling = PACT_UNITS.get(str(unit).strip().lower())
    if spelling is None:
        raise words.refusal("supplier.unit", unit=str(unit)[:40], known=list(PACT_UNITS))
    return Quantity.of(amount, spelling)


def _agree(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=_PARTS_TOLERANCE, abs_tol=1e-9)


def _share(pcf: dict[str, Any], key: str) -> float | None:
    """A percentage as a share. Zero where it is absent, and None where it is no percentage."""
    try:
        percent = figure_in(pcf, key, default=0)
    except StudyError:
        return None
    if not 0 <= percent <= 100:
        return None
    return percent / 100


def _day(data: dict[str, Any], key: str) -> datetime.date:
    """The day whose start is nearest: midnight in Beijing is 16:00 UTC on the day before."""
    text = str(data[key]).strip().upper()
    timestamp = text
    if len(text) == 4:  # Only a year.
        timestamp += "-01-01"
    try:
        moment = datetime.datetime.fromisoformat(timestamp)
    except ValueError as error:
        raise words.refusal("supplier.not_a_date", key=key, value=text[:40]) from error
    # Some write "no end" as the year 9999.
    return (min(moment.replace(tzinfo=None), datetime.datetime(9000, 1, 1)) + _HALF_A_DAY).date()
