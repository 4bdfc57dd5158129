"""The new period's study: the new files' amounts, and what still holds of the last study."""

import collections
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

import attrs

from cfp.extension import Form, with_choices_noted, with_files_moved
from cfp.sector import Output, Period, name_key
from cfp_import.ledgers.recipes.choices import Choice, Topic
from cfp_import.periods.cut_offs import with_cut_offs_repeated
from cfp_import.periods.form_rows import Cell, FormRow, outputs_of, period_of, settings_of
from cfp_import.periods.kept_cells import CellKeeper
from cfp_import.periods.newer_factors import expired_files
from cfp_import.periods.pairing import Pairing, pair_rows
from cfp_import.translations import words

_Rows = list[dict[str, Cell]]
_OF_PARTICULAR_LINES = (Topic.DOUBT, Topic.LINE, Topic.ROWS, Topic.TIME)


def lasting_choices(mapping: Iterable[Choice]) -> list[Choice]:
    """The choices of one import that may serve the next period's files.

    Choices about particular lines, rows or dates are left out: the new files often have the very
    same names, and other lines. Pass the result to `import_files` as its `mapping`.
    """
    return [choice for choice in mapping if choice.topic not in _OF_PARTICULAR_LINES]


def carry_over(
    last: Form,
    form: Form,
    *,
    last_folder: str | os.PathLike[str] = ".",
    folder: str | os.PathLike[str] = ".",
) -> Form:
    """Give a new period's study all that still holds of the last period's.

    Factors, distances, treatments, bills and the company's details carry over. Amounts and expired
    evidence never do, so a row whose amount was typed comes without it. Each column's declaration
    decides, as `cfp.extension.carry_of` reads it.

        imported = import_files(["stores 2026.xlsx"], standard="carton", period="2026")
        form = carry_over(read_form("2025.xlsx"), imported.form)

    Args:
        last: The last period's study.
        form: The new period's, as an import gave it.
        last_folder: Where the last study lies, from which it names its other files.
        folder: Where the new study will lie.

    Raises:
        StudyError: If the two have different standards, or the new period is not the later one.
    """
    last_period, period = _read_periods(last, form)
    expired = expired_files(last, Path(last_folder), period)
    keeper = CellKeeper(last_period=last_period, period=period, expired_files=expired)
    last = with_files_moved(last, Path(last_folder), Path(folder))
    pairings = {rows.table.name: pair_rows(last, form, rows) for rows in form.row_classes()}
    processes = _ProcessNames.of(pairings.values())
    gone = {name_key(old.name) for old in _gone_rows(pairings["outputs"])}

    tables: dict[str, _Rows] = {}
    for table, pairing in pairings.items():
        rows = []
        for row, earlier in pairing.earlier.items():
            cells = keeper.continue_row(row, earlier)
            rows.append(cells | processes.cell_for(row, earlier))
        tables[table] = [*rows, *_carry_unpaired(_wanted_unpaired_rows(pairing, gone), keeper)]
    tables["outputs"] = _without_placeholders(tables["outputs"])

    carried = attrs.evolve(form, settings=_carry_settings(last, form, keeper, gone), tables=tables)
    return with_choices_noted(with_cut_offs_repeated(last, carried))


def _read_periods(last: Form, form: Form) -> tuple[Period, Period]:
    if last.standard.id != form.standard.id:
        raise words.refusal("periods.other_standard", last=last.standard.id, new=form.standard.id)
    before = period_of(last)
    after = period_of(form)
    if before is None or after is None:
        raise words.refusal("periods.no_period")
    if after.start <= before.start:
        raise words.refusal("periods.not_later", last=str(before), new=str(after))
    return before, after


def _gone_rows(pairing: Pairing) -> list[FormRow]:
    """The imported rows that the new files no longer have.

    Where nothing at all continues a ledger, it was probably not given, and its rows are not gone.
    """
    continued = {old.ledger for rows in pairing.earlier.values() for old in rows}
    return [old for old in pairing.unpaired if old.is_imported and old.ledger in continued]


def _wanted_unpaired_rows(pairing: Pairing, gone_products: set[str]) -> Iterator[FormRow]:
    """The last period's rows that no row continues, and that are still wanted."""
    gone = set(_gone_rows(pairing))
    restated = {row.owner for row in pairing.earlier}
    # A product that is no longer sold may still be a part of another, whose bill names it.
    parts = {name_key(old.name) for old in pairing.unpaired if old.owner not in gone_products}
    for old in pairing.unpaired:
        if old.has_figures:
            is_wanted = old not in gone and old.owner not in gone_products
        elif old.owner:
            is_made = old.owner not in gone_products or old.owner in parts
            is_wanted = is_made and old.owner not in restated
        else:
            is_wanted = True
        if is_wanted:
            yield old


def _carry_unpaired(old_rows: Iterable[FormRow], keeper: CellKeeper) -> _Rows:
    """Each row without its figures. Twelve monthly rows leave one to be filled in."""
    rows: _Rows = []
    for old in old_rows:
        cells = keeper.kept_cells(old)
        if old.follows_bills:
            # Such a row holds a material's factor, and 0 lets its amount follow the new output.
            cells |= {"amount": 0.0, "source": old.cells.get("source", "")}
        if "month" not in old.cells or cells not in rows:
            rows.append(cells)
    return rows


def _without_placeholders(outputs: _Rows) -> _Rows:
    """An import with no production report leaves a nameless output, for the user to fill in."""
    named = [cells for cells in outputs if "product" in cells]
    making = {cells.get("process") for cells in named}
    return [cells for cells in outputs if "product" in cells or cells.get("process") not in making]


@attrs.frozen
class _ProcessNames:
    """The user may have renamed or divided the processes that an import makes."""

    known: set[str]
    renamed: Mapping[str, set[Cell]]
    """By the key of a process of the import: the processes in which its rows were last time."""

    @classmethod
    def of(cls, pairings: Iterable[Pairing]) -> "_ProcessNames":
        known = set()
        renamed = collections.defaultdict(set)
        for pairing in pairings:
            known |= {old.key("process") for old in pairing.unpaired}
            for row, earlier in pairing.earlier.items():
                for old in earlier:
                    if "process" in old.cells:
                        known.add(old.key("process"))
                        renamed[row.key("process")].add(old.cells["process"])
        return cls(known, renamed)

    def cell_for(self, row: FormRow, earlier: Sequence[FormRow]) -> dict[str, Cell]:
        """The row's process as the user had it. It is empty where the import's own stands."""
        if "process" not in row.cells:
            return {}
        process = row.key("process")
        before = {old.cells["process"] for old in earlier if "process" in old.cells}
        if not earlier and process not in self.known:
            before = self.renamed.get(process, set())
        if len(before) != 1:
            return {}
        return {"process": next(iter(before))}


def _carry_settings(last: Form, form: Form, keeper: CellKeeper, gone: set[str]) -> dict[str, Cell]:
    cells = keeper.kept_settings(settings_of(last))
    outputs = outputs_of(last)
    if len(outputs) == 1 and len(outputs_of(form)) > 1:
        # The study's own model and size were those of its only product.
        cells.setdefault("product", outputs[0].name)
    output_class = last.standard.row_class("outputs")
    if name_key(str(cells.get("product", ""))) in gone and issubclass(output_class, Output):
        for name in ("product", *output_class.particulars):
            cells.pop(name, None)
    return {**cells, **settings_of(form).cells}
