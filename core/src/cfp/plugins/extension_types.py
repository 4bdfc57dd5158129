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

from cfp.base.frozen import frozen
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


@frozen(kw_only=True)
class StudyReader:
    """Opens a kind of file as a study, for `cfp.load` and every command.

    An extension offers it in `cfp_register_study_readers`.

    Attributes:
        accepts: Whether a file or folder is of this kind. What no reader accepts is read as TOML.
        read: Gives plain data as `cfp.build` takes them, or cells with their places, or a study.
        read_table: Reads a file that holds one table, such as a `--factors` file.
    """

    accepts: Callable[[Path], bool]
    read: Callable[[Path, Reading], Mapping[str, object] | RawStudy | Study]
    read_table: Callable[[Path, type[Row], Reading], list[Record]] | None = None


@frozen(kw_only=True)
class FactorReader:
    """Opens a file that gives the footprints of a supplier's products.

    An extension offers it in `cfp_register_factor_readers`.

    Attributes:
        suffixes: Those of its files, in lower case and with the point.
        read: Takes the file and the product that a cell names after `#`, which is blank if it
            names none. For a `--factors` file the product is None: give every product's factors.
        accepts: For a suffix that other files have too: whether this file is of its kind, by its
            content. A file that it accepts is not read as a table of factors.
    """

    suffixes: tuple[str, ...]
    read: Callable[[Path, str | None, Reading], Sequence[FactorRow]]
    accepts: Callable[[Path], bool] | None = None


@frozen(kw_only=True)
class FactorAdviser:
    """Says which factors might fit a row that is refused for having none.

    An extension offers it in `cfp_register_factor_advisers`.

    Attributes:
        advise: Gives whole sentences, which go before the refusal's remedy, or nothing.
    """

    advise: Callable[[Study, Row], Phrase]


@frozen(kw_only=True)
class StudyWriter:
    """Saves a study in a kind of file, for `new`, `convert` and `cfp.save`.

    An extension offers it in `cfp_register_study_writers`.

    Attributes:
        suffixes: In lower case, with the point. A blank one stands for a folder.
        write: Gives the file's content, or for a folder the content of each file by its name.
    """

    suffixes: tuple[str, ...]
    write: Callable[[Form], bytes | Mapping[str, bytes]]


@frozen(kw_only=True)
class ReportFormat:
    """Turns any standard's report into a kind of file, for `cfp report -o FILE`.

    An extension offers it in `cfp_register_report_formats`.

    Attributes:
        suffixes: In lower case, with the point.
        render: Gives the file's content for a document in one language.
    """

    suffixes: tuple[str, ...]
    render: Callable[[Document, Language], bytes]


@frozen(kw_only=True)
class ExportRequest:
    """What an `ExportFormat` is given to write its file from.

    Attributes:
        study: As it was loaded. The footprint's own study is the one that its sector completed.
        footprint: The result.
        lang: The language that the user asked for.
        attachments: Files that the user named to go with it.
    """

    study: Study
    footprint: Footprint
    lang: Language
    attachments: tuple[Path, ...] = ()


@frozen(kw_only=True)
class ExportFormat:
    """Writes a result, and not a report's text, as a kind of file, for `cfp export -o FILE`.

    An extension offers it in `cfp_register_export_formats`.

    Attributes:
        suffixes: In lower case, with the point.
        write: Gives the file's content.
        for_verifiers: Whether `cfp report` writes it too.
    """

    suffixes: tuple[str, ...]
    write: Callable[[ExportRequest], bytes]
    for_verifiers: bool = False


@frozen(kw_only=True)
class View:
    """Shows a study or a result in a notebook. An extension offers it in `cfp_register_views`.

    Attributes:
        kind: `frame` for `to_frame`, or `html` for a notebook's own display.
        show: Takes the value and, for a frame, the `part` and `lang` that `to_frame` was given.
    """

    kind: Literal["frame", "html"]
    show: Callable[..., object]


@frozen
class Command:
    """A command of `cfp`. An extension offers it in `cfp_register_commands`.

    cfp gives it the options `--lang` and `--debug`, and shows a `StudyError` from it as a refusal.

    Attributes:
        name: What the user types after `cfp`.
        load: Gives the click command. It is called only when that is needed.
        clock: Whether a terminal shows the time while it works. It must then print by `tell` or
            `show`.
    """

    name: str
    load: Callable[[], "click.Command"]
    clock: bool = attrs.field(default=False, kw_only=True)

    @classmethod
    def in_module(cls, name: str, module: str, *, clock: bool = False) -> "Command":
        """The command that a module holds under the name `command`. cfp's own have a clock."""
        is_built_in = module.startswith("cfp.")
        return cls(name, lambda: import_target(f"{module}:command"), clock=clock or is_built_in)


def lazy(target: str) -> Callable[..., Any]:
    """Stand in for the function `module:name`, and import it only when it is first called.

    Every command asks the extensions for their offers, so give a heavy function in this way.
    """
    return lambda *arguments: import_target(target)(*arguments)


def import_target(target: str) -> Any:
    """Import what `module` or `module:name` stands for."""
    module_name, _, attribute = target.partition(":")
    module = importlib.import_module(module_name)
    if not attribute:
        return module
    return functools.reduce(getattr, attribute.split("."), module)
