"""What the columns of a table of results hold, by the words of their headers."""

import functools
import re
import sys
from typing import Literal, NamedTuple, TypeAlias, get_args

from cfp.sector import name_key
from cfp_import.databases.terms import term

HeaderRole: TypeAlias = Literal[
    "product",
    "name",
    "alias",
    "grade",
    "level",
    "id",
    "version",
    "region",
    "year",
    "amount",
    "per",
    "unit",
    "method",
    "indicator",
    "value",
    "source",
    "licence",
    "boundary",
    "module",
    "scope",
    "note",
    "other",
]
"""Each has its words under `result_headers` in the vocabulary."""

_ROLES_KNOWN_BY_ENDING: tuple[HeaderRole, ...] = ("name", "unit")
_BRACKETED = re.compile(r"[(（\[].*?[)）\]]")
_IN_TWO_LANGUAGES = re.compile(r"([^\x00-\x7f]+?)[\s/]+[A-Za-z ]+")


class RankedRole(NamedTuple):
    """What a header's column holds. Of several columns in one role, the lowest rank counts."""

    role: HeaderRole
    rank: int


@functools.lru_cache(maxsize=4096)
def role_of(header: str) -> RankedRole | None:
    """The role that a header gives its column. A bracket or a second language does not count."""
    outside = _BRACKETED.sub("", header).strip()
    spellings = [header, outside]
    bilingual = _IN_TWO_LANGUAGES.fullmatch(outside)
    if bilingual:
        spellings.append(bilingual[1])
    for spelling in spellings:
        known = _known_headers().get(name_key(spelling).rstrip("*"))
        if known:
            return known
    for role in _ROLES_KNOWN_BY_ENDING:
        if term(f"result_headers.ending.{role}").whole(outside):
            return RankedRole(role, rank=sys.maxsize)
    return None


@functools.cache
def _known_headers() -> dict[str, RankedRole]:
    return {
        name_key(header): RankedRole(role, rank)
        for role in get_args(HeaderRole)
        for rank, header in enumerate(term(f"result_headers.{role}").words)
    }


def is_about_a_result(header: str) -> bool:
    """Whether it is like "GWP uncertainty", which holds numbers and is no result."""
    return term("result_headers.about_a_result").find(header) is not None


def are_translations(header: str, other: str) -> bool:
    """Whether two headers differ only in their brackets, as "Name (de)" and "Name (en)" do."""
    return name_key(_BRACKETED.sub("", header)) == name_key(_BRACKETED.sub("", other))
