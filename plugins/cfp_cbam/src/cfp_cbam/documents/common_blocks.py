"""What several documents show alike."""

from collections.abc import Iterable, Sequence

from cfp.sector import (
    Block,
    Bullets,
    Grid,
    Paragraph,
    Phrase,
    Text,
    Value,
    first_few,
    joined,
    status_notices,
)
from cfp_cbam.codes import format_code
from cfp_cbam.legal_figures import AS_OF
from cfp_cbam.product_result import ProductResult
from cfp_cbam.results import Liability, round_half_up
from cfp_cbam.texts import words


def format_intensity(value: float) -> str:
    """A figure per tonne, with the five decimals that annex II A.1 allows."""
    return f"{round_half_up(value, decimals=5):z.5f}"


def format_tonnes(value: float) -> str:
    """A year's emissions, in whole tonnes (annex II A.1)."""
    return f"{value:z,.0f}"


def format_amount(value: float) -> str:
    """Activity data keep their digits."""
    return f"{value:,.10g}"


def format_euros(value: float) -> str:
    return f"{value:z,.2f}"


def grid(
    name: str,
    headers: str,
    rows: Iterable[Sequence[Value]],
    *,
    total: Sequence[Value] | None = None,
) -> Block:
    """A table, or a sentence which says that it has no rows.

    `name` is the key of its caption in words/tables.toml. `headers` are keys in
    words/headers.toml, divided by spaces, and a `#` before one marks a column of figures.
    """
    caption = words(f"tables.{name}")
    body = tuple(tuple(row) for row in rows)
    if not body:
        return Paragraph(words("tables.empty", caption=caption))
    keys = headers.split()
    total_row = tuple(total) if total else None
    return Grid(
        caption=caption,
        headers=tuple(words(f"headers.{key.lstrip('#')}") for key in keys),
        rows=body,
        numeric=tuple(index for index, key in enumerate(keys) if key.startswith("#")),
        total=total_row,
    )


def first_page_notices(result: ProductResult) -> tuple[Phrase, ...]:
    return (*status_notices(result.footprint), *rehearsal_notices(result))


def rehearsal_notices(result: ProductResult) -> tuple[Phrase, ...]:
    """The notice for a year before the rules apply."""
    if not result.is_rehearsal:
        return ()
    return (words("checks.rehearsal", period=str(result.plant.settings.period)),)


def rules_date(result: ProductResult) -> Phrase:
    """The sentence that says which year's rules were applied, and how recent cfp's tables are."""
    plant = result.plant
    dated = words("result.rules_date", year=plant.year, date=AS_OF)
    if not plant.law.updates:
        return dated
    sources = first_few(f"{row.source} ({row.published})" for row in plant.law.updates)
    return words("result.with_updates", dated=dated, sources=sources)


def stated_limits(result: ProductResult) -> list[Block]:
    """The limits that the verdict counts. They name nothing of the plant's."""
    labels = [point.label for point in result.footprint.readiness.limits]
    if not labels:
        return []
    return [Paragraph(words("limits.stated", points=joined(*labels, between=Text("; ", "；"))))]


def general_limits(result: ProductResult) -> Bullets:
    """The limits that hold for every result, such as that it is no legal advice."""
    keys = ("no_advice", "not_the_workbook", "second_hand", "credit")
    return Bullets((rules_date(result), *(words(f"limits.{key}") for key in keys)))


def other_readings(result: ProductResult, *, with_cost: bool) -> list[Block]:
    """A table of the figures under other readings of unsettled points, if any would differ.

    The cost is the plant's own affair, so a document for others is made without it.
    """
    readings = result.other_readings
    headers = "code reading #embedded #allocation"
    if with_cost:
        headers += " #certificates #cost"
    else:
        readings = [reading for reading in readings if reading.setting != "certificate_rounding"]

    def row_of(code: str, label: Phrase, liability: Liability) -> list[Value]:
        row: list[Value] = [format_code(code), label]
        row += [format_intensity(liability.see), format_intensity(liability.sefa)]
        if with_cost:
            row += [format_intensity(liability.certificates), format_euros(liability.cost)]
        return row

    rows = []
    for code, good in result.goods.items():
        others = [reading for reading in readings if reading.code == code]
        if others:
            rows.append(row_of(code, words("result.as_chosen"), good.actual))
            rows += [row_of(code, reading.label, reading.liability) for reading in others]
    if not rows:
        return []
    return [grid("readings", headers, rows)]


def few_or_dash(items: Iterable[object], *, most: int = 5) -> Phrase:
    """The first few items as a list in words, or a dash if there are none."""
    items = list(items)
    if not items:
        return "—"
    return first_few(items, most)


def with_detail(name: Phrase, detail: Phrase) -> Phrase:
    """A name, followed by a detail if there is one."""
    return joined(name, detail, between=" · ")
