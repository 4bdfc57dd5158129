from pathlib import Path

import click

from cfp.base.files import write_file
from cfp.base.problems import Place, Problem
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.builtin.matching.api import folder_of, refuse_over_input, unfinished_study, write_matched
from cfp.builtin.matching.factor_file import factor_file_content
from cfp.builtin.matching.match_page import match_document, rows_json
from cfp.builtin.matching.open_rows import find_open_rows
from cfp.builtin.matching.partial_study import UnfinishedStudy
from cfp.builtin.matching.saved_choices import settled_choices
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
    if target := output or save_factors:
        refuse_over_input(target, [study, *factors])
    form = read_form(study, lang=lang, encoding=encoding, keep_unused=True)
    unfinished = unfinished_study(form, factors, folder_of(study), encoding)
    if save_factors:
        _save(unfinished, save_factors, force)
        return
    if output:
        rows = write_matched(form, unfinished, study, output, force=force)
        for finding in form.findings:
            said = words("matching.not_carried", what=finding.message, file=study.name)
            tell(Problem(said, at=finding.at or Place()).render(lang))
        if _loses_comments(study, output):
            tell(say("matching.comments", file=study.name))
    else:
        rows = find_open_rows(unfinished)
    if as_json:
        show_json(rows_json(rows, lang))
    else:
        show(match_document(rows, unfinished, study, output))


def _loses_comments(study: Path, output: Path) -> bool:
    def comments(path: Path) -> set[bytes]:
        lines = path.read_bytes().splitlines() if path.suffix.lower() == ".toml" else []
        return {line.strip() for line in lines if line.lstrip().startswith(b"#")}

    return bool(comments(study) - comments(output))


def _save(unfinished: UnfinishedStudy, target: Path, force: bool) -> None:
    lang = current_language()
    choices = settled_choices(unfinished, lang)
    for why in ("unconfirmed", "divided", "faulty"):
        if names := getattr(choices, why):
            tell(say(f"matching.unsaved_{why}", names=first_few(names, _MOST_NAMED)))
    if not choices.rows:
        raise words.refusal("matching.nothing_to_save")
    write_file(target, factor_file_content(choices.rows, target, lang), overwrite=force, inputs={})
    tell(say("matching.saved", count=choices.names, file=str(target)))
