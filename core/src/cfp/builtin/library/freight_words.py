"""Everyday words for a way of carrying goods. They pick a mode only where one alone fits."""

from collections.abc import Mapping

from cfp.base.names import name_key
from cfp.base.vocabulary import Guess, vocabulary
from cfp.builtin.library.fuel_words import MOTOR_FUELS
from cfp.model.library_entries import Entry

_WAYS = {
    "cn-truck-diesel": "road",
    "cn-rail": "rail",
    "cn-bulk": "inland",
    "cn-container": "inland",
    "uk-container-average": "sea",
    "uk-bulk-average": "sea",
    "uk-air": "air",
}
"""By the beginning of a mode's id."""

_RAIL = vocabulary.term("freight.plain_rail")
_PAYLOAD = vocabulary.term("freight.payload")
_PLAIN_TRUCK = vocabulary.term("freight.plain_truck")


def mode_meant(name: str, entries: Mapping[str, Entry]) -> Guess[str] | None:
    """The id for 铁路, or for a truck whose payload and fuel leave one mode, such as 30吨货车."""
    key = name_key(name)
    if _RAIL.whole(key) and "cn-rail" in entries:
        return Guess(name, name, entries["cn-rail"].name, "cn-rail")
    payload = _PAYLOAD.find(key)
    if not payload or not _PLAIN_TRUCK.whole(key.replace(payload.word, "", 1)):
        return None
    fuels = [fuel for fuel, term in MOTOR_FUELS.items() if term.find(key)] or list(MOTOR_FUELS)
    tonnes = "".join(filter(str.isdigit, payload.word))
    possible = [f"cn-truck-{fuel}-{tonnes}t" for fuel in fuels]
    modes = [mode for mode in possible if mode in entries]
    if len(modes) != 1:
        return None
    return Guess(name, payload.word, entries[modes[0]].name, modes[0])


def words_for(entry_id: str) -> tuple[str, ...]:
    """The everyday words for a mode's way of carrying, such as 汽运 for a truck."""
    for prefix, way in _WAYS.items():
        if entry_id.startswith(prefix):
            return vocabulary.term(f"freight.everyday.{way}").words
    return ()


def may_mean(name: str, entry_id: str) -> bool:
    """Whether the name holds an everyday word for this mode."""
    return any(word in name_key(name) for word in words_for(entry_id))
