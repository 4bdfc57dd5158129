import json
from pathlib import Path

import click

import cfp
from cfp.base.catalogue import words
from cfp.base.files import write_file
from cfp.base.problems import Place
from cfp.cli.language import current_language, say
from cfp.cli.options import FILE, cfp_command, product_option, reading_options
from cfp.cli.output import tell


@cfp_command("export")
@click.argument("study", type=FILE)
@click.option("-o", "--output", type=FILE, required=True, metavar="FILE", help=say("pact.output"))
@product_option
@click.option("--force", is_flag=True, help=say("cli.force"))
@reading_options
def command(
    study: Path,
    output: Path,
    product: str | None,
    force: bool,
    factors: tuple[Path, ...],
    encoding: str | None,
) -> None:
    if output.suffix.lower() != ".json":
        raise words.refusal("pact.suffix", Place(str(output)))
    footprint = cfp.calculate(cfp.load(study, factors=factors, encoding=encoding), product)
    pact = cfp.to_pact(footprint, lang=current_language())
    text = json.dumps(pact, ensure_ascii=False, indent=2) + "\n"
    write_file(output, text.encode(), overwrite=force, inputs=footprint.study.checksums)
    tell(say("cli.written", file=str(output)))
    if footprint.has_errors:
        tell(say("pact.has_errors"))
