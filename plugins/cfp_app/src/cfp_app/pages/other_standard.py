"""Reading the open study under another standard, and what such a standard adds to the pages."""

from collections.abc import Iterable, Iterator

from cfp import Footprint
from cfp.extension import columns_of, find_standard
from cfp.sector import Block, Bullets, Facts, Grid, Paragraph, Settings, Standard
from cfp_app.pages.figures import typeset_co2e
from cfp_app.server.calls import Call, Json
from cfp_app.texts import BadRequestError


def switch(call: Call) -> Json:
    """It changes how every tab reads the study, and nothing in its file."""
    study, wanted = call.study, call.sent("standard", str)
    own = study.sheets.standard
    if wanted not in (own.id, *own.also_under):
        raise BadRequestError
    study.read_under(None if wanted == own.id else wanted)
    return {"revision": study.revision}


def readings_json(call: Call, own: Standard, current: Standard) -> Json:
    offered = (own, *map(find_standard, own.also_under))
    return {
        "readings": [[standard.id, call.say(standard.title)] for standard in offered],
        "reading": {
            "id": current.id,
            "is_footprint": current.is_footprint,
            "documents": {kind: call.say(title) for kind, title in current.documents.items()},
            "details": None if current.is_footprint else own_details(current),
        },
    }


def own_details(standard: Standard) -> list[str]:
    """The keys that its report needs. Those that it only inherits are for a footprint's."""
    inherited = columns_of(Settings)
    columns = columns_of(standard.row_class("study")).items()
    return [name for name, column in columns if column.report and column != inherited.get(name)]


def supplements_json(call: Call, footprint: Footprint) -> list[Json]:
    return [
        {"title": call.say(one.title), "blocks": blocks_json(call, one.blocks())}
        for one in footprint.supplements.values()
    ]


def blocks_json(call: Call, blocks: Iterable[Block]) -> list[Json]:
    """Text and tables. A chart is left out."""
    return list(_blocks(call, blocks))


def _blocks(call: Call, blocks: Iterable[Block]) -> Iterator[Json]:
    def say(value: object) -> str:
        return typeset_co2e(call.say(value))

    for block in blocks:
        match block:
            case Paragraph():
                yield {"text": say(block.text), "small": block.style == "small"}
            case Bullets():
                yield {"items": list(map(say, block.items))}
            case Facts():
                rows = [list(map(say, item)) for item in block.items]
                yield {"headers": [], "rows": rows, "numeric": []}
            case Grid():
                yield {
                    "caption": say(block.caption),
                    "headers": list(map(say, block.headers)),
                    "rows": [list(map(say, row)) for row in block.rows],
                    "total": block.total and list(map(say, block.total)),
                    "numeric": block.numeric,
                }
