"""`cfp match`: proposing factors for a study's open rows, or saving those that were chosen."""

from pathlib import Path

import click

from cfp.base.files import write_file
from cfp.base.problems import Place, Problem
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.builtin.matching.api import folder_of, read_partial_study, refuse_over_input, write_matched
from cfp.builtin.matching.factor_file import factor_file_content
from cfp.builtin.matching.match_page import match_document, rows_json
from cfp.builtin.matching.partial_study import PartialStudy
from cfp.builtin.matching.rows_without_factor import find_open_rows
from cfp.builtin.matching.saved_choices import choices_to_save
from cfp.builtin.studies.saving import read_form
from cfp.cli.garbage_collection import collector_resting
from cfp.cli.language import current_language, say
from cfp.cli.options import FILE, json_option, reading_options
from cfp.cli.output import show, show_json, tell

_MOST_NAMED = 40


@click.command("match", help=say("matching.help"))
@click.argument("study", type=FILE)
@click.option("-o", "--output", type=FILE, metavar="FILE", help=say("matching.output_option"))
@click.option("--save-factors", type=FILE, metavar="FILE", help=say("matching.save_option"))
@click.option("--force", is_flag=True, help=say("cli.force"))
@json_option
@reading_options
def command(
    study: Path,
    output: Path | None,
    save_factors: Path | None,
    force: bool,
    as_json: bool,
    factors: tuple[Path, ...],
    encoding: str | None,
) -> None:
    if output and save_factors:
        raise words.refusal("matching.one_at_a_time")
    click.get_current_context().with_resource(collector_resting())
    lang = current_language()
    target = output or save_factors
    if target:
        refuse_over_input(target, [study, *factors])
    form = read_form(study, lang=lang, encoding=encoding, keep_unused=True)
    unfinished = read_partial_study(form, factors, folder_of(study), encoding)
    if save_factors:
        _save_factors(unfinished, save_factors, force=force)
        return
    if output:
        rows = write_matched(form, unfinished, study, output, force=force)
        for finding in form.findings:
            message = words("matching.not_carried", what=finding.message, file=study.name)
            tell(Problem(message, at=finding.at or Place()).render(lang))
        if _loses_comments(study, output):
            tell(say("matching.comments", file=study.name))
    else:
        rows = find_open_rows(unfinished)
    if as_json:
        show_json(rows_json(rows, lang))
    else:
        show(match_document(rows, unfinished, study, output))


def _loses_comments(study: Path, output: Path) -> bool:
    return bool(_toml_comments(study) - _toml_comments(output))


def _toml_comments(path: Path) -> set[bytes]:
    if path.suffix.lower() != ".toml":
        return set()
    lines = (line.strip() for line in path.read_bytes().splitlines())
    return {line for line in lines if line.startswith(b"#")}


def _save_factors(unfinished: PartialStudy, target: Path, *, force: bool) -> None:
    lang = current_language()
    choices = choices_to_save(unfinished, lang)
    left_out = {
        "matching.unsaved_unconfirmed": choices.unconfirmed,
        "matching.unsaved_divided": choices.divided,
        "matching.unsaved_faulty": choices.faulty,
    }
    for key, names in left_out.items():
        if names:
            tell(say(key, names=first_few(names, _MOST_NAMED)))
    if not choices.rows:
        raise words.refusal("matching.nothing_to_save")
    write_file(target, factor_file_content(choices.rows, target, lang), overwrite=force, inputs={})
    tell(say("matching.saved", count=choices.name_count, file=str(target)))
