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
    notices,
)
from cfp_cbam.codes import spaced
from cfp_cbam.legal_figures import AS_OF
from cfp_cbam.product_result import Answer
from cfp_cbam.results import rounded
from cfp_cbam.texts import words


def intensity(value: float) -> str:
    """The rules allow five decimals."""
    return f"{rounded(value, 5):z.5f}"


def whole(value: float) -> str:
    """A year's emissions are given in whole tonnes."""
    return f"{value:z,.0f}"


def amount(value: float) -> str:
    """Activity data keep their digits."""
    return f"{value:,.10g}"


def euros(value: float) -> str:
    return f"{value:z,.2f}"


def grid(
    name: str,
    headers: str,
    rows: Iterable[Sequence[Value]],
    *,
    total: Sequence[Value] | None = None,
) -> Block:
    """`headers` are keys of the words, divided by spaces. A `#` marks a column of figures."""
    caption, keys = words(f"tables.{name}"), headers.split()
    listed = tuple(tuple(row) for row in rows)
    if not listed:
        return Paragraph(words("tables.empty", caption=caption))
    return Grid(
        caption=caption,
        headers=tuple(words(f"headers.{key.lstrip('#')}") for key in keys),
        rows=listed,
        numeric=tuple(index for index, key in enumerate(keys) if key.startswith("#")),
        total=tuple(total) if total else None,
    )


def first_page(answer: Answer) -> tuple[Phrase, ...]:
    return (*notices(answer.footprint), *rehearsal(answer))


def rehearsal(answer: Answer) -> tuple[Phrase, ...]:
    """The notice for a year before the rules apply."""
    if not answer.is_rehearsal:
        return ()
    return (words("checks.rehearsal", period=str(answer.plant.settings.period)),)


def rules_date(answer: Answer) -> Phrase:
    plant = answer.plant
    dated = words("result.rules_date", year=plant.year, date=AS_OF)
    if not plant.law.updates:
        return dated
    sources = first_few(f"{row.source} ({row.published})" for row in plant.law.updates)
    return words("result.with_updates", dated=dated, sources=sources)


def stated_limits(answer: Answer) -> list[Block]:
    """Those that the verdict counts. They name nothing of the plant's."""
    labels = [point.label for point in answer.footprint.readiness.limits]
    if not labels:
        return []
    return [Paragraph(words("limits.stated", points=joined(*labels, between=Text("; ", "；"))))]


def limits(answer: Answer) -> Bullets:
    keys = ("no_advice", "not_the_workbook", "second_hand", "credit")
    return Bullets((rules_date(answer), *(words(f"limits.{key}") for key in keys)))


def other_readings(answer: Answer, *, with_cost: bool) -> list[Block]:
    """Nothing, where no figure depends on an unsettled point. A cost is the plant's own affair."""
    rows: list[tuple[Value, ...]] = []
    for code, good in answer.goods.items():
        others = [
            (one.label, one.bill)
            for one in answer.other_readings
            if one.code == code and (with_cost or one.setting != "certificate_rounding")
        ]
        for label, bill in [(words("result.as_chosen"), good.actual), *others] if others else []:
            bill_cells = (intensity(bill.certificates), euros(bill.cost)) if with_cost else ()
            rows.append(
                (spaced(code), label, intensity(bill.see), intensity(bill.sefa), *bill_cells)
            )
    headers = "code reading #embedded #allocation" + (" #certificates #cost" if with_cost else "")
    return [grid("readings", headers, rows)] if rows else []


def listed(items: Iterable[object], most: int = 5) -> Phrase:
    every = list(items)
    return first_few(every, most) if every else "—"


def with_detail(name: Phrase, detail: Phrase) -> Phrase:
    return joined(name, detail, between=" · ")
