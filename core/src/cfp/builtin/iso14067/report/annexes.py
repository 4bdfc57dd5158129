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
_NUMBERED = re.compile(r"GB/T 32151\.\d+-\d{4}|CETS-[\w.-]+-\d{4}")


def references(request: ReportRequest) -> Iterator[Block]:
    footprint, standard = request.footprint, request.footprint.study.standard
    cited: list[Phrase] = [words("annexes.iso14067"), words("annexes.gbt24067")]
    if standard.id != "iso14067":
        cited.insert(0, standard.reference)
    cited.append(words("annexes.gwp", source=footprint.characterization.gwp100.source))
    credits = data_credits(footprint)
    figures = [use.figure for use in citations(footprint).cited]
    sources = " ".join({str(figure.source) for figure in figures})
    credited = " ".join({str(f.source) for f in figures if isinstance(f, Factor) and f.credit})
    cited += [
        words(f"annexes.{key}")
        for mark, key in _WORKS.items()
        if mark in sources and mark not in credited
    ]
    cited += _numbered_works(figure.source for figure in figures)
    power = (part.line.factor for part in footprint.lines if part.line.category == "electricity")
    cited += dict.fromkeys(f.source for f in power if f.provenance == "library" and not f.credit)
    yield Bullets(tuple(cited))
    if credits:
        yield Paragraph(words("annexes.credits"), "small")
        for credit in credits:
            yield Paragraph(_with_its_factors(footprint, credit), "small")


def _numbered_works(sources: Iterable[Phrase]) -> list[Phrase]:
    """Each standard once, as a factor cites it, since its number alone does not say what it is."""
    works: dict[str, Phrase] = {}
    for source in sources:
        if found := _NUMBERED.search(str(source)):
            works.setdefault(found[0], source)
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
    known = {render(c, lang) for c in credits if not isinstance(c, str) for lang in LANGUAGES}
    return [credit for credit in credits if credit not in known]


def record(request: ReportRequest) -> Iterator[Block]:
    review = request.footprint.settings.review or words("annexes.no_review")
    verified = words("report.assurance"), assurance(request.footprint)
    yield Facts((*provenance(request.footprint), (words("annexes.review"), review), verified))
    yield Paragraph(words("report.not_verified"), "small")


def provenance(footprint: Footprint) -> list[tuple[Phrase, Value]]:
    study = footprint.study
    version = words("annexes.versions", core=core_version(), sector=study.standard.version)
    return [
        (words("annexes.software"), version),
        *(
            (words("annexes.checksum", name=PurePath(name).name), checksum)
            for name, checksum in study.checksums.items()
        ),
    ]
