"""Keeping a study from leading to files outside one folder."""

import contextlib
import contextvars
import os
from collections.abc import Iterator
from pathlib import Path

from cfp.base.translations import words

_root: contextvars.ContextVar[Path | None] = contextvars.ContextVar("root", default=None)


@contextlib.contextmanager
def confined_to(folder: str | os.PathLike[str]) -> Iterator[None]:
    """Within this block, cfp refuses to read any file that is not inside `folder`.

    A study may name other files, such as a supplier's. Open it inside this block where it comes
    from somebody who must not see the rest of the disk.
    """
    token = _root.set(Path(folder).resolve())
    try:
        yield
    finally:
        _root.reset(token)


def check_confined(path: Path) -> None:
    """Refuse a path outside the folder of the `confined_to` block that is open, if one is."""
    root = _root.get()
    if root and not is_inside(path, root):
        raise words.refusal("files.outside", name=path.name)


def is_inside(path: Path, folder: Path) -> bool:
    """Whether a path lies within a folder, both as it is spelled and with its links followed."""
    spelled_path = Path(os.path.normpath(path.absolute()))
    spelled_folder = Path(os.path.normpath(folder.absolute()))
    real_folder = folder.resolve()
    try:
        # The spelling comes first: on Windows, merely resolving a network path calls that host.
        if not any(map(spelled_path.is_relative_to, (spelled_folder, real_folder))):
            return False
        return path.resolve().is_relative_to(real_folder)
    except (OSError, ValueError, RuntimeError):
        return False
