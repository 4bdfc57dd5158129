"""What the standard asks a smelter to state: its product's standard, and its meters."""

from collections.abc import Iterator

from cfp.sector import Assessment, Footprint, Row, quote_cell
from cfp_aluminium.defaults import vocabulary, words

_FALLS_SHORT = vocabulary.term("smelting.meters_fall_short")


def statement_checks(footprint: Footprint) -> Iterator[Assessment]:
    """The verdicts on the product's standard (5.2) and on the meters (7.1.2)."""
    yield _assess_statement(
        "product.standard", footprint.output, "product_standard", needs_number=True
    )
    settings = footprint.study.settings
    meters = getattr(settings, "meters", None) or ""
    if _FALLS_SHORT.find(meters):
        problem = words.problem("checks.meters_fall_short", text=meters)
        at = settings.at.in_column("meters")
        yield Assessment("data.metered", "not_met", problem.message, remedy=problem.remedy, at=at)
    else:
        yield _assess_statement("data.metered", settings, "meters")


def _assess_statement(
    rule: str, row: Row, column: str, *, needs_number: bool = False
) -> Assessment:
    """Met if the cell says something. The name of a standard must also have its number."""
    statement = quote_cell(getattr(row, column))
    has_number = any(map(str.isdigit, str(statement.text)))
    if statement.holds and (has_number or not needs_number):
        return Assessment.of(rule, words("checks.states", text=statement.text), statement)
    problem = words.problem(f"checks.no_{column}")
    at = row.at.in_column(column)
    return Assessment(rule, "not_checked", problem.message, remedy=problem.remedy, at=at)
