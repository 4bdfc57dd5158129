"""The sections at the back: references, and the report's record."""

import re
from collections.abc import Iterable, Iterator
from pathlib import PurePath

from cfp.base.text import LANGUAGES, Phrase, render
from cfp.base.translations import words
from cfp.builtin.iso14067.report.lines import citations
from cfp.builtin.iso14067.report.sources import region_label
from cfp.builtin.iso14067.report.status_notices import assurance
from cfp.model.document import Block, Bullets, Facts, Paragraph, ReportRequest, Value
from cfp.model.factor import Factor
from cfp.model.footprint import Footprint
from cfp.plugins.entry_points import core_version

_WORKS = {
    "GB/T 51366": "gbt51366",
    "DESNZ": "desnz",
    "ADEME": "ademe",
    "IPCC 2006": "ipcc2006",
    "IPCC 2019": "ipcc2019",
}
"""By the mark with which a factor's source cites it, the key of each work's full reference."""
_NUMBERED = re.compile(r"GB/T 32151\.\d+-\d{4}|CETS-[\w.-]+-\d{4}")


def references(request: ReportRequest) -> Iterator[Block]:
    """The works that the study rests on, and the notices that its factors' licences ask for."""
    footprint = request.footprint
    standard = footprint.study.standard
    works: list[Phrase] = []
    if standard.id != "iso14067":
        works.append(standard.reference)
    works += [
        words("annexes.iso14067"),
        words("annexes.gbt24067"),
        words("annexes.gwp", source=footprint.characterization.gwp100.source),
        *_works_behind_factors(footprint),
    ]
    yield Bullets(tuple(works))
    credits = data_credits(footprint)
    if credits:
        yield Paragraph(words("annexes.credits"), "small")
        for credit in credits:
            yield Paragraph(_with_its_factors(footprint, credit), "small")


def _works_behind_factors(footprint: Footprint) -> list[Phrase]:
    """A work that has a licence's notice is left out, since the notice names it."""
    figures = [citation.figure for citation in citations(footprint).cited]
    factors = [figure for figure in figures if isinstance(figure, Factor)]
    sources = " ".join({str(figure.source) for figure in figures})
    credited = " ".join({str(factor.source) for factor in factors if factor.credit})
    works: list[Phrase] = [
        words(f"annexes.{key}")
        for mark, key in _WORKS.items()
        if mark in sources and mark not in credited
    ]
    works += _numbered_works(figure.source for figure in figures)
    power = (part.line.factor for part in footprint.lines if part.line.category == "electricity")
    works += dict.fromkeys(
        factor.source for factor in power if factor.provenance == "library" and not factor.credit
    )
    return works


def _numbered_works(sources: Iterable[Phrase]) -> list[Phrase]:
    """Each standard once, as a factor cites it, since its number alone does not say what it is."""
    works: dict[str, Phrase] = {}
    for source in sources:
        number_match = _NUMBERED.search(str(source))
        if number_match:
            works.setdefault(number_match[0], source)
    return [works[number] for number in sorted(works)]


def _with_its_factors(footprint: Footprint, credit: Phrase) -> Phrase:
    """A licence's notice may be in another script, so the reader is told what it is for."""
    factors = [part.line.factor for part in footprint.lines if part.line.factor.credit == credit]
    numbers = citations(footprint).marks(factors)
    if not numbers:
        return credit
    regions = {factor.region for factor in factors}
    if len(regions) > 1 or regions <= {"", "CN"}:
        return words("annexes.credit_for", numbers=numbers, credit=credit)
    region = region_label(regions.pop())
    return words("annexes.credit_with_region", numbers=numbers, region=region, credit=credit)


def data_credits(footprint: Footprint) -> list[Phrase]:
    """What the licences of the factors ask to be printed, each once."""
    factors = [part.line.factor for part in (*footprint.lines, *footprint.set_aside)]
    asked = [factor.credit for factor in factors]
    asked += [rival.credit for factor in factors for rival in factor.rivals]
    credits = [credit for credit in dict.fromkeys(asked) if credit]
    # A study's own table may hold, in one language, a credit that the library has in both.
    bilingual = [credit for credit in credits if not isinstance(credit, str)]
    translations = {render(credit, lang) for credit in bilingual for lang in LANGUAGES}
    return [credit for credit in credits if credit not in translations]


def record(request: ReportRequest) -> Iterator[Block]:
    """How the report was made, and who reviewed or verified it."""
    review = request.footprint.settings.review or words("annexes.no_review")
    verified = words("report.assurance"), assurance(request.footprint)
    yield Facts((*provenance(request.footprint), (words("annexes.review"), review), verified))
    yield Paragraph(words("report.not_verified"), "small")


def provenance(footprint: Footprint) -> list[tuple[Phrase, Value]]:
    """The versions of the software, and the checksum of each of the study's files."""
    study = footprint.study
    version = words("annexes.versions", core=core_version(), sector=study.standard.version)
    return [
        (words("annexes.software"), version),
        *(
            (words("annexes.checksum", name=PurePath(name).name), checksum)
            for name, checksum in study.checksums.items()
        ),
    ]
