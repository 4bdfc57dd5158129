"""`cfp app`."""

from pathlib import Path

import click

from cfp.extension import current_language
from cfp_app.texts import words


def _help_text(key: str) -> str:
    return words(f"server.{key}").render(current_language())


@click.command("app", help=_help_text("help"))
@click.argument("path", type=click.Path(path_type=Path), required=False, metavar="[STUDY|FOLDER]")
@click.option("--port", type=click.IntRange(0, 65535), metavar="N", help=_help_text("port_option"))
@click.option("--no-browser", is_flag=True, help=_help_text("no_browser_option"))
def command(path: Path | None, port: int | None, no_browser: bool) -> None:
    from cfp_app.server.starting import start

    start(path, port, current_language(), open_browser=not no_browser)
