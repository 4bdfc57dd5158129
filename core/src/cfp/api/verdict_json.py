"""The verdict on a study as JSON, with its balances and the evidence of its checklist."""

from typing import Any

import attrs

from cfp.base.text import Language, render
from cfp.model.balance import TOLERANCE, Balance, BalanceItem
from cfp.model.checklist import Assessment, Compared, Evidence, Examined, Quoted
from cfp.model.readiness import OpenPoint, Readiness
from cfp.model.standard import Rule


def readiness_json(readiness: Readiness, lang: Language) -> dict[str, Any]:
    return {
        "status": readiness.status.value,
        "summary": readiness.summary.render(lang),
        "counts": attrs.asdict(readiness.counts),
        "obstacles": [_point_json(point, lang) for point in readiness.obstacles],
        "limits": [_point_json(point, lang) for point in readiness.limits],
        "next_steps": [_step_json(point, lang) for point in readiness.next_steps],
    }


def _point_json(point: OpenPoint, lang: Language) -> dict[str, Any]:
    verdict = "not_met" if point.is_checked else "not_checked"
    return {
        "rule": point.rule,
        "clause": point.clause,
        "title": render(point.title, lang),
        "verdict": verdict,
    }


def _step_json(point: OpenPoint, lang: Language) -> dict[str, Any]:
    return {
        **_point_json(point, lang),
        "found": render(point.found, lang),
        "remedy": render(point.remedy, lang),
        "at": render(point.at, lang),
    }


def balance_json(balance: Balance, lang: Language) -> dict[str, Any]:
    def items(side: tuple[BalanceItem, ...]) -> list[dict[str, Any]]:
        return [{"label": render(item.label, lang), "value": item.value} for item in side]

    return {
        "kind": balance.kind.value,
        "process": balance.process,
        "unit": balance.kind.unit,
        "inputs": items(balance.inputs),
        "outputs": items(balance.outputs),
        "unexplained": balance.unexplained,
        "unmeasured": [render(name, lang) for name in balance.unmeasured],
        "reason": render(balance.reason, lang),
        "holds": balance.holds,
    }


def assessment_json(rule: Rule, assessment: Assessment, lang: Language) -> dict[str, Any]:
    """One entry of the checklist."""
    return {
        "rule": rule.id,
        "clause": rule.clause,
        "title": rule.title.render(lang),
        "verdict": assessment.verdict,
        "basis": render(assessment.basis, lang),
        "remedy": render(assessment.remedy, lang),
        "evidence": [evidence_json(fact, lang) for fact in assessment.evidence],
    }


def evidence_json(evidence: Evidence, lang: Language) -> dict[str, Any]:
    match evidence:
        case Compared():
            return {"kind": "compared", **attrs.asdict(evidence)}
        case Examined():
            return {"kind": "examined", "count": evidence.count}
        case Quoted():
            return {"kind": "quoted", "text": render(evidence.text, lang)}
        case Balance():
            return {
                "kind": "balance",
                "process": evidence.process,
                "gap": evidence.gap,
                "at_most": TOLERANCE,
            }
