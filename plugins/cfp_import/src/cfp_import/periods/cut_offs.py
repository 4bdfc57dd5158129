"""What was cut off last time is in the ledger again, and is cut off again if it is still small."""

import attrs

from cfp.extension import Form, parse_unit
from cfp.sector import name_key
from cfp_import.periods.form_rows import Cell, rows_of, total_amount
from cfp_import.periods.rates import NOTABLE


def with_cut_offs_repeated(last: Form, form: Form) -> Form:
    """The new study, with what the last one cut off moved from its flows to its excluded items.

    An item that has grown by over a fifth, or has no mass to tell by, is left to be decided anew.
    """
    flow_class = form.standard.row_class("flows")
    excluded_class = form.standard.row_class("excluded")
    counted = {name_key(row.name) for row in rows_of(last, flow_class)}
    before = {name_key(row.name): row for row in rows_of(last, excluded_class)}
    flows = list(rows_of(form, flow_class))
    excluded: list[dict[str, Cell]] = []
    for row in rows_of(form, excluded_class):
        name = name_key(row.name)
        again = [flow for flow in flows if name_key(flow.name) == name]
        if not again or name in counted or name not in before:
            excluded.append(dict(row.cells))
            continue
        kg = total_amount(again, parse_unit("kg"))
        earlier_mass = before[name].value("mass")
        if (
            kg is not None
            and earlier_mass is not None
            and kg <= earlier_mass.to("kg") * (1 + NOTABLE)
        ):
            excluded.append({**row.cells, "mass": f"{kg:.12g} kg"})
            flows = [flow for flow in flows if flow not in again]
    tables = {**form.tables, "flows": [flow.cells for flow in flows], "excluded": excluded}
    return attrs.evolve(form, tables=tables)
