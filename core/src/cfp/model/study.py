"""A study: its settings and its rows, typed and with their units checked."""

import functools
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeVar, cast

import attrs

from cfp.base.columnar import Columnar
from cfp.base.frozen import frozen
from cfp.base.names import name_key
from cfp.base.problems import Finding, Place
from cfp.base.translations import words
from cfp.model.columns import Row, gives_way
from cfp.model.formats import Edition
from cfp.model.library_entries import Entry
from cfp.model.notebook_display import Viewable
from cfp.model.standard import Standard
from cfp.model.tables.activity import Activity
from cfp.model.tables.factors import FactorRow
from cfp.model.tables.outputs import Output
from cfp.model.tables.settings import Settings

R = TypeVar("R", bound=Row)


def _by_columns(tables: Mapping[str, tuple[Row, ...]]) -> Mapping[str, tuple[Row, ...]]:
    return {name: Columnar(rows) for name, rows in tables.items()}


@frozen(kw_only=True)
class Study(Viewable):
    """A plant's data for one period, read into typed rows and checked for units and names.

    `cfp.load` and `cfp.build` make it, and most hooks are given it. It is frozen: read it with
    `study.rows(Flow)` and `study.settings`, and make a changed copy with `with_rows`. Two studies
    with the same data are equal.

    Attributes:
        standard: The standard that it is calculated under.
        settings: Its own keys, such as its product and its period.
        tables: The rows of each table that has any, by the table's English name.
        outside_factors: Factors from other files, a tuple for each file. For one name, the last
            file wins.
        packed: Entries that came with it, by pack and id. They stand in for the installed factor
            packs.
        file: The name of its file. Blank for one that was built from data.
        checksums: The SHA-256 of each file that was read, by its name.
        files: Each file that was read: the study's own, its factor files and its suppliers' files.
        folder: Where the files are that the study names.
        findings: What was noticed while reading, such as a column that was not used.
        format: The version of the format that it was read in.
        original: For a study that is read under another standard: the study under its own.
        quotes: Once it is completed: the products that are not made yet. `outputs` then lacks them.
    """

    standard: Standard = attrs.field(eq=False)
    settings: Settings
    tables: Mapping[str, tuple[Row, ...]] = attrs.field(converter=_by_columns, hash=False)
    outside_factors: tuple[tuple[FactorRow, ...], ...] = ()
    packed: Mapping[str, Mapping[str, Entry]] | None = attrs.field(default=None, eq=False)
    file: str = attrs.field(default="", eq=False)
    checksums: Mapping[str, str] = attrs.field(factory=dict, eq=False)
    files: tuple[Path, ...] = attrs.field(default=(), eq=False)
    folder: Path = attrs.field(factory=Path, eq=False)
    findings: tuple[Finding, ...] = attrs.field(default=(), eq=False)
    format: int = attrs.field(default=1, eq=False)
    original: "Study | None" = attrs.field(default=None, eq=False)
    quotes: tuple[Output, ...] = ()

    @property
    def edition(self) -> Edition:
        """The edition of the default factors and parameters that it is calculated with."""
        return Edition(self.settings.defaults_edition)

    def __repr__(self) -> str:
        counts = "".join(f", {len(rows)} {name}" for name, rows in self.tables.items())
        return f"<Study {self.file or self.settings.product or ''!r}: {self.standard.id}{counts}>"

    def to_dict(self) -> dict[str, Any]:
        """Plain data that `cfp.build` takes back. Factors from `--factors` files are among them."""
        from cfp.model.form import form_of

        if any(finding.rule == "draft" for finding in self.findings):
            raise words.refusal("files.draft")
        return form_of(with_outside_factors(self), "en").to_dict()

    def rows(self, row_class: type[R]) -> tuple[R, ...]:
        """The rows of the table that `row_class` declares."""
        rows = self.tables.get(row_class.table.name, ())
        if gives_way(row_class) and rows and not isinstance(rows[0], row_class):
            return ()  # These are the rows of a plugin's older table of the same name.
        return cast("tuple[R, ...]", rows)

    def with_rows(self, row_class: type[R], rows: Iterable[R]) -> "Study":
        """A copy in which one table has these rows."""
        tables: dict[str, tuple[Row, ...]] = {**self.tables, row_class.table.name: tuple(rows)}
        return attrs.evolve(self, tables={name: kept for name, kept in tables.items() if kept})

    def output(self, product: str) -> Output | None:
        """The row of outputs with this name, whatever its case, width and spaces."""
        return self._products.get(name_key(product))

    def outputs_of(self, process: str) -> tuple[Output, ...]:
        """What a process makes, or nothing if there is no such process."""
        return self._processes.get(name_key(process), ())

    @functools.cached_property
    def _products(self) -> dict[str, Output]:
        return {name_key(output.product): output for output in self.rows(Output)}

    @functools.cached_property
    def _processes(self) -> dict[str, tuple[Output, ...]]:
        grouped: dict[str, list[Output]] = {}
        for output in self.rows(Output):
            grouped.setdefault(name_key(output.process), []).append(output)
        return {process: tuple(outputs) for process, outputs in grouped.items()}


def with_outside_factors(study: Study) -> Study:
    """A copy whose own table of factors has those of its factor files too."""
    named = {name_key(row.name) for row in study.rows(FactorRow)}
    outside: list[FactorRow] = []
    for rows in reversed(study.outside_factors):
        new = [row for row in rows if name_key(row.name) not in named]
        # A cell that names a supplier's file is given that file again.
        new = [row for row in new if row.at.file not in row.name]
        named |= {name_key(row.name) for row in new}
        outside += new
    return study.with_rows(FactorRow, (*study.rows(FactorRow), *outside))


def activity_tables(study: Study) -> list[tuple[Activity, ...]]:
    """The tables whose rows are a process's data."""
    tables = [rows for rows in study.tables.values() if rows and isinstance(rows[0], Activity)]
    return cast("list[tuple[Activity, ...]]", tables)


def require_footprint(study: Study) -> None:
    """Refuse a study whose standard gives another figure than a carbon footprint."""
    if not study.standard.is_footprint:
        raise words.refusal("supplements.no_footprint", Place(study.file), id=study.standard.id)
