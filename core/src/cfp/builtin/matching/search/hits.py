"""A factor that a name leads to, and the reason why."""

import enum
from typing import NamedTuple

from cfp.builtin.matching.listing import ListedFactor
from cfp.builtin.matching.search.candidate import Closeness
from cfp.builtin.matching.search.dilution import Dilution
from cfp.builtin.matching.search.vocabulary import KnownThing


class Why(enum.StrEnum):
    """How a factor stands to a name. Each has its sentence in the words `search.why_*`."""

    # The same thing.
    NAMED = enum.auto()  # The name is the factor's own name, id or alias.
    SAME = enum.auto()
    # Near enough to propose.
    KIND = enum.auto()  # The name is of a kind of it.
    SHAPED = enum.auto()  # The name is of an article that is made of it.
    ARTICLE = enum.auto()  # It may lack the forming of the article.
    PROXY = enum.auto()
    STRENGTH = enum.auto()  # It is at a somewhat different concentration.
    TREATMENT = enum.auto()
    SECTOR = enum.auto()
    LOOSE = enum.auto()  # It is one of the fuels that a loose name may mean.
    # Only related.
    VIRGIN = enum.auto()
    RECYCLED = enum.auto()
    ASIDE = enum.auto()  # Only a remark in the name was understood.
    DIRECT = enum.auto()  # It is a dataset none of whose inputs is counted.
    DOUBTFUL = enum.auto()
    AMBIGUOUS = enum.auto()
    BELOW = enum.auto()  # It is lower than the factor of its own raw material.
    DILUTED = enum.auto()
    TREATED = enum.auto()  # It is one of many ways in which such a waste is treated.
    # Only related, because of a word in the table `altering` of `data/words.toml`.
    HYDRATE = enum.auto()
    COMPOUND = enum.auto()
    STAGE = enum.auto()
    GRADE = enum.auto()
    ROUTE = enum.auto()


_CLOSENESS: dict[Why, Closeness] = {
    Why.NAMED: "same",
    Why.SAME: "same",
    Why.KIND: "near",
    Why.SHAPED: "near",
    Why.ARTICLE: "near",
    Why.PROXY: "near",
    Why.STRENGTH: "near",
    Why.TREATMENT: "near",
    Why.SECTOR: "near",
    Why.LOOSE: "near",
}


class Hit(NamedTuple):
    item: ListedFactor
    why: Why
    distance: int = 0
    """How far the factor's thing is from the name's. 0 is the thing itself."""
    thing: KnownThing | None = None
    """What the name was taken to mean."""
    caution: str = ""
    """The list of `words.toml` that says why a stand-in may be far off."""
    dilution: Dilution = Dilution()

    @property
    def closeness(self) -> Closeness:
        return _CLOSENESS.get(self.why, "related")
