"""One spelling for each name, whatever its script, width, case or number."""

import functools
import re
import unicodedata
from collections.abc import Callable

from cfp.builtin.matching.search.patterns import shipped_patterns

_PLURAL = re.compile(r"(?<=[a-z]{2}[a-hj-rtv-z])(?:(?<=x)es|s)(?![a-z])")
_NOT_IN_KEY = re.compile(r"[\W_]+")
_QUALIFIER = re.compile(r"[(,]")
_CHINESE = re.compile(r"[\u3400-\u9fff]")
_CHINESE_RUN = re.compile(r"[\u3400-\u9fff]+")


@functools.lru_cache(maxsize=1024)
def plain(text: str) -> str:
    """Simplified characters, lower case, half width and the singular."""
    if not text.isascii():
        text = _to_simplified(unicodedata.normalize("NFKC", text))
    patterns = shipped_patterns()
    text = patterns.misspelt.sub(
        lambda misspelling: patterns.spellings[misspelling[0]], text.lower()
    )
    return _PLURAL.sub("", text)


@functools.lru_cache(maxsize=1024)
def key(text: str) -> str:
    """The plain spelling without spaces or punctuation."""
    return _NOT_IN_KEY.sub("", plain(text))


def base_key(name: str) -> str:
    """The key of what comes before the first bracket or comma."""
    return _NOT_IN_KEY.sub("", _QUALIFIER.split(plain(name), maxsplit=1)[0])


def leading_words(text: str) -> str:
    """A plain name up to its first bracket, without the codes and sizes after its last noun."""
    text = _QUALIFIER.split(text, maxsplit=1)[0]
    if runs := _CHINESE_RUN.findall(text):
        longest: str = max(runs, key=len)
        return longest
    return text.strip(" -%.0123456789")


def has_chinese(text: str) -> bool:
    return bool(_CHINESE.search(text))


def _to_simplified(text: str) -> str:
    try:
        # GB 2312 holds simplified characters only, so most names need no converter.
        "".join(_CHINESE.findall(text)).encode("gb2312")
    except UnicodeEncodeError:
        return _converter()(text)
    return text


@functools.cache
def _converter() -> Callable[[str], str]:
    import opencc

    convert: Callable[[str], str] = opencc.OpenCC("t2s").convert
    return convert
