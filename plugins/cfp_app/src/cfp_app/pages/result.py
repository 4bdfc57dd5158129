"""The Result page: the footprint's parts, the lines behind each, and its analyses."""

import itertools
import math
from typing import get_args

import cfp
from cfp import Footprint
from cfp.extension import tier_label, worth_asking
from cfp.sector import Contribution, StageState, Tier, stage_label
from cfp_app.pages.figures import (
    formula_text,
    headline,
    kg_per_result_unit,
    part_json,
    result_figure,
    share_text,
    typeset,
    with_word_for_pieces,
)
from cfp_app.pages.other_standard import supplements_json
from cfp_app.pages.result_views import VIEWS, sankey_json, sums_by
from cfp_app.server.calls import Call, Json
from cfp_app.studies.outcome import RowIds
from cfp_app.texts import words

_TIERS: tuple[Tier, ...] = get_args(Tier)
_MOST_HOTSPOTS = 8
_MOST_DRIVERS = 5
_MOST_LINES = 200
_MOST_PRODUCTS = 10_000
_MOST_SUPPLIERS_TO_ASK = 4
_DRAWS = 10_000


def overview(call: Call) -> Json:
    """The total, and its parts by stage, by name and by the tier of their factors."""
    outcome = call.study.outcome()
    footprint = outcome.footprint
    if footprint is None:
        return {"result": None}
    study = footprint.study
    # The one error among them sums up the others, and tells which command to run.
    assumptions = [
        finding.message
        for finding in footprint.findings
        if finding.rule == "draft" and finding.level != "error"
    ]
    return {
        "result": {**headline(footprint), "draft": outcome.is_draft},
        "standard": call.say(study.standard.title),
        "period": call.say(study.settings.period),
        "gwp": footprint.characterization.gwp100.name,
        "made_up": bool(study.settings.made_up),
        "assumptions": list(map(call.say, assumptions[:_MOST_LINES])),
        "line_count": len(footprint.lines),
        "cradle_to_gate": result_figure(study.standard, footprint.cradle_to_gate),
        "equivalents": _equivalents_json(call, footprint),
        "stages": _stages_json(call, footprint),
        "hotspots": _hotspots_json(call, footprint),
        "tiers": _tiers_json(call, footprint),
        "asks": [
            {"name": call.say(ask.name), "share": share_text(ask.share)}
            | outcome.counted_rows.locate(ask.at)
            for ask in worth_asking(footprint, _MOST_SUPPLIERS_TO_ASK)
        ],
        "supplements": supplements_json(call, footprint),
        "sankey": sankey_json(call, footprint),
    }


def lines(call: Call) -> Json:
    """The lines behind a figure, largest first: those with `view`'s key, or with none of some."""
    outcome = call.study.outcome()
    footprint = outcome.require_footprint()
    key_of = VIEWS.get(call.query.get("view", ""))
    chosen = list(footprint.lines)
    if key_of and "is" in call.query:
        chosen = [line for line in chosen if key_of(line) == call.query["is"]]
    elif key_of:
        left_out = call.query.get("except", "").split("\n")
        chosen = [line for line in chosen if key_of(line) not in left_out]
    chosen.sort(key=lambda line: -abs(line.value))
    return {
        **part_json(footprint, math.fsum(line.value for line in chosen)),
        "count": len(chosen),
        "lines": [
            _line_json(call, footprint, outcome.counted_rows, line) for line in chosen[:_MOST_LINES]
        ],
    }


def uncertainty(call: Call) -> Json:
    """The 95 % interval. It has the draws and the seed of the report, so that the two agree."""
    outcome = call.study.outcome()
    study = outcome.require_study()
    spread = cfp.uncertainty(
        study, draws=_DRAWS, progress=lambda done: call.report_progress(done / _DRAWS)
    )
    kg_per_unit = kg_per_result_unit(study.standard)
    return {
        "low": spread.rounded(spread.p2_5, kg_per_unit),
        "high": spread.rounded(spread.p97_5, kg_per_unit),
        "interval": [spread.p2_5, spread.p97_5],
        "draws": spread.draws,
        "edges": spread.edges,
        "counts": spread.counts,
        "default_share": share_text(spread.default_share),
        "caveat": call.say(spread.caveat),
        "drivers": [
            {"label": call.say(driver.label), "kg": driver.share, "share": share_text(driver.share)}
            | outcome.counted_rows.locate(driver.at)
            for driver in spread.drivers[:_MOST_DRIVERS]
        ],
    }


def products(call: Call) -> Json:
    """The total of every output."""
    study = call.study.outcome().require_study()
    count = min(len(study.tables["outputs"]), _MOST_PRODUCTS)
    results = []
    for footprint in itertools.islice(cfp.calculate_all(study), count):
        output = footprint.output
        results.append(
            {
                **headline(footprint),
                "process": output.process,
                "equivalents": _equivalents_json(call, footprint),
                "made": f"{output.amount:,.10g} {output.unit}",
            }
        )
        call.report_progress(len(results) / count)
    return {"products": results}


def measures(call: Call) -> Json:
    """Each measure's change to the total, alone and with all the others. A saving is negative."""
    outcome = call.study.outcome()
    footprint = outcome.require_footprint()
    plan = cfp.measures(outcome.require_study())
    return {
        "measures": [
            {
                "label": measure.name,
                "description": call.say(measure.description),
                "cautions": list(map(call.say, measure.cautions)),
                **part_json(footprint, -measure.saving),
            }
            for measure in plan.ranked
        ],
        "together": {
            **part_json(footprint, -plan.saving),
            "total": result_figure(footprint.study.standard, plan.total),
        },
    }


def _equivalents_json(call: Call, footprint: Footprint) -> list[list[str]]:
    """The total for other units than the declared one."""
    standard = footprint.study.standard
    return [
        [with_word_for_pieces(call, typeset(per)), result_figure(standard, kg)]
        for per, kg in footprint.equivalents.items()
        if not math.isclose(kg, footprint.total)
    ]


def _stages_json(call: Call, footprint: Footprint) -> list[Json]:
    states = footprint.stage_states
    stages = []
    for stage, kg in footprint.stages.items():
        entry = {"key": stage, "label": call.say(stage_label(stage)), **part_json(footprint, kg)}
        if states[stage] is StageState.NO_DATA:
            entry |= {"figure": call.say(words("result.no_data")), "share": ""}
        stages.append(entry)
    return stages


def _hotspots_json(call: Call, footprint: Footprint) -> list[Json]:
    labels = {str(part.line.name): part.line.name for part in footprint.lines}
    sums = sums_by("name", footprint.lines)
    largest = sorted(sums, key=lambda name: -abs(sums[name]))[:_MOST_HOTSPOTS]
    return [
        {"key": name, "label": call.say(labels[name]), **part_json(footprint, sums[name])}
        for name in largest
    ]


def _tiers_json(call: Call, footprint: Footprint) -> list[Json]:
    sizes = sums_by("tier", footprint.lines, size=abs)
    whole = math.fsum(sizes.values())
    return [
        {
            "key": tier,
            "label": call.say(tier_label(tier)),
            "kg": sizes[tier],
            "share": share_text(sizes[tier] / whole),
        }
        for tier in _TIERS
        if sizes.get(tier)
    ]


def _line_json(call: Call, footprint: Footprint, rows: RowIds, part: Contribution) -> Json:
    factor = part.line.factor
    return {
        **part_json(footprint, part.value),
        **rows.locate(part.at),
        "name": call.say(part.name),
        "process": part.process,
        "stage": call.say(stage_label(part.stage)),
        "formula": formula_text(f"{part.formula} = {part.value:.4g} kgCO2e"),
        "source": call.say(part.source),
        "caveat": call.say(factor.caveat),
        "tier": factor.tier,
        "tier_label": call.say(tier_label(factor.tier)),
    }
