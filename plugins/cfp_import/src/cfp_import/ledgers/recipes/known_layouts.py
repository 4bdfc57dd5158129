"""Known exports, as data. Packages add more by the entry point `cfp_import.layouts`."""

import enum
import functools
import importlib.metadata
import re
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

import attrs

from cfp.sector import Phrase, Place, Text
from cfp_import.ledgers.recipes.recipe import LineEffect, TableContents
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.text.cells import tidy
from cfp_import.translations import words

_SHIPPED = Path(__file__).parent.with_name("layouts")
_ENTRY_POINTS = "cfp_import.layouts"
_REQUIRED_KEYS = {"en", "zh", "checked", "identified_by", "columns", "sample", "sample_gives"}
_OPTIONAL_KEYS = {"units", "movements", "holds"}
_MOVEMENTS = (
    LineEffect.ISSUE,
    LineEffect.RETURN,
    LineEffect.PRODUCTION,
    LineEffect.RECEIPT,
    LineEffect.TRANSFER,
    LineEffect.SALE,
)
"""The effects that a layout may give its types of movement."""

_Option = TypeVar("_Option", ColumnRole, LineEffect)


class HeadersCheckedAgainst(enum.StrEnum):
    """What a layout's headers were compared with."""

    REAL_FILE = "real file"
    DESCRIPTION = "public description"
    NOTHING = "nothing"


@attrs.frozen(kw_only=True)
class KnownLayout:
    """The recipe of one report of one system, with the headers that identify it."""

    id: str
    title: Phrase
    checked: HeadersCheckedAgainst
    identified_by: tuple[frozenset[str], ...]
    """For each header that must be there, its spellings."""
    roles: Mapping[str, ColumnRole]
    """By header."""
    units: Mapping[str, str]
    """By header, where the report does not print a column's unit."""
    movements: Mapping[str, LineEffect]
    """By the text of a type of movement, where the system has codes of its own."""
    holds: TableContents | None
    """None where one report serves for materials and for products."""
    sample: str
    """A made-up file in this layout, as CSV."""
    sample_gives: tuple[str, ...]
    """Its sums for 2025, each as `name amount unit`."""

    def fits(self, headers: Iterable[str]) -> bool:
        keys = set(map(header_key, headers))
        return all(spellings & keys for spellings in self.identified_by)

    def role_of(self, header: str) -> ColumnRole | None:
        """None for a column that the layout does not list."""
        return self.roles.get(header_key(header))

    def effect_of(self, types: Iterable[str]) -> LineEffect | None:
        """The effect of the first of a line's types of movement that the layout lists."""
        effects = (self.movements.get(header_key(text)) for text in types)
        return next(filter(None, effects), None)


def header_key(header: str) -> str:
    """Strip a header of the spaces, punctuation and capitals that differ between exports."""
    return re.sub(r"[^\w#]|_", "", tidy(header)).lower()


@functools.cache
def known_layouts() -> tuple[KnownLayout, ...]:
    """Load every layout. Other packages' come first, so that they can refine a shipped one."""
    added = importlib.metadata.entry_points(group=_ENTRY_POINTS)
    folders = [*(Path(entry.load()) for entry in added), _SHIPPED]
    files = [file for folder in folders for file in sorted(folder.glob("*.toml"))]
    return tuple(layout for file in files for layout in _layouts_in(file))


def layout_for(headers: Sequence[str]) -> KnownLayout | None:
    """Find the layout that fits these headers. Of several, it is the one that asks for most."""
    fitting = [layout for layout in known_layouts() if layout.fits(headers)]
    return max(fitting, key=lambda layout: len(layout.identified_by), default=None)


def _layouts_in(file: Path) -> list[KnownLayout]:
    try:
        # Windows' Notepad may begin a file with a byte-order mark, which TOML does not allow.
        entries = tomllib.loads(file.read_text("utf-8-sig"))
        return [_parse_layout(f"{file.stem}.{name}", entry) for name, entry in entries.items()]
    except (TypeError, ValueError, AttributeError) as error:
        raise words.refusal("mapping.bad_layout", Place(str(file)), error=str(error)) from error


def _parse_layout(id: str, entry: Mapping[str, Any]) -> KnownLayout:
    _check_keys(id, entry)
    units: dict[str, str] = {}
    for header, unit in entry.get("units", {}).items():
        units |= dict.fromkeys(_spellings(header), unit)
    holds = None
    if "holds" in entry:
        holds = TableContents(entry["holds"])
    return KnownLayout(
        id=id,
        title=Text(entry["en"], entry["zh"]),
        checked=HeadersCheckedAgainst(entry["checked"]),
        identified_by=tuple(map(_spellings, entry["identified_by"])),
        roles=_by_spelling(entry["columns"], list(ColumnRole)),
        units=units,
        movements=_by_spelling(entry.get("movements", {}), _MOVEMENTS),
        holds=holds,
        sample=entry["sample"],
        sample_gives=tuple(entry["sample_gives"]),
    )


def _check_keys(id: str, entry: Mapping[str, Any]) -> None:
    """A misspelt key would otherwise be passed over, and its columns be guessed."""
    unknown = entry.keys() - _REQUIRED_KEYS - _OPTIONAL_KEYS
    if unknown:
        raise ValueError(f"{id} has the unknown key {min(unknown)}")
    missing = _REQUIRED_KEYS - entry.keys()
    if missing:
        raise ValueError(f"{id} lacks the key {min(missing)}")
    if not entry["identified_by"]:
        raise ValueError(f"identified_by of {id} is empty")


def _by_spelling(lists: Mapping[str, list[str]], options: Sequence[_Option]) -> dict[str, _Option]:
    """Turn a list of texts for each option into the option of each spelling of those texts."""
    by_name = {str(option): option for option in options}
    meanings: dict[str, _Option] = {}
    for name, texts in lists.items():
        if name not in by_name:
            raise ValueError(f"{name} is none of {', '.join(by_name)}")
        if not isinstance(texts, list):
            raise TypeError(f"{name} is not a list")
        for text in texts:
            meanings |= dict.fromkeys(_spellings(text), by_name[name])
    return meanings


def _spellings(header: str) -> frozenset[str]:
    return frozenset(map(header_key, header.split("|")))
