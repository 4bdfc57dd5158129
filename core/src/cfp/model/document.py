"""A report's content, free of any file format and of any one language."""

import contextlib
from collections.abc import Sequence
from typing import Literal, TypeAlias, Union

import attrs

from cfp.base.frozen import frozen
from cfp.base.text import Language, Phrase
from cfp.base.translations import words
from cfp.model.analysis import Sensitivity, Uncertainty
from cfp.model.footprint import Footprint
from cfp.model.study import Study


@frozen
class ToComplete:
    """Stands in a document for something that only the user can know, and has not given.

    It is shown marked, so that nobody hands the report over without seeing it.

    Attributes:
        what: What is missing.
        column: The English name of the column in which it is filled in, if there is one.
    """

    what: Phrase
    column: str = ""

    def render(self, lang: Language) -> str:
        """The words that stand in its place."""
        return words("cli.to_complete", what=self.what).render(lang)


Value: TypeAlias = Phrase | float | ToComplete


@frozen
class Paragraph:
    """A block of running text, or one line in a style that makes it stand out.

    For example: `Paragraph(words("report.kiln_method"), "small")`.

    Attributes:
        text: The words. They are never taken for markup.
        style: `body`, `headline` for a result, `formula`, `small` for a remark, or `warning`.
    """

    text: Phrase | ToComplete
    style: Literal["body", "headline", "formula", "small", "warning"] = "body"


@frozen
class Bullets:
    """A block that lists points.

    Attributes:
        items: The points, in order.
    """

    items: tuple[Phrase | ToComplete, ...]


@frozen
class Facts:
    """A block of labels and their values, side by side.

    Attributes:
        items: Each label with its value.
    """

    items: tuple[tuple[Phrase, Value], ...]


@frozen(kw_only=True)
class Grid:
    """A block that is a table with a caption.

    For example:

        Grid(caption=title, headers=(name, mass), rows=(("Kiln 1", 820.0),), numeric=(1,))

    Attributes:
        caption: Its title, without a number.
        headers: The head of each column.
        rows: The cells of each row. A float is shown with four significant digits.
        numeric: The columns that hold figures, counted from 0. They are set flush right.
        total: A last row that stands out, if there is one.
    """

    caption: Phrase
    headers: tuple[Phrase, ...]
    rows: tuple[tuple[Value, ...], ...]
    numeric: tuple[int, ...] = ()
    total: tuple[Value, ...] | None = None


@frozen(kw_only=True)
class BarChart:
    """A chart with one bar for each label.

    Attributes:
        caption: Its title.
        unit: The unit of the values.
        bars: Each label with its value.
        total: The whole of which each bar's share is given.
        pareto: Whether it also shows the running share of `total`.
    """

    caption: Phrase
    unit: Phrase
    bars: tuple[tuple[Phrase, float], ...]
    total: float
    pareto: bool = False


@frozen(kw_only=True)
class Tornado:
    """A chart of how far each input moves the total, either way.

    Attributes:
        caption: Its title.
        unit: The unit of the changes.
        bars: A label, and the change in the total for a lower and for a higher input.
        low_label: What the legend calls the lower input.
        high_label: What it calls the higher one.
    """

    caption: Phrase
    unit: Phrase
    bars: tuple[tuple[Phrase, float, float], ...]
    low_label: Phrase
    high_label: Phrase


@frozen(kw_only=True)
class Waterfall:
    """A chart that leads from one total to another, by changes that add up.

    Attributes:
        caption: Its title.
        unit: The unit of the values.
        start: The label and the value of the first total.
        changes: The label and the size of each change.
        end_label: The label of the last bar, whose value is worked out.
    """

    caption: Phrase
    unit: Phrase
    start: tuple[Phrase, float]
    changes: tuple[tuple[Phrase, float], ...]
    end_label: Phrase

    @property
    def end(self) -> float:
        """The start with every change."""
        _, start = self.start
        return start + sum(change for _, change in self.changes)


@frozen(kw_only=True)
class Picture:
    """A block that shows a PNG or JPEG file.

    Attributes:
        caption: Its title.
        content: The file's bytes.
        format: `png` or `jpeg`.
        width: Its width in pixels.
        height: Its height in pixels.
    """

    caption: Phrase
    content: bytes = attrs.field(repr=False)
    format: Literal["png", "jpeg"]
    width: int
    height: int


@frozen(kw_only=True)
class Histogram:
    """A chart of how many samples fall between edges, with an interval marked.

    Attributes:
        caption: Its title.
        unit: The unit of the edges.
        edges: The edges of the bins, one more than `counts`.
        counts: How many samples each bin has.
        interval: The two ends of the interval.
    """

    caption: Phrase
    unit: Phrase
    edges: tuple[float, ...]
    counts: tuple[int, ...]
    interval: tuple[float, float]


@frozen(kw_only=True)
class Sankey:
    """A chart of flows from left to right, each as wide as its value.

    Attributes:
        caption: Its title.
        unit: The unit of the values.
        nodes: The label of each node.
        flows: Each as (from, to, value), by index into `nodes`. They must form no loop, and no
            value may be below zero.
    """

    caption: Phrase
    unit: Phrase
    nodes: tuple[Phrase, ...]
    flows: tuple[tuple[int, int, float], ...]


@frozen
class DiagramProcess:
    """A process in the boundary diagram.

    Attributes:
        name: Its name.
        inputs: A line of text for each kind of thing that enters it.
        outputs: The same for what leaves it.
        feeds_next: Whether its product goes into the next process.
    """

    name: Phrase
    inputs: tuple[Phrase, ...] = ()
    outputs: tuple[Phrase, ...] = ()
    feeds_next: bool = False


@frozen
class DiagramStage:
    """One stage in the boundary diagram.

    Attributes:
        title: Its name.
        included: Whether it lies within the boundary.
        items: What it has beside its processes.
        processes: Its processes, which are shown first.
    """

    title: Phrase
    included: bool
    items: tuple[Phrase, ...]
    processes: tuple[DiagramProcess, ...] = ()


@frozen(kw_only=True)
class Diagram:
    """A block that draws the system boundary.

    Attributes:
        caption: Its title.
        boundary_label: The words on the boundary's line.
        stages: The stages in order, with what is in each.
    """

    caption: Phrase
    boundary_label: Phrase
    stages: tuple[DiagramStage, ...]


@frozen(kw_only=True)
class Branch:
    """One level of a `Drilldown`.

    Attributes:
        label: What it is.
        value: Its part of the total.
        children: The level below.
        facts: Labels and values that are shown when it is opened.
    """

    label: Phrase
    value: float
    children: tuple["Branch", ...] = ()
    facts: tuple[tuple[Phrase, Value], ...] = ()


@frozen(kw_only=True)
class Drilldown:
    """A tree that a reader opens level by level. Only HTML shows it; it repeats the tables.

    Attributes:
        caption: Its title.
        unit: The unit of the values.
        total: The whole of which each branch is a part.
        branches: The top level.
    """

    caption: Phrase
    unit: Phrase
    total: float
    branches: Sequence[Branch]


@frozen
class Section:
    """A heading with the blocks below it, which may be further sections.

    Put one of your own into the core's report with `place_section`:

        kilns = Section("kilns", words("report.kilns"), (Paragraph(method), grid))

    Attributes:
        key: The name by which programs find it. Readers never see it.
        title: Its heading. Renderers number the sections, so it carries no number.
        blocks: Its content, in order.
    """

    key: str
    title: Phrase
    blocks: tuple["Block", ...]


Block: TypeAlias = Union[  # noqa: UP007 (`A | B` takes no docstring)
    Paragraph,
    Bullets,
    Facts,
    Grid,
    BarChart,
    Tornado,
    Waterfall,
    Picture,
    Histogram,
    Sankey,
    Diagram,
    Drilldown,
    Section,
]

with contextlib.suppress(AttributeError):  # From Python 3.14 on, no union takes a docstring.
    Value.__doc__ = """What a cell of a `Grid` or of `Facts` holds: words, a float or `ToComplete`.

    A float is shown with four significant digits.
    """
    Block.__doc__ = """Anything that a `Document` or a `Section` may hold.

    Text is a `Paragraph`, `Bullets`, `Facts` or a `Grid`. A chart is a `BarChart`, `Tornado`,
    `Waterfall`, `Histogram` or `Sankey`. The rest are `Picture`, `Diagram`, `Drilldown`, and a
    further `Section`.
    """


@frozen(kw_only=True)
class Document:
    """A whole report, declaration or result, free of any file format and of any one language.

    `cfp_report` returns it, and a `ReportFormat` turns it into a file. Most sectors start from
    `full_report(request)`, and add their own sections with `place_section`.

    Attributes:
        title: Its title.
        subtitle: The line below the title.
        cover: The facts on the cover. With a cover, it also gets contents and numbered headings.
        notices: What a reader must see on the first page.
        blocks: Its content, in order.
        footer: The words at the foot of each page.
        logo: The producer's logo.
        headline: The result, for the cover.
        signatures: Each role with its name, if known. They stand on the cover, or without one at
            the end.
        seal: What marks the place for the seal, beside the signatures.
        summary: What stands between the cover and the contents.
        small_type: For one page that has to hold a lot, such as two languages.
    """

    title: Phrase
    subtitle: Phrase = ""
    cover: Facts | None = None
    notices: tuple[Phrase, ...] = ()
    blocks: tuple[Block, ...]
    footer: Phrase = ""
    logo: Picture | None = None
    headline: Phrase = ""
    signatures: tuple[tuple[Phrase, Phrase], ...] = ()
    seal: Phrase = attrs.field(factory=lambda: words("rendering.seal"))
    summary: Section | None = None
    small_type: bool = False


@frozen(kw_only=True)
class ReportRequest:
    """What `cfp_report` is given: which document is wanted, and the results to write it from.

    Attributes:
        kind: `result` for the terminal, the `full` report, the one-page `summary` for customers, or
            one of the standard's own `documents`. Return None for a kind that you leave to the
            core.
        footprint: The result. `footprint.study` is the completed study.
        uncertainty: Its uncertainty, which is given for a `full` report on a footprint.
        sensitivity: Its sensitivity, which is given likewise.
        study: The study as it was loaded, before its sector completed it. Its measures are
            calculated from it.
    """

    kind: str
    footprint: Footprint
    uncertainty: Uncertainty | None = None
    sensitivity: Sensitivity | None = None
    study: Study | None = None
