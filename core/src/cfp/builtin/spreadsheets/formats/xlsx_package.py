"""The parts of an .xlsx. Relationships say where they are; their names are only a custom."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from urllib.parse import unquote
from xml.etree import ElementTree

import attrs

from cfp.builtin.spreadsheets.formats.raw_sheet import letter
from cfp.builtin.spreadsheets.formats.xlsx_marks import column_index, whole_rows

WORKBOOK = "xl/workbook.xml"
STYLES = "xl/styles.xml"
TEXTS = "xl/sharedStrings.xml"
_WORKBOOK_RELATIONSHIPS = "xl/_rels/workbook.xml.rels"
_USUAL_NAMES = {"styles": STYLES, "sharedStrings": TEXTS}
_ROW_OR_CELL = re.compile(rb"<(row|c)(?=[\s/>])([^>]*)>")
_ADDRESS = re.compile(rb"""\sr=["'](?P<letters>[A-Z]*)(?P<number>\d+)""")
_ROW_ZERO = re.compile(rb"""\sr=["']0["']""")
_WORKBOOK_TAG = re.compile(rb"<(?:\w+:)?workbook[\s>]")
_HEAD = 4096
_CHUNK = 2**20


@attrs.frozen
class Relationship:
    """A pointer from one part of a workbook to another."""

    id: str
    type: str
    part: str
    """Its name in the archive, or else the name under which it is missing."""

    @property
    def kind(self) -> str:
        return self.type.rpartition("/")[2]


def workbook_part(archive: zipfile.ZipFile) -> str | None:
    """The name of the workbook in the archive, if it is one in XML."""
    names = [
        relationship.part
        for relationship in relationships_of(archive, "")
        if relationship.kind == "officeDocument"
    ]
    names.append(_name_in_archive(archive, WORKBOOK))
    for name in names:
        if name in archive.namelist():
            with archive.open(name) as part:
                if _WORKBOOK_TAG.search(part.read(_HEAD)):
                    return name
    return None


def relationships_of(archive: zipfile.ZipFile, source: str) -> list[Relationship]:
    """The relationships of a part, or with `""` those of the package."""
    folder, name = posixpath.split(source.replace("\\", "/"))
    listing = _name_in_archive(archive, posixpath.join(folder, "_rels", f"{name}.rels"))
    if listing not in archive.namelist():
        return []
    relationships = []
    for relationship in ElementTree.fromstring(archive.read(listing)):
        target = posixpath.join("/", folder, relationship.attrib["Target"].replace("\\", "/"))
        part = _name_in_archive(archive, posixpath.normpath(target).lstrip("/"))
        relationships.append(
            Relationship(relationship.attrib["Id"], relationship.attrib["Type"], part)
        )
    return relationships


def with_usual_names(content: bytes, archive: zipfile.ZipFile, workbook: str) -> bytes:
    """The workbook with its parts where Excel puts them, since calamine looks only there."""
    relationships = relationships_of(archive, workbook)
    if (
        workbook == WORKBOOK
        and _WORKBOOK_RELATIONSHIPS in archive.namelist()
        and all(map(_has_usual_name, relationships))
    ):
        return content
    sources = {WORKBOOK: workbook}
    listing = ElementTree.Element("Relationships")
    for number, relationship in enumerate(relationships, 1):
        name = _USUAL_NAMES.get(relationship.kind, f"xl/{relationship.kind}s/sheet{number}.xml")
        target = name.removeprefix("xl/")
        ElementTree.SubElement(
            listing, "Relationship", Id=relationship.id, Type=relationship.type, Target=target
        )
        if relationship.part in archive.namelist():
            sources[name] = relationship.part
    parts: dict[str, Iterable[bytes]] = {
        name: _read_chunks(archive, source) for name, source in sources.items()
    }
    parts[_WORKBOOK_RELATIONSHIPS] = [ElementTree.tostring(listing)]
    parts["_rels/.rels"] = [_package_relationships()]
    return _zip_parts(parts)


def _package_relationships() -> bytes:
    package = ElementTree.Element("Relationships")
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"
    ElementTree.SubElement(package, "Relationship", Id="rId1", Type=kind, Target=WORKBOOK)
    return ElementTree.tostring(package)


def with_one_sheet(archive: zipfile.ZipFile, part: str, xml: Iterable[bytes]) -> bytes:
    """The workbook with this XML for one sheet, and without the other sheets and the pictures."""
    parts: dict[str, Iterable[bytes]] = {
        name: _read_chunks(archive, name)
        for name in archive.namelist()
        if "/worksheets/" not in name and "/media/" not in name
    }
    return _zip_parts({**parts, part: xml})


def with_every_address(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    """A sheet's XML with every address. A row or a cell without one follows the one before."""
    row = 0
    column = -1

    def with_address(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        name = tag[1]
        attributes = _ROW_ZERO.sub(b"", tag[2])
        stated = _ADDRESS.search(attributes)
        if name == b"row":
            row = int(stated["number"]) if stated else row + 1
            column = -1
            address = str(row)
        else:
            column = column_index(stated["letters"]) if stated else column + 1
            address = f"{letter(column)}{row}"
        if stated:
            return tag[0]
        return b'<%b r="%b"%b>' % (name, address.encode(), attributes)

    with archive.open(part) as xml:
        for chunk in whole_rows(xml):
            yield _ROW_OR_CELL.sub(with_address, chunk)


def _has_usual_name(relationship: Relationship) -> bool:
    if relationship.kind == "worksheet":
        return re.fullmatch(r"xl/worksheets/[\w.]+", relationship.part, re.ASCII) is not None
    return relationship.part == _USUAL_NAMES.get(relationship.kind, relationship.part)


def _name_in_archive(archive: zipfile.ZipFile, name: str) -> str:
    """As the archive spells a name: in any case, and on Windows even with backslashes."""
    if name in archive.NameToInfo:
        return name
    wanted = unquote(name).lower()
    for spelling in archive.namelist():
        if unquote(spelling).replace("\\", "/").lower() == wanted:
            return spelling
    return name


def _read_chunks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    with archive.open(name) as part:
        while chunk := part.read(_CHUNK):
            yield chunk


def _zip_parts(parts: Mapping[str, Iterable[bytes]]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, chunks in parts.items():
            with archive.open(name, "w") as target:
                target.writelines(chunks)
    return content.getvalue()
