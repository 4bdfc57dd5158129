"""`cfp calc --all`: every product as a table, a JSON list or a file."""

import sys
from pathlib import Path

from cfp.api.calculating import calculate_all, to_json
from cfp.base.files import write_file
from cfp.base.problems import Place
from cfp.base.text import render
from cfp.base.translations import words
from cfp.builtin.calc_and_check.all_products_page import (
    catalogue_document,
    catalogue_grid,
    catalogue_remarks,
    plant_balance,
)
from cfp.builtin.calc_and_check.grid_files import grid_csv, grid_workbook
from cfp.builtin.calc_and_check.plant import assess_plant
from cfp.builtin.calc_and_check.plant_result import PlantResult
from cfp.cli.garbage_collection import leave_to_exit
from cfp.cli.language import current_language, say
from cfp.cli.output import json_text, show, tell
from cfp.cli.progress import progress_bar, stop_clock
from cfp.engine.system import prepare
from cfp.model.study import Study
from cfp.model.tables.outputs import Output


def report_all(study: Study, *, as_json: bool, output: Path | None, force: bool) -> None:
    """Print every product's result, or write them to `output`."""
    if as_json:
        _stream_json(study)
    elif output:
        _write_table(study, output, force=force)
    else:
        show(catalogue_document(_assess_with_progress(study)))


def _assess_with_progress(study: Study) -> PlantResult:
    system = prepare(study)
    with progress_bar(say("progress.products"), len(system.network.outputs)) as advance:
        plant = assess_plant(system, advance)
    leave_to_exit(system, plant)
    return plant


def _stream_json(study: Study) -> None:
    """One product a line, so that only one is ever in memory."""
    footprints = calculate_all(study)
    opening = "[\n"
    if sys.stdout.isatty():
        # The results themselves show how far it is.
        stop_clock()
    with progress_bar(say("progress.products"), len(study.rows(Output))) as advance:
        for done, footprint in enumerate(footprints, 1):
            result = to_json(footprint, lang=current_language())
            sys.stdout.write(opening + json_text(result, indent=None))
            opening = ",\n"
            if not sys.stdout.isatty():
                advance(done)
        sys.stdout.write("\n]\n")


def _write_table(study: Study, output: Path, *, force: bool) -> None:
    suffix = output.suffix.lower()
    lang = current_language()
    if suffix not in (".csv", ".xlsx"):
        raise words.refusal("catalogue.suffix", Place(str(output)))
    plant = _assess_with_progress(study)
    grid = catalogue_grid(plant)
    balance = plant_balance(plant)
    remarks = catalogue_remarks(plant)
    if suffix == ".csv":
        content = grid_csv(grid, lang)
    else:
        remark_rows = [(remark,) for remark in remarks]
        content = grid_workbook(grid, [*balance, *remark_rows], lang)
    write_file(output, content, overwrite=force, inputs=study.checksums)
    tell(say("cli.written", file=str(output)))
    for label, value in balance:
        tell(say("catalogue.fact", label=label, value=value))
    for remark in remarks:
        tell(render(remark, lang))
