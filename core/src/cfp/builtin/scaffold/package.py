"""Filling in the template."""

import re
import string
from pathlib import Path

from cfp.base.translations import words
from cfp.plugins.discovery import installed_ids

_TEMPLATE = Path(__file__).with_name("template")
_OUR_PACKAGES = ("core", "all", "app", "factors", "import")
"""Installing a plugin of such a name would replace that part of cfp."""
_LONGEST_ID = 30
_TARGETS = {
    "pyproject.toml": "pyproject.toml",
    "README.md": "README.md",
    "init.py": "src/cfp_$id/__init__.py",
    "hooks.py": "src/cfp_$id/hooks.py",
    "oxidation.py": "src/cfp_$id/oxidation.py",
    "sector.toml": "src/cfp_$id/words/sector.toml",
    "example.toml": "src/cfp_$id/samples/example.toml",
    "starter.toml": "src/cfp_$id/samples/starter.toml",
    "glossary.toml": "src/cfp_$id/samples/glossary.toml",
    "test.py": "tests/test_$id.py",
}


def plugin_id(name: str) -> str:
    """The standard's id for a name, as `flat_glass` for `cfp-flat-glass`. It must be free."""
    standard_id = name.lower().replace("-", "_").removeprefix("cfp_")
    is_plain = re.fullmatch(r"[a-z][a-z0-9]*(_[a-z0-9]+)*", standard_id)
    if not is_plain or len(standard_id) > _LONGEST_ID:
        raise words.refusal("scaffold.bad_name", name=name)
    if standard_id in (*installed_ids(), *_OUR_PACKAGES):
        raise words.refusal("scaffold.taken", name=standard_id)
    return standard_id


def plugin_files(standard_id: str) -> dict[str, bytes]:
    """The package's files, by their paths within its folder."""

    def fill_in(text: str) -> str:
        return string.Template(text).substitute(id=standard_id, dist=standard_id.replace("_", "-"))

    return {
        fill_in(target): fill_in((_TEMPLATE / f"{source}.in").read_text("utf-8")).encode()
        for source, target in _TARGETS.items()
    }
