"""Which product a line is of, by its code or its name, and how large that product is."""

import collections
import re
from collections.abc import Container, Sequence

from cfp.sector import first_few, name_key, sides_in_metres
from cfp_import.ledgers.interpreter.tallies import SourceTable, Tally, TargetTable, counted_in
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.text.vocabulary import word_in

_CODE_IN_NAME = re.compile(r"[a-z\d][a-z\d.\-_]*", re.ASCII)
_MOST_EXAMPLES = 3


def size_of(output: Tally) -> str:
    """Such as `280 × 560 × 240 mm`. Blank where its line gives no length, width and height."""
    line = output.line
    if line.length and line.breadth and line.height:
        return _join_sides([line.length, line.breadth, line.height])
    recipe = output.source.recipe
    headers = " ".join(
        recipe.columns[position].header for position in recipe.positions(ColumnRole.SPEC)
    )
    unit = word_in("products.size_unit", headers)
    size = line.spec
    if unit and size[-1:].isdecimal():
        size += f" {unit}"
    if not sides_in_metres(size, 3):
        return ""
    return size


def _join_sides(sides: Sequence[str]) -> str:
    """A unit that all sides share is written once."""
    numbers, _, units = zip(*(side.partition(" ") for side in sides), strict=True)
    if len(set(units)) == 1:
        sides = [*numbers[:-1], sides[-1]]
    return " × ".join(sides)


def join_products(sources: Sequence[SourceTable], decisions: Decisions) -> None:
    """Give every line that is for a product the name which that product has in the study."""
    outputs = counted_in(sources, TargetTable.OUTPUTS)
    inputs = [tally for tally in counted_in(sources) if tally.target is not TargetTable.OUTPUTS]
    lines = [tally for tally in inputs if tally.product or tally.line.product_code]
    _tell_namesakes_apart(outputs, is_by_code=any(tally.line.product_code for tally in lines))
    names = {output.key for output in outputs}
    names_by_code: dict[str, set[str]] = collections.defaultdict(set)
    for output in outputs:
        if _code_of(output):
            names_by_code[name_key(_code_of(output))].add(output.name)
    joined_by_name = []
    for tally in lines:
        code = name_key(tally.line.product_code)
        if not code and name_key(tally.product) not in names:
            code = _code_in(tally.product, names_by_code)
            if code:
                joined_by_name.append(tally.product)
        if len(names_by_code.get(code, ())) == 1:
            (tally.product,) = names_by_code[code]
    if joined_by_name:
        decisions.notice("code_in_name", names=first_few(joined_by_name, _MOST_EXAMPLES))


def _code_of(output: Tally) -> str:
    return output.line.product_code or output.line.code


def _code_in(name: str, codes: Container[str]) -> str:
    """The one code that a name holds. A bare number in a name is as likely to be a size."""
    if name_key(name) in codes:
        return name_key(name)
    parts = {name_key(part) for part in _CODE_IN_NAME.findall(name.lower()) if not part.isdecimal()}
    matches = [part for part in parts if part in codes]
    if len(matches) != 1:
        return ""
    return matches[0]


def _tell_namesakes_apart(outputs: Sequence[Tally], *, is_by_code: bool) -> None:
    """Products of one name are several where their sizes or boards differ, or their bills may."""
    by_name = collections.defaultdict(list)
    for output in outputs:
        by_name[output.key].append(output)
    for namesakes in by_name.values():
        designs = {(size_of(output), output.line.board) for output in namesakes}
        codes = set(map(_code_of, namesakes))
        has_size = all(size for size, _ in designs)
        if len(codes) > 1 and "" not in codes and (has_size or is_by_code):
            for output in namesakes:
                output.name = f"{output.name} {_code_of(output)}"
        elif len(designs) > 1 and has_size:
            for output in namesakes:
                output.name = _name_with_design(output)


def _name_with_design(output: Tally) -> str:
    parts = [output.name]
    if not output.line.spec or output.line.spec not in output.name:
        parts.append(size_of(output))
    parts.append(output.line.board)
    return " ".join(filter(None, parts))
