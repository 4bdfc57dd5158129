"""Who verified a result. A claim of verification needs its body, its number and its date."""

import attrs

from cfp.base.frozen import frozen
from cfp.base.names import name_key
from cfp.base.text import Text
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.period import last_day
from cfp.builtin.iso14067.checks.verdict_evidence import says_nothing
from cfp.model.tables.settings import Settings

PARTICULARS = ("verifier", "verification_number", "verification_date")
_MOST_YEARS_AFTER_REPORT = 3


@frozen(kw_only=True)
class Verification:
    """A verification or certification, as the study states it. cfp has not seen the paper."""

    kind: Text
    body: str
    number: str
    date: str

    @property
    def label(self) -> Text:
        """The claim as a sentence."""
        return words("rules.verified", **attrs.asdict(self, recurse=False))


def verification_of(settings: Settings) -> Verification | None:
    """None unless an outside body, a number and a date after the period are all given."""
    if lacking_particulars(settings) or is_own_verifier(settings) or not is_dated(settings):
        return None
    is_certified = settings.disclosure == "third_party_certification"
    kind = "rules.kind_certification" if is_certified else "rules.kind_verification"
    return Verification(
        kind=words(kind),
        body=str(settings.verifier),
        number=str(settings.verification_number),
        date=str(settings.verification_date),
    )


def lacking_particulars(settings: Settings) -> list[str]:
    """The keys among `PARTICULARS` that say nothing."""
    return [key for key in PARTICULARS if says_nothing(getattr(settings, key))]


def is_dated(settings: Settings) -> bool:
    """Whether the verification has a date on which the period's data can have existed.

    It is compared with the report's date and not with today's, so that a verdict never changes.
    """
    day = last_day(str(settings.verification_date or ""))
    if day is None or (settings.period is not None and day < settings.period.end):
        return False
    reported = last_day(settings.report_date or "")
    return reported is None or day.year - reported.year <= _MOST_YEARS_AFTER_REPORT


def is_own_verifier(settings: Settings) -> bool:
    """Whether the producer, or a department of it, is named as the verifier."""
    verifier = name_key(str(settings.verifier or ""))
    producer = name_key(settings.producer or "")
    return bool(producer) and verifier.startswith(producer)
