"""Places as the page names them. Cells that come from no file have only their English keys."""

import attrs

from cfp.extension import columns_of
from cfp.sector import Language, Place, Standard, Text
from cfp_app.texts import table_title


def with_titles(phrase: object, standard: Standard, lang: Language) -> object:
    """The same phrase, in which each such place has the titles of its table and its column."""
    if isinstance(phrase, Place):
        return _place_with_titles(phrase, standard, lang)
    if isinstance(phrase, list | tuple):
        return [with_titles(item, standard, lang) for item in phrase]
    if isinstance(phrase, Text) and phrase.values:
        values = {key: with_titles(value, standard, lang) for key, value in phrase.values.items()}
        return attrs.evolve(phrase, values=values)
    return phrase


def _place_with_titles(at: Place, standard: Standard, lang: Language) -> Place:
    row_class = next((rows for rows in standard.tables if rows.table.name == at.table), None)
    if at.file or row_class is None:
        return at
    column = columns_of(row_class).get(at.column)
    title = column.label.render(lang) if column else at.column
    return Place(table=table_title(row_class, lang), row=at.row, column=title)
