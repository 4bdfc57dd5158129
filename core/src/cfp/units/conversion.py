"""Getting from one unit to another, through what a row knows: mass per piece, width, heat value."""

import functools
import re
from collections.abc import Sequence

from cfp.base.figures import formula_figure
from cfp.base.frozen import frozen
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.units.quantity import Quantity
from cfp.units.registry import Dimension, Unit, parse_unit


@frozen
class Step:
    """One multiplier in a line's formula, and how the formula shows it.

    A line's value is worked out from its steps, so the formula cannot differ from the figure. A
    plugin hands a `Ledger` one for each number of its own, such as `Step(0.95, "95%")`.

    Attributes:
        value: What the amount is multiplied by.
        text: How the formula shows it, with its unit.
        source: Where the figure comes from, if not from the user's row.
        label: What the figure is, such as "purity", where its unit does not say.
    """

    value: float
    text: str
    source: Phrase = ""
    label: Phrase = ""


@frozen
class UnitBridge:
    """A fact that converts between two kinds of unit, either way: one piece is 35 g.

    A row gives those that it knows from `bridges()`, and `amount_in_unit` converts over them.

    Attributes:
        value: How many `unit` one `per` is: 35.
        unit: The unit of `value`: g.
        per: What it is given for: a piece.
        source: Where the figure comes from, if not from the user's row.
        label: What the figure is, such as "calorific value".
    """

    value: float
    unit: Unit
    per: Unit
    source: Phrase = ""
    label: Phrase = ""

    @classmethod
    def of(
        cls, value: float, unit: str, per: str, source: Phrase = "", label: Phrase = ""
    ) -> "UnitBridge":
        """Make one from the spellings of its units, such as `UnitBridge.of(35, "g", "pcs")`."""
        return cls(value, parse_unit(unit), parse_unit(per), source, label)

    def __str__(self) -> str:
        return f"{formula_figure(self.value)} {self.unit}/{self.per}"


def route(start: Unit, goal: Unit, bridges: Sequence[UnitBridge] = ()) -> tuple[Step, ...] | None:
    """The steps from `start` to `goal` over the fewest bridges, earlier ones first, or None."""
    if start.dimension == goal.dimension and (start.name == goal.name or start.pack == goal.pack):
        return _rescale(start, goal)
    paths: list[tuple[Unit, tuple[Step, ...]]] = [(start, ())]
    reached = {_kind(start)}
    # A breadth-first search: the list grows while it is gone through.
    for unit, steps in paths:
        for bridge in bridges:
            if _kind(unit) == _kind(bridge.per):
                entry = bridge.per
                landing = bridge.unit
                step = Step(bridge.value, str(bridge), bridge.source, bridge.label)
            elif _kind(unit) == _kind(bridge.unit):
                entry = bridge.unit
                landing = bridge.per
                step = Step(1 / bridge.value, f"1/({bridge})", bridge.source, bridge.label)
            else:
                continue
            further = (*steps, *_rescale(unit, entry), step)
            if _kind(landing) == _kind(goal):
                return (*further, *_rescale(landing, goal))
            if _kind(landing) not in reached:
                reached.add(_kind(landing))
                paths.append((landing, further))
    return None


def _kind(unit: Unit) -> tuple[Dimension, str]:
    """What units share if they convert without a bridge. A box and a drum do not."""
    return unit.dimension, unit.pack


def convert(start: Unit, goal: Unit, bridges: Sequence[UnitBridge] = ()) -> tuple[Step, ...]:
    """As `route`, but refuse where there is none."""
    steps = route(start, goal, bridges)
    if steps is not None:
        return steps
    has_one_mass = start.is_like("kg") != goal.is_like("kg")
    has_energy = start.is_like("MJ") or goal.is_like("MJ")
    if start.is_like(goal):
        key = "units.other_count"
    elif has_one_mass and not has_energy:
        key = "cells.needs_unit_mass"
    else:
        key = "cells.no_conversion"
    raise words.refusal(key, "unit", start=start.text, goal=goal.text)


def amount_in_unit(
    amount: Quantity, goal: Unit | str, bridges: Sequence[UnitBridge] = ()
) -> float | None:
    """The amount in the unit `goal`, or None where the bridges do not lead there.

    `measure(Quantity.of(200, "pcs"), "kg", [UnitBridge.of(35, "g", "pcs")])` is 7.
    """
    if isinstance(goal, str):
        goal = parse_unit(goal)
    steps = route(amount.unit, goal, bridges)
    if steps is None:
        return None
    return apply(amount.value, steps)


def apply(value: float, steps: Sequence[Step]) -> float:
    """Multiply a value by each step in turn."""
    for step in steps:
        value *= step.value
    return value


def _rescale(start: Unit, goal: Unit) -> tuple[Step, ...]:
    if start.scale == goal.scale:
        return ()
    ratio = start.scale / goal.scale
    return (Step(ratio, f"{formula_figure(ratio)} {goal}/{start}"),)


_PER = re.compile("(?i) per |[每／]")
_PER_UNITS = ("pcs", "m2", "L", "m")
_PLAIN_PER = {
    "piece": "pcs",
    "sheet": "pcs",
    "thousand_pieces": "pcs",
    "square_metre": "m2",
    "litre": "L",
    "metre": "m",
}
"""By the unit of a row's amount: what a bare unit mass, such as `35 g`, is the mass of."""


def ratio_bridge(ratio: Quantity, unit: str, candidates: Sequence[str]) -> UnitBridge | None:
    """Read a ratio such as `80 g/m2` as so many `unit` per whichever candidate fits it."""
    for per in candidates:
        if ratio.unit.is_like(parse_unit(unit) / parse_unit(per)):
            top, slash, bottom = _PER.sub("/", ratio.unit.text).partition("/")
            if slash and parse_unit(top).is_like(unit):
                return UnitBridge.of(ratio.value, top, bottom)
            return UnitBridge.of(ratio.to(parse_unit(unit) / parse_unit(per)), unit, per)
    return None


@functools.lru_cache(maxsize=4096)
def mass_bridge(unit_mass: Quantity, unit: Unit) -> UnitBridge:
    """What `unit_mass` says on a row whose amount is in `unit`."""
    if bridge := ratio_bridge(unit_mass, "kg", _PER_UNITS):
        return bridge
    per = _PLAIN_PER.get(unit.name)
    if unit.pack:
        # The mass is that of one box, even where the amount is in 万箱.
        per = unit.text.lstrip("0123456789^ 万亿千百")
    elif unit.is_like("kg"):
        per = "pcs"
    if per is None:
        raise words.refusal("cells.mass_of_what", "unit_mass", mass=str(unit_mass), unit=unit.text)
    return UnitBridge(unit_mass.value, unit_mass.unit, parse_unit(per))
