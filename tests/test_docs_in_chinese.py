"""Each Chinese page of the manual has its English twin's sections, commands and figures.

The two need not be word for word. Sections are paired in their order, so a failure names the
section to mend.
"""

import re
import shlex
from decimal import Decimal
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import pytest

ROOT = Path(__file__).parents[1]
CHINESE_PAGES = sorted([ROOT / "README.zh.md", *ROOT.glob("docs/**/*.zh.md")])
# A script makes the two references of tables from one source, whose helps may differ in examples.
WRITTEN_PAGES = [page for page in CHINESE_PAGES if page.name != "tables.zh.md"]
FOR_PROGRAMMERS = {
    "architecture.md",
    "contributing.md",
    "extensions.md",
    "performance.md",
    "plugins.md",
    "python.md",
    "reference.md",
}
each_pair = pytest.mark.parametrize("chinese", CHINESE_PAGES, ids=lambda page: page.name)

HEADING = re.compile(r"(#+) (.+)")
LINK = re.compile(r"\[([^\]]*)\]\((?!https?:)([^)#]*)#?[^)]*\)")
# The digits of CO2, m3 and test_table_c1 follow a letter, and are no figure.
FIGURE = re.compile(r"(?<![A-Za-z_0-9])([0-9]+(?:,[0-9]{3})*(?:\.[0-9]+)?)( 万)?")
# Nor are a link's target, a list's numbering, and the "per 1 kg" that cfp prints as "/kg".
NO_FIGURES = re.compile(r"\]\([^)]*\)|^[0-9]+\. |per 1 ", re.MULTILINE)
OPTION = re.compile(r"(?<![\w-])--[a-z][a-z-]*")
COMMAND = re.compile(r"^(?:\$ |(?=cfp |python |apt-get ))(.+)", re.MULTILINE)
SHELL_BLOCK = re.compile(r"^```(?:console|sh)\n(.*?)^```", re.MULTILINE | re.DOTALL)

# Chinese has digits where English has one of these words: "a fifth" is 20%.
SPELT_OUT = {
    "two": 2,
    "three": 3,
    "four": 4,
    "five": 5,
    "six": 6,
    "seven": 7,
    "eight": 8,
    "nine": 9,
    "ten": 10,
    "twelve": 12,
    "fourteen": 14,
    "twenty": 20,
    "tenth": 10,
    "fifth": 20,
    "quarter": 25,
    "half": 50,
    "december": 12,
}


class Section(NamedTuple):
    level: int
    title: str
    text: str


def english_twin(chinese):
    return chinese.with_name(chinese.name.replace(".zh.md", ".md"))


def sections(text):
    found = []
    in_code = False
    for line in text.splitlines(keepends=True):
        if line.startswith("```"):
            in_code = not in_code
        heading = HEADING.match(line)
        if heading and not in_code:
            found.append(Section(len(heading[1]), heading[2], line))
        else:
            found[-1] = found[-1]._replace(text=found[-1].text + line)
    return found


def figures(text):
    found = set()
    for digits, ten_thousands in FIGURE.findall(NO_FIGURES.sub("", text)):
        figure = Decimal(digits.replace(",", ""))
        found.add(figure * 10_000 if ten_thousands else figure)
    return found


def spelt_out_figures(text):
    return {SPELT_OUT[word] for word in re.findall("[a-z]+", text.lower()) if word in SPELT_OUT}


def options(text):
    return set(OPTION.findall(text)) - {"--lang"}


def commands(text):
    lines = [line for block in SHELL_BLOCK.findall(text) for line in COMMAND.findall(block)]
    return [line.replace(" --lang zh", "") for line in lines]


def is_same_command(english, chinese):
    """A name may be in Chinese, but a file keeps its kind."""
    english_words = shlex.split(english)
    chinese_words = shlex.split(chinese)
    if len(english_words) != len(chinese_words):
        return False
    for word, twin in zip(english_words, chinese_words, strict=True):
        if twin.isascii() and word != twin:
            return False
        if PurePosixPath(word).suffix != PurePosixPath(twin).suffix:
            return False
    return True


def section_differences(english, chinese):
    in_english = figures(english)
    in_chinese = figures(chinese)
    for figure in sorted(in_english - in_chinese):
        yield f"the figure {figure} is only in English"
    for figure in sorted(in_chinese - in_english - spelt_out_figures(english)):
        yield f"the figure {figure} is only in Chinese"

    for option in sorted(options(english) - options(chinese)):
        yield f"the option {option} is only in English"
    for option in sorted(options(chinese) - options(english)):
        yield f"the option {option} is only in Chinese"

    if len(commands(english)) != len(commands(chinese)):
        yield f"the commands are {commands(english)} in English, but {commands(chinese)} in Chinese"
        return
    for command, twin in zip(commands(english), commands(chinese), strict=True):
        if not is_same_command(command, twin):
            yield f"`{command}` is `{twin}` in Chinese"


def differences(english_text, chinese_text):
    english = sections(english_text)
    chinese = sections(chinese_text)
    if [section.level for section in english] != [section.level for section in chinese]:
        english_titles = [section.title for section in english]
        chinese_titles = [section.title for section in chinese]
        return [f"the sections are {english_titles} in English, but {chinese_titles} in Chinese"]
    return [
        f"{section.title} / {twin.title}: {difference}"
        for section, twin in zip(english, chinese, strict=True)
        for difference in section_differences(section.text, twin.text)
    ]


@pytest.mark.parametrize("chinese", WRITTEN_PAGES, ids=lambda page: page.name)
def test_both_languages_have_the_same_commands_and_figures(chinese):
    english = english_twin(chinese)
    found = differences(english.read_text("utf-8"), chinese.read_text("utf-8"))
    if found:
        message = "\n".join([f"{english.name} and {chinese.name} differ:", *found])
        pytest.fail(message, pytrace=False)


def test_each_page_for_engineers_and_verifiers_is_in_chinese_too():
    pages = [*ROOT.glob("docs/*.md"), *ROOT.glob("docs/sectors/*.md")]
    twins = {*CHINESE_PAGES, *map(english_twin, CHINESE_PAGES)}
    assert {page.name for page in pages if page not in twins} <= FOR_PROGRAMMERS


@each_pair
def test_twins_link_to_each_other(chinese):
    english = english_twin(chinese)
    assert f"[中文]({chinese.name})" in english.read_text("utf-8")
    assert f"[English]({english.name})" in chinese.read_text("utf-8")


@each_pair
def test_a_chinese_page_links_to_chinese_pages_where_there_are_any(chinese):
    to_english = [
        target
        for label, target in LINK.findall(chinese.read_text("utf-8"))
        if label not in ("English", "英文版")
        and target.endswith(".md")
        and (chinese.parent / target).with_suffix(".zh.md").exists()
    ]
    assert to_english == []


ENGLISH = """# Limits
A fifth of 500,000 rows of CO2, with `--force`.
```console
$ cfp calc plant.xlsx --sort name
```
"""
CHINESE = """# 上限
50 万行的 20%，加 `--force`。
```console
$ cfp calc 工厂.xlsx --sort name --lang zh
```
"""


def test_wording_and_names_may_differ():
    assert differences(ENGLISH, CHINESE) == []


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("50 万", "40 万", "Limits / 上限: the figure 500000 is only in English"),
        ("20%", "25%", "the figure 25 is only in Chinese"),
        ("`--force`", "", "the option --force is only in English"),
        ("cfp calc", "cfp check", "is `cfp check 工厂.xlsx --sort name` in Chinese"),
        ("工厂.xlsx", "工厂.toml", "is `cfp calc 工厂.toml --sort name` in Chinese"),
        ("$ cfp", "$ cfp standards\n$ cfp", "the commands are"),
        ("# 上限", "# 上限\n## 其他", "the sections are ['Limits'] in English"),
    ],
)
def test_a_difference_is_named(old, new, message):
    assert message in "\n".join(differences(ENGLISH, CHINESE.replace(old, new)))
