"""The package's data files are complete: two languages, and a source for each default."""

import re
import string
import tomllib
from collections.abc import Iterator

from cfp.base.names import name_key
from cfp.base.text import Text
from cfp.builtin.library.data_files import read_data
from cfp.model.columns import columns_of
from cfp.model.standard import Standard

_CHINESE = re.compile("[\u4e00-\u9fff]")


def source_faults(standard: Standard) -> Iterator[str]:
    """The rows of the package's `data/*.csv` that have no source."""
    for file in sorted(standard.samples.parent.glob("data/*.csv")):
        for number, row in enumerate(read_data(file), start=2):
            if not any((cell or "").strip() for key, cell in row.items() if "source" in key):
                yield f"{file.name}, row {number}, has no source."


def language_faults(standard: Standard) -> Iterator[str]:
    """The words, titles and columns that lack a language."""
    for file in sorted(standard.samples.parent.glob("words/*.toml")):
        for key, entry in tomllib.loads(file.read_text("utf-8")).items():
            if not is_complete(entry):
                yield f"{file.name}: {key} needs both languages, with the same placeholders."
    texts = [("The title", standard.title), *((rule.id, rule.title) for rule in standard.rules)]
    for row_class in standard.tables:
        table = row_class.table
        columns = columns_of(row_class)
        texts += [(table.name, table.title), (table.name, table.help)]
        texts += [(f"{table.name}.{name}", column.help) for name, column in columns.items()]
        names = [name_key(column.zh) for column in columns.values()]
        if "" in names or len(set(names)) < len(names):
            yield f"Each column of {table.name} needs a Chinese name of its own."
    for what, text in texts:
        if not _is_bilingual(text):
            yield f"{what} needs both English and Chinese."


def is_complete(entry: dict[str, str]) -> bool:
    """Whether an entry of words says the same things in both languages."""
    pairs = [("en", "zh")]
    if "remedy_en" in entry or "remedy_zh" in entry:
        pairs.append(("remedy_en", "remedy_zh"))
    return all(
        entry.get(en) and entry.get(zh) and _fields(entry[en]) == _fields(entry[zh])
        for en, zh in pairs
    )


def _fields(template: str) -> set[str]:
    return {name for _, name, _, _ in string.Formatter().parse(template) if name}


def _is_bilingual(text: Text) -> bool:
    return bool(text.en.strip() and _CHINESE.search(text.zh))
