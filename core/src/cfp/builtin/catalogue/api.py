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
from cfp.plugins.extensions import for_suffix, not_offered, suffixes_of


def list_products(
    study: Study,
    *,
    products: Iterable[str] = (),
    matching: str = "",
    progress: Progress | None = None,
) -> list[ProductSummary]:
    """Each product in brief, with its own verdict and whether it stands out from its like.

    `products` are names. `matching` adds those with all of its words in their names, model, size
    or process. With neither, it is every product. `progress` gets the number done, and the whole.
    """
    catalogue = Catalogue(study)
    indices = catalogue.chosen(products, matching, only_sold=False)
    summariser = Summariser(catalogue)
    footprints = catalogue.each(indices, progress)
    return [summariser.of(*pair) for pair in zip(indices, footprints, strict=True)]


def write_products(
    study: Study,
    path: PathLike,
    products: Sequence[ProductSummary],
    *,
    lang: Language = "en",
    overwrite: bool = False,
) -> None:
    """Write what `list_products` gave, in any order, as a table in .xlsx or .csv."""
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

    `kind` is `word`, `bilingual`, `html` or `pact`. Products are chosen as for `list_products`, but
    one that does not leave the plant only by its name. Nothing is overwritten, and where one file
    cannot be made none is written.
    """
    lang = study.standard.report_language or language(lang)
    catalogue = Catalogue(study)
    indices = catalogue.chosen(products, matching)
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
    """Write one report, as .docx or .html, on products chosen as for `write_declarations`.

    It has their shared inventory once, and each one's figures and verdict. `name` is the family's.
    """
    from cfp.builtin.analysis.api import analysed
    from cfp.builtin.catalogue.family import gather_family
    from cfp.builtin.catalogue.family_report import family_report

    target = Path(path)
    lang = study.standard.report_language or language(lang)
    chosen = for_suffix(ReportFormat, target)
    if chosen is None:
        suffixes = suffixes_of(ReportFormat)
        raise not_offered(words.problem("report.suffix", Place(str(target)), suffixes=suffixes))
    protect_inputs(target, study)
    catalogue = Catalogue(study)
    family = gather_family(catalogue, catalogue.chosen(products, matching), progress)
    footprint, spread, swings = analysed(study, family.largest.summary.product, draws, 0)
    example = ReportRequest(
        kind="full", footprint=footprint, uncertainty=spread, sensitivity=swings, study=study
    )
    content = chosen.render(family_report(family, example, name), lang)
    write_file(target, content, overwrite=overwrite, inputs=study.checksums)
    return [member.summary for member in family.members]
