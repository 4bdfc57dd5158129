"""What this built-in offers."""

from collections.abc import Iterator
from pathlib import Path

from cfp.plugins.extension_types import StudyReader, lazy
from cfp.plugins.hookspecs import hookimpl


@hookimpl
def cfp_register_study_readers() -> Iterator[StudyReader]:
    yield StudyReader(accepts=_accepts, read=lazy("cfp.builtin.evidence.reading:read_pack"))


def _accepts(path: Path) -> bool:
    if path.suffix.lower() != ".zip":  # Any other study is spared the import.
        return False
    from cfp.builtin.evidence.archive import is_pack

    return is_pack(path)
