"""`cfp convert`."""

from pathlib import Path

import click

from cfp.base.problems import Place, Problem
from cfp.builtin.studies.api import load
from cfp.builtin.studies.saving import save
from cfp.cli.language import current_language, say
from cfp.cli.options import FILE, cfp_command
from cfp.cli.output import tell


@cfp_command("convert")
@click.argument("study", type=FILE)
@click.argument("target", type=FILE)
@click.option("--encoding", help=say("cli.encoding"))
def command(study: Path, target: Path, encoding: str | None) -> None:
    lang = current_language()
    loaded = load(study, encoding=encoding)
    save(loaded, target, lang=lang)
    # What was not read, such as an extra column, is not in the new file.
    for finding in loaded.findings:
        tell(Problem(finding.message, at=finding.at or Place()).render(lang))
    tell(say("cli.written", file=str(target)))
