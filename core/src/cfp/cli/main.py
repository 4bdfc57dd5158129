"""The commands, and what becomes of a refusal."""

import io
import itertools
import sys
import traceback
import warnings

import click

from cfp.base.problems import StudyError
from cfp.base.text import render
from cfp.base.translations import words
from cfp.cli.language import choose_language, current_language, language_option, say
from cfp.cli.output import tell
from cfp.cli.progress import start_clock, stop_clock
from cfp.plugins.entry_points import core_version, mixed_install
from cfp.plugins.extension_types import Command
from cfp.plugins.extensions import broken_extensions, not_offered, offered
from cfp.plugins.plugin_errors import one_line

REFUSED, FAILED, STOPPED = 2, 3, 130
_OWN = [Command.in_module("standards", "cfp.cli.standards")]
_IN_PACKAGES = {"import": "cfp-import", "import-factors": "cfp-import", "app": "cfp-app"}
"""So that one that is missing can name its package."""
_MOST_PROBLEMS = 200


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted({command.name for command in (*_OWN, *offered(Command))})

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            tell(say("progress.stopped"))
            ctx.exit(STOPPED)
        finally:
            stop_clock()

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, rest = super().resolve_command(ctx, args)
        if command and (offer := _offer(name or "")) and offer.clock:
            start_clock()
        return name, command, rest

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if offer := _offer(cmd_name):
            loaded = offer.load()
            taken = {flag for parameter in loaded.params for flag in parameter.opts}
            loaded.params += [o for o in _common_options() if o.opts[0] not in taken]
            return loaded
        if package := _IN_PACKAGES.get(cmd_name):
            values = {"name": cmd_name, "package": package, "folder": package.replace("-", "_")}
            raise not_offered(words.problem("plugins.needs_package", **values))
        for problem in broken_extensions():
            tell(problem.render(current_language()))
        return None


def _offer(name: str) -> Command | None:
    return next((one for one in itertools.chain(_OWN, offered(Command)) if one.name == name), None)


def _common_options() -> list[click.Option]:
    debug = click.Option(["--debug"], is_flag=True, expose_value=False, help=say("cli.debug"))
    return [language_option(), debug]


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
        params=[version, *_common_options()],
        context_settings={"help_option_names": ["-h", "--help"]},
    )


def run() -> None:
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
            traceback.print_exc()
        sys.exit(_explain(error))


def _show_warning(message: object, *_: object, **__: object) -> None:
    tell(render(message, current_language()))


def _explain(error: Exception) -> int:
    """Say what went wrong, and give the exit status."""
    lang = current_language()
    if isinstance(error, MemoryError):
        error = words.refusal("files.no_memory")
    if not isinstance(error, StudyError):
        tell(words.problem("plugins.crashed", error=one_line(error)).render(lang))
        return FAILED
    for problem in error.problems[:_MOST_PROBLEMS]:
        tell(problem.render(lang))
    if len(error.problems) > _MOST_PROBLEMS:
        tell(say("cli.more_problems", count=len(error.problems) - _MOST_PROBLEMS))
    return REFUSED
