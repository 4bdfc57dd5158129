"""A study in the newest format and edition, and what that does to its totals."""

import math
from collections.abc import Sequence
from pathlib import Path

import attrs

from cfp.api.calculating import calculate_all
from cfp.base.problems import Problem, StudyError
from cfp.base.text import Phrase
from cfp.builtin.studies.api import load
from cfp.model.choice_notes import with_choices_noted
from cfp.model.footprint import Footprint
from cfp.model.form import Form
from cfp.model.formats import Edition

_SAME_TOTAL = 1e-9


@attrs.frozen
class ProductChange:
    """One product's footprint before and after."""

    before: Footprint
    after: Footprint

    @property
    def has_moved(self) -> bool:
        return not math.isclose(self.before.total, self.after.total, rel_tol=_SAME_TOTAL)

    def by_row(self) -> dict[Phrase, float]:
        """How far the rows of each name moved the total, the largest first."""
        moved: dict[Phrase, float] = {}
        for sign, footprint in ((-1, self.before), (1, self.after)):
            for part in footprint.lines:
                moved[part.line.name] = moved.get(part.line.name, 0) + sign * part.value
        least = _SAME_TOTAL * abs(self.before.total)
        names = sorted(moved, key=lambda name: -abs(moved[name]))
        return {name: moved[name] for name in names if abs(moved[name]) > least}


@attrs.frozen
class UpgradeEffect:
    """Either the change of each product, or why the totals cannot be set side by side."""

    products: tuple[ProductChange, ...] = ()
    problems_before: tuple[Problem, ...] = ()
    problems_after: tuple[Problem, ...] = ()


def upgrade_form(form: Form, edition: Edition) -> Form:
    """The same cells in the newest format, which a form has once it records its edition."""
    settings = {**form.settings, "defaults_edition": edition.value}
    return with_choices_noted(attrs.evolve(form, settings=settings))


def effect_of_upgrade(
    old: Path, new: Path, factors: Sequence[Path], encoding: str | None
) -> UpgradeEffect:
    """Open and calculate both files, as their owner would, and set the totals side by side."""
    try:
        before = _footprints(old, factors, encoding)
    except StudyError as error:
        return UpgradeEffect(problems_before=tuple(error.problems))
    if not factors:
        encoding = None  # It was the old file's, and cfp has written the copy in its own.
    try:
        after = _footprints(new, factors, encoding)
    except StudyError as error:
        return UpgradeEffect(problems_after=tuple(error.problems))
    return UpgradeEffect(tuple(ProductChange(before[name], after[name]) for name in before))


def _footprints(path: Path, factors: Sequence[Path], encoding: str | None) -> dict[str, Footprint]:
    study = load(path, factors=factors, encoding=encoding)
    return {footprint.output.product: footprint for footprint in calculate_all(study)}
