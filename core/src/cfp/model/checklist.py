"""What became of each of a standard's requirements, and the evidence on which that rests."""

from typing import Literal, Self, TypeAlias

import attrs

from cfp.base.frozen import frozen
from cfp.base.problems import Place
from cfp.base.text import Phrase, Text
from cfp.base.translations import words
from cfp.base.usage_errors import MisuseError, require
from cfp.model.balance import Balance

Verdict: TypeAlias = Literal["met", "not_met", "not_applicable", "not_checked"]
Verdict.__doc__ = """What became of a rule: `met`, `not_met`, `not_applicable` or `not_checked`.

`not_checked` is for a requirement that the data cannot settle, or whose check did not run.
"""

VERDICTS: tuple[Verdict, ...] = ("not_met", "not_checked", "met", "not_applicable")
"""Where several checks speak of one rule, the first of these wins."""

_ROUNDING = 1e-9


@frozen
class Compared:
    """Evidence for an `Assessment`: a figure of the study's, and the limits on it.

    Attributes:
        value: The figure.
        at_least: The least that it may be, if there is such a limit.
        at_most: The most that it may be, if there is such a limit.
    """

    value: float
    at_least: float | None = attrs.field(default=None, kw_only=True)
    at_most: float | None = attrs.field(default=None, kw_only=True)

    @property
    def holds(self) -> bool:
        """Whether the figure lies within its limits."""
        if self.at_least is not None and self.value < self.at_least - _ROUNDING:
            return False
        return self.at_most is None or self.value <= self.at_most + _ROUNDING


@frozen
class Examined:
    """Evidence for an `Assessment`: how many rows or other things a check went through.

    Use it for a check that reports each fault as a finding, which then overrides the verdict. A
    check that found nothing to look at is not met, but not checked.

    Attributes:
        count: How many it went through.
    """

    count: int

    @property
    def holds(self) -> bool:
        """Whether the check had anything to look at."""
        return self.count > 0


@frozen
class Quoted:
    """Evidence for an `Assessment`: what the study itself states.

    Attributes:
        text: The statement. None or blank where the study makes none.
    """

    text: Phrase | None

    @property
    def holds(self) -> bool:
        """Whether there is a statement."""
        return bool(self.text)


Evidence: TypeAlias = Compared | Examined | Quoted | Balance


@frozen
class Assessment:
    """One line of the checklist: a rule, its verdict, and on what that verdict rests.

    Give one for each rule that you check, in the `Review` from `cfp_check` or to a `Ledger`. Make
    it with `Assessment.of`, which takes the verdict from the evidence:

        Assessment.of("kiln.fuel", words("checks.kilns", count=len(kilns)), Examined(len(kilns)))

    An error or a warning under the rule overrides a verdict of met.

    Attributes:
        rule: The id of the `Rule`.
        verdict: `met`, `not_met`, `not_applicable` or `not_checked`.
        basis: What the verdict rests on, in words.
        evidence: The same as `Compared`, `Examined`, `Quoted` or `Balance` values.
        remedy: What would settle it, where no finding says so.
        at: Where to do that.
    """

    rule: str
    verdict: Verdict
    basis: Phrase = ""
    evidence: tuple[Evidence, ...] = attrs.field(default=(), kw_only=True, hash=False)
    remedy: Phrase = attrs.field(default="", kw_only=True)
    at: Place | None = attrs.field(default=None, kw_only=True, eq=False)

    def __attrs_post_init__(self) -> None:
        require(self.verdict, VERDICTS, "the verdict")
        if self.verdict == "met" and not all(item.holds for item in self.evidence):
            raise MisuseError(f"{self.rule} is called met, against its evidence {self.evidence}")

    @classmethod
    def of(
        cls, rule: str, basis: Phrase, *evidence: Evidence, otherwise: Verdict = "not_checked"
    ) -> Self:
        """Met where there is evidence and all of it holds. `basis` puts it into words."""
        if evidence and all(item.holds for item in evidence):
            return cls(rule, "met", basis, evidence=evidence)
        return cls(rule, otherwise, basis, evidence=evidence)

    @property
    def label(self) -> Text:
        """The verdict as people are shown it."""
        return words(f"checklist.{self.verdict}")
