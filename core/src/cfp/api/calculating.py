"""Calculating a study."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, TypeAlias

from cfp.base.text import LANGUAGES, Language
from cfp.engine.footprints import Footprints
from cfp.engine.system import prepare
from cfp.model.footprint import Footprint
from cfp.model.notebook_display import Viewable
from cfp.model.study import Study
from cfp.model.tables.outputs import Output

PathLike: TypeAlias = str | os.PathLike[str]


def calculate(study: Study, product: str | None = None) -> Footprint:
    """Calculate and check the footprint of one product.

    `product` is a name from the study's outputs. By default it is the product that the study names,
    or else its only final one. A study that gives no result raises `StudyError`, with every problem
    that was found. What is doubtful but can be calculated is in the result's `findings`.

        footprint = cfp.calculate(cfp.load("study.xlsx"))
        print(footprint.total, footprint.declared_unit)
    """
    return Footprints(prepare(study)).one(product)


class AllFootprints(Viewable, Iterator[Footprint]):
    """An iterator of each product's footprint, as `calculate_all` gives it.

    Each footprint is worked out when it is reached. `to_frame` gives a row for each product.

    Attributes:
        study: The study whose products they are.
    """

    def __init__(self, study: Study) -> None:
        self.study = study
        self._footprints = Footprints(prepare(study)).every()

    def __next__(self) -> Footprint:
        return next(self._footprints)

    def __repr__(self) -> str:
        return f"<AllFootprints: {len(self.study.rows(Output))} products>"


def calculate_all(study: Study) -> AllFootprints:
    """Calculate the footprint of each row of outputs, in order.

    The study is solved once for all of them, so this is far quicker than `calculate` for each. It
    raises `StudyError` as `calculate` does.
    """
    return AllFootprints(study)


def to_json(footprint: Footprint, *, lang: Language = "en") -> dict[str, Any]:
    """The result as `cfp calc --json` prints it, in plain dicts and lists.

    Figures are unrounded, in kgCO2e per declared unit. `lang` is the language of its messages and
    labels, `en` or `zh`. The keys are English in both.
    """
    from cfp.api.result_json import result_json

    if not isinstance(footprint, Footprint):
        raise TypeError("to_json takes a Footprint. Other results have to_frame()")
    return result_json(footprint, language(lang))


def language(lang: Language) -> Language:
    """The language that a caller gave, or `ValueError` if cfp has none such."""
    if lang not in LANGUAGES:
        raise ValueError(f"lang must be one of {LANGUAGES}, not {lang!r}")
    return lang


def paths(files: Iterable[PathLike]) -> list[Path]:
    """The files that a caller gave. A lone path is taken for a list of one."""
    if isinstance(files, str | os.PathLike):
        return [Path(files)]
    return [Path(file) for file in files]
