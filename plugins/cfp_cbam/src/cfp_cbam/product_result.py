"""All that CBAM makes of one study, for the product that was asked for."""

import functools
from collections.abc import Iterator

import attrs

from cfp.extension import library_of
from cfp.sector import Footprint, Library, Phrase, Study, StudyError, per_object
from cfp_cbam.cells import ROUNDING, ROUTE_READING
from cfp_cbam.installation import Installation
from cfp_cbam.inventory.collect import assess
from cfp_cbam.legal_figures import FIRST_YEAR
from cfp_cbam.processes import code_of
from cfp_cbam.results import Bill, GoodResult, results_of
from cfp_cbam.texts import words


@per_object
def installation_of(study: Study) -> Installation:
    """Worked out once, since every hook asks. Raises `StudyError`."""
    return assess(study, _library(study))


def _library(study: Study) -> Library:
    return library_of(study.standard, study.edition)


@attrs.frozen(kw_only=True)
class OtherReading:
    """A good's bill if a point that the texts leave open were read the other way."""

    code: str
    setting: str
    choice: str
    label: Phrase
    bill: Bill


@attrs.frozen(slots=False, eq=False)
class Answer:
    footprint: Footprint

    @functools.cached_property
    def plant(self) -> Installation:
        return installation_of(self.footprint.study)

    @functools.cached_property
    def goods(self) -> dict[str, GoodResult]:
        return results_of(self.plant)

    @functools.cached_property
    def good(self) -> GoodResult | None:
        """None where the product that was asked for has no CN code."""
        code = code_of(self.plant.output(self.footprint.product))
        return self.goods[code] if code else None

    @property
    def is_rehearsal(self) -> bool:
        period = self.plant.settings.period
        return period is not None and period.year < FIRST_YEAR

    @functools.cached_property
    def other_readings(self) -> list[OtherReading]:
        """Only those that change a figure."""
        found = []
        for setting, choice, label, plant in self._other_plants():
            for code, good in self.goods.items():
                bill = results_of(plant)[code].actual
                if _shown(bill) != _shown(good.actual):
                    found.append(
                        OtherReading(
                            code=code, setting=setting, choice=choice, label=label, bill=bill
                        )
                    )
        return found

    def _other_plants(self) -> Iterator[tuple[str, str, Phrase, Installation]]:
        plant, settings = self.plant, self.plant.settings
        for setting, cell in (
            ("unwrought_route", ROUTE_READING),
            ("certificate_rounding", ROUNDING),
        ):
            for choice in cell.names:
                if choice != getattr(settings, setting):
                    other = attrs.evolve(settings, **{setting: choice})  # type: ignore[arg-type]
                    label = words(f"result.reading_{choice}")
                    yield setting, choice, label, attrs.evolve(plant, settings=other)
        if plant.finishing:
            choice = "counted" if settings.finishing_excluded else "excluded"
            other = attrs.evolve(settings, finishing_excluded=None if choice == "counted" else "—")
            study = attrs.evolve(self.footprint.study, settings=other)
            try:
                recounted = assess(study, _library(study))
            except StudyError:
                return  # A fuel that was left out need not have a factor.
            yield "finishing_excluded", choice, words(f"result.reading_{choice}"), recounted


def _shown(bill: Bill) -> tuple[float, ...]:
    return round(bill.see, 5), round(bill.sefa, 5), round(bill.certificates, 5)
