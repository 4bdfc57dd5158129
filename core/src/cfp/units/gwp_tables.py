"""The IPCC's global warming potentials, from the package globalwarmingpotentials (CC0)."""

import contextlib
import csv
import functools
import importlib.util
from pathlib import Path

_PACKAGE = "globalwarmingpotentials"


@functools.cache
def gwp_tables() -> dict[str, dict[str, float]]:
    """Each gas's value in each table, such as `AR6GWP100`.

    They are read from the package's own CSV file. Importing the package would look up its version,
    which takes a twentieth of a small study's time.
    """
    spec = importlib.util.find_spec(_PACKAGE)
    if spec and spec.origin:
        # A frozen program may lack the file, and a later release may lay it out otherwise.
        with contextlib.suppress(OSError, ValueError):
            return _read_tables(Path(spec.origin).with_name(f"{_PACKAGE}.csv"))
    tables: dict[str, dict[str, float]] = importlib.import_module(_PACKAGE).data
    return tables


def _read_tables(file: Path) -> dict[str, dict[str, float]]:
    lines = [line for line in file.read_text("utf-8").splitlines() if not line.startswith("#")]
    (_, *names), *rows = csv.reader(lines)
    tables: dict[str, dict[str, float]] = {name: {} for name in names}
    for gas, *cells in rows:
        for name, cell in zip(names, cells, strict=True):
            if cell:
                tables[name][gas] = float(cell)
    return tables
