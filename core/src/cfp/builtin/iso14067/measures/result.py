"""What a study's measures would save, in kgCO2e per declared unit."""

from cfp.base.figures import figure
from cfp.base.frozen import frozen
from cfp.base.text import Phrase
from cfp.model.document import Block
from cfp.model.footprint import Footprint


@frozen(kw_only=True)
class Measure:
    """What one reduction measure would save, in kgCO2e per declared unit.

    `Measures.ranked` lists them. A saving below zero raises the footprint.

    Attributes:
        name: As in the study's table of measures. All rows of that name are one measure.
        description: What it changes, with today's figures.
        saving: The saving if it alone is taken.
        step: What it adds to the measures that rank above it. The steps add up to the joint saving.
        cautions: What must be shown with its figures, such as rows that it leaves unchanged.
    """

    name: str
    description: Phrase
    saving: float
    step: float
    cautions: tuple[Phrase, ...] = ()


@frozen(kw_only=True)
class Measures:
    """What a study's reduction measures would save, alone and together.

    `cfp.measures` gives it. Figures are in kgCO2e per declared unit.

    Attributes:
        footprint: The footprint without any of the measures.
        ranked: The measures, largest saving first.
        total: The footprint if all are taken.
    """

    footprint: Footprint
    ranked: tuple[Measure, ...]
    total: float

    def __repr__(self) -> str:
        totals = f"{figure(self.footprint.total)} to {figure(self.total)} kgCO2e"
        return f"<Measures: {len(self.ranked)}, {totals} per {self.footprint.declared_unit}>"

    @property
    def saving(self) -> float:
        """The saving if all are taken. Where they overlap it is less than the sum of theirs."""
        return self.footprint.total - self.total

    def blocks(self) -> tuple[Block, ...]:
        """The table, the waterfall and the cautions, as the report has them."""
        from cfp.builtin.iso14067.measures.descriptions import measure_blocks

        return tuple(measure_blocks(self))
