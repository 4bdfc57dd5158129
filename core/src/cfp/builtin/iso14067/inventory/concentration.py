"""Putting a material's amount on the concentration that its factor is for."""

from cfp.base.figures import percent
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.library.concentration import CONCENTRATED, StrengthSource, strength_in
from cfp.model.factor import Factor
from cfp.units.conversion import Step

_NOTABLE = 1.15
"""A name's concentration is pointed out where it is so many times the factor's, or the reverse."""


def concentration_steps(ledger: CoreLedger, row: Flow, factor: Factor) -> tuple[Step, ...]:
    """The step from a row's concentration to its factor's, if they differ.

    Only the row's cell converts. What its name says is pointed out, and never applied.
    """
    if row.kind != "material":
        return ()
    given = factor.concentration
    if row.concentration is None:
        if given is not None:
            _compare_with_name(ledger, row, given)
        return ()
    asked = percent(row.concentration, 6)
    per = factor.quantity.unit.per
    if given is None or per is None or not per.is_like("kg"):
        key = "dilution.not_applied"
        ledger.flag("factor.scope", "warning", key, row, "concentration", asked=asked)
        return ()
    if row.concentration == given:
        return ()
    text = asked
    if given != 1:
        text = f"({asked} / {percent(given, 6)})"
    return (Step(row.concentration / given, text, label=words("dilution.step")),)


def _compare_with_name(ledger: CoreLedger, row: Flow, given: float) -> None:
    said, share = strength_in(row.name)
    values = {"given": percent(given, 6)}
    if share is None:
        if said is StrengthSource.AS_SOLUTION and given >= CONCENTRATED:
            ledger.flag("factor.scope", "warning", "dilution.solution", row, "factor", **values)
    elif max(share / given, given / share) >= _NOTABLE:
        values["asked"] = percent(share, 6)
        ledger.flag("factor.scope", "warning", "dilution.not_stated", row, "factor", **values)
