"""The parts of a .docx file, whose XML comes from templates."""

import itertools
import re
from functools import partial

from cfp.base.text import Language
from cfp.builtin.rendering import outline
from cfp.builtin.rendering.photos import Turn, size_on_page, turn_of
from cfp.builtin.rendering.shapes import PAGE_WIDTH
from cfp.builtin.rendering.templating import DeferredMarkup, environment
from cfp.builtin.word import page_sizes
from cfp.builtin.word.archive import OpcPackage
from cfp.builtin.word.charts import drawing_of, plot_of, workbook_of
from cfp.builtin.word.rows import table_rows
from cfp.model.document import Document, Picture

_EMU_PER_PIXEL = 9525
_TABLES_OF_A_SHORT_REPORT = 18
"""Its contents list only the chapters, and share the summary's page."""
_MAIN = "word/document.xml"
_SUPPORTING_PARTS = ("styles", "numbering", "settings", "fontTable", "theme")


def render_word(document: Document, lang: Language) -> bytes:
    """A document as the bytes of a .docx file."""
    return _WordFile(document, lang).to_bytes()


class _WordFile:
    """Renders the templates, which call back to add each chart and picture to the package."""

    def __init__(self, document: Document, lang: Language) -> None:
        self._lang = lang
        self._package = OpcPackage()
        self._chart_numbers = itertools.count(1)
        self._picture_numbers = itertools.count(1)
        self._rows = DeferredMarkup()
        self._parts = outline.outline(document, lang)
        self._templates = environment("cfp.builtin.word", lang)
        self._templates.filters.update(emu=lambda pixels: round(pixels * _EMU_PER_PIXEL))
        self._templates.globals.update(
            document=document,
            add_chart=self._add_chart,
            summary=outline.summary_parts(document, lang),
            add_picture=self._add_picture,
            rows_later=lambda grid: self._rows.mark(table_rows(grid)),
            drawing_of=partial(drawing_of, lang=lang),
            style_sizes=page_sizes.styles(
                lang, report=document.cover is not None, small_type=document.small_type
            ),
            text_width=page_sizes.TEXT_WIDTH,
            label_width=page_sizes.LABEL_WIDTH,
            page_margin=page_sizes.PAGE_MARGIN,
            is_short=outline.count_tables(self._parts) <= _TABLES_OF_A_SHORT_REPORT,
            short_facts=page_sizes.SHORT_FACTS,
            tallest=page_sizes.TALLEST_DRAWING,
            next_id=itertools.count(1).__next__,
            page_width=PAGE_WIDTH,
        )

    def to_bytes(self) -> bytes:
        add = self._package.add
        for name in _SUPPORTING_PARTS:
            add(f"word/{name}.xml", name, [self._xml(name)], _MAIN)
        footer_id = add("word/footer1.xml", "footer", [self._xml("footer")], _MAIN)
        text = self._xml("document", parts=self._parts, footer_id=footer_id)
        add(_MAIN, "document", self._rows.fill_in(text))
        add("docProps/core.xml", "core", [self._xml("core")])
        return self._package.to_bytes()

    def _add_chart(self, chart: outline.Chart) -> tuple[str, float]:
        """Returns the id by which the text refers to the chart, and the chart's height."""
        number = next(self._chart_numbers)
        plot = plot_of(chart, self._lang)
        name = f"word/charts/chart{number}.xml"
        data_name = f"word/embeddings/chart{number}.xlsx"
        data_id = self._package.add(data_name, "workbook", [workbook_of(plot)], source=name)
        xml = self._xml("chart", plot=plot, data_id=data_id)
        return self._package.add(name, "chart", [xml], source=_MAIN), plot.height

    def _add_picture(self, picture: Picture, logo: bool) -> tuple[str, Turn, float, float]:
        """Returns the id by which the text refers to the picture, its turn and its size before."""
        name = f"word/media/picture{next(self._picture_numbers)}.{picture.format}"
        turn = turn_of(picture)
        width, height = size_on_page(picture, logo=logo)
        if turn.is_sideways:
            width, height = height, width
        picture_id = self._package.add(name, picture.format, [turn.content], source=_MAIN)
        return picture_id, turn, width, height

    def _xml(self, template: str, **values: object) -> bytes:
        xml = self._templates.get_template(f"{template}.xml").render(values)
        # The templates' own line breaks and indents would only swell the file.
        return re.sub(r">\s*\n\s*<", "><", xml).strip().encode()
