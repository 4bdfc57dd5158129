"""Calculating a study."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, TypeAlias

from cfp.api.result_json import result_json
from cfp.base.text import LANGUAGES, Language
from cfp.engine.footprints import Footprints
from cfp.engine.system import prepare
from cfp.model.footprint import Footprint
from cfp.model.notebook_display import Viewable
from cfp.model.study import Study
from cfp.model.tables.outputs import Output

PathLike: TypeAlias = str | os.PathLike[str]


def calculate(study: Study, product: str | None = None) -> Footprint:
    """The footprint of one product, by default the study's own."""
    return Footprints(prepare(study)).one(product)


class AllFootprints(Viewable, Iterator[Footprint]):
    """An iterator of each product's footprint. `to_frame` gives a row for each product."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self._footprints = Footprints(prepare(study)).every()

    def __next__(self) -> Footprint:
        return next(self._footprints)

    def __repr__(self) -> str:
        return f"<AllFootprints: {len(self.study.rows(Output))} products>"


def calculate_all(study: Study) -> AllFootprints:
    """The footprint of each row of outputs, in order, from one solve."""
    return AllFootprints(study)


def to_json(footprint: Footprint, *, lang: Language = "en") -> dict[str, Any]:
    """What `cfp calc --json` prints, as dicts and lists."""
    if not isinstance(footprint, Footprint):
        raise TypeError("to_json takes a Footprint. Other results have to_frame()")
    return result_json(footprint, language(lang))


def language(lang: Language) -> Language:
    if lang not in LANGUAGES:
        raise ValueError(f"lang must be one of {LANGUAGES}, not {lang!r}")
    return lang


def paths(files: Iterable[PathLike]) -> list[Path]:
    return [Path(files)] if isinstance(files, str | os.PathLike) else [Path(f) for f in files]
