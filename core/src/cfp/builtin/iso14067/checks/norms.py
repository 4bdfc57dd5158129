"""The sizes that are usual, and the slip that would explain a figure outside them."""

import functools
import math
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import attrs

from cfp.base.figures import figure
from cfp.base.frozen import frozen
from cfp.base.problems import Finding, Place
from cfp.base.text import Phrase, Text
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.intake import Intake
from cfp.builtin.iso14067.checks.verdict_evidence import Outcome
from cfp.model.checklist import Assessment
from cfp.model.inventory import Line
from cfp.model.study import Study
from cfp.model.tables.outputs import Output

SLIPS = (10, 1000, 10_000, 1_000_000, 10_000_000)
"""How far a slip puts a figure out: a zero; a neighbouring unit; a 万; two units; 万 and a unit."""
CENTI = 100
REAM = 500

_ROUNDING = 1e-9
_NEAR_THE_EDGE = 1.05
_UNIT_PAIRS = {"power": "Wh", "heat": "J", "volume": "m3|L", "length": "^[kc]?m$", "mass": "g|t"}
"""The pairs of units that people confuse, each with a pattern for the units that it concerns."""


@frozen
class Range:
    """The sizes that are usual for a figure, outside which it is likely to be a slip.

    A sector gives ranges in its `Norms`, and may use one in a check of its own:

        usual = Range(300, 900, "kWh/t", words("labels.weaving"))
        if kwh_per_tonne not in usual:
            yield usual.finding(kwh_per_tonne, words("labels.power"), row.at)

    Attributes:
        low: The least that is usual, or 0 where there is no least.
        high: The most that is usual.
        unit: The unit of both, such as `kWh/t`.
        what: What they are usual for, as a finding names it.
    """

    low: float
    high: float
    unit: str
    what: Phrase

    def __contains__(self, value: float) -> bool:
        return self.low * (1 - _ROUNDING) <= value <= self.high * (1 + _ROUNDING)

    def finding(
        self, value: float, subject: Phrase, at: Place | None, rule: str = "plausibility"
    ) -> Finding:
        """The warning that `subject` is `value`, which lies outside, with the likely slip."""
        times = self._likely_slip(value)
        key = "sizes.outside" if self.low else "sizes.above"
        finding = words.finding(
            rule,
            "warning",
            key,
            at,
            subject=subject,
            value=figure(value),
            low=figure(self.low),
            high=figure(self.high),
            unit=self.unit,
            what=self.what,
            slip=slip_words(times, self.unit),
        )
        return attrs.evolve(finding, scale=max(1.0, 1 / times))

    def _likely_slip(self, value: float) -> float:
        """How many times too large the value is, if a usual slip brings it inside. Else 1."""
        # A figure just past the edge of a narrow range is not explained by a zero.
        if not value or self.low / _NEAR_THE_EDGE <= value <= self.high * _NEAR_THE_EDGE:
            return 1.0
        middle = math.sqrt((self.low or self.high / 100) * self.high)

        def unlikelihood(times: float) -> float:
            distance = abs(math.log(value / times / middle))
            # A neighbouring unit is the commonest slip, and wins where another fits about as well.
            if times in (1000, 0.001):
                return distance - 1
            return distance

        ratios = slip_ratios(SLIPS, is_over=value > self.high)
        fitting = [times for times in ratios if value / times in self]
        return min(fitting, key=unlikelihood, default=1.0)


def _no_range(*_: object) -> None:
    return None


@frozen(kw_only=True)
class Norms:
    """What is usual in a sector. The core judges the study's rows by it, and words the findings.

    Give it as `Standard(norms=...)`. It takes the place of the wide bounds that hold for any plant.
    Each function may return None where it has no range. Give functions of a module: a study whose
    standard holds a lambda cannot be pickled.

        def process_ranges(study, intake):
            return {"electricity": Range(300, 900, "kWh/t", words("labels.weaving"))}

        NORMS = Norms(process=process_ranges, water_share=0.1)

    Mappings of ranges may have the keys `materials`, `electricity`, `heat` (with fuel), `steam`
    (heat alone), `water`, `waste` and `cod`. Each is per mass of product, such as `kWh/t`.

    Attributes:
        process: The ranges for one process. `materials` is per mass of products and waste together.
        plant: The ranges for all processes together, per mass of what leaves the plant.
        factor: The range for a material's factor that the user gave, such as in `kgCO2e/kg`.
        footprint: The range for a product up to its delivery, without air freight, in `kgCO2e/kg`.
        heaviest: The most kg that a unit of a material weighs where its row is silent: `{"m2": 3}`.
        water_share: The most of a product's mass that can be water which it took up.
        unhauled: The share of the bought materials that may lack transport with only a note.
    """

    process: Callable[[Study, Intake], Mapping[str, Range] | None] = _no_range
    plant: Callable[[Study], Mapping[str, Range] | None] = _no_range
    factor: Callable[[Line], Range | None] = _no_range
    footprint: Callable[[Study, Output], Range | None] = _no_range
    heaviest: Mapping[str, float] = attrs.field(factory=dict, hash=False)
    water_share: float = 1.0
    unhauled: float = 0.05


def norms_of(study: Study) -> Norms:
    """The norms of the study's standard, or ones without ranges if it has none."""
    norms = study.standard.norms
    return norms if isinstance(norms, Norms) else Norms()


@functools.cache
def slip_ratios(slips: tuple[int, ...], *, is_over: bool) -> tuple[float, ...]:
    """How many times too large each slip makes a figure: under 1 unless the figure `is_over`."""
    if is_over:
        return slips
    return tuple(1 / slip for slip in slips)


@functools.lru_cache(maxsize=256)
def slip_words(times: float, unit: str = "kg") -> Phrase:
    """The sentence for a figure that is so many times too large, or too small if under 1."""
    size = round(max(times, 1 / times))
    if size not in (*SLIPS, CENTI, REAM):
        return ""
    pairs = [
        words(f"sizes.pair_{key}") for key, part in _UNIT_PAIRS.items() if re.search(part, unit)
    ]
    cause = words(f"sizes.slip_{size}", pairs=pairs or words("sizes.pair_any"))
    key = "sizes.too_large" if times > 1 else "sizes.too_small"
    sentence = words(key, times=f"{size:,}", cause=cause)
    return Text(" {sentence}", "{sentence}", {"sentence": sentence})


def sorted_out(outcomes: Iterable[Outcome]) -> dict[str, Any]:
    """Divide what checks have yielded into the `findings` and `assessments` of a hook's answer.

    So a check can be a generator of both: `return Review(**sorted_out(my_checks(footprint)))`.
    It serves for an `Inventory` too. Equal assessments are kept once.
    """
    findings = []
    assessments = []
    for outcome in outcomes:
        if isinstance(outcome, Finding):
            findings.append(outcome)
        elif isinstance(outcome, Assessment):
            assessments.append(outcome)
    # A check may speak of each of ten thousand products in the same words.
    return {"findings": tuple(findings), "assessments": tuple(dict.fromkeys(assessments))}
