"""Bills and board codes as the rows of a study, and the totals of what only the bills give."""

import collections
from collections.abc import Mapping, Sequence

import cfp
from cfp.extension import columns_of, render
from cfp.sector import Flow, Place, StudyError, first_few, name_key, settled
from cfp_import.ledgers.interpreter.tallies import Source, Tally, Target
from cfp_import.ledgers.recipes.recipe import Kind
from cfp_import.ledgers.text.cells import ranges
from cfp_import.ledgers.text.units import unit_of
from cfp_import.ledgers.to_study.row_cells import source_of
from cfp_import.ledgers.to_study.study_rows import Cells, StudyRows
from cfp_import.translations import words

_OF_THE_MATERIAL = ("factor", "distance", "mode")
_FOR_TOTALS = {
    "outputs": ("process", "product", "amount", "unit", "unit_mass"),
    "flows": ("process", "product", "kind", "name", "amount", "unit"),
    "bills": ("product", "kind", "name", "amount", "unit", "per", "unit_mass"),
}
_LIKE_IN_SIZE = (0.95, 1.5)
"""A recorded use within this of a bill's total may be the same material under another name."""


def add_bills(rows: StudyRows, lines: Sequence[Tally]) -> None:
    if not lines:
        return
    rows.tables["bills"] = []
    sources = collections.defaultdict(list)
    for line in lines:
        rows.keep(_bill_row(rows, line), Target.BILLS, {line.source})
        sources[name_key(line.name)].append(line)
    for source in dict.fromkeys(line.source for line in lines):
        rows.decisions.notice("bills_taken", source.table.at)
    _add_totals(rows, sources)


def _bill_row(rows: StudyRows, tally: Tally) -> Cells:
    if tally.is_blank or tally.amount < 0:
        values = {"name": tally.name, "rows": ranges(tally.rows)}
        rows.decisions.gap(words.problem("catalogue.no_amount", tally.at, **values))
    if tally.is_per_unknown:
        rows.decisions.gap(words.problem("catalogue.no_basis", tally.at, name=tally.product))
    line = tally.line
    unit = unit_of(tally.unit)
    row: Cells = {
        "product": tally.product,
        "name": tally.name,
        "amount": "" if tally.is_blank or tally.amount < 0 else float(f"{tally.amount:.12g}"),
        "unit": "" if tally.lacks_unit or unit is None else unit.text,
        "per": "" if tally.is_per_unknown else _per(tally.per),
        "unit_mass": "" if unit is None or unit.is_like("kg") else line.unit_mass,
        "source": render(source_of([tally]), rows.lang),
        **{name: getattr(line, name) for name in _OF_THE_MATERIAL},
    }
    if tally.kind not in (None, Kind.MATERIAL):
        row["kind"] = rows.spelled("bills", "kind", str(tally.kind))
    return {name: cell for name, cell in row.items() if cell != ""}


def _per(unit: str) -> str:
    return unit if unit[:1].isdecimal() else f"1 {unit}"


def _add_totals(rows: StudyRows, lines: Mapping[str, Sequence[Tally]]) -> None:
    """Such a row holds the material's factor and freight, and follows the bills."""
    flows = _settled_flows(rows)
    totals = [row for row in flows if row.from_bills]
    billed = {name_key(str(row["name"])): row for row in reversed(rows.tables["bills"])}
    for total in totals:
        key = name_key(total.name)
        row: Cells = {
            "process": total.process,
            "kind": rows.spelled("flows", "kind", total.kind),
            "name": total.name,
            "amount": float(f"{total.amount:.12g}"),
            "unit": total.unit.text,
            "from_bills": True,
            "data": rows.spelled("flows", "data", "secondary"),
            "source": render(source_of(lines[key]), rows.lang),
        }
        row |= {n: billed[key][n] for n in (*_OF_THE_MATERIAL, "unit_mass") if n in billed[key]}
        rows.keep(row, Target.FLOWS, {line.source for line in lines[key]})
    if totals:
        rows.decisions.notice("from_bills", names=first_few((row.name for row in totals), 20))
    unbilled = [row for row in flows if row.kind == "material" and name_key(row.name) not in billed]
    for total in totals:
        for other in unbilled:
            ratio = (other.amount_in(total.unit) or 0.0) / total.amount
            if _LIKE_IN_SIZE[0] <= ratio <= _LIKE_IN_SIZE[1]:
                rows.decisions.doubt("other_name", Place(), name=total.name, other=other.name)
                break


def _settled_flows(rows: StudyRows) -> tuple[Flow, ...]:
    """cfp itself multiplies the bills out. While a cell is open there may be no total yet."""
    tables = {
        table: [
            {name: row[name] for name in names if name in row}
            for row in rows.tables[table]
            if "amount" in row and "unit" in row and (table != "flows" or "kind" in row)
        ]
        for table, names in _FOR_TOTALS.items()
    }
    try:
        study = cfp.build({"format": 2, "study": {"standard": rows.standard.id}, **tables})
        return settled(study).rows(Flow)
    except StudyError:
        return ()


def add_boards(rows: StudyRows, sources: Sequence[Source]) -> None:
    has_table = any(row_class.table.name == "boards" for row_class in rows.standard.tables)
    seen: dict[str, Source] = {}
    for source in (source for source in sources if source.layers):
        at = source.table.at
        if not has_table or "grammage" not in columns_of(rows.standard.row_class("boards")):
            rows.decisions.notice("boards_unused", at, id=rows.standard.id)
            continue
        rows.decisions.notice("boards_taken", at)
        for layer in source.layers:
            # The layers of a code that stands in two tables would add up.
            if seen.setdefault(name_key(layer.code), source) is not source:
                raise words.refusal(
                    "catalogue.code_twice", source.table.place(layer.row), code=layer.code
                )
            row: Cells = {
                "code": layer.code,
                "name": layer.paper,
                "grammage": layer.grammage,
                "flute": layer.flute,
                "take_up": layer.take_up,
                "source": render(words("rows.source_one", at=at, rows=layer.row), rows.lang),
            }
            rows.tables.setdefault("boards", [])
            filled = {name: cell for name, cell in row.items() if cell != ""}
            rows.keep(filled, Target.BOARDS, {source})
