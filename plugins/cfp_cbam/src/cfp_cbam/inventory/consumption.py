"""The core's settled rows, as CBAM reads them."""

from collections.abc import Iterator
from typing import Any

import attrs

from cfp.sector import gases_of, name_key, settle
from cfp_cbam.inventory.running_totals import GWPS, Books
from cfp_cbam.output_roles import own_source
from cfp_cbam.tables import Input

_OF_ONE_LOT = ("see", "sefa", "verification", "installation", "dedicated")
_TELLS_A_LOT = ("see", "country", "supplier", "cn_code", "production_year")


def consumed(books: Books) -> Iterator[tuple[Input, bool]]:
    """Each row with its net amount, and whether its CO2 is measured in a stack."""
    study = books.study
    flows = [row for row in study.rows(Input) if not _is_export(books, row)]
    settlement = settle(study.with_rows(Input, flows), books.ledger.library)
    for problem in settlement.problems:
        books.ledger.append(problem)
    for finding in settlement.findings:
        rule = "streams.once" if finding.rule == "sum.once" else finding.rule
        books.ledger.append(attrs.evolve(finding, rule=rule))
    for row in settlement.flows:
        assert isinstance(row, Input)
        use = settlement.use_of(row)
        if use is None:
            yield row, False
            continue
        # A report on one lot says nothing about a part that names another.
        unfounded: list[str] = []
        if use.whole is not None and any(getattr(use.stated, name) for name in _TELLS_A_LOT):
            unfounded += _OF_ONE_LOT
        if row.cbam_use == "scrap":
            unfounded.append("cn_code")
        blanks: dict[str, Any] = {name: None for name in unfounded if name in use.borrowed}
        gases = set(gases_of(use.stack or "")) or {"CO2"}
        yield attrs.evolve(row, **blanks), use.stack is not None and not gases.isdisjoint(GWPS)


def _is_export(books: Books, row: Input) -> bool:
    """Heat that its own maker passes on. It is counted with the losses of that heat."""
    if row.kind != "heat" or row.sign >= 0:
        return False
    source = own_source(books.study, row)
    return source is not None and name_key(source.process) == name_key(row.process)
