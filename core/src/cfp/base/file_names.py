"""Names for files, made from users' texts."""

import itertools
import re
import unicodedata
from collections.abc import Iterable

# A cell takes # and ; for separators, so it could not name a file that has them.
_FORBIDDEN = re.compile(r'[\x00-\x1f\x7f<>:"/\\|?#;；\u200b-\u200f\u202a-\u202e\ud800-\udfff]')
_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d) *(\..*)?")
LONGEST_STEM = 60
"""Even at four bytes a character it fits any file system, and leaves room in a Windows path."""


class FileNames:
    """Gives names that every system takes, and that differ even where case does not count."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = set(map(file_key, taken))

    def new(self, text: str, suffix: str) -> str:
        """A name from this text that has not been given yet. A second one is numbered `(2)`."""
        plain = _FORBIDDEN.sub(" ", text.replace("*", "×"))
        stem = " ".join(plain.split())[:LONGEST_STEM].strip(" .~$-=+@") or "cfp"
        if _DEVICE.fullmatch(stem):  # Windows keeps these names for devices.
            stem = f"_{stem}"
        numbered = (f"{stem} ({number}){suffix}" for number in itertools.count(2))
        names = itertools.chain([f"{stem}{suffix}"], numbered)
        name = next(name for name in names if file_key(name) not in self._taken)
        self._taken.add(file_key(name))
        return name


def file_key(name: str) -> str:
    """Equal for two names that Windows or macOS takes for one file."""
    return unicodedata.normalize("NFC", name).casefold()
