"""Countries of origin, as the default values tell them apart."""

import functools
import re

from cfp.sector import name_key, read_data
from cfp_cbam.texts import HERE

CHINA = "CN"
OTHER = "OTHER"
UNKNOWN = "UNKNOWN"


def origin_of(typed: str) -> str:
    """An ISO 3166 code, `OTHER` or `UNKNOWN`. A name that cfp does not know stays as it is."""
    if code := _codes_by_name().get(name_key(typed)):
        return code
    subdivision = re.fullmatch(r"([A-Z]{2})-(\w{1,3})", typed.upper())
    if subdivision is None:
        return typed.upper()
    country, region = subdivision.groups()
    # Taiwan, Hong Kong and Macao are customs territories of their own.
    if country == CHINA and region in ("TW", "HK", "MO"):
        return region
    return country


def is_exempt(origin: str) -> bool:
    """The EU and the territories of Regulation 2023/956, annex III, whose goods carry nothing."""
    return any(row["code"] == origin and row["exempt"] == "yes" for row in _read_origins())


@functools.cache
def _read_origins() -> list[dict[str, str]]:
    return read_data(HERE / "data" / "origins.csv")


@functools.cache
def _codes_by_name() -> dict[str, str]:
    return {
        name_key(name): row["code"]
        for row in _read_origins()
        for name in (row["code"], *row["names"].split("|"))
    }
