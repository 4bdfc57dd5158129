"""The commands, and what becomes of a refusal."""

import gc
import io
import sys
import warnings
from typing import TextIO

import click

from cfp.base.names import resembling
from cfp.base.problems import StudyError
from cfp.base.text import render
from cfp.base.translations import words
from cfp.base.usage_errors import one_line
from cfp.cli.click_language import translate_help_of, translating_errors
from cfp.cli.language import choose_language, current_language, language_option, say
from cfp.cli.output import tell
from cfp.cli.progress import start_clock, stop_clock
from cfp.plugins.entry_points import core_version, mixed_install

# The extensions are imported inside the functions. They bring the whole model with them, and
# `--version` needs none of it.

# Exit statuses.
REFUSED = 2
FAILED = 3
STOPPED = 130

_MOST_PROBLEMS = 200


class _Commands(click.Group):
    """The command `cfp`. It imports a subcommand only when that is asked for."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        from cfp.cli.offered_commands import command_names

        return command_names()

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with translating_errors():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> object:
        try:
            with translating_errors():
                return super().invoke(ctx)
        except KeyboardInterrupt:
            tell(say("progress.stopped"))
            ctx.exit(STOPPED)
        finally:
            stop_clock()

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        from cfp.cli.offered_commands import find_offer

        name, *rest = args
        command = self.get_command(ctx, name)
        if command is None:
            if ctx.resilient_parsing:  # A shell is asking how to complete the line.
                return None, None, rest
            ctx.fail(_no_such_command(name, self.list_commands(ctx)))
        offer = find_offer(name)
        if offer and offer.clock:
            start_clock()
        return name, command, rest

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        from cfp.cli.offered_commands import explain_missing, find_offer

        offer = find_offer(cmd_name)
        if offer is not None:
            return _with_common_options(offer.load())
        explain_missing(cmd_name)
        return None


def _with_common_options(command: click.Command) -> click.Command:
    """The click command, with what every command of cfp has."""
    flags = {flag for parameter in command.params for flag in parameter.opts}
    command.params += [option for option in _common_options() if flags.isdisjoint(option.opts)]
    translate_help_of(command)
    return command


def _no_such_command(name: str, commands: list[str]) -> str:
    likely = [repr(command) for command in resembling(name, commands)]
    if not likely:
        return say("click.no_command", name=name)
    return say("click.no_command_but", name=name, message=say("click.did_you_mean", names=likely))


def _common_options() -> list[click.Option]:
    debug = click.Option(["--debug"], is_flag=True, expose_value=False, help=say("cli.debug"))
    return [language_option(), debug]


def _show_version(ctx: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted:
        click.echo(f"cfp {core_version()}")
        ctx.exit()


def group() -> click.Group:
    """The command `cfp`, with its help in the language that has been chosen."""
    version = click.Option(
        ["--version"],
        is_flag=True,
        expose_value=False,
        is_eager=True,
        callback=_show_version,
        help=say("cli.version"),
    )
    commands = _Commands(
        "cfp",
        help=say("cli.cfp"),
        params=[version, *_common_options()],
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    translate_help_of(commands)
    return commands


def run() -> None:
    """Run the command in `sys.argv`, and turn any error into a message and an exit status."""
    for stream in (sys.stdout, sys.stderr):
        # A console in code page 936 or ASCII cannot show every character of a study.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    choose_language(sys.argv[1:])
    warnings.showwarning = _show_warning
    if mixed := mixed_install():
        tell(mixed.render(current_language()))
    try:
        # On Windows click would expand globs, and read plant1.toml for plant[1].toml.
        group().main(prog_name="cfp", windows_expand_args=False)
    except Exception as error:
        if "--debug" in sys.argv:
            import traceback

            traceback.print_exc()
        sys.exit(_explain(error))


def _show_warning(
    message: Warning | str,
    category: type[Warning],
    filename: str,
    lineno: int,
    file: TextIO | None = None,
    line: str | None = None,
) -> None:
    """Show a warning as a plain message. Only its author can mend a plugin's use of an old name."""
    if not issubclass(category, DeprecationWarning):
        tell(render(message, current_language()))
    elif sys.warnoptions:  # The author has asked, by `python -W` or PYTHONWARNINGS.
        tell(warnings.formatwarning(message, category, filename, lineno, line).rstrip())


def _explain(error: Exception) -> int:
    """Say what went wrong, and give the exit status."""
    if isinstance(error, MemoryError):
        _free_memory_held_by(error)
        error = words.refusal("files.no_memory")
    lang = current_language()
    if not isinstance(error, StudyError):
        tell(words.problem("plugins.crashed", error=one_line(error)).render(lang))
        return FAILED
    for problem in error.problems[:_MOST_PROBLEMS]:
        tell(problem.render(lang))
    if len(error.problems) > _MOST_PROBLEMS:
        tell(say("cli.more_problems", count=len(error.problems) - _MOST_PROBLEMS))
    return REFUSED


def _free_memory_held_by(error: MemoryError) -> None:
    """Its traceback holds all that filled the memory, and even a message needs some room."""
    error.__traceback__ = None
    error.__context__ = None
    error.__cause__ = None
    gc.collect()
