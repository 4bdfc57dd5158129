"""Views of a footprint as the terms of a sector's formulas."""

import collections
from collections.abc import Callable, Mapping

from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.model.contributions import Contribution
from cfp.model.footprint import Footprint
from cfp.model.inventory import Line
from cfp.model.review import Breakdown, Part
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
    """Add up a footprint's lines into the terms of a formula, as the parts of a `Breakdown`.

    `labels` has each term's key and its name for a reader, in order. `term_of` gives the key for a
    line, or None for a line that belongs to no term.

        labels = {"fuel": "Fuel", "other": "The rest"}
        terms(footprint, labels, lambda c: "fuel" if c.line.category == "combustion" else "other")
    """
    sums = dict.fromkeys(labels, 0.0)
    for line in footprint.lines:
        term = term_of(line)
        if term is not None:
            sums[term] += line.value
    return tuple(Part(key, labels[key], value) for key, value in sums.items())


def process_terms(footprint: Footprint, title: Phrase) -> Breakdown:
    """A breakdown of each process into fuel combustion, purchased energy and process emissions.

    Several sector standards give the production stage in these terms. A fourth holds the rest of
    that stage, so that the parts add up to it. `title` is the breakdown's heading.
    """
    sums: dict[str, dict[str, float]] = collections.defaultdict(
        lambda: dict.fromkeys(_PROCESS_TERMS, 0.0)
    )
    for part in footprint.lines:
        if iso_stage(part.stage) == "production":
            term = _TERM_OF_CATEGORY.get(release_category(part.line), "other")
            sums[part.process][term] += part.value
    parts = (
        Part(term, words(f"categories.term_{term}"), value, process)
        for process, values in sums.items()
        for term, value in values.items()
    )
    return Breakdown("process_terms", title, tuple(parts))
