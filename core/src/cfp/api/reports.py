"""Writing a study's report."""

from pathlib import Path

from cfp.api.analysis import analysed
from cfp.api.studies import PathLike, calculate, language
from cfp.base.catalogue import words
from cfp.base.files import write_file
from cfp.base.problems import Place
from cfp.base.text import Language
from cfp.model.analysis import DRAWS
from cfp.model.document import Document, ReportRequest
from cfp.model.footprint import Footprint
from cfp.model.study import Study
from cfp.plugins.discovery import find_plugin


def write_report(
    study: Study,
    path: PathLike,
    *,
    product: str | None = None,
    lang: Language = "en",
    summary: bool = False,
    draws: int = DRAWS,
    seed: int = 0,
    overwrite: bool = False,
) -> Footprint:
    """Write the report (.docx, .html) or the calculation (.xlsx), and return its footprint.

    `summary` writes the one-page declaration. A file of the study's own is never overwritten.
    """
    target, lang = Path(path), language(lang)
    suffix, at = target.suffix.lower(), Place(str(target))
    if suffix not in (".docx", ".html", ".htm", ".xlsx"):
        raise words.refusal("report.suffix", at)
    if summary and suffix == ".xlsx":
        raise words.refusal("report.summary_suffix", at)
    if summary or suffix == ".xlsx":
        footprint, spread, swings = calculate(study, product), None, None
    else:
        footprint, spread, swings = analysed(study, product, draws, seed)
    if suffix == ".xlsx":
        from cfp.reports.calculation import calculation_workbook

        content = calculation_workbook(footprint, lang)
    else:
        request = ReportRequest(
            kind="summary" if summary else "full",
            footprint=footprint,
            uncertainty=spread,
            sensitivity=swings,
        )
        document = find_plugin(study.standard.id).one("cfp_report", Document, request=request)
        content = _rendered(document, suffix, lang)
    write_file(target, content, overwrite=overwrite, inputs=study.checksums)
    return footprint


def _rendered(document: Document, suffix: str, lang: Language) -> bytes:
    if suffix == ".docx":
        from cfp.reports.word import render_word

        return render_word(document, lang)
    from cfp.reports.html import render_html

    return render_html(document, lang)
