"""Rows whose name or amount is no longer the one for which a choice or a citation was given."""

from collections.abc import Iterator

from cfp.base.columnar import having
from cfp.base.names import name_key
from cfp.base.problems import Finding
from cfp.base.text import Phrase, Text, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.model.columns import Row
from cfp.model.provenance import Recorded
from cfp.model.tables.activity import Activity
from cfp.model.tables.outputs import Output


def check_choices(plant: PlantData) -> Iterator[Finding]:
    """A factor that was chosen for another name, and a mode of transport that is only proposed."""
    rule = "factor.unconfirmed"
    for row in having(plant.study.rows(Flow), "factor_for", "treatment_for"):
        for column, former in row.inherited_choices().items():
            key = f"provenance.{column}_of_another"
            at = row.at.in_column(column)
            yield words.finding(rule, "error", key, at, name=row.name, former=former)
    for haul in having(plant.study.rows(Transport), "proposal"):
        if haul.proposal == "unconfirmed":
            at = haul.at.in_column("proposal")
            yield words.finding(rule, "error", "stand_ins.unconfirmed_mode", at, name=haul.name)


def check_citations(plant: PlantData) -> Iterator[Finding]:
    """A row that no longer says what the record that it cites does."""
    study = plant.study
    citing: list[Flow | Transport | Output] = [
        *having(study.rows(Flow), "recorded_as"),
        *having(study.rows(Transport), "recorded_as"),
        *having(study.rows(Output), "recorded_as"),
    ]
    for row in citing:
        column = _changed_column(row)
        if column:
            key = "provenance.other_amount" if column == "amount" else "provenance.other_name"
            yield words.finding(
                "record.found",
                "warning",
                key,
                row.at.in_column(column),
                name=getattr(row, _naming_column(row)),
                now=row.quantity,
                recorded=str(row.recorded_as),
            )


def departure_from_record(row: Row) -> Text | None:
    """What a document must say beside a row's source, if the row is no longer as that has it."""
    if isinstance(row, Flow | Transport | Output) and _changed_column(row):
        return words("provenance.departure", recorded=str(row.recorded_as))
    return None


def source_as_cited(row: Activity | Output) -> Phrase:
    """The row's source, and what its record says if that is not what the row does."""
    departure = departure_from_record(row)
    if departure is None:
        return row.source or ""
    return joined(row.source, departure, between=words("report.semicolon"))


def _changed_column(row: Flow | Transport | Output) -> str | None:
    recorded = row.recorded_as
    if not isinstance(recorded, Recorded):
        return None
    if not recorded.has_amount(row.quantity):
        return "amount"
    column = _naming_column(row)
    name = name_key(recorded.name)
    # A row that takes a better name may keep the record's in its note.
    if name != name_key(getattr(row, column)) and name not in name_key(row.note or ""):
        return column
    return None


def _naming_column(row: Flow | Transport | Output) -> str:
    return "product" if isinstance(row, Output) else "name"
