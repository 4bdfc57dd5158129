"""`cfp factors`: searching the library, the factor packs and the company's own factors."""

from collections.abc import Sequence
from pathlib import Path

import attrs
import click

from cfp.base.text import Phrase, joined, render
from cfp.base.translations import words
from cfp.builtin.matching.listing import ListedFactor, list_factors
from cfp.builtin.matching.reasons import BETWEEN_SENTENCES, way_by_class
from cfp.builtin.matching.search import Candidate, FactorSearch
from cfp.builtin.matching.search.factor_search import KINDS, suits
from cfp.builtin.studies.factor_files import load_factor_files
from cfp.cli.language import current_language, say
from cfp.cli.options import cfp_command, json_option, reading_options
from cfp.cli.output import show, show_json, tell
from cfp.model.document import Block, Document, Facts, Grid
from cfp.model.formats import NEWEST_EDITION
from cfp.plugins.discovery import find_plugin
from cfp.plugins.entry_points import CORE_ID

_MOST_RANKED = 10
_FACTOR_HEADERS = ("listing.name", "listing.factor", "listing.year", "search.tier", "search.notes")


@attrs.frozen
class _SearchResult:
    listed: ListedFactor
    candidate: Candidate | None = None
    """None for a factor that only has the words in its id, name, group or year."""

    @property
    def remarks(self) -> tuple[Phrase, ...]:
        if self.candidate:
            return self.candidate.remarks
        caveat = self.listed.factor.caveat
        if caveat:
            return (caveat,)
        return ()


@cfp_command("factors")
@click.argument("word", nargs=-1)
@click.option("--unit", metavar="UNIT", help=say("search.unit_option"))
@click.option("--kind", type=click.Choice(KINDS), metavar="KIND", help=say("search.kind_option"))
@click.option("--standard", default=CORE_ID, metavar="ID", help=say("listing.standard_option"))
@json_option
@reading_options
def command(
    word: tuple[str, ...],
    unit: str | None,
    kind: str | None,
    standard: str,
    as_json: bool,
    factors: tuple[Path, ...],
    encoding: str | None,
) -> None:
    own_rows = [row for rows in load_factor_files(factors, encoding) for row in rows]
    library = find_plugin(standard).library_in(NEWEST_EDITION)
    name = " ".join(word)
    every = [listed for listed in list_factors(library, own_rows) if suits(listed, kind)]
    search = FactorSearch(library, own_rows)
    ranked = search.find(name, unit, kind, _MOST_RANKED, converts=True)
    results = _with_literal_matches(ranked, every, word)
    if as_json:
        show_json([_as_json(result) for result in results])
    elif results:
        show(_document(results))
    if not results:
        tell(say("search.nothing", word=name))
        if not library.packed():
            tell(say("search.no_packs"))
        elif search.propose(name, "CNY", kind):
            tell(say("search.by_spend"))
    if kind in (None, "material") and all(map(_is_unusable, results)):
        classes = search.stand_ins(name, unit)
        if classes and as_json:
            # A program takes the first entry for the best match, which a stand-in never is.
            tell(render(way_by_class(classes), current_language()))
        elif classes:
            show(_classes_document(classes))


def _is_unusable(result: _SearchResult) -> bool:
    """Whether it is only related, only has the words in its name, or needs an amount in money."""
    if result.candidate:
        return result.candidate.closeness == "related" or result.listed.group == "spend"
    return result.listed.group in ("material", "spend", "stand_in")


def _classes_document(classes: Sequence[Candidate]) -> Document:
    headers = tuple(map(words, ("listing.id", "listing.name", "listing.factor")))
    rows = tuple(
        (stand_in.id, stand_in.name, str(stand_in.factor.quantity)) for stand_in in classes
    )
    blocks: list[Block] = [Grid(caption="", headers=headers, rows=rows)]
    first = classes[0]
    if first.is_likely_class:
        blocks.append(
            Facts(((first.id, joined(first.reason, *first.remarks, between=BETWEEN_SENTENCES)),))
        )
    return Document(title=words("stand_ins.title"), blocks=tuple(blocks))


def _with_literal_matches(
    ranked: Sequence[Candidate], every: Sequence[ListedFactor], query: Sequence[str]
) -> list[_SearchResult]:
    """The ranked factors, each series latest first, and then whatever else has the words."""
    literal = [listed for listed in every if listed.matches(query)]
    years_asked_for = {str(listed.factor.year) for listed in literal} & set(query)
    results = []
    for candidate in ranked:
        for listed in _series_of(candidate, every):
            if not years_asked_for or str(listed.factor.year) in years_asked_for:
                results.append(_SearchResult(listed, candidate))
    seen = {result.listed for result in results}
    return results + [_SearchResult(listed) for listed in literal if listed not in seen]


def _series_of(candidate: Candidate, every: Sequence[ListedFactor]) -> list[ListedFactor]:
    """Each year of the candidate's factor, latest first."""
    series = [
        listed for listed in every if listed.id == candidate.id and listed.group == candidate.group
    ]
    return sorted(series, key=lambda listed: -(listed.factor.year or 0))


def _as_json(result: _SearchResult) -> dict[str, object]:
    lang = current_language()
    listed = result.listed
    factor = listed.factor
    fields: dict[str, object] = {
        "id": listed.id,
        "name": render(listed.name, lang),
        "group": listed.group,
        "value": factor.quantity.value,
        "unit": factor.quantity.unit.text,
        "year": factor.year,
        "region": factor.region,
        "source": render(factor.source, lang),
        "checked": factor.checked,
        "tier": factor.tier,
        "covers": factor.covers,
        "credit": render(factor.credit, lang),
        "closeness": None,
        "proposable": False,
        "concentration": factor.concentration,
        "proposed_concentration": None,
        "reason": "",
        "remarks": [render(remark, lang) for remark in result.remarks],
    }
    candidate = result.candidate
    if candidate:
        fields.update(
            closeness=candidate.closeness,
            proposable=candidate.proposable,
            proposed_concentration=candidate.concentration,
            reason=render(candidate.reason, lang),
        )
    return fields


class _Footnotes:
    """Sources and remarks, each of which is printed once, under its number."""

    def __init__(self) -> None:
        self._notes: dict[str, tuple[str, Phrase]] = {}

    def mark(self, note: Phrase) -> str:
        """The note's number in brackets. A new note is kept for `facts`."""
        next_mark = f"[{len(self._notes) + 1}]"
        mark, _ = self._notes.setdefault(render(note, "en"), (next_mark, note))
        return mark

    def facts(self) -> list[tuple[str, Phrase]]:
        return list(self._notes.values())


def _document(results: Sequence[_SearchResult]) -> Document:
    footnotes = _Footnotes()
    if any(result.candidate for result in results):
        blocks = _ranked_table(results, footnotes)
    else:
        rows = tuple((result.listed.id, *_factor_cells(result, footnotes)) for result in results)
        blocks = [_grid(["listing.id"], rows)]
    blocks.append(Facts((*footnotes.facts(), *_credits(results))))
    return Document(title=words("search.title"), blocks=tuple(blocks))


def _ranked_table(results: Sequence[_SearchResult], footnotes: _Footnotes) -> list[Block]:
    rows = []
    ids = []
    for number, result in enumerate(results, 1):
        closeness = result.candidate.closeness if result.candidate else "related"
        rows.append((str(number), words(f"search.{closeness}"), *_factor_cells(result, footnotes)))
        ids.append((words("search.id", n=str(number)), result.listed.id))
    # In a column of the table a long id would be broken over lines, and could not be copied.
    return [_grid(["search.number", "search.closeness"], tuple(rows)), Facts(tuple(ids))]


def _grid(first_headers: list[str], rows: tuple[tuple[Phrase, ...], ...]) -> Grid:
    keys = (*first_headers, *_FACTOR_HEADERS)
    return Grid(caption="", headers=tuple(map(words, keys)), rows=rows)


def _factor_cells(result: _SearchResult, footnotes: _Footnotes) -> tuple[Phrase, ...]:
    factor = result.listed.factor
    return (
        result.listed.name,
        str(factor.quantity),
        str(factor.year or ""),
        words(f"search.tier_{factor.tier}"),
        "".join(footnotes.mark(note) for note in (factor.source, *result.remarks)),
    )


def _credits(results: Sequence[_SearchResult]) -> list[tuple[Phrase, Phrase]]:
    credits = [result.listed.factor.credit for result in results]
    distinct = {render(credit, "en"): credit for credit in credits}
    return [(words("search.credit"), credit) for text, credit in distinct.items() if text]
