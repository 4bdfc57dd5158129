"""Mistakes in calling cfp, as opposed to faults within it."""

from collections.abc import Collection


class MisuseError(KeyError, ValueError):
    """A name that does not exist. Where a plugin gave it, the message names that plugin."""

    def __str__(self) -> str:
        return str(self.args[0])


def require(name: object, known: Collection[str], what: str) -> None:
    """Raise `MisuseError` unless `name` is known. `what` says what it names, such as "the tier"."""
    if name not in known:
        raise MisuseError(f"{what} {name!r} is not one of {', '.join(known)}")


def one_line(error: BaseException) -> str:
    """An exception as one line, with its type unless its message says it all."""
    message = str(error)
    if not isinstance(error, MisuseError):
        message = f"{type(error).__name__}: {message}"
    return " ".join(message.split())
