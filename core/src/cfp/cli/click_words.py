"""click's own help and errors, in the language of the run.

click would translate itself through gettext, but that follows the locale and not `--lang`, and
click ships no Chinese. So its sentences are known by their English, in `words/click.toml`. One that
is not there stays as it is.
"""

import functools
import re
from collections.abc import Iterable

import click
import tomli

from cfp.base.translations import words
from cfp.cli.language import say
from cfp.cli.output import tell

_REMARKS = re.compile(r"\[([^][]+)\]$")
"""What click adds to an option's help, such as `[default: 5; required]`."""


class TranslatingFormatter(click.HelpFormatter):
    """Lays out a command's help as click does, with click's own words translated."""

    def write_usage(self, prog: str, args: str = "", prefix: str | None = None) -> None:
        arguments = " ".join(map(translate, args.split(" ")))
        super().write_usage(prog, arguments, prefix or say("click.usage"))

    def write_heading(self, heading: str) -> None:
        self.write(" " * self.current_indent + translate(f"{heading}:") + "\n")

    def write_dl(
        self, rows: Iterable[tuple[str, str]], col_max: int = 30, col_spacing: int = 2
    ) -> None:
        translated = [(term, _translate_help(help_text)) for term, help_text in rows]
        super().write_dl(translated, col_max, col_spacing)


def tell_error(error: click.ClickException) -> None:
    """Print what `error.show()` would, but translated."""
    if isinstance(error, click.UsageError) and error.ctx is not None:
        ctx = error.ctx
        tell(ctx.get_usage())
        if help_option := ctx.command.get_help_option(ctx):
            longest_flag = max(help_option.opts, key=len)
            tell(say("click.try_help", command=ctx.command_path, option=longest_flag))
        tell("")
    tell(say("click.error", message=translate(error.format_message())))


def translate(sentence: str) -> str:
    """One of click's sentences in the language of the run. Any other text stays as it is."""
    for name, pattern in _patterns().items():
        if match := pattern.fullmatch(sentence):
            values = match.groupdict()
            for field in values.keys() & {"message", "kind"}:
                values[field] = translate(values[field])
            return say(f"click.{name}", **values)
    return sentence


def _translate_help(help_text: str) -> str:
    def translate_remarks(match: re.Match[str]) -> str:
        return f"[{'; '.join(map(translate, match[1].split('; ')))}]"

    return _REMARKS.sub(translate_remarks, translate(help_text))


@functools.cache
def _patterns() -> dict[str, re.Pattern[str]]:
    """For each entry, a pattern that matches its English and captures each `{value}`."""
    entries = tomli.loads((words.folder / "click.toml").read_text("utf-8"))
    patterns = {}
    for name, entry in entries.items():
        source = re.sub(r"\\\{(\w+)\\\}", r"(?P<\1>.+?)", re.escape(entry["en"]))
        patterns[name] = re.compile(source, re.DOTALL)
    return patterns
