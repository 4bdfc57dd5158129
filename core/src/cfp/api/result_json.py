"""The JSON result: kgCO2e per declared unit, unrounded."""

from typing import Any

from cfp.api.verdict_json import assessment_json, balance_json, readiness_json
from cfp.base.problems import Finding
from cfp.base.text import Language, render
from cfp.model.contributions import Contribution
from cfp.model.division import Division
from cfp.model.footprint import Footprint
from cfp.model.formats import RESULT_FORMAT
from cfp.model.review import Breakdown
from cfp.model.tiers import SupplierAsk, tier_shares, worth_asking
from cfp.units.conversion import amount_in_unit
from cfp.units.quantity import Quantity


def result_json(footprint: Footprint, lang: Language) -> dict[str, Any]:
    """A footprint as `cfp calc --json` prints it."""
    standard = footprint.study.standard
    settings = footprint.study.settings
    reference = Quantity(footprint.reference_flow, footprint.output.unit)
    result: dict[str, Any] = {
        key: supplement.as_json(lang) for key, supplement in footprint.supplements.items()
    }
    if not standard.is_footprint:
        result["is_footprint"] = False
    return result | {
        "format": RESULT_FORMAT,
        "standard": standard.id,
        "product": footprint.product,
        "declared_unit": footprint.declared_unit.spelled(),
        "mass": amount_in_unit(reference, "kg", footprint.output.bridges()),
        "unit": "kgCO2e",
        "period": settings.period and str(settings.period),
        "producer": settings.producer,
        "gwp": footprint.characterization.gwp100.name,
        "total": footprint.total,
        "cradle_to_gate": footprint.cradle_to_gate,
        "stages": dict(footprint.stages),
        "processes": dict(footprint.processes),
        "gases": dict(footprint.gases),
        "origins": dict(footprint.origins),
        "separate": dict(footprint.separate),
        "equivalents": dict(footprint.equivalents),
        "breakdowns": {view.key: _breakdown_json(view) for view in footprint.breakdowns},
        "hotspots": {
            "stages": list(footprint.hotspots.stages),
            "processes": list(footprint.hotspots.processes),
            "process_stages": list(footprint.hotspots.process_stages),
        },
        "quality": _quality_json(footprint, lang),
        "readiness": readiness_json(footprint.readiness, lang),
        "stage_states": {stage: state.value for stage, state in footprint.stage_states.items()},
        "balances": [balance_json(balance, lang) for balance in footprint.balances],
        "draft": footprint.is_draft,
        "estimate": footprint.is_estimate,
        "divisions": [
            _division_json(division, footprint.product) for division in footprint.divisions
        ],
        "tiers": tier_shares(footprint),
        "worth_asking": [_ask_json(ask, lang) for ask in worth_asking(footprint)],
        "checklist": [
            assessment_json(rule, assessment, lang)
            for rule, assessment in zip(standard.rules, footprint.checklist, strict=False)
        ],
        "lines": [_line_json(line, lang) for line in footprint.lines],
        "findings": [finding_json(finding, lang) for finding in footprint.findings],
    }


def _quality_json(footprint: Footprint, lang: Language) -> dict[str, Any]:
    """It has the same keys where the standard gives no rating."""
    result: dict[str, Any] = {
        "score": None,
        "grade": None,
        "stages": {},
        "primary_share": footprint.primary_share,
        "secondary_share": footprint.secondary_share,
        "suggested_share": 0.0,
    }
    quality = footprint.quality
    if quality is not None:
        result["score"] = quality.score
        result["grade"] = render(quality.grade, lang)
        result["stages"] = dict(quality.stages)
        result["suggested_share"] = quality.suggested
    return result


def _ask_json(ask: SupplierAsk, lang: Language) -> dict[str, Any]:
    return {
        "name": render(ask.name, lang),
        "supplier": ask.supplier,
        "tier": ask.tier,
        "share": ask.share,
    }


def _division_json(division: Division, product: str) -> dict[str, Any]:
    """Its figures are for the period, in its own unit."""
    return {
        "process": division.process,
        "name": division.name,
        "basis": division.basis.value,
        "unit": division.unit,
        "own": division.weights.get(product),
        "total": division.total,
        "used": division.used,
        "yield": division.implied_yield,
        "share": division.shares.get(product),
    }


def _breakdown_json(breakdown: Breakdown) -> dict[str, Any]:
    parts: dict[str, Any] = {}
    for part in breakdown.parts:
        if part.process:
            parts.setdefault(part.process, {})[part.key] = part.value
        else:
            parts[part.key] = part.value
    return parts


def _line_json(contribution: Contribution, lang: Language) -> dict[str, Any]:
    return {
        "process": contribution.process,
        "stage": contribution.stage,
        "name": render(contribution.line.name, lang),
        "detail": render(contribution.line.detail, lang),
        "category": contribution.line.category,
        "gas": contribution.line.factor.gas,
        "origin": contribution.line.origin,
        "tier": contribution.line.factor.tier,
        "aircraft": contribution.line.aircraft,
        "value": contribution.value,
        "formula": contribution.formula,
        "source": render(contribution.source, lang),
        "at": contribution.at.render(lang),
    }


def finding_json(finding: Finding, lang: Language) -> dict[str, Any]:
    return {
        "rule": finding.rule,
        "level": finding.level,
        "clause": finding.clause,
        "message": render(finding.message, lang),
        "remedy": render(finding.remedy, lang),
        "at": render(finding.at, lang),
        "effect": finding.effect,
        "like": [
            {"message": render(other.message, lang), "at": render(other.at, lang)}
            for other in finding.like
        ],
    }
