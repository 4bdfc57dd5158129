"""A made-up carton plant's records, for a newcomer to try."""

import tomllib
from pathlib import Path

from cfp.sector import Language

_FOLDER = Path(__file__).with_name("samples")


def example_files(lang: Language = "en") -> dict[str, bytes]:
    """Give a made-up carton plant's files, to try the import on.

    They are a stores ledger, an energy log and a production report of 2025, in Chinese or in
    English. Each file's name maps to its bytes, which are CSV that Excel opens. Nothing is written.
    """
    names = tomllib.loads((_FOLDER / "names.toml").read_text("utf-8"))[lang]
    return {
        name: (_FOLDER / f"{stem}.{lang}.csv").read_text("utf-8").encode("utf-8-sig")
        for stem, name in names.items()
    }
