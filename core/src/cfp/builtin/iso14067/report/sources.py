"""Where the activity data and the factors come from."""

import collections
import functools
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cfp.base.figures import share
from cfp.base.text import LANGUAGES, Phrase, joined, render
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.flow_rows import is_average
from cfp.builtin.iso14067.inventory.user_factors import is_unsourced
from cfp.builtin.iso14067.report.formatting import (
    factor_value,
    name_list,
    sentences,
    stated_value,
    statement,
    tidy_formula,
    with_detail,
)
from cfp.builtin.iso14067.report.lines import Citation, citations
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.model.contributions import Contribution
from cfp.model.document import Block, Grid, Paragraph, ReportRequest, ToComplete, Value
from cfp.model.factor import Factor
from cfp.model.footprint import Footprint
from cfp.model.tiers import tier_label

_SHORT_TEXT = 20
_FEW_ROWS = 12
_MOST_SOURCES = 12
_WITHIN_A_FILE = re.compile(r"(?<=\.xlsx|.\.csv|.\.xls)[,，].*", re.DOTALL)
_SYMBOLS = ("dm", "CF", "OF", "FCF", "MCF", "DOC", "DOCf", "OX")


def data_sources(request: ReportRequest) -> Iterator[Block]:
    """How the data were collected, and every factor and parameter with its source."""
    footprint = request.footprint
    settings = footprint.settings
    rows = [part.line.row for part in footprint.lines]
    yield Paragraph(words("data.sources"))
    # Where every row says how it was measured, no general statement is asked for.
    if stated_value(settings, "data_collection") or not all(row.metering for row in rows):
        yield Paragraph(statement(settings, "data_collection"))
    if not rows:
        return
    if _has_many_sources(footprint):
        yield _activity_sources(footprint)
    phrases = []
    averaged = [row.name for row in rows if isinstance(row, Flow | Transport) and is_average(row)]
    if averaged:
        phrases.append(words("data.sampled", names=name_list(averaged)))
    yield Paragraph(sentences(*phrases, words("data.factors")))
    yield _factor_sources(footprint)
    yield from _symbols(footprint)


def _has_many_sources(footprint: Footprint) -> bool:
    """Whether a table by source says more than the annex, which has every row, does at a glance."""
    rows = {id(part.line.row): part.line.row for part in footprint.lines}.values()
    sources = {whole_file(row.source) for row in rows if row.source}
    return len(rows) > _FEW_ROWS and len(sources) > 1


class _DataSource(NamedTuple):
    name: str | None
    is_primary: bool

    @property
    def kind(self) -> Phrase:
        """Data are said to be the site's own only where their source is named."""
        if not self.is_primary:
            return words("data.secondary")
        if self.name:
            return words("data.site")
        return "—"


def _activity_sources(footprint: Footprint) -> Grid:
    """The largest sources, with a file as one. The annex has the source of every row."""
    groups: dict[_DataSource, list[Contribution]] = collections.defaultdict(list)
    for part in sorted(footprint.lines, key=lambda part: -abs(part.value)):
        row = part.line.row
        name = row.source and whole_file(row.source)
        groups[_DataSource(name, row.data == "primary")].append(part)
    sizes = {source: sum(abs(part.value) for part in parts) for source, parts in groups.items()}
    ranked = sorted(groups, key=lambda source: -sizes[source])
    gross = footprint.gross
    rows: list[tuple[Value, ...]] = [
        (
            source.name or ToComplete(words("data.source"), "source"),
            source.kind,
            name_list((part.line.name for part in groups[source]), most=6),
            share(sizes[source], gross),
        )
        for source in ranked[:_MOST_SOURCES]
    ]
    others = ranked[_MOST_SOURCES:]
    if others:
        rest = share(sum(sizes[source] for source in others), gross)
        rows.append((words("data.other_sources", count=len(others)), "", "", rest))
    return Grid(
        caption=words("data.activity_sources"),
        headers=tuple(words(f"data.{key}") for key in ("source", "type", "used_for", "weight")),
        rows=tuple(rows),
        numeric=(3,),
    )


@functools.lru_cache(maxsize=1024)
def whole_file(source: str) -> str:
    """A row's source without the sheet and the rows that follow a file's name."""
    return _WITHIN_A_FILE.sub("", source)


def _factor_sources(footprint: Footprint) -> Grid:
    rows: list[tuple[Value, ...]] = []
    first_cited: dict[str, int] = {}
    users = _users(footprint)
    for citation in citations(footprint).cited:
        figure = citation.figure
        number = f"[{citation.number}]"
        if isinstance(figure, Factor):
            name = _name(citation)
            used_for = users.get(figure.key)
            if used_for:
                name = words("data.stands_for", name=name, users=name_list(used_for, most=3))
            origin = _origin(figure, citation, first_cited)
            rows.append((number, name, _value(figure), _about(figure), origin))
        else:
            name = with_detail(citation.line.name, figure.label or words("data.parameter"))
            source = _text_or_ditto(figure.source, citation, first_cited)
            rows.append((number, name, tidy_formula(figure.text), "—", source))
    keys = ("reference", "name", "value", "about", "factor_source")
    return Grid(
        caption=words("data.factor_sources"),
        headers=tuple(words(f"data.{key}") for key in keys),
        rows=tuple(rows),
    )


def _text_or_ditto(text: Phrase, citation: Citation, first_cited: dict[str, int]) -> Phrase:
    """A long text, or else the number of the row that has it already."""
    first = first_cited.setdefault(str(text), citation.number)
    if first == citation.number or len(str(text)) <= _SHORT_TEXT:
        return text
    return words("data.ditto", number=first)


def _origin(factor: Factor, citation: Citation, first_cited: dict[str, int]) -> Value:
    """Its source, and all that a reader must know before relying on it."""
    if is_unsourced(factor):
        return ToComplete(words("data.typed_source"), "source")
    remarks = [_text_or_ditto(factor.source, citation, first_cited)]
    line = citation.line
    if getattr(line.row, "awaits_confirmation", False) and line.category != "transport":
        remarks.append(words("data.unconfirmed"))
    if factor.caveat:
        remarks.append(
            words("data.caveat", text=_text_or_ditto(factor.caveat, citation, first_cited))
        )
    elif factor.leaves_out:
        remarks.append(words("data.omission", text=factor.leaves_out))
    for rival in factor.rivals:
        value = factor_value(rival.quantity)
        remarks.append(words("data.rival", name=rival.name, value=value, source=rival.source))
    return joined(*remarks, between="\n")


def _name(citation: Citation) -> Phrase:
    factor = citation.line.factor
    if factor.provenance == "typed" and citation.line.category == "transport":
        return citation.line.label
    name = factor.name or citation.line.label
    if factor.gas != "CO2e" and citation.line.category in ("combustion", "waste"):
        return joined(name, factor.gas, between=" · ")
    return name


def _users(footprint: Footprint) -> dict[str, dict[Phrase, None]]:
    """By a published factor's key, the materials and wastes that take it under another name."""
    users: dict[str, dict[Phrase, None]] = collections.defaultdict(dict)
    names: dict[str, Phrase] = {}
    for line in (part.line for part in footprint.lines):
        if line.category in ("material", "waste") and line.factor.provenance in ("library", "pack"):
            users[line.factor.key][line.name] = None
            names[line.factor.key] = line.factor.name
    return {
        key: used_for for key, used_for in users.items() if not _names_all(names[key], used_for)
    }


def _names_all(factor_name: Phrase, users: Iterable[Phrase]) -> bool:
    """Whether a factor's name, in either language, already says all that it is used for."""
    spellings = [render(factor_name, lang) for lang in LANGUAGES]
    return any(all(str(user) in spelling for user in users) for spelling in spellings)


def _symbols(footprint: Footprint) -> Iterator[Paragraph]:
    """What the symbols in the factors' derivations mean."""
    figures = (citation.figure for citation in citations(footprint).cited)
    derivations = " ".join({figure.derivation for figure in figures if isinstance(figure, Factor)})
    used = [symbol for symbol in _SYMBOLS if f"({symbol})" in derivations]
    if used:
        meanings = (words(f"data.symbol_{symbol.lower()}") for symbol in used)
        legend = joined(*meanings, between=words("report.semicolon"))
        yield Paragraph(words("data.symbols", meanings=legend), "small")


def _value(factor: Factor) -> Phrase:
    value = factor_value(factor.quantity)
    if factor.derivation:
        return joined(tidy_formula(factor.derivation), value, between=" = ")
    return value


def _about(factor: Factor) -> Phrase:
    tier = tier_label(factor.tier)
    if not (factor.year or factor.region):
        return tier
    when_and_where = joined(factor.year, region_label(factor.region), between=" · ")
    return joined(tier, when_and_where, between="\n")


def region_label(code: str) -> Phrase:
    """A region's name, or its code where cfp has no name for it."""
    try:
        return words(f"regions.{code}")
    except KeyError:
        return code
