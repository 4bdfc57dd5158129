"""Proposing factors for a study's open rows, and a first figure before they are settled."""

from collections.abc import Iterable
from pathlib import Path

from cfp.api.calculating import PathLike, paths
from cfp.base.files import write_file, write_folder
from cfp.base.problems import Place
from cfp.base.text import Language
from cfp.base.translations import words
from cfp.builtin.matching.drafting import make_draft
from cfp.builtin.matching.open_row import OpenRow
from cfp.builtin.matching.open_rows import find_open_rows
from cfp.builtin.matching.partial_study import UnfinishedStudy
from cfp.builtin.matching.proposals import with_proposals
from cfp.builtin.studies.factor_files import load_factor_files
from cfp.builtin.studies.relocation import moved
from cfp.builtin.studies.saving import form_content, read_form
from cfp.model.form import Form
from cfp.model.study import Study

__all__ = ["OpenRow", "draft", "match", "open_rows", "with_proposals"]


def draft(study: Study) -> Study:
    """The study with its gaps filled, so that `calculate` gives a first figure.

    A row without a factor takes the best proposal, or counts as nothing where there is none. Each
    assumption is a finding with the rule `draft`, and a result from it never becomes a report.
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

    `target` is as for `cfp.new`, and is never overwritten. Gives the rows, as `open_rows` does.
    """
    form = read_form(path, lang=lang, encoding=encoding, keep_unused=True)
    unfinished = unfinished_study(form, factors, folder_of(Path(path)), encoding)
    return write_matched(form, unfinished, Path(path), Path(target))


def open_rows(
    form: Form, *, factors: Iterable[PathLike] = (), folder: PathLike = "."
) -> tuple[OpenRow, ...]:
    """The rows that lack a factor or hold an unconfirmed one, those that matter most first.

    The form may be unfinished in any other way. `factors` and `folder` are as for `cfp.build`.
    """
    return find_open_rows(unfinished_study(form, factors, Path(folder)))


def unfinished_study(
    form: Form, factors: Iterable[PathLike], folder: Path, encoding: str | None = None
) -> UnfinishedStudy:
    return UnfinishedStudy(form, load_factor_files(paths(factors), encoding), folder)


def folder_of(study: Path) -> Path:
    return study if study.is_dir() else study.parent


def write_matched(
    form: Form, unfinished: UnfinishedStudy, source: Path, target: Path, *, force: bool = False
) -> tuple[OpenRow, ...]:
    refuse_over_input(target, [source])
    rows = find_open_rows(unfinished)
    new_folder = target.parent if target.suffix else target
    content = form_content(moved(with_proposals(form, rows), folder_of(source), new_folder), target)
    if isinstance(content, bytes):
        write_file(target, content, overwrite=force, inputs={})
    else:
        write_folder(target, content)
    return rows


def refuse_over_input(target: Path, inputs: Iterable[Path]) -> None:
    if target.exists() and any(path.exists() and target.samefile(path) for path in inputs):
        raise words.refusal("files.over_input", Place(str(target)))
