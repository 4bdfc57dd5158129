"""The language of this run. It is settled before the options are parsed, so help follows it."""

import contextvars
import itertools
import locale
import os
from collections.abc import Sequence

import click

from cfp.base.text import LANGUAGES, Language
from cfp.base.translations import words

_language: contextvars.ContextVar[Language] = contextvars.ContextVar("language", default="en")


def current_language() -> Language:
    """The language of the command that is running: that of `--lang`, or else the system's."""
    return _language.get()


def say(key: str, /, **values: object) -> str:
    """One of the core's texts, in the language of this run."""
    return words(key, **values).render(current_language())


def choose_language(arguments: Sequence[str]) -> None:
    """Take the language from the last `--lang` among the arguments, or else from the system."""
    parts = [part for argument in arguments for part in argument.split("=", 1)]
    asked_for = [value for flag, value in itertools.pairwise(parts) if flag == "--lang"]
    if asked_for:
        _language.set(_language_of(asked_for[-1]))
    else:
        _language.set(system_language())


def system_language() -> Language:
    """Chinese where the locale is, and else English."""
    return _language_of(_locale_name())


def _language_of(name: str) -> Language:
    return "zh" if name.lower().startswith(("zh", "chinese")) else "en"


def _locale_name() -> str:
    for variable in ("LC_ALL", "LC_MESSAGES", "LANG"):
        if os.environ.get(variable):
            return os.environ[variable]
    try:
        # On Windows this is a name such as "Chinese (Simplified)_China".
        return locale.getlocale()[0] or ""
    except ValueError:
        return ""


def language_option() -> click.Option:
    """The option `--lang`. `choose_language` has read it already, so no command is given it."""
    choice = click.Choice(LANGUAGES)
    return click.Option(["--lang"], type=choice, expose_value=False, help=say("cli.lang"))
