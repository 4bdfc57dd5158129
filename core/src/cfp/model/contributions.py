"""The parts that the inventory's lines and links have in one footprint."""

from cfp.base.figures import figure, formula_figure
from cfp.base.frozen import frozen
from cfp.base.problems import Place
from cfp.base.text import Phrase
from cfp.model.inventory import Line, Link


@frozen
class Contribution:
    """A line's part in one footprint: `line.kg` × `gwp` × `share`.

    `Footprint.lines` are these. A line is for the plant's whole period, and its contribution for
    one declared unit of one product.

    Attributes:
        line: The line of the inventory, with its row, amount and factor.
        process: The process to which the row belongs.
        stage: The stage in which it counts here. It is the line's own, unless a stage after the
            gate draws on the line through a link.
        gwp: The kgCO2e of a kg of the line's gas.
        share: How much of the line one declared unit carries, through allocation and links.
        value: The result, in kgCO2e per declared unit.
    """

    line: Line
    process: str
    stage: str
    gwp: float
    share: float
    value: float

    def __repr__(self) -> str:
        return f"<Contribution {str(self.name)!r} in {self.process!r}: {figure(self.value)} kgCO2e>"

    @property
    def name(self) -> Phrase:
        """The line's name with its detail. `str()` gives it in English."""
        return self.line.label

    @property
    def source(self) -> Phrase:
        """Where the factor, and any other figure in the formula, comes from."""
        return self.line.source

    @property
    def at(self) -> Place:
        """Where its row stands in the user's files."""
        return self.line.row.at

    @property
    def formula(self) -> str:
        """The multiplication that gives `value`, with its units."""
        line = self.line
        amount = str(line.amount)
        if line.row.derivation:
            amount += f" [= {line.row.derivation}]"
        terms = [amount, *(step.text for step in line.steps), str(line.factor)]
        mass = line.factor.quantity.unit.mass
        if mass.scale != 1:
            terms.append(f"{formula_figure(mass.scale)} kg/{mass}")
        if self.gwp != 1:
            terms.append(f"{formula_figure(self.gwp)} (GWP)")
        terms.append(formula_figure(self.share))
        return " × ".join(terms)


@frozen
class Transfer:
    """A link's part in one footprint: the burden that one process hands to another.

    That burden is in `Footprint.lines` already, so transfers are never added to them.

    Attributes:
        link: The row's use of one of the study's own products.
        supplier: The process that makes the product.
        process: The process that uses it.
        value: The burden, in kgCO2e per declared unit.
    """

    link: Link
    supplier: str
    process: str
    value: float
