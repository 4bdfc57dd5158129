"""Writing a result for other programs."""

from collections.abc import Iterable
from pathlib import Path

from cfp.api.calculating import PathLike, calculate, language, paths
from cfp.base.files import write_file
from cfp.base.problems import Place
from cfp.base.text import Language
from cfp.base.translations import words
from cfp.model.footprint import Footprint
from cfp.model.study import Study
from cfp.plugins.extension_types import ExportFormat, ExportRequest
from cfp.plugins.extensions import for_suffix, refuse_as_missing, suffixes_of


def export(
    study: Study,
    path: PathLike,
    *,
    product: str | None = None,
    lang: Language = "en",
    attachments: Iterable[PathLike] = (),
    overwrite: bool = False,
) -> Footprint:
    """Calculate a footprint, write it for another program, and return it.

    The suffix of `path` chooses the format, such as .json for PACT. `product` is as in `calculate`,
    and `attachments` are further files, for a format that holds any. It raises `StudyError` for a
    draft, and for a file that exists unless `overwrite` is true.
    """
    target = Path(path)
    file_format = for_suffix(ExportFormat, target)
    if file_format is None:
        suffixes = suffixes_of(ExportFormat)
        raise refuse_as_missing(
            words.problem("files.export_suffix", Place(str(path)), suffixes=suffixes)
        )
    footprint = calculate(study, product)
    refuse_draft(footprint)
    request = ExportRequest(
        study=study, footprint=footprint, lang=language(lang), attachments=tuple(paths(attachments))
    )
    write_file(target, file_format.write(request), overwrite=overwrite, inputs=study.checksums)
    return footprint


def refuse_draft(footprint: Footprint) -> None:
    """Refuse to pass on a result that rests on assumed values."""
    if footprint.is_draft:
        raise words.refusal("files.draft", Place(footprint.study.file))
