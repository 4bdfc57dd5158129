"""What a supplier's file says beside its figure."""

import datetime
from typing import Literal, TypeAlias

import attrs

from cfp.base.problems import Finding
from cfp.base.text import Phrase
from cfp.units.conversion import UnitBridge

FactorCells: TypeAlias = tuple[tuple[str, str | float | bool], ...]
"""A row of factors, as pairs of a column and its cell."""


@attrs.frozen(kw_only=True, cache_hash=True)
class Supplied:
    """It goes with each factor from the file, into the checks and into the plant's own export."""

    product: str
    file: str
    part: Literal["", "aircraft", "capture", "air_capture"] = ""
    """Where this factor is a part of the supplier's figure that is reported apart."""
    bridges: tuple[UnitBridge, ...] = ()
    """The mass of the supplier's declared unit."""
    primary_share: float | None = None
    """In PACT's sense, from 0 to 1."""
    exempted_share: float = 0.0
    """The share of the whole that the supplier left out."""
    gwp_sets: tuple[str, ...] = ()
    valid_until: datetime.date | None = None
    """The first day on which it is not valid."""
    sources: tuple[tuple[str, str], ...] = ()
    """The name and version of each secondary source behind it."""
    doubts: tuple[str, ...] = ()
    """The keys, in the words of `supplier`, of what the customer should know about it."""
    remarks: tuple[Finding, ...] = attrs.field(default=(), eq=False)
    """What else the customer should know, each at its place in the file."""
    account: Phrase = ""
    """How the figure was made, in both languages. It stands for the factor's source."""
    component: Phrase = ""
    """Where a factor is worked out from the supplier's amounts: the input that this part is for."""
    matches: tuple[FactorCells, ...] = ()
    """The published factors that cfp matched to the supplier's materials, by their names."""
    is_asked_for: bool = False
    """Whether `product` is the customer's own name for it, as on a form that it sent out."""
