"""Writing studies: a template, an example, a study in another spelling, or unfinished cells."""

from collections.abc import Mapping
from pathlib import Path

from cfp.api.calculating import PathLike, language
from cfp.base.files import write_file, write_folder
from cfp.base.problems import Place
from cfp.base.text import Language
from cfp.base.translations import words
from cfp.builtin.studies.forms import raw_form, sample_form
from cfp.builtin.studies.load import read_study, reading_of
from cfp.builtin.studies.nested_mapping import keyed_study
from cfp.model.form import Form, form_of
from cfp.model.raw import Reading
from cfp.model.study import Study, with_outside_factors
from cfp.plugins.discovery import find_plugin
from cfp.plugins.extension_types import StudyWriter
from cfp.plugins.extensions import for_suffix, refuse_as_missing, suffixes_of


def new(standard: str, path: PathLike, *, example: bool = False, lang: Language = "en") -> None:
    """Write a study to fill in, or the standard's made-up example. It never overwrites.

    `path` ends in .xlsx or .toml, or has no suffix for a folder of CSV files.
    """
    write_form(new_form(standard, example=example, lang=lang), path)


def save(study: Study, path: PathLike, *, lang: Language = "en") -> None:
    """Write a study to a new file: .xlsx or .toml, or with no suffix a folder of CSV files.

    `lang` is for headers and fixed values. It never overwrites, and refuses a draft.
    """
    if any(finding.rule == "draft" for finding in study.findings):
        raise words.refusal("files.draft", Place(study.file))
    write_form(form_of(study, language(lang)), path)


def new_form(standard: str, *, example: bool = False, lang: Language = "en") -> Form:
    """The cells of a standard's template, or of its made-up example."""
    return sample_form(find_plugin(standard), language(lang), example=example)


def read_form(
    path: PathLike, *, lang: Language = "en", encoding: str | None = None, keep_unused: bool = False
) -> Form:
    """A study's cells as they were typed, even where `cfp.load` would refuse their values.

    With `keep_unused`, the cells of columns that cfp does not know go into each row's note.
    """
    reading = reading_of(Path(path), encoding)
    reading.keep_unused = keep_unused
    content = read_study(Path(path), reading)
    if isinstance(content, Study):
        return form_of(with_outside_factors(content), language(lang))
    return raw_form(content, language(lang), reading)


def build_form(data: Mapping[str, object], *, lang: Language = "en") -> Form:
    """Cells from data that are laid out as for `cfp.build`. Only tables and columns are checked."""
    reading = Reading()
    return raw_form(keyed_study(data, "", reading), language(lang), reading)


def write_form(form: Form, path: PathLike, *, overwrite: bool = False) -> None:
    """Write cells as a study, to a `path` as for `cfp.new`. A folder is never overwritten."""
    target = Path(path)
    content = form_content(form, target)
    if isinstance(content, bytes):
        write_file(target, content, overwrite=overwrite)
    else:
        write_folder(target, content)


def form_content(form: Form, target: Path) -> bytes | Mapping[str, bytes]:
    """What `write_form` would write: a file's bytes, or those of each file in a folder."""
    if writer := for_suffix(StudyWriter, target):
        return writer.write(form)
    suffixes = suffixes_of(StudyWriter)
    raise refuse_as_missing(
        words.problem("files.study_suffix", Place(str(target)), suffixes=suffixes)
    )
