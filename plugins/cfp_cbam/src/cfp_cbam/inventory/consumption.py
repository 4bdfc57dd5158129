"""The core's settled rows, as CBAM reads them."""

from collections.abc import Iterator
from typing import Any

import attrs

from cfp.sector import Use, gases_of, name_key, settle
from cfp_cbam.inventory.running_totals import GWPS, RunningTotals
from cfp_cbam.output_roles import own_source
from cfp_cbam.tables import CbamFlow

# These columns hold for one lot only, and the next tell that a row is another lot.
_OF_ONE_LOT = ("see", "sefa", "verification", "installation", "dedicated")
_TELLS_A_LOT = ("see", "country", "supplier", "cn_code", "production_year")


def net_flows(totals: RunningTotals) -> Iterator[tuple[CbamFlow, bool]]:
    """Each row with its net amount, and whether its CO2 is measured in a stack."""
    study = totals.study
    flows = [row for row in study.rows(CbamFlow) if not _is_export(totals, row)]
    settlement = settle(study.with_rows(CbamFlow, flows), totals.ledger.library)
    for problem in settlement.problems:
        totals.ledger.append(problem)
    for finding in settlement.findings:
        rule = "streams.once" if finding.rule == "sum.once" else finding.rule
        totals.ledger.append(attrs.evolve(finding, rule=rule))
    for row in settlement.flows:
        assert isinstance(row, CbamFlow)
        use = settlement.use_of(row)
        if use is None:
            yield row, False
        else:
            yield _without_unfounded_cells(row, use), _is_in_a_stack(use)


def _without_unfounded_cells(row: CbamFlow, use: Use) -> CbamFlow:
    """The row without the cells that it took from its whole, where they do not hold for it."""
    unfounded: list[str] = []
    # A report on one lot says nothing about a part that names another.
    if use.whole is not None and any(getattr(use.stated, column) for column in _TELLS_A_LOT):
        unfounded += _OF_ONE_LOT
    if row.cbam_use == "scrap":
        unfounded.append("cn_code")
    blanks: dict[str, Any] = {column: None for column in unfounded if column in use.borrowed}
    return attrs.evolve(row, **blanks)


def _is_in_a_stack(use: Use) -> bool:
    """Whether it is measured in a stack, as a gas that CBAM counts. A stack's default is CO2."""
    if use.stack is None:
        return False
    gases = gases_of(use.stack) or ("CO2",)
    return any(gas in GWPS for gas in gases)


def _is_export(totals: RunningTotals, row: CbamFlow) -> bool:
    """Heat that its own maker passes on. It is counted with the losses of that heat."""
    if row.kind != "heat" or row.sign >= 0:
        return False
    source = own_source(totals.study, row)
    return source is not None and name_key(source.process) == name_key(row.process)
