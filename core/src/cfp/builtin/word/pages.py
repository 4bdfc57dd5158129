"""The page on which each heading falls, for contents that are read without Word updating them.

Line heights are exact and the fonts are known, so setting the text can be followed closely. A
heading, table or figure that might fall on either of two pages is told to start the second.
A chart that nearly fits is made lower. Any other figure that does not fit waits while the rest of
its section fills the page.
"""

from collections.abc import Iterator, Sequence

import attrs

from cfp.base.text import Language
from cfp.builtin.layout.outline import Chart, Figure, Part
from cfp.builtin.word import measures
from cfp.builtin.word.slabs import Setter, Slab
from cfp.model.document import Bullets, Section

_HEIGHT = measures.TEXT_HEIGHT / 20
_DOUBT, _DOUBT_A_ROW, _MOST_DOUBT = 20.0, 0.5, 45.0
"""Points by which Word may differ. What has less to spare goes to the next page."""
_MOST_SQUEEZE = 0.2
_FIXED = Section | Figure
"""What a figure that waits for the next page may not pass."""


@attrs.frozen
class Pages:
    numbers: dict[int, int] = attrs.Factory(dict)
    """By a section's serial."""
    breaks: set[int] = attrs.Factory(set)
    scales: dict[int, float] = attrs.Factory(dict)
    order: list[Part] = attrs.Factory(list)
    """The parts as they are set, none within another."""

    def starts_page(self, part: Part) -> bool:
        return id(part) in self.breaks

    def scale_of(self, chart: Part) -> float:
        """How much of its height it keeps."""
        return self.scales.get(id(chart), 1.0)


def paginate(parts: Sequence[Part], lang: Language) -> Pages:
    filler, setter = _Filler(), Setter(lang)
    slabs = (slab for part in _in_turn(parts) for slab in _begun(part, setter.slabs(part)))
    waiting: list[Slab] = []
    since = 0
    for group in _kept_together(slabs):
        if waiting and group[0].begins:
            ends_wait = any(slab.opens and isinstance(slab.opens.block, _FIXED) for slab in group)
            if ends_wait or filler.page > since or not filler.fits(group):
                filler.place(waiting)
                waiting = []
        first = group[0].opens
        if first and isinstance(first.block, Chart):
            filler.squeeze(group)
        if first and isinstance(first.block, Figure) and not filler.fits(group):
            waiting, since = group, filler.page
        else:
            filler.place(group)
    if waiting:
        filler.place(waiting)
    return filler.pages


def _in_turn(parts: Sequence[Part]) -> Iterator[Part]:
    """Each heading, block and bullet on its own, for a figure to come between."""
    for part in parts:
        if isinstance(part.block, Bullets):
            yield from (Part(Bullets((item,))) for item in part.block.items)
        else:
            yield attrs.evolve(part, parts=())
            yield from _in_turn(part.parts)


def _begun(part: Part, slabs: Iterator[Slab]) -> Iterator[Slab]:
    if first := next(slabs, None):
        yield first._replace(begins=part)
        yield from slabs


class _Filler:
    def __init__(self) -> None:
        self.pages, self.page = Pages(), 1
        self._used, self._owed, self._doubt = 0.0, 0.0, _DOUBT

    def fits(self, group: list[Slab]) -> bool:
        doubt = self._doubt * group[0].can_start_page
        return not self._used or self._used + self._height(group) + doubt <= _HEIGHT

    def squeeze(self, group: list[Slab]) -> None:
        """Lower the chart that opens the group, where a little is enough for it to fit."""
        chart = group[0]
        over = self._used + self._height(group) + self._doubt + 1 - _HEIGHT
        if 0 < over <= _MOST_SQUEEZE * chart.height:
            self.pages.scales[id(chart.opens)] = 1 - over / chart.height
            group[0] = chart._replace(height=chart.height - over)

    def place(self, group: list[Slab]) -> None:
        first, height = group[0], self._height(group)
        if not self.fits(group):
            might_fit = _HEIGHT - self._used > max(_DOUBT, height - 3 * _DOUBT - self._doubt)
            self.page, self._used = self.page + 1, first.repeated - max(self._owed, first.before)
            if first.can_start_page and might_fit:
                self.pages.breaks.add(id(first.opens))
                self._used, self._doubt = self._used + first.before, _DOUBT
        self._doubt = min(self._doubt + _DOUBT_A_ROW * bool(first.repeated), _MOST_DOUBT)
        for slab in group:
            if slab.begins:
                self.pages.order.append(slab.begins)
                if slab.begins.serial:
                    self.pages.numbers[slab.begins.serial] = self.page
        more, self._used = divmod(self._used + height, _HEIGHT)
        self.page, self._owed = self.page + int(more), group[-1].after
        row = group[-1]
        for _ in range(row.alike):
            if self._used + row.height > _HEIGHT:
                self.page, self._used = self.page + 1, row.repeated
            self._used += row.height

    def _height(self, group: list[Slab]) -> float:
        height, space = 0.0, self._owed
        for slab in group:
            height, space = height + max(space, slab.before) + slab.height, slab.after
        return height


def _kept_together(slabs: Iterator[Slab]) -> Iterator[list[Slab]]:
    group: list[Slab] = []
    for slab in slabs:
        group.append(slab)
        if not slab.keep:
            yield group
            group = []
    if group:
        yield group
