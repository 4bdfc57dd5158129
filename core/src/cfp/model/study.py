"""A study: its settings and its rows, typed and with their units checked."""

import functools
from collections.abc import Iterable, Mapping
from typing import TypeVar, cast

import attrs

from cfp.base.names import fold
from cfp.base.problems import Finding
from cfp.model.columns import Row
from cfp.model.standard import Standard
from cfp.model.tables.declarations import FactorRow
from cfp.model.tables.outputs import Output
from cfp.model.tables.settings import Settings

FORMAT = 1
"""The newest version of the study format that this release reads, and the one it writes."""

R = TypeVar("R", bound=Row)


@attrs.frozen(kw_only=True)
class Study:
    """Made by `cfp.load` or `cfp.build`. Two studies with the same data are equal."""

    standard: Standard = attrs.field(eq=False, repr=False)
    settings: Settings
    tables: Mapping[str, tuple[Row, ...]] = attrs.field(repr=False, hash=False)
    """The rows of each table that has any, by the table's English name."""
    outside_factors: tuple[tuple[FactorRow, ...], ...] = attrs.field(default=(), repr=False)
    """Factors from other files, a tuple for each file. For one name, the last file wins."""
    file: str = attrs.field(default="", eq=False)
    checksums: Mapping[str, str] = attrs.field(factory=dict, eq=False, repr=False)
    """The SHA-256 of each file that was read, by its name."""
    findings: tuple[Finding, ...] = attrs.field(default=(), eq=False, repr=False)
    """What was noticed while reading, such as a column that was not used."""

    def rows(self, row_class: type[R]) -> tuple[R, ...]:
        return cast("tuple[R, ...]", self.tables.get(row_class.table.name, ()))

    def with_rows(self, row_class: type[R], rows: Iterable[R]) -> "Study":
        """A copy in which one table has these rows."""
        tables: dict[str, tuple[Row, ...]] = {**self.tables, row_class.table.name: tuple(rows)}
        return attrs.evolve(self, tables={name: kept for name, kept in tables.items() if kept})

    def output(self, product: str) -> Output | None:
        """The row of outputs with this name, whatever its case, width and spaces."""
        return self._products.get(fold(product))

    def outputs_of(self, process: str) -> tuple[Output, ...]:
        return self._processes.get(fold(process), ())

    @functools.cached_property
    def _products(self) -> dict[str, Output]:
        return {fold(output.product): output for output in self.rows(Output)}

    @functools.cached_property
    def _processes(self) -> dict[str, tuple[Output, ...]]:
        grouped: dict[str, list[Output]] = {}
        for output in self.rows(Output):
            grouped.setdefault(fold(output.process), []).append(output)
        return {process: tuple(outputs) for process, outputs in grouped.items()}
