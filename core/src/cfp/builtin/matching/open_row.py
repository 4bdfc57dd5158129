"""The value that stands for rows which wait for a factor, with what might serve them."""

from typing import Literal

import attrs

from cfp.base.text import Phrase
from cfp.builtin.matching.search import Candidate
from cfp.model.choices import Kind
from cfp.units.registry import Unit

MOST_CANDIDATES = 6


@attrs.frozen(kw_only=True)
class OpenRow:
    """Rows of one name, kind and unit that lack a factor, or whose factor is not yet confirmed.

    `open_rows` and `cfp.match` give them. To take a candidate, put `candidate.cell(lang)` into
    `column` of each of `rows`.

    Attributes:
        table: The English name of their table, such as `flows`.
        rows: Their indices in the form's table, from 0.
        name: Their name. For `freight`, it is a mode in the plant's own words.
        kind: Their kind, such as `material`, or `freight` for a mode that is not known.
        unit: Their unit, or None where the cell is blank or cannot be read.
        column: The cell that takes a candidate: `factor`, `name` for a fuel, or `mode`.
        unconfirmed: Whether that cell already holds a proposal.
        candidates: The factors that might serve, best first. The proposal is the first.
        proposal: The candidate to propose, or None where none is close enough.
        reason: Why that is proposed, or else what the user can do.
        caution: What speaks against any factor: the name is nearly that of an own product.
        kg: The period's kgCO2e with the proposal, where that can be told.
        mass_share: Their share of the mass of all materials bought, if they are one with a mass.
        stand_ins: For a material with no proposal, rough figures by class for the user to choose.
    """

    table: str
    rows: tuple[int, ...]
    name: str
    kind: Kind | Literal["freight"]
    unit: Unit | None
    column: str
    unconfirmed: bool
    candidates: tuple[Candidate, ...]
    proposal: Candidate | None
    reason: Phrase
    caution: Phrase
    kg: float | None
    mass_share: float | None
    stand_ins: tuple[Candidate, ...] = ()
