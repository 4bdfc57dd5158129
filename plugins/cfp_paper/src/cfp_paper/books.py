"""A notebook's bill from its size, its pages and the plant's own table of papers."""

import collections
import functools
import re
import unicodedata
from pathlib import Path
from typing import ClassVar

import attrs

from cfp.sector import (
    Bill,
    CodeTable,
    Ingredient,
    NumberCell,
    Quantity,
    QuantityCell,
    Study,
    Table,
    TextCell,
    column,
    formula_figure,
    name_key,
    read_data,
    sides_in_metres,
    with_specified_bills,
)
from cfp_paper.tables import BookFlow, BookOutput
from cfp_paper.translations import vocabulary, words

_EXTENT = re.compile(r"(?P<count>[1-9]\d*)\s*(?P<word>\D*)")
_PAGES = vocabulary.term("extent.pages")
_LEAVES = vocabulary.term("extent.leaves")


@attrs.frozen(kw_only=True)
class BookPaper(Ingredient):
    """A row of `papers`: the text block, the cover or another part of a make-up."""

    table: ClassVar[Table] = Table("papers", "用纸配置", words("books.table"), since=2)

    code: str = column(
        TextCell(),
        zh="用纸",
        help_en="The make-up, as a product has it under paper in outputs.",
        help_zh="用纸方案的名称或代号，与“产出”表的“用纸”一致。",
        required=True,
    )
    grammage: Quantity = column(
        QuantityCell(("g/m2",), bare="g/m2", positive=True),
        zh="克重",
        help_en="A bare number is g/m2.",
        help_zh="只填数字时按 g/m2 计。",
        required=True,
        aliases=("定量",),
    )
    leaves: float | None = column(
        NumberCell(positive=True),
        zh="张数",
        help_en="Leaves of the finished size: 2 for a cover. Blank: the text, by its pages.",
        help_zh="按成品尺寸计的张数，如封面加封底填 2。内页留空，按产品的页数计。",
    )


def with_books(study: Study) -> Study:
    """The study with a bill for each notebook that names a make-up in the table `papers`."""
    make_ups = CodeTable(study, BookPaper, "code")
    if not make_ups:
        return study
    _refuse_pooled_grades(study)
    return with_specified_bills(study, functools.partial(_specify_book, make_ups))


def _refuse_pooled_grades(study: Study) -> None:
    """Refuse two grades of paper that are bought under one name, with different factors.

    Rows of one name are divided together, so each book would bear both grades' factors.
    """
    grammages = collections.defaultdict(set)
    for part in study.rows(BookPaper):
        grammages[name_key(part.name)].add(part.grammage.to("g/m2"))
    first_rows: dict[tuple[str, str], BookFlow] = {}
    for row in study.rows(BookFlow):
        paper = name_key(row.billed_as or row.name)
        is_shared_paper = row.kind == "material" and row.grammage and not row.product
        if is_shared_paper and len(grammages[paper]) > 1:
            first = first_rows.setdefault((name_key(row.process), paper), row)
            if first.grammage != row.grammage and first.factor != row.factor:
                raise words.refusal("books.two_grades", row.at.in_column("name"), name=row.name)


def _specify_book(
    make_ups: CodeTable[BookPaper], book: BookOutput
) -> tuple[BookOutput, list[Bill]]:
    """The book and its bill. A book that was not weighed gets the mass of its papers."""
    if book.paper is None:
        return book, []
    parts = make_ups.rows(book.paper, "paper")
    text_blocks = [part for part in parts if part.leaves is None]
    if len(text_blocks) > 1:
        at = text_blocks[1].at.in_column("leaves")
        raise words.refusal("books.two_texts", at, code=book.paper)
    sides = _page_sides_in_metres(book)
    bill = [_paper_for_one_book(book, part, sides) for part in parts]
    mass = Quantity.of(sum(paper.amount for paper in bill), "g/pcs")
    return attrs.evolve(book, unit_mass=book.unit_mass or mass), bill


def _page_sides_in_metres(book: BookOutput) -> list[float]:
    size = book.size or ""
    sides = _read_formats().get(name_key(size)) or sides_in_metres(size, count=2)
    if sides is None:
        raise words.refusal("books.needs_size", "size", name=book.product)
    return sides


@functools.cache
def _read_formats() -> dict[str, list[float]]:
    """The width and height in metres of each trimmed size of ISO 216, such as A5."""
    formats = {}
    for row in read_data(Path(__file__).parent / "data" / "formats.csv"):
        width = float(row["width_mm"]) / 1000
        height = float(row["height_mm"]) / 1000
        formats[name_key(row["format"])] = [width, height]
    return formats


def _paper_for_one_book(book: BookOutput, part: BookPaper, sides: list[float]) -> Bill:
    """Grams = width × height × leaves × grammage. The standard has no such formula."""
    leaves = part.leaves or _count_text_leaves(book)
    width, height = sides
    grams = Quantity.of(width * height * leaves * part.grammage.to("g/m2"), "g")
    area = f"{formula_figure(width)} m × {formula_figure(height)} m"
    return Bill.specified(
        part,
        product=book.product,
        amount=grams.value,
        unit=grams.unit,
        per=Quantity.of(1, "pcs"),
        working=f"{area} × {formula_figure(leaves)} × {part.grammage}",
    )


def _count_text_leaves(book: BookOutput) -> float:
    """The leaves of the text block, from the column `pages`. A leaf has two pages.

    Shops use one Chinese word for both pages and leaves, so that word is refused.
    """
    pages = unicodedata.normalize("NFKC", book.pages or "").strip()
    if extent := _EXTENT.fullmatch(pages):
        count = int(extent["count"])
        if _LEAVES.whole(extent["word"]):
            return count
        if not extent["word"] or _PAGES.whole(extent["word"]):
            return count / 2
    raise words.refusal("books.needs_pages", "pages", name=book.product)
