"""A document's values as plain text that any markup can hold, and the room that text takes."""

import functools
import re
import unicodedata
from collections.abc import Sequence

from cfp.base.figures import brief, share
from cfp.base.text import Language, Text, render
from cfp.base.translations import words
from cfp.base.wrapping import fill_lines
from cfp.builtin.rendering.typesetting import typeset
from cfp.model.document import ToComplete

_LINE_END = re.compile("\r\n?|[\x85\u2028\u2029]")
_NOT_FOR_MARKUP = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_WIDE = "\u2e80-\ud7a3\uf900-\ufaff\uff00-\uffef\U00020000-\U0003ffff"
_SHORT_ASIDE = r"\([^()]{1,8}\)"
_UNBREAKABLE = re.compile(
    rf"(?:{_SHORT_ASIDE}|[(（“]?(?:[{_WIDE}]|[^ ({_WIDE}]+))[，。、；：）”),.;:]* *|."
)
# Generous for Arial, since the faces that stand in for it are often wider.
_EMS = {
    **dict.fromkeys(" !'(),-./:;I[]fijlrt|·", 0.36),
    **dict.fromkeys("%@MWmw—…→", 0.97),
    **dict.fromkeys("⁰¹²³⁴⁵⁶⁷⁸⁹⁻₀₁₂₃₄₅₆₇₈₉", 0.42),
}


class Gap(str):
    """The text of something to be completed, which is shown marked."""

    column = ""

    @classmethod
    def of(cls, value: ToComplete, text: str) -> "Gap":
        gap = cls(text)
        gap.column = value.column
        return gap


def text_of(value: object, lang: Language) -> str:
    """A value as typeset text, with `\\n` for a line break and a space for other controls."""
    text = typeset(_printable(_as_text(value, lang)), lang)
    if isinstance(value, ToComplete):
        return Gap.of(value, text)
    return text


def texts_of(column: Sequence[object], lang: Language) -> list[str]:
    """`text_of` each cell. A long column has many alike, and is searched and typeset as a whole."""
    # Plain text is told apart by its value, and anything else, more cheaply, by its identity.
    keys = [cell if type(cell) is str else id(cell) for cell in column]
    distinct = dict(zip(keys, column, strict=True))
    texts = [_as_text(cell, lang) for cell in distinct.values()]
    if not "".join(texts).isprintable():
        texts = list(map(_printable, texts))
    texts = typeset("\t".join(texts), lang).split("\t")  # No printable text holds a tab.
    by_key = dict(zip(distinct, texts, strict=True))
    for key, cell in distinct.items():
        if isinstance(cell, ToComplete):
            by_key[key] = Gap.of(cell, by_key[key])
    return [by_key[key] for key in keys]


def _as_text(value: object, lang: Language) -> str:
    if type(value) is str:
        return value
    if isinstance(value, float):
        return brief(value)
    return render(value, lang)


def _printable(text: str) -> str:
    if text.isprintable():
        return text
    return _NOT_FOR_MARKUP.sub(" ", _LINE_END.sub("\n", text))


def line_of(value: object, lang: Language) -> str:
    """A value as text on one line, for a place that cannot hold a line break."""
    return text_of(value, lang).replace("\n", " ")


def with_share(value: float, total: float) -> Text | float:
    """A value with its share. A share of zero or of a net removal would mislead, so has none."""
    if total <= 0:
        return value
    return words("rendering.with_share", value=brief(value), share=share(value, total))


def signed_figure(change: float) -> str:
    """A change with its sign, such as `+10` or `-0.5`."""
    sign = "+" if change > 0 else ""
    return typeset(sign + brief(change, padded=False), "en")


@functools.lru_cache(maxsize=1024)
def ems(text: str) -> float:
    """The width of one line, estimated, since the reader's fonts are not known."""
    return sum(map(_character_ems, text))


@functools.cache
def _character_ems(character: str) -> float:
    if character in _EMS:
        return _EMS[character]
    if unicodedata.east_asian_width(character) in "WF":
        return 1.0
    return 0.72 if character.isupper() else 0.63


def unbreakable_pieces(line: str) -> list[str]:
    """The words and Chinese characters between which a line may break."""
    return _UNBREAKABLE.findall(line)


def wrap_text(text: str, width: float, most: int) -> tuple[str, ...]:
    """At most `most` lines of `width` ems. An ellipsis shows where text is left out."""
    lines = [line for paragraph in text.split("\n") for line in _break_lines(paragraph, width)]
    if len(lines) > most:
        lines[most - 1 :] = [_break_lines(lines[most - 1], width - 1)[0] + "…"]
    return tuple(lines)


def _break_lines(paragraph: str, width: float) -> list[str]:
    return [line.strip() for line in fill_lines(unbreakable_pieces(paragraph), width, ems)]
