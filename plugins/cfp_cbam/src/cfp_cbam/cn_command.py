"""`cfp cn`: finding a good's CN code by its number or by words."""

import click

from cfp.extension import current_language, show, show_json
from cfp.sector import Block, Document, Paragraph
from cfp_cbam.codes import Good, format_code, search
from cfp_cbam.texts import words


@click.command("cn", help=words("codes.help").render(current_language()))
@click.argument("query", nargs=-1, required=True)
@click.option(
    "--json", "as_json", is_flag=True, help=words("codes.json").render(current_language())
)
def command(query: tuple[str, ...], as_json: bool) -> None:
    text = " ".join(query)
    goods = search(text)
    credit = words("codes.credit")
    if as_json:
        listing = [
            {"cn_code": good.code, "en": good.description.en, "zh": good.description.zh}
            for good in goods
        ]
        show_json({"goods": listing, "credit": credit.render(current_language())})
    else:
        show(Document(title=text, blocks=(_table_of(goods), Paragraph(credit, style="small"))))


def _table_of(goods: list[Good]) -> Block:
    # Late, since listing the commands imports this module, and that one the whole standard.
    from cfp_cbam.documents.common_blocks import grid

    if not goods:
        return Paragraph(words("codes.nothing"))
    rows = ((format_code(good.code), good.description) for good in goods)
    return grid("codes", "code description", rows)
