"""Reading the open study under another standard, and what such a standard adds to the pages."""

from collections.abc import Iterable, Iterator

from cfp import Footprint
from cfp.extension import columns_of, find_standard
from cfp.sector import Block, Bullets, Facts, Grid, Paragraph, Settings, Standard
from cfp_app.pages.figures import typeset_co2e
from cfp_app.server.calls import Call, Json
from cfp_app.texts import BadRequestError


def switch(call: Call) -> Json:
    """Change the standard that every tab reads the study under. Its file stays as it is."""
    study = call.study
    wanted = call.json_field("standard", str)
    own = study.cells.standard
    if wanted not in (own.id, *own.also_under):
        raise BadRequestError
    other = None if wanted == own.id else wanted
    study.read_under(other)
    return {"revision": study.revision}


def readings_json(call: Call, own: Standard, current: Standard) -> Json:
    """The standards that a study can be read under, and what the current one changes."""
    details = None
    if not current.is_footprint:
        details = own_details(current)
    offered = (own, *map(find_standard, own.also_under))
    return {
        "readings": [[standard.id, call.say(standard.title)] for standard in offered],
        "reading": {
            "id": current.id,
            "is_footprint": current.is_footprint,
            "documents": {kind: call.say(title) for kind, title in current.documents.items()},
            "details": details,
        },
    }


def own_details(standard: Standard) -> list[str]:
    """The keys that its report needs. Those that it only inherits are for a footprint's."""
    inherited = columns_of(Settings)
    columns = columns_of(standard.row_class("study")).items()
    return [name for name, column in columns if column.report and column != inherited.get(name)]


def supplements_json(call: Call, footprint: Footprint) -> list[Json]:
    """What the standard shows beside the footprint."""
    return [
        {"title": call.say(supplement.title), "blocks": blocks_json(call, supplement.blocks())}
        for supplement in footprint.supplements.values()
    ]


def blocks_json(call: Call, blocks: Iterable[Block]) -> list[Json]:
    """A document's text and tables. A chart is left out."""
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
