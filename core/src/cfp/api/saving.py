"""Writing studies: a template, an example, or a study in another spelling."""

from pathlib import Path
from typing import TYPE_CHECKING

from cfp.api.studies import PathLike, language
from cfp.base.catalogue import words
from cfp.base.files import write_file, write_folder
from cfp.base.problems import Place
from cfp.base.text import Language
from cfp.model.study import Study
from cfp.plugins.discovery import find_plugin

if TYPE_CHECKING:
    from cfp.writing.form import Form


def new(standard: str, path: PathLike, *, example: bool = False, lang: Language = "en") -> None:
    """Write a study to fill in, or the standard's made-up example. It never overwrites.

    `path` ends in .xlsx or .toml, or has no suffix for a folder of CSV files.
    """
    from cfp.writing.samples import sample_form

    _write(sample_form(find_plugin(standard), language(lang), example=example), Path(path))


def save(study: Study, path: PathLike, *, lang: Language = "en") -> None:
    """Write a study, to a `path` as for `new`. `lang` is for headers and fixed values."""
    from cfp.writing.form import form_of

    _write(form_of(study, language(lang)), Path(path))


def _write(form: "Form", target: Path) -> None:
    from cfp.writing.csv_folder import csv_files
    from cfp.writing.toml_file import toml_bytes
    from cfp.writing.workbook import workbook_bytes

    match target.suffix.lower():
        case ".xlsx":
            library = find_plugin(form.standard.id).library
            write_file(target, workbook_bytes(form, library), overwrite=False)
        case ".toml":
            write_file(target, toml_bytes(form), overwrite=False)
        case "":
            write_folder(target, csv_files(form))
        case _:
            raise words.refusal("template.suffix", Place(str(target)))
