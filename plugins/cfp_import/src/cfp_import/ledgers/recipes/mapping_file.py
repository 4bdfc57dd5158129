"""A mapping as a sheet that the user edits in Excel or WPS."""

import csv
import io
import itertools
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from cfp.extension import Fault, RawSheet, read_sheets, render, write_file
from cfp.sector import Language, Phrase, Place, Problem, StudyError, name_key
from cfp_import.ledgers.recipes.choices import OPTIONS, Choice, Topic, earlier_guess_reason
from cfp_import.ledgers.recipes.options import LEAVE_OUT
from cfp_import.ledgers.text.cells import column_letter, runs_of, tidy
from cfp_import.translations import words

_NEEDED = ("topic", "file", "subject", "choice")
_HEADERS = (*_NEEDED, "mapping_reason")
_REASON_IN_1_1 = "reason"
_PLANTS_OWN_TOPICS = (Topic.PROCESS, Topic.NAME, Topic.UNIT)
"""Only the plant knows these, so a later release has no better guess."""
_ROWS_SEARCHED = 10
_WIDTHS = (16, 30, 30, 24, 80)
_CHOICE_COLUMN = _HEADERS.index("choice")
_FORMULA_STARTS = ("=", "+", "-", "@", "'")
"""A spreadsheet that opens a CSV file would run such a text, or drop its first character."""


def write_mapping(
    choices: Iterable[Choice],
    path: str | os.PathLike[str],
    *,
    lang: Language = "en",
    overwrite: bool = False,
) -> None:
    """Save a mapping, such as `Imported.mapping`, for the user to edit or for another year.

    A path that ends in .xlsx gives a workbook with drop-down lists and with the open choices
    shaded, and one in .csv a plain file. Any other path raises `cfp.StudyError`, and so does a file
    that is already there, unless `overwrite` is true.
    """
    target = Path(path)
    choices = list(choices)
    rows = [[render(words(f"page.{header}"), lang) for header in _HEADERS]]
    for choice in choices:
        cells = (choice.title, choice.file, choice.subject, choice.label, choice.reason)
        rows.append([render(cell, lang) for cell in cells])
    if target.suffix.lower() == ".csv":
        content = _as_csv(rows)
    elif target.suffix.lower() == ".xlsx":
        content = _as_workbook(rows, choices, lang)
    else:
        raise words.refusal("mapping.suffix", Place(str(target)))
    write_file(target, content, overwrite=overwrite)


def read_mapping(path: str | os.PathLike[str]) -> tuple[Choice, ...]:
    """Read a saved mapping, in either language, to pass to `import_files`.

    The file may be one that `write_mapping` wrote, or any sheet with the columns Topic, File,
    Subject and Choice. A topic or a value that is not known raises `cfp.StudyError`.
    """
    sheet, header_row, headers = _find_header(path)
    choices: list[Choice] = []
    problems: list[Problem] = []
    for row in sheet.rows:
        if row <= header_row:
            continue
        try:
            if choice := _read_choice(sheet, row, headers):
                choices.append(choice)
        except StudyError as error:
            problems += error.problems
    if problems:
        raise StudyError(problems)
    return tuple(choices)


def _find_header(path: str | os.PathLike[str]) -> tuple[RawSheet, int, list[str]]:
    """The sheet and the row of the header, and its columns. Notes may have been put before it."""
    labels = {header: words(f"page.{header}") for header in (*_HEADERS, _REASON_IN_1_1)}
    for sheet in read_sheets(path):
        for row, cells in itertools.islice(sheet.rows.items(), _ROWS_SEARCHED):
            headers = [_find_id(cell, labels) for cell in cells]
            if set(_NEEDED) <= set(headers):
                return sheet, row, headers
    raise words.refusal("mapping.not_one", Place(str(path)))


def _read_choice(sheet: RawSheet, row: int, headers: Sequence[str]) -> Choice | None:
    """None for a row with neither a topic nor a choice."""
    texts = dict.fromkeys((*_HEADERS, _REASON_IN_1_1), "")
    texts.update(zip(headers, map(_as_typed, sheet.rows[row]), strict=False))
    if not texts["topic"] and not texts["choice"]:
        return None
    _refuse_faults(sheet, row, headers)

    topics: dict[str, Phrase] = {topic: words(f"topics.{topic}") for topic in OPTIONS}
    topic = _find_id(texts["topic"], topics)
    if not topic:
        at = sheet.place(row, headers.index("topic"))
        known = list(topics.values())
        raise words.refusal("mapping.unknown_topic", at, value=texts["topic"], known=known)

    labels = _option_labels(topic)
    value = _find_id(texts["choice"], labels)
    if texts["choice"] and not value and OPTIONS[topic]:
        at = sheet.place(row, headers.index("choice"))
        known = list(labels.values())
        raise words.refusal("mapping.unknown_value", at, value=texts["choice"], known=known)
    reason = earlier_guess_reason() if _was_guessed_by_1_1(topic, texts) else ""
    return Choice(topic, texts["file"], texts["subject"], value or texts["choice"], reason)


def _was_guessed_by_1_1(topic: str, texts: Mapping[str, str]) -> bool:
    """Release 1.1 gave a reason for each guess, and one of its own for what the user had chosen."""
    if _says(texts["mapping_reason"], earlier_guess_reason()):
        return True
    reason = texts[_REASON_IN_1_1]
    if not reason or topic in _PLANTS_OWN_TOPICS:
        return False
    return not _says(reason, words("reasons.mapping_in_1_1"))


def _says(text: str, phrase: Phrase) -> bool:
    return text in (render(phrase, "en"), render(phrase, "zh"))


def _as_typed(cell: object) -> str:
    """A name keeps its full-width brackets, which `tidy` would fold."""
    if isinstance(cell, str):
        return " ".join(cell.split())
    return tidy(cell)


def _refuse_faults(sheet: RawSheet, row: int, headers: Sequence[str]) -> None:
    problems = []
    for position, (header, cell) in enumerate(zip(headers, sheet.rows[row], strict=False)):
        if header in _NEEDED and isinstance(cell, Fault) and cell.problem:
            problems.append(cell.problem.placed(sheet.place(row, position)))
    if problems:
        raise StudyError(problems)


def _option_labels(topic: str) -> dict[str, Phrase]:
    """A topic that takes free text still has a word for leaving out."""
    return {value: words(f"options.{value}") for value in OPTIONS[topic] or (LEAVE_OUT,)}


def _find_id(cell: object, labels: Mapping[str, Phrase]) -> str:
    """The id that a cell gives by itself or by its label in either language, or a blank."""
    key = name_key(str(cell))
    for value, label in labels.items():
        if key in map(name_key, (value, render(label, "en"), render(label, "zh"))):
            return value
    return ""


def _as_csv(rows: Sequence[Sequence[str]]) -> bytes:
    text = io.StringIO(newline="")
    csv.writer(text).writerows(map(_guard_formula, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _guard_formula(text: str) -> str:
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text


def _as_workbook(rows: Sequence[Sequence[str]], choices: Sequence[Choice], lang: Language) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet(render(words("page.mapping"), lang))
        lists = book.add_worksheet("lists")
        as_text = {"num_format": "@", "text_wrap": True, "valign": "top"}
        plain = book.add_format(as_text)
        shaded = book.add_format({**as_text, "bg_color": "#FFF2CC"})
        header = book.add_format({"bold": True, "bg_color": "#1F4E5F", "font_color": "#FFFFFF"})
        for row, texts in enumerate(rows):
            style = plain if texts[_CHOICE_COLUMN] else shaded
            if row == 0:
                style = header
            for column, text in enumerate(texts):
                sheet.write_string(row, column, _guard_markup(text), style)

        for column, topic in enumerate(OPTIONS):
            labels = [render(label, lang) for label in _option_labels(topic).values()]
            lists.write_column(0, column, labels)
            if not OPTIONS[topic] and topic != Topic.PROCESS:
                continue
            letter = column_letter(column)
            drop_down = {
                "validate": "list",
                "source": f"=lists!${letter}$1:${letter}${len(labels)}",
                "show_error": bool(OPTIONS[topic]),
            }
            rows_of_topic = [row for row, choice in enumerate(choices, 1) if choice.topic == topic]
            for run in runs_of(rows_of_topic):
                sheet.data_validation(run[0], _CHOICE_COLUMN, run[-1], _CHOICE_COLUMN, drop_down)

        for column, width in enumerate(_WIDTHS):
            sheet.set_column(column, column, width, plain)
        sheet.freeze_panes(1, 0)
        lists.hide()
    return content.getvalue()


def _guard_markup(text: str) -> str:
    """XlsxWriter would copy a text that starts with <r> into the file as XML."""
    return f" {text}" if text.startswith("<r>") else text
