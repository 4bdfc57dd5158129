"""The system boundary: stages down the page, and a dashed frame round those included."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from cfp.base.text import Language, Phrase
from cfp.base.translations import words
from cfp.builtin.rendering.flowchart import ShapeGroup, draw_flowchart, draw_tiles
from cfp.builtin.rendering.shapes import LINE_HEIGHT, TYPE_SIZE, Box, Drawing, Polyline, Shape
from cfp.builtin.rendering.wording import line_of, text_of, wrap_text
from cfp.model.document import Diagram, DiagramStage

_MARGIN = 12
_PADDING = 8
_GAP = 16
_TITLE_WIDTH = 84
_MOST_TILES = 24


class _BandColours(NamedTuple):
    ground: str
    title_fill: str
    title_ink: str


_INCLUDED = _BandColours(ground="tint", title_fill="main", title_ink="paper")
_GREYED = _BandColours(ground="faint", title_fill="rule", title_ink="ink")


def draw_diagram(diagram: Diagram, lang: Language, width: float) -> Drawing:
    """A band for each stage, joined by arrows. The drawing is as tall as they need."""
    bands = _Bands(lang, width)
    for included, stages in groupby(diagram.stages, key=lambda stage: stage.included):
        if included:
            bands.add_in_frame(list(stages), diagram.boundary_label)
        else:
            for stage in stages:
                bands.add(stage)
    return Drawing(width, bands.y - _GAP + 1, tuple(bands.shapes))


class _Bands:
    """The stages that are drawn so far. `y` is where the next one starts."""

    def __init__(self, lang: Language, width: float) -> None:
        self._lang = lang
        self._width = width
        self._last_bottom: float | None = None
        self.shapes: list[Shape] = []
        self.y = 1.0

    def add_in_frame(self, stages: Sequence[DiagramStage], label: Phrase) -> None:
        top = self.y
        behind = len(self.shapes)
        left = _MARGIN + _TITLE_WIDTH
        room = self._width - left - _MARGIN
        lines = wrap_text(line_of(label, self._lang), room / TYPE_SIZE, most=2)
        height = len(lines) * LINE_HEIGHT + _PADDING
        self.shapes.append(Box(left, top, room, height, lines, "right", ink="contrast"))
        self.y += height
        for stage in stages:
            self.add(stage)
        bottom = self.y - _GAP + _MARGIN
        frame = Box(1, top, self._width - 2, bottom - top, stroke="contrast", dashed=True)
        self.shapes.insert(behind, frame)
        self.y += _MARGIN

    def add(self, stage: DiagramStage) -> None:
        title = text_of(stage.title, self._lang)
        lines = wrap_text(title, (_TITLE_WIDTH - _PADDING / 2) / TYPE_SIZE, most=4)
        content = self._content(stage)
        height = max(content.bottom - self.y, len(lines) * LINE_HEIGHT + _PADDING) + _PADDING
        ground, fill, ink = _INCLUDED if stage.included else _GREYED
        self.shapes += [
            Box(_MARGIN, self.y, self._width - 2 * _MARGIN, height, fill=ground),
            Box(_MARGIN, self.y, _TITLE_WIDTH, height, lines, ink=ink, fill=fill, title=title),
            *content.shapes,
        ]
        if self._last_bottom is not None:
            x = _MARGIN + _TITLE_WIDTH / 2
            self.shapes.append(Polyline(((x, self._last_bottom), (x, self.y)), arrow=True))
        self._last_bottom = self.y + height
        self.y += height + _GAP

    def _content(self, stage: DiagramStage) -> ShapeGroup:
        """The boxes and arrows to the right of the stage's title."""
        x = _MARGIN + _TITLE_WIDTH + _PADDING
        y = self.y + _PADDING
        room = self._width - _MARGIN - _PADDING - x
        names = [text_of(item, self._lang) for item in stage.items]
        if not (names or stage.included):
            note = (text_of(words("rendering.excluded"), self._lang),)
            box = Box(x, y, room, LINE_HEIGHT, note, "left", ink="muted")
            return ShapeGroup([box], bottom=y + LINE_HEIGHT)
        if len(names) > _MOST_TILES:
            more = words("rendering.more_items", count=len(names) - _MOST_TILES + 1)
            names[_MOST_TILES - 1 :] = [text_of(more, self._lang)]
        shapes: list[Shape] = []
        bottom = y
        if stage.processes:
            shapes, bottom = draw_flowchart(stage.processes, self._lang, (x, y), room)
            y = bottom + _PADDING
        if names:
            tiles, bottom = draw_tiles(names, (x, y), room, included=stage.included)
            shapes += tiles
        return ShapeGroup(shapes, bottom)
