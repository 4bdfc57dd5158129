"""Uncertainty, sensitivity and comparison, as a script calls them."""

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
from cfp.engine.declared_unit import choose_product
from cfp.engine.footprints import Footprints
from cfp.engine.system import System, prepare
from cfp.model.analysis import DRAWS, Sensitivity, Uncertainty
from cfp.model.footprint import Footprint
from cfp.model.study import Study
from cfp.plugins.extension_types import ReportFormat
from cfp.plugins.extensions import for_suffix, refuse_as_missing, suffixes_of


def uncertainty(
    study: Study,
    product: str | None = None,
    *,
    draws: int = DRAWS,
    seed: int = 0,
    progress: Callable[[int], object] | None = None,
) -> Uncertainty:
    """The spread of one product's footprint, by Monte Carlo.

    Each amount and factor is drawn from a lognormal distribution, with the uncertainty that its
    row states or else a default one. A factor that several rows use is drawn once for all of them.

        spread = cfp.uncertainty(study)
        print(spread.p2_5, spread.p97_5)  # the 95 % interval, in kgCO2e per declared unit

    Args:
        study: The study, from `cfp.load` or `cfp.build`.
        product: The output to assess, as for `cfp.calculate`.
        draws: How many times the footprint is calculated.
        seed: The same seed gives the same result.
        progress: Called now and then with the number of draws done.
    """
    from cfp.builtin.analysis.uncertainty import assess_uncertainty

    return assess_uncertainty(_formula(prepare(study), product), draws, seed, progress)


def sensitivity(study: Study, product: str | None = None) -> Sensitivity:
    """The change in the total for ±10 % on each input, and the total under other methods.

    The result's `swings` vary one amount or factor at a time, largest effect first. Its
    `alternatives` are the totals under other allocation methods, GWP sets and published factors,
    with the grid mix in place of contracts, and in the study's scenarios (ISO 14067 6.6).

    `product` is the output to assess, as for `cfp.calculate`.
    """
    from cfp.builtin.analysis.sensitivity import assess_sensitivity

    system = prepare(study)
    return assess_sensitivity(study, _formula(system, product), Footprints(system).one(product))


def analyse_product(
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
    responses = assess_sensitivity(study, formula, footprint)
    return footprint, assess_uncertainty(formula, draws, seed, progress), responses


def _formula(system: System, product: str | None) -> Formula:
    return Formula(system, choose_product(system, product))


def compare(
    before: Study,
    after: Study,
    *,
    products: tuple[str | None, str | None] = (None, None),
    draws: int = DRAWS,
    seed: int = 0,
    progress: Callable[[int], object] | None = None,
) -> Comparison:
    """Compare the footprints of two periods, designs or products.

    The result says whether the two may be compared (ISO 14067 annex B), how much of the difference
    comes from activity, factors and method, and how likely it is that the second is really lower.

        change = cfp.compare(cfp.load("2024.xlsx"), cfp.load("2025.xlsx"))
        print(change.comparable, change.difference, change.split.activity)

    Args:
        before: The earlier period, or the design to start from.
        after: The other study. Give the same one twice to compare two of its products.
        products: The output to assess in each study, as for `cfp.calculate`.
        draws: How many times Monte Carlo calculates the difference.
        seed: The same seed gives the same result.
        progress: Called now and then with the number of draws done.

    Raises:
        StudyError: The two declared units cannot be converted into each other.
    """
    from cfp.builtin.analysis.comparison import assess_change

    return assess_change((before, after), products, draws, seed, progress)


def compare_with_earlier(
    previous: Study, study: Study, product: str, draws: int, seed: int
) -> Comparison:
    """The change in one product since an earlier period."""
    earlier = previous.settings.period
    later = study.settings.period
    if earlier is None or later is None or earlier.start >= later.start:
        at = previous.settings.at.in_column("period")
        raise words.refusal(
            "tracking.not_earlier", at, before=str(earlier or "—"), after=str(later or "—")
        )
    # A product that has been renamed is compared with the earlier study's main one.
    earlier_product = product if previous.output(product) else None
    return compare(previous, study, products=(earlier_product, product), draws=draws, seed=seed)


def write_comparison(
    comparison: Comparison, path: PathLike, *, lang: Language = "en", overwrite: bool = False
) -> None:
    """Write the report (.docx, .html) of two periods or designs, as `cfp compare -o` does.

    Args:
        comparison: What `cfp.compare` gave.
        path: The file to write. Its suffix chooses the format.
        lang: `en` or `zh`.
        overwrite: Whether an existing file may be replaced. A study's own file never is.

    Raises:
        StudyError: Either study is a draft, or the file cannot be written.
    """
    from cfp.builtin.analysis.tracking import tracking_report

    target = Path(path)
    file_format = report_format(target)
    inputs: dict[str, str] = {}
    for footprint in (comparison.before, comparison.after):
        refuse_draft(footprint)
        for name, digest in footprint.study.checksums.items():
            inputs[name] = digest
            # Two years' studies often have one name, so each checksum is also kept under itself.
            inputs[digest] = digest
    content = file_format.render(tracking_report(comparison), language(lang))
    write_file(target, content, overwrite=overwrite, inputs=inputs)


def report_format(target: Path) -> ReportFormat:
    """The format that the file's suffix asks for. An unknown suffix is refused."""
    file_format = for_suffix(ReportFormat, target)
    if file_format:
        return file_format
    suffixes = suffixes_of(ReportFormat)
    raise refuse_as_missing(words.problem("report.suffix", Place(str(target)), suffixes=suffixes))
