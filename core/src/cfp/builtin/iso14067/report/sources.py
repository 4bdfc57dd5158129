"""Where the activity data and the factors come from."""

import collections
import functools
import re
from collections.abc import Iterator

from cfp.base.figures import share
from cfp.base.text import LANGUAGES, Phrase, joined, render
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.factor_book import is_unsourced
from cfp.builtin.iso14067.inventory.flow_rows import is_average
from cfp.builtin.iso14067.report.formatting import (
    bracketed,
    listed,
    operand,
    sentences,
    stated_value,
    statement,
    tidy_formula,
)
from cfp.builtin.iso14067.report.lines import Citation, citations
from cfp.builtin.iso14067.tables.flows import Flow, Transport
from cfp.model.document import Block, Grid, Paragraph, ReportRequest, ToComplete, Value
from cfp.model.factor import Factor
from cfp.model.footprint import Contribution, Footprint
from cfp.model.tiers import tier_label

_SHORT_TEXT = 20
_FEW_ROWS = 12
_MOST_SOURCES = 12
_WITHIN_A_FILE = re.compile(r"(?<=\.xlsx|.\.csv|.\.xls)[,，].*", re.DOTALL)
_SYMBOLS = ("dm", "CF", "OF", "FCF", "MCF", "DOC", "DOCf", "OX")


def data_sources(request: ReportRequest) -> Iterator[Block]:
    footprint = request.footprint
    settings = footprint.settings
    yield Paragraph(words("data.sources"))
    if stated_value(settings, "data_collection") or not all(
        part.line.row.metering for part in footprint.lines
    ):
        yield Paragraph(statement(settings, "data_collection"))
    if footprint.lines:
        if _has_many_sources(footprint):
            yield _activity_sources(footprint)
        rows = (part.line.row for part in footprint.lines)
        averaged = [r.name for r in rows if isinstance(r, Flow | Transport) and is_average(r)]
        sampled = words("data.sampled", names=listed(averaged)) if averaged else ""
        yield Paragraph(sentences(sampled, words("data.factors")))
        yield _factor_sources(footprint)
        yield from _symbols(footprint)


def _has_many_sources(footprint: Footprint) -> bool:
    """Whether a table by source says more than the annex, which has every row, does at a glance."""
    rows = {id(part.line.row): part.line.row for part in footprint.lines}.values()
    sources = {whole_file(row.source) for row in rows if row.source}
    return len(rows) > _FEW_ROWS and len(sources) > 1


def _activity_sources(footprint: Footprint) -> Grid:
    """The largest, and a file as one. The annex has the source of every row."""
    groups: dict[tuple[str | None, bool], list[Contribution]] = collections.defaultdict(list)
    for part in sorted(footprint.lines, key=lambda part: -abs(part.value)):
        row = part.line.row
        groups[row.source and whole_file(row.source), row.data == "primary"].append(part)
    sizes = {key: sum(abs(part.value) for part in parts) for key, parts in groups.items()}
    ranked, gross = sorted(groups, key=lambda key: -sizes[key]), footprint.gross
    rows: list[tuple[Value, ...]] = [
        (
            source or ToComplete(words("data.source"), "source"),
            words("data.site" if is_primary else "data.secondary")
            if source or not is_primary
            else "—",
            listed((part.line.name for part in groups[source, is_primary]), 6),
            share(sizes[source, is_primary], gross),
        )
        for source, is_primary in ranked[:_MOST_SOURCES]
    ]
    if others := ranked[_MOST_SOURCES:]:
        rest = share(sum(sizes[key] for key in others), gross)
        rows.append((words("data.other_sources", count=len(others)), "", "", rest))
    return Grid(
        caption=words("data.activity_sources"),
        headers=tuple(words(f"data.{key}") for key in ("source", "type", "used_for", "weight")),
        rows=tuple(rows),
        numeric=(3,),
    )


@functools.lru_cache(maxsize=1024)
def whole_file(source: str) -> str:
    return _WITHIN_A_FILE.sub("", source)


def _factor_sources(footprint: Footprint) -> Grid:
    rows: list[tuple[Value, ...]] = []
    first_cited: dict[str, int] = {}
    users = _users(footprint)
    for cited in citations(footprint).cited:
        figure = cited.figure
        number = f"[{cited.number}]"
        if isinstance(figure, Factor):
            name = _name(cited)
            if used_for := users.get(figure.key):
                name = words("data.stands_for", name=name, users=listed(used_for, 3))
            origin = _origin(figure, cited, first_cited)
            rows.append((number, name, _value(figure), _about(figure), origin))
        else:
            name = bracketed(cited.line.name, figure.label or words("data.parameter"))
            source = _unless_said(figure.source, cited, first_cited)
            rows.append((number, name, tidy_formula(figure.text), "—", source))
    keys = ("reference", "name", "value", "about", "factor_source")
    return Grid(
        caption=words("data.factor_sources"),
        headers=tuple(words(f"data.{key}") for key in keys),
        rows=tuple(rows),
    )


def _unless_said(text: Phrase, cited: Citation, first_cited: dict[str, int]) -> Phrase:
    """A long text, or else the number of the row that has it already."""
    first = first_cited.setdefault(str(text), cited.number)
    if first == cited.number or len(str(text)) <= _SHORT_TEXT:
        return text
    return words("data.ditto", number=first)


def _origin(factor: Factor, cited: Citation, first_cited: dict[str, int]) -> Value:
    """Its source, and all that a reader must know before relying on it."""
    if is_unsourced(factor):
        return ToComplete(words("data.typed_source"), "source")
    said = [_unless_said(factor.source, cited, first_cited)]
    line = cited.line
    if getattr(line.row, "awaits_confirmation", False) and line.category != "transport":
        said.append(words("data.unconfirmed"))
    if factor.caveat:
        said.append(words("data.caveat", text=_unless_said(factor.caveat, cited, first_cited)))
    elif factor.leaves_out:
        said.append(words("data.omission", text=factor.leaves_out))
    for rival in factor.rivals:
        value = f"{operand(rival.quantity.value)} {rival.quantity.unit}"
        said.append(words("data.rival", name=rival.name, value=value, source=rival.source))
    return joined(*said, between="\n")


def _name(cited: Citation) -> Phrase:
    factor = cited.line.factor
    if factor.provenance == "typed" and cited.line.category == "transport":
        return cited.line.label
    name = factor.name or cited.line.label
    is_plain = factor.gas == "CO2e" or cited.line.category not in ("combustion", "waste")
    return name if is_plain else joined(name, factor.gas, between=" · ")


def _users(footprint: Footprint) -> dict[str, dict[Phrase, None]]:
    """By a published factor's key, the materials and wastes that take it under another name."""
    users: dict[str, dict[Phrase, None]] = collections.defaultdict(dict)
    names: dict[str, Phrase] = {}
    for line in (part.line for part in footprint.lines):
        if line.category in ("material", "waste") and line.factor.provenance in ("library", "pack"):
            users[line.factor.key][line.name] = None
            names[line.factor.key] = line.factor.name
    return {
        key: found
        for key, found in users.items()
        if not any(all(str(u) in render(names[key], lang) for u in found) for lang in LANGUAGES)
    }


def _symbols(footprint: Footprint) -> Iterator[Paragraph]:
    """What the symbols in the factors' derivations mean."""
    figures = (cited.figure for cited in citations(footprint).cited)
    derivations = " ".join({f.derivation for f in figures if isinstance(f, Factor)})
    if used := [words(f"data.symbol_{s.lower()}") for s in _SYMBOLS if f"({s})" in derivations]:
        meanings = joined(*used, between=words("report.semicolon"))
        yield Paragraph(words("data.symbols", meanings=meanings), "small")


def _value(factor: Factor) -> Phrase:
    value = f"{operand(factor.quantity.value)} {factor.quantity.unit}"
    return (
        joined(tidy_formula(factor.derivation), value, between=" = ")
        if factor.derivation
        else value
    )


def _about(factor: Factor) -> Phrase:
    when_and_where = joined(factor.year, region_label(factor.region), between=" · ")
    return joined(
        tier_label(factor.tier),
        when_and_where if factor.year or factor.region else "",
        between="\n",
    )


def region_label(code: str) -> Phrase:
    try:
        return words(f"regions.{code}")
    except KeyError:
        return code
