"""A package of the Open Packaging Conventions, whose parts can be streamed into it.

python-docx holds each part whole in memory, and takes longer to import than this takes to run.
"""

import io
import posixpath
import zipfile
from collections.abc import Iterable
from typing import NamedTuple

_HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_VND = "application/vnd.openxmlformats-"
_WORD = f"{_VND}officedocument.wordprocessingml"
_SHEETS = f"{_VND}officedocument.spreadsheetml"


class _PartType(NamedTuple):
    content_type: str
    relationship: str
    """The type of a relationship that leads to such a part."""


_PART_TYPES = {
    "document": _PartType(f"{_WORD}.document.main+xml", f"{_OFFICE}/officeDocument"),
    **{
        name: _PartType(f"{_WORD}.{name}+xml", f"{_OFFICE}/{name}")
        for name in ("styles", "numbering", "settings", "fontTable", "footer")
    },
    "theme": _PartType(f"{_VND}officedocument.theme+xml", f"{_OFFICE}/theme"),
    "chart": _PartType(f"{_VND}officedocument.drawingml.chart+xml", f"{_OFFICE}/chart"),
    "workbook": _PartType(f"{_SHEETS}.sheet", f"{_OFFICE}/package"),
    "png": _PartType("image/png", f"{_OFFICE}/image"),
    "jpeg": _PartType("image/jpeg", f"{_OFFICE}/image"),
    "core": _PartType(
        f"{_VND}package.core-properties+xml",
        f"{_PACKAGE}/relationships/metadata/core-properties",
    ),
}


class OpcPackage:
    """The parts of a .docx file and the relationships among them, gathered for one ZIP file."""

    def __init__(self) -> None:
        self._types: dict[str, _PartType] = {}
        self._contents: dict[str, Iterable[bytes]] = {}
        self._targets: dict[str, list[str]] = {}

    def add(self, name: str, kind: str, content: Iterable[bytes], source: str = "") -> str:
        """Add a part, and give the id by which the part `source`, or the package, refers to it."""
        self._types[name] = _PART_TYPES[kind]
        self._contents[name] = content
        self._targets.setdefault(source, []).append(name)
        return f"rId{len(self._targets[source])}"

    def to_bytes(self) -> bytes:
        """The ZIP file. It has no time of writing, so that equal documents are equal files."""
        entries: dict[str, Iterable[bytes]] = {"[Content_Types].xml": [self._content_types()]}
        for source in self._targets:
            folder, name = posixpath.split(source)
            entries[posixpath.join(folder, "_rels", f"{name}.rels")] = [self._relationships(source)]
        entries |= self._contents
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
            for name, content in entries.items():
                with archive.open(name, "w") as stream:
                    stream.writelines(content)
        return file.getvalue()

    def _content_types(self) -> bytes:
        overrides = "".join(
            f'<Override PartName="/{name}" ContentType="{part_type.content_type}"/>'
            for name, part_type in self._types.items()
        )
        return (
            f'{_HEAD}<Types xmlns="{_PACKAGE}/content-types">'
            f'<Default Extension="rels" ContentType="{_VND}package.relationships+xml"/>'
            f'<Default Extension="xml" ContentType="application/xml"/>{overrides}</Types>'
        ).encode()

    def _relationships(self, source: str) -> bytes:
        folder = posixpath.dirname(source)
        xml = f'{_HEAD}<Relationships xmlns="{_PACKAGE}/relationships">'
        for number, target in enumerate(self._targets[source], 1):
            kind = self._types[target].relationship
            path = posixpath.relpath(f"/{target}", f"/{folder}")
            xml += f'<Relationship Id="rId{number}" Type="{kind}" Target="{path}"/>'
        return f"{xml}</Relationships>".encode()
