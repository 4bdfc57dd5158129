"""Whether the study states what ISO 14067 asks it to, and its inventory bears that out."""

from collections.abc import Iterable, Iterator

from cfp.base.caching import cache_per_object
from cfp.base.figures import percent
from cfp.base.problems import Finding, Place
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.base.vocabulary import Term, vocabulary
from cfp.builtin.iso14067.checks.data_quality import has_secondary_amount
from cfp.builtin.iso14067.checks.declaration import once_for_study
from cfp.builtin.iso14067.checks.verdict_evidence import (
    Outcome,
    in_format_2,
    left_open,
    letters_beyond,
    not_applicable,
    on_count,
    on_evidence,
    quote_cell,
    says_nothing,
)
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.verification import (
    PARTICULARS,
    is_dated,
    is_own_verifier,
    lacking_particulars,
    verification_of,
)
from cfp.model.checklist import Assessment, Quoted
from cfp.model.columns import Row, columns_of
from cfp.model.footprint import Footprint
from cfp.model.inventory import Line
from cfp.model.study import Study
from cfp.model.tables.declarations import Offset
from cfp.model.tables.outputs import Output
from cfp.model.tables.settings import Settings

_GOAL = ("application", "study_reason", "audience")
_DATA_QUALITY = ("precision", "consistency", "reproducibility")
_FREE_TEXTS = (
    "description",
    "company_profile",
    "process_description",
    "data_collection",
    "assumptions",
)
_CLAIMS = "statement.agrees"
_LAND_ORIGINS = ("dluc", "land_use")
_LEAST_LETTERS = 3
"""What must be left of a statement on land use, once its subject and its "none" are taken out."""
_TRIFLE = 0.001

_LAND_FILLER = vocabulary.term("statements.land_filler")
_NO_LAND_CHANGE = vocabulary.term("statements.no_land_change")
_LAND_CHANGE_COUNTED = vocabulary.term("statements.land_change_counted")
_NO_BIOMASS = vocabulary.term("statements.no_biomass")
_ALL_METERED = vocabulary.term("statements.all_metered")
_ALL_GREEN = vocabulary.term("statements.all_green")
_VERIFIED = vocabulary.term("statements.verified")
_FOOTPRINT_VERIFIED = vocabulary.term("statements.footprint_verified")
_NEUTRAL = vocabulary.term("statements.neutral")
_BURNS_FUEL = vocabulary.term("statements.burns_fuel")


@once_for_study
def check_goal(study: Study) -> Iterator[Assessment]:
    yield _assess_statements(study, "goal.stated", _GOAL)


@once_for_study
def check_data_description(study: Study) -> Iterator[Assessment]:
    yield _assess_statements(study, "data.described", _DATA_QUALITY)


def _assess_statements(study: Study, rule: str, keys: tuple[str, ...]) -> Assessment:
    """Met where each of these keys of the study says something."""
    settings = study.settings
    evidence = {key: quote_cell(getattr(settings, key)) for key in keys}
    lacking = [key for key, statement in evidence.items() if not statement.holds]
    if lacking:
        at = settings.at.in_column(lacking[0])
        point = left_open(rule, "not_checked", "not_stated", at, keys=_labels(settings, lacking))
        return in_format_2(study, point)
    return on_evidence(rule, "stated", *evidence.values(), keys=_labels(settings, keys))


def _labels(row: Row, keys: Iterable[str]) -> list[Phrase]:
    columns = columns_of(type(row))
    return [columns[key].label for key in keys]


def check_verification(footprint: Footprint) -> Iterator[Outcome]:
    """A verifier's statement is about one product, and says nothing of the others."""
    rule = "verification.claim"
    settings = footprint.settings
    home = _place_of_particulars(footprint)
    lacking = lacking_particulars(settings)
    if verification := verification_of(settings):
        yield Assessment.of(rule, verification.label, Quoted(verification.label))
    elif not lacking and not is_dated(settings):
        at = home.in_column("verification_date")
        yield left_open(rule, "not_met", "verified_early", at, date=settings.verification_date)
    elif is_own_verifier(settings):
        yield left_open(rule, "not_met", "own_verifier", home.in_column("verifier"))
    elif len(lacking) < len(PARTICULARS) or _is_called_verified(footprint):
        at = home.in_column(lacking[0])
        point = left_open(rule, "not_met", "unverified", at, keys=_labels(settings, lacking))
        point = in_format_2(footprint.study, point)
        yield Finding(rule, "warning", point.basis, point.remedy, point.at or settings.at)
    else:
        yield not_applicable(rule, "no_verification")


def _place_of_particulars(footprint: Footprint) -> Place:
    """The study's own keys serve only its main product, and only if that states none itself."""
    output = footprint.output
    if not footprint.is_main or any(getattr(output, key) for key in PARTICULARS):
        return output.at
    return footprint.settings.at


def _is_called_verified(footprint: Footprint) -> bool:
    settings = footprint.settings
    if settings.review and _VERIFIED.find(settings.review):
        return True
    if settings.description and _FOOTPRINT_VERIFIED.find(settings.description):
        return True
    return _is_disclosed_as_verified(footprint)


def _is_disclosed_as_verified(footprint: Footprint) -> bool:
    """`disclosure` is about the products that name a verifier, or about all if none does."""
    study = footprint.study
    if study.settings.disclosure not in ("other_party_verification", "third_party_certification"):
        return False
    if footprint.settings.verifier:
        return True
    return not study.settings.verifier and not any(row.verifier for row in study.rows(Output))


def check_land_use(footprint: Footprint) -> Iterator[Outcome]:
    """ISO 14067 6.4.9.5 and 6.4.9.6 ask for a method or a reason. A bare "none" is neither."""
    rule = "land.use"
    settings = footprint.study.settings
    text = settings.land_use
    at = settings.at.in_column("land_use")
    if not text:
        yield words.finding(rule, "note", "rules.no_land_use", at)
        yield Assessment(rule, "not_met")
        return
    if says_nothing(text) or letters_beyond(text, _LAND_FILLER) < _LEAST_LETTERS:
        yield left_open(rule, "not_met", "land_bare", at, text=text)
        return
    for key, term in _refuted_land_claims(footprint).items():
        if hint := term.find(text):
            yield left_open(rule, "not_met", key, at, word=hint.word)
            return
    yield on_evidence(rule, "land_statement", Quoted(text), text=text)


def _refuted_land_claims(footprint: Footprint) -> dict[str, Term]:
    """What the inventory shows to be untrue of this product, by the key of the verdict's words."""
    claims = {}
    if footprint.origins["dluc"] and _has_own_change(footprint):
        claims["land_has_rows"] = _NO_LAND_CHANGE
    if not any(footprint.origins[origin] for origin in _LAND_ORIGINS):
        claims["land_no_rows"] = _LAND_CHANGE_COUNTED
    if footprint.output.biogenic_carbon:
        claims["land_has_biomass"] = _NO_BIOMASS
    return claims


def _has_own_change(footprint: Footprint) -> bool:
    """A statement about the site may stand beside a supplier's factor that has some."""
    return any(
        part.line.origin == "dluc" and part.line.category != "material" for part in footprint.lines
    )


def check_claims(footprint: Footprint) -> Iterator[Assessment]:
    """The claims in the study's own words that its inventory can contradict."""
    settings = footprint.study.settings
    examined = 0
    for claim, is_contrary, key in (
        (_ALL_METERED, has_secondary_amount, "not_all_metered"),
        (_ALL_GREEN, _is_grid_power, "not_all_green"),
    ):
        for column, word in _find_claim(settings, claim).items():
            examined += 1
            size = footprint.weighted_sum(is_contrary)
            if size > _TRIFLE * footprint.gross:
                at = settings.at.in_column(column)
                share = percent(size / footprint.gross)
                yield left_open(_CLAIMS, "not_met", key, at, word=word, share=share)
    yield from _check_neutrality(footprint)
    yield from _find_unlisted_fuel(footprint)
    if examined:
        yield on_count(_CLAIMS, "claims", count=examined)
    else:
        yield not_applicable(_CLAIMS, "no_claims")


def _find_claim(settings: Settings, claim: Term) -> dict[str, str]:
    """The words that make it, by the key of the study that has them."""
    claims = {}
    for key in _FREE_TEXTS:
        text = getattr(settings, key)
        if not isinstance(text, str):
            continue
        if hint := claim.find(text):
            claims[key] = hint.word
    return claims


def _check_neutrality(footprint: Footprint) -> Iterator[Assessment]:
    settings = footprint.settings
    if not settings.description or footprint.total <= 0:
        return
    hint = _NEUTRAL.find(settings.description)
    if hint is None:
        return
    at = settings.at.in_column("description")
    if footprint.study.rows(Offset):
        yield left_open(_CLAIMS, "not_checked", "neutral_by_offsets", at, word=hint.word)
    else:
        yield left_open(_CLAIMS, "not_met", "not_neutral", at, word=hint.word)


def _find_unlisted_fuel(footprint: Footprint) -> Iterator[Assessment]:
    """The text may be of another plant's furnace, so this is a question and no failure."""
    study = footprint.study
    description = study.settings.process_description
    if not description or _has_fuel_or_heat(study):
        return
    if hint := _BURNS_FUEL.find(description):
        at = study.settings.at.in_column("process_description")
        yield left_open(_CLAIMS, "not_checked", "no_fuel_rows", at, word=hint.word)


@cache_per_object
def _has_fuel_or_heat(study: Study) -> bool:
    return any(row.kind in ("fuel", "heat") for row in study.rows(Flow))


def _is_grid_power(line: Line) -> bool:
    is_bought = getattr(line.row, "supply", None) not in ("own", "direct")
    at_plant = line.stage == "production"
    return line.category == "electricity" and is_bought and at_plant and not line.contract
