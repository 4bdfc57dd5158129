"""Time whole commands, and print the tables in docs/performance.md.

    python benchmarks/commands.py [--rows N] [--cpu] [WORD]

Run it on Linux or macOS, with the cfp to be measured installed. With WORD, only the work whose name
has that word is timed. --rows is the smaller size at which growth is measured. --cpu gives the
processor's time in place of the clock's, for a machine that has other work.
"""

import argparse
import csv
import functools
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import studies
from plants import catalogue_plant, ledger_rows, untidy_plant
from timing import machine

PYTHON = Path(sys.executable)
_REPEAT_BELOW_SECONDS = 6
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
seconds, used = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
print(status, seconds, used.ru_utime + used.ru_stime, used.ru_maxrss)
"""
_LEDGER_LINES = (20_000, 200_000)


class Work(NamedTuple):
    """A command on a study of some size. In the command, STUDY is the study's folder."""

    name: str
    study: Callable[[int], dict[str, Any]]
    size: int
    command: str

    @property
    def label(self) -> str:
        return self.name.format(size=self.size)


class Run(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.megabytes:.0f} MB"


CALC_ALL = "calc STUDY --all -o x.csv --force"
_CALC = "calc STUDY"
_REPORT = "report STUDY -o x.docx --force"
_DRAWS = "uncertainty STUDY --draws 200"
WORKS = (
    Work("`calc --all`, {size:,} linked products", studies.linked, 1000, CALC_ALL),
    Work("`calc --all`, {size:,} linked products", studies.linked, 10_000, CALC_ALL),
    Work("`calc --all`, {size:,} products in one process", catalogue_plant, 10_000, CALC_ALL),
    Work("`calc`, {size:,} linked processes", studies.linked, 10_000, _CALC),
    Work(
        "`calc`, {size:,} linked processes with a warning each", studies.unbalanced, 10_000, _CALC
    ),
    Work(
        "`calc`, {size:,} linked processes with typed factors",
        studies.with_typed_factors,
        10_000,
        _CALC,
    ),
    Work("`uncertainty --draws 200`, {size:,} tangled processes", studies.tangled, 1000, _DRAWS),
    Work("`report -o x.docx`, {size:,} rows", studies.with_rows, 3000, _REPORT),
)
_FOR_WHOLE_STUDIES = (
    "check STUDY",
    "calc STUDY --json",
    "convert STUDY NEW.xlsx",
    "convert STUDY NEW.toml",
    _DRAWS,
    "compare STUDY STUDY --draws 200",
    "report STUDY -o NEW.docx",
    "report STUDY -o NEW.html",
    "report STUDY -o NEW.xlsx",
    "report STUDY -o NEW.zip",
    "export STUDY -o NEW.json",
)
_FOR_OPEN_ROWS = (_CALC, "calc STUDY --draft", "match STUDY -o NEW.xlsx")
_IMPORT = "import ledger.csv --standard carton --period 2025 -o NEW.xlsx"
SCALED: dict[str, tuple[Callable[[int], dict[str, Any]], tuple[str, ...]]] = {
    "linked": (studies.with_rows, _FOR_WHOLE_STUDIES),
    "a finding on each row": (untidy_plant, _FOR_WHOLE_STUDIES),
    "no factors": (functools.partial(untidy_plant, with_factors=False), _FOR_OPEN_ROWS),
}


def run_once(python: Path, command: str, folder: Path, statuses: tuple[int, ...] = (0, 1)) -> Run:
    """Time a command from the start of its process to its end. NEW is a name that is not taken."""
    arguments = command.replace("NEW", f"new-{time.monotonic_ns()}").split()
    # A child's peak memory starts at its parent's, so a small process starts it.
    call = [sys.executable, "-S", "-c", _LAUNCHER, str(python), "-m", "cfp", *arguments]
    printed = subprocess.run(call, cwd=folder, capture_output=True, check=True).stdout
    status, seconds, cpu_seconds, peak = map(float, printed.split())
    if status not in statuses:
        sys.exit(f"cfp {command} failed in {folder}.")
    if "--cpu" in sys.argv:
        seconds = cpu_seconds
    # macOS counts bytes, and Linux kilobytes.
    per_megabyte = 2**20 if sys.platform == "darwin" else 2**10
    return Run(seconds, peak / per_megabyte)


def time_command(command: str, folder: Path, statuses: tuple[int, ...] = (0, 1)) -> Run:
    """The better of two runs, or the only one of a long command."""
    first = run_once(PYTHON, command, folder, statuses)
    if first.seconds >= _REPEAT_BELOW_SECONDS:
        return first
    return min(first, run_once(PYTHON, command, folder, statuses))


def folder_with_study(data: dict[str, Any], parent: Path) -> Path:
    folder = Path(tempfile.mkdtemp(dir=parent))
    studies.write_study(data, folder / "STUDY")
    return folder


def print_table(headers: tuple[str, ...], rows: Iterator[tuple[object, ...]]) -> None:
    for cells in (headers, ("---",) * len(headers)):
        print(f"| {' | '.join(cells)} |")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()


def _large_studies(word: str, folder: Path) -> Iterator[tuple[object, ...]]:
    for work in WORKS:
        if word in work.name:
            study = folder_with_study(work.study(work.size), folder)
            yield work.label, time_command(work.command, study)


def _growing_studies(word: str, size: int, folder: Path) -> Iterator[tuple[object, ...]]:
    for kind, (make, commands) in SCALED.items():
        chosen = [command for command in commands if word in f"{command}, {kind}"]
        if not chosen:
            continue
        small_study = folder_with_study(studies.ready_for_export(make(size)), folder)
        large_study = folder_with_study(studies.ready_for_export(make(10 * size)), folder)
        for command in chosen:
            # Without factors, `calc` refuses the study.
            statuses = (2,) if command == _CALC else (0, 1)
            small = time_command(command, small_study, statuses)
            large = time_command(command, large_study, statuses)
            name = command.replace(" STUDY", "").replace("NEW", "x")
            yield f"`{name}`, {kind}", small, large, _growth(small, large)


def _growing_ledger(word: str, folder: Path) -> Iterator[tuple[object, ...]]:
    if word not in _IMPORT:
        return
    runs = []
    for count in _LEDGER_LINES:
        with (folder / "ledger.csv").open("w", newline="", encoding="gb18030") as file:
            csv.writer(file).writerows(ledger_rows(count))
        runs.append(time_command(_IMPORT, folder))
    yield "`import` of a ledger in CSV", *runs, _growth(*runs)


def _growth(small: Run, large: Run) -> str:
    time_ratio = large.seconds / small.seconds
    memory_ratio = large.megabytes / small.megabytes
    return f"{time_ratio:.1f} × the time, {memory_ratio:.1f} × the memory"


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("word", nargs="?", default="")
    parser.add_argument("--rows", type=int, default=3000)
    parser.add_argument("--cpu", action="store_true")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        print_table(("Work", "Time and memory"), _large_studies(options.word, folder))
        sizes = [f"{count:,} rows" for count in (options.rows, 10 * options.rows)]
        growth = _growing_studies(options.word, options.rows, folder)
        print_table(("Command", *sizes, "Growth"), growth)
        lines = [f"{count:,} lines" for count in _LEDGER_LINES]
        print_table(("Command", *lines, "Growth"), _growing_ledger(options.word, folder))
    print(machine())


if __name__ == "__main__":
    main()
