"""Matching names the way people type them."""

import re
import unicodedata
from collections.abc import Iterable

_IGNORED = re.compile(r"[\s_\u200b-\u200d\u2060\ufeff]+")
_ASCII = re.compile(r"[\x00-\x7f]+")
# Cobalt and hafnium, which are not carbon monoxide and hydrogen fluoride.
_METALS = ("Co", "Hf")
# One of these more, less or in another's place makes another substance, or another size.
_TELLING = frozenset(
    "石粉渣灰油酸碱盐膏浆泥矿焦醇烷烯酯胺醛酮苯钠钾钙镁铝铁铜锌铅锡镍钴锰钛锂硅硫磷氯氟氮氢氧氨"
    "废非亚无万亿"
)
_CLOSE_IN_LETTERS = 0.7
_SPARE_CANDIDATES = 10
"""Some names that look alike will prove to be other substances, so more are fetched."""

_MOST_KEYS = 100_000
_keys: dict[str, str] = {}
"""Twice as quick as `lru_cache`, which puts its entries in order at each call."""


def name_key(name: str) -> str:
    """The key under which two spellings are one name: width, case and spaces do not count.

    Compare users' names by it, as the core does: `name_key("ＰＥＴ 瓶") == name_key("pet瓶")`.
    """
    key = _keys.get(name)
    if key is None:
        if len(_keys) > _MOST_KEYS:
            _keys.clear()
        key = _keys[name] = _fold(name)
    return key


def _fold(name: str) -> str:
    if name.isascii():
        bare = "".join(name.split()).replace("_", "")
    else:
        bare = _IGNORED.sub("", unicodedata.normalize("NFKC", name))
    return bare if bare in _METALS else bare.casefold()


def near(name: str, known: Iterable[str], most: int = 3) -> list[str]:
    """The known names that `name` may have been meant as, likeliest first.

    The name itself is never among them, nor one with other numbers, nor another substance.
    """
    candidates = resembling(name, known, most + _SPARE_CANDIDATES)
    return [other for other in candidates if _may_be_meant(name, other)][:most]


def _may_be_meant(name: str, other: str) -> bool:
    typed = name_key(name)
    known = name_key(other)
    if typed == known:
        return False
    typed_numbers = re.findall(r"\d+", typed)
    known_numbers = re.findall(r"\d+", known)
    if typed_numbers and known_numbers and typed_numbers != known_numbers:
        return False
    if not (typed.isascii() and known.isascii()):
        telling = _TELLING.intersection(typed + known)
        return all(typed.count(character) == known.count(character) for character in telling)
    # "lime" is in "limestone", but not as a word.
    fewer_words, more_words = sorted((_words_of(name), _words_of(other)), key=len)
    if fewer_words <= more_words:
        return True
    import difflib

    return difflib.SequenceMatcher(None, known, typed).ratio() >= _CLOSE_IN_LETTERS


def _words_of(name: str) -> set[str]:
    return set(re.findall(r"[^\W_]+", name.casefold()))


def resembling(name: str, known: Iterable[str], most: int = 3) -> list[str]:
    """The known names that look like `name`, hold it or are held in it, whatever they mean."""
    import difflib

    wanted = name_key(name)
    by_key = {name_key(other): other for other in known}
    close = difflib.get_close_matches(wanted, by_key, n=most, cutoff=0.6)
    partial = [
        key for key in by_key if min(len(key), len(wanted)) > 1 and (wanted in key or key in wanted)
    ]
    return [by_key[key] for key in dict.fromkeys(close + partial)][:most]


def shown_width(text: str) -> int:
    """The width of text in columns, of which a Chinese character takes two."""
    if text.isascii():
        return len(text)
    widths = list(map(unicodedata.east_asian_width, _ASCII.sub("", text)))
    return len(text) + widths.count("W") + widths.count("F")
