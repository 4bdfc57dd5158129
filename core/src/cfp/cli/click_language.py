"""Making click speak the language of the run, for the core's commands and for extensions' too.

click's words are English, so in that language nothing is changed and `click_words` is not imported.
"""

import contextlib
from collections.abc import Iterator

import click

from cfp.cli.language import current_language, say
from cfp.cli.output import tell


class _TranslatingContext(click.Context):
    def make_formatter(self) -> click.HelpFormatter:
        if current_language() == "en":
            return super().make_formatter()
        from cfp.cli.click_words import TranslatingFormatter

        return TranslatingFormatter(width=self.terminal_width, max_width=self.max_content_width)


def translate_help_of(command: click.Command) -> None:
    """Let the help of a command, and of any below it, follow the language of the run."""
    # A command with a context of its own has chosen how its help looks.
    if command.context_class is click.Context:
        command.context_class = _TranslatingContext
    if isinstance(command, click.Group):
        for subcommand in command.commands.values():
            translate_help_of(subcommand)


@contextlib.contextmanager
def translating_errors() -> Iterator[None]:
    """Show an error of click's in the language of the run, and exit with the status that it has."""
    if current_language() == "en":
        yield
        return
    try:
        yield
    except click.exceptions.NoArgsIsHelpError:
        raise  # Its message is the help, which is translated already.
    except click.ClickException as error:
        from cfp.cli.click_words import tell_error

        tell_error(error)
        raise click.exceptions.Exit(error.exit_code) from error
    except click.Abort as error:
        tell(say("click.aborted"))
        raise click.exceptions.Exit(1) from error
