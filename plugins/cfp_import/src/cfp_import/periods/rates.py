"""What a unit of output took in each period."""

import collections
import contextlib
from collections.abc import Iterator, Sequence

import attrs

from cfp import StudyError
from cfp.extension import Form
from cfp.sector import Output, name_key
from cfp_import.periods.form_rows import FormRow, outputs_of, total_amount
from cfp_import.periods.pairing import Pairing

NOTABLE = 0.2
"""A change of more than this share is pointed out."""


@attrs.frozen(kw_only=True)
class RateChange:
    """The use of one thing for each unit that its processes made, in two periods.

    `PeriodChanges.changed` lists those that differ by more than a fifth.

    Attributes:
        name: The name of the thing, as its row has it.
        before: Its use for each unit of output in the last period.
        after: The same in the new period.
        unit: The unit of both figures, such as `kg/t`.
    """

    name: str
    before: float
    after: float
    unit: str

    @property
    def change(self) -> float:
        """The change as a share of `before`: 0.25 is a quarter more."""
        return self.after / self.before - 1


class Production:
    """One period's outputs by process."""

    def __init__(self, form: Form) -> None:
        self._outputs: dict[str, list[FormRow]] = collections.defaultdict(list)
        for row in outputs_of(form):
            self._outputs[row.key("process")].append(row)
        self._tonnes = {
            row: _mass_in_tonnes(row) for rows in self._outputs.values() for row in rows
        }

    def outputs_served_by(self, rows: Sequence[FormRow]) -> list[FormRow]:
        """The outputs that these rows served."""
        served = {(row.key("process"), row.owner) for row in rows}
        outputs = (
            output
            for process, owner in served
            for output in self._outputs[process]
            if owner in ("", name_key(output.name))
        )
        return list(dict.fromkeys(outputs))

    def tonnes(self, outputs: Sequence[FormRow]) -> float | None:
        """The mass of these outputs, if that of each is known."""
        masses = [self._tonnes[output] for output in outputs]
        if None in masses:
            return None
        return sum(filter(None, masses))


def rates_of(pairing: Pairing, before: Production, after: Production) -> Iterator[RateChange | str]:
    """For each thing with an amount in both periods: its rates, or only its name if unknown."""
    groups: dict[tuple[str, ...], list[FormRow]] = collections.defaultdict(list)
    for row, earlier in pairing.earlier.items():
        has_amount = row.value("amount") is not None and row.value("unit") is not None
        is_real = not (row.follows_bills or any(old.follows_bills for old in earlier))
        if earlier and has_amount and is_real:
            groups[name_key(row.name), row.key("counting"), row.key("part_of")].append(row)
    for rows in groups.values():
        old_rows = list(dict.fromkeys(old for row in rows for old in pairing.earlier[row]))
        unit = rows[0].value("unit")
        old_use = total_amount(old_rows, unit)
        use = total_amount(rows, unit)
        made = _outputs_in_one_unit(
            before, before.outputs_served_by(old_rows), after, after.outputs_served_by(rows)
        )
        if not old_use or use is None or made is None:
            yield rows[0].name
            continue
        old_output, output, per = made
        yield RateChange(
            name=rows[0].name,
            before=old_use / old_output,
            after=use / output,
            unit=f"{unit.text}/{per}",
        )


def _outputs_in_one_unit(
    before: Production, old_outputs: list[FormRow], after: Production, outputs: list[FormRow]
) -> tuple[float, float, str] | None:
    """Both periods' output in one unit: by mass where all is weighed, else as it is counted."""
    old_tonnes = before.tonnes(old_outputs)
    tonnes = after.tonnes(outputs)
    if old_tonnes and tonnes:
        return old_tonnes, tonnes, "t"
    if not outputs:
        return None
    unit = outputs[0].value("unit")
    if unit is None:
        return None
    old_count = total_amount(old_outputs, unit)
    count = total_amount(outputs, unit)
    if old_count and count:
        return old_count, count, unit.text
    return None


def _mass_in_tonnes(row: FormRow) -> float | None:
    """An output's mass by the sector's own row, which may know a width and a grammage."""
    values = {name: row.value(name) for name in row.cells}
    filled = {name: value for name, value in values.items() if value is not None}
    if any(column.required and name not in filled for name, column in row.columns.items()):
        return None
    with contextlib.suppress(StudyError):
        output = row.row_class(**filled)
        if isinstance(output, Output):
            return output.amount_in("t")
    return None
