"""A document's values as plain text that any markup can hold, and the room that text takes."""

import functools
import re
import unicodedata
from collections.abc import Sequence

from cfp.base.figures import brief, share
from cfp.base.text import Language, Text, render
from cfp.base.translations import words
from cfp.base.wrapping import filled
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
    """Typeset, with `\\n` for each line break and a space for any other control character."""
    text = typeset(_printable(_spelled(value, lang)), lang)
    return Gap.of(value, text) if isinstance(value, ToComplete) else text


def texts_of(column: Sequence[object], lang: Language) -> list[str]:
    """`text_of` each cell. A long column has many alike, and is searched and typeset as a whole."""
    keys = [cell if type(cell) is str else id(cell) for cell in column]
    distinct = dict(zip(keys, column, strict=True))
    texts = [cell if type(cell) is str else _spelled(cell, lang) for cell in distinct.values()]
    if not "".join(texts).isprintable():
        texts = list(map(_printable, texts))
    texts = typeset("\t".join(texts), lang).split("\t")  # No printable text holds a tab.
    found = {
        key: Gap.of(cell, text) if isinstance(cell, ToComplete) else text
        for (key, cell), text in zip(distinct.items(), texts, strict=True)
    }
    return list(map(found.__getitem__, keys))


def _spelled(value: object, lang: Language) -> str:
    return brief(value) if isinstance(value, float) else render(value, lang)


def _printable(text: str) -> str:
    return text if text.isprintable() else _NOT_FOR_MARKUP.sub(" ", _LINE_END.sub("\n", text))


def line_of(value: object, lang: Language) -> str:
    """For a place that cannot hold a line break."""
    return text_of(value, lang).replace("\n", " ")


def with_share(value: float, total: float) -> Text | float:
    """A share of a total that is zero or a net removal would mislead, so none is shown."""
    if total <= 0:
        return value
    return words("rendering.with_share", value=brief(value), share=share(value, total))


def signed_figure(change: float) -> str:
    return typeset("+" * (change > 0) + brief(change, padded=False), "en")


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
    lines = [line for paragraph in text.split("\n") for line in _broken(paragraph, width)]
    if len(lines) > most:
        lines[most - 1 :] = [_broken(lines[most - 1], width - 1)[0] + "…"]
    return tuple(lines)


def _broken(paragraph: str, width: float) -> list[str]:
    return [line.strip() for line in filled(unbreakable_pieces(paragraph), width, ems)]
