"""A footprint as a PACT 3 ProductFootprint: cradle to gate, with delivery stated beside it."""

import datetime
import re
import uuid
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from cfp.base.problems import Place, Problem, StudyError
from cfp.base.text import Language, Text, joined, render
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.period import valid_until
from cfp.builtin.pact.comment import differences_from_report, omitted_fields, verdict_comments
from cfp.builtin.pact.decimals import decimal
from cfp.builtin.pact.emission_fields import (
    MAY_BE_NEGATIVE,
    UPTAKE,
    separate_fields,
    sum_by_field,
    without_uptake,
)
from cfp.builtin.pact.method import method_fields, validity
from cfp.builtin.pact.names import PACT_UNITS
from cfp.model.columns import columns_of
from cfp.model.footprint import Footprint, StageState
from cfp.model.period import Period
from cfp.model.stages import after_gate, iso_stage, stage_label
from cfp.model.study import require_footprint
from cfp.units.conversion import amount_in_unit
from cfp.units.quantity import Quantity

SPEC_VERSION = "3.0.3"

_IDS = uuid.uuid5(uuid.NAMESPACE_OID, "cfp")
"""Where the study gives no id, one is made from the name, and so is the same in every export."""
_URN = r"(?i:urn):[\w-]+:\S+"
_PATTERNS = {"company_id": _URN, "product_id": _URN, "country": r"[A-Z]{2}(-[A-Z0-9]{1,3})?"}


class _PactUnit(NamedTuple):
    """The declared unit as an amount of one of PACT's own units."""

    name: str
    amount: float


def pact_json(footprint: Footprint, lang: Language) -> dict[str, Any]:
    """The whole ProductFootprint. All that PACT requires and the study lacks is refused at once."""
    require_footprint(footprint.study)
    settings = footprint.settings
    gate = [part for part in footprint.lines if not after_gate(part.stage)]
    sums, notes = sum_by_field(gate)
    problems = [*_problems_of_study(footprint), *_problems_of_result(footprint, sums)]
    if problems:
        raise StudyError(problems)
    assert settings.period is not None
    excluding_uptake = sum(kg for field, kg in sums.items() if field != UPTAKE)
    pcf = {
        **_product_fields(footprint),
        **_coverage_fields(footprint, settings.period, lang),
        "pcfExcludingBiogenicUptake": decimal(excluding_uptake),
        "pcfIncludingBiogenicUptake": decimal(excluding_uptake + sums[UPTAKE]),
        **{field: decimal(kg) for field, kg in sums.items()},
        **separate_fields(footprint, gate),
        **method_fields(footprint, without_uptake(gate), lang),
    }
    company = settings.company_id or uuid.uuid5(_IDS, f"{settings.producer}").urn
    product = settings.product_id or uuid.uuid5(_IDS, f"{company}/{footprint.product}").urn
    validity_fields, lapsed = validity(settings.period, gate, until=valid_until(settings))
    comment = joined(
        *verdict_comments(footprint),
        *omitted_fields(footprint, gate, has_uptake=bool(sums[UPTAKE])),
        *differences_from_report(footprint, float(pcf["primaryDataShare"])),
        *notes,
        *lapsed,
        between=Text(" ", ""),
    )
    return {
        "id": str(uuid.uuid4()),
        "specVersion": SPEC_VERSION,
        "created": f"{datetime.datetime.now(datetime.UTC):%Y-%m-%dT%H:%M:%SZ}",
        "status": "Active",
        **validity_fields,
        "companyName": settings.producer,
        "companyIds": [company],
        "productDescription": settings.description or footprint.product,
        "productIds": [product],
        "productNameCompany": footprint.product,
        "comment": comment.render(lang),
        "pcf": {field: value for field, value in pcf.items() if value is not None},
    }


def _problems_of_study(footprint: Footprint) -> Iterator[Problem]:
    """Unconfirmed factors, and keys of the study that are missing or not in PACT's form."""
    for finding in footprint.findings:
        if finding.rule == "factor.unconfirmed":
            for case in (finding, *finding.like):
                yield words.problem("pact.unconfirmed", case.at or Place(footprint.study.file))
    settings = footprint.settings
    columns = columns_of(type(settings))
    for key in ("producer", "period"):
        if getattr(settings, key) is None:
            yield words.problem("pact.needs", settings.at.in_column(key), help=columns[key].help)
    for key, pattern in _PATTERNS.items():
        value = getattr(settings, key)
        if value and not re.fullmatch(pattern, value):
            at = settings.at.in_column(key)
            yield words.problem("pact.malformed", at, value=value, help=columns[key].help)


def _problems_of_result(footprint: Footprint, sums: dict[str, Decimal]) -> Iterator[Problem]:
    """What PACT must know of the product, and results that it has no way to state."""
    output = footprint.output
    mass = _product_mass(footprint)
    if mass is None or _pact_unit(footprint) is None:
        yield words.problem("pact.needs_mass", output.at.in_column("unit_mass"))
    if mass != 0 and output.fossil_carbon is None:
        yield words.problem("pact.needs_carbon", output.at.in_column("fossil_carbon"))
    if not {"raw_materials", "production"} <= set(map(iso_stage, footprint.stages)):
        yield words.problem("pact.partial", footprint.settings.at.in_column("stages"))
    for field, kg in sums.items():
        if kg < 0 and field not in MAY_BE_NEGATIVE:
            at = Place(footprint.study.file)
            yield words.problem("pact.negative", at, field=field, value=float(kg))


def _reference_flow_in(footprint: Footprint, unit: str) -> float | None:
    flow = Quantity(footprint.reference_flow, footprint.output.unit)
    return amount_in_unit(flow, unit, footprint.output.bridges())


def _product_mass(footprint: Footprint) -> float | None:
    """In kg, or None where it is not known. PACT writes that of energy and services as 0."""
    kg = _reference_flow_in(footprint, "kg")
    if kg:
        return kg
    if any(footprint.output.unit.is_like(unit) for unit in ("MJ", "tkm", "h")):
        return 0.0
    return None


def _pact_unit(footprint: Footprint) -> _PactUnit | None:
    """The declared unit in PACT's nearest unit: it has no tonne and no metre."""
    unit = footprint.declared_unit.unit
    names = [name for name, spelling in PACT_UNITS.items() if unit.is_like(spelling)]
    # PACT has two units each for volume and energy, and these are nearer to the second.
    if unit.name.endswith(("litre", "watt_hour")):
        names.reverse()
    for name in names or ["square meter", "kilogram"]:
        amount = _reference_flow_in(footprint, PACT_UNITS[name])
        if amount:
            return _PactUnit(name, amount)
    return None


def _product_fields(footprint: Footprint) -> dict[str, Any]:
    unit = _pact_unit(footprint)
    assert unit is not None
    mass = _product_mass(footprint) or 0.0
    output = footprint.output
    fields = {
        "declaredUnitOfMeasurement": unit.name,
        "declaredUnitAmount": decimal(unit.amount),
        "productMassPerDeclaredUnit": decimal(mass),
        "fossilCarbonContent": decimal(mass * (output.fossil_carbon or 0.0)),
    }
    if output.biogenic_carbon is not None:
        fields["biogenicCarbonContent"] = decimal(mass * output.biogenic_carbon)
    return fields


def _coverage_fields(footprint: Footprint, period: Period, lang: Language) -> dict[str, Any]:
    settings = footprint.study.settings
    geography = "geographyCountry"
    if settings.country and "-" in settings.country:
        geography = "geographyCountrySubdivision"
    stages = [
        stage_label(stage)
        for stage, state in footprint.stage_states.items()
        if state is StageState.HAS_DATA and not after_gate(stage)
    ]
    return {
        "referencePeriodStart": f"{period.start}T00:00:00Z",
        # PACT's end is exclusive.
        "referencePeriodEnd": f"{period.end + datetime.timedelta(days=1)}T00:00:00Z",
        geography: settings.country,
        "boundaryProcessesDescription": render(stages, lang),
        "packagingEmissionsIncluded": bool(settings.packaging_included),
    }
