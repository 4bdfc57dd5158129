"""Making an evidence pack. It is recalculated from its own files before it is written."""

import contextlib
import datetime
import itertools
import json
import platform
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from cfp.base.confinement import confined_to
from cfp.base.problems import Place, StudyError
from cfp.base.translations import words
from cfp.builtin.calculation_workbook.workbook import export_workbook
from cfp.builtin.evidence.archive import ENTRIES, MATCHES, seal_pack
from cfp.builtin.evidence.factor_entries import entries_json
from cfp.builtin.evidence.listings import evidence_list, factor_list, read_me
from cfp.builtin.evidence.portable_study import add_portable_study
from cfp.builtin.evidence.reading import is_same_total, open_study, recalculate
from cfp.builtin.evidence.source_files import PackFiles
from cfp.model.study import Study
from cfp.plugins.entry_points import core_version
from cfp.plugins.extension_types import ExportRequest


def pack_bytes(request: ExportRequest, report: bytes) -> bytes:
    """The whole .zip file. `report` is the Word file that goes into it."""
    study = request.study
    footprint = request.footprint
    lang = request.lang
    pack = PackFiles(study, request.attachments)
    entries = entries_json(study)
    if entries:
        pack.files[ENTRIES] = entries
    matches = _matches_json(study)
    if matches:
        pack.files[MATCHES] = matches
    opening = _opening_from_own_files(study, pack)
    is_restated = opening is None
    if opening is None:
        opening = add_portable_study(study, pack, lang)
    manifest = _manifest(request, opening)
    _prove(pack, manifest, footprint.total, Place(study.file))
    documents = {
        "README.txt": read_me(footprint, opening["study"], lang, is_restated=is_restated),
        "report.docx": report,
        "calculation.xlsx": export_workbook(request),
        "factors.csv": factor_list(footprint, lang),
        "evidence.csv": evidence_list(footprint, pack, lang),
    }
    return seal_pack(documents | pack.files, manifest)


def _matches_json(study: Study) -> bytes | None:
    """The factors that were matched to the materials on suppliers' forms, each once."""
    matches = {}
    for row in itertools.chain.from_iterable(study.outside_factors):
        if row.supplied:
            matches.update({cells: dict(cells) for cells in row.supplied.matches})
    if not matches:
        return None
    return json.dumps(list(matches.values()), ensure_ascii=False, indent=2).encode()


def _manifest(request: ExportRequest, opening: dict[str, Any]) -> dict[str, Any]:
    """`opening` names the study's file and its factor files, for whoever opens the pack."""
    standard = request.study.standard
    footprint = request.footprint
    return {
        "made": datetime.datetime.now().astimezone().isoformat(timespec="seconds"),
        "versions": {
            "cfp": core_version(),
            standard.id: standard.version,
            "Python": platform.python_version(),
        },
        "standard": standard.reference,
        "result": {
            "product": footprint.product,
            "declared_unit": footprint.declared_unit.spelled(),
            "total": footprint.total,
            "unit": "kgCO2e",
        },
        "open": opening,
    }


def _opening_from_own_files(study: Study, pack: PackFiles) -> dict[str, Any] | None:
    """The manifest's `open`, if the user's own files read as this very study inside the pack."""
    factor_files = [lot.path for lot in pack.factor_lots if lot.path]
    if pack.main is None or len(factor_files) < len(pack.factor_lots):
        return None
    opening = {"study": pack.main, "factors": [pack.name_of(path) for path in factor_files]}
    with _in_temporary_folder(pack.files) as folder, contextlib.suppress(StudyError):
        if open_study(folder, opening, Place()) == study:
            return opening
    return None


def _prove(pack: PackFiles, manifest: Mapping[str, Any], total: float, at: Place) -> None:
    """Refuse to write a pack that would not give the same total from its own files."""
    problem = words.problem("pack.not_repeatable", at)
    try:
        with _in_temporary_folder(pack.files) as folder:
            _, again = recalculate(folder, manifest, at)
    except StudyError as error:
        raise StudyError([problem, *error.problems]) from error
    if not is_same_total(total, again):
        raise StudyError([problem])


@contextlib.contextmanager
def _in_temporary_folder(files: Mapping[str, bytes]) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="cfp-pack-") as name, confined_to(name):
        folder = Path(name)
        try:
            for file, content in files.items():
                (folder / file).parent.mkdir(parents=True, exist_ok=True)
                (folder / file).write_bytes(content)
        except OSError as error:
            reason = error.strerror or str(error)
            raise words.refusal("files.unwritable", Place(name), reason=reason) from error
        yield folder
