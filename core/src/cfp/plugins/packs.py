"""Reading the installed factor packs. One that fails is passed over, with a warning."""

import functools
import warnings

import attrs

from cfp.base.problems import StudyError
from cfp.base.translations import words
from cfp.base.usage_errors import one_line, require
from cfp.model.factor import TIERS
from cfp.model.library_entries import GROUPS, Entry, FactorPack
from cfp.plugins.extensions import offers_of


class StudyWarning(StudyError, UserWarning):  # noqa: N818
    """Problems that stop nothing. The command line shows them in its own language."""


def factor_packs() -> tuple[FactorPack, ...]:
    """The installed factor packs, without reading their entries."""
    return tuple(offers_of(FactorPack))


@functools.cache
def packed_entries() -> dict[str, dict[str, Entry]]:
    """The entries of every installed pack, by the pack's id and their own."""
    by_pack = {}
    for pack in factor_packs():
        try:
            by_pack[pack.id] = {entry.id: _as_pack_entry(entry, pack) for entry in pack.entries()}
        except Exception as error:
            problem = words.problem("plugins.broken_pack", id=pack.id, error=one_line(error))
            warnings.warn(StudyWarning([problem]), stacklevel=1)
    return by_pack


def _as_pack_entry(entry: Entry, pack: FactorPack) -> Entry:
    """Check an entry, and give its factors the pack's credit and their provenance."""
    require(entry.group, GROUPS, "the group")
    factors = []
    for factor in entry.factors:
        require(factor.tier, TIERS, "the tier")
        credit = factor.credit or pack.credit
        name = factor.name or entry.name
        factors.append(attrs.evolve(factor, provenance="pack", credit=credit, name=name))
    return attrs.evolve(entry, factors=tuple(factors))
