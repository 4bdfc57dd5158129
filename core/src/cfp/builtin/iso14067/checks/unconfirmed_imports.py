"""Rows that an import read from a table whose reading nobody has confirmed."""

from collections.abc import Iterator, Sequence

from cfp.base.columnar import having
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.checks.verdict_evidence import Outcome, not_applicable, on_count
from cfp.builtin.iso14067.tables.bills import Bill
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.model.tables.outputs import Output

_RULE = "import.confirmed"


def check_imports(plant: PlantData) -> Iterator[Outcome]:
    """One warning for each table of the study that has such rows."""
    study = plant.study
    tables: list[Sequence[Output | Flow | Transport | Bill]] = [
        study.rows(Output),
        study.rows(Flow),
        study.rows(Transport),
        study.rows(Bill),
    ]
    count = 0
    warnings = []
    for rows in tables:
        imported = having(rows, "imported")
        count += len(imported)
        proposed = [row for row in imported if row.imported == "proposed"]
        if proposed:
            at = proposed[0].at.in_column("imported")
            names = first_few(map(_name_of, proposed))
            warnings.append(
                words.finding(_RULE, "warning", "rules.import_proposed", at, names=names)
            )
    if warnings:
        yield from warnings
    elif count:
        yield on_count(_RULE, "import_settled", count=count)
    else:
        yield not_applicable(_RULE, "import_none")


def _name_of(row: Output | Flow | Transport | Bill) -> str:
    return row.product if isinstance(row, Output) else row.name
