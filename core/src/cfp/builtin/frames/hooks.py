"""What this built-in offers."""

from collections.abc import Iterator

from cfp.plugins.extension_types import View, lazy
from cfp.plugins.hookspecs import hookimpl


@hookimpl
def cfp_register_views() -> Iterator[View]:
    yield View(kind="frame", show=lazy("cfp.builtin.frames.tables:frame_of"))
    yield View(kind="html", show=lazy("cfp.builtin.frames.notebook:html_of"))
