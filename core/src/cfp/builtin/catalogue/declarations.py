"""The declarations, or the PACT files, of many products at once."""

import enum
from collections.abc import Iterator, Sequence
from pathlib import Path

import attrs

from cfp.api.exporting import refuse_draft
from cfp.base.file_names import LONGEST_STEM, FileNames
from cfp.base.files import write_files
from cfp.base.problems import Problem, StudyError
from cfp.base.text import Language
from cfp.base.translations import words
from cfp.builtin.calc_and_check.grid_files import grid_csv
from cfp.builtin.catalogue.listing import ProductSummary, Summariser
from cfp.builtin.catalogue.selection import Catalogue, Progress
from cfp.builtin.iso14067.report.formatting import kg_per_unit, quantity_label
from cfp.builtin.iso14067.report.status_notices import with_notice_of_blanks
from cfp.builtin.pact.api import pact_file
from cfp.builtin.rendering.bilingual import SET_IN, in_both_languages
from cfp.builtin.reporting.numbers import shared_identifiers
from cfp.model.document import Document, Grid, ReportRequest
from cfp.model.footprint import Footprint
from cfp.model.study import Study
from cfp.plugins.discovery import find_plugin
from cfp.plugins.extension_types import ExportRequest

_MOST_PROBLEMS = 20


class DeclarationKind(enum.StrEnum):
    """The forms in which declarations can be written."""

    WORD = "word"
    BILINGUAL = "bilingual"
    HTML = "html"
    PACT = "pact"


_SUFFIXES = {
    DeclarationKind.WORD: ".docx",
    DeclarationKind.BILINGUAL: ".docx",
    DeclarationKind.HTML: ".html",
    DeclarationKind.PACT: ".json",
}


@attrs.frozen(kw_only=True)
class Declared:
    """One file that `write_declarations` wrote, and the result that it states.

    Attributes:
        file: The file's name within the folder or the .zip file.
        summary: The product's footprint and verdict.
        has_blanks: Whether the file marks something that is still to be completed, such as the
            producer's address.
    """

    file: str
    summary: ProductSummary
    has_blanks: bool


def write_all(
    catalogue: Catalogue,
    indices: Sequence[int],
    target: Path,
    *,
    kind: DeclarationKind,
    lang: Language,
    progress: Progress | None,
) -> list[Declared]:
    """Write every file and a list of them, or else none."""
    _refuse_shared_identifiers(catalogue, indices, kind)
    summariser = Summariser(catalogue)
    written: list[Declared] = []

    def files() -> Iterator[tuple[str, bytes]]:
        names = FileNames()
        problems: list[Problem] = []
        for index, footprint in zip(
            indices, catalogue.calculate_each(indices, progress), strict=True
        ):
            refuse_draft(footprint)
            try:
                content, has_blanks = _content(catalogue.study, footprint, kind, lang)
            except StudyError as error:
                # StudyError drops repeats, such as one key of the study that every product lacks.
                problems = list(StudyError([*problems, *error.problems]).problems)
                if len(problems) >= _MOST_PROBLEMS:
                    break
                continue
            summary = summariser.of(index, footprint)
            name = names.new(_stem(summary, kind), _SUFFIXES[kind])
            written.append(Declared(file=name, summary=summary, has_blanks=has_blanks))
            yield name, content
        if problems:
            raise StudyError(problems)
        yield _index_name(target, lang), grid_csv(_index(catalogue.study, written), lang)

    write_files(target, files())
    return written


def _index_name(target: Path, lang: Language) -> str:
    """A name that is free, since a folder may already hold the list of an earlier selection."""
    present = []
    if target.is_dir():
        present = [path.name for path in target.iterdir()]
    return FileNames(present).new(words("products.index").render(lang), ".csv")


def _refuse_shared_identifiers(
    catalogue: Catalogue, indices: Sequence[int], kind: DeclarationKind
) -> None:
    outputs = catalogue.outputs
    chosen = {outputs[index].product for index in indices}
    if kind is DeclarationKind.PACT:
        ids = {output.product: output.product_id or "" for output in outputs}
        if catalogue.main is not None and not ids[catalogue.main]:
            ids[catalogue.main] = catalogue.study.settings.product_id or ""
        problems = shared_identifiers(outputs, ids, "product_id", chosen)
    else:
        problems = shared_identifiers(outputs, catalogue.numbers, "report_number", chosen)
    if problems:
        raise StudyError(problems[:_MOST_PROBLEMS])


def _content(
    study: Study, footprint: Footprint, kind: DeclarationKind, lang: Language
) -> tuple[bytes, bool]:
    """The file, and whether it has blanks."""
    # Late, since listing the commands imports this module, and templates are slow to load.
    from cfp.builtin.html.page import render_html
    from cfp.builtin.word.package import render_word

    if kind is DeclarationKind.PACT:
        return pact_file(ExportRequest(study=study, footprint=footprint, lang=lang)), False
    request = ReportRequest(kind="summary", footprint=footprint)
    plain = find_plugin(study.standard.id).one("cfp_report", Document, request=request)
    document = with_notice_of_blanks(plain)
    has_blanks = document.notices != plain.notices
    if kind is DeclarationKind.BILINGUAL:
        return render_word(in_both_languages(document), SET_IN), has_blanks
    if kind is DeclarationKind.HTML:
        return render_html(document, lang), has_blanks
    return render_word(document, lang), has_blanks


def _stem(summary: ProductSummary, kind: DeclarationKind) -> str:
    """The number is kept whole where a long name is cut, since it tells two such names apart."""
    ending = f" {summary.number}"
    if kind is DeclarationKind.BILINGUAL:
        ending += " zh-en"
    return summary.product[: max(16, LONGEST_STEM - len(ending))] + ending


def _index(study: Study, written: Sequence[Declared]) -> Grid:
    """The list of the files. It may go to a customer, so it holds nothing that they do not."""
    per = kg_per_unit(study.standard)
    headers = (
        words("products.number"),
        words("catalogue.product"),
        words("products.model"),
        words("catalogue.declared_unit"),
        words("catalogue.total", unit=study.standard.result_unit),
        words("report.self_check"),
        words("products.file"),
    )
    rows = tuple(
        (
            declared.summary.number,
            declared.summary.product,
            declared.summary.model,
            quantity_label(declared.summary.declared_unit),
            declared.summary.total / per,
            declared.summary.verdict,
            declared.file,
        )
        for declared in written
    )
    return Grid(caption="", headers=headers, rows=rows)
