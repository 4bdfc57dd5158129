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


class _Figures(NamedTuple):
    per: Quantity
    fossil: float
    others: list[EmissionPart]
    doubts: dict[str, bool]


def from_pact(data: dict[str, Any], file: str) -> SupplierFootprint:
    """One footprint. A key of its `pcf` that is null counts as absent."""
    version = str(data["specVersion"]).strip()
    if not version.startswith(("2.", "3.")):
        raise words.refusal("supplier.version", version=version)
    pcf = {key: value for key, value in data["pcf"].items() if value is not None}
    per, fossil, others, doubts = (_version_2 if version[0] == "2" else _version_3)(pcf)
    aircraft = figure_in(pcf, "aircraftGhgEmissions", 0)
    if 0 < aircraft <= fossil:
        fossil, others = fossil - aircraft, [*others, EmissionPart("fossil", aircraft, "aircraft")]
    elif aircraft:
        doubts["aircraft"] = True
    doubts["deprecated"] = name_key(str(data.get("status"))) != "active"
    start = _day(pcf, "referencePeriodStart")
    end = _day(pcf, "referencePeriodEnd") if "referencePeriodEnd" in pcf else years_later(start, 1)
    until = data.get("validityPeriodEnd") and _day(data, "validityPeriodEnd")
    gwp = next((pcf[key] for key in _GWP_KEYS if pcf.get(key)), ())
    primary = _share(pcf, "primaryDataShare")
    exempted = _share(pcf, "exemptedEmissionsPercent")
    if None in (primary, exempted):
        doubts["percent"] = True
    facts = Supplied(
        product=str(data["productNameCompany"] or file),
        file=file,
        bridges=mass_bridges(figure_in(pcf, "productMassPerDeclaredUnit", 0), per, file),
        primary_share=primary if "primaryDataShare" in pcf else None,
        exempted_share=exempted or 0.0,
        gwp_sets=tuple(re.findall(r"AR\d+", str(gwp))),
        valid_until=until or years_later(end, VALID_YEARS),
        sources=tuple(
            (str(source["name"]), str(source["version"]))
            for source in pcf.get("secondaryEmissionFactorSources", ())
            if isinstance(source, dict) and source.get("name") and source.get("version")
        ),
        doubts=tuple(key for key, holds in doubts.items() if holds),
    )
    cited = data["companyName"], facts.product, f"PACT {data['id'] or ''}".strip()
    return SupplierFootprint(
        facts=facts,
        per=per,
        parts=[EmissionPart("fossil", fossil), *others],
        source=", ".join(str(part) for part in cited if part),
        year=Period(start, max(start, end - datetime.timedelta(1))).year,
        id=str(data["id"] or ""),
        is_current=not doubts["deprecated"],
        replaces=tuple(map(str, data.get("precedingPfIds") or ())),
        version=int(data.get("version") or 0) if version[0] == "2" else 0,
    )


def _version_3(pcf: dict[str, Any]) -> _Figures:
    """Each figure is for the whole `declaredUnitAmount`."""
    per = _declared(figure_in(pcf, "declaredUnitAmount"), pcf["declaredUnitOfMeasurement"])
    excluding = figure_in(pcf, "pcfExcludingBiogenicUptake")
    parts = [
        EmissionPart(origin, figure_in(pcf, key))
        for key, origin in PACT_PARTS.items()
        if key in pcf
    ]
    parts += [
        EmissionPart("fossil", figure_in(pcf, k), apart)
        for k, apart in CAPTURE_PARTS.items()
        if k in pcf
    ]
    # The two totals rule, since the parts of a valid file need not add up to them.
    fossil = excluding - math.fsum(part.value for part in parts)
    uptake = figure_in(pcf, "pcfIncludingBiogenicUptake") - excluding
    doubts = {
        "parts": not _agree(fossil, figure_in(pcf, "fossilGhgEmissions")),
        "uptake": uptake < 0,
    }
    return _Figures(per, fossil, [*parts, EmissionPart("biogenic", uptake)], doubts)


def _version_2(pcf: dict[str, Any]) -> _Figures:
    """Each figure is for one `declaredUnit`, whatever `unitaryProductAmount` is."""
    per = _declared(1.0, pcf["declaredUnit"])
    excluding, stated = figure_in(pcf, "pCfExcludingBiogenic"), figure_in(pcf, "fossilGhgEmissions")
    parts = [
        EmissionPart(origin, figure_in(pcf, key))
        for key, origin in PACT_2_PARTS.items()
        if key in pcf
    ]
    added = math.fsum(part.value for part in parts)
    # Suppliers differ on whether the total "excluding biogenic" holds these parts.
    inside = bool(added) and _agree(excluding, stated + added)
    fossil = excluding - added if inside else excluding
    doubts = {"parts": not _agree(fossil, stated)}
    if "pCfIncludingBiogenic" not in pcf:
        doubts["no_biogenic"] = not inside and any(part.value for part in parts)
        return _Figures(per, fossil, parts if inside else [], doubts)
    rest = round(figure_in(pcf, "pCfIncludingBiogenic") - fossil - added, 15)
    doubts["uptake"] = rest < 0 and not _agree(fossil + added + rest, fossil + added)
    return _Figures(per, fossil, [*parts, EmissionPart("biogenic", rest)], doubts)


def _declared(amount: float, unit: object) -> Quantity:
    if (known := PACT_UNITS.get(str(unit).strip().lower())) is None:
        raise words.refusal("supplier.unit", unit=str(unit)[:40], known=list(PACT_UNITS))
    return Quantity.of(amount, known)


def _agree(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=_PARTS_TOLERANCE, abs_tol=1e-9)


def _share(pcf: dict[str, Any], key: str) -> float | None:
    """None for what is no percentage."""
    try:
        percent = figure_in(pcf, key, 0)
    except StudyError:
        return None
    return percent / 100 if 0 <= percent <= 100 else None


def _day(data: dict[str, Any], key: str) -> datetime.date:
    """The day whose start is nearest: midnight in Beijing is 16:00 UTC on the day before."""
    text = str(data[key]).strip().upper()
    try:
        moment = datetime.datetime.fromisoformat(f"{text}-01-01" if len(text) == 4 else text)
    except ValueError as error:
        raise words.refusal("supplier.not_a_date", key=key, value=text[:40]) from error
    # Some write "no end" as the year 9999.
    return (min(moment.replace(tzinfo=None), datetime.datetime(9000, 1, 1)) + _HALF_A_DAY).date()
