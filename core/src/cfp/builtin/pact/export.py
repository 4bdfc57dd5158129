"""A footprint as a PACT 3 ProductFootprint: cradle to gate, with delivery stated beside it."""

import collections
import datetime
import re
import uuid
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from cfp.base.problems import Place, Problem, StudyError
from cfp.base.text import Language, Phrase, Text, joined, render
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.period import valid_until
from cfp.builtin.pact.comment import differences_from_report, verdict_comments
from cfp.builtin.pact.decimals import decimal, to_twelve_digits
from cfp.builtin.pact.method import method_fields, validity
from cfp.builtin.pact.names import CAPTURE_PARTS, PACT_PARTS, PACT_UNITS
from cfp.model.columns import columns_of
from cfp.model.footprint import Contribution, Footprint, StageState
from cfp.model.period import Period
from cfp.model.stages import after_gate, iso_stage, stage_label
from cfp.model.study import require_footprint
from cfp.model.tables.activity import Activity
from cfp.units.conversion import measure
from cfp.units.quantity import Quantity

SPEC_VERSION = "3.0.3"

_FOSSIL, _UPTAKE = "fossilGhgEmissions", "biogenicCO2Uptake"
_LAND_EMISSIONS = "landManagementBiogenicCO2Emissions"
_LAND_REMOVALS = "landManagementBiogenicCO2Removals"
_CAPTURES: dict[str, str] = {apart: key for key, apart in CAPTURE_PARTS.items()}
_IDS = uuid.uuid5(uuid.NAMESPACE_OID, "cfp")


def pact_json(footprint: Footprint, lang: Language) -> dict[str, Any]:
    require_footprint(footprint.study)
    settings = footprint.settings
    gate = [line for line in footprint.lines if not after_gate(line.stage)]
    parts, notes = _parts(gate)
    if problems := list(_problems(footprint, parts)):
        raise StudyError(problems)
    assert settings.period is not None
    excluding = sum(value for key, value in parts.items() if key != _UPTAKE)
    pcf = {
        **_product(footprint),
        **_coverage(footprint, settings.period, lang),
        "pcfExcludingBiogenicUptake": decimal(excluding),
        "pcfIncludingBiogenicUptake": decimal(excluding + parts[_UPTAKE]),
        **{key: decimal(value) for key, value in parts.items()},
        **_beside(footprint, gate),
        **method_fields(footprint, [c for c in gate if _part_of(c) != _UPTAKE], lang),
    }
    company = settings.company_id or uuid.uuid5(_IDS, f"{settings.producer}").urn
    product = uuid.uuid5(_IDS, f"{company}/{footprint.product}").urn
    valid, lapsed = validity(settings.period, gate, until=valid_until(settings))
    differences = differences_from_report(footprint, float(pcf["primaryDataShare"]))
    said = (*_comments(footprint, gate, parts), *differences, *notes, *lapsed)
    comment = joined(*said, between=Text(" ", ""))
    return {
        "id": str(uuid.uuid4()),
        "specVersion": SPEC_VERSION,
        "created": f"{datetime.datetime.now(datetime.UTC):%Y-%m-%dT%H:%M:%SZ}",
        "status": "Active",
        **valid,
        "companyName": settings.producer,
        "companyIds": [company],
        "productDescription": settings.description or footprint.product,
        "productIds": [settings.product_id or product],
        "productNameCompany": footprint.product,
        "comment": comment.render(lang),
        "pcf": {key: value for key, value in pcf.items() if value is not None},
    }


def _part_of(contribution: Contribution) -> str:
    line = contribution.line
    if contribution.value < 0 and line.origin == "fossil" and line.factor.gas.startswith("CO2"):
        if line.factor.supplied and line.factor.supplied.part in _CAPTURES:
            return _CAPTURES[line.factor.supplied.part]
        if line.category == "removal":
            return _CAPTURES["capture"]
    if line.origin == "land_use":
        return _LAND_EMISSIONS if contribution.value > 0 else _LAND_REMOVALS
    if line.origin == "biogenic":
        uptake = line.factor.gas == "CO2" or (line.factor.gas == "CO2e" and contribution.value < 0)
        return _UPTAKE if uptake else "biogenicNonCO2Emissions"
    return "landUseChangeGhgEmissions" if line.origin == "dluc" else _FOSSIL


def _parts(gate: list[Contribution]) -> tuple[dict[str, Decimal], list[Text]]:
    """Rounded before they are added, so that the totals are their exact sums."""
    sums = collections.defaultdict(float, dict.fromkeys([_FOSSIL, *PACT_PARTS, _UPTAKE], 0.0))
    for contribution in gate:
        sums[_part_of(contribution)] += contribution.value
    notes = []
    # PACT nets biogenic CO2, and has one field only for a net release of it.
    if sums[_UPTAKE] > 0:
        notes.append(words("pact.net_biogenic", value=sums[_UPTAKE]))
        sums[_LAND_EMISSIONS] += sums[_UPTAKE]
        sums[_UPTAKE] = 0.0
    return {key: to_twelve_digits(value) for key, value in sums.items()}, notes


def _problems(footprint: Footprint, parts: dict[str, Decimal]) -> Iterator[Problem]:
    settings, output = footprint.settings, footprint.output
    columns = columns_of(type(settings))
    for finding in footprint.findings:
        for one in (finding, *finding.like) if finding.rule == "factor.unconfirmed" else ():
            yield words.problem("pact.unconfirmed", one.at or Place(footprint.study.file))
    for key in ("producer", "period"):
        if getattr(settings, key) is None:
            yield words.problem("pact.needs", settings.at.in_column(key), help=columns[key].help)
    for key, pattern in (
        ("company_id", r"(?i:urn):[\w-]+:\S+"),
        ("product_id", r"(?i:urn):[\w-]+:\S+"),
        ("country", r"[A-Z]{2}(-[A-Z0-9]{1,3})?"),
    ):
        if (value := getattr(settings, key)) and not re.fullmatch(pattern, value):
            at = settings.at.in_column(key)
            yield words.problem("pact.malformed", at, value=value, help=columns[key].help)
    mass = _mass(footprint)
    if mass is None or _declared(footprint) is None:
        yield words.problem("pact.needs_mass", output.at.in_column("unit_mass"))
    if mass != 0 and output.fossil_carbon is None:
        yield words.problem("pact.needs_carbon", output.at.in_column("fossil_carbon"))
    if not {"raw_materials", "production"} <= set(map(iso_stage, footprint.stages)):
        yield words.problem("pact.partial", settings.at.in_column("stages"))
    for key, value in parts.items():
        if value < 0 and key not in (_UPTAKE, _LAND_REMOVALS, *CAPTURE_PARTS):
            at = Place(footprint.study.file)
            yield words.problem("pact.negative", at, field=key, value=float(value))


def _measure(footprint: Footprint, unit: str) -> float | None:
    flow = Quantity(footprint.reference_flow, footprint.output.unit)
    return measure(flow, unit, footprint.output.bridges())


def _mass(footprint: Footprint) -> float | None:
    """Energy and services have none, which PACT writes as 0."""
    weightless = any(footprint.output.unit.is_like(unit) for unit in ("MJ", "tkm", "h"))
    return _measure(footprint, "kg") or (0.0 if weightless else None)


def _declared(footprint: Footprint) -> tuple[str, float] | None:
    """The declared unit in PACT's nearest unit: it has no tonne and no metre."""
    unit = footprint.declared_unit.unit
    alike = [name for name, spelling in PACT_UNITS.items() if unit.is_like(spelling)]
    small = unit.name.endswith(("litre", "watt_hour"))
    for name in (alike[::-1] if small else alike) or ["square meter", "kilogram"]:
        if amount := _measure(footprint, PACT_UNITS[name]):
            return name, amount
    return None


def _product(footprint: Footprint) -> dict[str, Any]:
    declared, mass, output = _declared(footprint), _mass(footprint) or 0.0, footprint.output
    assert declared is not None
    biogenic = output.biogenic_carbon
    return {
        "declaredUnitOfMeasurement": declared[0],
        "declaredUnitAmount": decimal(declared[1]),
        "productMassPerDeclaredUnit": decimal(mass),
        "fossilCarbonContent": decimal(mass * (output.fossil_carbon or 0.0)),
        "biogenicCarbonContent": None if biogenic is None else decimal(mass * biogenic),
    }


def _coverage(footprint: Footprint, period: Period, lang: Language) -> dict[str, Any]:
    country = footprint.study.settings.country
    geography = "geographyCountrySubdivision" if country and "-" in country else "geographyCountry"
    stages = [
        stage_label(stage)
        for stage, state in footprint.stage_states.items()
        if state is StageState.HAS_DATA and not after_gate(stage)
    ]
    return {
        "referencePeriodStart": f"{period.start}T00:00:00Z",
        "referencePeriodEnd": f"{period.end + datetime.timedelta(days=1)}T00:00:00Z",
        geography: country,
        "boundaryProcessesDescription": render(stages, lang),
        "packagingEmissionsIncluded": bool(footprint.study.settings.packaging_included),
    }


def _beside(footprint: Footprint, gate: list[Contribution]) -> dict[str, Any]:
    def positive(value: float) -> str | None:
        return decimal(value) if value > 0 else None

    # PACT forbids the figure for a delivery that the customer owns or pays for.
    delivery = _delivery(footprint) if footprint.study.settings.delivers else 0.0
    packaging = _packaging(footprint, gate)
    leakage = [
        c for c in footprint.set_aside if c.line.origin == "iluc" and not after_gate(c.stage)
    ]
    return {
        "aircraftGhgEmissions": positive(sum(c.value for c in gate if c.line.aircraft)) or "0",
        "landCarbonLeakage": positive(sum(c.value for c in leakage)),
        "outboundLogisticsGhgEmissions": positive(delivery),
        "packagingGhgEmissions": None if packaging is None else decimal(packaging),
        "ccsTechnologicalCO2CaptureIncluded": any(_part_of(c) in CAPTURE_PARTS for c in gate),
    }


def _packaging(footprint: Footprint, gate: list[Contribution]) -> float | None:
    """Without biogenic uptake. None where it is not included, or no row is stated to be it."""
    parts = [c for c in gate if _is_packaging(c.line.row) and _part_of(c) != _UPTAKE]
    if not parts or not footprint.study.settings.packaging_included:
        return None
    return max(0.0, sum(c.value for c in parts))


def _is_packaging(row: Activity) -> bool:
    """A sector may have its own column for the type of a material."""
    is_typed_so = getattr(row, "material_type", None) == "packaging"
    return is_typed_so or getattr(row, "packaging", None) is True


def _delivery(footprint: Footprint) -> float:
    later = (c for c in footprint.lines if iso_stage(c.stage) == "distribution")
    return sum(c.value for c in later if _part_of(c) != _UPTAKE)


def _comments(
    footprint: Footprint, gate: list[Contribution], parts: dict[str, Decimal]
) -> Iterator[Phrase]:
    settings = footprint.study.settings
    output = footprint.output
    yield from verdict_comments(footprint)
    if settings.packaging_included is None:
        yield words("pact.packaging_unstated")
    elif not settings.packaging_included and any(_is_packaging(c.line.row) for c in gate):
        yield words("pact.has_packaging")
    elif settings.packaging_included and _packaging(footprint, gate) is None:
        yield words("pact.packaging_unmarked")
    if settings.delivers is None and _delivery(footprint) > 0:
        yield words("pact.delivery_unstated")
    if None in (output.pact_technology, output.pact_geography, output.pact_time):
        yield words("pact.unrated")
    if output.biogenic_carbon and not parts[_UPTAKE]:
        yield words("pact.no_uptake")
