"""The user's own figures as factors: a row of the table of factors, or a figure typed in a cell."""

import itertools

from cfp.base.names import name_key
from cfp.base.problems import Problem
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.model.factor import Factor, Provenance, Tier
from cfp.model.study import Study
from cfp.model.tables.factors import FactorRow
from cfp.units.quantity import GasQuantity

_UNSOURCED = words("inventory.typed_in_row")
_UNSTATED_OMISSION = words("readiness.some_inputs")


def factor_of_row(row: FactorRow, index: int) -> Factor:
    """The factor in a row of factors. `index` counts the rows of its name."""
    quantity = GasQuantity(row.value, row.unit)
    basis = "proxy" if row.proxy else row.data
    leaves_out: Phrase = row.leaves_out or ""
    if row.incomplete and not leaves_out:
        leaves_out = _UNSTATED_OMISSION
    # What comes from a supplier's file stands in no table.
    provenance: Provenance = "table" if row.at.table else "supplier"
    return Factor(
        quantity=quantity,
        source=(row.supplied and row.supplied.account) or row.source,
        key=f"own:{name_key(row.name)}:{index}:{_size_key(quantity)}",
        name=row.name,
        origin=row.origin,
        year=row.year,
        region=row.region or "",
        uncertainty=row.uncertainty,
        basis=basis,
        tier=row.tier or _tier_of(quantity),
        provenance=provenance,
        covers=row.covers,
        concentration=row.concentration,
        caveat=row.caveat or "",
        leaves_out=leaves_out,
        credit=row.licence or "",
        supplied=row.supplied,
    )


def typed_factor(quantity: GasQuantity, name: str, source: str | None) -> Factor:
    """A factor typed into a row. The same figure for the same name is the same factor."""
    if quantity.value < 0:
        raise words.refusal("inventory.negative_factor", "factor", value=str(quantity))
    citation = _UNSOURCED
    if source:
        citation = words("inventory.typed_with_source", source=source)
    return Factor(
        quantity=quantity,
        source=citation,
        key=f"written:{name_key(name)}:{_size_key(quantity)}",
        name=name,
        tier=_tier_of(quantity),
        provenance="typed",
    )


def is_unsourced(factor: Factor) -> bool:
    """Whether a factor was typed into a row that names no source."""
    return factor.source is _UNSOURCED


def states_omission(factor: Factor) -> bool:
    """Whether a factor says what it leaves out, and is not merely marked as incomplete."""
    return bool(factor.leaves_out) and factor.leaves_out is not _UNSTATED_OMISSION


def negative_factor_rows(study: Study) -> list[Problem]:
    """A stray minus would turn an emission into a credit; only uptake of carbon is negative.

    A supplier's result, which is in no table, may be negative for its own credits.
    """
    rows = itertools.chain(study.rows(FactorRow), *study.outside_factors)
    return [
        words.problem("inventory.negative_factor", row.at.in_column("value"), value=row.value)
        for row in rows
        if row.value < 0 and row.at.table and row.origin in (None, "fossil")
    ]


def _tier_of(quantity: GasQuantity) -> Tier:
    per = quantity.unit.per
    is_by_spend = per is not None and per.is_like("CNY")
    return "screening" if is_by_spend else "own"


def _size_key(quantity: GasQuantity) -> str:
    """Equal for one figure in different units, such as 2 kgCO2e/kg and 2 tCO2e/t."""
    per = quantity.unit.per
    scale = per.scale if per else 1
    return f"{quantity.unit.gas}:{quantity.kg / scale:.12g}"
