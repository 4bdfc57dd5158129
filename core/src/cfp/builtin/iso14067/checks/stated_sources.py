"""What a row's `source` says of where its amount, and a factor typed beside it, come from."""

import enum
import functools

from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.verdict_evidence import says_nothing

_ESTIMATED = vocabulary.term("statements.estimated")
_OF_A_FACTOR = vocabulary.term("statements.of_a_factor")


class Origin(enum.Enum):
    UNSTATED = enum.auto()
    ESTIMATE = enum.auto()
    RECORD = enum.auto()


@functools.lru_cache(maxsize=4096)
def origin_of(source: str | None) -> Origin:
    """Where an amount comes from, as far as the words of its source tell."""
    if source is None or says_nothing(source):
        return Origin.UNSTATED
    return Origin.ESTIMATE if _ESTIMATED.find(source) else Origin.RECORD


@functools.lru_cache(maxsize=4096)
def cites_a_factor(source: str | None) -> bool:
    """Whether it names a publication, a database or a supplier's result."""
    return source is not None and _OF_A_FACTOR.find(source) is not None
