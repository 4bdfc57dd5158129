"""What differs between the last period's study and the new one, and what is yet to be filled in."""

import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import attrs

from cfp.extension import Column, Form, carry_of, columns_of
from cfp.sector import Activity, CarryOver, Document, Output, Role, Row, Table, name_key
from cfp_import.periods.form_rows import Cell, FormRow, outputs_of, rows_of, settings_of
from cfp_import.periods.kept_cells import HOW_KNOWN, is_known_otherwise
from cfp_import.periods.newer_factors import NewerFactor, find_newer_factors
from cfp_import.periods.pairing import Pairing, is_as_recorded, pair_rows
from cfp_import.periods.rates import NOTABLE, Production, RateChange, rates_of

_BACKING = ("source", "record")
_NOTED_BY_CFP = ("treatment_for",)
_ROUNDING = 1e-9


@attrs.frozen(kw_only=True)
class ToFill:
    """A cell that the last period had, and that is blank in the new one.

    `left_to_fill` and `period_changes` list these, so that the user can be asked for each.

    Attributes:
        table: The table that the cell is in.
        row: The index of its row in the new study's table, from 0.
        name: The name of its row. It is blank for one of the study's own keys.
        column: Its column.
        last: What the last period had. None where its rows differed, as twelve months do.
    """

    table: Table
    row: int
    name: str
    column: Column
    last: Cell | None


@attrs.frozen(kw_only=True)
class PeriodChanges:
    """What to look at before the new period's figures are believed.

    `period_changes` gives one.

    Attributes:
        new: The names of the activities and outputs that the last period did not have.
        gone: The names of those that only the last period had.
        changed: The things whose use for each unit of output changed by more than a fifth, the
            largest change first.
        not_compared: What has an amount in both periods, but no output or unit to compare it by.
        adjusted: The rows whose imported amount the user changed last time. That change is not
            repeated.
        to_fill: The cells that the last period had and that are now blank.
        newer_factors: The published figures that are newer than those that the last period used.
            None where they could not be looked for, since the last study cannot be calculated.
    """

    new: tuple[str, ...]
    gone: tuple[str, ...]
    changed: tuple[RateChange, ...]
    not_compared: tuple[str, ...]
    adjusted: tuple[str, ...]
    to_fill: tuple[ToFill, ...]
    newer_factors: tuple[NewerFactor, ...] | None

    def document(self) -> Document:
        """The changes as a document, for the terminal or a page."""
        from cfp_import.periods.changes_page import changes_document

        return changes_document(self)


def period_changes(
    last: Form, form: Form, *, last_folder: str | os.PathLike[str] = "."
) -> PeriodChanges:
    """Compare the new period's study with the last one, row by row.

    It shows slips such as a missing ledger or a wrong unit before any result does. Both studies
    are under one standard, and either may be unfinished. `last_folder` is where the last one lies.
    """
    before = Production(last)
    after = Production(form)
    pairings = {row_class: pair_rows(last, form, row_class) for row_class in form.row_classes()}
    rates: list[RateChange | str] = []
    earlier_rows: dict[FormRow, Sequence[FormRow]] = {}
    unpaired: list[FormRow] = []
    for row_class, pairing in pairings.items():
        if not _has_amounts(row_class):
            continue
        earlier_rows.update(pairing.earlier)
        unpaired += pairing.unpaired
        if issubclass(row_class, Activity):
            rates += rates_of(pairing, before, after)

    compared = [rate for rate in rates if isinstance(rate, RateChange)]
    changed = [rate for rate in compared if abs(rate.change) > NOTABLE + _ROUNDING]
    cut_off = {name_key(row.name) for row in rows_of(form, form.standard.row_class("excluded"))}
    adjusted = [
        row for row, earlier in earlier_rows.items() if not all(map(is_as_recorded, earlier))
    ]
    return PeriodChanges(
        new=_names([row for row, earlier in earlier_rows.items() if not earlier]),
        gone=_names([old for old in unpaired if name_key(old.name) not in cut_off]),
        changed=tuple(sorted(changed, key=lambda rate: -abs(rate.change))),
        not_compared=tuple(rate for rate in rates if isinstance(rate, str)),
        adjusted=_names(adjusted),
        to_fill=tuple(_find_to_fill(last, form, pairings.values())),
        newer_factors=find_newer_factors(last, form, Path(last_folder)),
    )


def left_to_fill(last: Form, form: Form) -> tuple[ToFill, ...]:
    """The cells that the last period had and that the new one still lacks.

    This is the `to_fill` of `period_changes` alone. It takes no calculation, so it can be asked
    after every edit.
    """
    pairings = [pair_rows(last, form, row_class) for row_class in form.row_classes()]
    return tuple(_find_to_fill(last, form, pairings))


def _has_amounts(row_class: type[Row]) -> bool:
    """Whether the table's amounts are each period's own, unlike those of a bill."""
    amount = columns_of(row_class).get("amount")
    if amount is None or not issubclass(row_class, Activity | Output):
        return False
    return carry_of(row_class, amount) is CarryOver.REFILLED


def _names(rows: Sequence[FormRow]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(row.name for row in rows if row.name))


def _find_to_fill(last: Form, form: Form, pairings: Iterable[Pairing]) -> Iterator[ToFill]:
    for pairing in pairings:
        for row, earlier in pairing.earlier.items():
            yield from _blanks_of_row(row, earlier, row.name)
    in_outputs = _particulars_in_outputs(form)
    for blank in _blanks_of_row(settings_of(form), [settings_of(last)], name=""):
        if blank.column.name not in in_outputs:
            yield blank


def _particulars_in_outputs(form: Form) -> set[str]:
    """On choosing another product, the app moves a model or a report number to its own row."""
    output_class = form.standard.row_class("outputs")
    if not issubclass(output_class, Output):
        return set()
    stated = {name for row in outputs_of(form) for name in row.cells}
    return stated & set(output_class.particulars)


def _blanks_of_row(row: FormRow, earlier: Sequence[FormRow], name: str) -> Iterator[ToFill]:
    now_blank = {column for old in earlier for column in old.cells} - row.cells.keys()
    if any(is_known_otherwise(old, row) for old in earlier):
        now_blank -= set(HOW_KNOWN)
    for column in row.columns.values():
        if column.name in now_blank and _is_missed(row, column):
            yield ToFill(
                table=row.row_class.table,
                row=row.index,
                name=name,
                column=column,
                last=_last_cell(earlier, column.name),
            )


def _last_cell(earlier: Sequence[FormRow], column: str) -> Cell | None:
    """What the rows agree on. Of several amounts, none stands for the whole, even if all agree."""
    cells = [old.cells.get(column) for old in earlier]
    if len(cells) == 1 or (column != "amount" and len(set(cells)) == 1):
        return cells[0]
    return None


def _is_missed(row: FormRow, column: Column) -> bool:
    """Whether the user has to fill it in again."""
    carry = row.carry(column.name)
    if carry is CarryOver.WITH_FIGURES:
        return column.name in _BACKING
    is_noted = column.role is Role.APPRAISAL or column.name in _NOTED_BY_CFP
    return carry is not CarryOver.DROPPED and not is_noted
