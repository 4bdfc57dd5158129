"""What `rules.py` says of a rule and of its checks."""

import functools
import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

from cfp.base.caching import cache_per_object
from cfp.base.problems import Finding
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.checks.verdict_evidence import Outcome
from cfp.model.balance import Balance
from cfp.model.footprint import Footprint
from cfp.model.study import Study


class OfRows(NamedTuple):
    """A check of rows and processes. It runs once for a study, however many products that has.

    Attributes:
        run: The function. A finding at a row reaches only the products that draw on that row.
        turn: Of findings with the same level and effect, those of a lower turn are listed first.
            Checks with no turn come last, in the order of their rules.
        under_any_standard: Whether it also runs where the total is no footprint, as CBAM's is
            not. There is no inventory then, so it may read only the study.
        tells_co_products: Whether a finding at an output reaches all that its process makes.
    """

    run: Callable[[PlantData], Iterable[Outcome | Balance]]
    turn: float = math.inf
    under_any_standard: bool = False
    tells_co_products: bool = True


class OfResult(NamedTuple):
    """A check of one product's footprint.

    Attributes:
        run: The function.
        turn: As for `OfRows`, whose findings all come before these.
        errors: Needed if `run` can yield an error. It yields the same errors and reads no lines,
            so that a catalogue of thousands of products can count them.
    """

    run: Callable[[Footprint], Iterable[Outcome]]
    turn: float = math.inf
    errors: Callable[[Footprint], Iterable[Finding]] | None = None


class CoreRule:
    """A requirement of ISO 14067, with its checks and what a report needs to know of it.

    Attributes:
        id: What findings refer to it by. The title of `a.b` is `a_b` in `words/rules.toml`.
        clause: Where the standard has it.
        checks: Each may speak of this rule alone.
        statable: The best data to be had may fail it. The result then stands, as a limit.
        advisory: Only the plant's own records can settle it, so leaving it open is no limit.
        routine: It looks for slips in the entry of data. Where it is met, a report only counts it.
        limiting: Even a note under it limits what the result covers, and a report says so.
    """

    def __init__(
        self,
        id: str,
        clause: str,
        *checks: OfRows | OfResult,
        statable: bool = False,
        advisory: bool = False,
        routine: bool = False,
        limiting: bool = False,
    ) -> None:
        self.id = id
        self.clause = clause
        self.checks = checks
        self.statable = statable
        self.advisory = advisory
        self.routine = routine
        self.limiting = limiting


def once_for_study(
    check: Callable[[Study], Iterable[Outcome]],
) -> Callable[[Footprint], Iterable[Outcome]]:
    """Make a check of a result from one whose answer is the same for every product."""

    @cache_per_object
    def outcomes_of(study: Study) -> list[Outcome]:
        return list(check(study))

    @functools.wraps(check)
    def check_result(footprint: Footprint) -> list[Outcome]:
        return outcomes_of(footprint.study)

    return check_result
