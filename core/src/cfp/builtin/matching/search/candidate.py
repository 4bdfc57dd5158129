"""A factor that a search found, and what to know before using it."""

import re
from typing import Literal, NamedTuple, TypeAlias

import attrs

from cfp.base.text import LANGUAGES, Language, Phrase, render
from cfp.base.translations import words
from cfp.builtin.matching.listing import Listed
from cfp.builtin.matching.search.spelling import key, plain
from cfp.builtin.matching.search.vocabulary import shipped_vocabulary
from cfp.model.factor import Factor, Tier

Closeness: TypeAlias = Literal["same", "near", "related"]
"""The same thing; another, whose factor may stand for it; or one that is only worth a look."""

_PERCENT = re.compile(r"(?<![\d.])(\d{1,3}(?:\.\d+)?) ?%")
# Commercial strengths differ by a point or two: 31 % and 32 % acid are one product.
_SAME_STRENGTH = 2.5
_FAR_STRENGTH = 1.5


@attrs.frozen(kw_only=True)
class Candidate:
    """A factor that a name may mean."""

    id: str
    name: Phrase
    group: str
    factor: Factor
    closeness: Closeness
    reason: Phrase
    remarks: tuple[Phrase, ...]
    """A concentration, a unit that does not fit, words not understood, and the entry's caveat."""
    unit_fits: bool
    """Where no unit was given, it is true of all but factors by spend."""

    @property
    def tier(self) -> Tier:
        """How close the factor is to the plant's real supply."""
        return self.factor.tier

    @property
    def proposable(self) -> bool:
        """Whether it is good enough to put into a row, for the user to confirm."""
        return self.closeness != "related" and self.unit_fits

    @property
    def column(self) -> str:
        """The column that `cell` goes in. A fuel is chosen by the row's name."""
        return {"fuel": "name", "freight": "mode"}.get(self.group, "factor")

    def cell(self, lang: Language) -> str:
        """The text that selects it in a study."""
        name = render(self.name, lang)
        return f"{name} [{self.id}]" if self.factor.provenance == "pack" else name


class Strength(NamedTuple):
    """The concentration in a row's name, to compare with a factor's. It is never applied."""

    asked: float | None
    solid: bool

    @classmethod
    def of(cls, name: str) -> "Strength":
        text, solids = key(name), shipped_vocabulary().lists["solid"]
        return cls(_percent(name), any(word in text for word in solids))

    def differs_from(self, listed: Listed) -> bool:
        asked, given = 100.0 if self.solid and self.asked is None else self.asked, _given(listed)
        return bool(asked and given and abs(asked - given) > _SAME_STRENGTH)

    def remark(self, listed: Listed) -> Phrase:
        given, differs = _given(listed), self.differs_from(listed)
        if not given:
            return (
                "" if self.asked is None else words("search.strength_name_only", asked=self.asked)
            )
        ratio = (self.asked or 100.0) / given
        times = f"{max(ratio, 1 / ratio):.1f}"
        if self.asked is None:
            which = "solid" if differs else "factor_only"
        elif max(ratio, 1 / ratio) >= _FAR_STRENGTH and differs:
            which = "stronger" if ratio > 1 else "weaker"
        else:
            which = "differs" if differs else "agrees"
        return words(f"search.strength_{which}", asked=self.asked, given=given, times=times)


def _given(listed: Listed) -> float | None:
    return _percent(render(listed.name, LANGUAGES[0]))


def _percent(name: str) -> float | None:
    found = _PERCENT.search(plain(name))
    return float(found[1]) if found else None
