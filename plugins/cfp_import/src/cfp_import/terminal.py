"""What the two commands share."""

from pathlib import Path

import click

FILE = click.Path(path_type=Path, readable=False)
STEPS = 1000
"""Of a progress bar."""


def quoted(name: object) -> str:
    """A name as it is typed in a command."""
    return f'"{name}"' if any(sign in str(name) for sign in " &()*;") else str(name)
