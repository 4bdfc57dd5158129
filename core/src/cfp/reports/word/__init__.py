"""A document as a Word file whose text, tables, charts and diagrams can all be edited."""

from cfp.reports.word.package import render_word

__all__ = ["render_word"]
