"""`cfp calc`: the footprint of one product, or of all."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from cfp.api.calculating import calculate, to_json
from cfp.api.other_standards import under_standard
from cfp.base.translations import words
from cfp.builtin.studies.api import load
from cfp.cli.garbage_collection import collector_resting, leave_to_exit
from cfp.cli.language import current_language, say
from cfp.cli.options import (
    FILE,
    cfp_command,
    json_option,
    product_option,
    reading_options,
    standard_option,
)
from cfp.cli.output import show, show_json
from cfp.engine.footprints import Footprints
from cfp.model.document import Document, ReportRequest
from cfp.model.study import Study
from cfp.plugins.discovery import find_plugin

if TYPE_CHECKING:
    from cfp.builtin.matching.drafting import Draft


@cfp_command("calc")
@click.argument("study", type=FILE)
@product_option
@standard_option
@click.option("--all", "every", is_flag=True, help=say("catalogue.all_option"))
@click.option("--draft", "as_draft", is_flag=True, help=say("draft.option"))
@json_option
@click.option("-o", "--output", type=FILE, metavar="FILE", help=say("catalogue.output_option"))
@click.option("--force", is_flag=True, help=say("cli.force"))
@reading_options
def command(
    study: Path,
    product: str | None,
    standard: str | None,
    every: bool,
    as_draft: bool,
    as_json: bool,
    output: Path | None,
    force: bool,
    factors: tuple[Path, ...],
    encoding: str | None,
) -> None:
    if every and product is not None:
        raise words.refusal("catalogue.all_or_one")
    if output and (as_json or not every):
        raise words.refusal("catalogue.output_needs_all")
    if as_draft and output:
        raise words.refusal("draft.no_file")
    # A stream of JSON drops each product once it is written, so only that needs the collector.
    if not (every and as_json):
        click.get_current_context().with_resource(collector_resting())

    draft = None
    if as_draft:
        needs_product = not every and product is None
        draft = _make_draft(study, factors, encoding, standard, choose_product=needs_product)
        loaded = draft.study
    else:
        loaded = load(study, factors=factors, encoding=encoding, standard=standard)
    leave_to_exit(loaded)
    if every:
        _show_all(loaded, draft, as_json=as_json, output=output, force=force)
    else:
        _show_one(loaded, draft, product, as_json=as_json)


def _make_draft(
    file: Path,
    factors: tuple[Path, ...],
    encoding: str | None,
    standard: str | None,
    *,
    choose_product: bool,
) -> "Draft":
    from cfp.builtin.matching.blank_rows import load_for_draft
    from cfp.builtin.matching.drafting import make_draft

    unfinished = load_for_draft(file, factors, encoding)
    if standard:
        unfinished = under_standard(unfinished, standard)
    return make_draft(unfinished, choose_product=choose_product)


def _show_all(
    study: Study, draft: "Draft | None", *, as_json: bool, output: Path | None, force: bool
) -> None:
    from cfp.builtin.calc_and_check.all_products import report_all

    report_all(study, as_json=as_json, output=output, force=force)
    if draft:
        from cfp.builtin.matching.draft_page import tell_assumptions

        tell_assumptions(draft)


def _show_one(study: Study, draft: "Draft | None", product: str | None, *, as_json: bool) -> None:
    if draft is None:
        footprint = calculate(study, product)
    else:
        footprint = Footprints(draft.system()).one(product)
    leave_to_exit(footprint, draft)
    if as_json:
        show_json(to_json(footprint, lang=current_language()))
    elif draft:
        from cfp.builtin.matching.draft_page import draft_document

        show(draft_document(draft, footprint))
    else:
        request = ReportRequest(kind="result", footprint=footprint)
        show(find_plugin(study.standard.id).one("cfp_report", Document, request=request))
