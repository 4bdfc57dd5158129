"""The warning that a program gets when it uses a public name that has been renamed."""

import warnings


def warn_renamed(old: str, new: str, *, stacklevel: int = 2) -> None:
    """Warn that the name `old` still works, but is now called `new`.

    `stacklevel` counts as it would if the caller used `warnings.warn` itself: 2 blames the line
    that called the caller.
    """
    message = f"{old} is deprecated: use {new} instead."
    warnings.warn(message, DeprecationWarning, stacklevel=stacklevel + 1)
