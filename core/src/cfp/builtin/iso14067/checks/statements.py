"""Whether the study states what ISO 14067 asks it to, and its inventory bears that out."""

from collections.abc import Iterator

from cfp.base.caching import per_object
from cfp.base.figures import percent
from cfp.base.problems import Finding
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.norms import Outcome, stated
from cfp.builtin.iso14067.checks.verdict_evidence import (
    in_format_2,
    left_open,
    letters_beyond,
    on_evidence,
    quoted,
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
from cfp.model.checklist import Assessment, Examined, Quoted
from cfp.model.columns import Row, columns_of
from cfp.model.footprint import Footprint
from cfp.model.inventory import Line
from cfp.model.study import Study
from cfp.model.tables.declarations import Offset
from cfp.model.tables.outputs import Output

_GOAL = ("application", "study_reason", "audience")
_DATA_QUALITY = ("precision", "consistency", "reproducibility")
_FREE_TEXTS = (
    *("description", "company_profile", "process_description"),
    *("data_collection", "assumptions"),
)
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


def study_statements(study: Study) -> Iterator[Outcome]:
    """Those that are the same for every product."""
    yield _all_stated(study, "goal.stated", _GOAL)
    yield _all_stated(study, "data.described", _DATA_QUALITY)


def _labels(row: Row, keys: list[str]) -> list[Phrase]:
    columns = columns_of(type(row))
    return [columns[key].label for key in keys]


def _all_stated(study: Study, rule: str, keys: tuple[str, ...]) -> Assessment:
    settings = study.settings
    evidence = {key: quoted(getattr(settings, key)) for key in keys}
    if lacking := [key for key, statement in evidence.items() if not statement.holds]:
        at = settings.at.in_column(lacking[0])
        point = left_open(rule, "not_checked", "not_stated", at, keys=_labels(settings, lacking))
        return in_format_2(study, point)
    return on_evidence(rule, "stated", *evidence.values(), keys=_labels(settings, list(keys)))


def verification_checks(footprint: Footprint) -> Iterator[Outcome]:
    """A verifier's statement is about one product, and says nothing of the others."""
    rule = "verification.claim"
    study = footprint.study
    settings = footprint.settings
    is_own = not footprint.is_main or any(getattr(footprint.output, key) for key in PARTICULARS)
    home = footprint.output.at if is_own else settings.at
    lacking = lacking_particulars(settings)
    is_claimed = (
        _is_disclosed_as_verified(footprint)
        or len(lacking) < len(PARTICULARS)
        or _VERIFIED.find(settings.review or "") is not None
        or _FOOTPRINT_VERIFIED.find(settings.description or "") is not None
    )
    if verification := verification_of(settings):
        yield Assessment.of(rule, verification.label, Quoted(verification.label))
    elif not lacking and not is_dated(settings):
        at = home.in_column("verification_date")
        yield left_open(rule, "not_met", "verified_early", at, date=settings.verification_date)
    elif is_own_verifier(settings):
        yield left_open(rule, "not_met", "own_verifier", home.in_column("verifier"))
    elif is_claimed:
        at = home.in_column(lacking[0])
        point = left_open(rule, "not_met", "unverified", at, keys=_labels(settings, lacking))
        point = in_format_2(study, point)
        yield Finding(rule, "warning", point.basis, point.remedy, point.at or settings.at)
    else:
        yield stated(rule, "not_applicable", "no_verification")


def _is_disclosed_as_verified(footprint: Footprint) -> bool:
    """`disclosure` is about the products that name a verifier, or about all if none does."""
    study = footprint.study
    if study.settings.disclosure not in ("other_party_verification", "third_party_certification"):
        return False
    if footprint.settings.verifier:
        return True
    return not study.settings.verifier and not any(row.verifier for row in study.rows(Output))


def land_use_checks(footprint: Footprint) -> Iterator[Outcome]:
    """ISO 14067 6.4.9.5 and 6.4.9.6 ask for a method or a reason. A bare "none" is neither."""
    rule, settings = "land.use", footprint.study.settings
    at, text = settings.at.in_column("land_use"), settings.land_use or ""
    has_change = bool(footprint.origins["dluc"])
    has_land_rows = any(footprint.origins[origin] for origin in _LAND_ORIGINS)
    if not text:
        yield words.finding(rule, "note", "checks.no_land_use", at)
        yield Assessment(rule, "not_met")
    elif says_nothing(text) or _is_bare(text):
        yield left_open(rule, "not_met", "land_bare", at, text=text)
    elif has_change and (hint := _NO_LAND_CHANGE.find(text)) and _has_own_change(footprint):
        yield left_open(rule, "not_met", "land_has_rows", at, word=hint.word)
    elif not has_land_rows and (hint := _LAND_CHANGE_COUNTED.find(text)):
        yield left_open(rule, "not_met", "land_no_rows", at, word=hint.word)
    elif footprint.output.biogenic_carbon and (hint := _NO_BIOMASS.find(text)):
        yield left_open(rule, "not_met", "land_has_biomass", at, word=hint.word)
    else:
        yield on_evidence(rule, "land_use", Quoted(text), text=text)


def _is_bare(text: str) -> bool:
    return letters_beyond(text, _LAND_FILLER) < _LEAST_LETTERS


def _has_own_change(footprint: Footprint) -> bool:
    """A statement about the site may stand beside a supplier's factor that has some."""
    return any(
        part.line.origin == "dluc" and part.line.category != "material" for part in footprint.lines
    )


def claim_checks(footprint: Footprint) -> Iterator[Assessment]:
    """The claims in the study's own words that its inventory can contradict."""
    rule, settings = "statement.agrees", footprint.study.settings
    examined = 0
    for term, test, key in (
        (_ALL_METERED, _is_secondary_amount, "not_all_metered"),
        (_ALL_GREEN, _is_grid_power, "not_all_green"),
    ):
        for name in _FREE_TEXTS:
            text = getattr(settings, name)
            if not isinstance(text, str) or not (hint := term.find(text)):
                continue
            examined += 1
            size = footprint.weighted_sum(test)
            if size > _TRIFLE * footprint.gross:
                at, share = settings.at.in_column(name), percent(size / footprint.gross)
                yield left_open(rule, "not_met", key, at, word=hint.word, share=share)
    yield from _neutrality(footprint)
    yield from _unlisted_fuel(footprint.study)
    if examined:
        yield on_evidence(rule, "claims", Examined(examined), count=examined)
    else:
        yield stated(rule, "not_applicable", "no_claims")


def _neutrality(footprint: Footprint) -> Iterator[Assessment]:
    settings = footprint.settings
    hint = _NEUTRAL.find(settings.description or "")
    if hint is None or footprint.total <= 0:
        return
    at = settings.at.in_column("description")
    if footprint.study.rows(Offset):
        yield left_open("statement.agrees", "not_checked", "neutral_by_offsets", at, word=hint.word)
    else:
        yield left_open("statement.agrees", "not_met", "not_neutral", at, word=hint.word)


@per_object
def _unlisted_fuel(study: Study) -> list[Assessment]:
    """The text may be of another plant's furnace, so this is a question and no failure."""
    settings = study.settings
    hint = _BURNS_FUEL.find(settings.process_description or "")
    if hint is None or any(row.kind in ("fuel", "heat") for row in study.rows(Flow)):
        return []
    at = settings.at.in_column("process_description")
    return [left_open("statement.agrees", "not_checked", "no_fuel_rows", at, word=hint.word)]


def _is_secondary_amount(line: Line) -> bool:
    return line.row.data != "primary"


def _is_grid_power(line: Line) -> bool:
    is_bought = getattr(line.row, "supply", None) not in ("own", "direct")
    at_plant = line.stage == "production"
    return line.category == "electricity" and is_bought and at_plant and not line.contract
