"""Which product a line is of, by its code or its name, and how large that product is."""

import collections
import re
from collections.abc import Sequence

from cfp.sector import first_few, name_key, sides_in_metres
from cfp_import.ledgers.interpreter.tallies import Source, Tally, Target
from cfp_import.ledgers.recipes.choices import Decisions
from cfp_import.ledgers.recipes.recipe import Role
from cfp_import.ledgers.text.vocabulary import word_in

_CODE_IN_NAME = re.compile(r"[a-z\d][a-z\d.\-_]*", re.ASCII)


def code_of(output: Tally) -> str:
    return output.line.product_code or output.line.code


def size_of(output: Tally) -> str:
    """Such as `280 × 560 × 240 mm`. Blank where its line gives no length, width and height."""
    line = output.line
    sides = [line.length, line.breadth, line.height]
    if all(sides):
        units = {side.partition(" ")[2] for side in sides}
        if len(units) == 1:
            sides[:2] = [side.partition(" ")[0] for side in sides[:2]]
        return " × ".join(sides)
    recipe = output.source.recipe
    headers = " ".join(recipe.columns[position].header for position in recipe.positions(Role.SPEC))
    unit = word_in("products.size_unit", headers)
    size = f"{line.spec} {unit}" if unit and line.spec[-1:].isdecimal() else line.spec
    return size if sides_in_metres(size, 3) else ""


def join_products(sources: Sequence[Source], decisions: Decisions) -> None:
    """Give every line that is for a product the name which that product has in the study."""
    counted = [tally for source in sources for tally in source.counted]
    outputs = [tally for tally in counted if tally.target is Target.OUTPUTS]
    others = [t for t in counted if t.target is not Target.OUTPUTS]
    others = [tally for tally in others if tally.product or tally.line.product_code]
    _tell_apart(outputs, is_by_code=any(tally.line.product_code for tally in others))
    names = {name_key(tally.name) for tally in outputs}
    by_code: dict[str, set[str]] = collections.defaultdict(set)
    for output in outputs:
        if code_of(output):
            by_code[name_key(code_of(output))].add(output.name)
    found_in_names = []
    for tally in others:
        code = name_key(tally.line.product_code)
        if not code and name_key(tally.product) not in names:
            code = _code_in(tally.product, by_code)
            found_in_names += [tally.product] if code else []
        if len(by_code.get(code, ())) == 1:
            (tally.product,) = by_code[code]
    if found_in_names:
        decisions.notice("code_in_name", names=first_few(found_in_names, 3))


def _code_in(name: str, by_code: dict[str, set[str]]) -> str:
    """The one code that a name holds. A bare number in a name is as likely to be a size."""
    if name_key(name) in by_code:
        return name_key(name)
    found = {name_key(word) for word in _CODE_IN_NAME.findall(name.lower()) if not word.isdecimal()}
    found &= by_code.keys()
    return found.pop() if len(found) == 1 else ""


def _tell_apart(outputs: Sequence[Tally], *, is_by_code: bool) -> None:
    """Products of one name are several where their sizes or boards differ, or their bills may."""
    namesakes = collections.defaultdict(list)
    for output in outputs:
        namesakes[name_key(output.name)].append(output)
    for alike in namesakes.values():
        designs = {(size_of(one), one.line.board) for one in alike}
        codes = {code_of(one) for one in alike}
        has_size = all(size for size, _ in designs)
        if len(codes) > 1 and "" not in codes and (has_size or is_by_code):
            for one in alike:
                one.name = f"{one.name} {code_of(one)}"
        elif len(designs) > 1 and has_size:
            for one in alike:
                size = "" if one.line.spec and one.line.spec in one.name else size_of(one)
                one.name = " ".join(filter(None, (one.name, size, one.line.board)))
