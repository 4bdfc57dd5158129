"""What lets a study or a result show itself in a notebook."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from cfp.base.text import Language

_view: Callable[..., Any]


def take_views_from(view: Callable[..., Any]) -> None:
    """`view` takes the kind of view, then the value and its options. Importing `cfp` sets it."""
    global _view
    _view = view


class Viewable:
    """The views themselves come from an extension, through `cfp_register_views`."""

    __slots__ = ()

    def to_frame(self, part: str | None = None, *, lang: "Language" = "en") -> Any:
        """A pandas DataFrame of plain strings and numbers. `part` picks another of its tables."""
        return _view("frame", self, part, lang)

    def _repr_html_(self) -> str:
        return str(_view("html", self))
