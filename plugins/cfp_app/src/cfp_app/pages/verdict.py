"""The one verdict on a study, and its balances, as the pages show them."""

from cfp import Finding, Footprint, Problem
from cfp.sector import Balance, BalanceItem, OpenPoint, Phrase, Place, Readiness, figure, percent
from cfp_app.server.calls import Call, Json
from cfp_app.texts import words

_LEVELS = {"ready": "good", "ready_with_limits": "warning", "not_ready": "error"}
_MOST_BALANCES = 20
_MOST_UNMEASURED_NAMED = 3


def verdict_json(call: Call, readiness: Readiness) -> Json:
    """Only a study that is ready, with no limit, is green."""
    return {
        "status": readiness.status.value,
        "level": _LEVELS[readiness.status.value],
        "label": call.say(readiness.status.label),
        "headline": call.say(readiness.headline),
        "tally": call.say(readiness.tally),
        "obstacles": len(readiness.obstacles),
        "limits": [call.say(point.label) for point in readiness.limits],
    }


def as_problem(step: OpenPoint) -> Problem:
    """A step of the verdict, so that it leads to its cell as any fault does."""
    return Problem(step.label, step.remedy, step.at or Place())


def finding_as_problem(finding: Finding) -> Problem:
    return Problem(finding.message, finding.remedy, finding.at or Place())


def balances_json(call: Call, footprint: Footprint) -> list[Json]:
    """The balances of mass and the like. Those that do not close come first."""
    ranked = sorted(footprint.balances, key=lambda balance: balance.holds)
    return [_balance_json(call, balance) for balance in ranked[:_MOST_BALANCES]]


def _balance_json(call: Call, balance: Balance) -> Json:
    def side(items: tuple[BalanceItem, ...]) -> list[str]:
        return [
            f"{call.say(item.label)} {figure(item.value)} {balance.kind.unit}" for item in items
        ]

    difference = figure(round(balance.unexplained, 6))
    gap = f"{difference} {balance.kind.unit} ({percent(round(balance.gap, 4))})"
    remark: Phrase = ""
    if balance.unmeasured:
        gap = "—"
        remark = words("check.unmeasured", names=list(balance.unmeasured[:_MOST_UNMEASURED_NAMED]))
    elif not balance.is_close:
        remark = balance.reason
    return {
        "kind": call.say(balance.kind.label),
        "process": balance.process,
        "inputs": side(balance.inputs),
        "outputs": side(balance.outputs),
        "gap": gap,
        "remark": call.say(remark),
        "holds": balance.holds,
    }
