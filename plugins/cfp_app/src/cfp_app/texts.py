"""The app's words: those of the server, and those that it hands to the page."""

import functools
import tomllib
from pathlib import Path

from cfp import StudyError
from cfp.sector import Language, Row, Translations

words = Translations(Path(__file__).parent / "words")


class BadRequestError(StudyError):
    """The request itself is at fault, so sending it again is of no use."""

    def __init__(self) -> None:
        super().__init__([words.problem("server.bad_request")])


def table_title(row_class: type[Row], lang: Language) -> str:
    """A table's name as the pages show it."""
    if lang == "zh":
        return row_class.table.zh
    return row_class.table.name.replace("_", " ").capitalize()


@functools.cache
def page_words(lang: Language) -> dict[str, str]:
    """Every entry by its key, in one language. The page fills in the `{values}`."""
    by_key = {}
    for file in words.folder.glob("*.toml"):
        for name, entry in tomllib.loads(file.read_text("utf-8")).items():
            by_key[f"{file.stem}.{name}"] = entry[lang]
    return by_key
