"""What this built-in offers."""

from collections.abc import Iterator
from pathlib import Path

from cfp.plugins.extension_types import StudyReader, lazy
from cfp.plugins.hookspecs import hookimpl


@hookimpl
def cfp_register_study_readers() -> Iterator[StudyReader]:
    yield StudyReader(accepts=_accepts, read=lazy("cfp.builtin.evidence.reading:read_pack"))


def _accepts(path: Path) -> bool:
    return path.suffix.lower() == ".zip" and bool(
        lazy("cfp.builtin.evidence.archive:is_pack")(path)
    )
