"""The Jinja environment of a format's templates. Everything put into them is escaped."""

import contextlib
import importlib.util
import sys
import zlib
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from types import CodeType

import jinja2
from jinja2.bccache import Bucket

from cfp.base.text import Language
from cfp.base.translations import words
from cfp.builtin.rendering import outline, shapes
from cfp.builtin.rendering.wording import line_of, text_of
from cfp.model.document import Picture, ToComplete

_MARK = "<!--later-->"
_IN_MEMORY: dict[tuple[str, str], CodeType | None] = {}
"""Compiled templates, for a run that writes many documents where nothing can be kept on disk."""


class DeferredMarkup:
    """Markup that is too long for a template, which would hold several copies of it."""

    def __init__(self) -> None:
        self._waiting: list[Iterable[bytes]] = []

    def mark(self, pieces: Iterable[bytes]) -> str:
        """What a template prints in their place. No escaped text can look like it."""
        self._waiting.append(pieces)
        return _MARK

    def fill_in(self, page: bytes) -> Iterator[bytes]:
        """The rendered page in pieces, with the waiting markup in place of each mark."""
        first, *others = page.split(_MARK.encode())
        yield first
        for pieces, following in zip(self._waiting, others, strict=True):
            yield from pieces
            yield following


class _TemplateCache(jinja2.FileSystemBytecodeCache):
    """Compiled templates, kept where and when Python keeps this module's own bytecode.

    Compiling takes longer than writing a small report. A cache that fails only costs that time.
    """

    def __init__(self) -> None:
        module = Path(importlib.util.cache_from_source(__file__))
        # This file has the environment's options, which compiled code depends on.
        edition = f"{jinja2.__version__}-{zlib.crc32(Path(__file__).read_bytes()):x}"
        super().__init__(str(module.parent), f"{module.stem}.{edition}.%s")

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.code = _IN_MEMORY.get((bucket.key, bucket.checksum))
        if bucket.code is None:
            with contextlib.suppress(Exception):
                super().load_bytecode(bucket)
        if bucket.code is not None:
            _IN_MEMORY[bucket.key, bucket.checksum] = bucket.code

    def dump_bytecode(self, bucket: Bucket) -> None:
        _IN_MEMORY[bucket.key, bucket.checksum] = bucket.code
        if not sys.dont_write_bytecode:
            with contextlib.suppress(OSError):
                super().dump_bytecode(bucket)


def environment(package: str, lang: Language) -> jinja2.Environment:
    """The templates of a format's package, with the filters and tests that all formats use."""
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader(package),
        bytecode_cache=_TemplateCache(),
        auto_reload=False,
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        optimized=False,  # It would take longer than it saves on one document.
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters.update(
        text=partial(text_of, lang=lang),
        line=partial(line_of, lang=lang),
        caption=partial(outline.caption_of, lang=lang),
        contents=lambda parts: list(outline.contents(parts)),
    )
    templates.tests.update(
        to_complete=lambda value: isinstance(value, ToComplete),
        picture=lambda block: isinstance(block, Picture),
        empty=outline.is_empty,
        box=lambda shape: isinstance(shape, shapes.Box),
        ribbon=lambda shape: isinstance(shape, shapes.Ribbon),
    )
    templates.globals.update(
        lang=lang,
        words=words,
        colours=shapes.COLOURS,
    )
    return templates
