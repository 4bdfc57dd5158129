"""The records that rows name as their evidence, and whether those that are files are there."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Literal, NamedTuple

from cfp.base.columnar import having
from cfp.base.confinement import is_inside
from cfp.base.names import name_key
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.checks.verdict_evidence import Outcome
from cfp.builtin.library.patterns import Pattern
from cfp.model.checklist import Assessment, Examined
from cfp.model.study import Study, activity_tables
from cfp.model.tables.activity import Activity
from cfp.model.tables.outputs import Output

_SUFFIXES = (
    "pdf|ofd|jpe?g|png|gif|bmp|tiff?|heic|webp|xls[xmb]?|et|ods|csv|tsv|docx?|wps|odt|rtf|txt|md"
    "|pptx?|dps|json|xml|toml|html?|eml|msg|log|zip|rar|7z|mp4|mov"
)
_FILE = Pattern(rf"^(.+\.(?:{_SUFFIXES}))(?![a-z0-9.])")
"""A page or a sheet may follow the name."""
_BETWEEN_FILES = rf"(?i)(\.(?:{_SUFFIXES}))\s*[,，、](?=[^;；\n]+\.(?:{_SUFFIXES}))"
_LEFT_BEHIND = ("thumbs.db", "desktop.ini")
_ADDRESS = Pattern(r"[a-z]{3,}://|^www\.")
_ELSEWHERE = Pattern(r"^(/|[a-z]:)")
_NO_RECORD = vocabulary.term("cells.no_record")


class EvidenceRecord(NamedTuple):
    """One of the items in a row's `record`."""

    text: str
    state: Literal["named", "filed", "missing", "outside"]
    files: tuple[Path, ...] = ()
    """A filed one's, all inside the study's folder. A name that ends in / is a whole folder."""

    @property
    def backs(self) -> bool:
        """Whether it counts as evidence: it names a record, or is a file that is there."""
        return self.state in ("named", "filed")


class EvidenceRecords:
    """The records of a study's rows. Each name is looked up once, however many rows have it."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._by_text: dict[str, EvidenceRecord] = {}
        self._by_cell: dict[str, tuple[EvidenceRecord, ...]] = {}

    def of(self, row: Activity | Output) -> tuple[EvidenceRecord, ...]:
        """The items in the row's `record`, each once."""
        # A plugin's table may have a column of its own by this name, which need not hold text.
        cell = row.record if isinstance(row.record, str) else ""
        if cell not in self._by_cell:
            self._by_cell[cell] = tuple(map(self._record, _split_items(cell)))
        return self._by_cell[cell]

    def _record(self, text: str) -> EvidenceRecord:
        if text not in self._by_text:
            self._by_text[text] = self._look_up(text)
        return self._by_text[text]

    def _look_up(self, text: str) -> EvidenceRecord:
        # Windows' "Copy as path" puts quotes around it.
        name = text.strip('"“”').replace("\\", "/")
        if _ADDRESS.search(name):
            return EvidenceRecord(text, "named")
        if file := _FILE.search(name):
            return self._look_up_path(text, file[1])
        if name.endswith("/"):
            return self._look_up_path(text, name)
        # With a suffix that cfp does not know, it is a file only if there is such a file.
        path = self._folder / name
        if "." in name and is_inside(path, self._folder) and _is_readable(path):
            return EvidenceRecord(text, "filed", (path,))
        return EvidenceRecord(text, "named")

    def _look_up_path(self, text: str, name: str) -> EvidenceRecord:
        path = self._folder / name
        # A full path would not lead to the file on the verifier's machine.
        if _ELSEWHERE.search(name) or ".." in name.split("/") or not is_inside(path, self._folder):
            return EvidenceRecord(text, "outside")
        files = files_in(path) if name.endswith("/") else [path]
        if not all(is_inside(file, self._folder) for file in files):
            return EvidenceRecord(text, "outside")
        # A copy or a download that failed leaves an empty file, which backs nothing.
        if not all(map(_is_readable, files)) or not any(file.stat().st_size for file in files):
            return EvidenceRecord(text, "missing")
        return EvidenceRecord(text, "filed", tuple(files))


def _split_items(cell: str) -> list[str]:
    """At semicolons and line ends, and at a comma only between the names of two files."""
    if "." in cell:
        cell = re.sub(_BETWEEN_FILES, r"\1;", cell)
    texts = dict.fromkeys(text.strip() for text in re.split("[;；\n]", cell))
    return [text for text in texts if not _NO_RECORD.whole(name_key(text))]


def _is_readable(path: Path) -> bool:
    return os.access(path, os.R_OK) and path.is_file()


def files_in(folder: Path) -> list[Path]:
    """At any depth, without hidden files and the ones that Windows and Office leave behind."""
    files: list[Path] = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        files += [Path(parent, name) for name in names if not _is_left_behind(name)]
    return sorted(files)


def _is_left_behind(name: str) -> bool:
    return name.startswith((".", "~$")) or name.lower() in _LEFT_BEHIND


def rows_with_records(study: Study) -> Iterator[Activity | Output]:
    """The production record is evidence like any other: every figure is divided by it."""
    yield from having(study.rows(Output), "record")
    for rows in activity_tables(study):
        yield from having(rows, "record")


def check_files(plant: PlantData) -> Iterator[Outcome]:
    study = plant.study
    records = EvidenceRecords(study.folder)
    filed: set[Path] = set()
    for row in rows_with_records(study):
        for record in records.of(row):
            filed.update(record.files)
            if not record.backs:
                key = f"evidence.{record.state}"
                at = row.at.in_column("record")
                yield words.finding("record.found", "warning", key, at, name=record.text)
    if filed:
        basis = words("evidence.all_found", count=len(filed))
        yield Assessment.of("record.found", basis, Examined(len(filed)))
    else:
        yield Assessment("record.found", "not_applicable", words("evidence.no_files"))
