"""What a user is told about a candidate, and about a row that has none."""

import functools
from collections.abc import Sequence

from cfp.base.text import Phrase, Text, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.matching.search import Candidate
from cfp.model.factor import Factor
from cfp.model.tiers import tier_label

BETWEEN_SENTENCES = Text(" ", "")
_MINOR = 0.01
"""The share of the input mass below which cutting a row off is suggested."""
_COMMA = Text(", ", "，")


def facts_of(candidate: Candidate) -> Phrase:
    """Its figure, tier and year."""
    return facts_of_factor(candidate.factor)


def describe_candidate(candidate: Candidate) -> Phrase:
    """Its name, with its figure, tier and year."""
    return _describe_factor(candidate.name, candidate.factor)


# Thousands of rows take the same few factors, and share these words.
@functools.lru_cache(maxsize=1024)
def facts_of_factor(factor: Factor) -> Phrase:
    return joined(str(factor.quantity), tier_label(factor.tier), factor.year, between=_COMMA)


@functools.lru_cache(maxsize=1024)
def _describe_factor(name: Phrase, factor: Factor) -> Phrase:
    return words("matching.described", name=name, facts=facts_of_factor(factor))


def reason_for_proposal(row: Flow, proposal: Candidate) -> Phrase:
    """What is proposed, why, and from what source."""
    sentences: list[Phrase] = []
    if proposal.column == "name":
        sentences.append(words("matching.renamed", name=row.name))
    sentences += [
        words("matching.sentence", text=describe_candidate(proposal)),
        proposal.reason,
        *proposal.remarks,
        words("matching.source", source=proposal.factor.source),
    ]
    return joined(*sentences, between=BETWEEN_SENTENCES)


def ways_without_proposal(
    row: Flow,
    candidates: Sequence[Candidate],
    by_spend: Candidate | None,
    stand_ins: Sequence[Candidate],
    mass_share: float | None,
) -> Phrase:
    """Why nothing is proposed, and the ways in which the user can close the row."""
    misfit = next(filter(lacks_only_a_mass, candidates), None)
    if misfit is not None:
        return words("matching.unit_misfit", factor=describe_candidate(misfit), unit=row.unit.text)
    sentences: list[Phrase] = []
    if candidates:
        best = candidates[0]
        sentences += [best.reason, *best.remarks[:1]]
    else:
        sentences.append(words("matching.nothing_found"))
    subject = _subject_of_ways(row)
    sentences.append(words(f"matching.ways_{subject}"))
    sentences.append(way_by_class(stand_ins))
    if stand_ins and not stand_ins[0].unit_fits:
        sentences.append(words("stand_ins.needs_mass", unit=row.unit.text))
    if subject == "material" and (mass_share or 0.0) < _MINOR:
        sentences.append(words("matching.way_cut_off"))
    if by_spend:
        sentences.append(words("matching.way_spend", factor=describe_candidate(by_spend)))
    return joined(*sentences, between=BETWEEN_SENTENCES)


def _subject_of_ways(row: Flow) -> str:
    if (row.treatment or "").startswith(("incineration", "landfill")):
        return "waste_type"
    if row.kind in ("waste", "fuel", "electricity"):
        return row.kind
    return "material"


def way_by_class(stand_ins: Sequence[Candidate]) -> Phrase:
    """The sentence that offers a stand-in by class, or a blank where there is none."""
    if not stand_ins:
        return ""
    first = stand_ins[0]
    if not first.is_likely_class:
        return words("stand_ins.way_any")
    cell = words("matching.quoted", cell=cell_of(first), facts=str(first.factor.quantity))
    return words("stand_ins.way_likely", cell=cell)


def cell_of(candidate: Candidate) -> Text:
    """The text that selects it, in either language."""
    return Text(candidate.cell("en"), candidate.cell("zh"))


def is_proxy(candidate: Candidate) -> bool:
    """Whether a row that takes it has a factor for another material."""
    return candidate.closeness != "same" and candidate.column == "factor"


def lacks_only_a_mass(candidate: Candidate) -> bool:
    """Whether it would be proposed if the row's amount could be turned into its unit."""
    is_close = candidate.closeness != "related" and candidate.group != "spend"
    return is_close and not candidate.unit_fits
