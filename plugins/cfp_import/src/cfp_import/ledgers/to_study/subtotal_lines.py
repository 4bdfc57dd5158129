"""Lists in which a line is the sum of others, though no word such as 合计 says so."""

import collections
from collections.abc import Sequence

from cfp_import.ledgers.interpreter.tallies import (
    Fate,
    Source,
    Tally,
    Target,
    TotalCheck,
)
from cfp_import.ledgers.recipes.choices import Decisions
from cfp_import.ledgers.recipes.recipe import Role
from cfp_import.ledgers.text.cells import agree, ranges
from cfp_import.ledgers.text.vocabulary import mentions

_MOST_CHILDREN = 60
_TELLING_DIGITS = 3
"""A sum with fewer significant digits than this may match by chance."""


def settle_outline(source: Source, decisions: Decisions) -> None:
    if source.recipe.positions(Role.LEVEL):
        return
    columns = collections.defaultdict(list)
    for tally in source.tallies if not source.by_day else ():
        if tally.left_out is Fate.MONEY:
            continue
        if len(tally.rows) == 1 and tally.amount > 0 and not tally.is_metered:
            columns[
                tally.side, tally.place if len(source.tallies) > len(source.fates) else ""
            ].append(tally)
    for lines in columns.values():
        lines.sort(key=lambda tally: tally.rows[0])
        if len({tally.rows[0] for tally in lines}) == len(lines):
            _settle(source, lines, decisions)


def _settle(source: Source, lines: Sequence[Tally], decisions: Decisions) -> None:
    for index, line in enumerate(lines):
        below = lines[index + 1 : index + 1 + _MOST_CHILDREN]
        children = _adding_up_to(line, below)
        if below and mentions("lines.part", below[0].name):
            for child in children:
                child.left_out = Fate.PART
        elif below and _heads(line, below[0]):
            if children:
                line.left_out = Fate.TOTAL
                source.totals.append(TotalCheck(line.name, line.amount, line.amount, agrees=True))
            elif line.is_numbered:
                decisions.doubt("sum", line.at, name=line.name, rows=f"{below[0].rows[0]}…")
        elif len(f"{line.amount:.12g}".replace(".", "").strip("0")) >= _TELLING_DIGITS:
            above = _adding_up_to(line, lines[max(0, index - _MOST_CHILDREN) : index][::-1])
            parts = max(children, above, key=len)
            if len(parts) > 1 and all(_is_alike(line, part) for part in parts):
                rows = ranges(part.rows[0] for part in parts)
                decisions.doubt("sum", line.at, name=line.name, rows=rows)


def _heads(line: Tally, below: Tally) -> bool:
    """一、原纸 above 箱板纸, or the code 01 above 0101."""
    code, other = line.line.code, below.line.code
    return bool(line.is_numbered and not below.is_numbered) or bool(
        code and other != code and other.startswith(code)
    )


def _is_alike(line: Tally, other: Tally) -> bool:
    """Products may well add up to their raw material."""
    return line.line.category == other.line.category and line.family == other.family


def _adding_up_to(line: Tally, others: Sequence[Tally]) -> Sequence[Tally]:
    total = 0.0
    for count, other in enumerate(others, 1):
        total += other.size if line.unit else other.amount
        if total >= line.size * (1 - 1e-9):
            return others[:count] if total <= line.size * (1 + 1e-9) else ()
    return ()


def drop_total_output(source: Source) -> None:
    """总产量, which names no product, is a total where the named ones add up to it."""
    outputs = [tally for tally in source.counted if tally.target is Target.OUTPUTS]
    unnamed = [tally for tally in outputs if not tally.name]
    if agree(sum(t.size for t in unnamed), sum(t.size for t in outputs if t.name)):
        for tally in unnamed:
            tally.left_out = Fate.TOTAL
