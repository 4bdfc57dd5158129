"""Whether the plant uses no more of its own products than it makes (ISO 14067 6.4.3)."""

import collections
from collections.abc import Iterator, Mapping

from cfp.base.translations import words
from cfp.builtin.iso14067.checks.norms import Outcome, stated
from cfp.model.inventory import Inventory, Link
from cfp.model.study import Study
from cfp.units.conversion import apply

_ROUNDING = 1e-9


def own_use(inventory: Inventory) -> dict[str, float]:
    """How much of each product the study's processes use, in its own unit."""
    used: dict[str, float] = collections.defaultdict(float)
    for link in inventory.links:
        used[link.product] += _amount(link)
    return dict(used)


def _amount(link: Link) -> float:
    return 0.0 if link.credit else apply(link.amount.value, link.steps)


def use_checks(study: Study, inventory: Inventory, used: Mapping[str, float]) -> Iterator[Outcome]:
    over = {
        product: output
        for product, amount in used.items()
        if (output := study.output(product)) and amount > output.amount * (1 + _ROUNDING)
    }
    users = sorted((link for link in inventory.links if link.product in over), key=_amount)
    for product, link in {link.product: link for link in users}.items():
        output = over[product]
        # Where one row alone takes far more than there is, it is as likely to be wrong.
        places = [output.at, *[link.row.at][: _amount(link) > 2 * output.amount]]
        for at, other in zip(places, (link.row.at, output.at), strict=False):
            yield words.finding(
                "balance.use",
                "warning",
                "checks.more_used" if at is output.at else "checks.uses_more",
                at,
                product=product,
                used=used[product],
                made=output.amount,
                unit=output.unit.text,
                process=link.row.process,
                taken=_amount(link),
                other=other,
            )
    if used:
        yield stated("balance.use", "met", "use", count=len(used))
    else:
        yield stated("balance.use", "not_applicable", "use_none")
