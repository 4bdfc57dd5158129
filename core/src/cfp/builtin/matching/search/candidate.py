"""A factor that a search found, and what to know before using it."""

from typing import Literal, TypeAlias

import attrs

from cfp.base.text import Language, Phrase, render
from cfp.model.factor import Factor, Tier

Closeness: TypeAlias = Literal["same", "near", "related"]
"""The same thing; another, whose factor may stand for it; or one that is only worth a look."""


@attrs.frozen(kw_only=True)
class Candidate:
    """A factor that a name may mean, as `FactorSearch` gives it.

    Show its `reason` and `remarks` with it, and put it into a row only if it is `proposable`.

    Attributes:
        id: The factor's id, or its name if it is the user's own.
        name: What the factor is for.
        group: Its group in the library, such as `material`, `fuel` or `waste`. `own` is the user's.
        factor: The figure with its source, year and tier.
        closeness: `same` for the very thing, `near` for another whose factor may stand for it, and
            `related` for one that is only worth a look.
        reason: Why it was found, as a sentence.
        remarks: What to know before using it, weightiest first: a concentration, a unit that does
            not fit, words that were not understood, and the entry's caveat.
        unit_fits: Whether the row's unit converts to the factor's. Where no unit was given, that is
            true of all but factors by spend.
        concentration: What the name suggests for the row's `concentration`, from 0 to 1. The factor
            fits only with it.
        is_likely_class: For a stand-in by class, whether the name looks like one of that class.
    """

    id: str
    name: Phrase
    group: str
    factor: Factor
    closeness: Closeness
    reason: Phrase
    remarks: tuple[Phrase, ...]
    unit_fits: bool
    concentration: float | None = None
    is_likely_class: bool = False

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
        if self.factor.provenance == "pack":
            return f"{name} [{self.id}]"
        return name
