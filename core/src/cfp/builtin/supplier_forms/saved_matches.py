"""Matches that an evidence pack has kept, so that it recalculates with no factor pack installed."""

import contextlib
import contextvars
from collections.abc import Iterator, Sequence

from cfp.base.names import name_key
from cfp.model.supplier_statement import FactorCells

_matches: contextvars.ContextVar[Sequence[FactorCells]]
_matches = contextvars.ContextVar("matches", default=())


@contextlib.contextmanager
def using_saved_matches(matches: Sequence[FactorCells]) -> Iterator[None]:
    """Meanwhile these matches stand, whatever a search would find."""
    token = _matches.set(matches)
    try:
        yield
    finally:
        _matches.reset(token)


def find_saved_match(name: str) -> FactorCells | None:
    """The kept row of factors with this name, if an evidence pack is being read and has one."""
    for cells in _matches.get():
        if name_key(str(dict(cells)["name"])) == name_key(name):
            return cells
    return None
