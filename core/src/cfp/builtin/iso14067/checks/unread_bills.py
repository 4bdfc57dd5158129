"""Bills under rules that take only real use, and divide it in their own way."""

from collections.abc import Iterator

from cfp.base.columnar import having
from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.tables.bills import Bill, DriverRow
from cfp.builtin.iso14067.tables.flows import Flow


def check_bills_are_read(plant: PlantData) -> Iterator[Finding]:
    """Only that standard knows which of the bills' materials would count, so it checks those."""
    study = plant.study
    if study.standard.is_footprint:
        return
    has_tables = any(rows.table.name in study.tables for rows in (Bill, DriverRow))
    if has_tables or having(study.rows(Flow), "divided_by"):
        yield words.finding("input.unused", "note", "bills.unread", id=study.standard.id)
