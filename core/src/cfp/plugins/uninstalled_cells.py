"""The names that cfp-cbam adds to other standards' studies, known here for when it is missing."""

from cfp.base.names import name_key
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.plugins.entry_points import SECTORS, declared

_STANDARD = "cbam"
_NAMES = vocabulary.term("supplements.cbam")


def package_hint(name: str) -> Phrase:
    """What to install for a standard, table or column that is not known. Blank if nothing."""
    if _STANDARD in declared(SECTORS) or name_key(name) not in map(name_key, _NAMES.words):
        return ""
    return words("supplements.install")
