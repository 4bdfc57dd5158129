"""A picture on the page. A phone saves a photograph as its sensor lay, and notes how to turn it."""

import struct
from typing import NamedTuple

from cfp.builtin.rendering.shapes import Point
from cfp.model.document import Picture

_PICTURE_ROOM, _LOGO_ROOM = (480, 260), (240, 64)
_EXIF, _SCAN, _ORIENTATION = 0xE1, 0xDA, 0x0112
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
    """Upright, and within its room. A small picture is not enlarged."""
    width, height = picture.width, picture.height
    if turn_of(picture).is_sideways:
        width, height = height, width
    room = _LOGO_ROOM if logo else _PICTURE_ROOM
    scale = min(1, room[0] / width, room[1] / height)
    return width * scale, height * scale


def turn_of(picture: Picture) -> Turn:
    content = picture.content
    try:
        if picture.format == "jpeg" and (found := _orientation_field(content)):
            at, form = found
            (code,) = struct.unpack_from(form, content, at)
            if code in _TURNS:
                plain = content[:at] + struct.pack(form, 1) + content[at + 2 :]
                return Turn(code in _MIRRORED, _TURNS[code], plain)
    except struct.error:
        pass  # Viewers show a picture with a broken note as it lies.
    return Turn(False, 0, content)


def _orientation_field(jpeg: bytes) -> tuple[int, str] | None:
    """Where Exif's orientation is, and its form for `struct`."""
    at = 2
    while True:
        marker, length = struct.unpack_from(">xBH", jpeg, at)
        if marker == _SCAN:
            return None
        if marker == _EXIF and jpeg.startswith(b"Exif\0\0", at + 4):
            break
        at += 1 if marker == 0xFF else 2 + length
    tiff = at + 10
    order = "<" if jpeg.startswith(b"II", tiff) else ">"
    directory = tiff + struct.unpack_from(f"{order}I", jpeg, tiff + 4)[0]
    (count,) = struct.unpack_from(f"{order}H", jpeg, directory)
    for entry in range(directory + 2, directory + 2 + 12 * count, 12):
        if struct.unpack_from(f"{order}H", jpeg, entry) == (_ORIENTATION,):
            return entry + 8, f"{order}H"
    return None
