"""The ways in which the Result page groups a footprint's lines, and its Sankey diagram."""

import collections
import contextlib
import itertools
import math
from collections.abc import Callable, Iterable

from cfp import Footprint
from cfp.sector import Contribution, Phrase, stage_label
from cfp_app.pages.figures import part_json
from cfp_app.server.calls import Call, Json
from cfp_app.texts import words

VIEWS: dict[str, Callable[[Contribution], str]] = {
    "stage": lambda part: part.stage,
    "process": lambda part: part.process,
    "category": lambda part: part.line.category,
    "name": lambda part: str(part.line.name),
    "tier": lambda part: part.line.factor.tier,
}
"""Each gives a line's key. A figure on the page names one of these views and a key."""

_SANKEY_VIEWS = ("category", "process", "stage")
_MOST_NODES = 8


def sums_by(
    view: str, lines: Iterable[Contribution], size: Callable[[float], float] = float
) -> dict[str, float]:
    """The sum of the lines with each key. With `size=abs`, a credit adds as an emission does."""
    sums: dict[str, float] = collections.defaultdict(float)
    for line in lines:
        sums[VIEWS[view](line)] += size(line.value)
    return sums


def sankey_json(call: Call, footprint: Footprint) -> Json:
    """From kinds of source through processes to stages. A band has no sign, so credits are out."""
    emissions = [line for line in footprint.lines if line.value > 0]
    columns = []
    node_indexes = {}
    for view in _SANKEY_VIEWS:
        sums = sums_by(view, emissions)
        keys = sorted(sums, key=sums.__getitem__, reverse=True)
        # Where there are too many, the last node stands for all the smaller ones.
        named_count = len(keys) if len(keys) <= _MOST_NODES else _MOST_NODES - 1
        nodes = [
            {"key": key, "label": call.say(_label(view, key)), **part_json(footprint, sums[key])}
            for key in keys[:named_count]
        ]
        smaller = [sums[key] for key in keys[named_count:]]
        if smaller:
            label = call.say(words("result.others", count=len(smaller)))
            rest = part_json(footprint, math.fsum(smaller))
            nodes.append({"key": None, "except": keys[:named_count], "label": label, **rest})
        columns.append({"view": view, "nodes": nodes})
        node_indexes[view] = {key: min(rank, named_count) for rank, key in enumerate(keys)}

    bands: dict[tuple[int, int, int], float] = collections.defaultdict(float)
    for line in emissions:
        path = [node_indexes[view][VIEWS[view](line)] for view in _SANKEY_VIEWS]
        for column, (start, end) in enumerate(itertools.pairwise(path)):
            bands[column, start, end] += line.value
    return {
        "columns": columns,
        "bands": [[*ends, kg] for ends, kg in sorted(bands.items())],
        "has_credits": any(line.value < 0 for line in footprint.lines),
    }


def _label(view: str, key: str) -> Phrase:
    if view == "stage":
        return stage_label(key)
    if view == "category":
        # A plugin may have categories of its own, for which the app has no words.
        with contextlib.suppress(KeyError):
            return words(f"result.category_{key}")
    return key
