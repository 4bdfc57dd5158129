"""Telling from a regular expression's source what a text must hold if it is to match.

This errs one way only: a text that lacks what is needed cannot match, but one that has it need not.
"""

import re
from typing import TypeAlias

Branch: TypeAlias = list["str | Needs"]
"""Each of these is needed. A blank one stands for a part that asks for no particular text."""
Needs: TypeAlias = list[Branch]
"""One of these branches is needed."""

_TOKEN = re.compile(
    r"""
      (?P<literal> [^][(){}|?*+.^$\\]+ (?![?*{]) | [^][(){}|?*+.^$\\] )
    | (?P<listed> \[ [^][\\^-]+ \] )
    | (?P<anything> [.^$] | \\[bBdDsSwW\W] | \[ \^?+ (?: \\. | [^]\\] )+ \] | \+[?+]? )
    | (?P<optional> (?: [?*] | \{\d+,?\d*\} ) [?+]? )
    | (?P<group> \( (?: \?(?:a|-i)?: | (?!\?) ) )
    | (?P<lookaround> \( \?<?[=!] )
    | (?P<end> \) )
    | (?P<bar> \| )
    | (?P<unknown> . )
    """,
    re.VERBOSE | re.DOTALL | re.ASCII,
)


def without_case(text: str) -> str:
    """The text in a form that is the same wherever `re.IGNORECASE` sees no difference."""
    # `re` takes the two Turkish letters for an i, and `casefold` does not.
    return text.replace("İ", "i").replace("ı", "i").casefold()


def needs_of(source: str) -> Needs | None:
    """What a pattern needs. None if it is faulty or has rarer syntax, such as a backreference."""
    needs: Needs = [[]]
    around: list[Needs] = []
    for token in _TOKEN.finditer(source):
        branch = needs[-1]
        match token.lastgroup:
            case "literal":
                branch.append(without_case(token[0]))
            case "listed":
                branch.append([[character] for character in without_case(token[0][1:-1])])
            case "anything":
                branch.append("")
            case "optional" if branch:
                branch[-1] = ""
            case "group":
                around.append(needs)
                needs = [[]]
                branch.append(needs)
            case "lookaround":
                around.append(needs)
                needs = [[]]
                branch.append("")
            case "end" if around:
                needs = around.pop()
            case "bar":
                needs.append([])
            case _:
                return None
    return None if around else needs


def has_needs(text: str, needs: Needs) -> bool:
    """Whether a text, as `without_case` gives it, holds all that one of the branches needs."""
    for branch in needs:
        for part in branch:
            is_held = part in text if isinstance(part, str) else has_needs(text, part)
            if not is_held:
                break
        else:
            return True
    return False
