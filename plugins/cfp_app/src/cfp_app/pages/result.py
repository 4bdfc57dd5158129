"""The Result page: the footprint's parts, the lines behind each, and its analyses."""

import collections
import itertools
import math
from collections.abc import Callable, Iterable
from typing import get_args

import cfp
from cfp import Footprint
from cfp.extension import tier_label, worth_asking
from cfp.sector import Contribution, Phrase, StageState, Tier, stage_label
from cfp_app.pages.figures import (
    formula_text,
    headline,
    kg_per_unit,
    part,
    share_text,
    shown,
    typeset,
)
from cfp_app.pages.other_standard import supplements_json
from cfp_app.server.calls import Call, Json
from cfp_app.studies.outcome import Numbering
from cfp_app.texts import words

_TIERS: tuple[Tier, ...] = get_args(Tier)
_MOST_HOTSPOTS, _MOST_DRIVERS, _MOST_LINES, _MOST_PRODUCTS = 8, 5, 200, 10_000
_MOST_NODES, _MOST_ASKS = 8, 4
_DRAWS = 10_000

_VIEWS: dict[str, Callable[[Contribution], str]] = {
    "stage": lambda line: line.stage,
    "process": lambda line: line.process,
    "category": lambda line: line.line.category,
    "name": lambda line: str(line.line.name),
    "tier": lambda line: line.line.factor.tier,
}
"""The ways in which lines are grouped. A figure on the page names one of these and a key."""


def overview(call: Call) -> Json:
    outcome = call.study.outcome()
    if (footprint := outcome.footprint) is None:
        return {"result": None}
    names = {str(line.line.name): line.line.name for line in footprint.lines}
    # The one error among them sums up the others, and tells which command to run.
    assumed = [f for f in footprint.findings if f.rule == "draft" and f.level != "error"]
    sizes = _sums(footprint.lines, "tier", abs)
    hotspots = sorted(_sums(footprint.lines, "name").items(), key=lambda item: -abs(item[1]))
    states = footprint.stage_states
    no_data = {"figure": call.say(words("result.no_data")), "share": ""}
    return {
        "result": {**headline(footprint), "draft": outcome.is_draft},
        "standard": call.say(footprint.study.standard.title),
        "period": call.say(footprint.study.settings.period),
        "gwp": footprint.characterization.gwp100.name,
        "made_up": bool(footprint.study.settings.made_up),
        "assumptions": [call.say(finding.message) for finding in assumed[:_MOST_LINES]],
        "line_count": len(footprint.lines),
        "cradle_to_gate": shown(footprint, footprint.cradle_to_gate),
        "equivalents": _equivalents(call, footprint),
        "stages": [
            {"key": stage, "label": call.say(stage_label(stage)), **part(footprint, kg)}
            | (no_data if states[stage] is StageState.NO_DATA else {})
            for stage, kg in footprint.stages.items()
        ],
        "hotspots": [
            {"key": name, "label": call.say(names[name]), **part(footprint, kg)}
            for name, kg in hotspots[:_MOST_HOTSPOTS]
        ],
        "tiers": [
            {"key": tier, "label": call.say(tier_label(tier)), "kg": sizes[tier]}
            | {"share": share_text(sizes[tier] / math.fsum(sizes.values()))}
            for tier in _TIERS
            if sizes.get(tier)
        ],
        "asks": [
            {"name": call.say(ask.name), "share": share_text(ask.share)}
            | outcome.counted_rows.cell(ask.at)
            for ask in worth_asking(footprint, _MOST_ASKS)
        ],
        "supplements": supplements_json(call, footprint),
        "sankey": _sankey(call, footprint),
    }


def _equivalents(call: Call, footprint: Footprint) -> list[list[str]]:
    return [
        [typeset(per).replace("pcs", call.say(words("result.pieces"))), shown(footprint, kg)]
        for per, kg in footprint.equivalents.items()
        if not math.isclose(kg, footprint.total)
    ]


def _sums(
    lines: Iterable[Contribution], view: str, size: Callable[[float], float] = float
) -> dict[str, float]:
    sums: dict[str, float] = collections.defaultdict(float)
    for line in lines:
        sums[_VIEWS[view](line)] += size(line.value)
    return sums


def _sankey(call: Call, footprint: Footprint) -> Json:
    """From kinds of source through processes to stages. A band has no sign, so credits are out."""
    emitted = [line for line in footprint.lines if line.value > 0]
    labels: dict[str, Callable[[str], Phrase]] = {
        "category": _category_label,
        "process": str,
        "stage": stage_label,
    }
    columns, node_of = [], {}
    for view, label in labels.items():
        ranked = sorted(_sums(emitted, view).items(), key=lambda item: -item[1])
        named = len(ranked) if len(ranked) <= _MOST_NODES else _MOST_NODES - 1
        large, small = ranked[:named], ranked[named:]
        nodes = [{"key": k, "label": call.say(label(k)), **part(footprint, kg)} for k, kg in large]
        if small:
            rest = part(footprint, math.fsum(kg for _, kg in small))
            name = call.say(words("result.others", count=len(small)))
            nodes.append({"key": None, "except": [k for k, _ in large], "label": name, **rest})
        columns.append({"view": view, "nodes": nodes})
        node_of[view] = {key: min(n, named) for n, (key, _) in enumerate(ranked)}
    bands: dict[tuple[int, int, int], float] = collections.defaultdict(float)
    for line in emitted:
        path = [node_of[view][_VIEWS[view](line)] for view in labels]
        for column, (start, end) in enumerate(itertools.pairwise(path)):
            bands[column, start, end] += line.value
    return {
        "columns": columns,
        "bands": [[*ends, kg] for ends, kg in sorted(bands.items())],
        "has_credits": any(line.value < 0 for line in footprint.lines),
    }


def _category_label(category: str) -> Phrase:
    try:
        return words(f"result.category_{category}")
    except KeyError:
        return category


def lines(call: Call) -> Json:
    """The lines behind a figure, largest first: those with `view`'s key, or with none of some."""
    outcome = call.study.outcome()
    footprint, key_of = outcome.calculated()[1], _VIEWS.get(call.query.get("view", ""))
    found = list(footprint.lines)
    if key_of and "is" in call.query:
        found = [line for line in found if key_of(line) == call.query["is"]]
    elif key_of:
        left_out = call.query.get("except", "").split("\n")
        found = [line for line in found if key_of(line) not in left_out]
    found.sort(key=lambda line: -abs(line.value))
    return {
        **part(footprint, math.fsum(line.value for line in found)),
        "count": len(found),
        "lines": [_line(call, footprint, outcome.counted_rows, c) for c in found[:_MOST_LINES]],
    }


def _line(call: Call, footprint: Footprint, rows: Numbering, line: Contribution) -> Json:
    return {
        **part(footprint, line.value),
        **rows.cell(line.at),
        "name": call.say(line.name),
        "process": line.process,
        "stage": call.say(stage_label(line.stage)),
        "formula": formula_text(f"{line.formula} = {line.value:.4g} kgCO2e"),
        "source": call.say(line.source),
        "caveat": call.say(line.line.factor.caveat),
        "tier": line.line.factor.tier,
        "tier_label": call.say(tier_label(line.line.factor.tier)),
    }


def uncertainty(call: Call) -> Json:
    """With the draws and the seed of the report, so that the two agree."""
    outcome = call.study.outcome()
    study, footprint = outcome.calculated()
    spread = cfp.uncertainty(
        study, draws=_DRAWS, progress=lambda done: call.report_progress(done / _DRAWS)
    )
    per = kg_per_unit(footprint)
    return {
        "low": spread.rounded(spread.p2_5, per),
        "high": spread.rounded(spread.p97_5, per),
        "interval": [spread.p2_5, spread.p97_5],
        "draws": spread.draws,
        "edges": spread.edges,
        "counts": spread.counts,
        "default_share": share_text(spread.default_share),
        "caveat": call.say(spread.caveat),
        "drivers": [
            {"label": call.say(driver.label), "kg": driver.share, "share": share_text(driver.share)}
            | outcome.counted_rows.cell(driver.at)
            for driver in spread.drivers[:_MOST_DRIVERS]
        ],
    }


def products(call: Call) -> Json:
    study = call.study.outcome().calculated()[0]
    count, found = min(len(study.tables["outputs"]), _MOST_PRODUCTS), []
    for footprint in itertools.islice(cfp.calculate_all(study), count):
        output = footprint.output
        made = f"{output.amount:,.10g} {output.unit}"
        details = {"process": output.process, "equivalents": _equivalents(call, footprint)}
        found.append({**headline(footprint), **details, "made": made})
        call.report_progress(len(found) / count)
    return {"products": found}


def measures(call: Call) -> Json:
    """Each measure's change to the total, alone and with all the others. A saving is negative."""
    study, footprint = call.study.outcome().calculated()
    found = cfp.measures(study)
    return {
        "measures": [
            {
                "label": measure.name,
                "description": call.say(measure.description),
                "cautions": list(map(call.say, measure.cautions)),
                **part(footprint, -measure.saving),
            }
            for measure in found.ranked
        ],
        "together": {**part(footprint, -found.saving), "total": shown(footprint, found.total)},
    }
