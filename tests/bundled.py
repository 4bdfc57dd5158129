"""The plugins in this repository, read from their folders, so that no test lists them."""

import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]
PLUGINS = sorted(file.parent for file in ROOT.glob("plugins/*/pyproject.toml"))


def standard_ids():
    """The standards that the plugins declare. It needs no cfp to be installed."""
    ids = []
    for plugin in PLUGINS:
        project = tomllib.loads((plugin / "pyproject.toml").read_text("utf-8"))["project"]
        ids += project["entry-points"].get("cfp", {})
    return sorted(ids)


def sectors():
    """The standards among them that give a carbon footprint, which CBAM does not."""
    from cfp.api.standards import find_standard

    return [standard for standard in standard_ids() if find_standard(standard).is_footprint]
