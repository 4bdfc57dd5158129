"""The core's remedies, which speak to someone at a terminal, as a page can carry them out.

They are known by the commands and keys that they name, which are public and do not change.
"""

import re

from cfp.sector import Language, Phrase, Text
from cfp_app.texts import words

# A sentence that starts with one of these tells what the command does, as the app always does.
_ABOUT_A_COMMAND = re.compile(r"(?:^|(?<=[.。}])) ?“cfp (?:match|calc|upgrade)[^”]*”[^.。]*[.。]")
_LOOK_UP = re.compile(r"(?P<lead>或?)“cfp factors(?P<freight> freight| 货运)?[^”]*”")
_STUDY_KEYS = re.compile(r"\b(?:data_collection|made_up)\b")


def without_commands(remedy: Phrase) -> Phrase:
    """The remedy in a page's wording. Its values stay, since they may be the user's text."""
    if isinstance(remedy, str):
        return remedy
    return Text(_reword(remedy.en, "en"), _reword(remedy.zh, "zh"), remedy.values)


def key_to_fill(remedy: Phrase) -> str | None:
    """The study's key that mends a finding, whichever row that is about."""
    if isinstance(remedy, str):
        return None
    key = _STUDY_KEYS.search(remedy.en)
    return key[0] if key else None


def _reword(wording: str, lang: Language) -> str:
    def name_the_page(command: re.Match[str]) -> str:
        key = "check.cell_list" if command["freight"] else "check.factors_page"
        name = words(key).render(lang)
        if name in wording:
            return ""
        return command["lead"] + name

    return _LOOK_UP.sub(name_the_page, _ABOUT_A_COMMAND.sub("", wording))
