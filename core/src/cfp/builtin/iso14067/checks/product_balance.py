"""Whether the plant uses no more of its own products than it makes (ISO 14067 6.4.3)."""

from collections.abc import Iterator

from cfp.base.problems import Finding, Place
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.plant_data import PlantData, amount_used
from cfp.builtin.iso14067.checks.verdict_evidence import Outcome, not_applicable, on_count
from cfp.model.inventory import Link
from cfp.model.tables.outputs import Output

_RULE = "balance.use"
_ROUNDING = 1e-9
_FAR_MORE = 2


def check_own_use(plant: PlantData) -> Iterator[Outcome]:
    if not plant.own_use:
        yield not_applicable(_RULE, "use_none")
        return
    overused = {}
    for product, used in plant.own_use.items():
        output = plant.study.output(product)
        if output and used > output.amount * (1 + _ROUNDING):
            overused[product] = output
    links = [link for link in plant.inventory.links if link.product in overused]
    largest_users = {link.product: link for link in sorted(links, key=amount_used)}
    for product, link in largest_users.items():
        yield from _report_overuse(overused[product], link, plant.own_use[product])
    yield on_count(_RULE, "use", count=len(plant.own_use))


def _report_overuse(output: Output, largest_user: Link, used: float) -> Iterator[Finding]:
    row = largest_user.row
    taken = amount_used(largest_user)

    def warning(key: str, at: Place, other: Place) -> Finding:
        return words.finding(
            _RULE,
            "warning",
            key,
            at,
            product=largest_user.product,
            used=used,
            made=output.amount,
            unit=output.unit.text,
            process=row.process,
            taken=taken,
            other=other,
        )

    yield warning("rules.more_used", output.at, other=row.at)
    # Where one row alone takes far more than there is, it is as likely to be wrong.
    if taken > output.amount * _FAR_MORE:
        yield warning("rules.uses_more", row.at, other=output.at)
