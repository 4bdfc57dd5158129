"""A standard's tables as the page draws them. All of it comes from their declarations."""

from cfp.extension import Column, columns_of, library_of, parse_unit, render
from cfp.sector import (
    ChoiceCell,
    FlagCell,
    Language,
    NumberCell,
    Output,
    Row,
    Standard,
    TextCell,
    UnitCell,
)
from cfp_app.server.calls import Json
from cfp_app.texts import table_title, words

_LIBRARY_GROUPS = {"modes": ("freight",), "factors": ("material", "water", "electricity", "heat")}
_ABBREVIATIONS = {
    spelling.lower(): spelling
    for spelling in (
        "GWP",
        "PFC",
        "NCV",
        "COD",
        "ID",
        "TeR",
        "GeR",
        "TiR",
        "CN",
        "CBAM",
        "EU",
        "SEFA",
        "SEE",
    )
}


def standard_json(standard: Standard, lang: Language) -> Json:
    return {"id": standard.id, "title": render(standard.title, lang), "cited": standard.reference}


def tables_json(standard: Standard, lang: Language) -> list[Json]:
    return [
        {
            "name": row_class.table.name,
            "title": table_title(row_class, lang),
            "help": render(row_class.table.help, lang),
            "rare": row_class.table.rare,
            "columns": [
                _column_json(standard, row_class, column, lang)
                for column in columns_of(row_class).values()
            ],
        }
        for row_class in standard.tables
    ]


def _column_json(standard: Standard, row_class: type[Row], column: Column, lang: Language) -> Json:
    # A cell that takes several values holds the cell for one of them.
    several = getattr(column.cell, "choice", None)
    offer: str | None = column.offer
    choices = _choices(standard, several or column.cell, offer or "", lang)
    match row_class.table.name, column.name:
        case "measures", "name":
            offer = "flows"
        case "factors", "unit":
            choices = _word_list("factor_units", lang)
    return {
        "name": column.name,
        "title": _title(column, lang),
        "spellings": [column.name, column.zh, column.label.en, *column.aliases],
        "help": render(column.help, lang),
        "required": column.required,
        "rare": column.rare,
        "report": column.report,
        "particular": is_particular(standard, row_class, column),
        "number": isinstance(column.cell, NumberCell),
        "text": isinstance(column.cell, TextCell) and not column.offer,
        "several": isinstance(several, ChoiceCell),
        "offer": offer,
        "translations": _translations(column.cell, lang),
        "choices": choices,
    }


def is_particular(standard: Standard, row_class: type[Row], column: Column) -> bool:
    """Whether it is a key of the study that each product may state for itself."""
    outputs = standard.row_class("outputs")
    if row_class.table.name != "study" or not issubclass(outputs, Output):
        return False
    return column.name in outputs.particulars and columns_of(outputs)[column.name].since >= 2


def _title(column: Column, lang: Language) -> str:
    parts = render(column.label, lang).split(" ")
    return " ".join(_ABBREVIATIONS.get(part.lower(), part) for part in parts)


def _choices(standard: Standard, cell: object, offer: str, lang: Language) -> list[str]:
    if offer in _LIBRARY_GROUPS:
        entries = library_of(standard).entries.values()
        return [
            render(entry.name, lang) for entry in entries if entry.group in _LIBRARY_GROUPS[offer]
        ]
    if isinstance(cell, ChoiceCell):
        return [cell.spell(choice, lang) for choice in cell.names]
    if hasattr(cell, "suggestions"):
        return list(cell.suggestions(lang))
    if isinstance(cell, FlagCell):
        return [words(key).render(lang) for key in ("data.yes", "data.no")]
    if isinstance(cell, UnitCell):
        units = _word_list("units", lang)
        if not cell.like:
            return units
        return [unit for unit in units if any(map(parse_unit(unit).is_like, cell.like))]
    return []


def _translations(cell: object, lang: Language) -> dict[str, str]:
    """Each fixed value in the page's language, by its spelling in the other."""
    if not isinstance(cell, ChoiceCell):
        return {}
    other: Language = "en" if lang == "zh" else "zh"
    return {cell.spell(id, other): cell.spell(id, lang) for id in cell.names}


def _word_list(key: str, lang: Language) -> list[str]:
    return words(f"data.{key}").render(lang).split()
