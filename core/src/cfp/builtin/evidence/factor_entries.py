"""The entries of factor packs that a study names, as JSON, so that no pack need be installed."""

import contextlib
import json
from collections.abc import Iterator, Mapping
from typing import Any

from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.base.text import LANGUAGES, Text, render
from cfp.model.cells import FactorCell
from cfp.model.columns import columns_of
from cfp.model.factor import Factor, Rival
from cfp.model.library_entries import Entry
from cfp.model.study import Study
from cfp.plugins.discovery import find_plugin
from cfp.units.quantity import GasQuantity, parse_gas_unit

_PHRASES = ("source", "name", "caveat", "leaves_out", "credit")
_PLAIN = {
    **dict.fromkeys(("key", "origin", "region", "basis", "derivation", "checked"), str),
    **dict.fromkeys(("tier", "provenance", "covers"), str),
    "year": int,
    "uncertainty": float,
    "concentration": float,
    "life_cycle": bool,
}


def entries_json(study: Study) -> bytes | None:
    """The entries that a study names, by factor pack, or None where it names none."""
    library = find_plugin(study.standard.id).library_for(study)
    used: set[int] = set()
    for cell in set(_factor_names(study)):
        without_year = name_key(cell).rpartition("@")[0]
        for name in {cell, without_year} - {""}:
            # A name that two packs have was refused, unless the study's own factor took it.
            with contextlib.suppress(StudyError):
                if library.entry(name) is not None:
                    continue
                entry = library.pack_entry(name)
                if entry:
                    used.add(id(entry))
    if not used:
        return None
    by_pack = {}
    for pack, entries in library.packed().items():
        kept = [_entry_json(entry) for entry in entries.values() if id(entry) in used]
        if kept:
            by_pack[pack] = kept
    return json.dumps(by_pack, ensure_ascii=False, indent=2).encode()


def _factor_names(study: Study) -> Iterator[str]:
    """Every cell of the study that names a factor, and does not state a figure."""
    for rows in filter(None, study.tables.values()):
        for name, column in columns_of(type(rows[0])).items():
            if isinstance(column.cell, FactorCell):
                cells = (getattr(row, name) for row in rows)
                yield from (cell for cell in cells if isinstance(cell, str))


def _entry_json(entry: Entry) -> dict[str, Any]:
    return {
        "id": entry.id,
        "name": _both(entry.name),
        "group": entry.group,
        "factors": [_factor_json(factor) for factor in entry.factors],
        "forcing": entry.forcing and _factor_json(entry.forcing),
    }


def _factor_json(factor: Factor) -> dict[str, Any]:
    data: dict[str, Any] = {"value": factor.quantity.value, "unit": factor.quantity.unit.text}
    for name in _PHRASES:
        phrase = getattr(factor, name)
        if phrase:
            data[name] = _both(phrase)
    for name in _PLAIN:
        if getattr(factor, name) is not None:
            data[name] = getattr(factor, name)
    data["rivals"] = [_rival_json(rival) for rival in factor.rivals]
    return data


def _rival_json(rival: Rival) -> dict[str, Any]:
    return {
        "value": rival.quantity.value,
        "unit": rival.quantity.unit.text,
        "ratio": rival.ratio,
        **{name: _both(getattr(rival, name)) for name in ("name", "source", "credit")},
    }


def _both(phrase: object) -> dict[str, str]:
    return {lang: render(phrase, lang) for lang in LANGUAGES}


def read_entries(content: bytes) -> dict[str, dict[str, Entry]]:
    """What `entries_json` wrote, by factor pack and then by id."""
    return {
        pack: {str(entry["id"]): _entry(entry) for entry in entries}
        for pack, entries in json.loads(content).items()
    }


def _entry(data: Mapping[str, Any]) -> Entry:
    return Entry(
        id=str(data["id"]),
        name=_text(data["name"]),
        group=str(data["group"]),
        factors=tuple(map(_factor, data["factors"])),
        forcing=data["forcing"] and _factor(data["forcing"]),
    )


def _factor(data: Mapping[str, Any]) -> Factor:
    fields: dict[str, Any] = dict.fromkeys(_PHRASES, "")
    fields |= {name: _text(data[name]) for name in _PHRASES if name in data}
    fields |= {name: kind(data[name]) for name, kind in _PLAIN.items() if name in data}
    rivals = tuple(map(_rival, data.get("rivals", ())))
    return Factor(quantity=_quantity(data), rivals=rivals, **fields)


def _rival(data: Mapping[str, Any]) -> Rival:
    return Rival(
        name=_text(data["name"]),
        quantity=_quantity(data),
        ratio=float(data["ratio"]),
        source=_text(data["source"]),
        credit=_text(data["credit"]),
    )


def _quantity(data: Mapping[str, Any]) -> GasQuantity:
    return GasQuantity(float(data["value"]), parse_gas_unit(data["unit"]))


def _text(data: Mapping[str, str]) -> Text:
    return Text(str(data["en"]), str(data["zh"]))
