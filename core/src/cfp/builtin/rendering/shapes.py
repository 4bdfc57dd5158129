"""Drawings that SVG and DrawingML can both show. Lengths are CSS pixels, from the top left."""

from typing import Literal, TypeAlias

from cfp.base.frozen import frozen

PAGE_WIDTH = 640
"""The text width of an A4 page."""
TYPE_SIZE = 12
LINE_HEIGHT = 16

COLOURS = {
    "ink": "1F2933",
    "muted": "5F6B76",
    "rule": "C5CDD3",
    "faint": "F3F5F6",
    "paper": "FFFFFF",
    "main": "1F5C6B",
    "soft": "A9C9D1",
    "tint": "E8F1F3",
    "contrast": "C26A1B",
    "alarm": "A32A1E",
    "alarm_tint": "FCF0EE",
}

Point: TypeAlias = tuple[float, float]


@frozen
class Box:
    """A rectangle, with lines of text halfway down it. Colours are keys of `COLOURS`."""

    x: float
    y: float
    width: float
    height: float
    lines: tuple[str, ...] = ()
    align: Literal["left", "center", "right"] = "center"
    ink: str = "ink"
    fill: str = ""
    stroke: str = ""
    dashed: bool = False
    title: str = ""
    """The whole text, where `lines` may have had to leave some out."""
    type_size: float = TYPE_SIZE

    @property
    def line_height(self) -> float:
        return self.type_size * LINE_HEIGHT / TYPE_SIZE


@frozen
class Polyline:
    """Straight segments through some points, with an arrowhead at the last if it has one."""

    points: tuple[Point, ...]
    stroke: str = "muted"
    dashed: bool = False
    arrow: bool = False


@frozen
class Ribbon:
    """A band that curves from one upper corner to another."""

    start: Point
    end: Point
    thickness: float

    @property
    def outline(self) -> tuple[Point, ...]:
        """The four points of the upper Bézier curve, then those of the lower one, going back."""
        left, start = self.start
        right, end = self.end
        middle = (left + right) / 2
        upper = (left, start), (middle, start), (middle, end), (right, end)
        return (*upper, *((x, y + self.thickness) for x, y in reversed(upper)))


Shape: TypeAlias = Box | Polyline | Ribbon


@frozen
class Drawing:
    """Shapes on a sheet of a given size."""

    width: float
    height: float
    shapes: tuple[Shape, ...]
    """From the back to the front."""
