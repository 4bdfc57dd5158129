"""Writes reference.md from the public names' docstrings: `python docs/write_reference.py`."""

import enum
import importlib
import inspect
import warnings
from collections.abc import Iterator
from pathlib import Path

PAGE = Path(__file__).with_name("reference.md")
_MODULES = {
    "cfp": "For scripts. See [Using cfp from Python](python.md).",
    "cfp.sector": "For sectors. Start with [the first forty](plugins.md#the-first-forty-names).",
    "cfp.testing": "For a plugin's own tests.",
    "cfp.extension": "For [extensions](extensions.md).",
    "cfp_import": "For scripts that [import ledgers](importing.md).",
}
_HEAD = """# Public names

These names keep working in every later release. `help()` says more about each. A type that is not
listed here is cfp's own, so a field that holds one may change.

`python docs/write_reference.py` writes this page from the code.
"""
_RENAMED_MEMBERS = {"Ledger.keep": "Ledger.append", "Line.datum": "Line.measurement"}
_RENAMED_HEAD = """## Renamed

An old name keeps working, and gives a `DeprecationWarning`.

| Old | New |
|---|---|"""


def page() -> str:
    lines = [_HEAD]
    renamed = {}
    for module_name, purpose in _MODULES.items():
        lines.append(f"## `{module_name}`\n\n{purpose}\n\n| Name | What it is |\n|---|---|")
        for name, value, is_renamed in _public_names(module_name):
            if is_renamed:
                renamed[f"{module_name}.{name}"] = getattr(value, "__name__", "")
            else:
                lines.append(f"| `{name}` | {_summary(value)} |")
        lines.append("")
    lines.append(_RENAMED_HEAD)
    for old, new in (renamed | _RENAMED_MEMBERS).items():
        lines.append(f"| `{old}` | `{new}` |")
    return "\n".join(lines) + "\n"


def _public_names(module_name: str) -> Iterator[tuple[str, object, bool]]:
    module = importlib.import_module(module_name)
    for name in sorted(module.__all__, key=str.casefold):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", DeprecationWarning)
            value = getattr(module, name)
        yield name, value, any(name in str(warning.message) for warning in caught)


def _summary(value: object) -> str:
    """The docstring's first paragraph, as one cell of a table."""
    if isinstance(value, enum.Enum):
        return f"`{type(value).__name__}.{value.name}`."
    first_paragraph = (inspect.getdoc(value) or "").split("\n\n")[0]
    return " ".join(first_paragraph.split()).replace("|", r"\|")


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8", newline="\n")
