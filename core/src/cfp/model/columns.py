"""How a table is declared. One declaration drives reading, the workbook template and the manual."""

from typing import Any, ClassVar, Literal, cast

import attrs

from cfp.base.caching import per_class
from cfp.base.frozen import frozen
from cfp.base.names import name_key
from cfp.base.problems import Place
from cfp.base.sparse import defaults_on_class, keep_subclass_sparse
from cfp.base.text import Text
from cfp.model.carry_over import CarryOver
from cfp.model.cells import Cell, TextCell
from cfp.model.formats import FORMAT
from cfp.model.roles import Role
from cfp.model.taken_names import TakenName, keep_apart, taken_names

TEXT = TextCell()


@frozen
class Table:
    """A table's names and help. A `Row` class holds it as its `table`.

    For example: `Table("kilns", "窑炉", Text("What each kiln burnt.", "各窑炉的煅烧数据。"))`.

    Attributes:
        name: Its English name, which is also its key in TOML and in `study.tables`.
        zh: Its Chinese name, which a Chinese workbook gives its sheet.
        help: A sentence on what goes into it.
        aliases: Other names that are accepted for it.
        rare: Whether few studies need it. A template then puts it after the others.
        since: The format that added it. In a file of an older one, its names are the user's own.
            1.1 stands for what release 1.1 added to format 1.
        file_key: A key of the study that may name a file with more of its rows, for studies to
            share.
    """

    name: str
    zh: str
    help: Text
    aliases: tuple[str, ...] = ()
    rare: bool = False
    since: float = 1
    file_key: str = ""

    @property
    def title(self) -> Text:
        """Its name in both languages."""
        return Text(self.name, self.zh)


@frozen(kw_only=True)
class Column:
    """A column's declaration, as `columns_of` gives it. `help(column)` says more of each field.

    Attributes:
        name: Its English name, which is also the name of the row's attribute.
        cell: Its type of cell.
        zh: Its Chinese name.
        help: What to type into it.
        aliases: Other headers that are accepted for it.
        required: Whether each row must have it.
        default: The value of a blank cell.
        rare: Whether templates keep it out of the way.
        offer: The drop-down list for a cell of free text.
        report: Whether a report is incomplete without it.
        advisory: Whether a cell that cannot be read is only warned of.
        since: The format that added it.
        role: What it does in a calculation.
        kinds: The only kinds of flow that it applies to.
        carry: What becomes of a cell in the next period.
        same_as_core: Whether it means what the core's newer column of its name means.
    """

    name: str = ""
    cell: Cell
    zh: str
    help: Text
    aliases: tuple[str, ...]
    required: bool
    default: object
    rare: bool
    offer: Literal["factors", "modes", "processes", "products"] | None
    report: bool
    advisory: bool = False
    since: float = 1
    role: Role | None = None
    kinds: tuple[str, ...] = ()
    carry: CarryOver | None = None
    same_as_core: bool = False

    @property
    def title(self) -> Text:
        """Its name in both languages, as a header has it."""
        return Text(self.name, self.zh)

    @property
    def label(self) -> Text:
        """The title as a report shows it."""
        return Text(self.name.replace("_", " ").capitalize(), self.zh)


def column(
    cell: Cell,
    zh: str,
    help_en: str,
    help_zh: str,
    *,
    required: bool = False,
    default: object = None,
    aliases: tuple[str, ...] = (),
    rare: bool = False,
    offer: Literal["factors", "modes", "processes", "products"] | None = None,
    report: bool = False,
    advisory: bool = False,
    since: float = 1,
    role: Role | None = None,
    kinds: tuple[str, ...] = (),
    carry: CarryOver | None = None,
    same_as_core: bool = False,
) -> Any:
    """Declare a column as a field of a `Row`. The field's name is the column's English name.

    This one declaration drives reading, the workbook, the app's pages and the reference:

        clinker: Quantity = column(
            QuantityCell(("t",)),
            zh="熟料产量",
            help_en="The clinker made in the period.",
            help_zh="统计期内的熟料产量。",
            required=True,
        )

    Args:
        cell: The type of cell, such as `TextCell()`, which reads what the user typed.
        zh: The column's Chinese name.
        help_en: What to type into it, in English.
        help_zh: The same in Chinese.
        required: Whether a row without it is refused.
        default: The value of a blank cell.
        aliases: Other headers that are accepted for it.
        rare: Whether few studies need it. Templates then keep it out of the way.
        offer: The drop-down list for a cell of free text.
        report: For a key of the study: whether a report is incomplete without it.
        advisory: Whether it changes no total. A cell that cannot be read is then left blank, with a
            warning.
        since: The format that added it. In a file of an older one, its names are the user's own.
        role: For a column of flows: what it does in a calculation.
        kinds: The only kinds of flow that it applies to. On any other, a cell gets a finding.
        carry: What becomes of a cell in the next period, where `cfp.extension.carry_of` would
            not tell rightly.
        same_as_core: Lets the core read a sector's column that is older than its own of that name.
    """
    declaration = Column(
        cell=cell,
        zh=zh,
        help=Text(help_en, help_zh),
        aliases=aliases,
        required=required,
        default=default,
        rare=rare,
        offer=offer,
        report=report,
        advisory=advisory,
        since=since,
        role=role,
        kinds=kinds,
        carry=carry,
        same_as_core=same_as_core,
    )
    field_default = attrs.NOTHING if required else default
    return attrs.field(default=field_default, kw_only=True, metadata={"cfp": declaration})


@defaults_on_class
@frozen(kw_only=True, slots=False)
class Row:
    """One row of a table, with its cells read into values. Every table is a subclass.

    Decorate a subclass with `@attrs.frozen(kw_only=True)`, set its `table` to a `Table`, declare
    each column with `column`, and list it in `Standard.tables`. For a process's data, subclass
    `Activity`. `row.at` is the row's `Place`, for findings and problems.
    """

    table: ClassVar[Table]
    _format: ClassVar[float] = FORMAT
    """Its columns are those of this format."""

    at: Place = attrs.field(factory=Place, eq=False)
    note: str | None = column(
        TEXT,
        zh="备注",
        help_en="Any remark.",
        help_zh="任意说明。",
        aliases=("notes", "remark", "remarks", "说明"),
        role=Role.RECORD,
        carry=CarryOver.WITH_FIGURES,
    )

    def __init_subclass__(cls, **options: object) -> None:
        super().__init_subclass__(**options)
        keep_apart(cls)
        # What is stored under a taken name is not what the core reads there, so it cannot copy it.
        if not taken_names(cls):
            keep_subclass_sparse(cls)


@per_class
def columns_of(row_class: type[Row]) -> dict[str, Column]:
    """A table's columns by their English names, in the order declared, with `note` last."""
    taken = taken_names(row_class)
    columns: dict[str, Column] = {}
    for field in attrs.fields(row_class):
        column = field.metadata.get("cfp")
        if column is None or column.since > row_class._format:
            continue
        if field.name not in taken:
            columns[field.name] = attrs.evolve(column, name=field.name)
        elif taken[field.name].is_field:
            name = TakenName(field.name)
            columns[name] = attrs.evolve(column, name=name)
    columns["note"] = columns.pop("note")
    return _with_older_spellings_kept(columns)


def _with_older_spellings_kept(columns: dict[str, Column]) -> dict[str, Column]:
    """A newer column goes by its English name where a plugin's older one has its Chinese name."""
    newer = {name: column for name, column in columns.items() if column.since >= 2}
    if not newer:
        return columns
    older = [column for name, column in columns.items() if name not in newer]
    older_spellings = {name_key(name) for column in older for name in (column.zh, *column.aliases)}
    for name, column in newer.items():
        if name_key(column.zh) in older_spellings:
            columns[name] = attrs.evolve(column, zh=str(name))
    return columns


@per_class
def columns_with(row_class: type[Row], *roles: Role) -> tuple[str, ...]:
    """The names of a table's columns that have one of these roles."""
    columns = columns_of(row_class).values()
    return tuple(column.name for column in columns if (column.role or Role.SUBSTANCE) in roles)


@per_class
def in_format(row_class: type[Row], format: float) -> type[Row]:
    """The table as a file of that format has it, without the columns that were added later.

    Readers and writers of files work from this, so they cannot meet a newer name. Rows are still
    made by the table's own class.
    """
    if format == row_class._format:
        return row_class
    older = type(row_class.__name__, (row_class,), {"__slots__": (), "_format": format})
    return cast("type[Row]", older)


def gives_way(row_class: type[Row]) -> bool:
    """Whether it is newer than some plugins, so that a table of theirs may have its name."""
    return row_class.table.since > 1
