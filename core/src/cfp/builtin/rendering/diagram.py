"""The system boundary: stages down the page, and a dashed frame round those included."""

from collections.abc import Sequence
from itertools import groupby

from cfp.base.text import Language
from cfp.base.translations import words
from cfp.builtin.rendering.flowchart import flowchart, tiles
from cfp.builtin.rendering.shapes import LINE_HEIGHT, TYPE_SIZE, Box, Drawing, Polyline, Shape
from cfp.builtin.rendering.wording import line_of, text_of, wrap_text
from cfp.model.document import Diagram, DiagramStage

_MARGIN, _PADDING, _GAP = 12, 8, 16
_MOST_TILES = 24
_GREYED = ("faint", "rule", "ink")


def draw_diagram(diagram: Diagram, lang: Language, width: float) -> Drawing:
    sheet = _Sheet(diagram, lang, width)
    for included, stages in groupby(diagram.stages, key=lambda stage: stage.included):
        if included:
            sheet.add_framed(list(stages))
        else:
            for stage in stages:
                sheet.add(stage)
    return Drawing(width, sheet.y - _GAP + 1, tuple(sheet.shapes))


class _Sheet:
    def __init__(self, diagram: Diagram, lang: Language, width: float) -> None:
        self._diagram, self._lang, self._width = diagram, lang, width
        self._title_width = 84
        self._last_bottom: float | None = None
        self.shapes: list[Shape] = []
        self.y = 1.0

    def add_framed(self, stages: Sequence[DiagramStage]) -> None:
        top, behind = self.y, len(self.shapes)
        left = _MARGIN + self._title_width
        room = self._width - left - _MARGIN
        label = wrap_text(line_of(self._diagram.boundary_label, self._lang), room / TYPE_SIZE, 2)
        height = len(label) * LINE_HEIGHT + _PADDING
        self.shapes.append(Box(left, top, room, height, label, "right", ink="contrast"))
        self.y += height
        for stage in stages:
            self.add(stage)
        bottom = self.y - _GAP + _MARGIN
        frame = Box(1, top, self._width - 2, bottom - top, stroke="contrast", dashed=True)
        self.shapes.insert(behind, frame)
        self.y += _MARGIN

    def add(self, stage: DiagramStage) -> None:
        title = text_of(stage.title, self._lang)
        lines = wrap_text(title, (self._title_width - _PADDING) / TYPE_SIZE, 4)
        items, bottom = self._items(stage)
        height = max(bottom - self.y, len(lines) * LINE_HEIGHT + _PADDING) + _PADDING
        ground, fill, ink = ("tint", "main", "paper") if stage.included else _GREYED
        self.shapes += [
            Box(_MARGIN, self.y, self._width - 2 * _MARGIN, height, fill=ground),
            Box(_MARGIN, self.y, self._title_width, height, lines, ink=ink, fill=fill, title=title),
            *items,
        ]
        if self._last_bottom is not None:
            x = _MARGIN + self._title_width / 2
            self.shapes.append(Polyline(((x, self._last_bottom), (x, self.y)), arrow=True))
        self._last_bottom = self.y + height
        self.y += height + _GAP

    def _items(self, stage: DiagramStage) -> tuple[list[Shape], float]:
        """The stage's boxes and arrows, and how far down they reach."""
        x, y = _MARGIN + self._title_width + _PADDING, self.y + _PADDING
        room = self._width - _MARGIN - _PADDING - x
        names = [text_of(item, self._lang) for item in stage.items]
        if not (names or stage.included):
            note = (text_of(words("rendering.excluded"), self._lang),)
            return [Box(x, y, room, LINE_HEIGHT, note, "left", ink="muted")], y + LINE_HEIGHT
        if len(names) > _MOST_TILES:
            more = words("rendering.more_items", count=len(names) - _MOST_TILES + 1)
            names[_MOST_TILES - 1 :] = [text_of(more, self._lang)]
        shapes: list[Shape] = []
        bottom = y
        if stage.processes:
            shapes, bottom = flowchart(stage.processes, self._lang, (x, y), room)
            y = bottom + _PADDING
        if names:
            boxes, bottom = tiles(names, (x, y), room, stage.included)
            shapes += boxes
        return shapes, bottom
