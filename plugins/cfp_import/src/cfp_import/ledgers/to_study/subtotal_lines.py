"""Lists in which a line is the sum of others, though no word such as 合计 says so."""

import collections
import math
from collections.abc import Iterator, Sequence

from cfp.sector import first_few
from cfp_import.ledgers.interpreter.tallies import (
    Fate,
    SourceTable,
    Tally,
    TargetTable,
    TotalCheck,
    counted_in,
    leave_out,
    rows_of,
    total_size,
)
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.text.cells import agree, format_rows, significant_digits
from cfp_import.ledgers.text.vocabulary import mentions

_MOST_CHILDREN = 60
_TELLING_DIGITS = 3
"""A sum with fewer significant digits than this may match by chance."""


def find_subtotal_lines(source: SourceTable, decisions: Decisions) -> None:
    """Leave out each line that plainly heads its parts. Count no other such line in silence."""
    if source.recipe.positions(ColumnRole.LEVEL) or source.by_day:
        return
    by_chance = []
    for lines in _columns_of_lines(source):
        for index, line in enumerate(lines):
            below = lines[index + 1 : index + 1 + _MOST_CHILDREN]
            if below and _apply_outline(line, below, decisions):
                continue
            above = lines[max(0, index - _MOST_CHILDREN) : index][::-1]
            parts = max(_adding_up_to(line, below), _adding_up_to(line, above), key=len)
            if len(parts) < 2 or not all(_is_alike(line, part) for part in parts):
                continue
            if significant_digits(line.amount) >= _TELLING_DIGITS or _looks_like_parent(
                line, parts
            ):
                decisions.doubt("sum", line.at, name=line.name, rows=format_rows(rows_of(parts)))
            else:
                by_chance.append(line)
    # A bill's ones and twos add up to each other all the time.
    if by_chance and not source.recipe.is_bill:
        names = first_few(line.name for line in by_chance)
        source.assume("round_sum", decisions, names=names, rows=format_rows(rows_of(by_chance)))


def _columns_of_lines(source: SourceTable) -> Iterator[list[Tally]]:
    """For each column of figures, its tallies from top to bottom, if each is one line."""
    has_column_per_place = len(source.tallies) > len(source.fates)
    columns = collections.defaultdict(list)
    for tally in source.tallies:
        is_goods = tally.left_out is not Fate.MONEY and not tally.is_metered
        if is_goods and len(tally.rows) == 1 and tally.amount > 0:
            place = tally.place if has_column_per_place else ""
            columns[tally.side, place].append(tally)
    for lines in columns.values():
        if len(set(rows_of(lines))) == len(lines):
            yield sorted(lines, key=lambda line: line.rows)


def _apply_outline(line: Tally, below: Sequence[Tally], decisions: Decisions) -> bool:
    """Count once a line whose parts are marked as such below it. Return whether they are."""
    if mentions("lines.part", below[0].name):
        leave_out(_adding_up_to(line, below), Fate.PART)
        return True
    if not _heads(line, below[0]):
        return False
    if _adding_up_to(line, below):
        line.left_out = Fate.TOTAL
        line.source.totals.append(TotalCheck(line.name, line.amount, line.amount, agrees=True))
    elif line.is_numbered:
        decisions.doubt("sum", line.at, name=line.name, rows=f"{below[0].rows[0]}…")
    return True


def _looks_like_parent(line: Tally, parts: Sequence[Tally]) -> bool:
    """Whether more than its figure says so: its name, or a cell that only the parts have."""
    if mentions("names.of_a_class", line.name):
        return True
    if line.key and any(line.key != part.key and line.key in part.key for part in parts):
        return True
    lacks_code = not line.line.code and all(part.line.code for part in parts)
    lacks_spec = not line.line.spec and all(part.line.spec for part in parts)
    return lacks_code or lacks_spec


def _heads(line: Tally, below: Tally) -> bool:
    """一、原纸 above 箱板纸, or the code 01 above 0101."""
    if line.is_numbered and not below.is_numbered:
        return True
    code = line.line.code
    return bool(code) and below.line.code != code and below.line.code.startswith(code)


def _is_alike(line: Tally, other: Tally) -> bool:
    """Products may well add up to their raw material. A subtotal may have no unit."""
    is_same_family = not line.unit or line.family == other.family
    return line.line.category == other.line.category and is_same_family


def _adding_up_to(line: Tally, others: Sequence[Tally]) -> Sequence[Tally]:
    """The first few of the others, if they add up to the line exactly."""
    total = 0.0
    for count, other in enumerate(others, 1):
        # A subtotal often has no unit, and is then in that of its parts.
        total += other.size if line.unit else other.amount
        if math.isclose(total, line.size):
            return others[:count]
        if total > line.size:
            break
    return ()


def drop_total_output(source: SourceTable) -> None:
    """总产量, which names no product, is a total where the named ones add up to it."""
    outputs = counted_in([source], TargetTable.OUTPUTS)
    named = [tally for tally in outputs if tally.name]
    unnamed = [tally for tally in outputs if not tally.name]
    if agree(total_size(unnamed), total_size(named)):
        leave_out(unnamed, Fate.TOTAL)
