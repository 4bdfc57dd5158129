"""Results go to standard output, and messages to standard error."""

import codecs
import json
import sys
from typing import TYPE_CHECKING

import click

from cfp.cli.control_characters import printable
from cfp.cli.language import current_language
from cfp.cli.progress import stop_clock

if TYPE_CHECKING:
    from cfp.model.document import Document


def tell(message: str) -> None:
    """Print a message on standard error, where it stays out of a result that is piped."""
    stop_clock()
    click.echo(printable(message), err=True)


def json_text(data: object, indent: int | None = 2) -> str:
    """JSON that any reader can decode: escaped to ASCII unless it will be read as UTF-8."""
    return json.dumps(data, ensure_ascii=not _is_read_as_utf8(), indent=indent, allow_nan=False)


def _is_read_as_utf8() -> bool:
    # PowerShell 5 decodes what it redirects in the console's code page, whatever Python wrote.
    if sys.platform == "win32" and not sys.stdout.isatty():
        return False
    return codecs.lookup(sys.stdout.encoding or "utf-8").name == "utf-8"


def show_json(data: object) -> None:
    """Print plain data as JSON on standard output."""
    text = json_text(data)
    stop_clock()
    click.echo(text)


def show(document: "Document") -> None:
    """Print a document on standard output, in the command's language."""
    # A document brings the whole model with it, which `--version` does not need.
    from cfp.cli.terminal import print_document

    stop_clock()
    print_document(document, current_language(), sys.stdout)
