"""What an extension offers: ways to read and write files, and commands.

Each holds a function. Import what that function needs inside it, or give `lazy("module:name")`,
so that registering costs nothing.
"""

import functools
import importlib
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import attrs

from cfp.base.text import Language, Phrase
from cfp.model.columns import Row
from cfp.model.document import Document
from cfp.model.footprint import Footprint
from cfp.model.form import Form
from cfp.model.raw import RawStudy, Reading, Record
from cfp.model.study import Study
from cfp.model.tables.factors import FactorRow

if TYPE_CHECKING:
    import click


@attrs.frozen(kw_only=True)
class StudyReader:
    """Opens a kind of file as a study, for `cfp.load` and every command."""

    accepts: Callable[[Path], bool]
    """Whether a file or folder is of this kind. What no reader accepts is read as TOML."""
    read: Callable[[Path, Reading], Mapping[str, object] | RawStudy | Study]
    """Gives plain data as `cfp.build` takes them, or cells with their places, or a study."""
    read_table: Callable[[Path, type[Row], Reading], list[Record]] | None = None
    """Reads a file that holds one table, such as a `--factors` file."""


@attrs.frozen(kw_only=True)
class FactorReader:
    """Opens a file that gives the footprints of a supplier's products."""

    suffixes: tuple[str, ...]
    read: Callable[[Path, str | None, Reading], Sequence[FactorRow]]
    """Takes the file and the product that a cell names after `#`, which is blank if it names none.
    For a `--factors` file the product is None: give the factors of every product."""
    accepts: Callable[[Path], bool] | None = None
    """For a suffix that other files have too: whether this file is of its kind, by its content.
    A file that it accepts is not read as a table of factors."""


@attrs.frozen(kw_only=True)
class FactorAdviser:
    """Says which factors might fit a row that is refused for having none."""

    advise: Callable[[Study, Row], Phrase]
    """Gives whole sentences, which go before the refusal's remedy, or nothing."""


@attrs.frozen(kw_only=True)
class StudyWriter:
    """Saves a study in a kind of file, for `new`, `convert` and `cfp.save`."""

    suffixes: tuple[str, ...]
    """In lower case, with the point. A blank one stands for a folder."""
    write: Callable[[Form], bytes | Mapping[str, bytes]]
    """Gives the file's content, or for a folder the content of each file by its name."""


@attrs.frozen(kw_only=True)
class ReportFormat:
    """Turns any standard's report into a kind of file, for `cfp report -o FILE`."""

    suffixes: tuple[str, ...]
    """In lower case, with the point."""
    render: Callable[[Document, Language], bytes]


@attrs.frozen(kw_only=True)
class ExportRequest:
    """What an export is written from."""

    study: Study
    """As it was loaded. The footprint's own study is the one that its sector completed."""
    footprint: Footprint
    lang: Language
    attachments: tuple[Path, ...] = ()
    """Files that the user named to go with it."""


@attrs.frozen(kw_only=True)
class ExportFormat:
    """Writes a result, and not a report's text, as a kind of file, for `cfp export -o FILE`."""

    suffixes: tuple[str, ...]
    """In lower case, with the point."""
    write: Callable[[ExportRequest], bytes]
    for_verifiers: bool = False
    """Whether `cfp report` writes it too."""


@attrs.frozen(kw_only=True)
class View:
    """Shows a study or a result in a notebook."""

    kind: Literal["frame", "html"]
    show: Callable[..., object]
    """Takes the value and, for a frame, the `part` and `lang` that `to_frame` was given."""


@attrs.frozen
class Command:
    """A command of `cfp`. `load` gives the click command, and is called only when it is needed."""

    name: str
    load: Callable[[], "click.Command"]
    clock: bool = attrs.field(default=False, kw_only=True)
    """Whether a terminal shows the time while it works. It must then print by `tell` or `show`."""

    @classmethod
    def in_module(cls, name: str, module: str, *, clock: bool = False) -> "Command":
        """The command that a module holds under the name `command`. cfp's own have a clock."""
        return cls(
            name, lambda: imported(f"{module}:command"), clock=clock or module.startswith("cfp.")
        )


def lazy(target: str) -> Callable[..., Any]:
    """The function `module:name`, which is imported when it is first called."""
    return lambda *arguments: imported(target)(*arguments)


def imported(target: str) -> Any:
    module, _, attribute = target.partition(":")
    found = importlib.import_module(module)
    return functools.reduce(getattr, attribute.split("."), found) if attribute else found
