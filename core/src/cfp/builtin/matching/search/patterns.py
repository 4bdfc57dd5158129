"""The search's regular expressions, which are in `data/patterns.toml`."""

import functools
import re
from collections.abc import Mapping
from pathlib import Path

import attrs
import tomli

DATA = Path(__file__).with_name("data")


@attrs.frozen(kw_only=True)
class Patterns:
    """The compiled patterns. The file says what each is for."""

    measure: re.Pattern[str]
    reacted: re.Pattern[str]
    content: re.Pattern[str]
    recycled: re.Pattern[str]
    treatment: re.Pattern[str]
    spellings: Mapping[str, str]
    misspelt: re.Pattern[str]
    """Finds any key of `spellings`."""
    rewrites: tuple[tuple[re.Pattern[str], str], ...]
    classes: tuple[tuple[re.Pattern[str], str], ...]
    marks: Mapping[str, re.Pattern[str]]
    """For each class of solids, what finds its material anywhere in a name."""


@functools.cache
def shipped_patterns() -> Patterns:
    data = tomli.loads((DATA / "patterns.toml").read_text("utf-8"))
    return Patterns(
        **{name: re.compile(source) for name, source in data["patterns"].items()},
        spellings=data["spellings"],
        misspelt=re.compile("|".join(data["spellings"])),
        rewrites=tuple((re.compile(rule["find"]), rule["put"]) for rule in data["rewrites"]),
        classes=tuple((re.compile(rule["find"]), rule["class"]) for rule in data["classes"]),
        marks={
            rule["class"]: re.compile(rule["mark"]) for rule in data["classes"] if "mark" in rule
        },
    )
