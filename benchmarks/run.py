"""Measure cfp beside bw2calc, and print the table in docs/performance.md.

    pip install . bw2calc pypardiso
    python benchmarks/run.py

It takes about five minutes, on Linux or macOS. It fails if the two calculators disagree.
"""

import importlib.metadata
import importlib.util
import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import tomli_w
import with_brightway
import with_cfp
from plants import Plant, catalogue_plant, linked_plant
from timing import Sampled, alone, best_of, machine

from cfp.plugins.discovery import find_plugin

Row = tuple[str, str, str, str]

_PARDISO = (False, True) if importlib.util.find_spec("pypardiso") else (False,)
_TOLERANCE = 1e-6
_STANDARD_ERRORS = 5


def monte_carlo(processes: int) -> Iterator[Row]:
    plant = linked_plant(processes)
    _check_totals(plant, alone(with_cfp.calculate, plant).total)
    setups = [alone(with_brightway.monte_carlo, plant, pardiso) for pardiso in _PARDISO]
    theirs, setup = max(setups, key=lambda run: run[0].rate)
    ours, under_way = alone(with_cfp.monte_carlo, plant)
    _check_draws(ours, theirs)
    for work, rate in (
        (f"Monte Carlo, {processes:,} processes: drawing", under_way),
        (f"… a whole run of {ours.draws:,} draws, set-up included", ours.rate),
    ):
        ratio = f"{rate / theirs.rate:.0f} × as fast"
        yield work, f"{rate:,.0f} draws/s", f"{theirs.rate:,.0f} draws/s ({setup})", ratio


def solving(processes: int) -> Iterator[Row]:
    plant = linked_plant(processes)
    theirs, setup = min(alone(with_brightway.solve, plant, pardiso) for pardiso in _PARDISO)
    ours, whole = alone(with_cfp.solve, plant), alone(with_cfp.calculate, plant)
    _check_totals(plant, ours.total, whole.total)
    yield (
        f"Solving {processes:,} processes, from arrays",
        f"{ours.seconds:.3f} s",
        f"{theirs.seconds:.3f} s ({setup})",
        f"{theirs.seconds / ours.seconds:.1f} × as fast",
    )
    yield "… from rows, with units, formulas and checks", f"{whole.seconds:.1f} s", "", ""


def cold_start(folder: Path) -> Iterator[Row]:
    example = find_plugin("aluminium").standard.samples / "example.toml"
    # An installed package has its bytecode; and bw2calc starts faster without pypardiso.
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder)}
    bare_import = "import sys; sys.modules['pypardiso'] = None; import bw2calc"

    def seconds(*arguments: str) -> float:
        call = [sys.executable, *arguments]
        return best_of(
            1, lambda: subprocess.run(call, env=environment, capture_output=True, check=True)
        )[0]

    turns = [
        (seconds("-m", "cfp", "calc", str(example)), seconds("-c", bare_import)) for _ in range(9)
    ]
    ours, theirs = map(min, zip(*turns, strict=True))
    yield (
        "Cold `cfp calc` of the smelter example",
        f"{ours:.2f} s",
        f"{theirs:.2f} s (`import bw2calc` alone)",
        f"{ours / theirs:.2f} of the time",
    )


def catalogue(folder: Path) -> Iterator[Row]:
    runs = []
    for products, repeats in ((1000, 3), (10_000, 2)):
        file = folder / f"{products}.toml"
        file.write_text(tomli_w.dumps(catalogue_plant(products)), "utf-8")
        runs.append(min(alone(with_cfp.all_products, file) for _ in range(repeats)))
    (small, _), (large, peak) = runs
    yield "1,000 products of 10 rows, file to all results", f"{small:.1f} s", "", ""
    ratio = f"{large / small:.1f} × the time of 1,000"
    yield "… 10,000 products", f"{large:.1f} s, {peak / 1e6:.0f} MB", "", ratio


def memory() -> Iterator[Row]:
    plant = linked_plant(30)
    few, many = (alone(with_cfp.memory_beyond_totals, plant, n) for n in (10_000, 1_000_000))
    work = "Memory for a million draws, beyond their totals"
    yield work, f"{many / 1e6:.1f} MB", "", f"{many / few:.2f} × that for 10,000"


def _check_totals(plant: Plant, *ours: float) -> None:
    theirs = alone(with_brightway.solve, plant, False)[0].total
    if not all(math.isclose(total, theirs, rel_tol=_TOLERANCE) for total in ours):
        sys.exit(f"The totals of {plant.processes} processes disagree: {ours} and {theirs}.")


def _check_draws(ours: Sampled, theirs: Sampled) -> None:
    error = ours.sd * math.sqrt(1 / ours.draws + 1 / theirs.draws)
    if max(abs(ours.mean - theirs.mean), abs(ours.sd - theirs.sd)) > _STANDARD_ERRORS * error:
        sys.exit(f"The draws disagree: {ours} and {theirs}.")


def main() -> None:
    print("| Work | cfp | bw2calc at its best | Ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        for rows in (
            monte_carlo(30),
            monte_carlo(1000),
            solving(10_000),
            cold_start(Path(name)),
            catalogue(Path(name)),
            memory(),
        ):
            for row in rows:
                print(f"| {' | '.join(row)} |", flush=True)
    print("\n" + machine("scipy", "bw2calc", *["pypardiso"] * (True in _PARDISO)))


if __name__ == "__main__":
    main()
