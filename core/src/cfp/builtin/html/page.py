"""The page: the templates, and the drawings that they set as SVG."""

import base64
import io
import math
import re
from collections.abc import Iterable
from functools import partial

from cfp.base.text import Language
from cfp.builtin.html.charts import draw_bars, draw_histogram, draw_tornado
from cfp.builtin.html.rows import branches, table_row
from cfp.builtin.rendering.diagram import draw_diagram
from cfp.builtin.rendering.outline import Figure, outline, summary_parts
from cfp.builtin.rendering.photos import size_on_page
from cfp.builtin.rendering.sankey import draw_sankey
from cfp.builtin.rendering.shapes import PAGE_WIDTH, Drawing, Point, Polyline
from cfp.builtin.rendering.templating import DeferredMarkup, environment
from cfp.builtin.rendering.waterfall import draw_waterfall
from cfp.model.document import (
    BarChart,
    Diagram,
    Document,
    Histogram,
    Picture,
    Sankey,
    Tornado,
    Waterfall,
)

_PHONE_WIDTH = 344
_BARB_LENGTH = 7
_BARB_RADIANS = 0.45


def render_html(document: Document, lang: Language) -> bytes:
    """A document as one HTML file, with its styles, charts and pictures inside it."""
    templates = environment("cfp.builtin.html", lang)
    deferred = DeferredMarkup()

    def later(markup: Iterable[str]) -> str:
        return deferred.mark(map(str.encode, markup))

    templates.filters.update(
        drawings=partial(_drawings, lang=lang),
        arrowhead=_arrowhead,
        css_string=_css_string,
        row=table_row,
        rows_later=lambda rows, numeric: later(f"{table_row(row, numeric)}\n" for row in rows),
        branches_later=lambda tree: later(branches(tree.branches, tree.total, lang)),
        image=_image,
        px=lambda length: f"{round(length, 1):g}",
    )
    page = templates.get_template("page.html")
    parts = outline(document, lang)
    summary = summary_parts(document, lang)
    text = page.render(document=document, parts=parts, summary=summary).encode()
    file = io.BytesIO()
    file.writelines(deferred.fill_in(text))
    return file.getvalue()


def _image(picture: Picture, logo: bool = False) -> dict[str, object]:
    width, _ = size_on_page(picture, logo=logo)
    content = base64.b64encode(picture.content).decode()
    return {"src": f"data:image/{picture.format};base64,{content}", "width": round(width)}


def _drawings(figure: Figure, lang: Language) -> dict[str, Drawing]:
    """By CSS class. A phone gets a drawing of its own, as a shrunken one could not be read."""
    match figure:
        case Sankey():
            return {"scrolled": draw_sankey(figure, lang, PAGE_WIDTH)}
        case Diagram():
            return {"scrolled": draw_diagram(figure, lang, PAGE_WIDTH)}
        case Waterfall():
            return {"scrolled": draw_waterfall(figure, lang, PAGE_WIDTH)}
        case Picture():
            return {}
        case BarChart():
            draw = partial(draw_bars, figure, lang)
        case Tornado():
            draw = partial(draw_tornado, figure, lang)
        case Histogram():
            draw = partial(draw_histogram, figure, lang)
    return {"wide": draw(PAGE_WIDTH), "narrow": draw(_PHONE_WIDTH)}


def _css_string(text: str) -> str:
    """In a style sheet HTML's escapes mean nothing, and CSS's own are needed."""
    return re.sub(r"[^\w ]", lambda character: f"\\{ord(character[0]):x} ", text)


def _arrowhead(line: Polyline) -> list[Point]:
    """The corners of a triangle whose tip is the line's last point."""
    (from_x, from_y), (x, y) = line.points[-2:]
    heading = math.atan2(y - from_y, x - from_x)
    corners = [(x, y)]
    for angle in (heading - _BARB_RADIANS, heading + _BARB_RADIANS):
        corners.append((x - _BARB_LENGTH * math.cos(angle), y - _BARB_LENGTH * math.sin(angle)))
    return corners
