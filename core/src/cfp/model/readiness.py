"""The one verdict on a whole study. Every page, document and file prints from it."""

import contextlib
import enum

import attrs

from cfp.base.frozen import frozen
from cfp.base.problems import Place
from cfp.base.text import Phrase, Text, joined
from cfp.base.translations import words

_MOST_STEPS = 5


class ReadinessStatus(enum.StrEnum):
    """Whether a result can be handed to a customer or a verifier.

    Attributes:
        READY: No point is open.
        READY_WITH_LIMITS: It can, if its limits are stated with it.
        NOT_READY: Something must be put right first, or nothing has been checked.
    """

    READY = "ready"
    READY_WITH_LIMITS = "ready_with_limits"
    NOT_READY = "not_ready"

    @property
    def label(self) -> Text:
        """As people are shown it."""
        return words(f"readiness.{self.value}")


@frozen(kw_only=True)
class Counts:
    """How many lines of the whole checklist have each verdict.

    Attributes:
        met: The rules that are met.
        not_met: The rules that are not met.
        not_checked: The rules that the data cannot settle, or whose check did not run.
        not_applicable: The rules that do not apply.
    """

    met: int = 0
    not_met: int = 0
    not_checked: int = 0
    not_applicable: int = 0

    @property
    def label(self) -> Text:
        """The counts as a sentence."""
        return words("checklist.tally", **attrs.asdict(self))


@frozen(kw_only=True)
class OpenPoint:
    """A requirement that is not met, or could not be checked. A `Readiness` lists them.

    Attributes:
        rule: The id of the rule.
        clause: Its clause in the standard.
        title: The requirement. It names nothing of the plant's, so a customer may read it.
        is_checked: True where it is not met, and False where it could not be checked.
        is_blocking: Whether it keeps the study from being ready. Any other is a limit to be stated.
        found: What was found, with the plant's own names and figures.
        remedy: What the user can do about it, if anything.
        at: Where to do that.
        shortfall: The label, where the standard has words of its own for it.
    """

    rule: str
    clause: str
    title: Phrase
    is_checked: bool
    is_blocking: bool
    found: Phrase
    remedy: Phrase = ""
    at: Place | None = None
    shortfall: Text | None = None

    @property
    def label(self) -> Text:
        """What falls short, in words that a customer may read."""
        if self.shortfall is not None:
            return self.shortfall
        verdict = "not_met" if self.is_checked else "not_checked"
        entry = f"{self.rule.replace('.', '_')}_{verdict}"
        with contextlib.suppress(KeyError):
            return words(f"rules.{entry}")
        return words(f"readiness.point_{verdict}", title=self.title)


@frozen(kw_only=True)
class Readiness:
    """The one verdict on a whole study: whether it is ready, why, and what to do next.

    Every page and document prints from it, so that no two can disagree.

    Attributes:
        counts: How many rules have each verdict.
        points: The open points, in the order in which to deal with them.
    """

    counts: Counts = Counts()
    points: tuple[OpenPoint, ...] = ()

    @property
    def status(self) -> ReadinessStatus:
        """A result that nothing has checked is not ready."""
        if self.obstacles or not self.counts.met:
            return ReadinessStatus.NOT_READY
        return ReadinessStatus.READY_WITH_LIMITS if self.limits else ReadinessStatus.READY

    @property
    def obstacles(self) -> tuple[OpenPoint, ...]:
        """What must be put right first."""
        return tuple(point for point in self.points if point.is_blocking)

    @property
    def limits(self) -> tuple[OpenPoint, ...]:
        """What must be said wherever the result is given."""
        return tuple(point for point in self.points if not point.is_blocking)

    @property
    def next_steps(self) -> tuple[OpenPoint, ...]:
        """The first few points that the user can do something about. Each has a `remedy`."""
        by_remedy: dict[str, OpenPoint] = {}
        for point in self.points:
            if point.remedy and len(by_remedy) < _MOST_STEPS:
                by_remedy.setdefault(str(point.remedy), point)
        return tuple(by_remedy.values())

    @property
    def headline(self) -> Text:
        """The status as a sentence, with the number of obstacles and limits."""
        return words(
            f"readiness.headline_{self.status.value}",
            obstacles=len(self.obstacles),
            limits=len(self.limits),
        )

    @property
    def tally(self) -> Text:
        """The counts, and why some that could not be checked are not among the limits."""
        open_unchecked = sum(not point.is_checked for point in self.points)
        advisory = self.counts.not_checked - open_unchecked
        remark: Phrase = ""
        if advisory > 0:
            remark = words("readiness.advisory", count=advisory)
        return joined(self.counts.label, remark, between=Text(" ", ""))

    @property
    def summary(self) -> Text:
        """The headline and the counts."""
        return joined(self.headline, self.tally, between=Text(" ", ""))
