"""The sector's words, and its published defaults with their sources."""

import functools
from pathlib import Path

import attrs

from cfp.sector import Factor, Library, Phrase, Translations, Vocabulary, read_data

_HERE = Path(__file__).parent

words = Translations(_HERE / "words")
vocabulary = Vocabulary(_HERE / "terms")

CO2_PER_CARBON = 44 / 12
# The types of cell, such as CWPB, each with its published coefficients.
CELLS = {row["id"]: row for row in read_data(_HERE / "data" / "cells.csv")}
# The library's entry for each carbonate, and the parameter that takes its place.
_CARBONATES = {"carbonate-caco3": "limestone_tco2_per_t", "carbonate-na2co3": "soda_ash_tco2_per_t"}


@attrs.frozen
class SourcedFigure:
    """A figure in a formula, which is a published default unless it `is_own`."""

    value: float
    source: Phrase
    uncertainty: float | None = None
    is_own: bool = False


def parameter(name: str, measured: float | None = None) -> SourcedFigure:
    """The site's own figure where it has one, or else the default in data/parameters.csv."""
    if measured is not None:
        return SourcedFigure(measured, words("sources.site"), is_own=True)
    row = _read_parameters()[name]
    return SourcedFigure(float(row["value"]), words(f"sources.{row['source']}"))


@functools.cache
def _read_parameters() -> dict[str, dict[str, str]]:
    return {row["id"]: row for row in read_data(_HERE / "data" / "parameters.csv")}


def cell_figure(cell: str | None, name: str, measured: float | None = None) -> SourcedFigure:
    """The site's own coefficient where it has one, or else that of its type of cell."""
    if measured is not None:
        return parameter(name, measured)
    if cell is None:
        raise words.refusal("potlines.needs_cell", "cell")
    row = CELLS[cell]
    if not row[name]:
        raise words.refusal("potlines.not_published", "cell", cell=cell, name=name)
    spread = row.get(f"{name}_uncertainty")
    uncertainty = float(spread) if spread else None
    return SourcedFigure(float(row[name]), words(f"sources.{row['source']}"), uncertainty)


def with_carbonates(library: Library) -> Library:
    """The library with the 2024 guideline's factors for limestone and soda ash."""
    for entry, name in _CARBONATES.items():
        default = parameter(name)
        factor = Factor.of(
            default.value,
            "tCO2/t",
            default.source,
            key=name,
            name=library.entries[entry].name,
            basis="carbon",
        )
        library = library.with_factor(entry, factor)
    return library
