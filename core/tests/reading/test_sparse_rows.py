"""A row that holds only the cells that it was given behaves as one that holds every field."""

import copy
import inspect
import pickle

import attrs
import pytest

from cfp.base.problems import Place
from cfp.base.sparse import changed, make_many
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.columns import TEXT, column
from cfp.units.registry import parse_unit

CELLS = {
    "at": Place("a.csv", "flows", 2),
    "process": "mill",
    "kind": "material",
    "name": "steel",
    "amount": 2.0,
    "unit": parse_unit("kg"),
}


@attrs.frozen(kw_only=True)
class Graded(Flow):
    grade: str = column(TEXT, "牌号", "Its grade.", "牌号。", default="Q235")
    data: str = column(TEXT, "数据类型", "Another default.", "另一缺省值。", default="secondary")


@attrs.frozen(kw_only=True, slots=False, cache_hash=True)
class WithoutSlots(Flow):
    data: str = "secondary"


@attrs.frozen(kw_only=True)
class Converting(Flow):
    name: str = attrs.field(converter=str.upper)


@attrs.frozen(kw_only=True)
class Finishing(Flow):
    def __attrs_post_init__(self):
        object.__setattr__(self, "note", f"{self.amount} of {self.name}")


@attrs.frozen(kw_only=True)
class Tagged(Flow):
    tags: tuple[str, ...] = attrs.field(factory=tuple)


@attrs.frozen(kw_only=True, cache_hash=True)
class Hashed(Flow):
    pass


@attrs.frozen(kw_only=True)
class Constructing(Flow):
    def __init__(self, **cells):
        self.__attrs_init__(**cells | {"note": "its own"})


class Undecorated(Graded):
    pass


SUBCLASSES = [
    Graded,
    WithoutSlots,
    Converting,
    Finishing,
    Tagged,
    Hashed,
    Constructing,
    Undecorated,
]


@pytest.mark.parametrize("row_class", [Flow, *SUBCLASSES])
def test_it_is_the_row_that_attrs_would_make(row_class):
    # `unwrap` gives the constructor that attrs wrote, or the class's own.
    whole = object.__new__(row_class)
    inspect.unwrap(row_class.__init__)(whole, **CELLS)
    for row in (row_class(**CELLS), changed(whole), changed(row_class(**CELLS))):
        for same in (row, copy.copy(row), pickle.loads(pickle.dumps(row)), attrs.evolve(row)):
            assert type(same) is row_class
            assert (same, hash(same), repr(same)) == (whole, hash(whole), repr(whole))
        assert changed(row, amount=3.0) == attrs.evolve(whole, amount=3.0)
        with pytest.raises(attrs.exceptions.FrozenInstanceError):
            row.amount = 3.0


@pytest.mark.parametrize("row_class", [Flow, Graded])
def test_it_holds_no_blank_of_the_cores_columns(row_class):
    assert vars(row_class(**CELLS)) == CELLS
    assert "gsd" in inspect.signature(row_class).parameters


def test_a_copy_keeps_and_changes_a_subclasss_own_cells():
    row = Graded(**CELLS, grade="Q355")
    assert (changed(row, amount=3.0).grade, changed(row, grade="20#").grade) == ("Q355", "20#")


def test_a_wrong_or_missing_name_is_refused():
    with pytest.raises(TypeError, match="colour"):
        changed(Flow(**CELLS), colour="red")
    with pytest.raises(TypeError, match="colour"):
        Flow(**CELLS, colour="red")
    with pytest.raises(TypeError, match="amount"):
        Flow(at=Place(), name="steel")


@pytest.mark.parametrize(
    "row_class",
    [Flow, Graded, WithoutSlots, Converting, Finishing, Tagged, Hashed, Constructing, Undecorated],
)
def test_rows_made_together_are_those_made_one_by_one(row_class):
    other_cells = CELLS | {"name": "zinc"}
    rows = make_many(row_class, {name: [CELLS[name], other_cells[name]] for name in CELLS})
    assert rows == [row_class(**CELLS), row_class(**other_cells)]
    assert rows[0].at == CELLS["at"]


@pytest.mark.parametrize("cells", [CELLS | {"colour": "red"}, {"name": "steel"}])
def test_rows_made_together_are_refused_a_wrong_or_missing_name(cells):
    with pytest.raises(TypeError):
        make_many(Flow, {name: [cell] for name, cell in cells.items()})
