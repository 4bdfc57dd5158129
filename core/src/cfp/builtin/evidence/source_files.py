"""Which of the user's files go into a pack, and under which names."""

import collections
import hashlib
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from cfp.base.confinement import check_confined, is_inside
from cfp.base.problems import Place
from cfp.base.translations import words
from cfp.builtin.evidence.archive import ENTRIES, MATCHES, check_limits, is_pack, is_safe
from cfp.builtin.iso14067.evidence_records import EvidenceRecords, files_in, rows_with_records
from cfp.builtin.iso14067.report.pictures import picture_files
from cfp.model.study import Study
from cfp.model.tables.factors import FactorRow


class FactorLot(NamedTuple):
    """The factors of one `--factors` file, with that file if it is known."""

    rows: Sequence[FactorRow]
    path: Path | None


class PackFiles:
    """The user's files that go into a pack.

    Those in the study's folder keep their places under `root`, so that the study's paths hold.

    Attributes:
        files: Each file's content, by its name in the pack.
        root: The folder in the pack that stands for the study's own.
        main: The study's name in the pack, or None for one that was not read from files.
        factor_lots: The factors that came with `--factors`, in order.
    """

    def __init__(self, study: Study, attachments: Sequence[Path]) -> None:
        self.files: dict[str, bytes] = {}
        self._study = study
        self._size = 0
        self._names: dict[Path, str] = {}
        # By its name in lower case, as Windows would unpack it, the source of each file.
        self._taken: dict[str, Path | None] = {ENTRIES: None, MATCHES: None}
        self._read = [path for path in study.files if not is_pack(path)]

        study_file = study.folder / study.file
        is_file = bool(study.file) and study_file in self._read
        is_folder = bool(self._read) and not is_file and study.folder.resolve().name == study.file
        self.root = f"study/{study.file}" if is_folder else "study"
        self.main = f"study/{study.file}" if is_file or is_folder else None
        attached = attached_files(attachments)
        self.factor_lots = _factor_lots(study, self._read)
        # Only a file that the user named may come from outside the study's folder.
        factor_files = [lot.path for lot in self.factor_lots if lot.path]
        self._named = {path.resolve() for path in (*attached, *factor_files)}

        if is_file:
            self._add(study_file, f"study/{study.file}")
        for path in (*self._read, *supplier_files(study).values(), *evidence_files(study)):
            self.name_of(path)
        self._check_unchanged()
        held = {path.resolve() for path in self._names}
        for path, name in attached.items():
            if path.resolve() not in held:
                self._add(path, self.free_name("attachments", name))

    def name_of(self, path: Path) -> str:
        """A file's name in the pack, to which it is added if need be."""
        plain = _normal_path(path)
        if plain in self._names:
            return self._names[plain]
        if is_inside(path, self._study.folder):
            folder = _normal_path(self._study.folder)
            if not plain.is_relative_to(folder):
                folder = self._study.folder.resolve()
            self._add(path, f"{self.root}/{plain.relative_to(folder).as_posix()}")
        elif path.resolve() in self._named:
            self._add(path, self.free_name("factors", path.name))
        else:
            raise words.refusal("pack.outside", Place(self._study.file), name=str(path))
        return self._names[plain]

    def free_name(self, folder: str, name: str) -> str:
        """Files of one name go into numbered folders, since a file's name is in its citations."""
        candidate = f"{folder}/{name}"
        number = 1
        while candidate.casefold() in self._taken:
            number += 1
            candidate = f"{folder}/{number}/{name}"
        return candidate

    def put(self, name: str, content: bytes, source: Path | None = None) -> str:
        """Add content under a name that is free and safe, and give that name."""
        if not is_safe(name) or name.casefold() in self._taken:
            printable = name.encode("utf-8", "replace").decode()
            raise words.refusal("pack.bad_name", Place(self._study.file), name=printable)
        self._taken[name.casefold()] = source
        self.files[name] = content
        return name

    def _add(self, path: Path, name: str) -> None:
        check_confined(path)
        at = Place(str(path))
        # Windows lets two rows spell one file's name in different cases.
        twin = self._taken.get(name.casefold())
        try:
            if twin and twin.samefile(path):
                self._names[_normal_path(path)] = self._names[twin]
                return
            if not path.is_file():
                raise words.refusal("reading.no_file", at)
            self._size += path.stat().st_size
            check_limits(len(self.files) + 1, self._size, at)
            self._names[_normal_path(path)] = self.put(name, path.read_bytes(), _normal_path(path))
        except OSError as error:
            raise words.refusal("reading.unreadable", at, reason=error.strerror or error) from error

    def _check_unchanged(self) -> None:
        """The study has one checksum for each name: that of the last file so named."""
        for name, path in {path.name: path for path in self._read}.items():
            checksum = hashlib.sha256(self.files[self.name_of(path)]).hexdigest()
            if self._study.checksums.get(name, checksum) != checksum:
                raise words.refusal("pack.changed_since", Place(name))


def _factor_lots(study: Study, read: Sequence[Path]) -> list[FactorLot]:
    by_name: dict[str, list[Path]] = collections.defaultdict(list)
    for path in read:
        by_name[path.name].append(path)
    lots = []
    # Such files are read last, so of several with one name the last is the last lot's.
    for rows in reversed(study.outside_factors):
        if not _is_from_cells(rows):
            paths = by_name[rows[0].at.file]
            source = paths.pop() if paths else None
            lots.append(FactorLot(rows, source))
    return lots[::-1]


def _normal_path(path: Path) -> Path:
    return Path(os.path.normpath(path.absolute()))


def attached_files(paths: Iterable[Path]) -> dict[Path, str]:
    """Each file with its name among the attachments. A folder's files keep their places in it."""
    names: dict[Path, str] = {}
    for path in paths:
        check_confined(path)
        if not path.is_dir():
            names[path] = path.name
            continue
        files = [file for file in files_in(path) if is_inside(file, path)]
        if not files:
            raise words.refusal("pack.empty_folder", Place(str(path)))
        folder = _normal_path(path).name
        names |= {file: Path(folder, file.relative_to(path)).as_posix() for file in files}
    return names


def supplier_files(study: Study) -> dict[str, Path]:
    """The suppliers' files that the study names as factors, by the cell that names each."""
    files = {}
    for rows in filter(_is_from_cells, study.outside_factors):
        for row in rows:
            name, _, _product = row.name.partition("#")
            files[row.name] = study.folder / name.strip().replace("\\", "/")
    return files


def _is_from_cells(rows: Sequence[FactorRow]) -> bool:
    """Whether these are the factors of cells that name a supplier's file."""
    return all(row.at.file and row.at.file in row.name for row in rows)


def evidence_files(study: Study) -> list[Path]:
    """The records that are there, the logo and the pictures."""
    records = EvidenceRecords(study.folder)
    named = dict.fromkeys(record for row in rows_with_records(study) for record in records.of(row))
    return [*(path for record in named for path in record.files), *picture_files(study)]
