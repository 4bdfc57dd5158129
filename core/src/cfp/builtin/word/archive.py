"""A package of the Open Packaging Conventions, whose parts can be streamed into it.

python-docx holds each part whole in memory, and takes longer to import than this takes to run.
"""

import io
import posixpath
import zipfile
from collections.abc import Iterable

HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_VND = "application/vnd.openxmlformats-"
_WORD = f"{_VND}officedocument.wordprocessingml"
_SHEETS = f"{_VND}officedocument.spreadsheetml"
_KINDS = {
    "document": (f"{_WORD}.document.main+xml", f"{OFFICE}/officeDocument"),
    **{
        name: (f"{_WORD}.{name}+xml", f"{OFFICE}/{name}")
        for name in ("styles", "numbering", "settings", "fontTable", "footer")
    },
    "theme": (f"{_VND}officedocument.theme+xml", f"{OFFICE}/theme"),
    "chart": (f"{_VND}officedocument.drawingml.chart+xml", f"{OFFICE}/chart"),
    "workbook": (f"{_SHEETS}.sheet", f"{OFFICE}/package"),
    "png": ("image/png", f"{OFFICE}/image"),
    "jpeg": ("image/jpeg", f"{OFFICE}/image"),
    "core": (
        f"{_VND}package.core-properties+xml",
        f"{_PACKAGE}/relationships/metadata/core-properties",
    ),
}
"""Each kind of part with its content type, and the type of a relationship that leads to it."""


class OpcPackage:
    def __init__(self) -> None:
        self._parts: dict[str, tuple[str, Iterable[bytes]]] = {}
        self._targets: dict[str, list[str]] = {}

    def add(self, name: str, kind: str, content: Iterable[bytes], source: str = "") -> str:
        """Returns the id by which the part `source`, or else the package, refers to this one."""
        self._parts[name] = kind, content
        self._targets.setdefault(source, []).append(name)
        return f"rId{len(self._targets[source])}"

    def saved(self) -> bytes:
        """Without the time of writing, so that equal documents are equal files."""
        entries = {
            "[Content_Types].xml": [self._content_types().encode()],
            **dict(map(self._relationships, self._targets)),
            **{name: content for name, (_, content) in self._parts.items()},
        }
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
            for name, content in entries.items():
                with archive.open(name, "w") as stream:
                    stream.writelines(content)
        return file.getvalue()

    def _content_types(self) -> str:
        parts = "".join(
            f'<Override PartName="/{name}" ContentType="{_KINDS[kind][0]}"/>'
            for name, (kind, _) in self._parts.items()
        )
        return (
            f'{HEAD}<Types xmlns="{_PACKAGE}/content-types">'
            f'<Default Extension="rels" ContentType="{_VND}package.relationships+xml"/>'
            f'<Default Extension="xml" ContentType="application/xml"/>{parts}</Types>'
        )

    def _relationships(self, source: str) -> tuple[str, Iterable[bytes]]:
        folder, name = posixpath.split(source)
        listed = "".join(
            f'<Relationship Id="rId{number}" Type="{_KINDS[self._parts[target][0]][1]}" '
            f'Target="{posixpath.relpath(f"/{target}", f"/{folder}")}"/>'
            for number, target in enumerate(self._targets[source], 1)
        )
        xml = f'{HEAD}<Relationships xmlns="{_PACKAGE}/relationships">{listed}</Relationships>'
        return posixpath.join(folder, "_rels", f"{name}.rels"), [xml.encode()]
