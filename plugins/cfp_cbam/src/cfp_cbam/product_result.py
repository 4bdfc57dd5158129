"""All that CBAM makes of one study, for the product that was asked for."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

import attrs

from cfp.extension import library_of
from cfp.sector import Footprint, Library, Phrase, Study, StudyError, cache_per_object
from cfp_cbam.cell_types import ROUNDING, ROUTE_READING
from cfp_cbam.installation import Installation
from cfp_cbam.inventory.collect import assess_installation
from cfp_cbam.legal_figures import FIRST_YEAR
from cfp_cbam.processes import code_of
from cfp_cbam.results import GoodResult, Liability, results_of
from cfp_cbam.texts import words


@cache_per_object
def installation_of(study: Study) -> Installation:
    """The study as CBAM counts it, worked out once since every hook asks. Raises `StudyError`."""
    return assess_installation(study, _library_of(study))


def _library_of(study: Study) -> Library:
    return library_of(study.standard, study.edition)


def declared_tonnes(footprint: Footprint) -> float:
    """The tonnes of the product in its declared unit."""
    output = footprint.output
    return footprint.reference_flow * (output.amount_in("t") or 0.0) / output.amount


@attrs.frozen(kw_only=True)
class OtherReading:
    """A good's figures if a point that the texts leave open were read the other way.

    Attributes:
        code: The good's CN code.
        setting: The key of the study that chooses a reading.
        choice: The reading that was not chosen.
        liability: The figures under that reading.
    """

    code: str
    setting: str
    choice: str
    liability: Liability

    @property
    def label(self) -> Phrase:
        return words(f"result.reading_{self.choice}")


class _PlantReadOtherwise(NamedTuple):
    setting: str
    choice: str
    plant: Installation


@attrs.frozen(slots=False, eq=False)
class ProductResult:
    """What the checks and documents read. Each part is worked out when it is first asked for."""

    footprint: Footprint

    @functools.cached_property
    def plant(self) -> Installation:
        return installation_of(self.footprint.study)

    @functools.cached_property
    def goods(self) -> dict[str, GoodResult]:
        """Every good of the installation, by its CN code."""
        return results_of(self.plant)

    @functools.cached_property
    def good(self) -> GoodResult | None:
        """The product that was asked for, or None if it has no CN code."""
        code = code_of(self.plant.output(self.footprint.product))
        return self.goods[code] if code else None

    @property
    def is_rehearsal(self) -> bool:
        """Whether the study's period lies before the rules apply."""
        period = self.plant.settings.period
        return period is not None and period.year < FIRST_YEAR

    @functools.cached_property
    def other_readings(self) -> list[OtherReading]:
        """The readings of unsettled points that would change a printed figure."""
        readings = []
        for setting, choice, plant in (*self._with_other_choices(), *self._with_other_finishing()):
            for code, good in self.goods.items():
                liability = results_of(plant)[code].actual
                if _printed_figures(liability) != _printed_figures(good.actual):
                    readings.append(
                        OtherReading(code=code, setting=setting, choice=choice, liability=liability)
                    )
        return readings

    def _with_other_choices(self) -> Iterator[_PlantReadOtherwise]:
        """These settings change no line, so the rows need not be entered again."""
        settings = self.plant.settings
        cells = {"unwrought_route": ROUTE_READING, "certificate_rounding": ROUNDING}
        for setting, cell in cells.items():
            for choice in cell.names:
                if choice != getattr(settings, setting):
                    other = attrs.evolve(settings, **{setting: choice})  # type: ignore[arg-type]
                    plant = attrs.evolve(self.plant, settings=other)
                    yield _PlantReadOtherwise(setting, choice, plant)

    def _with_other_finishing(self) -> Iterator[_PlantReadOtherwise]:
        if not self.plant.finishing:
            return
        settings = self.plant.settings
        if settings.finishing_excluded:
            choice = "counted"
            settings = attrs.evolve(settings, finishing_excluded=None)
        else:
            choice = "excluded"
            settings = attrs.evolve(settings, finishing_excluded="—")
        study = attrs.evolve(self.footprint.study, settings=settings)
        try:
            plant = assess_installation(study, _library_of(study))
        except StudyError:
            return  # A fuel that was left out need not have a factor.
        yield _PlantReadOtherwise("finishing_excluded", choice, plant)


def _printed_figures(liability: Liability) -> tuple[float, ...]:
    figures = (liability.see, liability.sefa, liability.certificates)
    return tuple(round(figure, 5) for figure in figures)
