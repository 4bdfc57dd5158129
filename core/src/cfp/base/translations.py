"""A package's user-facing words, kept in TOML files."""

from collections.abc import Iterable
from pathlib import Path

import tomli

from cfp.base.names import near
from cfp.base.problems import Finding, Level, Place, Problem, StudyError
from cfp.base.text import Phrase, Text
from cfp.base.usage_errors import MisuseError

_Entry = dict[str, str]


class Translations:
    """A package's words in both languages, kept in a folder of TOML files.

    The key `kiln.no_fuel` is the entry `[no_fuel]` in `kiln.toml`. An entry has `en` and `zh`; one
    that reports a fault also has `remedy_en` and `remedy_zh`. In each, `{name}` stands for a value
    that is given with the key:

        words = Translations(Path(__file__).parent / "words")
        words("kiln.title")                                     # a Text
        raise words.refusal("kiln.no_fuel", row.at, name=row.process)

    Attributes:
        folder: Where the files are. Each is read when it is first needed.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._topics: dict[str, dict[str, _Entry]] = {}
        self._without_values: dict[str, Text] = {}

    def __call__(self, key: str, /, **values: object) -> Text:
        """The entry with this key, as a `Text` that has these values."""
        if not values and key in self._without_values:
            return self._without_values[key]
        entry = self._entry(key)
        text = Text(entry["en"], entry["zh"], values or None)
        if not values:
            self._without_values[key] = text
        return text

    def problem(self, key: str, at: Place | str = "", /, **values: object) -> Problem:
        """A reason to refuse. `at` is a place, or a column of the row that is being worked on."""
        place = Place(column=at) if isinstance(at, str) else at
        return Problem(self(key, **values), self._remedy(key, values), place)

    def refusal(self, key: str, at: Place | str = "", /, **values: object) -> StudyError:
        """The exception to raise for one problem."""
        return StudyError([self.problem(key, at, **values)])

    def finding(
        self, rule: str, level: Level, key: str, at: Place | None = None, /, **values: object
    ) -> Finding:
        """A finding under the rule with the id `rule`, in the words of `key`."""
        return Finding(rule, level, self(key, **values), self._remedy(key, values), at)

    def _remedy(self, key: str, values: dict[str, object]) -> Phrase:
        entry = self._entry(key)
        if "remedy_en" not in entry:
            return ""
        return Text(entry["remedy_en"], entry["remedy_zh"], values or None)

    def _entry(self, key: str) -> _Entry:
        topic, _, name = key.partition(".")
        if topic not in self._topics:
            self._topics[topic] = tomli.loads((self.folder / f"{topic}.toml").read_text("utf-8"))
        if name not in self._topics[topic]:
            raise MisuseError(f"{topic}.toml in {self.folder} has no entry {name!r}")
        return self._topics[topic][name]


words = Translations(Path(__file__).parent.parent / "words")


def suggestion(name: str, known: Iterable[str]) -> Phrase:
    """The sentence "Did you mean …?", or nothing where no known name is near."""
    matches = near(name, known)
    if not matches:
        return ""
    return words("cells.did_you_mean", names=[f"“{match}”" for match in matches])
