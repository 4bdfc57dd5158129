"""A report's content, free of any file format and of any one language."""

from typing import Literal, TypeAlias

import attrs

from cfp.base.text import Phrase
from cfp.model.analysis import Sensitivity, Uncertainty
from cfp.model.footprint import Footprint


@attrs.frozen
class ToComplete:
    """Something that only the user can know and has not given. It is shown marked."""

    what: Phrase


Value: TypeAlias = Phrase | float | ToComplete
"""A float is shown with four significant digits."""


@attrs.frozen
class Paragraph:
    text: Phrase | ToComplete
    style: Literal["body", "headline", "formula", "small", "warning"] = "body"


@attrs.frozen
class Bullets:
    items: tuple[Phrase | ToComplete, ...]


@attrs.frozen
class Facts:
    """Labels and their values."""

    items: tuple[tuple[Phrase, Value], ...]


@attrs.frozen(kw_only=True)
class Grid:
    """A table with a caption."""

    caption: Phrase
    headers: tuple[Phrase, ...]
    rows: tuple[tuple[Value, ...], ...]
    numeric: tuple[int, ...] = ()
    """The columns that hold figures, to be set flush right."""
    total: tuple[Value, ...] | None = None


@attrs.frozen(kw_only=True)
class BarChart:
    """One bar a label. A Pareto chart adds the running share of `total`."""

    caption: Phrase
    unit: str
    bars: tuple[tuple[Phrase, float], ...]
    total: float
    pareto: bool = False


@attrs.frozen(kw_only=True)
class Tornado:
    caption: Phrase
    unit: str
    bars: tuple[tuple[Phrase, float, float], ...]
    """A label, and the change in the total for a lower and for a higher input."""
    low_label: Phrase
    high_label: Phrase


@attrs.frozen(kw_only=True)
class Histogram:
    caption: Phrase
    unit: str
    edges: tuple[float, ...]
    counts: tuple[int, ...]
    interval: tuple[float, float]


@attrs.frozen(kw_only=True)
class Sankey:
    """Flows from left to right. `flows` are (from, to, value), by index into `nodes`, with no
    loops and no value below zero."""

    caption: Phrase
    unit: str
    nodes: tuple[Phrase, ...]
    flows: tuple[tuple[int, int, float], ...]


@attrs.frozen
class DiagramStage:
    title: Phrase
    included: bool
    items: tuple[Phrase, ...]


@attrs.frozen(kw_only=True)
class Diagram:
    """The system boundary: the stages in order, with what is in each."""

    caption: Phrase
    boundary_label: Phrase
    stages: tuple[DiagramStage, ...]
    links: tuple[tuple[str, str], ...] = ()
    """Arrows from one item to another within a stage, by the items' names."""


@attrs.frozen(kw_only=True)
class Branch:
    label: Phrase
    value: float
    children: tuple["Branch", ...] = ()
    facts: tuple[tuple[Phrase, Value], ...] = ()


@attrs.frozen(kw_only=True)
class Drilldown:
    """A tree that a reader opens level by level. Only HTML shows it; it repeats the tables."""

    caption: Phrase
    unit: str
    total: float
    branches: tuple[Branch, ...]


@attrs.frozen
class Section:
    """Renderers number the sections, so a title carries no number."""

    key: str
    title: Phrase
    blocks: tuple["Block", ...]


Block: TypeAlias = (
    Paragraph
    | Bullets
    | Facts
    | Grid
    | BarChart
    | Tornado
    | Histogram
    | Sankey
    | Diagram
    | Drilldown
    | Section
)


@attrs.frozen(kw_only=True)
class Document:
    title: Phrase
    subtitle: Phrase = ""
    cover: Facts | None = None
    """With a cover, a document also gets contents and numbered headings."""
    notices: tuple[Phrase, ...] = ()
    """What a reader must see on the first page."""
    blocks: tuple[Block, ...]
    footer: Phrase = ""


@attrs.frozen(kw_only=True)
class ReportRequest:
    """What a document is wanted for, and the results to write it from."""

    kind: Literal["result", "full", "summary"]
    """The terminal's result, the whole report, or the one-page declaration for customers."""
    footprint: Footprint
    uncertainty: Uncertainty | None = None
    sensitivity: Sensitivity | None = None
    """Both analyses are given for a `full` report."""
