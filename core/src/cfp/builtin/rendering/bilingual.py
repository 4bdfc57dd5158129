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
    """A copy in which every phrase is in Chinese and then in English. Render it in `SET_IN`."""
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
            return _grid(block)
    return attrs.evolve(block, caption=_label(block.caption))


def _grid(grid: Grid) -> Grid:
    total = _row(grid.total) if grid.total else None
    return attrs.evolve(
        grid,
        caption=_label(grid.caption),
        headers=tuple(map(_both, grid.headers)),
        rows=tuple(map(_row, grid.rows)),
        total=total,
    )


def _row(cells: tuple[Value, ...]) -> tuple[Value, ...]:
    return tuple(map(_value, cells))


def _value(value: Value) -> Value:
    if isinstance(value, float):
        return value
    return _text(value)


def _text(text: Phrase | ToComplete) -> Phrase | ToComplete:
    if isinstance(text, ToComplete):
        return _BlankInBoth(text.what, text.column)
    return _both(text)


def _label(label: Phrase) -> str:
    return _both(label, between=" ")


def _both(phrase: Phrase, between: str = "") -> str:
    """A phrase in both languages, or once where they agree, as the user's own text does."""
    chinese = text_of(phrase, "zh")
    english = text_of(phrase, "en")
    if chinese == english:
        return chinese
    if between:
        return chinese + between + english
    if ems(chinese + english) < _EMS_OF_A_LINE:
        return f"{chinese} / {english}"
    return f"{chinese}\n{english}"
