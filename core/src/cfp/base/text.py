"""Words in Chinese and English, put into one language only when shown."""

import functools
from collections.abc import Iterable, Mapping
from typing import Literal, TypeAlias

import attrs

from cfp.base.figures import figure

Language: TypeAlias = Literal["zh", "en"]
LANGUAGES: tuple[Language, ...] = ("zh", "en")


@attrs.frozen
class Text:
    """One phrase in both languages. With `values`, both are `str.format` templates."""

    en: str
    zh: str
    values: Mapping[str, object] | None = attrs.field(default=None, hash=False)

    def render(self, lang: Language) -> str:
        """The phrase in one language, with its values filled in."""
        template: str = getattr(self, lang)
        if self.values is None:
            return template
        return template.format_map(
            {key: v if type(v) is str else render(v, lang) for key, v in self.values.items()}
        )

    def __str__(self) -> str:
        return self.render("en")


Phrase: TypeAlias = str | Text
"""A user's own text, which is never translated, or the product's."""

_LIST_SEPARATOR = Text(", ", "、")


def render(value: object, lang: Language) -> str:
    """Put a phrase, a number or a list of them into one language."""
    if isinstance(value, str):
        return value
    if isinstance(value, Text):
        return value.render(lang)
    if isinstance(value, float):
        return figure(value)
    if isinstance(value, list | tuple):
        return _LIST_SEPARATOR.render(lang).join(render(item, lang) for item in value)
    if hasattr(value, "render"):
        return str(value.render(lang))
    return "" if value is None else str(value)


def joined(*parts: object, between: Phrase = " ") -> Text:
    """Join the parts that are not blank into one phrase."""
    kept = [part for part in parts if part is not None and part != ""]
    template, keys = _template(len(kept))
    return Text(template, template, dict(zip(keys, kept, strict=True), between=between))


@functools.lru_cache(maxsize=64)
def _template(parts: int) -> tuple[str, list[str]]:
    keys = [f"p{index}" for index in range(parts)]
    return "{between}".join(f"{{{key}}}" for key in keys), keys


def first_few(items: Iterable[object], most: int = 5) -> Text:
    """A list of the first items that differ, which says so where it leaves others out."""
    every = list({str(item): item for item in items}.values())
    if len(every) <= most:
        return Text("{items}", "{items}", {"items": every})
    values = {"items": every[:most], "more": len(every) - most, "count": len(every)}
    return Text("{items} and {more} more", "{items}等 {count} 项", values)
