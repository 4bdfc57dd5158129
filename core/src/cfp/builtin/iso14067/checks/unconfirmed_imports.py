"""Rows that an import read from a table whose reading nobody has confirmed."""

from collections.abc import Iterator

from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.norms import Outcome
from cfp.builtin.iso14067.tables.bills import Bill
from cfp.builtin.iso14067.tables.flows import Flow, Transport
from cfp.model.checklist import Assessment, Examined
from cfp.model.study import Study
from cfp.model.tables.outputs import Output

_RULE = "import.confirmed"


def import_checks(study: Study) -> Iterator[Outcome]:
    """One warning for each table of the study that has such rows."""
    tables: list[list[tuple[Output | Flow | Transport | Bill, str]]] = [
        [(row, row.product) for row in study.rows(Output) if row.imported],
        [(row, row.name) for row in study.rows(Flow) if row.imported],
        [(row, row.name) for row in study.rows(Transport) if row.imported],
        [(row, row.name) for row in study.rows(Bill) if row.imported],
    ]
    is_settled = True
    for rows in tables:
        proposed = [(row, name) for row, name in rows if row.imported == "proposed"]
        if proposed:
            is_settled = False
            at = proposed[0][0].at.in_column("imported")
            names = first_few(name for _, name in proposed)
            yield words.finding(_RULE, "warning", "imports.proposed", at, names=names)

    count = sum(map(len, tables))
    if not count:
        yield Assessment(_RULE, "not_applicable", words("imports.none"))
    elif is_settled:
        yield Assessment.of(_RULE, words("imports.settled", count=count), Examined(count))
