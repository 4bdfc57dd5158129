"""Reading the shipped tables."""

import csv
import functools
import re
from pathlib import Path

from cfp.base.text import Phrase, Text

DATA = Path(__file__).with_name("data")


def read_data(path: Path) -> list[dict[str, str]]:
    """The rows of a CSV file that ships with a package, each as its cells by their headers.

    A plugin keeps its standard's tables in such files, beside its code. The file is in UTF-8 with
    one header row, and every cell is given as text. It is not meant for users' files.

        for row in read_data(Path(__file__).with_name("defaults.csv")):
            defaults[row["id"]] = float(row["value"])
    """
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@functools.cache
def citation(source: str, row: str = "", year: str = "") -> Text:
    """A source from `sources.csv`, with the row or table and the year that a figure comes from."""
    entry = _sources()[source]
    zh = entry["zh"].format(row=_in_chinese(row), year=year)
    return Text(entry["en"].format(row=row, year=year), zh)


def _in_chinese(row: str) -> str:
    """第 2 卷表 1.2、表 2.3 for "vol. 2, tables 1.2 and 2.3"."""
    row = re.sub(r"vol\. (\d+)(, )?", r"第 \1 卷", row)
    return re.sub(r"tables? ", "表 ", row).replace(" and ", "、表 ")


@functools.cache
def credit(source: str) -> Phrase:
    """The words that a source's licence asks for, if any."""
    return credit_in(_sources()[source])


def credit_in(row: dict[str, str]) -> Phrase:
    """A row's columns `credit_en` and `credit_zh`, which may be blank."""
    if not row["credit_en"]:
        return ""
    return Text(row["credit_en"], row["credit_zh"])


def optional_number(cell: str) -> float | None:
    return float(cell) if cell else None


def optional_year(cell: str) -> int | None:
    return int(cell) if cell else None


@functools.cache
def _sources() -> dict[str, dict[str, str]]:
    return {row["id"]: row for row in read_data(DATA / "sources.csv")}
