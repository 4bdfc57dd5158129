"""The ledger as the core's own rules use it. Plugins are promised only `Ledger`."""

import copy
from collections.abc import Iterable
from typing import Self

from cfp.base.problems import Finding, Level, Problem
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.factor_book import FactorBook
from cfp.builtin.iso14067.inventory.ledger import Ledger
from cfp.builtin.iso14067.inventory.study_names import StudyNames
from cfp.model.columns import Row, columns_of
from cfp.model.inventory import Line, Link
from cfp.model.library import Library
from cfp.model.study import Study


class CoreLedger(Ledger):
    """A ledger whose entries can be read and revised, for rules that look at several rows."""

    def __init__(self, study: Study, library: Library) -> None:
        super().__init__(study, library)
        self.names = StudyNames(study)

    @property
    def lines(self) -> list[Line]:
        return self._lines

    @property
    def links(self) -> list[Link]:
        return self._links

    @property
    def findings(self) -> list[Finding]:
        return self._findings

    @property
    def problems(self) -> list[Problem]:
        return self._problems

    @property
    def factor_book(self) -> FactorBook:
        return self._book

    def scratch(self) -> Self:
        """An empty ledger with the same factors, in which a row can be tried without counting."""
        scratch = copy.copy(self)
        scratch._start_empty()
        return scratch

    def flag(
        self, rule: str, level: Level, key: str, row: Row, column: str = "", /, **values: object
    ) -> None:
        """Add a finding about a row, or one of its cells. Its words may use the row's `name`."""
        values.setdefault("name", getattr(row, "name", ""))
        self.append(words.finding(rule, level, key, row.at.in_column(column), **values))

    def flag_unused(
        self,
        row: Row,
        columns: Iterable[str],
        *,
        why: str = "inventory.unused",
        level: Level = "warning",
    ) -> None:
        """Add a finding for each of these cells that is filled in, since nothing reads it."""
        for name in columns:
            if getattr(row, name) is not None:
                title = columns_of(type(row))[name].title
                self.flag("input.unused", level, why, row, name, column=title)
