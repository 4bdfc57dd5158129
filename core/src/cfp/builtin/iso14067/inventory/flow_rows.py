"""What the rules for each kind of flow share."""

from collections.abc import Sequence
from typing import TypeVar, cast

from cfp.base.caching import per_class
from cfp.base.columnar import distinct, not_known_blank
from cfp.base.names import name_key
from cfp.base.vocabulary import cached_by_name, vocabulary
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.model.choices import Kind
from cfp.model.columns import columns_of
from cfp.model.inventory import Category
from cfp.model.library import Library
from cfp.model.library_entries import Entry
from cfp.model.study import Study
from cfp.model.tables.outputs import Output
from cfp.units.conversion import UnitBridge

R = TypeVar("R", bound=Flow | Transport)

GAS_KINDS = ("emission", "removal", "land_conversion")
"""The kinds of row that name a gas."""

_SUFFIX = vocabulary.term("ledger_names.amount_suffix")
_BOUGHT = vocabulary.term("ledger_names.bought_prefix")
_USER = vocabulary.term("ledger_names.user")
_AVERAGE = vocabulary.term("ledger_names.average")
_CATEGORY: dict[Kind, Category] = {
    "fuel": "combustion",
    "emission": "process",
    "carbonate": "process",
    "land_conversion": "process",
}


def stage_of(row: Flow) -> str:
    """A row's stage, or the default for its kind."""
    if row.stage:
        return row.stage
    return "raw_materials" if row.kind == "material" else "production"


def category_of(row: Flow) -> Category:
    """The category of a row's own lines. Most kinds have one of the same name."""
    return _CATEGORY.get(row.kind) or cast("Category", row.kind)


@cached_by_name
def plain_name(name: str) -> str:
    """A name without what ledgers add to it: 天然气 for 外购天然气消耗量.

    Use it before looking a row's name up in a table of your own.
    """
    return _BOUGHT.removed_from(_without_suffix(name)) or name


@cached_by_name
def _without_suffix(name: str) -> str:
    return _SUFFIX.removed_from(name)


def is_average(row: Flow | Transport) -> bool:
    """Whether a row's factor is `average`, so that the sampled rows of its name stand for it."""
    return isinstance(row.factor, str) and _says_average(row.factor)


@cached_by_name
def _says_average(cell: str) -> bool:
    return bool(_AVERAGE.whole(name_key(cell)))


def average_rows(rows: Sequence[R]) -> list[R]:
    """The rows whose factor is `average`."""
    if not not_known_blank(rows, ["factor"]):
        return []
    # Few studies have any, and there are far fewer different cells than rows.
    if not any(isinstance(cell, str) and _says_average(cell) for cell in distinct(rows, "factor")):
        return []
    return list(filter(is_average, rows))


def namesake(study: Study, row: Flow) -> Output | None:
    """The product with a row's name. 外购电力 says that it is not the plant's own 电力."""
    return study.output(row.name) or study.output(_without_suffix(row.name))


def named_output(study: Study, row: Flow) -> Output | None:
    """The study's own product that a row of flows names, or None.

    A row with no factor links to that product. A gas never names one; nor does waste that its own
    process makes, that is recycled, or that states what it is made of.
    """
    if row.kind in GAS_KINDS:
        return None
    output = namesake(study, row)
    if output is not None and row.kind == "waste":
        is_reject = name_key(output.process) == name_key(row.process)
        if is_reject or row.treatment == "recycling" or row.waste_type:
            return None
    return output


def bridges_of_product(study: Study, name: str) -> tuple[UnitBridge, ...]:
    """The conversions that the product with this name knows, if there is one."""
    product = study.output(name)
    if product is None:
        return ()
    return product.bridges()


def library_entry_of(library: Library, row: Flow) -> Entry | None:
    """The entry of the library that a row's `factor` names, if it names one."""
    if not isinstance(row.factor, str):
        return None
    return library.entry(row.factor)


def columns_of_other_kinds(row: Flow) -> tuple[str, ...]:
    """The columns that are declared for kinds of flow other than this row's."""
    return _columns_not_for(type(row), row.kind)


@per_class
def _columns_not_for(row_class: type[Flow], kind: str) -> tuple[str, ...]:
    columns = columns_of(row_class).values()
    return tuple(column.name for column in columns if column.kinds and kind not in column.kinds)


def is_user(rest: str) -> bool:
    """Whether what follows a word in a name is a user of energy, as 车间 is in 外销车间."""
    return bool(_USER.find(rest))
