"""The columns of a production list that describe a product: its size and its board code."""

import re

from cfp_import.ledgers.proposer.column_draft import Draft
from cfp_import.ledgers.recipes.recipe import SIDES, Column, Role
from cfp_import.ledgers.text.units import split_unit
from cfp_import.ledgers.text.vocabulary import mentions, spells


def has_header(column: Column, key: str) -> bool:
    """Whether its whole header, without a unit, is a word of `ledger_products.toml`."""
    stem = split_unit(column.header)[0]
    return spells(f"products.{key}", re.sub(r"[\s_.()-]", "", stem).lower())


def describe_products(draft: Draft) -> None:
    has_only_products = draft.positions(Role.PRODUCT) and not draft.positions(Role.NAME)
    if not has_only_products and not mentions("titles.outputs", draft.table.description):
        return
    free = draft.positions(Role.UNKNOWN, Role.UNUSED, Role.WIDTH)

    def first(role: Role) -> int | None:
        return next((p for p in free if has_header(draft.columns[p], role)), None)

    found = {role: first(role) for role in (Role.BOARD, *SIDES)}
    if any(found[side] is None for side in SIDES):
        found = {Role.BOARD: found[Role.BOARD]}
    if not draft.positions(Role.SPEC):
        found[Role.SPEC] = first(Role.SPEC)
    for role, position in found.items():
        if position is not None:
            draft.propose(position, role)
