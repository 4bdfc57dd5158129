"""Words in Chinese and English, put into one language only when shown."""

import contextlib
import functools
from collections.abc import Iterable, Mapping
from typing import Literal, TypeAlias, Union

import attrs

from cfp.base.figures import figure

Language: TypeAlias = Literal["zh", "en"]
Language.__doc__ = """The language in which something is shown: `zh` (Chinese) or `en` (English)."""
LANGUAGES: tuple[Language, ...] = ("zh", "en")


@attrs.frozen
class Text:
    """One phrase in both languages, which is put into one only when it is shown.

    Whatever a plugin says to users is a `Text`, such as `Text("Kiln", "窑炉")`. Keep messages in
    TOML files, from which `Translations` makes them.

    Attributes:
        en: The English.
        zh: The Chinese.
        values: What fills the `{names}` in both, which are then `str.format` templates. Each value
            is shown as `render` shows it.
    """

    en: str
    zh: str
    values: Mapping[str, object] | None = attrs.field(default=None, hash=False)

    def render(self, lang: Language) -> str:
        """The phrase in one language, with its values filled in."""
        template: str = getattr(self, lang)
        if self.values is None:
            return template
        return template.format_map({key: render(value, lang) for key, value in self.values.items()})

    def __str__(self) -> str:
        return self.render("en")


Phrase: TypeAlias = Union[str, Text]  # noqa: UP007 (`str | Text` takes no docstring)
with contextlib.suppress(AttributeError):  # From Python 3.14 on, no union does.
    Phrase.__doc__ = """Words to be shown: a `Text` in both languages, or a plain `str`.

    A `str` is a user's own text, such as a row's name, and is never translated.
    """

_LIST_SEPARATOR = Text(", ", "、")


def render(value: object, lang: Language) -> str:
    """Put a phrase, a number or a list of them into one language.

    A float gets four significant digits, and None is blank. Anything with a method `render`, such
    as a `Place` or a `Problem`, is asked for its own words.
    """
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
    """Join the parts that are not blank into one phrase, which keeps both languages.

    Chinese sentences take no space, so join those with `between=Text(" ", "")`.
    """
    present = [part for part in parts if part is not None and part != ""]
    template, keys = _template(len(present))
    return Text(template, template, dict(zip(keys, present, strict=True), between=between))


@functools.lru_cache(maxsize=64)
def _template(parts: int) -> tuple[str, list[str]]:
    keys = [f"p{index}" for index in range(parts)]
    return "{between}".join(f"{{{key}}}" for key in keys), keys


def first_few(items: Iterable[object], most: int = 5) -> Text:
    """List the first `most` different items for a message, and say how many more there are."""
    distinct = list({str(item): item for item in items}.values())
    if len(distinct) <= most:
        return Text("{items}", "{items}", {"items": distinct})
    values = {"items": distinct[:most], "more": len(distinct) - most, "count": len(distinct)}
    return Text("{items} and {more} more", "{items}等 {count} 项", values)
