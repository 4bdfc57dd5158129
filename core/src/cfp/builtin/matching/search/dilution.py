"""Setting a row's concentration against a factor's."""

import enum
from typing import NamedTuple

from cfp.base.figures import percent
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.library.concentration import (
    CONCENTRATED,
    Strength,
    StrengthSource,
    is_same_strength,
)

_FAR = 1.5
"""From this ratio on, a factor that is not converted is a wrong one."""


class Fit(enum.Enum):
    """Whether a factor suits a row's concentration: as it is, only as a near match, or not."""

    GOOD = enum.auto()
    ROUGH = enum.auto()
    WRONG = enum.auto()


class Dilution(NamedTuple):
    """What follows from a row's concentration for one factor."""

    fit: Fit = Fit.GOOD
    proposed: float | None = None
    """For the row's `concentration`."""
    remark: Phrase = ""


def judge_dilution(
    strength: Strength, given: float | None, *, is_dissolved: bool, converts: bool
) -> Dilution:
    """Set what is known of a row's concentration against the factor's, which is `given`.

    `is_dissolved` says that the thing is often sold in solution. `converts` says that the row will
    be given the concentration that is proposed.
    """
    basis, share = strength
    if share is None:
        return _without_figure(basis, given, is_dissolved=is_dissolved)
    if given is None:
        return _without_basis(strength, is_dissolved=is_dissolved)
    percentages = {"asked": percent(share, 4), "given": percent(given, 4)}
    if share == given or (given >= CONCENTRATED and is_same_strength(share, given)):
        return Dilution()
    if basis is StrengthSource.AS_FIGURE and not is_dissolved:
        if share >= CONCENTRATED:
            return Dilution()
        return Dilution(remark=words("dilution.assay", **percentages))
    if basis is StrengthSource.IN_CELL:
        return Dilution(remark=words("dilution.in_cell", **percentages))
    # A solid has been boiled down, which the factor for its solution leaves out.
    is_boiled_down = given < CONCENTRATED <= share and basis is not StrengthSource.AS_PURE_BASIS
    if converts:
        key = "dilution.usual" if basis is StrengthSource.AS_USUAL else "dilution.proposed"
        remark = words(key, **percentages)
        if is_boiled_down:
            return Dilution(Fit.ROUGH, proposed=share, remark=remark)
        return Dilution(proposed=share, remark=remark)
    if is_same_strength(share, given):
        return Dilution(remark=words("dilution.factor_only", **percentages))
    times = max(share / given, given / share)
    remark = words("dilution.unconverted", times=f"{times:.1f}", **percentages)
    if times >= _FAR:
        return Dilution(Fit.WRONG, remark=remark)
    return Dilution(Fit.ROUGH, remark=remark)


def _without_figure(basis: StrengthSource, given: float | None, *, is_dissolved: bool) -> Dilution:
    if given is None:
        return Dilution()
    if basis is StrengthSource.AS_SOLUTION:
        remark = words("dilution.needed", given=percent(given, 4))
        if given >= CONCENTRATED:
            return Dilution(Fit.WRONG, remark=remark)
        return Dilution(Fit.ROUGH, remark=remark)
    if is_dissolved or given < CONCENTRATED:
        return Dilution(remark=words("dilution.factor_only", given=percent(given, 4)))
    return Dilution()


def _without_basis(strength: Strength, *, is_dissolved: bool) -> Dilution:
    if strength.share is None or strength.share == 1:
        return Dilution()
    remark = words("dilution.no_basis", asked=percent(strength.share, 4))
    is_solution = is_dissolved or strength.source is not StrengthSource.AS_FIGURE
    if is_solution and strength.share < CONCENTRATED:
        return Dilution(Fit.ROUGH, remark=remark)
    return Dilution(remark=remark)
