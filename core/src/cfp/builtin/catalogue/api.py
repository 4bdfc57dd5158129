"""Listing a study's products, and writing the documents of any selection of them."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from cfp.api.calculating import PathLike, language
from cfp.base.files import write_file
from cfp.base.problems import Place
from cfp.base.text import Language
from cfp.base.translations import words
from cfp.builtin.catalogue.declarations import DeclarationKind, Declared, write_all
from cfp.builtin.catalogue.listing import ProductSummary, Summariser, products_grid, table_bytes
from cfp.builtin.catalogue.selection import Catalogue, Progress
from cfp.builtin.reporting.api import protect_inputs
from cfp.model.analysis import DRAWS
from cfp.model.document import ReportRequest
from cfp.model.study import Study
from cfp.plugins.extension_types import ReportFormat
from cfp.plugins.extensions import for_suffix, refuse_as_missing, suffixes_of


def list_products(
    study: Study,
    *,
    products: Iterable[str] = (),
    matching: str = "",
    progress: Progress | None = None,
) -> list[ProductSummary]:
    """List a study's products in brief, each with its own footprint and verdict.

    It does what `cfp products` does, and solves the study only once for all of them:

        for summary in cfp.list_products(study, matching="carton 300"):
            print(summary.product, summary.total, summary.verdict)

    Args:
        study: The study, as `load` or `build` gives it.
        products: Names of products, in the order wanted.
        matching: Words that choose further products: those with all of them in their names, model,
            size or process. With neither `products` nor `matching`, every product is listed.
        progress: Is called after each product, with the number done and the whole number.
    """
    catalogue = Catalogue(study)
    indices = catalogue.choose(products, matching, only_sold=False)
    summariser = Summariser(catalogue)
    footprints = catalogue.calculate_each(indices, progress)
    return [
        summariser.of(index, footprint)
        for index, footprint in zip(indices, footprints, strict=True)
    ]


def write_products(
    study: Study,
    path: PathLike,
    products: Sequence[ProductSummary],
    *,
    lang: Language = "en",
    overwrite: bool = False,
) -> None:
    """Write what `list_products` gave as a table, in .xlsx or .csv by the suffix of `path`.

    The rows keep the order of `products`, so sort or filter that list first. `overwrite` replaces
    a file that is there, but never one of the study's own.
    """
    target = Path(path)
    protect_inputs(target, study)
    content = table_bytes(study, products_grid(study, products), target, language(lang))
    write_file(target, content, overwrite=overwrite, inputs=study.checksums)


def write_declarations(
    study: Study,
    path: PathLike,
    *,
    products: Iterable[str] = (),
    matching: str = "",
    kind: str = "word",
    lang: Language = "en",
    progress: Progress | None = None,
) -> list[Declared]:
    """Write a declaration for each chosen product, and a list of them, to a folder or a .zip file.

    It does what `cfp declare` does. Nothing is overwritten, and where one file cannot be made none
    is written.

    Args:
        study: The study, as `load` or `build` gives it.
        path: A folder, which may exist, or a new .zip file.
        products: Names of products. Only its name chooses one that does not leave the plant.
        matching: Words that choose further products, as for `list_products`.
        kind: `word`, `bilingual` (Word, in Chinese and English), `html` or `pact`.
        lang: `en` or `zh`. A standard that prescribes its report's language overrides it.
        progress: Is called after each product, with the number done and the whole number.

    Returns:
        A `Declared` for each product.
    """
    lang = study.standard.report_language or language(lang)
    catalogue = Catalogue(study)
    indices = catalogue.choose(products, matching)
    return write_all(
        catalogue, indices, Path(path), kind=DeclarationKind(kind), lang=lang, progress=progress
    )


def write_family_report(
    study: Study,
    path: PathLike,
    *,
    products: Iterable[str] = (),
    matching: str = "",
    name: str = "",
    lang: Language = "en",
    draws: int = DRAWS,
    overwrite: bool = False,
    progress: Progress | None = None,
) -> list[ProductSummary]:
    """Write one report, as .docx or .html, on several products that share their data.

    It does what `cfp family` does. The report has the shared inventory once, and each product's
    figures and verdict. Hotspots, sensitivity and uncertainty are given for the product that
    carries most of the emissions.

    Args:
        study: The study, as `load` or `build` gives it.
        path: The file to write.
        products: Names of products, as for `write_declarations`.
        matching: Words that choose further products, as for `list_products`.
        name: The family's name, for the cover.
        lang: `en` or `zh`. A standard that prescribes its report's language overrides it.
        draws: The number of Monte Carlo draws behind the interval.
        overwrite: Replace a file that is there. One of the study's own is never replaced.
        progress: Is called after each product, with the number done and the whole number.

    Returns:
        A `ProductSummary` for each product in the report.
    """
    from cfp.builtin.analysis.api import analyse_product
    from cfp.builtin.catalogue.family import gather_family
    from cfp.builtin.catalogue.family_report import family_report

    target = Path(path)
    lang = study.standard.report_language or language(lang)
    report_format = for_suffix(ReportFormat, target)
    if report_format is None:
        suffixes = suffixes_of(ReportFormat)
        raise refuse_as_missing(
            words.problem("report.suffix", Place(str(target)), suffixes=suffixes)
        )
    protect_inputs(target, study)
    catalogue = Catalogue(study)
    family = gather_family(catalogue, catalogue.choose(products, matching), progress)
    footprint, spread, swings = analyse_product(
        study, family.largest.summary.product, draws, seed=0
    )
    example = ReportRequest(
        kind="full", footprint=footprint, uncertainty=spread, sensitivity=swings, study=study
    )
    content = report_format.render(family_report(family, example, name), lang)
    write_file(target, content, overwrite=overwrite, inputs=study.checksums)
    return [member.summary for member in family.members]
