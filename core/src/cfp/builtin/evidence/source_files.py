"""Which of the user's files go into a pack, and under which names."""

import hashlib
import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from cfp.base.confinement import check_confined, is_inside
from cfp.base.problems import Place
from cfp.base.translations import words
from cfp.builtin.evidence.archive import ENTRIES, MATCHES, check_limits, is_pack, is_safe
from cfp.builtin.iso14067.evidence_records import Records, files_in, rows_with_records
from cfp.builtin.iso14067.report.pictures import picture_files
from cfp.model.study import Study
from cfp.model.tables.factors import FactorRow


class PackFiles:
    """Files in the study's folder keep their places under `root`, so that its names still hold."""

    def __init__(self, study: Study, attachments: Sequence[Path]) -> None:
        self.files: dict[str, bytes] = {}
        self._study, self._size = study, 0
        self._names: dict[Path, str] = {}
        self._taken: dict[str, Path | None] = {ENTRIES: None, MATCHES: None}
        self._read = [path for path in study.files if not is_pack(path)]
        own = study.folder / study.file
        is_file = bool(study.file) and own in self._read
        is_folder = bool(self._read) and not is_file and study.folder.resolve().name == study.file
        self.root = f"study/{study.file}" if is_folder else "study"
        self.main = f"study/{study.file}" if is_file or is_folder else None
        """None for a study that was not read from files."""
        attached = attached_files(attachments)
        self.given = _given(study, self._read)
        """The factors that came with `--factors`, in order, each lot with its file if known."""
        chosen = [path for _, path in self.given]
        self._named = {path.resolve() for path in (*attached, *filter(None, chosen))}
        if is_file:
            self._add(own, f"study/{study.file}")
        for path in (*self._read, *supplier_files(study).values(), *evidence_files(study)):
            self.name_of(path)
        self._check_unchanged()
        held = {path.resolve() for path in self._names}
        for path, name in attached.items():
            if path.resolve() not in held:
                self._add(path, self.free_name("attachments", name))

    def name_of(self, path: Path) -> str:
        """Its name in the pack, to which it is added if need be."""
        if (plain := _plain(path)) not in self._names:
            folder = self._study.folder
            if is_inside(path, folder):
                base = _plain(folder) if plain.is_relative_to(_plain(folder)) else folder.resolve()
                self._add(path, f"{self.root}/{plain.relative_to(base).as_posix()}")
            elif path.resolve() in self._named:
                self._add(path, self.free_name("factors", path.name))
            else:
                raise words.refusal("pack.outside", Place(self._study.file), name=str(path))
        return self._names[plain]

    def free_name(self, folder: str, name: str) -> str:
        """Files of one name go into numbered folders, since a file's name is in its citations."""
        found, number = f"{folder}/{name}", 1
        while found.casefold() in self._taken:
            number += 1
            found = f"{folder}/{number}/{name}"
        return found

    def put(self, name: str, content: bytes, source: Path | None = None) -> str:
        if not is_safe(name) or name.casefold() in self._taken:
            shown = name.encode("utf-8", "replace").decode()
            raise words.refusal("pack.bad_name", Place(self._study.file), name=shown)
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
                self._names[_plain(path)] = self._names[twin]
                return
            if not path.is_file():
                raise words.refusal("reading.no_file", at)
            self._size += path.stat().st_size
            check_limits(len(self.files) + 1, self._size, at)
            self._names[_plain(path)] = self.put(name, path.read_bytes(), _plain(path))
        except OSError as error:
            raise words.refusal("reading.unreadable", at, reason=error.strerror or error) from error

    def _check_unchanged(self) -> None:
        """The study has one checksum for each name: that of the last file so named."""
        for name, path in {path.name: path for path in self._read}.items():
            found = hashlib.sha256(self.files[self.name_of(path)]).hexdigest()
            if self._study.checksums.get(name, found) != found:
                raise words.refusal("pack.changed_since", Place(name))


def _given(study: Study, read: Sequence[Path]) -> list[tuple[Sequence[FactorRow], Path | None]]:
    """Such files are read last, so of several with one name the last is the last lot's."""
    named: dict[str, list[Path]] = {}
    for path in read:
        named.setdefault(path.name, []).append(path)
    lots = [rows for rows in study.outside_factors if not _is_from_cells(rows)]
    paths = [found.pop() if (found := named.get(rows[0].at.file)) else None for rows in lots[::-1]]
    return list(zip(lots, paths[::-1], strict=True))


def _plain(path: Path) -> Path:
    return Path(os.path.normpath(path.absolute()))


def attached_files(paths: Iterable[Path]) -> dict[Path, str]:
    """Each with its name among the attachments. A folder's files keep their places in it."""
    names: dict[Path, str] = {}
    for path in paths:
        check_confined(path)
        if not path.is_dir():
            names[path] = path.name
        elif files := [file for file in files_in(path) if is_inside(file, path)]:
            folder = _plain(path).name
            names |= {file: Path(folder, file.relative_to(path)).as_posix() for file in files}
        else:
            raise words.refusal("pack.empty_folder", Place(str(path)))
    return names


def _is_from_cells(rows: Sequence[FactorRow]) -> bool:
    """Whether these are the factors of cells that name a supplier's file."""
    return all(row.at.file and row.at.file in row.name for row in rows)


def supplier_files(study: Study) -> dict[str, Path]:
    """By the cell that names each."""
    cells = (row.name for rows in filter(_is_from_cells, study.outside_factors) for row in rows)
    return {c: study.folder / c.partition("#")[0].strip().replace("\\", "/") for c in cells}


def evidence_files(study: Study) -> list[Path]:
    """The records that are there, the logo and the pictures."""
    records = Records(study.folder)
    named = dict.fromkeys(record for row in rows_with_records(study) for record in records.of(row))
    return [*(path for record in named for path in record.files), *picture_files(study)]
