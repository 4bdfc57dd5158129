"""A report as Markdown. It leaves out the charts, which repeat the tables."""

import re
import string
from collections.abc import Iterable, Iterator

from cfp.extension import render
from cfp.sector import Block, Bullets, Document, Facts, Grid, Language, Paragraph, Section

# Markdown lets a backslash escape any ASCII punctuation.
_PUNCTUATION = re.compile(f"[{re.escape(string.punctuation)}]")


def render_markdown(document: Document, lang: Language) -> bytes:
    """The whole document in one language, as the bytes of a file."""
    paragraphs = [f"# {_plain_text(document.title, lang)}"]
    paragraphs += [_plain_text(notice, lang) for notice in document.notices]
    for block in document.blocks:
        paragraphs += _paragraphs_of(block, lang, depth=2)
    return "\n\n".join(paragraphs).encode()


def _paragraphs_of(block: Block, lang: Language, *, depth: int) -> Iterator[str]:
    """A block of any other type, such as a chart, gives nothing."""
    match block:
        case Section():
            yield f"{'#' * depth} {_plain_text(block.title, lang)}"
            for inner in block.blocks:
                yield from _paragraphs_of(inner, lang, depth=depth + 1)
        case Paragraph():
            yield _plain_text(block.text, lang)
        case Bullets():
            yield "\n".join(f"- {_plain_text(item, lang)}" for item in block.items)
        case Facts():
            yield _table(("", ""), block.items, lang)
        case Grid():
            rows = list(block.rows)
            if block.total:
                rows.append(block.total)
            yield _plain_text(block.caption, lang)
            yield _table(block.headers, rows, lang)


def _table(headers: Iterable[object], rows: Iterable[Iterable[object]], lang: Language) -> str:
    head = [_plain_text(header, lang) for header in headers]
    lines = [head, ["---"] * len(head)]
    for row in rows:
        lines.append([_plain_text(cell, lang) for cell in row])
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _plain_text(value: object, lang: Language) -> str:
    """One line with its punctuation escaped, so that a user's text never becomes markup."""
    line = " ".join(render(value, lang).split())
    return _PUNCTUATION.sub(r"\\\g<0>", line)
