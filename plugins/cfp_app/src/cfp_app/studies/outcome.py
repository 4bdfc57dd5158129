"""What a study's cells come to: a result, a draft, or only problems."""

import contextlib
from collections.abc import Mapping, Sequence
from pathlib import Path

import attrs

import cfp
from cfp import Footprint, Problem, Study, StudyError
from cfp.extension import Form, OpenRow, columns_of, find_standard
from cfp.sector import Activity, Place
from cfp_app.studies.company_proposals import open_rows_with, with_offers
from cfp_app.studies.factor_files import FactorFiles, factor_files, factor_stamps
from cfp_app.studies.files import stamp
from cfp_app.studies.folder import Folder
from cfp_app.studies.sheets import SETTINGS, Sheets
from cfp_app.texts import words

_MEASURES = "measures"


@attrs.frozen
class Numbering:
    """Leads from the core's places, which count rows, to the ids of the rows."""

    ids: Mapping[str, Sequence[str]]

    def cell(self, at: Place | None) -> dict[str, str | None]:
        table, row = (at.table, at.row) if at and not at.file else ("", None)
        if table not in (*self.ids, SETTINGS) or not at:
            return {"table": None, "row": None, "column": None}
        rows = self.ids.get(table, ())
        id = rows[row - 1] if row and row <= len(rows) else None
        return {"table": table, "row": SETTINGS if table == SETTINGS else id, "column": at.column}


@attrs.frozen(kw_only=True)
class Outcome:
    revision: str
    form: Form
    rows: Numbering
    """For `form` and `problems`."""
    problems: tuple[Problem, ...] = ()
    """Why the study as it stands has no result. It may still have a draft."""
    study: Study | None = None
    footprint: Footprint | None = None
    counted_rows: Numbering
    """For `study` and `footprint`, which may lack rows."""
    files: FactorFiles
    open_rows: tuple[OpenRow, ...]
    """The rows of `form` that lack a factor, or hold one that is not confirmed."""
    stamps: Mapping[Path, object]

    def ids_of(self, row: OpenRow) -> list[str]:
        return [self.rows.ids[row.table][index] for index in row.rows]

    @property
    def is_draft(self) -> bool:
        return bool(self.footprint and (self.problems or self.footprint.is_draft))

    @property
    def rows_without_amount(self) -> int:
        tables = self.rows.ids.keys() - {_MEASURES}
        return sum(len(self.rows.ids[t]) - len(self.counted_rows.ids[t]) for t in tables)

    def is_outdated(self) -> bool:
        """Whether a file that the study names, such as a supplier's, may have changed."""
        return any(stamp(path) != seen for path, seen in self.stamps.items())

    def calculated(self) -> tuple[Study, Footprint]:
        if self.study is None or self.footprint is None:
            raise words.refusal("server.no_result")
        return self.study, self.footprint


def assess(
    sheets: Sheets, revision: str, folder: Path, working: Folder, *, under: str | None = None
) -> Outcome:
    """`under` is the id of another standard to read the cells under."""
    form, ids = sheets.form("en")
    study, footprint, counted = None, None, ids
    problems: tuple[Problem, ...] = ()
    try:
        study = cfp.build(form.to_dict(), folder=folder)
        if under:
            study = cfp.under_standard(study, under)
        footprint = cfp.calculate(study)
    except StudyError as error:
        problems = error.problems
    files, stamps, rows = FactorFiles(), dict[Path, object](), tuple[OpenRow, ...]()
    # Only a footprint needs factors, and has a draft.
    needs_factors = (find_standard(under) if under else form.standard).is_footprint
    is_open = footprint is None or any(f.rule == "factor.unconfirmed" for f in footprint.findings)
    if needs_factors and is_open:
        # A faulty file of factors must not take the study's result away. The search reports it.
        with contextlib.suppress(StudyError):
            stamps = factor_stamps(working)
            files = factor_files(working)
        with contextlib.suppress(StudyError):
            rows = open_rows_with(files, form, folder)
    if needs_factors and problems:
        with contextlib.suppress(StudyError):
            study, counted = (study, ids) if study else _countable(form, ids, folder, problems)
            study = cfp.draft(with_offers(study, files, form, rows))
            footprint = cfp.calculate(study)
    return Outcome(
        revision=revision,
        form=form,
        rows=Numbering(ids),
        problems=problems,
        study=study,
        footprint=footprint,
        counted_rows=Numbering(counted),
        files=files,
        open_rows=rows,
        # A file that is missing may be put into the folder.
        stamps=stamps | {path: stamp(path) for path in (study.files if study else (folder,))},
    )


def _countable(
    form: Form, ids: dict[str, list[str]], folder: Path, problems: Sequence[Problem]
) -> tuple[Study, dict[str, list[str]]]:
    """The study without the activities whose amount is still blank, as a template's are.

    Faulty measures are left out too, since no measure changes the footprint.
    """
    tables, kept = dict(form.tables), dict(ids)
    if any(problem.at.table == _MEASURES for problem in problems):
        kept[_MEASURES], tables[_MEASURES] = [], []
    for rows in form.standard.tables:
        name, amount = rows.table.name, columns_of(rows).get("amount")
        if issubclass(rows, Activity) and amount and amount.required:
            pairs = zip(ids[name], tables[name], strict=True)
            filled = {id: cells for id, cells in pairs if "amount" in cells}
            kept[name], tables[name] = list(filled), list(filled.values())
    if kept == ids:
        raise StudyError(())
    return cfp.build(attrs.evolve(form, tables=tables).to_dict(), folder=folder), kept
