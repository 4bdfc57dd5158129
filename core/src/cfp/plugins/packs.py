"""Reading the installed factor packs. One that fails is passed over, with a warning."""

import functools
import warnings

import attrs

from cfp.base.problems import StudyError
from cfp.base.translations import words
from cfp.base.usage_errors import require
from cfp.model.factor import TIERS
from cfp.model.library_entries import GROUPS, Entry, FactorPack
from cfp.plugins.extensions import offered
from cfp.plugins.plugin_errors import one_line


class StudyWarning(StudyError, UserWarning):  # noqa: N818
    """Problems that stop nothing. The command line shows them in its own language."""


def factor_packs() -> tuple[FactorPack, ...]:
    """The installed factor packs, without reading their entries."""
    return tuple(offered(FactorPack))


@functools.cache
def packed_entries() -> dict[str, dict[str, Entry]]:
    found = {}
    for pack in factor_packs():
        try:
            found[pack.id] = {entry.id: _credited(entry, pack) for entry in pack.entries()}
        except Exception as error:
            problem = words.problem("plugins.broken_pack", id=pack.id, error=one_line(error))
            warnings.warn(StudyWarning([problem]), stacklevel=1)
    return found


def _credited(entry: Entry, pack: FactorPack) -> Entry:
    require(entry.group, GROUPS, "the group")
    factors = []
    for factor in entry.factors:
        require(factor.tier, TIERS, "the tier")
        credit, name = factor.credit or pack.credit, factor.name or entry.name
        factors.append(attrs.evolve(factor, provenance="pack", credit=credit, name=name))
    return attrs.evolve(entry, factors=tuple(factors))
