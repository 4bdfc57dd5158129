"""A table's rows and a drill-down's branches. A template would be too slow for so many."""

from collections.abc import Iterable, Iterator
from html import escape

from cfp.base.figures import share
from cfp.base.text import Language
from cfp.builtin.rendering.wording import Gap, text_of
from cfp.model.document import Branch, Value


def table_row(cells: tuple[str, ...], numeric: tuple[int, ...], tag: str = "td") -> str:
    flush = f'{tag} class="numeric"'
    markup = [
        f"<{flush if index in numeric else tag}>{_markup(cell)}</{tag}>"
        for index, cell in enumerate(cells)
    ]
    return f"<tr>{''.join(markup)}</tr>"


def branches(level: Iterable[Branch], total: float, lang: Language) -> Iterator[str]:
    def shown(value: Value) -> str:
        return _markup(text_of(value, lang))

    for branch in level:
        part = share(branch.value, total) if total > 0 else ""
        line = (
            f'<span>{shown(branch.label)}</span> <span class="numeric">{shown(branch.value)}</span>'
            f' <span class="numeric share">{escape(part)}</span>'
        )
        if not (branch.children or branch.facts):
            yield f'<div class="leaf">{line}</div>\n'
            continue
        facts = "".join(
            f"<div><dt>{shown(label)}</dt><dd>{shown(value)}</dd></div>\n"
            for label, value in branch.facts
        )
        yield f"<details>\n<summary>{line}</summary>\n" + (facts and f"<dl>\n{facts}</dl>\n")
        yield from branches(branch.children, total, lang)
        yield "</details>\n"


def _markup(text: str) -> str:
    escaped = escape(text).replace("\n", "<br>")
    if not isinstance(text, Gap):
        return escaped
    column = text.column and f' data-column="{escape(text.column)}"'
    return f"<mark{column}>{escaped}</mark>"
