"""The plants in bw2calc, in each of the ways in which it can be set up for speed.

Processes are activities, materials are biosphere flows, and factors are characterization factors.
Loading the library and making the data package are never timed.
"""

import functools
import importlib
import math
import statistics
import sys
import time
import warnings
from typing import Any

import numpy as np
from plants import AMOUNT_GSD, FACTOR_UNCERTAINTY, MADE, Plant, Use
from timing import Sampled, Solved, best_of

_DENSE_UP_TO = 1000
_TRIAL_SECONDS, _RUN_SECONDS = 0.4, 2.0
_TRIAL_COLUMNS, _FINALISTS = 500, 3
_LOGNORMAL = 2
_FIRST_MATERIAL = 1_000_000
_FACTOR_SIGMA = math.sqrt(math.log1p((FACTOR_UNCERTAINTY / 1.96) ** 2))


def monte_carlo(plant: Plant, pardiso: bool) -> tuple[Sampled, str]:
    """Try each calculator with its own sampling and with samples made by numpy; time the best."""
    calculators = _calculators(plant, pardiso)
    trials = {
        (name, presampled): _sample(calculator, plant, presampled, draws=0)
        for name, calculator in calculators.items()
        for presampled in (False, True)
    }
    runs = []
    for name, presampled in sorted(trials, key=lambda setup: -trials[setup].rate)[:_FINALISTS]:
        draws = math.ceil(trials[name, presampled].rate * _RUN_SECONDS)
        run = _sample(calculators[name], plant, presampled, draws)
        runs.append((run, name + ", presampled" * presampled))
    return max(runs, key=lambda run: run[0].rate)


def solve(plant: Plant, pardiso: bool) -> tuple[Solved, str]:
    """From the data package's arrays to the total."""
    calculators, package = _calculators(plant, pardiso), _package(plant, 0)
    runs = {
        name: Solved(*best_of(5, functools.partial(_score, calculator, package)))
        for name, calculator in calculators.items()
        if name.startswith(("LCA", "Jacobi"))
    }
    name = min(runs, key=lambda name: runs[name].seconds)
    return runs[name], name


def _calculators(plant: Plant, pardiso: bool) -> dict[str, Any]:
    warnings.simplefilter("ignore")
    if not pardiso:
        sys.modules["pypardiso"] = None  # type: ignore[assignment]
    bw2calc = importlib.import_module("bw2calc")
    if bw2calc.PYPARDISO:
        return {"LCA with PARDISO": bw2calc.LCA}
    found = {name: getattr(bw2calc, name) for name in ("LCA", "IterativeLCA", "JacobiGMRESLCA")}
    return found | ({"DenseLCA": bw2calc.DenseLCA} if plant.processes <= _DENSE_UP_TO else {})


def _started(calculator: Any, package: Any, **options: bool) -> Any:
    lca = calculator({0: 1.0}, data_objs=[package], **options)
    lca.lci()
    lca.lcia()
    return lca


def _score(calculator: Any, package: Any) -> float:
    return float(_started(calculator, package).score)


def _sample(calculator: Any, plant: Plant, presampled: bool, draws: int) -> Sampled:
    """With no number of draws, a short trial. Making the samples counts, but packing them not."""
    columns = (draws + 1 if draws else _TRIAL_COLUMNS) * presampled
    package = _package(plant, columns)
    scores: list[float] = []
    rows = len(plant.materials) + len(plant.links) + len(plant.factors)
    drawing, _ = best_of(1, lambda: _lognormals(rows, columns, np.ones(rows), np.ones(rows)))
    lca = _started(calculator, package, use_arrays=presampled, use_distributions=not presampled)
    start = time.perf_counter()
    while len(scores) < draws if draws else time.perf_counter() - start < _TRIAL_SECONDS:
        next(lca)
        scores.append(lca.score)
    seconds = time.perf_counter() - start + (drawing * len(scores) / columns if columns else 0)
    return Sampled(len(scores), seconds, statistics.fmean(scores), statistics.pstdev(scores))


def _lognormals(rows: int, columns: int, mu: Any, sigma: Any) -> Any:
    normals = np.random.default_rng(rows).standard_normal((columns, rows))
    return np.exp(mu + sigma * normals).T


def _package(plant: Plant, columns: int) -> Any:
    """With distributions, or with so many columns of samples from them."""
    processing = importlib.import_module("bw_processing")
    package = processing.create_datapackage(sequential=True, seed=1)

    def add(
        matrix: str, cells: list[Use], mu: float, sigma: float, flip: bool, **more: int
    ) -> None:
        values = np.array([cell.kg for cell in cells])
        common = {
            "matrix": f"{matrix}_matrix",
            "indices_array": np.array(
                [(c.what, c.process) for c in cells], processing.INDICES_DTYPE
            ),
            "flip_array": np.full(len(cells), True) if flip else None,
            **more,
        }
        if not sigma:
            package.add_persistent_vector(data_array=values, **common)
        elif columns:
            samples = _lognormals(len(cells), columns, np.log(values) + mu, sigma)
            package.add_persistent_array(data_array=samples, **common)
        else:
            spreads = np.zeros(len(cells), processing.UNCERTAINTY_DTYPE)
            for field in ("shape", "minimum", "maximum"):
                spreads[field] = np.nan
            spreads["uncertainty_type"], spreads["scale"] = _LOGNORMAL, sigma
            spreads["loc"] = np.log(values) + mu
            package.add_persistent_vector(data_array=values, distributions_array=spreads, **common)

    amount_sigma = math.log(AMOUNT_GSD)
    materials = [use._replace(what=use.what + _FIRST_MATERIAL) for use in plant.materials]
    factors = [Use(0, i + _FIRST_MATERIAL, value) for i, value in enumerate(plant.factors)]
    add("technosphere", [Use(i, i, MADE) for i in range(plant.processes)], 0, 0, flip=False)
    add("technosphere", plant.links, 0, amount_sigma, flip=True)
    add("biosphere", materials, 0, amount_sigma, flip=False)
    add("characterization", factors, -(_FACTOR_SIGMA**2) / 2, _FACTOR_SIGMA, False, global_index=0)
    return package
