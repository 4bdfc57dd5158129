"""What pint makes of `definitions.txt`.

Starting pint takes a quarter of a small study's time, so its answers are kept in `resolved.json`.
pint is asked again whenever the definitions differ. `python -m cfp.units.resolved` keeps those.
"""

import functools
import json
import zlib
from pathlib import Path
from typing import Any

DEFINITIONS = Path(__file__).with_name("definitions.txt")
KEPT = Path(__file__).with_name("resolved.json")
_BASES = (
    "mass",
    "length",
    "energy",
    "count",
    "pressure",
    "temperature",
    "time",
    "voltage",
    "money",
)


@functools.cache
def resolved() -> dict[str, Any]:
    """`names` gives each spelling's unit, and `units` each unit's size and its powers."""
    kept: dict[str, Any] = json.loads(KEPT.read_text("utf-8"))
    if kept["checksum"] != _checksum():
        return from_pint()
    return kept


def from_pint() -> dict[str, Any]:
    """Ask pint for what `resolved` gives."""
    import pint

    registry: Any = pint.UnitRegistry(str(DEFINITIONS))
    # Only listed spellings reach pint, which would else read `ms` as the plural of `m`.
    names = {spelling: registry.get_name(spelling) for spelling in list(registry)}
    units = {}
    for name in sorted(set(names.values())):
        powers = registry.get_dimensionality(name)
        size, _ = registry.get_root_units(name)
        units[name] = [float(size), *(int(powers.get(f"[{base}]", 0)) for base in _BASES)]
    return {"checksum": _checksum(), "names": names, "units": units}


def _checksum() -> int:
    return zlib.crc32(DEFINITIONS.read_text("utf-8").encode())


if __name__ == "__main__":
    KEPT.write_text(json.dumps(from_pint(), ensure_ascii=False) + "\n", "utf-8")
