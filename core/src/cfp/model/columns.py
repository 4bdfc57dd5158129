"""How a table is declared. One declaration drives reading, the workbook template and the manual."""

from typing import Any, ClassVar, Literal, cast

import attrs

from cfp.base.caching import per_class
from cfp.base.names import name_key
from cfp.base.problems import Place
from cfp.base.sparse import defaults_on_class, keep_subclass_sparse
from cfp.base.text import Text
from cfp.model.carry_over import Carry
from cfp.model.cells import Cell, TextCell
from cfp.model.formats import FORMAT
from cfp.model.roles import Role
from cfp.model.taken_names import TakenName, keep_apart, taken_names

TEXT = TextCell()


@attrs.frozen
class Table:
    """A table's names. `name` is its TOML key; `zh` and `aliases` are accepted as well."""

    name: str
    zh: str
    help: Text
    aliases: tuple[str, ...] = ()
    rare: bool = False
    """Few studies need it, so a template puts it after the others."""
    since: float = 1
    """The format that added it. In a file of an older one, its names are the user's own.

    1.1 stands for what release 1.1 added to format 1.
    """
    file_key: str = ""
    """A key of the study that may name a file with more of its rows, for studies to share."""

    @property
    def title(self) -> Text:
        """Its name in both languages."""
        return Text(self.name, self.zh)


@attrs.frozen(kw_only=True)
class Column:
    """A column's declaration, with the arguments that `column` was given."""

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
    carry: Carry | None = None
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
    carry: Carry | None = None,
    same_as_core: bool = False,
) -> Any:
    """Declare a column as a field of a `Row`. The field's name is the column's English name.

    A `rare` column stays out of the way in templates. `offer` names the drop-down list for a cell
    of free text. `report` marks a study key that a report cannot be complete without. An
    `advisory` column changes no total, so a cell that cannot be read is left blank, with a warning.
    `since` is the format that added the column. In a file of an older format, its names are the
    user's own. `role` says what a column of flows does in a calculation, and `kinds` names the
    only kinds of flow that it applies to: on any other, a cell gets a finding. `carry` says what
    becomes of a cell in the next period, where `carry_of` would not tell rightly. `same_as_core`
    lets the core read a sector's column that is older than its own of that name.
    """
    declared = Column(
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
    return attrs.field(
        default=attrs.NOTHING if required else default, kw_only=True, metadata={"cfp": declared}
    )


@defaults_on_class
@attrs.frozen(kw_only=True, slots=False)
class Row:
    """One row of a table. A subclass sets `table` and declares its columns with `column`."""

    table: ClassVar[Table]
    _format: ClassVar[float] = FORMAT
    """Its columns are those of this format."""

    at: Place = attrs.field(factory=Place, eq=False)
    note: str | None = column(
        TEXT,
        "备注",
        "Any remark.",
        "任意说明。",
        aliases=("notes", "remark", "remarks", "说明"),
        role=Role.RECORD,
        carry=Carry.WITH_FIGURES,
    )

    def __init_subclass__(cls, **options: object) -> None:
        super().__init_subclass__(**options)
        keep_apart(cls)
        # What is stored under a taken name is not what the core reads there, so it cannot copy it.
        if not taken_names(cls):
            keep_subclass_sparse(cls)


@per_class
def columns_of(row_class: type[Row]) -> dict[str, Column]:
    """A table's columns by name, in the order declared, with `note` last."""
    taken = taken_names(row_class)
    found: dict[str, Column] = {}
    for field in attrs.fields(row_class):
        column = field.metadata.get("cfp")
        if column is None or column.since > row_class._format:
            continue
        if field.name not in taken:
            found[field.name] = attrs.evolve(column, name=field.name)
        elif taken[field.name].is_field:
            name = TakenName(field.name)
            found[name] = attrs.evolve(column, name=name)
    found["note"] = found.pop("note")
    return _with_older_spellings_kept(found)


def _with_older_spellings_kept(columns: dict[str, Column]) -> dict[str, Column]:
    """A newer column goes by its English name where a plugin's older one has its Chinese name."""
    newer = {name: column for name, column in columns.items() if column.since >= 2}
    older = [column for name, column in columns.items() if newer and name not in newer]
    spelt = {name_key(name) for column in older for name in (column.zh, *column.aliases)}
    for name, column in newer.items():
        if name_key(column.zh) in spelt:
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
