"""A table's rows and a drill-down's branches. A template would be too slow for so many."""

from collections.abc import Iterable, Iterator
from html import escape

from cfp.base.figures import share
from cfp.base.text import Language
from cfp.builtin.rendering.wording import Gap, text_of
from cfp.model.document import Branch, Value


def table_row(cells: tuple[str, ...], numeric: tuple[int, ...], tag: str = "td") -> str:
    """One row, whose `numeric` columns are set flush right."""
    markup = []
    for column, cell in enumerate(cells):
        attributes = ' class="numeric"' if column in numeric else ""
        markup.append(f"<{tag}{attributes}>{_markup(cell)}</{tag}>")
    return f"<tr>{''.join(markup)}</tr>"


def branches(level: Iterable[Branch], total: float, lang: Language) -> Iterator[str]:
    """One level of a drill-down and all below it, as nested `<details>`."""

    def markup_of(value: Value) -> str:
        return _markup(text_of(value, lang))

    for branch in level:
        part = share(branch.value, total) if total > 0 else ""
        line = (
            f"<span>{markup_of(branch.label)}</span>"
            f' <span class="numeric">{markup_of(branch.value)}</span>'
            f' <span class="numeric share">{escape(part)}</span>'
        )
        if not (branch.children or branch.facts):
            yield f'<div class="leaf">{line}</div>\n'
            continue
        yield f"<details>\n<summary>{line}</summary>\n"
        if branch.facts:
            facts = "".join(
                f"<div><dt>{markup_of(label)}</dt><dd>{markup_of(value)}</dd></div>\n"
                for label, value in branch.facts
            )
            yield f"<dl>\n{facts}</dl>\n"
        yield from branches(branch.children, total, lang)
        yield "</details>\n"


def _markup(text: str) -> str:
    escaped = escape(text).replace("\n", "<br>")
    if not isinstance(text, Gap):
        return escaped
    if text.column:
        return f'<mark data-column="{escape(text.column)}">{escaped}</mark>'
    return f"<mark>{escaped}</mark>"
