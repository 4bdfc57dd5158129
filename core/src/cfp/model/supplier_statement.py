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
    """What a supplier's file says beside its figure.

    It goes with each factor from the file, into the checks and into the plant's own export.

    Attributes:
        product: The product that the figure is for.
        file: The file's name.
        part: Where this factor is a part of the supplier's figure that is reported apart: which.
        bridges: The mass of the supplier's declared unit.
        primary_share: The share of primary data in PACT's sense, from 0 to 1.
        exempted_share: The share of the whole that the supplier left out.
        gwp_sets: The sets of GWPs that the supplier used.
        valid_until: The first day on which it is not valid.
        sources: The name and version of each secondary source behind it.
        doubts: The keys, in the words of `supplier`, of what the customer should know about it.
        remarks: What else the customer should know, each at its place in the file.
        account: How the figure was made, in both languages. It stands for the factor's source.
        component: Where a factor is worked out from the supplier's amounts: the input that this
            part is for.
        matches: The published factors that cfp matched to the supplier's materials, by their names.
        is_asked_for: Whether `product` is the customer's own name for it, as on a form that it sent
            out.
    """

    product: str
    file: str
    part: Literal["", "aircraft", "capture", "air_capture"] = ""
    bridges: tuple[UnitBridge, ...] = ()
    primary_share: float | None = None
    exempted_share: float = 0.0
    gwp_sets: tuple[str, ...] = ()
    valid_until: datetime.date | None = None
    sources: tuple[tuple[str, str], ...] = ()
    doubts: tuple[str, ...] = ()
    remarks: tuple[Finding, ...] = attrs.field(default=(), eq=False)
    account: Phrase = ""
    component: Phrase = ""
    matches: tuple[FactorCells, ...] = ()
    is_asked_for: bool = False
