"""Finding a command among cfp's own and those that the extensions offer."""

import itertools
from collections.abc import Iterator

from cfp.base.translations import words
from cfp.cli.language import current_language
from cfp.cli.output import tell
from cfp.plugins.extension_types import Command
from cfp.plugins.extensions import broken_extensions, offers_of, refuse_as_missing

_OWN = [Command.in_module("standards", "cfp.cli.standards")]
_IN_PACKAGES = {"import": "cfp-import", "import-factors": "cfp-import", "app": "cfp-app"}
"""So that one that is missing can name its package."""


def command_names() -> list[str]:
    """The name of every command, in the order of the alphabet."""
    return sorted({offer.name for offer in _offers()})


def find_offer(name: str) -> Command | None:
    """The first command of this name."""
    return next((offer for offer in _offers() if offer.name == name), None)


def explain_missing(name: str) -> None:
    """Refuse a command whose package is not installed. Else tell of any broken extension."""
    if name in _IN_PACKAGES:
        package = _IN_PACKAGES[name]
        values = {"name": name, "package": package, "folder": package.replace("-", "_")}
        raise refuse_as_missing(words.problem("plugins.needs_package", **values))
    for problem in broken_extensions():
        tell(problem.render(current_language()))


def _offers() -> Iterator[Command]:
    return itertools.chain(_OWN, offers_of(Command))
