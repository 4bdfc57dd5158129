"""Views of a footprint as the terms of a sector's formulas."""

import collections
from collections.abc import Callable, Mapping

from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.model.footprint import Breakdown, Contribution, Footprint, Part
from cfp.model.inventory import Line
from cfp.model.stages import iso_stage

_PROCESS_TERMS = ("combustion", "purchased_energy", "process", "other")
_TERM_OF_CATEGORY = {
    "combustion": "combustion",
    "electricity": "purchased_energy",
    "heat": "purchased_energy",
    "process": "process",
}


def release_category(line: Line) -> str:
    """A line's category. Uptake that only matches a release has that of the release."""
    if not line.matching_uptake:
        return line.category
    return "combustion" if getattr(line.row, "kind", "") == "fuel" else "waste"


def terms(
    footprint: Footprint,
    labels: Mapping[str, Phrase],
    term_of: Callable[[Contribution], str | None],
) -> tuple[Part, ...]:
    """A part for each label: the sum of the lines for which `term_of` gives its key."""
    sums = dict.fromkeys(labels, 0.0)
    for line in footprint.lines:
        if (term := term_of(line)) is not None:
            sums[term] += line.value
    return tuple(Part(key, labels[key], value) for key, value in sums.items())


def process_terms(footprint: Footprint, title: Phrase) -> Breakdown:
    """Each process's fuel combustion, purchased energy and process emissions.

    A fourth term holds the rest of the production stage, so that the parts add up to that stage.
    """
    sums: dict[str, dict[str, float]] = collections.defaultdict(
        lambda: dict.fromkeys(_PROCESS_TERMS, 0.0)
    )
    for part in footprint.lines:
        if iso_stage(part.stage) == "production":
            sums[part.process][_TERM_OF_CATEGORY.get(release_category(part.line), "other")] += (
                part.value
            )
    parts = (
        Part(term, words(f"categories.term_{term}"), value, process)
        for process, values in sums.items()
        for term, value in values.items()
    )
    return Breakdown("process_terms", title, tuple(parts))
