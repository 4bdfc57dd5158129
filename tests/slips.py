"""The slips that people make, made one at a time in each sector's example.

Run this file to try every slip and to list those that pass unnoticed. Its arguments are standards,
or studies such as those in `plants`.
"""

import collections
import copy
import itertools
import random
import re
import sys
import tempfile
import tomllib
from pathlib import Path
from typing import NamedTuple

import cfp

LARGE_MOVE = 0.2

_TIMES = (10, 1000, 10_000, 0.1, 0.001, 0.0001)
_NEIGHBOURS = (
    ("g", "kg", "t", "万t"),
    ("kWh", "MWh", "GWh"),
    ("MWh", "万kWh"),
    ("MJ", "GJ", "TJ"),
    ("L", "m3", "万m3"),
    ("mm", "cm", "m", "万m"),
    ("cm2", "m2", "万m2"),
    ("pcs", "万pcs"),
    ("sheet", "ream"),
    ("kPa", "MPa"),
    ("mg", "g"),
)
_FIGURE = re.compile(r"(\d+(?:\.\d+)?)( ?[^\d ].*)?")
_UNIT_PART = re.compile(r"[A-Za-z]+?(?=CO2)|(?<![\dA-Za-z])[A-Za-z]+[23]?(?![\dA-Za-z])")
_TEXT = {"name", "product", "process", "source", "note", "year", "sheet_size", "composition"}
_NO_EFFECT = re.compile("q_|te[r]|ger|tir|uncertainty|.*_carbon$|caveat|licence|record|metering")
_OF_SIZES = ("plausibility", "factor.plausible", "balance.", "sum.", "row.", "name.", "process.")


class Slip(NamedTuple):
    kind: str
    table: str
    rows: tuple[int, ...]
    """The rows that it touches, from 0."""
    cells: tuple[dict, ...] = ()
    """What each of them then holds that it did not."""

    def made_in(self, study):
        rows = list(study[self.table])
        if self.kind == "dropped":
            del rows[self.rows[0]]
        elif self.kind == "doubled":
            rows.append(rows[self.rows[0]])
        for index, cells in zip(self.rows, self.cells, strict=False):
            rows[index] = rows[index] | cells
        return study | {self.table: rows}


def example(standard):
    """A standard's example, or the study in a TOML file."""
    if str(standard).endswith(".toml"):
        return tomllib.loads(Path(standard).read_text("utf-8"))
    with tempfile.TemporaryDirectory() as folder:
        cfp.new(standard, Path(folder, "study.toml"), example=True)
        return tomllib.loads(Path(folder, "study.toml").read_text("utf-8"))


def _figures(row):
    """The cells that hold a number, with that number and what follows it."""
    for column, cell in row.items():
        is_figure = column not in _TEXT and not isinstance(cell, bool)
        if is_figure and not _NO_EFFECT.match(column) and (found := _FIGURE.fullmatch(str(cell))):
            yield column, float(found[1]), found[2] or ""


def _other_units(unit):
    for part in _UNIT_PART.finditer(unit):
        for units in _NEIGHBOURS:
            for one, other in (*itertools.pairwise(units), *itertools.pairwise(units[::-1])):
                if part[0] == one:
                    yield unit[: part.start()] + other + unit[part.end() :]


def every_slip(study):
    for table, rows in study.items():
        if not isinstance(rows, list):
            continue
        for index, row in enumerate(rows):
            yield from (Slip(kind, table, (index,)) for kind in ("dropped", "doubled"))
            figures = list(_figures(row))
            for column, number, unit in figures:
                for times in _TIMES:
                    cell = f"{number * times:f}{unit}" if unit else number * times
                    yield Slip("factor", table, (index,), ({column: cell},))
                for other in _other_units(unit):
                    yield Slip("unit", table, (index,), ({column: f"{number:f}{other}"},))
            for other in _other_units(row.get("unit", "")):
                yield Slip("unit", table, (index,), ({"unit": other},))
            for (one, *_), (other, *_) in itertools.combinations(figures, 2):
                yield Slip("swapped", table, (index,), ({one: row[other], other: row[one]},))
            below = rows[index + 1] if index + 1 < len(rows) else {}
            for column in (column for column, *_ in figures if column in below):
                cells = ({column: below[column]}, {column: row[column]})
                yield Slip("swapped", table, (index, index + 1), cells)


def _alarms(footprint):
    every = (one for finding in footprint.findings for one in (finding, *finding.like))
    return [finding for finding in every if finding.level != "note"]


def _identity(finding):
    """A finding whose figures alone have changed is not a new one."""
    return finding.rule, finding.level, re.sub(r"[\d.,]+", "", str(finding.message))[:40]


def _points(finding, slip, study):
    """`at` if its place is the row, `names` if its words give the row's name or place."""
    said = f"{finding.message} {finding.remedy}"
    rows = [study[slip.table][index] for index in slip.rows]
    numbers = [index + 1 for index in slip.rows] + [len(study[slip.table]) + 1]
    names = [row.get("name") or row.get("product") or row["process"] for row in rows]
    if slip.kind == "dropped":
        # There is no row left to point at, so its process will do, or the kind that is missing.
        names += [rows[0].get("process"), rows[0].get("kind")]
        is_named = any(name and name.lower() in said.lower() for name in names)
        return "names" if is_named or finding.rule == "process.complete" else None
    if finding.at and finding.at.table == slip.table and finding.at.row in numbers:
        return "at"
    is_cited = any(re.search(rf"{slip.table}, row {number}\b", said) for number in numbers)
    return "names" if is_cited or any(f"“{name}”" in said for name in names) else None


def _is_surely_small(slip, study, right):
    """Under plain ISO 14067 a bought row's lines are in proportion to each of these cells."""
    if study["study"]["standard"] != "iso14067" or slip.table != "flows":
        return False
    (index, *_) = slip.rows
    lines = [line for line in right.lines if line.at.table == "flows" and line.at.row == index + 1]
    row = study["flows"][index]
    is_own = any(output["product"] == row["name"] for output in study["outputs"])
    if is_own or slip.kind in ("unit", "swapped"):
        return False
    change = 1
    if slip.kind == "factor":
        ((column, cell),) = slip.cells[0].items()
        if column not in ("amount", "factor", "distance"):
            return False
        was, now = (float(_FIGURE.fullmatch(str(one))[1]) for one in (row[column], cell))
        change = abs(now / was - 1)
    return change * sum(abs(line.value) for line in lines) < LARGE_MOVE * right.total


def outcomes(standard, most=None, seed=1):
    """What became of each slip: `refused`, `small`, `at`, `names` or `missed`, with its move."""
    study = example(standard)
    right = cfp.calculate(cfp.build(copy.deepcopy(study)))
    known = set(map(_identity, _alarms(right)))
    slips = list(every_slip(study))
    for slip in random.Random(seed).sample(slips, min(most or len(slips), len(slips))):
        if _is_surely_small(slip, study, right):
            yield slip, "small", None
            continue
        try:
            result = cfp.calculate(cfp.build(slip.made_in(study)))
        except cfp.StudyError:
            yield slip, "refused", None
            continue
        move = result.total / right.total - 1
        if abs(move) <= LARGE_MOVE:
            yield slip, "small", move
            continue
        # Only a check of sizes, balances or completeness counts: a proxy's share grows by chance.
        new = [f for f in _alarms(result) if _identity(f) not in known and not _is_by_share(f)]
        pointing = {_points(finding, slip, study) for finding in new}
        outcome = next((way for way in ("at", "names") if way in pointing), "missed")
        yield slip, outcome, move


def false_alarms(standard):
    """What the checks of sizes and balances say of the study as it is."""
    alarms = _alarms(cfp.calculate(cfp.build(example(standard))))
    return [finding for finding in alarms if finding.rule.startswith(_OF_SIZES)]


def _is_by_share(finding):
    return finding.rule.startswith(("quality.", "cutoff.", "factor.proxy", "factor.outdated"))


def noticed(counts):
    """Of the slips that are calculated and move the total far, the share that is pointed at."""
    return 1 - counts["missed"] / (counts["at"] + counts["names"] + counts["missed"])


if __name__ == "__main__":
    import bundled  # A script finds it in its own folder, and a test would not.

    for sector in sys.argv[1:] or bundled.sectors():
        tally, rows = collections.Counter(), example(sector)
        for slip, outcome, move in sorted(outcomes(sector), key=lambda one: one[0][1:3]):
            tally[outcome] += 1
            if outcome == "missed":
                row = rows[slip.table][slip.rows[0]]
                name = row.get("name") or row.get("product") or row["process"]
                print(f"  {move:+.0%} {slip.kind} {slip.table} {name} {slip.cells}")
        for alarm in false_alarms(sector):
            print(f"  false alarm: {alarm.message}")
        print(f"{sector}: {noticed(tally):.1%} {dict(tally)}")
