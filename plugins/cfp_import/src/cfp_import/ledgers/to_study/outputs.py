"""Whether the study's outputs go with its inputs: each process has one, and none is there twice."""

import collections

from cfp.extension import render
from cfp.sector import Place, first_few, name_key
from cfp_import.ledgers.to_study.row_cells import MOST_LISTED, RowCells, distinct
from cfp_import.ledgers.to_study.study_rows import StudyRows
from cfp_import.translations import words


def check_outputs(rows: StudyRows) -> None:
    """Add a blank output for each process that has none, and say how the outputs share."""
    _add_missing_outputs(rows)
    outputs = rows.tables["outputs"]
    flows = rows.tables["flows"]
    decisions = rows.decisions

    row_counts = collections.Counter(str(row["product"]) for row in outputs if "product" in row)
    for product, count in row_counts.items():
        if count > 1:
            decisions.doubt("output_twice", Place(), name=product)
    made = {(row.get("process"), _key_in(row, "product")) for row in outputs}
    for row in flows:
        if "name" in row and (row.get("process"), _key_in(row, "name")) in made:
            decisions.doubt("own_product", Place(), name=row["name"])

    inputs = {_key_in(row, "name") for row in flows}
    final = [row for row in outputs if "amount" in row and _key_in(row, "product") not in inputs]
    names = first_few((row.get("product", "") for row in final), MOST_LISTED)
    if len({row.get("process") for row in final}) > 1:
        decisions.doubt("unlinked", Place(), names=names)
    elif len(final) > 1:
        decisions.notice("shared", names=names)


def _add_missing_outputs(rows: StudyRows) -> None:
    outputs = rows.tables["outputs"]
    making = {row.get("process") for row in outputs}
    inputs = [row for row in (*rows.tables["flows"], *rows.tables["transport"]) if "process" in row]
    missing = distinct(
        (row["process"], row.get("product", "")) for row in inputs if row["process"] not in making
    )
    with_products = {process for process, product in missing if product}
    for process, product in missing:
        if not product and process in with_products:
            continue
        problem = words.problem("asking.no_output", process=process)
        rows.decisions.gap(problem)
        output: RowCells = {"process": process}
        if product:
            output["product"] = product
        output["note"] = render(problem.message, rows.lang)
        outputs.append(output)


def _key_in(row: RowCells, column: str) -> str:
    return name_key(str(row.get(column)))
