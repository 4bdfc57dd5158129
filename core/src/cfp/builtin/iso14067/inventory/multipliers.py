"""The multipliers of the core's formulas, each with the name that a report gives it."""

import functools
from collections.abc import Iterable

import attrs

from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.units.conversion import Step, UnitBridge


def step(label: str, value: float, text: str, source: Phrase = "") -> Step:
    """A multiplier. `label` is a key of the words in `steps`, and `text` is arithmetic alone."""
    return Step(value, text, source, label=_label(label))


def with_label(label: str, bridge: UnitBridge) -> UnitBridge:
    """A conversion with its name."""
    return attrs.evolve(bridge, label=_label(label))


def has_step(steps: Iterable[Step], label: str) -> bool:
    """Whether one of the steps was made with this label."""
    return any(step.label is _label(label) for step in steps)


def credit_step() -> Step:
    """What makes a line count against the total."""
    return step("credit", -1.0, "(−1)")


@functools.cache
def _label(key: str) -> Phrase:
    return words(f"steps.{key}")
