"""What a row's `source` says of where its amount, and a factor typed beside it, come from."""

import enum
import functools

from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.verdict_evidence import says_nothing
from cfp.builtin.iso14067.inventory.user_factors import is_unsourced
from cfp.model.factor import Factor

_ESTIMATED = vocabulary.term("statements.estimated")
_OF_A_FACTOR = vocabulary.term("statements.of_a_factor")


class AmountOrigin(enum.Enum):
    """Where an amount comes from."""

    UNSTATED = enum.auto()
    ESTIMATE = enum.auto()
    RECORD = enum.auto()


@functools.lru_cache(maxsize=4096)
def origin_of(source: str | None) -> AmountOrigin:
    """Where an amount comes from, as far as the words of its source tell."""
    if source is None or says_nothing(source):
        return AmountOrigin.UNSTATED
    if _ESTIMATED.find(source):
        return AmountOrigin.ESTIMATE
    return AmountOrigin.RECORD


@functools.lru_cache(maxsize=4096)
def cites_a_factor(source: str | None) -> bool:
    """Whether it names a publication, a database or a supplier's result."""
    return source is not None and _OF_A_FACTOR.find(source) is not None


def lacks_source(factor: Factor) -> bool:
    """Whether the user gave the factor, in a row or in the table, and not where it comes from."""
    return is_unsourced(factor) or (factor.provenance == "table" and says_nothing(factor.source))
