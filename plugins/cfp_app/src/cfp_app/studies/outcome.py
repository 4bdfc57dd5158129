"""What a study's cells come to: a result, a draft, or only problems."""

import contextlib
from collections.abc import Mapping, Sequence
from pathlib import Path

import attrs

import cfp
from cfp import Footprint, Problem, Study, StudyError
from cfp.extension import Form, OpenRow, columns_of, find_standard
from cfp.sector import Activity, Place
from cfp_app.studies.company_proposals import open_rows_with, with_proposed_factors
from cfp_app.studies.factor_files import FactorFiles, factor_files, factor_stamps
from cfp_app.studies.files import stamp
from cfp_app.studies.folder import Folder
from cfp_app.studies.study_cells import SETTINGS, StudyCells
from cfp_app.texts import words

_MEASURES = "measures"


@attrs.frozen
class RowIds:
    """Leads from the core's places, which count rows, to the ids by which the pages know them."""

    ids: Mapping[str, Sequence[str]]
    """By table, in the order of the rows."""

    def locate(self, at: Place | None) -> dict[str, str | None]:
        """The table, row and column of a place, as a page takes them. A file's has none."""
        if at is None or at.file or at.table not in (*self.ids, SETTINGS):
            return {"table": None, "row": None, "column": None}
        return {"table": at.table, "row": self.id_at(at), "column": at.column}

    def id_at(self, at: Place | None) -> str | None:
        """The id of a place's row, if that is one of the study's own."""
        if at is None or at.file:
            return None
        if at.table == SETTINGS:
            return SETTINGS
        ids = self.ids.get(at.table, ())
        if at.row and at.row <= len(ids):
            return ids[at.row - 1]
        return None


@attrs.frozen(kw_only=True)
class StudyOutcome:
    """All that the pages show of one revision of a study."""

    revision: str
    form: Form
    rows: RowIds
    """For `form` and `problems`."""
    problems: tuple[Problem, ...] = ()
    """Why the study as it stands has no result. It may still have a draft."""
    study: Study | None = None
    footprint: Footprint | None = None
    counted_rows: RowIds
    """For `study` and `footprint`, which may lack rows."""
    files: FactorFiles
    open_rows: tuple[OpenRow, ...]
    """The rows of `form` that lack a factor, or hold one that is not confirmed."""
    stamps: Mapping[Path, object]
    """Of the files that the result depends on."""

    def ids_of(self, row: OpenRow) -> list[str]:
        return [self.rows.ids[row.table][index] for index in row.rows]

    @property
    def is_draft(self) -> bool:
        return bool(self.footprint and (self.problems or self.footprint.is_draft))

    @property
    def rows_without_amount(self) -> int:
        """How many rows a draft has left out."""
        tables = self.rows.ids.keys() - {_MEASURES}
        return sum(len(self.rows.ids[name]) - len(self.counted_rows.ids[name]) for name in tables)

    def is_outdated(self) -> bool:
        """Whether a file that the study names, such as a supplier's, may have changed."""
        return any(stamp(path) != earlier for path, earlier in self.stamps.items())

    def require_study(self) -> Study:
        """The study that has a result or a draft. Without either, the request is refused."""
        if self.study is None or self.footprint is None:
            raise words.refusal("server.no_result")
        return self.study

    def require_footprint(self) -> Footprint:
        """The result or the draft. Without either, the request is refused."""
        if self.footprint is None:
            raise words.refusal("server.no_result")
        return self.footprint


def assess(
    cells: StudyCells,
    files_folder: Path,
    working_folder: Folder,
    *,
    revision: str = "",
    under: str | None = None,
) -> StudyOutcome:
    """Calculate the cells, or failing that a draft. `under` is the id of another standard."""
    form, ids = cells.form("en")
    study = None
    footprint = None
    problems: tuple[Problem, ...] = ()
    try:
        study = cfp.build(form.to_dict(), folder=files_folder)
        if under:
            study = cfp.under_standard(study, under)
        footprint = cfp.calculate(study)
    except StudyError as error:
        problems = error.problems

    # Only a footprint needs factors, and has a draft.
    standard = find_standard(under) if under else form.standard
    files = FactorFiles()
    stamps: dict[Path, object] = {}
    open_rows: tuple[OpenRow, ...] = ()
    if standard.is_footprint and _may_have_open_rows(footprint):
        # A faulty file of factors must not take the study's result away. The search reports it.
        with contextlib.suppress(StudyError):
            stamps = factor_stamps(working_folder)
            files = factor_files(working_folder)
        with contextlib.suppress(StudyError):
            open_rows = open_rows_with(files, form, files_folder)

    counted_ids = ids
    if standard.is_footprint and problems:
        with contextlib.suppress(StudyError):
            if study is None:
                study, counted_ids = _build_countable_part(form, ids, files_folder, problems)
            study = cfp.draft(with_proposed_factors(study, files, form, open_rows))
            footprint = cfp.calculate(study)

    # A file that is missing may be put into the folder.
    watched = study.files if study else (files_folder,)
    return StudyOutcome(
        revision=revision,
        form=form,
        rows=RowIds(ids),
        problems=problems,
        study=study,
        footprint=footprint,
        counted_rows=RowIds(counted_ids),
        files=files,
        open_rows=open_rows,
        stamps=stamps | {path: stamp(path) for path in watched},
    )


def _may_have_open_rows(footprint: Footprint | None) -> bool:
    if footprint is None:
        return True
    return any(finding.rule == "factor.unconfirmed" for finding in footprint.findings)


def _build_countable_part(
    form: Form, ids: dict[str, list[str]], folder: Path, problems: Sequence[Problem]
) -> tuple[Study, dict[str, list[str]]]:
    """The study without the activities whose amount is still blank, and the ids of its rows.

    Faulty measures are left out too, since no measure changes the footprint.
    """
    tables = dict(form.tables)
    counted_ids = dict(ids)
    if any(problem.at.table == _MEASURES for problem in problems):
        tables[_MEASURES] = []
        counted_ids[_MEASURES] = []
    for row_class in form.standard.tables:
        name = row_class.table.name
        amount = columns_of(row_class).get("amount")
        if issubclass(row_class, Activity) and amount and amount.required:
            rows = zip(ids[name], tables[name], strict=True)
            with_amount = {id: cells for id, cells in rows if "amount" in cells}
            tables[name] = list(with_amount.values())
            counted_ids[name] = list(with_amount)
    if counted_ids == ids:
        # With nothing to leave out, it would only fail again.
        raise StudyError(())
    return cfp.build(attrs.evolve(form, tables=tables).to_dict(), folder=folder), counted_ids
