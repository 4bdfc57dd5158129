"""Bills and board codes as the rows of a study, and the totals of what only the bills give."""

import collections
from collections.abc import Container, Mapping, Sequence

import cfp
from cfp.extension import columns_of, render
from cfp.sector import Flow, Place, Standard, StudyError, first_few, name_key, settled_study
from cfp_import.ledgers.interpreter.tallies import SourceTable, Tally, TargetTable
from cfp_import.ledgers.recipes.decisions import MOST_NAMED, Decisions
from cfp_import.ledgers.recipes.recipe import FlowKind
from cfp_import.ledgers.text.cells import format_rows, round_off
from cfp_import.ledgers.text.units import as_quantity, unit_of
from cfp_import.ledgers.to_study.row_cells import RowCells, source_of
from cfp_import.ledgers.to_study.study_rows import StudyRows
from cfp_import.translations import words

_OF_THE_MATERIAL = ("factor", "distance", "mode")
"""The cells of a bill's line that belong to its material, in whichever product it is."""
_FOR_TOTALS = {
    "outputs": ("process", "product", "amount", "unit", "unit_mass"),
    "flows": ("process", "product", "kind", "name", "amount", "unit"),
    "bills": ("product", "kind", "name", "amount", "unit", "per", "unit_mass"),
}
"""The columns that the core needs to multiply the bills out."""
# A recorded use within these shares of a bill's total may be the same material by another name.
_LEAST_LIKE = 0.95
_MOST_LIKE = 1.5


def add_bills(rows: StudyRows, lines: Sequence[Tally]) -> None:
    """Fill the table `bills`, and give each material that no ledger has a row of `flows`."""
    if not lines:
        return
    by_material = collections.defaultdict(list)
    for line in lines:
        rows.keep(_bill_row(rows, line), TargetTable.BILLS, {line.source})
        by_material[line.key].append(line)
    for source in dict.fromkeys(line.source for line in lines):
        rows.decisions.notice("bills_taken", source.table.at)
    flows = _settled_flows(rows)
    _add_totals(rows, [flow for flow in flows if flow.from_bills], by_material)
    _doubt_other_names(flows, by_material, rows.decisions)


def _bill_row(rows: StudyRows, tally: Tally) -> RowCells:
    row: RowCells = {"product": tally.product, "name": tally.name}
    if tally.is_blank or tally.amount < 0:
        lines = format_rows(tally.rows)
        problem = words.problem("catalogue.no_amount", tally.at, name=tally.name, rows=lines)
        rows.decisions.gap(problem)
    else:
        row["amount"] = round_off(tally.amount)
    unit = unit_of(tally.unit)
    if unit and not tally.lacks_unit:
        row["unit"] = unit.text
    if tally.is_per_unknown:
        rows.decisions.gap(words.problem("catalogue.no_basis", tally.at, name=tally.product))
    else:
        row["per"] = as_quantity(tally.per)
    if unit and not unit.is_like("kg"):
        row["unit_mass"] = tally.line.unit_mass
    row["source"] = render(source_of([tally]), rows.lang)
    for column in _OF_THE_MATERIAL:
        row[column] = getattr(tally.line, column)
    if tally.kind not in (None, FlowKind.MATERIAL):
        row["kind"] = rows.spell(TargetTable.BILLS, "kind", str(tally.kind))
    return row


def _add_totals(
    rows: StudyRows, totals: Sequence[Flow], by_material: Mapping[str, Sequence[Tally]]
) -> None:
    """Such a row holds the material's factor and freight, and follows the bills."""
    first_bill_rows = {name_key(str(row["name"])): row for row in reversed(rows.tables["bills"])}
    for total in totals:
        material = name_key(total.name)
        row: RowCells = {
            "process": total.process,
            "kind": rows.spell(TargetTable.FLOWS, "kind", total.kind),
            "name": total.name,
            "amount": round_off(total.amount),
            "unit": total.unit.text,
            "from_bills": True,
            "data": rows.spell(TargetTable.FLOWS, "data", "secondary"),
            "source": render(source_of(by_material[material]), rows.lang),
        }
        for column in (*_OF_THE_MATERIAL, "unit_mass"):
            row[column] = first_bill_rows[material].get(column, "")
        rows.keep(row, TargetTable.FLOWS, {line.source for line in by_material[material]})
    if totals:
        names = first_few((total.name for total in totals), MOST_NAMED)
        rows.decisions.notice("from_bills", names=names)


def _doubt_other_names(flows: Sequence[Flow], billed: Container[str], decisions: Decisions) -> None:
    """A material that a bill and the ledger name differently would count twice."""
    totals = [flow for flow in flows if flow.from_bills]
    materials = (flow for flow in flows if flow.kind == FlowKind.MATERIAL.value)
    unbilled = [flow for flow in materials if name_key(flow.name) not in billed]
    for total in totals:
        for other in unbilled:
            ratio = (other.amount_in(total.unit) or 0.0) / total.amount
            if _LEAST_LIKE <= ratio <= _MOST_LIKE:
                decisions.doubt("other_name", Place(), name=total.name, other=other.name)
                break


def _settled_flows(rows: StudyRows) -> tuple[Flow, ...]:
    """cfp itself multiplies the bills out. While a cell is open there may be no total yet."""
    tables = {}
    for table, columns in _FOR_TOTALS.items():
        needed = {"amount", "unit"}
        if table == TargetTable.FLOWS:
            needed.add("kind")
        complete_rows = [row for row in rows.tables[table] if row.keys() >= needed]
        tables[table] = [_pick(row, columns) for row in complete_rows]
    try:
        study = cfp.build({"format": 2, "study": {"standard": rows.standard.id}, **tables})
        return settled_study(study).rows(Flow)
    except StudyError:
        return ()


def _pick(row: RowCells, columns: Sequence[str]) -> RowCells:
    return {column: row[column] for column in columns if column in row}


def add_boards(rows: StudyRows, sources: Sequence[SourceTable]) -> None:
    """Fill the table `boards`, if the standard has one for the layers of board codes."""
    first_tables: dict[str, SourceTable] = {}
    for source in sources:
        if not source.layers:
            continue
        at = source.table.at
        if not _has_boards(rows.standard):
            rows.decisions.notice("boards_unused", at, id=rows.standard.id)
            continue
        rows.decisions.notice("boards_taken", at)
        for layer in source.layers:
            # The layers of a code that stands in two tables would add up.
            if first_tables.setdefault(name_key(layer.code), source) is not source:
                place = source.table.place(layer.row)
                raise words.refusal("catalogue.code_twice", place, code=layer.code)
            row: RowCells = {
                "code": layer.code,
                "name": layer.paper,
                "grammage": layer.grammage,
                "flute": layer.flute,
                "take_up": layer.take_up,
                "source": render(words("rows.source_one", at=at, rows=layer.row), rows.lang),
            }
            rows.keep(row, TargetTable.BOARDS, {source})


def _has_boards(standard: Standard) -> bool:
    if not any(row_class.table.name == TargetTable.BOARDS for row_class in standard.tables):
        return False
    return "grammage" in columns_of(standard.row_class(TargetTable.BOARDS))
