"""What became of each of a standard's requirements, and the evidence on which that rests."""

from typing import Literal, Self, TypeAlias

import attrs

from cfp.base.problems import Place
from cfp.base.text import Phrase, Text
from cfp.base.translations import words
from cfp.base.usage_errors import MisuseError, require
from cfp.model.balance import Balance

Verdict: TypeAlias = Literal["met", "not_met", "not_applicable", "not_checked"]
"""`not_checked` is for a requirement that the data cannot settle, or whose check did not run."""

VERDICTS: tuple[Verdict, ...] = ("not_met", "not_checked", "met", "not_applicable")
"""Where several checks speak of one rule, the first of these wins."""

_ROUNDING = 1e-9


@attrs.frozen
class Compared:
    """Evidence: a figure of the study's, and the limits within which it must lie."""

    value: float
    at_least: float | None = attrs.field(default=None, kw_only=True)
    at_most: float | None = attrs.field(default=None, kw_only=True)

    @property
    def holds(self) -> bool:
        """Whether it lies within them."""
        if self.at_least is not None and self.value < self.at_least - _ROUNDING:
            return False
        return self.at_most is None or self.value <= self.at_most + _ROUNDING


@attrs.frozen
class Examined:
    """Evidence: how many rows or other things a check went through. Faults are its findings."""

    count: int

    @property
    def holds(self) -> bool:
        """A check that had nothing to look at has shown nothing."""
        return self.count > 0


@attrs.frozen
class Quoted:
    """Evidence: what the study itself states."""

    text: Phrase | None

    @property
    def holds(self) -> bool:
        """Whether there is a statement."""
        return bool(self.text)


Evidence: TypeAlias = Compared | Examined | Quoted | Balance


@attrs.frozen
class Assessment:
    """One line of the checklist: a rule's id, its verdict, and on what that verdict rests.

    Make a verdict of `met` with `Assessment.of`, which takes it from the evidence. An error or a
    warning under the rule overrides it.
    """

    rule: str
    verdict: Verdict
    basis: Phrase = ""
    evidence: tuple[Evidence, ...] = attrs.field(default=(), kw_only=True)
    remedy: Phrase = attrs.field(default="", kw_only=True)
    """What would settle it, where no finding says so."""
    at: Place | None = attrs.field(default=None, kw_only=True, eq=False)
    """Where to do that."""

    def __attrs_post_init__(self) -> None:
        require(self.verdict, VERDICTS, "the verdict")
        if self.verdict == "met" and not all(one.holds for one in self.evidence):
            raise MisuseError(f"{self.rule} is called met, against its evidence {self.evidence}")

    @classmethod
    def of(
        cls, rule: str, basis: Phrase, *evidence: Evidence, otherwise: Verdict = "not_checked"
    ) -> Self:
        """Met where there is evidence and all of it holds. `basis` puts it into words."""
        is_shown = bool(evidence) and all(one.holds for one in evidence)
        return cls(rule, "met" if is_shown else otherwise, basis, evidence=evidence)

    @property
    def label(self) -> Text:
        """The verdict as people are shown it."""
        return words(f"checklist.{self.verdict}")
