"""Saying what to install for the names that a missing package would add to studies.

`terms/supplements.toml` holds all that the core knows of such packages.
"""

from cfp.base.names import name_key
from cfp.base.term_files import CORE_TERMS, entry_of, keys_of_file, meaning_of
from cfp.base.text import Phrase
from cfp.plugins.entry_points import SECTORS, declared


def package_hint(name: str) -> Phrase:
    """What to install for a standard, table or column that is not known. Blank if nothing."""
    for key in keys_of_file(CORE_TERMS / "supplements.toml"):
        _, _, standard_id = key.partition(".")
        if standard_id in declared(SECTORS):
            continue
        if name_key(name) in map(name_key, entry_of(key, (CORE_TERMS,)).words):
            return meaning_of(key, (CORE_TERMS,))
    return ""
