"""Writing a study's report."""

import enum
from collections.abc import Iterable, Sequence
from pathlib import Path

from cfp.api.calculating import PathLike, calculate, language, paths
from cfp.api.exporting import export, refuse_draft
from cfp.base.files import write_file
from cfp.base.problems import Place
from cfp.base.text import Language
from cfp.base.translations import words
from cfp.builtin.analysis.api import analyse_product, compare_with_earlier
from cfp.builtin.iso14067.report.status_notices import with_notice_of_blanks
from cfp.builtin.reporting.numbers import with_report_number
from cfp.model.analysis import DRAWS
from cfp.model.document import Document, ReportRequest
from cfp.model.footprint import Footprint
from cfp.model.study import Study, require_footprint
from cfp.plugins.discovery import find_plugin
from cfp.plugins.extension_types import ExportFormat, ExportRequest, ReportFormat
from cfp.plugins.extensions import for_suffix, offers_of, refuse_as_missing, suffixes_of

PACK = ".zip"
_LABELS = (".json", ".csv")


class _Deliverable(enum.Enum):
    """What `write_report` makes, as the file's suffix and the options decide."""

    DOCUMENT = enum.auto()
    LABEL = enum.auto()
    EVIDENCE_PACK = enum.auto()
    EXPORT = enum.auto()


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
    """Write the report (.docx, .html), the calculation (.xlsx) or an evidence pack (.zip).

    It does what `cfp report` does. The suffix of `path` chooses among them:

        study = cfp.load("plant.xlsx")
        cfp.write_report(study, "report.docx", lang="zh")
        cfp.write_report(study, "declaration.docx", summary=True)

    Args:
        study: The study, as `load` or `build` gives it.
        path: The file to write.
        product: The product to report, if it is not the study's main one.
        lang: `en` or `zh`. A standard that prescribes its report's language overrides it.
        summary: Write the one-page declaration, or to .json or .csv its data for a label.
        draws: The number of Monte Carlo draws behind the report's interval.
        seed: The seed of those draws.
        overwrite: Replace a file that is there. One of the study's own is never replaced.
        attachments: Further files or folders for an evidence pack.
        previous: The study of an earlier period. The report then tracks the change since then.
        kind: One of the standard's own `documents`, in place of the report.
        bilingual: Write the declaration in Chinese and English side by side.

    Returns:
        The footprint that was reported.

    Raises:
        StudyError: The study cannot be calculated or is a draft, the options do not suit the
            suffix, or the file cannot be written.
    """
    target = Path(path)
    lang = language(lang)
    attached = tuple(paths(attachments))
    summary = summary or bilingual
    report_format = for_suffix(ReportFormat, target)
    deliverable = _deliverable(target, report_format, summary=summary)
    if kind is None:
        lang = study.standard.report_language or lang
    else:
        is_alone = deliverable is _Deliverable.DOCUMENT and not summary and not previous
        _check_kind(study, kind, target, is_alone=is_alone)
    if previous or bilingual or deliverable is _Deliverable.LABEL:
        require_footprint(study)
    _check_options(target, deliverable, summary=summary, attached=attached, previous=previous)
    earlier_files = previous.files if previous else ()
    protect_inputs(target, study, attached, earlier_files)
    if deliverable is _Deliverable.EXPORT:
        return export(study, target, product=product, lang=lang, overwrite=overwrite)

    if summary or kind:
        footprint = with_report_number(calculate(study, product))
        request = ReportRequest(kind=kind or "summary", footprint=footprint)
    else:
        request = _full_request(study, product, draws, seed)
        footprint = request.footprint
    document = _document(request)
    if previous:
        from cfp.builtin.analysis.tracking import with_tracking

        document = with_tracking(
            document, compare_with_earlier(previous, study, footprint.product, draws, seed)
        )

    if report_format is not None:
        content = _render(report_format, document, lang, bilingual=bilingual)
    elif deliverable is _Deliverable.LABEL:
        from cfp.builtin.reporting.label import label_bytes

        content = label_bytes(footprint, document, target.suffix.lower())
    else:
        packed = ExportRequest(study=study, footprint=footprint, lang=lang, attachments=attached)
        content = _pack(packed, document)
    write_file(target, content, overwrite=overwrite, inputs=study.checksums)
    return footprint


def export_pack(request: ExportRequest) -> bytes:
    """The evidence pack as `cfp export` writes it, with the report's defaults."""
    full = _full_request(request.study, request.footprint.product, draws=DRAWS, seed=0)
    return _pack(request, _document(full))


def _deliverable(
    target: Path, report_format: ReportFormat | None, *, summary: bool
) -> _Deliverable:
    suffix = target.suffix.lower()
    if report_format is not None:
        return _Deliverable.DOCUMENT
    if summary and suffix in _LABELS:
        return _Deliverable.LABEL
    if suffix == PACK:
        return _Deliverable.EVIDENCE_PACK
    return _Deliverable.EXPORT


def _check_options(
    target: Path,
    deliverable: _Deliverable,
    *,
    summary: bool,
    attached: Sequence[Path],
    previous: Study | None,
) -> None:
    """Refuse an option that this kind of file would pass over in silence."""
    at = Place(str(target))
    if deliverable in (_Deliverable.EVIDENCE_PACK, _Deliverable.EXPORT):
        _check_export_suffix(target)
        if summary:
            raise words.refusal("report.summary_suffix", at)
    if attached and target.suffix.lower() != PACK:
        raise words.refusal("pack.attach_suffix", at)
    if previous and (summary or deliverable is _Deliverable.EXPORT):
        raise words.refusal("tracking.needs_full", at)


def _render(
    report_format: ReportFormat, document: Document, lang: Language, *, bilingual: bool
) -> bytes:
    if bilingual:
        from cfp.builtin.rendering.bilingual import SET_IN, in_both_languages

        return report_format.render(in_both_languages(document), SET_IN)
    return report_format.render(document, lang)


def _check_kind(study: Study, kind: str, target: Path, *, is_alone: bool) -> None:
    standard = study.standard
    if kind not in standard.documents:
        kinds = list(standard.documents) or ["—"]
        raise words.refusal("supplements.no_such_kind", id=standard.id, kind=kind, kinds=kinds)
    if not is_alone:
        raise words.refusal("supplements.kind_alone", Place(str(target)), kind=kind)


def _check_export_suffix(target: Path) -> None:
    exports = [offer for offer in offers_of(ExportFormat) if offer.for_verifiers]
    if not any(target.suffix.lower() in offer.suffixes for offer in exports):
        suffixes = [*suffixes_of(ReportFormat), *(offer.suffixes[0] for offer in exports)]
        raise refuse_as_missing(
            words.problem("report.suffix", Place(str(target)), suffixes=suffixes)
        )


def protect_inputs(
    target: Path, study: Study, attached: Iterable[Path] = (), others: Iterable[Path] = ()
) -> None:
    """Refuse to write over a record or an attachment, which the study has no checksum of."""
    if target.exists():
        from cfp.builtin.evidence.source_files import attached_files, evidence_files

        inputs = (*evidence_files(study), *attached_files(attached), *others)
        if target.resolve() in {path.resolve() for path in inputs}:
            raise words.refusal("files.over_input", Place(str(target)))


def _full_request(study: Study, product: str | None, draws: int, seed: int) -> ReportRequest:
    if not study.standard.is_footprint:
        return ReportRequest(kind="full", footprint=calculate(study, product), study=study)
    footprint, spread, swings = analyse_product(study, product, draws, seed)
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
        raise refuse_as_missing(words.problem("report.suffix", suffixes=suffixes_of(ReportFormat)))
    return pack_bytes(request, word.render(document, request.lang))
