"""The register of evidence: which record backs which datum, and how much of the footprint."""

import collections
import hashlib
import math
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from cfp.base.caching import cache_per_object
from cfp.base.figures import share
from cfp.base.problems import Place
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.changed_rows import departure_from_record
from cfp.builtin.iso14067.evidence_records import EvidenceRecord, EvidenceRecords
from cfp.builtin.iso14067.report.emission_sources import items_of
from cfp.builtin.iso14067.report.formatting import name_list, sentences, with_detail, with_process
from cfp.builtin.iso14067.report.sources import whole_file
from cfp.model.document import Block, Grid, Paragraph, ReportRequest, ToComplete, Value
from cfp.model.footprint import Footprint
from cfp.model.inventory import Line, Link, deducted_rows, stated_row
from cfp.model.tables.activity import Activity
from cfp.model.tables.outputs import Output

_MOST_RECORDS = 200
_MOST_FILES = 24
_MOST_UNBACKED = 5
_MOST_SHARERS = 20
_WORTH_NAMING = 0.01


class RowWithRecords(NamedTuple):
    """A row that the footprint draws on, with the records that it names as its evidence."""

    row: Activity | Output
    name: Phrase
    records: tuple[EvidenceRecord, ...]
    size: float
    """The sum of its lines without their signs. A link has none, and neither has an output."""

    @property
    def is_backed(self) -> bool:
        return any(record.backs for record in self.records)

    @property
    def has_files(self) -> bool:
        return any(record.files for record in self.records)


@cache_per_object
def rows_drawn_on(footprint: Footprint) -> list[RowWithRecords]:
    """The rows of activity data, largest first, and then the outputs."""
    named: dict[int, tuple[Activity, Phrase]] = {}
    sizes: dict[int, list[float]] = collections.defaultdict(list)
    for part in footprint.lines:
        row = stated_row(part.line)
        named.setdefault(id(row), (row, getattr(row, "name", None) or row.table.title))
        sizes[id(row)].append(abs(part.value))
    links = [transfer.link for transfer in footprint.transfers]
    for link in links:
        row = stated_row(link)
        named.setdefault(id(row), (row, link.product))
    uses: list[Line | Link] = [*(part.line for part in footprint.lines), *links]
    for use in uses:
        for row in deducted_rows(use):
            named.setdefault(id(row), (row, getattr(row, "name", "")))

    records = EvidenceRecords(footprint.study.folder)
    data = [
        RowWithRecords(row, name, _backing(records, row), math.fsum(sizes[id(row)]))
        for row, name in named.values()
    ]
    data.sort(key=lambda datum: -datum.size)
    return data + _production(footprint, records)


def _backing(records: EvidenceRecords, row: Activity | Output) -> tuple[EvidenceRecord, ...]:
    """A record does not back a row that was changed after it was read from that record."""
    if departure_from_record(row):
        return ()
    return records.of(row)


def _production(footprint: Footprint, records: EvidenceRecords) -> list[RowWithRecords]:
    """The outputs by which the other data are divided, the product's own first."""
    products = [footprint.product, *(transfer.link.product for transfer in footprint.transfers)]
    # Co-products' amounts set the product's share, but a whole catalogue would swamp the table.
    for allocation in footprint.allocations:
        if len(allocation.shares) <= _MOST_SHARERS:
            products += allocation.shares
    data = []
    for product in dict.fromkeys(products):
        output = footprint.study.output(product)
        if output:
            name = words("data.output_of", product=output.product)
            data.append(RowWithRecords(output, name, _backing(records, output), size=0.0))
    return data


def _production_gap(footprint: Footprint) -> Phrase:
    """Every figure is divided by the output, so no share is complete without its record."""
    records = _backing(EvidenceRecords(footprint.study.folder), footprint.output)
    if not any(record.backs for record in records):
        return words("evidence.output_unbacked")
    has_files = any(datum.has_files for datum in rows_drawn_on(footprint))
    if has_files and not any(record.files for record in records):
        return words("evidence.output_unfiled")
    return ""


def file_checksum(path: Path) -> str:
    """A file's SHA-256, in hexadecimal."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        reason = error.strerror or error
        raise words.refusal("reading.unreadable", Place(str(path)), reason=reason) from error


def evidence_facts(footprint: Footprint) -> list[tuple[Phrase, Value]]:
    """How much of the footprint has a record, for the summary."""
    if not footprint.gross:
        return []
    backed = words("evidence.of_footprint", share=_backed_share(footprint))
    return [(words("evidence.share"), with_detail(backed, _production_gap(footprint)))]


def _backed_share(footprint: Footprint) -> str:
    backed = (datum for datum in rows_drawn_on(footprint) if datum.is_backed)
    return share(_size(backed), footprint.gross)


def _filed_share(footprint: Footprint) -> str:
    filed = (datum for datum in rows_drawn_on(footprint) if datum.has_files)
    return share(_size(filed), footprint.gross)


def _size(data: Iterable[RowWithRecords]) -> float:
    return math.fsum(datum.size for datum in data)


def evidence(request: ReportRequest) -> Iterator[Block]:
    """A row for each record, with the data that it backs and its files' checksums."""
    footprint = request.footprint
    by_record: dict[EvidenceRecord, list[RowWithRecords]] = {}
    for datum in rows_drawn_on(footprint):
        for record in datum.records:
            by_record.setdefault(record, []).append(datum)
    if not by_record:  # The summary says that none of the footprint has a record.
        return
    has_files = any(record.files for record in by_record)
    yield _introduction(footprint, has_files=has_files)
    # A gap stays in sight, however small its datum.
    ranked = sorted(by_record, key=lambda record: (record.backs, -_size(by_record[record])))
    whereabouts = "checksum" if has_files else "kept"
    keys = ("number", "datum", "source", "record", whereabouts, "weight")
    yield Grid(
        caption=words("evidence.caption"),
        headers=tuple(words(f"evidence.{key}") for key in keys),
        rows=tuple(
            (str(number), *_record_cells(footprint, record, by_record[record]))
            for number, record in enumerate(ranked[:_MOST_RECORDS], 1)
        ),
        numeric=(5,),
    )
    notes = [words("evidence.note")]
    if len(ranked) > _MOST_RECORDS:
        notes.append(words("evidence.more", count=len(ranked) - _MOST_RECORDS))
    yield Paragraph(sentences(*notes), "small")


def _introduction(footprint: Footprint, *, has_files: bool) -> Paragraph:
    key = "evidence.shares" if has_files else "evidence.only_named"
    phrases = [words(key, all=_backed_share(footprint), filed=_filed_share(footprint))]
    gap = _production_gap(footprint)
    if gap:
        phrases.append(words("evidence.but", gap=gap))
    unbacked = _largest_unbacked(footprint)
    if unbacked:
        phrases.append(words("evidence.unbacked", items=unbacked))
    return Paragraph(sentences(*phrases))


def _record_cells(
    footprint: Footprint, record: EvidenceRecord, data: list[RowWithRecords]
) -> tuple[Value, ...]:
    names = (with_process(footprint, datum.name, datum.row.process) for datum in data)
    sources = (whole_file(datum.row.source) for datum in data if datum.row.source)
    size = _size(data)
    weight = share(size, footprint.gross) if size else "—"
    return (
        name_list(names, most=6),
        name_list(sources, most=3),
        record.text,
        _checksums(record),
        weight,
    )


def why_no_file(record: EvidenceRecord) -> Phrase:
    """What to say of a record that has no file: that it is only named, or what is wrong."""
    if record.backs:
        return words("evidence.not_attached")
    return words(f"evidence.{record.state}_gap")


def _checksums(record: EvidenceRecord) -> Value:
    if not record.backs:
        return ToComplete(why_no_file(record))
    if not record.files:
        return why_no_file(record)
    if len(record.files) > _MOST_FILES:
        return words("evidence.many_files", count=len(record.files))
    is_folder = record.text.endswith(("/", "\\"))
    lines = []
    for file in record.files:
        if is_folder:
            lines.append(file.name)
        lines.append(file_checksum(file))
    return "\n".join(lines)


def _largest_unbacked(footprint: Footprint) -> list[Phrase]:
    """The largest sources of emissions whose rows have no record, each with its share."""
    unbacked = {id(datum.row) for datum in rows_drawn_on(footprint) if not datum.is_backed}
    sizes = []
    for item in items_of(footprint):
        parts = (part for part in item.parts if id(stated_row(part.line)) in unbacked)
        sizes.append((math.fsum(abs(part.value) for part in parts), item))
    sizes.sort(key=lambda pair: -pair[0])
    gross = footprint.gross
    return [
        joined(item.label, share(size, gross))
        for size, item in sizes[:_MOST_UNBACKED]
        if size > _WORTH_NAMING * gross
    ]
