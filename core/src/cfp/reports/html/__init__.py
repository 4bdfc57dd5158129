"""A document as one HTML file that needs no network and no script."""

from cfp.reports.html.page import render_html

__all__ = ["render_html"]
