"""The boxes within one stage of the boundary diagram.

Processes stand one under another, each between what enters it and what leaves it. An arrow joins
a process to the next that it feeds; any other supply is named among the inputs, so none crosses.
"""

from collections.abc import Sequence
from typing import NamedTuple

from cfp.base.text import Language, Phrase
from cfp.base.translations import words
from cfp.builtin.rendering.shapes import LINE_HEIGHT, TYPE_SIZE, Box, Point, Polyline, Shape
from cfp.builtin.rendering.wording import line_of, wrap_text
from cfp.model.document import DiagramProcess

_INSET = 4
_TILE_GAP = 6
_ARROW = 14
_TILE_WIDTH = 112
_PROCESS_WIDTH = 92
_INPUTS_SHARE = 0.56
_MOST_LINES = 3
_SMALL_TYPE = 10.67


class ShapeGroup(NamedTuple):
    """Some shapes, and how far down the sheet they reach."""

    shapes: list[Shape]
    bottom: float


def draw_tiles(names: Sequence[str], corner: Point, room: float, *, included: bool) -> ShapeGroup:
    """A box for each name, in rows. They are grey for a stage outside the boundary."""
    across = max(1, min(int(room // _TILE_WIDTH), max(2, len(names))))
    width = (room + _TILE_GAP) / across - _TILE_GAP
    ink = "ink" if included else "muted"
    stroke = "main" if included else "rule"
    left, y = corner
    shapes: list[Shape] = []
    for first in range(0, len(names), across):
        row = [(name, _name_lines(name, width)) for name in names[first : first + across]]
        height = max(len(lines) for _, lines in row) * LINE_HEIGHT + 2 * _INSET
        for place, (name, lines) in enumerate(row):
            x = left + place * (width + _TILE_GAP)
            shapes.append(
                Box(x, y, width, height, lines, ink=ink, fill="paper", stroke=stroke, title=name)
            )
        y += height + _TILE_GAP
    return ShapeGroup(shapes, bottom=y - _TILE_GAP)


def draw_flowchart(
    processes: Sequence[DiagramProcess], lang: Language, corner: Point, room: float
) -> ShapeGroup:
    """The processes with their inputs, outputs and arrows, under three headings."""
    left, y = corner
    sides = room - _PROCESS_WIDTH - 2 * _ARROW
    inputs_width = sides * _INPUTS_SHARE
    outputs_width = sides * (1 - _INPUTS_SHARE)
    middle = left + inputs_width + _ARROW
    right = middle + _PROCESS_WIDTH + _ARROW
    shapes: list[Shape] = []
    for key, x, width in (
        ("inputs", left, inputs_width),
        ("processes", middle, _PROCESS_WIDTH),
        ("outputs", right, outputs_width),
    ):
        heading = (line_of(words(f"rendering.{key}"), lang),)
        shapes.append(Box(x, y - _INSET, width, LINE_HEIGHT, heading, ink="muted"))
    y += LINE_HEIGHT

    fed_from: float | None = None  # The bottom of the process above, if that feeds this one.
    for process in processes:
        name = line_of(process.name, lang)
        lines = _name_lines(name, _PROCESS_WIDTH)
        inputs = _side_lines(process.inputs, lang, inputs_width)
        outputs = _side_lines(process.outputs, lang, outputs_width)
        height = len(lines) * LINE_HEIGHT + 2 * _INSET
        row_height = max(height, _side_height(inputs), _side_height(outputs))
        level = y + row_height / 2
        top = y + (row_height - height) / 2
        shapes.append(
            Box(middle, top, _PROCESS_WIDTH, height, lines, ink="paper", fill="main", title=name)
        )
        if inputs:
            shapes += _side_box(inputs, left, level, inputs_width)
            shapes.append(Polyline(((middle - _ARROW, level), (middle, level)), arrow=True))
        if outputs:
            shapes += _side_box(outputs, right, level, outputs_width)
            shapes.append(Polyline(((right - _ARROW, level), (right, level)), arrow=True))
        if fed_from is not None:
            x = middle + _PROCESS_WIDTH / 2
            shapes.append(Polyline(((x, fed_from), (x, top)), arrow=True))
        fed_from = top + height if process.feeds_next else None
        y += row_height + 2 * _TILE_GAP
    return ShapeGroup(shapes, bottom=y - 2 * _TILE_GAP)


def _name_lines(name: str, width: float) -> tuple[str, ...]:
    return wrap_text(name, (width - 2 * _INSET) / TYPE_SIZE, _MOST_LINES)


def _side_lines(phrases: Sequence[Phrase], lang: Language, width: float) -> tuple[str, ...]:
    room = (width - 2 * _INSET) / _SMALL_TYPE
    lines: list[str] = []
    for phrase in phrases:
        lines += wrap_text(line_of(phrase, lang), room, _MOST_LINES)
    return tuple(lines)


def _side_height(lines: Sequence[str]) -> float:
    return len(lines) * _SMALL_TYPE * LINE_HEIGHT / TYPE_SIZE + 2 * _INSET


def _side_box(lines: tuple[str, ...], x: float, level: float, width: float) -> list[Shape]:
    height = _side_height(lines)
    y = level - height / 2
    return [
        Box(x, y, width, height, fill="paper", stroke="soft"),
        Box(x + _INSET, y, width - _INSET, height, lines, "left", type_size=_SMALL_TYPE),
    ]
