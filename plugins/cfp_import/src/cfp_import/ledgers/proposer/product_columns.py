"""The columns of a production list that describe a product: its size and its board code."""

import re

from cfp_import.ledgers.proposer.column_draft import ColumnDraft
from cfp_import.ledgers.recipes.recipe import LedgerColumn
from cfp_import.ledgers.recipes.roles import SIDES, ColumnRole
from cfp_import.ledgers.text.units import split_unit
from cfp_import.ledgers.text.vocabulary import mentions, spells


def has_header(column: LedgerColumn, key: str) -> bool:
    """Whether its whole header, without a unit, is a word of `ledger_products.toml`."""
    stem = split_unit(column.header).name
    return spells(f"products.{key}", re.sub(r"[\s_.()-]", "", stem).lower())


def describe_products(draft: ColumnDraft) -> None:
    """In a list of products, find the columns of their sizes and board codes."""
    has_only_products = draft.positions(ColumnRole.PRODUCT) and not draft.positions(ColumnRole.NAME)
    if not has_only_products and not mentions("titles.outputs", draft.table.description):
        return
    free = draft.positions(ColumnRole.UNKNOWN, ColumnRole.UNUSED, ColumnRole.WIDTH)
    candidates = {
        role: [position for position in free if has_header(draft.columns[position], role)]
        for role in (ColumnRole.BOARD, *SIDES, ColumnRole.SPEC)
    }
    roles = [ColumnRole.BOARD]
    if all(candidates[side] for side in SIDES):
        roles += SIDES
    if not draft.positions(ColumnRole.SPEC):
        roles.append(ColumnRole.SPEC)
    for role in roles:
        if candidates[role]:
            draft.propose(candidates[role][0], role)
