"""The lists that a pack has for a person to read: its factors, its evidence, and what it holds."""

import hashlib
from collections.abc import Iterable, Iterator

from cfp.base.text import Language, render
from cfp.base.translations import words
from cfp.builtin.evidence.source_files import PackFiles
from cfp.builtin.iso14067.checks.changed_rows import source_as_cited
from cfp.builtin.iso14067.report.evidence_register import rows_drawn_on, why_no_file
from cfp.builtin.iso14067.report.formatting import headline
from cfp.builtin.iso14067.report.lines import citations
from cfp.builtin.rendering.csv_text import csv_bytes
from cfp.model.factor import Factor
from cfp.model.footprint import Footprint
from cfp.model.tiers import tier_label

_FACTOR_COLUMNS = (
    "reference",
    "name",
    "value",
    "unit",
    "derivation",
    "year",
    "region",
    "tier",
    "source",
    "caveat",
    "credit",
)
_DATUM_COLUMNS = ("place", "process", "name", "share", "data_source", "record", "file", "checksum")


def factor_list(footprint: Footprint, lang: Language) -> bytes:
    """Each factor and parameter, under the number by which the report cites it."""

    def rows() -> Iterator[tuple[object, ...]]:
        for number, figure, line in citations(footprint).cited:
            if isinstance(figure, Factor):
                yield f"[{number}]", figure.name or line.label, *_factor_cells(figure)
            else:
                name = words("report.bracketed", name=line.name, detail=figure.label or "—")
                yield f"[{number}]", name, figure.value, "", figure.text, "", "", "", figure.source
        aside = {part.line.factor.key: part.line for part in footprint.set_aside}
        counted = {part.line.factor.key for part in footprint.lines}
        for key, line in aside.items():
            if key not in counted:
                yield "", line.factor.name or line.label, *_factor_cells(line.factor)

    return _csv(_FACTOR_COLUMNS, rows(), lang)


def _factor_cells(factor: Factor) -> tuple[object, ...]:
    figure = float(factor.quantity.value), factor.quantity.unit.text, factor.derivation
    about = factor.year, factor.region, tier_label(factor.tier)
    return *figure, *about, factor.source, factor.caveat, factor.credit


def evidence_list(footprint: Footprint, pack: PackFiles, lang: Language) -> bytes:
    """Every row that the footprint draws on, once for each of its records' files."""
    sums: dict[str, str] = {}
    gross = footprint.gross or 1.0

    def file_cells(name: str) -> tuple[str, str]:
        if name not in sums:
            sums[name] = hashlib.sha256(pack.files[name]).hexdigest()
        return name, sums[name]

    def rows() -> Iterator[tuple[object, ...]]:
        for row, name, records, size in rows_drawn_on(footprint):
            datum = row.at, row.process, name, round(100 * size / gross, 4), source_as_cited(row)
            if not records:
                yield datum
            for record in records:
                if not record.files:
                    yield *datum, record.text, why_no_file(record)
                for path in record.files:
                    yield *datum, record.text, *file_cells(pack.name_of(path))

    return _csv(_DATUM_COLUMNS, rows(), lang)


def _csv(columns: tuple[str, ...], rows: Iterable[tuple[object, ...]], lang: Language) -> bytes:
    def in_language(cell: object) -> float | str:
        return cell if isinstance(cell, float) else render(cell, lang)

    header = tuple(words(f"pack.{column}") for column in columns)
    return csv_bytes(map(in_language, row) for row in (header, *rows))


def read_me(footprint: Footprint, study_file: str, lang: Language, *, is_restated: bool) -> bytes:
    """The pack's README.txt, in the encoding and with the line ends that Notepad expects."""
    restated = words("pack.restated") if is_restated else ""
    text = words(
        "pack.read_me",
        product=footprint.product,
        result=headline(footprint),
        study=study_file,
        restated=restated,
    )
    return text.render(lang).replace("\n", "\r\n").encode("utf-8-sig")
