"""What the type of a movement, or the places that it goes between, suggest of a line."""

import functools
import re

from cfp_import.ledgers.recipes.recipe import LineEffect
from cfp_import.ledgers.text.vocabulary import mentions, spells

_BY_WORD = {
    "unknown": LineEffect.OPEN,
    "money": LineEffect.MONEY,
    "plan": LineEffect.PLAN,
    "transfer": LineEffect.TRANSFER,
    "sale": LineEffect.SALE,
    "rejects": LineEffect.RECEIPT,
    "unmade": LineEffect.UNMADE,
    "production": LineEffect.PRODUCTION,
    "receipt": LineEffect.RECEIPT,
    "balance": LineEffect.BALANCE,
    "return": LineEffect.RETURN,
    "inward": LineEffect.INWARD,
    "issue": LineEffect.ISSUE,
}
"""The entries of ledger_movements.toml. Of two that fit, the earlier holds."""
_SAP_MOVEMENT = re.compile(r"(\d{3})(?:\.0| \D.*)?|.+ \((\d{3})\)")


@functools.lru_cache(maxsize=4096)
def effect_of(text: str) -> LineEffect | None:
    """Guess the effect of a type of movement.

    It is None if no word is known, and OPEN for what may or may not be consumption.
    Where a table has several such columns, their cells are joined by ` / `.
    """
    parts = text.split(" / ")
    # SAP's number says more than its text: 262 is a return, which it calls a receipt.
    for part in parts:
        number = _SAP_MOVEMENT.fullmatch(part)
        if number:
            return _by_word(number[1] or number[2]) or LineEffect.OPEN
    if any(spells("movements.either_way", part) for part in parts):
        others = [part for part in parts if not spells("movements.either_way", part)]
        return _by_word(" / ".join(others)) or LineEffect.BY_COLUMN
    if not mentions("movements.other", text):
        return _by_word(text)

    # The document 其他出库单 is used for all sorts, which another column may tell apart.
    telling = [
        part
        for part in parts
        if not mentions("movements.other", part) and not spells("movements.direction_only", part)
    ]
    if effect := _by_word(" / ".join(telling)):
        return effect
    if _by_word(text) is LineEffect.INWARD:
        return LineEffect.RECEIPT
    return LineEffect.OPEN


def effect_between(origin: str, destination: str) -> LineEffect | None:
    """Guess the effect of a move from one place of a stock to another. None if it names neither."""
    ends = (origin, destination)
    if any(mentions("stores.loss", end) for end in ends):
        # What a count finds is no use. What it misses may have been used, or lost.
        if mentions("stores.loss", origin):
            return LineEffect.RECEIPT
        return LineEffect.OPEN
    if any(mentions("stores.supplier", end) for end in ends):
        return LineEffect.RECEIPT
    if any(mentions("stores.customer", end) for end in ends):
        return LineEffect.SALE
    if mentions("stores.production", destination):
        return LineEffect.ISSUE
    if mentions("stores.production", origin):
        return LineEffect.PRODUCTION
    if origin and destination:
        return LineEffect.TRANSFER
    if origin:
        return LineEffect.ISSUE
    if destination:
        return LineEffect.INWARD
    return None


def _by_word(text: str) -> LineEffect | None:
    for term, effect in _BY_WORD.items():
        if mentions(f"movements.{term}", text):
            return effect
    return None
