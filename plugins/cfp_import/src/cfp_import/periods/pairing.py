"""Which rows of the last period a row of the new one continues."""

import collections
from collections.abc import Mapping, Sequence

import attrs

from cfp.extension import Form
from cfp.sector import Quantity, Row, name_key
from cfp_import.periods.form_rows import FormRow, rows_of

_SETS_APART = ("kind", "counting", "part_of", "scenario")
"""Power that is passed on is not the power that was bought, though both have one name."""
_TELLS_APART = (*_SETS_APART, "process", "product", "stage", "supplier", "supply", "measure")


@attrs.frozen
class Pairing:
    """One table in both periods."""

    earlier: Mapping[FormRow, Sequence[FormRow]]
    """For each row of the new period, the rows that it continues. A new thing has none."""
    unpaired: Sequence[FormRow]
    """The last period's rows that no row continues."""


def pair_rows(last: Form, form: Form, row_class: type[Row]) -> Pairing:
    """Find, for each row of one table of the new study, the rows that it continues."""
    old_rows = rows_of(last, row_class)
    # By product too, since a catalogue's bills repeat a few names thousands of times.
    namesakes: dict[str, dict[str, list[FormRow]]] = collections.defaultdict(dict)
    for old in old_rows:
        for name in _names_of(old):
            namesakes[name].setdefault(old.owner, []).append(old)
    earlier = {}
    for row in rows_of(form, row_class):
        by_owner = namesakes.get(name_key(row.name), {})
        if row.owner:
            candidates = by_owner.get(row.owner) or by_owner.get("", [])
        else:
            candidates = [old for rows in by_owner.values() for old in rows]
        earlier[row] = _continued_by(row, candidates)
    paired = {old for rows in earlier.values() for old in rows}
    return Pairing(earlier, [old for old in old_rows if old not in paired])


def is_as_recorded(row: FormRow) -> bool:
    """Whether its amount is still that of the ledger from which it was imported."""
    recorded = row.value("recorded_as")
    amount = row.value("amount")
    unit = row.value("unit")
    if recorded is None or amount is None or unit is None:
        return True
    return bool(recorded.has_amount(Quantity(amount, unit)))


def _names_of(old: FormRow) -> set[str]:
    """A row that was only renamed is also known by the name that its ledger has."""
    names = {name_key(old.name)}
    recorded = old.value("recorded_as")
    if recorded is not None and is_as_recorded(old):
        names.add(name_key(recorded.name))
    return names


def _continued_by(row: FormRow, namesakes: Sequence[FormRow]) -> Sequence[FormRow]:
    # The user may have corrected an imported row's kind, so there its name is enough.
    matches = [old for old in namesakes if old.is_imported and row.is_imported]
    if not matches:
        matches = [old for old in namesakes if _agree(old, row, *_SETS_APART)]
    for column in _TELLS_APART:
        if len(matches) > 1:
            matches = [old for old in matches if _agree(old, row, column)] or matches
    return matches


def _agree(old: FormRow, row: FormRow, *columns: str) -> bool:
    return all(old.key(column) == row.key(column) for column in columns)
