"""A class from `frozen` must behave as the same class from `attrs.frozen` does."""

import pickle

import attrs
import pytest

from cfp.base.frozen import frozen
from cfp.model.cells import FlagCell, TextCell
from cfp.model.document import Paragraph

pytestmark = pytest.mark.parametrize("decorator", [attrs.frozen, frozen], ids=["attrs", "cfp"])


def kiln_class(decorator):
    @decorator
    class Kiln:
        name: str
        fuels: dict = attrs.field(factory=dict, hash=False, repr=False)
        row: int = attrs.field(default=0, eq=False)

    return Kiln


def test_objects_are_equal_by_the_fields_that_count(decorator):
    kiln = kiln_class(decorator)
    assert kiln("1", row=2) == kiln("1", row=3)
    assert kiln("1") != kiln("2")
    assert kiln("1", {"coal": 5}) != kiln("1")
    assert kiln("1") != kiln_class(decorator)("1")
    assert kiln("1").__eq__("1") is NotImplemented


def test_the_hash_leaves_out_the_fields_that_say_so(decorator):
    kiln = kiln_class(decorator)
    assert hash(kiln("1", {"coal": 5}, row=2)) == hash(kiln("1"))
    assert hash(kiln("1")) != hash(kiln("2"))


def test_an_object_shows_its_fields_and_cannot_be_changed(decorator):
    kiln = kiln_class(decorator)("1", {"coal": 5})
    assert repr(kiln) == "Kiln(name='1', row=0)"
    with pytest.raises(attrs.exceptions.FrozenInstanceError):
        kiln.name = "2"


def test_a_class_keeps_its_own_methods(decorator):
    @decorator(kw_only=True)
    class Kiln:
        name: str

        def __repr__(self):
            return "a kiln"

        def __eq__(self, other):
            return True

    assert repr(Kiln(name="1")) == "a kiln"
    assert Kiln(name="1") == Kiln(name="2")


def test_a_subclass_counts_its_own_fields_too(decorator):
    @decorator
    class Quotation(Paragraph):
        author: str = ""

    assert Quotation("text", author="A") != Quotation("text", author="B")
    assert Quotation("text") != Paragraph("text")
    assert repr(Quotation("text")) == "Quotation(text='text', style='body', author='')"
    assert pickle.loads(pickle.dumps(Paragraph("text"))) == Paragraph("text")


def test_a_class_without_fields_equals_only_its_own_kind(decorator):
    @decorator
    class Blank:
        pass

    assert len({Blank(), Blank(), TextCell(), TextCell(), FlagCell()}) == 3
