"""Which of a row's own factors and proofs CBAM admits."""

import attrs

from cfp.sector import Factor, GasQuantity, Ledger, StudyError, name_key, plain_name
from cfp_cbam.tables import CbamFlow
from cfp_cbam.texts import vocabulary

_NO_PROOF = vocabulary.term("inputs.no_proof")
# A figure in CO2e holds other gases or a supply chain, unless it says that it is for burning.
_DIRECT_GAS_AND_COVERAGE = (("CO2", None), ("CO2", "combustion"), ("CO2e", "combustion"))


def given_factors(ledger: Ledger, row: CbamFlow) -> tuple[Factor, ...]:
    """What the row's factor cell stands for, or else the study's own factor of the row's name."""
    if isinstance(row.factor, GasQuantity):
        factors = ledger.factors(row.factor, row, row.name)
    elif row.factor:
        factors = _look_up(ledger, row, row.factor)
    else:
        factors = _find_in_own_table(ledger, row)
    return tuple(attrs.evolve(factor, covers=row.covers or factor.covers) for factor in factors)


def _find_in_own_table(ledger: Ledger, row: CbamFlow) -> tuple[Factor, ...]:
    for name in (row.name, plain_name(row.name)):
        factors = _look_up(ledger, row, name)
        if factors and factors[0].provenance == "table":
            return factors
    return ()


def _look_up(ledger: Ledger, row: CbamFlow, name: str) -> tuple[Factor, ...]:
    try:
        return ledger.factors(name, row, row.name)
    except StudyError:
        # A name that leads nowhere is a footprint's concern: CBAM then takes its standard values.
        return ()


def direct_factor(given: tuple[Factor, ...]) -> Factor | None:
    """The one factor that is for CO2 released on site, and no part of a life cycle."""
    direct = [
        factor
        for factor in given
        if factor.provenance in ("typed", "table")
        and (factor.gas, factor.covers) in _DIRECT_GAS_AND_COVERAGE
    ]
    if len(direct) != 1:
        return None
    return attrs.evolve(direct[0], origin=None)


def proof_in(cell: str | None) -> str:
    """The cell, unless it only says that there is no proof yet."""
    if cell is None or _NO_PROOF.whole(name_key(cell)):
        return ""
    return cell
