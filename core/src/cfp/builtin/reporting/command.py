"""`cfp report`."""

from collections.abc import Iterator
from pathlib import Path

import click

from cfp.base.problems import Place, Problem
from cfp.base.text import Phrase, render
from cfp.builtin.iso14067.report.evidence_register import file_checksum
from cfp.builtin.iso14067.report.status_notices import first_page_notices
from cfp.builtin.reporting.api import PACK, write_report
from cfp.builtin.studies.api import load
from cfp.cli.garbage_collection import collector_resting, leave_to_exit
from cfp.cli.language import current_language, say
from cfp.cli.options import FILE, cfp_command, product_option, reading_options, standard_option
from cfp.cli.output import tell
from cfp.model.footprint import Footprint
from cfp.model.readiness import ReadinessStatus


@cfp_command("report")
@click.argument("study", type=FILE)
@click.option(
    "-o", "--output", type=FILE, required=True, metavar="FILE", help=say("pack.output_option")
)
@click.option("--summary", is_flag=True, help=say("report.summary_option"))
@click.option("--kind", metavar="NAME", help=say("supplements.kind_option"))
@click.option("--bilingual", is_flag=True, help=say("report.bilingual_option"))
@click.option("--attach", type=FILE, multiple=True, metavar="FILE", help=say("pack.attach_option"))
@click.option("--previous", type=FILE, metavar="STUDY", help=say("tracking.previous_option"))
@product_option
@standard_option
@click.option("--force", is_flag=True, help=say("cli.force"))
@reading_options
def command(
    study: Path,
    output: Path,
    summary: bool,
    kind: str | None,
    bilingual: bool,
    attach: tuple[Path, ...],
    previous: Path | None,
    product: str | None,
    standard: str | None,
    force: bool,
    factors: tuple[Path, ...],
    encoding: str | None,
) -> None:
    click.get_current_context().with_resource(collector_resting())
    loaded = load(study, factors=factors, encoding=encoding, standard=standard)
    earlier = None
    if previous:
        earlier = load(previous, factors=factors, encoding=encoding)
    lang = current_language()
    as_pack = output.suffix.lower() == PACK
    if as_pack:
        attach += factors
    footprint = write_report(
        loaded,
        output,
        product=product,
        lang=lang,
        summary=summary,
        kind=kind,
        bilingual=bilingual,
        overwrite=force,
        attachments=attach,
        previous=earlier,
    )
    leave_to_exit(loaded, footprint)
    tell(say("cli.written", file=str(output)))
    if as_pack:
        tell(say("pack.tell_checksum", checksum=file_checksum(output)))
    for notice in _notices(footprint, cites_records=not (summary or bilingual)):
        tell(render(notice, lang))


def _notices(footprint: Footprint, *, cites_records: bool) -> Iterator[Phrase | Problem]:
    """What the user must know before handing the file on."""
    yield from first_page_notices(footprint)
    if (
        footprint.readiness.status is not ReadinessStatus.NOT_READY
    ):  # Else those notices have the verdict.
        yield footprint.readiness.headline
    if cites_records:
        for finding in footprint.findings:
            if finding.rule == "record.found":
                yield Problem(finding.message, finding.remedy, finding.at or Place())
