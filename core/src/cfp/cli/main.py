"""The commands, and what becomes of a refusal."""

import importlib
import io
import sys

import click

from cfp.base.problems import StudyError
from cfp.cli.language import choose_language, current_language, language_option, say
from cfp.cli.output import tell
from cfp.plugins.discovery import core_version, mixed_install

COMMANDS = (
    "standards",
    "new",
    "calc",
    "check",
    "uncertainty",
    "compare",
    "report",
    "export",
    "convert",
    "factors",
    "new-plugin",
)
REFUSED = 2
_MOST_PROBLEMS = 200


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = importlib.import_module(
            f"cfp.cli.commands.{cmd_name.replace('-', '_')}"
        ).command
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except StudyError as error:
            lang = current_language()
            for problem in error.problems[:_MOST_PROBLEMS]:
                tell(problem.render(lang))
            if len(error.problems) > _MOST_PROBLEMS:
                tell(say("cli.more_problems", count=len(error.problems) - _MOST_PROBLEMS))
            ctx.exit(REFUSED)


def _show_version(ctx: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted:
        click.echo(f"cfp {core_version()}")
        ctx.exit()


def group() -> click.Group:
    version = click.Option(
        ["--version"],
        is_flag=True,
        expose_value=False,
        is_eager=True,
        callback=_show_version,
        help=say("cli.version"),
    )
    return _Commands(
        "cfp",
        help=say("cli.cfp"),
        params=[version, language_option()],
        context_settings={"help_option_names": ["-h", "--help"]},
    )


def run() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A console in code page 936 or ASCII cannot show every character of a study.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    choose_language(sys.argv[1:])
    if mixed := mixed_install():
        tell(mixed.render(current_language()))
    group().main(prog_name="cfp")
