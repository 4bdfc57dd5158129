"""The register of evidence: which record backs which datum, and how much of the footprint."""

import hashlib
import math
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from cfp.base.caching import per_object
from cfp.base.figures import share
from cfp.base.problems import Place
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.changed_rows import departure_from_record
from cfp.builtin.iso14067.evidence_records import Record, Records
from cfp.builtin.iso14067.report.emission_sources import items_of
from cfp.builtin.iso14067.report.formatting import bracketed, listed, sentences
from cfp.builtin.iso14067.report.sources import whole_file
from cfp.model.document import Block, Grid, Paragraph, ReportRequest, ToComplete, Value
from cfp.model.footprint import Footprint
from cfp.model.inventory import Line, Link, deducted_rows, stated_row
from cfp.model.method import Allocation
from cfp.model.tables.activity import Activity
from cfp.model.tables.outputs import Output

_MOST_RECORDS, _MOST_FILES, _MOST_UNBACKED = 200, 24, 5
_MOST_SHARERS = 20
_WORTH_NAMING = 0.01


class RowWithRecords(NamedTuple):
    """A row that the footprint draws on."""

    row: Activity | Output
    name: Phrase
    records: tuple[Record, ...]
    size: float
    """Its lines without their signs. A link has none, and neither has an output."""


@per_object
def rows_drawn_on(footprint: Footprint) -> list[RowWithRecords]:
    """Largest first."""
    records = Records(footprint.study.folder)
    rows: dict[int, tuple[Activity, Phrase, list[float]]] = {}
    for part in footprint.lines:
        row = stated_row(part.line)
        name = getattr(row, "name", None) or row.table.title
        rows.setdefault(id(row), (row, name, []))[2].append(abs(part.value))
    links = [transfer.link for transfer in footprint.transfers]
    for link in links:
        rows.setdefault(id(stated_row(link)), (stated_row(link), link.product, []))
    items: list[Line | Link] = [*(part.line for part in footprint.lines), *links]
    for row in (row for item in items for row in deducted_rows(item)):
        rows.setdefault(id(row), (row, getattr(row, "name", ""), []))
    data = (
        RowWithRecords(row, name, _backing(records, row), math.fsum(kg))
        for row, name, kg in rows.values()
    )
    return [*sorted(data, key=lambda datum: -datum.size), *_production(footprint)]


def _backing(records: Records, row: Activity | Output) -> tuple[Record, ...]:
    """A record does not back a row that was changed after it was read from that record."""
    return () if departure_from_record(row) else records.of(row)


def _production(footprint: Footprint) -> list[RowWithRecords]:
    """The outputs by which the other data are divided, the product's own first."""
    records = Records(footprint.study.folder)
    made = [footprint.product, *(transfer.link.product for transfer in footprint.transfers)]
    made += (name for allocation in footprint.allocations for name in _few_sharers(allocation))
    outputs = (footprint.study.output(name) for name in dict.fromkeys(made))
    return [
        RowWithRecords(
            output, words("data.output_of", product=output.product), _backing(records, output), 0.0
        )
        for output in outputs
        if output
    ]


def _few_sharers(allocation: Allocation) -> Iterable[str]:
    """Their amounts set the product's share. Those of a whole catalogue would swamp the table."""
    return allocation.shares if len(allocation.shares) <= _MOST_SHARERS else ()


def _production_gap(footprint: Footprint) -> Phrase:
    """Every figure is divided by the output, so no share is complete without its record."""
    records = _backing(Records(footprint.study.folder), footprint.output)
    if not any(record.backs for record in records):
        return words("evidence.output_unbacked")
    has_files = any(record.files for datum in rows_drawn_on(footprint) for record in datum.records)
    if has_files and not any(record.files for record in records):
        return words("evidence.output_unfiled")
    return ""


def file_checksum(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        reason = error.strerror or error
        raise words.refusal("reading.unreadable", Place(str(path)), reason=reason) from error


def evidence_facts(footprint: Footprint) -> list[tuple[Phrase, Value]]:
    """For the summary."""
    if not footprint.gross:
        return []
    backed, _ = _shares(footprint)
    weighted = words("evidence.of_footprint", share=backed)
    return [(words("evidence.share"), bracketed(weighted, _production_gap(footprint)))]


def _shares(footprint: Footprint) -> tuple[str, str]:
    data = rows_drawn_on(footprint)
    backed = math.fsum(d.size for d in data if any(record.backs for record in d.records))
    filed = math.fsum(d.size for d in data if any(record.files for record in d.records))
    return share(backed, footprint.gross), share(filed, footprint.gross)


def evidence(request: ReportRequest) -> Iterator[Block]:
    footprint = request.footprint
    backing: dict[Record, list[RowWithRecords]] = {}
    for datum in rows_drawn_on(footprint):
        for record in datum.records:
            backing.setdefault(record, []).append(datum)
    if not backing:  # The summary says that none of the footprint has a record.
        return
    backed, filed = _shares(footprint)
    has_files = any(record.files for record in backing)
    said = words("evidence.shares" if has_files else "evidence.only_named", all=backed, filed=filed)
    gap = _production_gap(footprint)
    caution = words("evidence.but", gap=gap) if gap else ""
    yield Paragraph(sentences(said, caution, _unbacked(footprint)))
    # A gap stays in sight, however small its datum.
    ranked = sorted(backing, key=lambda r: (r.backs, -math.fsum(d.size for d in backing[r])))
    keys = ("number", "datum", "source", "record", "checksum" if has_files else "kept", "weight")
    yield Grid(
        caption=words("evidence.caption"),
        headers=tuple(words(f"evidence.{key}") for key in keys),
        rows=tuple(
            (str(number), *_row(footprint, record, backing[record]))
            for number, record in enumerate(ranked[:_MOST_RECORDS], 1)
        ),
        numeric=(5,),
    )
    more = len(ranked) - _MOST_RECORDS
    note = words("evidence.more", count=more) if more > 0 else ""
    yield Paragraph(sentences(words("evidence.note"), note), "small")


def _row(footprint: Footprint, record: Record, data: list[RowWithRecords]) -> tuple[Value, ...]:
    has_many, size = len(footprint.processes) > 1, math.fsum(datum.size for datum in data)
    return (
        listed((bracketed(d.name, d.row.process if has_many else "") for d in data), 6),
        listed((whole_file(datum.row.source) for datum in data if datum.row.source), 3),
        record.text,
        _checksums(record),
        share(size, footprint.gross) if size else "—",
    )


def _checksums(record: Record) -> Value:
    if not record.backs:
        return ToComplete(words(f"evidence.{record.state}_gap"))
    if not record.files:
        return words("evidence.not_attached")
    if len(record.files) > _MOST_FILES:
        return words("evidence.many_files", count=len(record.files))
    is_folder = record.text.endswith(("/", "\\"))
    lines = (
        joined(f.name if is_folder else "", file_checksum(f), between="\n") for f in record.files
    )
    return joined(*lines, between="\n")


def _unbacked(footprint: Footprint) -> Phrase:
    bare = {id(d.row) for d in rows_drawn_on(footprint) if not any(r.backs for r in d.records)}
    sizes = (
        (
            math.fsum(abs(part.value) for part in item.parts if id(stated_row(part.line)) in bare),
            item,
        )
        for item in items_of(footprint)
    )
    gross = footprint.gross
    largest = sorted(sizes, key=lambda pair: -pair[0])[:_MOST_UNBACKED]
    named = [
        joined(item.label, share(size, gross))
        for size, item in largest
        if size > _WORTH_NAMING * gross
    ]
    return words("evidence.unbacked", items=named) if named else ""
