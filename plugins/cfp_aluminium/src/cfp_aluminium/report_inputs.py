"""The report's section on process emissions: each formula, with a table of its inputs."""

from collections.abc import Iterator

from cfp.sector import (
    Activity,
    Block,
    Footprint,
    Grid,
    Paragraph,
    Phrase,
    Quantity,
    Section,
    Text,
    figure,
    joined,
    percent,
    setting_facts,
)
from cfp_aluminium.carbon import Baking, Calcining
from cfp_aluminium.defaults import cell_figure, parameter, words
from cfp_aluminium.pfc import effect_minutes, misses_low_voltage
from cfp_aluminium.potlines import Potline

# The columns of each table that its formulas read, in the order in which they are printed.
_INPUTS: dict[type[Activity], tuple[str, ...]] = {
    Potline: (
        "metal",
        "cell",
        "anode_gross",
        "anode_loss",
        "anode_net",
        "sulfur",
        "ash",
        "pfc_method",
        "ae_frequency",
        "ae_duration",
        "aem",
        "slope",
        "aeo",
        "current_efficiency",
        "ovc",
        "c2f6_ratio",
        "collection",
        "low_voltage_cf4",
    ),
    Baking: ("green", "baked", "tar", "hydrogen", "packing_coke", "packing_sulfur", "packing_ash"),
    Calcining: ("green", "green_carbon", "calcined", "calcined_carbon", "residue_carbon"),
}
# The parameter that stands in for each column of rates, where it is blank.
_DEFAULT_RATES = {
    "anode_loss": "anode_loss",
    "sulfur": "anode_sulfur",
    "ash": "anode_ash",
    "hydrogen": "green_hydrogen",
    "packing_sulfur": "packing_sulfur",
    "packing_ash": "packing_ash",
}
_COEFFICIENTS = {"slope": ("slope", "c2f6_ratio"), "overvoltage": ("ovc", "c2f6_ratio")}
# So many rows of the study fit side by side on a page.
_ROWS_ACROSS = 4


def process_emissions_section(footprint: Footprint) -> Iterator[Section]:
    """The section, unless the product bears no potline, furnace or kiln."""
    # Equal rows may stand in two places, so they are told apart by identity.
    rows = {id(part.line.row): part.line.row for part in footprint.lines}.values()
    potlines = [row for row in rows if isinstance(row, Potline)]
    formulas = {
        Potline: _potline_formulas(potlines),
        Baking: ["baking", "packing"],
        Calcining: ["calcining"],
    }
    blocks: list[Block] = []
    for table, names in formulas.items():
        table_rows = [row for row in rows if isinstance(row, table)]
        if table_rows:
            texts = (words(f"report.{name}_formula") for name in names)
            blocks.append(Paragraph(joined(*texts, between="\n"), style="formula"))
            blocks += _input_tables(table, table_rows)
    if any(map(misses_low_voltage, potlines)):
        blocks.append(Paragraph(words("report.low_voltage")))
    if blocks:
        introduction = Paragraph(words("report.process_emissions_text"))
        title = words("report.process_emissions")
        yield Section("process_emissions", title, (introduction, *blocks))


def _potline_formulas(potlines: list[Potline]) -> list[str]:
    methods = list(dict.fromkeys(row.pfc_method for row in potlines))
    if any(row.anode_gross or row.anode_net for row in potlines):
        return ["anode", *methods]
    return methods


def _input_tables(table: type[Activity], rows: list[Activity]) -> Iterator[Grid]:
    """Tables with a line for each input that is used, and a column for each row of the study."""
    name = table.table.name
    headers = _row_headers(rows)
    for start in range(0, len(rows), _ROWS_ACROSS):
        across = slice(start, start + _ROWS_ACROSS)
        lines = []
        for column in _INPUTS[table]:
            cells = [_input_cell(row, column) for row in rows[across]]
            if any(cells):
                lines.append((words(f"report.{name}_{column}"), *(cell or "—" for cell in cells)))
        yield Grid(
            caption=words(f"report.inputs_{name}"),
            headers=(words("report.input"), *headers[across]),
            rows=tuple(lines),
            numeric=tuple(range(1, len(rows[across]) + 1)),
        )


def _row_headers(rows: list[Activity]) -> list[Phrase]:
    if len(rows) == 1:
        return [words("report.value")]
    return [
        row.month or words("report.numbered", process=row.process, number=number)
        for number, row in enumerate(rows, start=1)
    ]


def _input_cell(row: Activity, column: str) -> Phrase:
    """What the formula took for this column. It is empty if the formula took nothing."""
    value = getattr(row, column)
    if value is None:
        return _stand_in_for_blank(row, column)
    if isinstance(value, Quantity):
        return f"{figure(value.value, digits=6)} {value.unit.text}"
    if column == "c2f6_ratio":
        return figure(value, digits=6)
    [(_label, text)] = setting_facts(row, column).items
    assert isinstance(text, str | Text)
    return text


def _stand_in_for_blank(row: Activity, column: str) -> Phrase:
    if isinstance(row, Potline):
        if column == "aem" and row.pfc_method == "slope":
            return figure(effect_minutes(row) or 0.0, digits=6)
        if column in _COEFFICIENTS.get(row.pfc_method, ()):
            coefficient = cell_figure(row.cell, column)
            return words("report.default", value=figure(coefficient.value, digits=6))
        # The anodes' defaults apply only with anode data, and the loss rate only to gross.
        applies = row.anode_gross or (row.anode_net and column != "anode_loss")
        if not applies:
            return ""
    if column == "packing_coke":
        return words("report.default", value=f"{parameter('packing_coke_t_per_t').value} t/t")
    if column in _DEFAULT_RATES:
        rate = parameter(_DEFAULT_RATES[column])
        return words("report.default", value=percent(rate.value, digits=6))
    return ""
