"""Making a pack. It is recalculated from its own files before it is written."""

import contextlib
import datetime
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
    """`report` is the Word file."""
    study, footprint, lang = request.study, request.footprint, request.lang
    gathered = PackFiles(study, request.attachments)
    if entries := entries_json(study):
        gathered.files[ENTRIES] = entries
    supplied = (row.supplied for rows in study.outside_factors for row in rows if row.supplied)
    if matches := {cells: dict(cells) for facts in supplied for cells in facts.matches}:
        listed = json.dumps(list(matches.values()), ensure_ascii=False, indent=2)
        gathered.files[MATCHES] = listed.encode()
    as_it_is = _as_it_is(study, gathered)
    manifest = {
        "made": datetime.datetime.now().astimezone().isoformat(timespec="seconds"),
        "versions": {
            "cfp": core_version(),
            study.standard.id: study.standard.version,
            "Python": platform.python_version(),
        },
        "standard": study.standard.reference,
        "result": {
            "product": footprint.product,
            "declared_unit": footprint.declared_unit.spelled(),
            "total": footprint.total,
            "unit": "kgCO2e",
        },
        "open": (opening := as_it_is or add_portable_study(study, gathered, lang)),
    }
    _prove(gathered, manifest, footprint.total, Place(study.file))
    made = {
        "README.txt": read_me(footprint, opening["study"], as_it_is is None, lang),
        "report.docx": report,
        "calculation.xlsx": export_workbook(request),
        "factors.csv": factor_list(footprint, lang),
        "evidence.csv": evidence_list(footprint, gathered, lang),
    }
    return seal_pack(made | gathered.files, manifest)


def _as_it_is(study: Study, gathered: PackFiles) -> dict[str, Any] | None:
    """The manifest's `open`, if the user's own files read as this very study inside the pack."""
    given = [path for _, path in gathered.given]
    if gathered.main is None or None in given:
        return None
    opening = {"study": gathered.main, "factors": [gathered.name_of(p) for p in given if p]}
    with _staged(gathered.files) as folder, contextlib.suppress(StudyError):
        return opening if open_study(folder, opening, Place()) == study else None
    return None


def _prove(gathered: PackFiles, manifest: Mapping[str, Any], total: float, at: Place) -> None:
    problem = words.problem("pack.not_repeatable", at)
    try:
        with _staged(gathered.files) as folder:
            _, again = recalculate(folder, manifest, at)
    except StudyError as error:
        raise StudyError([problem, *error.problems]) from error
    if not is_same_total(total, again):
        raise StudyError([problem])


@contextlib.contextmanager
def _staged(files: Mapping[str, bytes]) -> Iterator[Path]:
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
