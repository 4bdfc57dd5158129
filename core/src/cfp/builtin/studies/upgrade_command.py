"""`cfp upgrade`."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from cfp.base.figures import figure
from cfp.base.problems import Place, Problem
from cfp.base.text import Language, render
from cfp.builtin.studies.readers import is_folder
from cfp.builtin.studies.relocation import with_files_moved
from cfp.builtin.studies.saving import read_form, write_form
from cfp.builtin.studies.upgrade import (
    ProductChange,
    UpgradeEffect,
    effect_of_upgrade,
    upgrade_form,
)
from cfp.cli.control_characters import printable
from cfp.cli.language import current_language, say
from cfp.cli.options import FILE, cfp_command, json_option, reading_options
from cfp.cli.output import show_json, tell
from cfp.model.formats import FORMAT, NEWEST_EDITION, Edition

_MOST_PRODUCTS = 10
_MOST_ROWS = 5


@cfp_command("upgrade")
@click.argument("study", type=FILE)
@click.argument("target", type=FILE, required=False)
@click.option("-o", "--output", type=FILE, metavar="FILE", help=say("formats.output_option"))
@click.option("--keep-defaults", is_flag=True, help=say("formats.keep_option"))
@json_option
@reading_options
def command(
    study: Path,
    target: Path | None,
    output: Path | None,
    keep_defaults: bool,
    as_json: bool,
    factors: tuple[Path, ...],
    encoding: str | None,
) -> None:
    lang = current_language()
    copy = output or target or _default_target(study)
    form = read_form(study, lang=lang, encoding=encoding, keep_unused=True)
    edition = form.edition if keep_defaults else NEWEST_EDITION
    old_folder = study if is_folder(study) else study.parent
    new_folder = copy.parent if copy.suffix else copy
    write_form(with_files_moved(upgrade_form(form, edition), old_folder, new_folder), copy)
    for finding in form.findings:
        tell(Problem(finding.message, at=finding.at or Place()).render(lang))
    tell(say("formats.written", file=str(copy), format=FORMAT, edition=edition.value))
    tell(say("formats.values_only"))
    if old_folder.resolve() != new_folder.resolve():
        tell(say("formats.other_folder"))

    effect = effect_of_upgrade(study, copy, factors, encoding)
    _tell_problems("formats.unfinished", effect.problems_before, lang)
    _tell_problems("formats.copy_refused", effect.problems_after, lang)
    if as_json:
        show_json(_as_json(effect, copy, edition, lang))
    else:
        for line in _describe_changes(effect.products, lang):
            click.echo(printable(line))
    if effect.problems_after:
        # The copy is kept to be mended, but a script must not put it in the study's place.
        raise click.exceptions.Exit(1)


def _default_target(study: Path) -> Path:
    """A name for the copy, in the folder from which the study names its other files."""
    if is_folder(study):
        # A workbook in there would be read as one more table.
        return study / f"{study.resolve().name}-format-{FORMAT}.toml"
    suffix = ".toml" if study.suffix.lower() == ".toml" else ".xlsx"
    return study.with_name(f"{study.stem}-format-{FORMAT}{suffix}")


def _tell_problems(heading: str, problems: Sequence[Problem], lang: Language) -> None:
    if problems:
        tell(say(heading))
    for problem in problems[:_MOST_ROWS]:
        tell(problem.render(lang))


def _describe_changes(products: Sequence[ProductChange], lang: Language) -> Iterator[str]:
    changed = [change for change in products if change.has_moved]
    for change in changed[:_MOST_PRODUCTS]:
        yield say(
            "formats.new_total",
            product=change.after.output.product,
            before=figure(change.before.total),
            after=figure(change.after.total),
            unit=str(change.after.declared_unit),
        )
        for name, difference in list(change.by_row().items())[:_MOST_ROWS]:
            sign = "+" if difference > 0 else ""
            yield f"  {render(name, lang)}  {sign}{figure(difference)}"
    if len(changed) > _MOST_PRODUCTS:
        yield say("formats.more_totals", count=len(changed) - _MOST_PRODUCTS)

    unmoved = [change.after for change in products if not change.has_moved]
    if len(unmoved) > 1:
        yield say("formats.same_totals", count=len(unmoved))
    elif unmoved:
        yield say(
            "formats.same_total",
            product=unmoved[0].output.product,
            total=figure(unmoved[0].total),
            unit=str(unmoved[0].declared_unit),
        )


def _as_json(
    effect: UpgradeEffect, copy: Path, edition: Edition, lang: Language
) -> dict[str, object]:
    products = [
        {
            "product": change.after.output.product,
            "declared_unit": str(change.after.declared_unit),
            "before": change.before.total,
            "after": change.after.total,
            "rows": {render(name, lang): size for name, size in change.by_row().items()},
        }
        for change in effect.products
    ]
    problems = (*effect.problems_before, *effect.problems_after)
    return {
        "file": str(copy),
        "format": FORMAT,
        "defaults_edition": edition.value,
        "unit": "kgCO2e",
        "products": products,
        "problems": [problem.render(lang) for problem in problems],
    }
