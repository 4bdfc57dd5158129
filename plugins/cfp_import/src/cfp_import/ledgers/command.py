"""`cfp import`."""

import gc
import os
from collections.abc import Sequence
from pathlib import Path

import attrs
import click

from cfp.extension import (
    current_language,
    progress_bar,
    render,
    show,
    show_json,
    tell,
    write_folder,
    write_form,
)
from cfp.sector import Place, Problem, StudyError, first_few, joined, name_key
from cfp_import.ledgers.as_json import as_json
from cfp_import.ledgers.examples import example_files
from cfp_import.ledgers.importing import Imported, import_files
from cfp_import.ledgers.recipes.choices import Choice, Topic
from cfp_import.ledgers.recipes.mapping_file import read_mapping, write_mapping
from cfp_import.ledgers.recipes.options import ProofStatus
from cfp_import.ledgers.reconciliation import describe_answers
from cfp_import.periods.carrying import carry_over
from cfp_import.periods.changes import period_changes
from cfp_import.periods.changes_page import changes_json
from cfp_import.periods.last_period import LastPeriod
from cfp_import.terminal import FILE, STEPS, quoted
from cfp_import.translations import words

_SHEET_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".et", ".ods", ".csv", ".tsv")


def _say(key: str, **values: object) -> str:
    return render(words(f"command.{key}", **values), current_language())


def _write_examples(context: click.Context, _: click.Parameter, folder: Path | None) -> None:
    if folder is not None:
        files = example_files(current_language())
        write_folder(folder, files)
        tell(_say("examples", folder=str(folder), files=list(files)))
        context.exit()


@click.command("import", help=_say("help"))
@click.argument("files", type=FILE, nargs=-1, required=True, metavar="FILE...")
@click.option("--standard", metavar="ID", help=_say("standard"))
@click.option("--from", "last_path", type=FILE, metavar="LAST", help=_say("from"))
@click.option("--period", metavar="PERIOD", help=_say("period"))
@click.option(
    "-o", "--output", "target", type=FILE, required=True, metavar="STUDY", help=_say("output")
)
@click.option("--mapping", type=FILE, metavar="FILE", help=_say("mapping"))
@click.option("--encoding", help=_say("encoding"))
@click.option("--confirm", is_flag=True, help=_say("confirm"))
@click.option("--force", is_flag=True, help=_say("force"))
@click.option("--json", "wants_json", is_flag=True, help=_say("json"))
@click.option(
    "--example",
    type=FILE,
    metavar="FOLDER",
    is_eager=True,
    expose_value=False,
    callback=_write_examples,
    help=_say("example"),
)
def command(
    files: Sequence[Path],
    standard: str | None,
    last_path: Path | None,
    period: str | None,
    target: Path,
    mapping: Path | None,
    encoding: str | None,
    confirm: bool,
    force: bool,
    wants_json: bool,
) -> None:
    lang = current_language()
    paths = [path for file in files for path in _expand_folder(file)]
    new_mapping = _mapping_beside(target)
    # The usual way to answer is to edit the last run's mapping, which may then be rewritten.
    rewrites_mapping = mapping is not None and mapping.resolve() == new_mapping.resolve()
    inputs = list(paths)
    if mapping and not rewrites_mapping:
        inputs.append(mapping)
    last = None
    if last_path:
        last = LastPeriod.read(last_path, lang)
        inputs += last.files
        standard = standard or last.form.standard.id
    if standard is None:
        raise click.UsageError(words.problem("periods.no_standard").render(lang))
    # Before the long work, and so that neither file is written without the other.
    _check_target(target, inputs, "command.exists", overwrite=force)
    _check_target(
        new_mapping, inputs, "command.mapping_exists", overwrite=force or rewrites_mapping
    )
    choices = _gather_choices(last, mapping, confirm=confirm)

    # A long ledger is millions of objects and no cycles: looking for cycles would only take time.
    gc.disable()
    click.get_current_context().call_on_close(gc.enable)
    folder = target.parent if target.suffix else target
    with progress_bar(_say("reading"), STEPS) as advance:
        imported = import_files(
            paths,
            standard=standard,
            period=period,
            mapping=choices,
            lang=lang,
            encoding=encoding,
            folder=folder,
            progress=lambda part: advance(int(part * STEPS)),
        )

    blocking = _blocking_problems(imported)
    form = imported.form
    changes = None
    if not blocking:
        if last:
            form = carry_over(last.form, form, last_folder=last.folder, folder=folder)
            changes = period_changes(last.form, form, last_folder=last.folder)
        write_form(form, target, overwrite=force)
    write_mapping(imported.mapping, new_mapping, lang=lang, overwrite=force or rewrites_mapping)

    if wants_json:
        data = as_json(attrs.evolve(imported, form=form), lang)
        if changes:
            data["since_last"] = changes_json(changes, lang)
        show_json(data)
    elif not blocking:
        show(imported.document())
        if changes:
            show(changes.document())
    if blocking:
        raise StudyError([*blocking, words.problem("command.blocked", mapping=quoted(new_mapping))])
    _tell_written(imported, target, new_mapping)
    if last:
        tell(words("periods.next", last=quoted(last.path), study=quoted(target)).render(lang))
    else:
        _tell_next(imported, target)


def _mapping_beside(study: Path) -> Path:
    suffix = ".xlsx" if study.suffix.lower() == ".xlsx" else ".csv"
    return study.with_name(f"{study.stem}.mapping{suffix}")


def _gather_choices(
    last: LastPeriod | None, mapping: Path | None, *, confirm: bool
) -> list[Choice]:
    """Later choices win, so the last period's come first."""
    choices: list[Choice] = []
    if last:
        choices += last.choices()
    if mapping:
        choices += read_mapping(mapping)
    if confirm:
        choices = [choice for choice in choices if choice.topic != Topic.STATUS]
        choices.append(Choice(Topic.STATUS, file="", subject="", value=ProofStatus.CONFIRMED))
    return choices


def _blocking_problems(imported: Imported) -> list[Problem]:
    """Each question that keeps the study from being written, with what its answers give."""
    problems = []
    for question in imported.questions:
        if question.blocking:
            answers = describe_answers(imported.answers(question))
            message = joined(question.problem.message, answers, between=words("rows.space"))
            problems.append(attrs.evolve(question.problem, message=message))
    return problems


def _expand_folder(path: Path) -> list[Path]:
    """A folder stands for its spreadsheets."""
    if not path.is_dir():
        return [path]
    # Excel's lock files start with ~$.
    files = [
        file
        for file in sorted(path.iterdir())
        if not file.name.startswith(("~$", ".")) and ".mapping." not in file.name
    ]
    studies = _studies_in(path)
    earlier = [file.name for file in files if file.name in studies]
    if earlier:
        tell(_say("earlier", folder=str(path), files=earlier))
    files = [file for file in files if file.name not in studies]
    spreadsheets = [file for file in files if file.suffix.lower() in _SHEET_SUFFIXES]
    if not spreadsheets:
        raise words.refusal("command.empty_folder", Place(str(path)))
    others = [file.name for file in files if file not in spreadsheets]
    if others:
        tell(_say("passed_over", folder=str(path), files=others))
    return spreadsheets


def _studies_in(folder: Path) -> set[str]:
    """The names of the workbooks that earlier imports led to, going by their mappings."""
    names = set()
    for mapping in folder.glob("*.mapping.*"):
        stem = mapping.stem.removesuffix(".mapping")
        names.add(f"{stem}-matched.xlsx")
        if mapping.suffix == ".xlsx":
            names.add(f"{stem}.xlsx")
    return names


def _check_target(path: Path, inputs: Sequence[Path], refusal: str, *, overwrite: bool) -> None:
    """`refusal` is the key of the words for a file that is already there."""
    if path.exists() and any(file.exists() and path.samefile(file) for file in inputs):
        raise words.refusal("command.over_input", Place(str(path)))
    if os.path.lexists(path) and not overwrite:
        raise words.refusal(refusal, Place(str(path)), mapping=quoted(path))


def _tell_written(imported: Imported, study: Path, mapping: Path) -> None:
    tell("\n" + _say("written", study=str(study), mapping=str(mapping)))
    if imported.questions:
        tell(_say("open", count=len(imported.questions), mapping=quoted(mapping)))
    proposed = [table.label for table in imported.tables if table.status is ProofStatus.PROPOSED]
    if proposed:
        tell(_say("proposed", tables=first_few(proposed), mapping=quoted(mapping)))


def _tell_next(imported: Imported, study: Path) -> None:
    tables = imported.form.tables
    inputs = {name_key(str(row.get("name"))) for row in tables["flows"]}
    products = [str(row["product"]) for row in tables["outputs"] if "product" in row]
    final_products = [product for product in products if name_key(product) not in inputs]
    product_option = ""
    if len(final_products) > 1:
        product_option = f" --product {quoted(final_products[0])}"
    matched = study.with_name(f"{study.stem}-matched.xlsx")
    tell(_say("next", study=quoted(study), matched=quoted(matched), product=product_option))
