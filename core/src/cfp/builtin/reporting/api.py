"""Writing a study's report."""

from collections.abc import Iterable
from pathlib import Path

from cfp.api.calculating import PathLike, calculate, language, paths
from cfp.api.exporting import export, refuse_draft
from cfp.base.files import write_file
from cfp.base.problems import Place
from cfp.base.text import Language
from cfp.base.translations import words
from cfp.builtin.analysis.api import analysed, since
from cfp.builtin.iso14067.report.status_notices import with_notice_of_blanks
from cfp.builtin.reporting.numbers import with_report_number
from cfp.model.analysis import DRAWS
from cfp.model.document import Document, ReportRequest
from cfp.model.footprint import Footprint
from cfp.model.study import Study, require_footprint
from cfp.plugins.discovery import find_plugin
from cfp.plugins.extension_types import ExportFormat, ExportRequest, ReportFormat
from cfp.plugins.extensions import for_suffix, not_offered, offered, suffixes_of

PACK = ".zip"
LABELS = (".json", ".csv")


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
    attachments: Iterable[PathLike] = (),
    previous: Study | None = None,
    kind: str | None = None,
    bilingual: bool = False,
) -> Footprint:
    """Write the report (.docx, .html), the calculation (.xlsx) or a verifier's pack (.zip).

    `summary` writes the one-page declaration, or to .json or .csv its data for a label.
    `bilingual` writes it in Chinese and English. `attachments` are further files for a pack.
    With `previous`, the study of an earlier period, the report tracks the change since then. `kind`
    names one of the standard's own `documents`. A file of the study's own is never overwritten.
    Returns the footprint.
    """
    target, lang, attached = Path(path), language(lang), tuple(paths(attachments))
    chosen, is_pack = for_suffix(ReportFormat, target), target.suffix.lower() == PACK
    summary = summary or bilingual
    is_label = summary and chosen is None and target.suffix.lower() in LABELS
    if kind is None:
        lang = study.standard.report_language or lang
    else:
        _check_kind(study, kind, target, is_alone=bool(chosen) and not summary and not previous)
    if previous or is_label or bilingual:
        require_footprint(study)
    if chosen is None and not is_label:
        _check_export(target, summary)
    if attached and not is_pack:
        raise words.refusal("pack.attach_suffix", Place(str(target)))
    if previous and (summary or not (chosen or is_pack)):
        raise words.refusal("tracking.needs_full", Place(str(target)))
    protect_inputs(target, study, attached, previous.files if previous else ())
    if chosen is None and not (is_pack or is_label):
        return export(study, target, product=product, lang=lang, overwrite=overwrite)
    if summary or kind:
        footprint = with_report_number(calculate(study, product))
        request = ReportRequest(kind=kind or "summary", footprint=footprint)
    else:
        request = _full_request(study, product, draws, seed)
    footprint, document = request.footprint, _document(request)
    if previous:
        from cfp.builtin.analysis.tracking import with_tracking

        document = with_tracking(document, since(previous, study, footprint.product, draws, seed))
    if is_label:
        from cfp.builtin.reporting.label import label_bytes

        content = label_bytes(footprint, document, target.suffix.lower())
    elif chosen and bilingual:
        from cfp.builtin.rendering.bilingual import SET_IN, in_both_languages

        content = chosen.render(in_both_languages(document), SET_IN)
    elif chosen:
        content = chosen.render(document, lang)
    else:
        packed = ExportRequest(study=study, footprint=footprint, lang=lang, attachments=attached)
        content = _pack(packed, document)
    write_file(target, content, overwrite=overwrite, inputs=study.checksums)
    return footprint


def export_pack(request: ExportRequest) -> bytes:
    """The pack as `cfp export` writes it, with the report's defaults."""
    full = _full_request(request.study, request.footprint.product, DRAWS, 0)
    return _pack(request, _document(full))


def _check_kind(study: Study, kind: str, target: Path, *, is_alone: bool) -> None:
    standard = study.standard
    if kind not in standard.documents:
        kinds = list(standard.documents) or ["—"]
        raise words.refusal("supplements.no_such_kind", id=standard.id, kind=kind, kinds=kinds)
    if not is_alone:
        raise words.refusal("supplements.kind_alone", Place(str(target)), kind=kind)


def _check_export(target: Path, summary: bool) -> None:
    at = Place(str(target))
    exports = [offer for offer in offered(ExportFormat) if offer.for_verifiers]
    if not any(target.suffix.lower() in offer.suffixes for offer in exports):
        suffixes = [*suffixes_of(ReportFormat), *(offer.suffixes[0] for offer in exports)]
        raise not_offered(words.problem("report.suffix", at, suffixes=suffixes))
    if summary:
        raise words.refusal("report.summary_suffix", at)


def protect_inputs(
    target: Path, study: Study, attached: Iterable[Path] = (), others: Iterable[Path] = ()
) -> None:
    """Records and attachments are inputs too, though the study has no checksums of them."""
    if target.exists():
        from cfp.builtin.evidence.source_files import attached_files, evidence_files

        inputs = (*evidence_files(study), *attached_files(attached), *others)
        if target.resolve() in {path.resolve() for path in inputs}:
            raise words.refusal("files.over_input", Place(str(target)))


def _full_request(study: Study, product: str | None, draws: int, seed: int) -> ReportRequest:
    if not study.standard.is_footprint:
        return ReportRequest(kind="full", footprint=calculate(study, product), study=study)
    footprint, spread, swings = analysed(study, product, draws, seed)
    return ReportRequest(
        kind="full",
        footprint=with_report_number(footprint),
        uncertainty=spread,
        sensitivity=swings,
        study=study,
    )


def _document(request: ReportRequest) -> Document:
    refuse_draft(request.footprint)
    plugin = find_plugin(request.footprint.study.standard.id)
    return with_notice_of_blanks(plugin.one("cfp_report", Document, request=request))


def _pack(request: ExportRequest, document: Document) -> bytes:
    from cfp.builtin.evidence.writing import pack_bytes

    word = for_suffix(ReportFormat, Path("report.docx"))
    if word is None:
        raise not_offered(words.problem("report.suffix", suffixes=suffixes_of(ReportFormat)))
    return pack_bytes(request, word.render(document, request.lang))
