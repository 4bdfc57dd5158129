"""Numbering, widths and the geometry of drawings."""

from itertools import combinations, pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cfp.base.text import Text
from cfp.builtin.rendering.columns import fit_to_page
from cfp.builtin.rendering.diagram import draw_diagram
from cfp.builtin.rendering.outline import outline
from cfp.builtin.rendering.sankey import draw_sankey
from cfp.builtin.rendering.series import bins, distinct_figures, ticks
from cfp.builtin.rendering.shapes import Box, Polyline, Ribbon
from cfp.builtin.rendering.waterfall import draw_waterfall
from cfp.builtin.rendering.wording import Gap, ems, text_of, texts_of, with_share, wrap_text
from cfp.model.document import (
    Diagram,
    DiagramProcess,
    DiagramStage,
    Document,
    Facts,
    Grid,
    Histogram,
    Sankey,
    Section,
    ToComplete,
    Waterfall,
)

PAIRS = st.tuples(st.integers(0, 7), st.integers(0, 7))


def of_kind(drawing, kind):
    return [shape for shape in drawing.shapes if isinstance(shape, kind)]


def corners(box):
    return (box.x, box.y), (box.x + box.width, box.y + box.height)


def overlap(first, second):
    """Whether two rectangles or upright segments, each given by two corners, do more than touch."""
    return all(
        min(a) < max(b) - 0.01 and min(b) < max(a) - 0.01
        for a, b in zip(zip(*first, strict=True), zip(*second, strict=True), strict=True)
    )


def touches(point, box):
    (left, top), (right, bottom) = corners(box)
    return left - 0.01 <= point[0] <= right + 0.01 and top - 0.01 <= point[1] <= bottom + 0.01


def test_chinese_chapters_count_past_ten_and_a_repeated_key_gets_its_own_anchor():
    document = Document(title="", cover=Facts(()), blocks=(Section("a", "", ()),) * 21)
    parts = outline(document, "zh")
    numbers = [parts[n - 1].number for n in (1, 10, 11, 20, 21)]
    assert numbers == ["一、", "十、", "十一、", "二十、", "二十一、"]
    assert [part.anchor for part in parts[:3]] == ["a", "a-2", "a-3"]


@given(st.text("ab W()，（碳足迹", max_size=60), st.integers(3, 20))
def test_wrapping_keeps_every_character_within_the_width(text, width):
    lines = wrap_text(text, width, 99)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert all(ems(line) <= width for line in lines)


def test_text_that_is_left_out_shows_as_an_ellipsis():
    assert wrap_text("一二三四五六七八九", 4, 2) == ("一二三四", "五六七…")


def test_a_column_is_worded_as_each_of_its_cells_would_be():
    cells = ["5", "sheets", "a\tb\r\nCO2", 1e-9, "", ToComplete("m2"), Text("a", "甲"), "5"]
    texts = texts_of(cells, "zh")
    assert texts == [
        "5",
        "sheets",
        "a b\nCO₂",
        "1.000×10⁻⁹",
        "",
        text_of(cells[5], "zh"),
        "甲",
        "5",
    ]
    assert [index for index, text in enumerate(texts) if isinstance(text, Gap)] == [5]


def test_a_few_tall_rows_are_not_held_on_one_page():
    def kept(cell):
        table = fit_to_page(Grid(caption="", headers=("a", "b"), rows=(("1", cell),) * 3), "en")
        return [keep for rows, keep in table.runs for _ in rows]

    assert kept("one line") == [True, True, False]
    assert kept("line\n" * 5) == [False] * 3


def test_long_text_takes_the_room_but_never_breaks_a_figure():
    row = ("1", "word " * 60, 123456789.0, "word " * 15, "t")
    table = fit_to_page(Grid(caption="", headers=(), rows=(row,), numeric=(2,)), "en")
    assert table.small
    assert sum(table.shares) == pytest.approx(1)
    assert table.shares[1] > table.shares[3] > table.shares[0]
    assert table.shares[2] * 482 > ems("123,456,789") * 7.5  # In points, on a page 170 mm wide.


def test_a_net_removal_has_no_shares():
    assert str(with_share(1.0, 8.0)) == "1.000 (12.5%)"
    assert with_share(1.0, -8.0) == 1.0


def test_ticks_are_round_and_their_labels_differ():
    assert ticks(0, 230, 4) == [0, 100, 200]
    assert ticks(-0.3, 1.1, 3) == [0, 0.5, 1]
    assert distinct_figures([1.00001, 1.00002]) == ["1.00001", "1.00002"]


def test_samples_that_do_not_differ_make_one_bin():
    flat = Histogram(caption="", unit="", edges=(5.0,) * 3, counts=(4, 6), interval=(5.0, 5.0))
    assert [(each.low, each.count, each.within) for each in bins(flat)] == [(5.0, 10, True)]


@settings(max_examples=60, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 3), st.booleans()), min_size=1))
def test_a_process_has_arrows_from_its_inputs_to_its_outputs_and_to_what_it_feeds(shapes):
    processes = tuple(
        DiagramProcess(f"p{index}", ("in " * 30,) * inputs, ("out",) * outputs, feeds)
        for index, (inputs, outputs, feeds) in enumerate(shapes)
    )
    stage = DiagramStage("stage", True, (), processes)
    drawing = draw_diagram(Diagram(caption="", boundary_label="", stages=(stage,)), "en", 640)
    boxes = [b for b in of_kind(drawing, Box) if b.title.startswith("p") or b.stroke == "soft"]
    arrows = [arrow.points for arrow in of_kind(drawing, Polyline)]

    def box_at(point):
        return next(box.title for box in boxes if touches(point, box))

    expected = [(a.name, b.name) for a, b in pairwise(processes) if a.feeds_next]
    expected += [("", p.name) for p in processes if p.inputs]
    expected += [(p.name, "") for p in processes if p.outputs]
    assert sorted((box_at(start), box_at(end)) for start, end in arrows) == sorted(expected)
    assert not any(overlap(corners(a), corners(b)) for a, b in combinations(boxes, 2))
    assert not any(overlap(arrow, corners(box)) for arrow in arrows for box in boxes)


def test_each_bar_of_a_waterfall_starts_where_the_last_ended():
    changes = (("less", -40.0), ("more", 10.0))
    chart = Waterfall(caption="", unit="", start=("A", 100.0), changes=changes, end_label="B")
    drawing = draw_waterfall(chart, "en", 640)
    bars = [box for box in of_kind(drawing, Box) if box.fill]
    zero, scale = bars[0].x, 100 / bars[0].width
    ends = [round((x - zero) * scale) for bar in bars for x in (bar.x, bar.x + bar.width)]
    assert ends == [0, 100, 60, 100, 60, 70, 0, 70]
    assert {("-40",), ("+10",), ("70.00",)} <= {box.lines for box in of_kind(drawing, Box)}


@pytest.mark.parametrize(
    ("plain", "set_"),
    [
        ("1.5 kgCO2e/m2, N2O、C2F6", "1.5 kgCO₂e/m², N₂O、C₂F₆"),
        ("389 GJ/(10^4 Nm3) 万m3", "389 GJ/(10⁴ Nm³) 万m³"),
        ("5.094e-09 × 1e-06 TJ/MJ", "5.094×10⁻⁹ × 1×10⁻⁶ TJ/MJ"),
        ("35 g/pcs, 0.1 kgCO2e/tkm", "35 g/件, 0.1 kgCO₂e/(t·km)"),
        ("500 sheet/ream × 1.06 m2/sheet, 2 pc", "500 张/令 × 1.06 m²/张, 2 件"),
        *((name, name) for name in ("Spoiled sheets", "pc板", "abs/pc", "m3螺丝", "m3×10")),
        *((code, code) for code in ("CO2-2025", "m3.xlsx", "Form2", "ab3e-05", "data/CO2_log")),
    ],
)
def test_formulas_and_units_are_typeset_but_codes_are_not(plain, set_):
    assert text_of(plain, "zh") == set_


def test_a_stages_title_keeps_a_comma_with_its_word():
    stages = (DiagramStage("Distribution, Use, End of life", included=False, items=()),)
    drawing = draw_diagram(Diagram(caption="", boundary_label="", stages=stages), "en", 640)
    (title,) = [box for box in of_kind(drawing, Box) if box.title]
    assert title.lines[0] == "Distribution,"


def test_the_boundary_encloses_only_the_included_stages():
    included = {"a": True, "b": False, "c": True, "d": True, "e": False}
    stages = tuple(DiagramStage(title, inside, ()) for title, inside in included.items())
    drawing = draw_diagram(Diagram(caption="", boundary_label="", stages=stages), "en", 640)
    boxes = of_kind(drawing, Box)
    enclosed = [
        [box.title for box in boxes if box.title and overlap(corners(box), corners(frame))]
        for frame in boxes
        if frame.dashed
    ]
    assert enclosed == [["a"], ["c", "d"]]


@settings(max_examples=60, deadline=None)
@given(st.dictionaries(PAIRS.filter(lambda p: p[0] < p[1]), st.floats(1e-6, 1e6), min_size=1))
def test_a_sankey_keeps_its_labels_apart_and_on_the_sheet(flows):
    nodes = tuple(f"A long name of process {index}" for index in range(8))
    sankey = Sankey(
        caption="", unit="", nodes=nodes, flows=tuple((*p, v) for p, v in flows.items())
    )
    drawing = draw_sankey(sankey, "en", 640)
    boxes = of_kind(drawing, Box)
    labels = [corners(box) for box in boxes if box.lines]
    assert len(labels) == len({index for pair in flows for index in pair})
    assert not any(overlap(a, b) for a, b in combinations(labels, 2))
    sheet = Box(0, 0, drawing.width, drawing.height)
    assert all(touches(corner, sheet) for box in boxes for corner in corners(box))


def test_ribbons_are_to_scale_and_do_not_cross_needlessly():
    flows = ((0, 4, 1.0), (1, 3, 2.0), (2, 4, 4.0))
    drawing = draw_sankey(Sankey(caption="", unit="", nodes=tuple("abcde"), flows=flows), "en", 640)
    ribbons = sorted(of_kind(drawing, Ribbon), key=lambda ribbon: ribbon.start)
    assert ribbons == sorted(ribbons, key=lambda ribbon: ribbon.end)
    thin, middle, thick = sorted(ribbon.thickness for ribbon in ribbons)
    assert (middle / thin, thick / thin) == pytest.approx((2, 4))
