"""The boxes within one stage of the boundary diagram.

Processes stand one under another, each between what enters it and what leaves it. An arrow joins
a process to the next that it feeds; any other supply is named among the inputs, so none crosses.
"""

from collections.abc import Sequence

from cfp.base.text import Language, Phrase
from cfp.base.translations import words
from cfp.builtin.rendering.shapes import LINE_HEIGHT, TYPE_SIZE, Box, Point, Polyline, Shape
from cfp.builtin.rendering.wording import line_of, wrap_text
from cfp.model.document import DiagramProcess

_INSET, _TILE_GAP, _ARROW = 4, 6, 14
_TILE_WIDTH, _PROCESS_WIDTH = 112, 92
_INPUTS_SHARE = 0.56
_MOST_LINES = 3
_SMALL_TYPE = 10.67


def tiles(
    names: Sequence[str], corner: Point, room: float, included: bool
) -> tuple[list[Shape], float]:
    """Boxes in rows, and how far down they reach."""
    across = max(1, min(int(room // _TILE_WIDTH), max(2, len(names))))
    width = (room + _TILE_GAP) / across - _TILE_GAP
    ink, stroke = ("ink", "main") if included else ("muted", "rule")
    left, y = corner
    shapes: list[Shape] = []
    for first in range(0, len(names), across):
        row = [(name, _lines(name, width)) for name in names[first : first + across]]
        height = max(len(lines) for _, lines in row) * LINE_HEIGHT + 2 * _INSET
        for place, (name, lines) in enumerate(row):
            x = left + place * (width + _TILE_GAP)
            shapes.append(
                Box(x, y, width, height, lines, ink=ink, fill="paper", stroke=stroke, title=name)
            )
        y += height + _TILE_GAP
    return shapes, y - _TILE_GAP


def flowchart(
    processes: Sequence[DiagramProcess], lang: Language, corner: Point, room: float
) -> tuple[list[Shape], float]:
    """The processes with their inputs, outputs and arrows, and how far down they reach."""
    left, y = corner
    sides = room - _PROCESS_WIDTH - 2 * _ARROW
    before, after = sides * _INPUTS_SHARE, sides * (1 - _INPUTS_SHARE)
    middle = left + before + _ARROW
    right = middle + _PROCESS_WIDTH + _ARROW
    columns = {"inputs": (left, before), "processes": (middle, _PROCESS_WIDTH)}
    shapes: list[Shape] = []
    for key, (x, width) in {**columns, "outputs": (right, after)}.items():
        heading = (line_of(words(f"rendering.{key}"), lang),)
        shapes.append(Box(x, y - _INSET, width, LINE_HEIGHT, heading, ink="muted"))
    y += LINE_HEIGHT
    fed_from: float | None = None
    for process in processes:
        name = line_of(process.name, lang)
        lines = _lines(name, _PROCESS_WIDTH)
        inputs, outputs = (
            _listed(process.inputs, lang, before),
            _listed(process.outputs, lang, after),
        )
        own = len(lines) * LINE_HEIGHT + 2 * _INSET
        height = max(own, _height(inputs), _height(outputs))
        level, top = y + height / 2, y + (height - own) / 2
        shapes.append(
            Box(middle, top, _PROCESS_WIDTH, own, lines, ink="paper", fill="main", title=name)
        )
        if inputs:
            shapes += _side(inputs, left, level, before)
            shapes.append(Polyline(((middle - _ARROW, level), (middle, level)), arrow=True))
        if outputs:
            shapes += _side(outputs, right, level, after)
            shapes.append(Polyline(((right - _ARROW, level), (right, level)), arrow=True))
        if fed_from is not None:
            x = middle + _PROCESS_WIDTH / 2
            shapes.append(Polyline(((x, fed_from), (x, top)), arrow=True))
        fed_from = top + own if process.feeds_next else None
        y += height + 2 * _TILE_GAP
    return shapes, y - 2 * _TILE_GAP


def _lines(name: str, width: float) -> tuple[str, ...]:
    return wrap_text(name, (width - 2 * _INSET) / TYPE_SIZE, _MOST_LINES)


def _listed(phrases: Sequence[Phrase], lang: Language, width: float) -> tuple[str, ...]:
    room = (width - 2 * _INSET) / _SMALL_TYPE
    return tuple(line for p in phrases for line in wrap_text(line_of(p, lang), room, _MOST_LINES))


def _height(lines: Sequence[str]) -> float:
    return len(lines) * _SMALL_TYPE * LINE_HEIGHT / TYPE_SIZE + 2 * _INSET


def _side(lines: tuple[str, ...], x: float, level: float, width: float) -> list[Shape]:
    height = _height(lines)
    y = level - height / 2
    return [
        Box(x, y, width, height, fill="paper", stroke="soft"),
        Box(x + _INSET, y, width - _INSET, height, lines, "left", type_size=_SMALL_TYPE),
    ]
