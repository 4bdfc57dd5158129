"""`cfp cn`: finding a good's CN code by its number or by words."""

import click

from cfp.extension import current_language, show, show_json
from cfp.sector import Document, Paragraph
from cfp_cbam.codes import search, spaced
from cfp_cbam.texts import words


@click.command("cn", help=words("codes.help").render(current_language()))
@click.argument("query", nargs=-1, required=True)
@click.option(
    "--json", "as_json", is_flag=True, help=words("codes.json").render(current_language())
)
def command(query: tuple[str, ...], as_json: bool) -> None:
    # Late, since listing the commands imports this module, and that one the whole standard.
    from cfp_cbam.documents.common_blocks import grid

    found = search(" ".join(query))
    if as_json:
        goods = [{"cn_code": g.code, "en": g.description.en, "zh": g.description.zh} for g in found]
        show_json({"goods": goods, "credit": words("codes.credit").render(current_language())})
        return
    listing = grid("codes", "code description", ((spaced(g.code), g.description) for g in found))
    blocks = (
        listing if found else Paragraph(words("codes.nothing")),
        Paragraph(words("codes.credit"), "small"),
    )
    show(Document(title=" ".join(query), blocks=blocks))
