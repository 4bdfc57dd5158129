"""The logo and the pictures that a study names. Only real PNG and JPEG files beside it are read."""

import re
from pathlib import Path
from typing import Literal

from cfp.base.confinement import check_confined, is_inside
from cfp.base.problems import Place
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.model.document import Picture
from cfp.model.footprint import Footprint
from cfp.model.study import Study
from cfp.model.tables.outputs import Output

_MOST_MEGABYTES = 10
_MOST_PICTURES = 6
_MOST_PIXELS = 100_000_000
_PNG = b"\x89PNG\r\n\x1a\n"
_JPEG = b"\xff\xd8\xff"
_END_OF_JPEG = b"\xff\xd9"
_FRAME_MARKERS = (0xC0, 0xC1, 0xC2)
"""Baseline, extended and progressive. Word and browsers show no other kind of JPEG."""
_SEPARATOR = re.compile(r"[;；\n]|(?i:(?<=\.png|\.jpg)|(?<=\.jpeg))[\"”]?[,，、\s]")
"""A comma or a space parts two names only after a suffix, since a file's name may hold one."""


def picture_files(study: Study) -> list[Path]:
    """The logo and the pictures, whether or not they are there."""
    cells = [study.settings.pictures, *(output.pictures for output in study.rows(Output))]
    pictures = (name for cell in cells for name in _picture_names(cell))
    return [_path(study, name) for name in filter(None, (study.settings.logo, *pictures))]


def _picture_names(cell: str | None) -> list[str]:
    names = (name.strip(",，、 \t\r") for name in _SEPARATOR.split(cell or ""))
    return list(filter(None, names))


def _path(study: Study, name: str) -> Path:
    # Windows' "Copy as path" puts quotes around it.
    return study.folder / name.strip('"“” ').replace("\\", "/")


def logo(study: Study) -> Picture | None:
    """The producer's logo, if the study names one."""
    name = study.settings.logo
    if not name:
        return None
    return _read(study, name, key="logo", caption=study.settings.producer or "")


def product_pictures(footprint: Footprint) -> list[Picture]:
    """The pictures that the study names for this product."""
    study = footprint.study
    names = _picture_names(footprint.settings.pictures)
    if len(names) > _MOST_PICTURES:
        at = study.settings.at.in_column("pictures")
        raise words.refusal("pictures.too_many", at, most=_MOST_PICTURES)
    caption = words("pictures.caption", product=footprint.product)
    return [_read(study, name, "pictures", caption) for name in names]


def _read(study: Study, name: str, key: str, caption: Phrase) -> Picture:
    at = study.settings.at.in_column(key)
    if "DISPIMG(" in name:  # All that a cell of WPS holds of a picture placed in it.
        raise words.refusal("pictures.in_cell", at)
    content = _content(_path(study, name), study.folder, name, at)
    kind: Literal["png", "jpeg"]
    if content.startswith(_PNG):
        kind = "png"
        width, height = _png_size(content)
    else:
        kind = "jpeg"
        width, height = _jpeg_size(content)
    if not 0 < width * height <= _MOST_PIXELS:
        raise words.refusal("pictures.not_a_picture", at, name=name)
    return Picture(caption=caption, content=content, format=kind, width=width, height=height)


def _content(path: Path, folder: Path, name: str, at: Place) -> bytes:
    if not is_inside(path, folder):
        raise words.refusal("pictures.outside", at, name=name)
    check_confined(path)
    try:
        if not path.is_file():
            raise FileNotFoundError(name)
        if path.stat().st_size > _MOST_MEGABYTES * 2**20:
            raise words.refusal("pictures.too_large", at, name=name, most=_MOST_MEGABYTES)
        return path.read_bytes()
    except OSError as error:
        raise words.refusal("pictures.unreadable", at, name=name) from error


def _png_size(content: bytes) -> tuple[int, int]:
    """The width and the height, from its header. Zero unless the file is whole."""
    if content[12:16] != b"IHDR" or b"IDAT" not in content or b"IEND" not in content:
        return 0, 0
    return int.from_bytes(content[16:20], "big"), int.from_bytes(content[20:24], "big")


def _jpeg_size(content: bytes) -> tuple[int, int]:
    """The width and the height, from the header of its frame. Zero unless the file is whole."""
    if not content.startswith(_JPEG):
        return 0, 0
    # A thumbnail before the frame has an end of its own, which a file that is cut short keeps.
    end = content.rfind(_END_OF_JPEG)
    at = 2
    while at + 9 < end and content[at] == 0xFF:
        marker = content[at + 1]
        if marker in _FRAME_MARKERS:
            height = int.from_bytes(content[at + 5 : at + 7], "big")
            width = int.from_bytes(content[at + 7 : at + 9], "big")
            return width, height
        if marker == 0xFF:  # Padding.
            at += 1
        else:
            at += 2 + int.from_bytes(content[at + 2 : at + 4], "big")
    return 0, 0
