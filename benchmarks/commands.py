"""Time whole commands beside those of release 1.0.0, and print the table in docs/performance.md.

    python benchmarks/commands.py [--earlier FOLDER] [--rows N] [--cpu] [WORD]

Run it in a clone, on Linux or macOS, with the cfp to be measured installed. It installs the earlier
release in a temporary environment, unless --earlier names one that has it. With WORD, only the work
whose name has that word is timed. It fails if the two releases give different totals.
--rows is the smaller size at which growth is measured. --cpu gives the processor's time in place of
the clock's, for a machine that has other work.
"""

import argparse
import csv
import functools
import json
import math
import random
import subprocess
import sys
import tempfile
import time
import venv
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from plants import catalogue_plant, ledger_rows, study_data, untidy_plant, web_plant
from timing import machine

EARLIER = "4af8a3e"
_PYTHON = Path(sys.executable)
_REPEAT_BELOW_SECONDS = 12
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
seconds, used = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
print(status, seconds, used.ru_utime + used.ru_stime, used.ru_maxrss)
"""
_LEDGER_LINES = (20_000, 200_000)


class Work(NamedTuple):
    name: str
    study: Callable[[int], dict[str, Any]]
    size: int
    command: str
    """With STUDY for the study's folder."""
    times_ten: bool = False
    """Whether to time this release on ten times the size as well."""


class Run(NamedTuple):
    seconds: float
    megabytes: float


def linked(processes: int, *, tangled: bool = False) -> dict[str, Any]:
    data = study_data(web_plant(processes, tangled=tangled))
    data["study"]["product"] = f"product {processes - 1}"
    return data


def tangled(processes: int) -> dict[str, Any]:
    return linked(processes, tangled=True)


def unbalanced(processes: int) -> dict[str, Any]:
    """Each process makes more than it takes in."""
    data = linked(processes)
    return data | {"flows": [flow | {"amount": flow["amount"] / 3} for flow in data["flows"]]}


def typed(processes: int) -> dict[str, Any]:
    """Each material has a factor of its own, typed into its row."""
    data, chance = linked(processes), random.Random(1)
    for flow in data["flows"]:
        if flow["name"].startswith("material"):
            flow["factor"] = f"{chance.uniform(0.1, 5):.4f} kgCO2e/kg"
    del data["factors"]
    return data


def rows(count: int) -> dict[str, Any]:
    return linked(count // 10)


_ALL, _REPORT = "calc STUDY --all -o x.csv --force", "report STUDY -o x.docx --force"
WORKS = (
    Work("`calc --all -o x.csv`, {size:,} linked products", linked, 1000, _ALL, times_ten=True),
    Work("`calc --all -o x.csv`, {size:,} products in one process", catalogue_plant, 10_000, _ALL),
    Work("`calc`, {size:,} linked processes", linked, 10_000, "calc STUDY"),
    Work("`calc`, {size:,} linked processes with a warning each", unbalanced, 10_000, "calc STUDY"),
    Work("`calc`, {size:,} linked processes with typed factors", typed, 10_000, "calc STUDY"),
    Work(
        "`uncertainty --draws 200`, {size:,} tangled processes",
        tangled,
        1000,
        "uncertainty STUDY --draws 200",
        times_ten=True,
    ),
    Work("`report -o x.docx`, {size:,} rows", rows, 3000, _REPORT, times_ten=True),
)
_WHOLE = (
    *("check STUDY", "calc STUDY --json", "convert STUDY NEW.xlsx", "convert STUDY NEW.toml"),
    *("uncertainty STUDY --draws 200", "compare STUDY STUDY --draws 200"),
    *(f"report STUDY -o NEW.{suffix}" for suffix in ("docx", "html", "xlsx", "zip")),
    "export STUDY -o NEW.json",
)
_OPEN = ("calc STUDY", "calc STUDY --draft", "match STUDY -o NEW.xlsx")
_IMPORT = "import ledger.csv --standard carton --period 2025 -o NEW.xlsx"
_EXPORTED = {"producer": "Made-up Works", "company_id": "urn:x:works", "product_id": "urn:x:goods"}
SCALED: dict[str, tuple[Callable[[int], dict[str, Any]], tuple[str, ...]]] = {
    "linked": (rows, _WHOLE),
    "a finding on each row": (untidy_plant, _WHOLE),
    "no factors": (functools.partial(untidy_plant, with_factors=False), _OPEN),
}


def write_study(data: dict[str, Any], folder: Path) -> None:
    folder.mkdir()
    settings = [{"key": key, "value": value} for key, value in data["study"].items()]
    tables = {name: table for name, table in data.items() if isinstance(table, list)}
    for name, table in {**tables, "study": settings}.items():
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list({key: None for row in table for key in row}))
            writer.writeheader()
            writer.writerows(table)


def timed(python: Path, command: str, folder: Path, statuses: tuple[int, ...] = (0, 1)) -> Run:
    """The better of two runs, where one is short, from the start of the process to its end."""

    def once() -> Run:
        arguments = command.replace("NEW", f"new-{time.monotonic_ns()}").split()
        # A child's peak memory starts at its parent's, so a small process starts it.
        call = [sys.executable, "-S", "-c", _LAUNCHER, str(python), "-m", "cfp", *arguments]
        printed = subprocess.run(call, cwd=folder, capture_output=True, check=True).stdout
        status, seconds, cpu, peak = map(float, printed.split())
        if status not in statuses:
            sys.exit(f"cfp {command} failed in {folder}.")
        megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
        return Run(cpu if "--cpu" in sys.argv else seconds, megabytes)

    first = once()
    return min(first, once()) if first.seconds < _REPEAT_BELOW_SECONDS else first


def totals(python: Path, work: Work, folder: Path) -> list[float]:
    if work.command == _ALL:
        with (folder / "x.csv").open(encoding="utf-8-sig") as file:
            return [float(row[3]) for row in list(csv.reader(file))[1:]]
    call = [str(python), "-m", "cfp", "calc", "STUDY", "--json"]
    return [json.loads(subprocess.run(call, cwd=folder, capture_output=True).stdout)["total"]]


def beside_earlier(work: Work, earlier: Path, folder: Path) -> Iterator[tuple[str, ...]]:
    small = _with_study(work.study(work.size), folder)
    old, expected = timed(earlier, work.command, small), totals(earlier, work, small)
    new, found = timed(_PYTHON, work.command, small), totals(_PYTHON, work, small)
    # The machine's speed drifts, so the two take turns.
    if old.seconds < _REPEAT_BELOW_SECONDS:
        old = min(old, timed(earlier, work.command, small))
    new = min(new, timed(_PYTHON, work.command, small))
    if not all(math.isclose(a, b, rel_tol=1e-9) for a, b in zip(expected, found, strict=True)):
        sys.exit(f"The releases disagree on {work.name}.")
    ratio = f"{old.seconds / new.seconds:.1f} × as fast"
    yield work.name.format(size=work.size), _shown(old), _shown(new), ratio
    if work.times_ten:
        large = timed(_PYTHON, work.command, _with_study(work.study(10 * work.size), folder))
        yield work.name.format(size=10 * work.size), "", _shown(large), _growth(new, large)


def scaling(word: str, size: int, folder: Path) -> Iterator[tuple[str, ...]]:
    for kind, (make, commands) in SCALED.items():
        chosen = [command for command in commands if word in f"{command}, {kind}"]
        plants = [make(count) for count in (size, 10 * size) if chosen]
        studies = [_with_study(_exportable(plant), folder) for plant in plants]
        for command in chosen:
            # Without factors, `calc` refuses the study.
            statuses = (2,) if command == "calc STUDY" else (0, 1)
            small, large = (timed(_PYTHON, command, study, statuses) for study in studies)
            name = command.replace(" STUDY", "").replace("NEW", "x")
            yield f"`{name}`, {kind}", _shown(small), _shown(large), _growth(small, large)


def importing(word: str, folder: Path) -> Iterator[tuple[str, ...]]:
    if word in _IMPORT:
        runs = []
        for count in _LEDGER_LINES:
            with (folder / "ledger.csv").open("w", newline="", encoding="gb18030") as file:
                csv.writer(file).writerows(ledger_rows(count))
            runs.append(timed(_PYTHON, _IMPORT, folder))
        yield "`import` of a ledger in CSV", *map(_shown, runs), _growth(*runs)


def _exportable(data: dict[str, Any]) -> dict[str, Any]:
    carbon = {"fossil_carbon": "0%", "biogenic_carbon": "0%"}
    outputs = [output | carbon for output in data["outputs"]]
    return data | {"study": data["study"] | _EXPORTED, "outputs": outputs}


def _with_study(data: dict[str, Any], parent: Path) -> Path:
    folder = Path(tempfile.mkdtemp(dir=parent))
    write_study(data, folder / "STUDY")
    return folder


def _shown(run: Run) -> str:
    return f"{run.seconds:.1f} s, {run.megabytes:.0f} MB"


def _growth(small: Run, large: Run) -> str:
    seconds, megabytes = (b / a for a, b in zip(small, large, strict=True))
    return f"{seconds:.1f} × the time, {megabytes:.1f} × the memory"


def _install_earlier(folder: Path) -> Path:
    venv.create(folder, with_pip=True)
    source = f"git+{Path(__file__).parents[1].resolve().as_uri()}@{EARLIER}"
    subprocess.run([folder / "bin/python", "-m", "pip", "install", "-q", source], check=True)
    return folder


def _print(headers: tuple[str, ...], table: Iterator[tuple[str, ...]]) -> None:
    for row in (headers, ("---",) * len(headers)):
        print(f"| {' | '.join(row)} |")
    for row in table:
        print(f"| {' | '.join(row)} |", flush=True)
    print()


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("word", nargs="?", default="")
    parser.add_argument("--earlier", type=Path)
    parser.add_argument("--rows", type=int, default=3000)
    parser.add_argument("--cpu", action="store_true")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        earlier = (options.earlier or _install_earlier(folder / "earlier")) / "bin/python"
        works = (work for work in WORKS if options.word in work.name)
        compared = (row for work in works for row in beside_earlier(work, earlier, folder))
        _print(("Work", "Release 1.0.0", "This release", "Ratio"), compared)
        sizes = (f"{count:,} rows" for count in (options.rows, 10 * options.rows))
        _print(("Command", *sizes, "Growth"), scaling(options.word, options.rows, folder))
        lines = (f"{count:,} lines" for count in _LEDGER_LINES)
        _print(("Command", *lines, "Growth"), importing(options.word, folder))
    print(machine())


if __name__ == "__main__":
    main()
