"""Help, and mistakes on the command line, are in the language that was asked for."""

import os
import re
import subprocess
import sys

import click
import pytest
from click.testing import CliRunner

from cfp.cli.language import choose_language
from cfp.cli.main import group

CLICKS_ENGLISH = re.compile(
    r"Usage:|Options:|OPTIONS|Commands:|COMMAND|Error|Try |Missing|Invalid|No such|required\]"
)

EXTENSION = """
import warnings
import click
from cfp.extension import Command, hookimpl

@click.group()
def kiln():
    pass

@kiln.command()
@click.option("--days", type=int, default=5, show_default=True)
def fire(days):
    warnings.warn("old is deprecated", DeprecationWarning)
    warnings.warn("The kiln is cold.")

@hookimpl
def cfp_register_commands():
    yield Command("kiln", lambda: kiln)
"""


@pytest.fixture
def run():
    # A command's own help is worded when it is imported, and other tests expect it in English.
    CliRunner().invoke(group(), ["--help"])

    def invoke(lang, *arguments):
        choose_language(["--lang", lang])
        return CliRunner().invoke(group(), arguments)

    yield invoke
    choose_language(["--lang", "en"])


@pytest.mark.parametrize(
    ("arguments", "chinese"),
    [
        ("calc", "错误：缺少参数 'STUDY'。"),
        ("calc a.toml --jsno", "错误：没有“--jsno”这个选项。是否要用"),
        ("calc a.toml --zzzzzz", "错误：没有“--zzzzzz”这个选项。"),
        ("--zzzzzz", "错误：没有“--zzzzzz”这个选项。"),
        ("--debug", "错误：缺少命令。"),
        ("report a.toml", "错误：缺少选项 '-o' / '--output'。"),
        ("report a.toml -o", "错误：选项 '-o' 后面缺少取值。"),
        ("calc a.toml --json=1", "错误：选项 '--json' 不能带取值。"),
        ("convert a b c", "错误：有多余的参数：c。"),
        ("convert a b c d", "错误：有多余的参数：c d。"),
        ("uncertainty a.toml --draws many", "错误：'--draws' 的取值有误：'many' 不是整数。"),
        ("ask a.toml -o b --most -1", "错误：'--most' 的取值有误：-1 超出允许范围"),
        ("calc a.toml --lang fr", "'fr' 不在可选范围内。可选：'zh', 'en'。"),
        ("clac", "错误：没有“clac”这个命令。是否要用 'calc'？"),
        ("CALC", "是否要用 'calc'？"),
        ("zzzzzz", "错误：没有“zzzzzz”这个命令。\n"),
    ],
)
def test_a_mistake_is_explained_in_chinese(run, arguments, chinese):
    result = run("zh", *arguments.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert chinese in result.stderr
    assert not CLICKS_ENGLISH.search(result.stderr)


def test_a_mistake_comes_with_the_usage_and_the_way_to_help(run):
    assert run("zh", "convert").stderr.splitlines()[:2] == [
        "用法：cfp convert [选项] STUDY TARGET",
        "运行“cfp convert --help”可查看帮助。",
    ]


def test_a_mistyped_command_gets_a_suggestion_in_english(run):
    result = run("en", "clac")
    assert result.exit_code == 2
    assert result.stderr.startswith("Usage: cfp [OPTIONS] COMMAND")
    assert result.stderr.endswith("Error: No such command 'clac'. Did you mean 'calc'?\n")


def test_each_commands_help_is_in_chinese(run):
    commands = group()
    names = commands.list_commands(click.Context(commands))
    for arguments in ([], ["--help"], *([name, "--help"] for name in names)):
        help_text = run("zh", *arguments).output
        assert help_text.startswith("用法：cfp ")
        assert "显示本帮助后退出。" in help_text
        assert not CLICKS_ENGLISH.search(help_text), arguments


def test_a_chinese_locale_is_enough():
    environment = os.environ | {"LC_ALL": "zh_CN.UTF-8", "PYTHONUTF8": "1"}
    command = [sys.executable, "-m", "cfp", "calc"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", env=environment)
    assert done.returncode == 2
    assert "缺少参数" in done.stderr


def test_an_extensions_own_group_is_in_chinese_too(site):
    site.install("cfp-kiln", "kiln", EXTENSION, group="cfp.extensions")
    help_text = site.python("-m", "cfp", "--lang", "zh", "kiln", "fire", "--help").stdout
    assert "用法：cfp kiln fire [选项]" in help_text
    assert "[默认：5]" in help_text
    done = site.python("-m", "cfp", "--lang", "zh", "kiln", "fier")
    assert done.returncode == 2
    assert "没有“fier”这个命令。" in done.stderr


def test_a_deprecation_is_shown_only_to_one_who_asks(site, monkeypatch):
    monkeypatch.delenv("PYTHONWARNINGS", raising=False)
    # Even where the plugin has turned all warnings on.
    source = f"{EXTENSION}\nwarnings.simplefilter('always')"
    site.install("cfp-kiln", "kiln", source, group="cfp.extensions")
    assert site.python("-m", "cfp", "kiln", "fire").stderr == "The kiln is cold.\n"
    asked = site.python("-W", "default", "-m", "cfp", "kiln", "fire").stderr
    assert re.search(r"cfp_kiln\.py:\d+: DeprecationWarning: old is deprecated", asked)
