"""Saying why a TOML file does not parse, where the cause is one that typing Chinese brings."""

import re

from cfp.base.problems import Place, Problem
from cfp.base.translations import words

_STRINGS_AND_COMMENTS = re.compile(r"""("(?:[^"\\]|\\.)*+"|'[^']*+'|#.*)""")
_CAUSES = {
    "reading.curly_quotes": re.compile("[“”‘’＂]"),
    "reading.wide_punctuation": re.compile("[，＝［］【】｛｝：；＃\u3000\xa0]"),
    "reading.bare_key": re.compile(r"(?:^|[{,\[])\s*+(?P<it>\w*?[^\W\x00-\x7f]\w*+)\s*+[=\]]"),
    "reading.bare_text": re.compile(r"=\s*+(?P<it>[^\s\",}]*?[^\W\x00-\x7f][^\s,}]*+)"),
    "reading.grouped_number": re.compile(r"=\s*+(?P<it>\d++(?:[, ]\d++)+)"),
}
_LONGEST_LINE = 2000


def toml_problem(text: str, reason: str, file: str) -> Problem:
    """Why a TOML file does not parse. `reason` is the parser's message, which gives the line."""
    if position := re.search(r"at line (\d+)", reason):
        number = int(position[1])
        line = text.split("\n")[number - 1][:_LONGEST_LINE].partition("\r")[0]
        problem = _likely_cause(line, Place(file, row=number))
        if problem is not None:
            return problem
    return words.problem("reading.toml", Place(file), reason=reason)


def _likely_cause(line: str, at: Place) -> Problem | None:
    outside_quotes = _STRINGS_AND_COMMENTS.sub('""', line)
    for key, pattern in _CAUSES.items():
        if match := pattern.search(outside_quotes):
            return words.problem(key, at, found=match[match.lastgroup or 0])
    if "“" in line or "”" in line:
        return words.problem("reading.curly_quotes", at, found="“”")
    if "\\" in line:
        return words.problem("reading.backslash", at)
    return None
