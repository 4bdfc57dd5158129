"""Uncertainty, sensitivity and comparison."""

from collections.abc import Callable
from pathlib import Path

from cfp.api.calculating import PathLike, language
from cfp.api.exporting import refuse_draft
from cfp.base.files import write_file
from cfp.base.problems import Place
from cfp.base.text import Language
from cfp.base.translations import words
from cfp.builtin.analysis.comparison_result import Comparison
from cfp.builtin.analysis.formula import Formula
from cfp.engine.declared_unit import choose
from cfp.engine.footprints import Footprints
from cfp.engine.system import System, prepare
from cfp.model.analysis import DRAWS, Sensitivity, Uncertainty
from cfp.model.footprint import Footprint
from cfp.model.study import Study
from cfp.plugins.extension_types import ReportFormat
from cfp.plugins.extensions import for_suffix, not_offered, suffixes_of


def uncertainty(
    study: Study,
    product: str | None = None,
    *,
    draws: int = DRAWS,
    seed: int = 0,
    progress: Callable[[int], object] | None = None,
) -> Uncertainty:
    """The spread of one product's footprint, by Monte Carlo. The same seed gives the same result.

    `progress` is called now and then with the number of draws done.
    """
    from cfp.builtin.analysis.uncertainty import assess_uncertainty

    return assess_uncertainty(_formula(prepare(study), product), draws, seed, progress)


def sensitivity(study: Study, product: str | None = None) -> Sensitivity:
    """The change in the total for ±10 % on each input, and the total under other methods."""
    from cfp.builtin.analysis.sensitivity import assess_sensitivity

    system = prepare(study)
    return assess_sensitivity(study, _formula(system, product), Footprints(system).one(product))


def analysed(
    study: Study,
    product: str | None,
    draws: int,
    seed: int,
    progress: Callable[[int], object] | None = None,
) -> tuple[Footprint, Uncertainty, Sensitivity]:
    """A footprint and both of its analyses, for which the study is prepared once."""
    from cfp.builtin.analysis.sensitivity import assess_sensitivity
    from cfp.builtin.analysis.uncertainty import assess_uncertainty

    system = prepare(study)
    footprint = Footprints(system).one(product)
    formula = _formula(system, product)
    swings = assess_sensitivity(study, formula, footprint)
    return footprint, assess_uncertainty(formula, draws, seed, progress), swings


def _formula(system: System, product: str | None) -> Formula:
    return Formula(system, choose(system, product))


def compare(
    before: Study,
    after: Study,
    *,
    products: tuple[str | None, str | None] = (None, None),
    draws: int = DRAWS,
    seed: int = 0,
    progress: Callable[[int], object] | None = None,
) -> Comparison:
    """Compare two periods, designs or products. `products` picks an output of each study.

    Raises `StudyError` where the two declared units cannot be converted into each other.
    """
    from cfp.builtin.analysis.comparison import assess_change

    return assess_change((before, after), products, draws, seed, progress)


def since(previous: Study, study: Study, product: str, draws: int, seed: int) -> Comparison:
    """The change in one product since an earlier period."""
    then, now = previous.settings.period, study.settings.period
    if then is None or now is None or then.start >= now.start:
        at = previous.settings.at.in_column("period")
        raise words.refusal(
            "tracking.not_earlier", at, before=str(then or "—"), after=str(now or "—")
        )
    products = product if previous.output(product) else None, product
    return compare(previous, study, products=products, draws=draws, seed=seed)


def write_comparison(
    comparison: Comparison, path: PathLike, *, lang: Language = "en", overwrite: bool = False
) -> None:
    """Write the report (.docx, .html) of two periods or designs, as `cfp compare -o` does."""
    from cfp.builtin.analysis.tracking import tracking_report

    target, sides = Path(path), (comparison.before, comparison.after)
    chosen = report_format(target)
    for footprint in sides:
        refuse_draft(footprint)
    # Two years' studies often have one name, so each checksum is also kept under its own.
    inputs = {
        key: digest
        for f in sides
        for name, digest in f.study.checksums.items()
        for key in (name, digest)
    }
    content = chosen.render(tracking_report(comparison), language(lang))
    write_file(target, content, overwrite=overwrite, inputs=inputs)


def report_format(target: Path) -> ReportFormat:
    if chosen := for_suffix(ReportFormat, target):
        return chosen
    suffixes = suffixes_of(ReportFormat)
    raise not_offered(words.problem("report.suffix", Place(str(target)), suffixes=suffixes))
