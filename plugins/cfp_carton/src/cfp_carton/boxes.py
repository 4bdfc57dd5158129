"""A box's bill from its size and its board code, with the plant's own table of codes.

The blank is that of a regular slotted case (FEFCO 0201) as Chinese plants quote it:
2 × (length + width + 50 mm) × (width + height + 30 mm). The allowances include the trim.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import ClassVar, NamedTuple

import attrs

from cfp.sector import (
    Bill,
    ChoiceCell,
    CodeTable,
    Finding,
    Ingredient,
    Level,
    NumberCell,
    Quantity,
    QuantityCell,
    Study,
    Table,
    TextCell,
    column,
    formula_figure,
    name_key,
    read_data,
    sides_in_metres,
    with_specified_bills,
)
from cfp_carton.tables import CartonOutput, CartonSettings, Layer
from cfp_carton.translations import words

_FLUTES = read_data(Path(__file__).parent / "data" / "flutes.csv")
_TAKE_UP = {row["flute"]: float(row["take_up"]) for row in _FLUTES}
_FLUTE = ChoiceCell(
    {flute: (flute, f"{flute}楞", f"{flute}瓦", f"{flute}坑") for flute in _TAKE_UP}
)
_USUAL_JOINT_M = 0.05
_USUAL_FLAP_M = 0.03
_PIECE = Quantity.of(1, "pcs")
_GRAM = Quantity.of(1, "g").unit
# The columns that a row of `boards` hands on to a row of `layers`.
_LAYER_COLUMNS = (
    "at",
    "name",
    "grammage",
    "factor",
    "proposal",
    "proxy",
    "distance",
    "mode",
    "source",
)


@attrs.frozen(kw_only=True)
class BoardLayer(Ingredient):
    """A row of `boards`: one paper of a board code."""

    table: ClassVar[Table] = Table(
        "boards", "材质配纸", words("boxes.table"), aliases=("材质配纸表",), since=2
    )

    code: str = column(
        TextCell(),
        zh="材质",
        help_en="The board's code, as a box has it under material in outputs.",
        help_zh="材质代号，与“产出”表的“材质”一致。",
        required=True,
        aliases=("材质代号", "材质代码"),
    )
    grammage: Quantity = column(
        QuantityCell(("g/m2",), bare="g/m2", positive=True),
        zh="克重",
        help_en="A bare number is g/m2.",
        help_zh="只填数字时按 g/m2 计。",
        required=True,
        aliases=("定量",),
    )
    flute: str | None = column(
        _FLUTE,
        zh="楞型",
        help_en="A, B, C or E for a fluted layer. Blank for a flat one.",
        help_zh="瓦楞层填 A、B、C 或 E，平层留空。",
    )
    take_up: float | None = column(
        NumberCell(1, 2),
        zh="楞率",
        help_en="Your own take-up factor, in place of the flute's customary one.",
        help_zh="本厂的压楞系数，代替该楞型的常用值。",
        aliases=("压楞系数", "楞系数"),
    )

    @property
    def area_ratio(self) -> float:
        """The m2 of this paper in a m2 of board."""
        return self.take_up or _TAKE_UP.get(self.flute or "", 1.0)


class _Blank(NamedTuple):
    """The flat board from which one box is folded."""

    square_metres: float
    working: str


def with_boxes(study: Study) -> Study:
    """The study with a bill, or layers, for each box that names a code in the table `boards`."""
    codes = CodeTable(study, BoardLayer, "code")
    if not codes:
        return study
    layers = list(study.rows(Layer))
    designs_with_layers = {name_key(layer.product) for layer in layers}
    processes_with_layers = {name_key(layer.process) for layer in layers}

    def specify_box(box: CartonOutput) -> tuple[CartonOutput, list[Bill]]:
        if box.material is None or name_key(box.product) in designs_with_layers:
            return box, []
        board = codes.rows(box.material, "material")
        blank = _blank_of(study, box)
        box = _with_area_and_mass(box, board, blank)
        # Where layers divide a process's paper, every design must have them.
        if name_key(box.process) in processes_with_layers and not box.estimate:
            layers.extend(_as_layer(box, paper) for paper in board)
            return box, []
        return box, [_as_bill(box, paper, blank) for paper in board]

    study = with_specified_bills(study, specify_box)
    return study.with_rows(Layer, layers)


def _blank_of(study: Study, box: CartonOutput) -> _Blank:
    """The blank that is stated, or else the one that the box's size gives."""
    if box.blank_area is not None:
        return _Blank(box.blank_area.to("m2"), working=str(box.blank_area))
    sides = sides_in_metres(box.size or "", count=3)
    if sides is None:
        raise words.refusal("boxes.needs_size", "size", name=box.product)
    length, width, height = sides
    settings = study.settings
    assert isinstance(settings, CartonSettings)
    joint = _allowance_in_metres(settings.joint_allowance, usual=_USUAL_JOINT_M)
    flap = _allowance_in_metres(settings.flap_allowance, usual=_USUAL_FLAP_M)
    around = " + ".join(map(formula_figure, (length, width, joint)))
    across = " + ".join(map(formula_figure, (width, height, flap)))
    return _Blank(
        square_metres=2 * (length + width + joint) * (width + height + flap),
        working=f"2 × ({around}) m × ({across}) m",
    )


def _allowance_in_metres(allowance: Quantity | None, *, usual: float) -> float:
    if allowance is None:
        return usual
    return allowance.to("m")


def _with_area_and_mass(box: CartonOutput, board: list[BoardLayer], blank: _Blank) -> CartonOutput:
    """The box with its blank's area and mass. A box that was weighed keeps its own mass."""
    grammage = sum(paper.grammage.to("g/m2") * paper.area_ratio for paper in board)
    return attrs.evolve(
        box,
        blank_area=box.blank_area or Quantity.of(blank.square_metres, "m2"),
        unit_mass=box.unit_mass or Quantity.of(blank.square_metres * grammage, "g/pcs"),
        has_mass_of_blank=box.unit_mass is None and box.blank_area is None,
    )


def _as_bill(box: CartonOutput, paper: BoardLayer, blank: _Blank) -> Bill:
    """The grams of this paper in one box = area × grammage × take-up."""
    working = f"{blank.working} × {paper.grammage}"
    if paper.area_ratio != 1:
        working += f" × {formula_figure(paper.area_ratio)}"
    return Bill.specified(
        paper,
        product=box.product,
        amount=blank.square_metres * paper.grammage.to("g/m2") * paper.area_ratio,
        unit=_GRAM,
        per=_PIECE,
        working=working,
    )


def _as_layer(box: CartonOutput, paper: BoardLayer) -> Layer:
    return Layer(
        **{column: getattr(paper, column) for column in _LAYER_COLUMNS},
        process=box.process,
        product=box.product,
        take_up=paper.area_ratio,
        trim=paper.loss,
    )


def unweighed_box_findings(study: Study) -> Iterator[Finding]:
    """Point out each box to which `with_boxes` gave the mass of its blank.

    The allowances hold the trim, which the box does not. That matters most to a result per kg.
    """
    declared = study.settings.declared_unit
    is_per_mass = declared is None or declared.unit.is_like("kg")
    level: Level = "warning" if is_per_mass else "note"
    for box in (*study.rows(CartonOutput), *study.quotes):
        if isinstance(box, CartonOutput) and box.has_mass_of_blank:
            at = box.at.in_column("unit_mass")
            yield words.finding("unit.declared", level, "boxes.unweighed", at, name=box.product)
