"""The sector's words."""

from pathlib import Path

from cfp.sector import Catalogue

words = Catalogue(Path(__file__).with_name("words"))
