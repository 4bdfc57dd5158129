"""What a study's measures would save, in kgCO2e per declared unit."""

import attrs

from cfp.base.figures import figure
from cfp.base.text import Phrase
from cfp.model.document import Block
from cfp.model.footprint import Footprint


@attrs.frozen(kw_only=True)
class Measure:
    """One measure. A saving below zero raises the footprint."""

    name: str
    description: Phrase
    """What it changes, with today's figures."""
    saving: float
    """If it alone is taken."""
    step: float
    """What it adds to the measures that rank above it. The steps add up to the joint saving."""
    cautions: tuple[Phrase, ...] = ()
    """What must be shown with its figures."""


@attrs.frozen(kw_only=True, repr=False)
class Measures:
    """A study's measures, alone and together. `footprint` is the one without any of them."""

    footprint: Footprint
    ranked: tuple[Measure, ...]
    """Largest saving first."""
    total: float
    """The footprint if all are taken."""

    def __repr__(self) -> str:
        totals = f"{figure(self.footprint.total)} to {figure(self.total)} kgCO2e"
        return f"<Measures: {len(self.ranked)}, {totals} per {self.footprint.declared_unit}>"

    @property
    def saving(self) -> float:
        """If all are taken. Where they overlap it is less than the sum of their savings."""
        return self.footprint.total - self.total

    def blocks(self) -> tuple[Block, ...]:
        """The table, the waterfall and the cautions, as the report has them."""
        from cfp.builtin.iso14067.measures.descriptions import measure_blocks

        return tuple(measure_blocks(self))
