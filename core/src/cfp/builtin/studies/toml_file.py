"""A study as TOML, one row a line. Keys are English, which TOML needs no quotes for."""

from collections.abc import Iterator

import tomli_w

from cfp.base.translations import words
from cfp.model.columns import Row, columns_of
from cfp.model.form import Form, in_order

_LARGEST_EXACT_WHOLE = 2**53


def toml_bytes(form: Form) -> bytes:
    """A form as a TOML file, with comments that say what goes where."""
    lines = [f"# {words('template.toml_rules').render(form.lang)}", f"format = {form.format}"]
    if form.settings.get("made_up"):
        lines.insert(0, f"# {words('template.made_up').render(form.lang)}")
    for row_class in form.written_tables():
        if form.tables.get(row_class.table.name):
            lines += _table(form, row_class)
    return "\n".join([*lines, *_settings(form), ""]).encode()


def _table(form: Form, row_class: type[Row]) -> Iterator[str]:
    table = row_class.table
    filled = form.filled(row_class)
    columns = [
        column for column in in_order(row_class, filled) if column.required or column.name in filled
    ]
    yield f"\n# {table.help.render(form.lang)}\n{table.name} = ["
    for row in form.tables[table.name]:
        names = [column.name for column in columns if column.required or column.name in row]
        pairs = [_pair(name, row.get(name, "")) for name in names]
        yield f"  {{ {', '.join(pairs)} }},"
    yield "]"


def _settings(form: Form) -> Iterator[str]:
    yield "\n[study]"
    for name, column in columns_of(form.written_settings()).items():
        if name in form.settings:
            yield _pair(name, form.settings[name])
        elif not column.rare:
            yield f'{name} = ""  # {column.help.render(form.lang)}'


def _pair(key: str, value: str | float | bool) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < _LARGEST_EXACT_WHOLE:
        value = int(value)
    return tomli_w.dumps({key: value}).removesuffix("\n")
