"""Time this checkout beside an earlier commit, to see whether a change has made cfp slower.

    python benchmarks/beside.py COMMIT [--cpu] [WORD]

Run it in a clone, with the cfp to be measured installed. It installs the commit in a temporary
environment; in place of COMMIT, you may give the folder of an environment that has it. With WORD,
only the work whose name has that word is timed. It fails if the two give different totals.
"""

import argparse
import csv
import json
import math
import subprocess
import sys
import tempfile
import venv
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from commands import CALC_ALL, PYTHON, WORKS, Work, folder_with_study, print_table, run_once
from timing import machine

_SHORT_ROUNDS = 15
_LONG_ROUNDS = 5
_TOTAL_COLUMN = 3


def _install(commit: str, folder: Path) -> Path:
    venv.create(folder, with_pip=True)
    source = f"git+{Path(__file__).parents[1].resolve().as_uri()}@{commit}"
    subprocess.run([folder / "bin/python", "-m", "pip", "install", "-q", source], check=True)
    return folder


def _cfp(python: Path, command: str, folder: Path) -> bytes:
    call = [str(python), "-m", "cfp", *command.split()]
    return subprocess.run(call, cwd=folder, capture_output=True).stdout


def _compare(earlier: Path, command: str, folder: Path, rounds: int) -> tuple[str, ...]:
    """The median times and ratio. The machine's speed drifts, so each round has its own ratio."""
    earlier_seconds = []
    own_seconds = []
    ratios = []
    for _ in range(rounds):
        earlier_seconds.append(run_once(earlier, command, folder).seconds)
        own_seconds.append(run_once(PYTHON, command, folder).seconds)
        ratios.append(own_seconds[-1] / earlier_seconds[-1])
    return (
        f"{median(earlier_seconds):.2f} s",
        f"{median(own_seconds):.2f} s",
        f"{median(ratios):.2f}",
    )


def _totals(python: Path, work: Work, folder: Path) -> list[float]:
    if work.command != CALC_ALL:
        return [json.loads(_cfp(python, "calc STUDY --json", folder))["total"]]
    _cfp(python, CALC_ALL, folder)
    with (folder / "x.csv").open(encoding="utf-8-sig") as file:
        _, *rows = csv.reader(file)
    return [float(row[_TOTAL_COLUMN]) for row in rows]


def _examples(earlier: Path, word: str, folder: Path) -> Iterator[tuple[object, ...]]:
    """The earlier commit writes each example, so that both can read it."""
    if word in "--version":
        yield "`--version`", *_compare(earlier, "--version", folder, _SHORT_ROUNDS)
    for standard in json.loads(_cfp(earlier, "standards --json", folder)):
        file = f"{standard['id']}.toml"
        label = f"`calc`, the example of `{standard['id']}`"
        if word in label:
            _cfp(earlier, f"new {standard['id']} {file} --example", folder)
            yield label, *_compare(earlier, f"calc {file}", folder, _SHORT_ROUNDS)


def _large_studies(earlier: Path, word: str, folder: Path) -> Iterator[tuple[object, ...]]:
    for work in WORKS:
        if word not in work.label:
            continue
        study = folder_with_study(work.study(work.size), folder)
        pairs = zip(_totals(earlier, work, study), _totals(PYTHON, work, study), strict=True)
        if not all(math.isclose(before, now, rel_tol=1e-9) for before, now in pairs):
            sys.exit(f"The two disagree on {work.label}.")
        yield work.label, *_compare(earlier, work.command, study, _LONG_ROUNDS)


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("commit")
    parser.add_argument("word", nargs="?", default="")
    parser.add_argument("--cpu", action="store_true")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        environment = Path(options.commit).resolve()
        if not environment.is_dir():
            environment = _install(options.commit, folder / "earlier")
        earlier = environment / "bin/python"
        headers = ("Work", "Earlier", "Now", "Ratio")
        print_table(headers, _examples(earlier, options.word, folder))
        print_table(headers, _large_studies(earlier, options.word, folder))
    print(machine())


if __name__ == "__main__":
    main()
