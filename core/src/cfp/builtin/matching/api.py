"""Proposing factors for a study's open rows, and a first figure before they are chosen."""

from collections.abc import Iterable
from pathlib import Path

from cfp.api.calculating import PathLike, paths
from cfp.base.files import write_file, write_folder
from cfp.base.problems import Place
from cfp.base.text import Language
from cfp.base.translations import words
from cfp.builtin.matching.drafting import make_draft
from cfp.builtin.matching.open_row import OpenRow
from cfp.builtin.matching.partial_study import PartialStudy
from cfp.builtin.matching.proposals import with_proposals
from cfp.builtin.matching.rows_without_factor import find_open_rows
from cfp.builtin.studies.factor_files import load_factor_files
from cfp.builtin.studies.relocation import with_files_moved
from cfp.builtin.studies.saving import form_content, read_form
from cfp.model.form import Form
from cfp.model.study import Study

__all__ = ["OpenRow", "draft", "match", "open_rows", "with_proposals"]


def draft(study: Study) -> Study:
    """The study with its gaps filled, so that `calculate` gives a first figure.

    A row without a factor takes the best proposal, or counts as nothing where there is none. A
    missing period, product or method of allocation is assumed too. Each assumption is a finding
    with the rule `draft`, and a result from a draft never becomes a report.

        footprint = cfp.calculate(cfp.draft(cfp.load("plant.xlsx")))

    Raises:
        StudyError: A cell is wrong, and not just missing.
    """
    return make_draft(study).study


def match(
    path: PathLike,
    target: PathLike,
    *,
    factors: Iterable[PathLike] = (),
    lang: Language = "en",
    encoding: str | None = None,
) -> tuple[OpenRow, ...]:
    """Write a study again, with an unconfirmed proposal in each row that lacks a factor.

    Beside each proposal stand its reason and the alternatives, for the user to confirm or replace.

        for row in cfp.match("plant.xlsx", "matched.xlsx"):
            print(row.name, row.proposal and row.proposal.id)

    Args:
        path: The study's file or folder. It may be unfinished in other ways too.
        target: Where to write, as for `cfp.new`. It is never overwritten.
        factors: Files of the company's own factors, which are searched too.
        lang: The language of the new file, `en` or `zh`.
        encoding: That of CSV files, where it cannot be told.

    Returns:
        The rows that lack a factor or hold an unconfirmed one, those that matter most first.
    """
    form = read_form(path, lang=lang, encoding=encoding, keep_unused=True)
    unfinished = read_partial_study(form, factors, folder_of(Path(path)), encoding)
    return write_matched(form, unfinished, Path(path), Path(target))


def open_rows(
    form: Form, *, factors: Iterable[PathLike] = (), folder: PathLike = "."
) -> tuple[OpenRow, ...]:
    """The rows that lack a factor or hold an unconfirmed one, those that matter most first.

    An extension calls it to offer factors in a page of its own. Nothing is written.

    Args:
        form: The study's cells. They may be unfinished in any other way.
        factors: Files of the company's own factors, which are searched too.
        folder: Where the files that the study names are looked for.
    """
    return find_open_rows(read_partial_study(form, factors, Path(folder)))


def read_partial_study(
    form: Form, factors: Iterable[PathLike], folder: Path, encoding: str | None = None
) -> PartialStudy:
    return PartialStudy(form, load_factor_files(paths(factors), encoding), folder)


def folder_of(study: Path) -> Path:
    """A study is a file in a folder, or itself a folder of CSV files."""
    if study.is_dir():
        return study
    return study.parent


def write_matched(
    form: Form, unfinished: PartialStudy, source: Path, target: Path, *, force: bool = False
) -> tuple[OpenRow, ...]:
    """Write the form with its proposals to `target`, and give its open rows."""
    refuse_over_input(target, [source])
    rows = find_open_rows(unfinished)
    new_folder = target.parent if target.suffix else target
    matched = with_files_moved(with_proposals(form, rows), folder_of(source), new_folder)
    content = form_content(matched, target)
    if isinstance(content, bytes):
        write_file(target, content, overwrite=force, inputs={})
    else:
        write_folder(target, content)
    return rows


def refuse_over_input(target: Path, inputs: Iterable[Path]) -> None:
    if target.exists() and any(path.exists() and target.samefile(path) for path in inputs):
        raise words.refusal("files.over_input", Place(str(target)))
