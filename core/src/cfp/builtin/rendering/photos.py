"""A picture on the page. A phone saves a photograph as its sensor lay, and notes how to turn it."""

import contextlib
import struct
from typing import NamedTuple

from cfp.builtin.rendering.shapes import Point
from cfp.model.document import Picture

_PICTURE_ROOM = (480, 260)
_LOGO_ROOM = (240, 64)
# JPEG's markers, and Exif's tag.
_EXIF = 0xE1
_SCAN = 0xDA
_PADDING = 0xFF
_ORIENTATION = 0x0112
# By Exif's code for the orientation, the degrees to turn. Code 1 is upright.
_UPRIGHT = 1
_TURNS = {2: 0, 3: 180, 4: 180, 5: 270, 6: 90, 7: 90, 8: 270}
_MIRRORED = (2, 4, 5, 7)


class Turn(NamedTuple):
    """What brings a picture upright: mirroring left and right, then turning clockwise."""

    mirrored: bool
    degrees: int
    content: bytes
    """The file without its note, for a program that is told of the turn and must not add it."""

    @property
    def is_sideways(self) -> bool:
        return self.degrees in (90, 270)


def size_on_page(picture: Picture, *, logo: bool = False) -> Point:
    """The width and the height, upright and within its room. A small picture is not enlarged."""
    width = picture.width
    height = picture.height
    if turn_of(picture).is_sideways:
        width, height = height, width
    widest, tallest = _LOGO_ROOM if logo else _PICTURE_ROOM
    scale = min(1, widest / width, tallest / height)
    return width * scale, height * scale


def turn_of(picture: Picture) -> Turn:
    """How a picture's own note says that it must be turned."""
    if picture.format == "jpeg":
        # Viewers show a picture with a broken note as it lies.
        with contextlib.suppress(struct.error):
            turn = _read_turn(picture.content)
            if turn:
                return turn
    return Turn(mirrored=False, degrees=0, content=picture.content)


def _read_turn(jpeg: bytes) -> Turn | None:
    field = _orientation_field(jpeg)
    if field is None:
        return None
    at, form = field
    (code,) = struct.unpack_from(form, jpeg, at)
    if code not in _TURNS:
        return None
    without_note = jpeg[:at] + struct.pack(form, _UPRIGHT) + jpeg[at + 2 :]
    return Turn(mirrored=code in _MIRRORED, degrees=_TURNS[code], content=without_note)


def _orientation_field(jpeg: bytes) -> tuple[int, str] | None:
    """Where Exif's orientation is, and its form for `struct`."""
    at = 2
    while True:
        marker, length = struct.unpack_from(">xBH", jpeg, at)
        if marker == _SCAN:
            return None
        if marker == _EXIF and jpeg.startswith(b"Exif\0\0", at + 4):
            break
        if marker == _PADDING:
            at += 1
        else:
            at += 2 + length
    # Exif is a TIFF file: a byte order, then the offset of a directory with 12 bytes to an entry.
    tiff = at + 10
    order = "<" if jpeg.startswith(b"II", tiff) else ">"
    directory = tiff + struct.unpack_from(f"{order}I", jpeg, tiff + 4)[0]
    (count,) = struct.unpack_from(f"{order}H", jpeg, directory)
    for entry in range(directory + 2, directory + 2 + 12 * count, 12):
        if struct.unpack_from(f"{order}H", jpeg, entry) == (_ORIENTATION,):
            return entry + 8, f"{order}H"
    return None
