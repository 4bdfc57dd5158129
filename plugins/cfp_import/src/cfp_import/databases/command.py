"""`cfp import-factors`."""

import os
from pathlib import Path
from typing import Any

import click

from cfp.extension import (
    current_language,
    factor_file_content,
    progress_bar,
    render,
    show,
    show_json,
    tell,
    write_file,
)
from cfp.sector import Place
from cfp_import.databases.model import FactorImportOptions
from cfp_import.terminal import FILE, STEPS, quoted
from cfp_import.translations import words

_ALLOCATIONS = click.Choice(("mass", "main", "physical", "economic", "causal"))


def _say(key: str, **values: object) -> str:
    return render(words(f"databases.{key}", **values), current_language())


@click.command("import-factors", help=_say("help"))
@click.argument("path", type=FILE, metavar="SOURCE")
@click.option(
    "-o", "--output", "target", type=FILE, required=True, metavar="FILE", help=_say("output")
)
@click.option("--indicator", default="", metavar="TEXT", help=_say("indicator"))
@click.option("--sheet", default="", metavar="NAME", help=_say("sheet"))
@click.option("--unit", default="", metavar="UNIT", help=_say("unit"))
@click.option("--per", default="", metavar="AMOUNT", help=_say("per"))
@click.option("--allocation", type=_ALLOCATIONS, metavar="METHOD", help=_say("allocation"))
@click.option("--link/--no-link", default=None, help=_say("link"))
@click.option("--provider", "providers", multiple=True, metavar="NAME", help=_say("provider"))
@click.option("--source", default="", metavar="TEXT", help=_say("source"))
@click.option("--licence", "--license", default="", metavar="TEXT", help=_say("licence"))
@click.option("--region", default="", metavar="TEXT", help=_say("region"))
@click.option("--year", type=click.IntRange(1900, 2100), metavar="YEAR", help=_say("year"))
@click.option("--encoding", help=_say("encoding"))
@click.option("--force", is_flag=True, help=_say("force"))
@click.option("--json", "wants_json", is_flag=True, help=_say("json"))
def command(
    path: Path,
    target: Path,
    allocation: str | None,
    force: bool,
    wants_json: bool,
    **other_options: Any,
) -> None:
    from cfp_import.databases.factor_rows import factor_rows
    from cfp_import.databases.importing import import_factors
    from cfp_import.databases.page import as_json, document

    lang = current_language()
    options = FactorImportOptions(allocation=allocation or "", **other_options)
    _check_target(target, path, force=force)
    with progress_bar(_say("reading"), STEPS) as advance:
        outcome = import_factors(path, options, lang, lambda part: advance(int(part * STEPS)))
        rows = [row for result in outcome.results for row in factor_rows(result, lang)]
        if rows:
            write_file(target, factor_file_content(rows, target, lang), overwrite=force)
        advance(STEPS)
    if wants_json:
        show_json(as_json(outcome, lang))
    else:
        show(document(outcome))
    if not rows:
        raise words.refusal("databases.nothing", Place(path.name))
    tell("\n" + _say("written", file=quoted(target)))


def _check_target(target: Path, source: Path, *, force: bool) -> None:
    """Refuse a file that cannot be written, before the long work begins."""
    at = Place(str(target))
    if target.suffix.lower() not in (".csv", ".xlsx", ".toml"):
        raise words.refusal("databases.suffix", at)
    if target.exists() and source.exists() and target.samefile(source):
        raise words.refusal("databases.over_source", at)
    if os.path.lexists(target) and not force:
        raise words.refusal("databases.exists", at)
