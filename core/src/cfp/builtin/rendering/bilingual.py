"""A short document with Chinese and English side by side."""

import attrs

from cfp.base.text import Language, Phrase
from cfp.base.translations import words
from cfp.builtin.rendering.wording import ems, text_of
from cfp.model.document import (
    Block,
    Bullets,
    Document,
    Facts,
    Grid,
    Paragraph,
    Section,
    ToComplete,
    Value,
)

SET_IN: Language = "en"
"""The language to render it in. Typesetting as Chinese would translate its English units."""
_EMS_OF_A_LINE = 42


class _BlankInBoth(ToComplete):
    """Its label stands beside it in both languages, so it does not say again what is missing."""

    def render(self, lang: Language) -> str:
        return f"[{_label(words('report.blank'))}]"


def in_both_languages(document: Document) -> Document:
    return attrs.evolve(
        document,
        small_type=True,
        title=_label(document.title),
        subtitle=_both(document.subtitle),
        notices=tuple(map(_both, document.notices)),
        headline=_both(document.headline),
        blocks=tuple(map(_block, document.blocks)),
        signatures=tuple((_label(role), _both(name)) for role, name in document.signatures),
        seal=_both(document.seal, between="\n"),
        footer=_both(document.footer),
    )


def _block(block: Block) -> Block:
    match block:
        case Section():
            blocks = tuple(map(_block, block.blocks))
            return attrs.evolve(block, title=_label(block.title), blocks=blocks)
        case Paragraph():
            return attrs.evolve(block, text=_text(block.text))
        case Bullets():
            return Bullets(tuple(map(_text, block.items)))
        case Facts():
            return Facts(tuple((_label(label), _value(value)) for label, value in block.items))
        case Grid():
            return attrs.evolve(
                block,
                caption=_label(block.caption),
                headers=tuple(map(_both, block.headers)),
                rows=tuple(tuple(map(_value, row)) for row in block.rows),
                total=tuple(map(_value, block.total)) if block.total else None,
            )
    return attrs.evolve(block, caption=_label(block.caption))


def _value(value: Value) -> Value:
    return value if isinstance(value, float) else _text(value)


def _text(text: Phrase | ToComplete) -> Phrase | ToComplete:
    if isinstance(text, ToComplete):
        return _BlankInBoth(text.what, text.column)
    return _both(text)


def _label(label: Phrase) -> str:
    return _both(label, between=" ")


def _both(phrase: Phrase, between: str = "") -> str:
    """Once where both are the same, as the user's own text is."""
    chinese = text_of(phrase, "zh")
    english = text_of(phrase, "en")
    if chinese == english:
        return chinese
    if not between:
        between = " / " if ems(chinese + english) < _EMS_OF_A_LINE else "\n"
    return chinese + between + english
