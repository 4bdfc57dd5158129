"""A study as it was read, before its cells have types."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import attrs

from cfp.base.frozen import frozen
from cfp.base.problems import Finding, Place, Problem, StudyError
from cfp.base.translations import words
from cfp.model.standard import Standard
from cfp.model.tables.factors import FactorRow

NOT_APPLICABLE = frozenset([*"—–―-－−/／\\", "——", "--", "---", "不适用"])


@attrs.frozen(eq=False)
class Fault:
    """Stands in a `Record` for a cell that its reader could not read.

    Attributes:
        problem: Why not. None where that is already reported.
    """

    problem: Problem | None = None


@frozen
class Record:
    """One row as a reader found it, before its cells have types.

    Attributes:
        at: Where it stands.
        cells: Its cells that are not blank, by the columns' English names.
    """

    at: Place
    cells: dict[str, object]


@frozen
class RawStudy:
    """A study as a `StudyReader` gives it where it knows each cell's place.

    Attributes:
        standard: The standard that it names.
        settings: The study's own keys.
        tables: The records of each table, by the table's English name.
    """

    standard: Standard
    settings: Record
    tables: Mapping[str, Sequence[Record]]


@attrs.define
class Reading:
    """What one load gathers on its way, so that all problems are reported at once.

    A reader is given it. Add a problem to it and read on, where you can, rather than raise.

    Attributes:
        encoding: The encoding that the user named for text files, if any.
        folder: Where the files are that the study names.
        factor_files: The files given with `--factors`, which are no part of the study.
        unread: The tables that could not be read at all.
        problems: The reasons so far to refuse the study.
        findings: What was noticed so far, and stops nothing.
        checksums: The SHA-256 of each file that was read, by its name.
        files: Each file that was read.
        keep_unused: Whether unknown columns go into each row's note, for a study that is written
            again.
        format: The format that the study states. Its reader sets this before it reads any table.
        own_factors: Gives the user's own factors, for a supplier's file whose figure is worked out
            with them.
    """

    encoding: str | None = None
    folder: Path = attrs.Factory(Path)
    factor_files: tuple[Path, ...] = ()
    unread: set[str] = attrs.Factory(set)
    problems: list[Problem] = attrs.Factory(list)
    findings: list[Finding] = attrs.Factory(list)
    checksums: dict[str, str] = attrs.Factory(dict)
    files: list[Path] = attrs.Factory(list)
    keep_unused: bool = False
    format: int = 1
    own_factors: Callable[[], Sequence[FactorRow]] = tuple

    def refuse(self, error: StudyError, at: Place) -> None:
        """Keep an error's problems and read on. Those with no place of their own get `at`."""
        self.problems.extend(problem.placed(at) for problem in error.problems)

    def warn(self, key: str, at: Place, **values: object) -> None:
        """Note, in one of the core's own texts, that something was not read."""
        self.findings.append(words.finding("input.unused", "warning", key, at, **values))
