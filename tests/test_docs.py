"""The manual's commands and code run, and what it says they print is what they print."""

import itertools
import re
import runpy
import shlex
from pathlib import Path

import openpyxl
import pytest

import cfp
from cfp.builtin.iso14067.report.sections import SECTION_KEYS

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("README*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("docs/sectors/*.md")])
PIECES = re.compile(
    r"^(?:<!-- from (?P<origin>\S+) -->\n)?```(?P<kind>\w+)\n(?P<code>.*?)^```"
    r"|^<!-- confirm (?P<confirm>\S+) -->"
    r"|^\*\*(?P<sheet>\w+)\*\*\n\n(?P<rows>(?:\|[^\n]*\n)+)",
    re.MULTILINE | re.DOTALL,
)
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def run_console(code, run_cfp):
    for run in re.split(r"^\$ ", code, flags=re.MULTILINE)[1:]:
        command, *shown = run.splitlines()
        program, *arguments = shlex.split(command)
        assert program == "cfp"
        done = run_cfp(*arguments)
        assert done.code == 0, f"{command}: {done.err}"
        for line in shown:
            assert " ".join(line.split()) in " ".join(done.out.split()), command


def fill_sheet(name, table):
    """Type a table of the page into the latest workbook, in place of the ready-made rows."""
    file = max(Path().glob("*.xlsx"), key=lambda file: file.stat().st_mtime_ns)
    book = openpyxl.load_workbook(file)
    headers, _, *rows = ([c.strip() for c in line.split("|")[1:-1]] for line in table.splitlines())
    sheet = book[name]
    columns = {cell.value.removesuffix(" *"): cell.column for cell in sheet[1]}
    sheet.delete_rows(2, 100)
    for (number, row), (index, header) in itertools.product(enumerate(rows, 2), enumerate(headers)):
        sheet.cell(number, columns[header], row[index] or None)
    for key, value, _ in book.worksheets[1].iter_rows():
        value.value = "2025" if key.value in ("period", "统计期") else value.value
    book.save(file)


def confirm_proposals(file):
    """Do in the workbook what the page asks its reader to do."""
    book = openpyxl.load_workbook(file)
    confirmed = {"unconfirmed": "confirmed", "待确认": "已确认"}
    for sheet in book.worksheets:
        for cell in itertools.chain(*sheet.iter_rows()):
            if cell.value in confirmed and sheet.sheet_state == "visible":
                cell.value = confirmed[cell.value]
    book.save(file)


def code_of(page):
    return [piece[0] for piece in PIECES.finditer(page.read_text("utf-8"))]


def has_code_of_its_own(page):
    """A Chinese page with just its English twin's code would run the same again."""
    english = page.with_name(page.name.replace(".zh.md", ".md"))
    return page == english or code_of(page) != code_of(english)


@pytest.mark.parametrize("page", [*filter(has_code_of_its_own, PAGES)], ids=lambda page: page.name)
def test_commands_and_code_run(page, run_cfp, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for piece in PIECES.finditer(page.read_text("utf-8")):
        if piece["sheet"]:
            fill_sheet(piece["sheet"], piece["rows"])
        elif piece["confirm"]:
            confirm_proposals(piece["confirm"])
        elif piece["origin"]:
            assert piece["code"] in (page.parent / piece["origin"]).read_text("utf-8")
        elif piece["kind"] == "console":
            run_console(piece["code"], run_cfp)
        elif piece["kind"] == "python":
            exec(piece["code"], names)
        elif named := re.match(r"# (\S+\.(?:toml|csv))\n", piece["code"]):
            Path(named[1]).write_text(piece["code"][named.end() :], "utf-8")


def headings(page):
    prose = re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.MULTILINE | re.DOTALL)
    return re.findall(r"^#+ (.+)", prose, re.MULTILINE)


def anchors(page):
    """As GitHub makes them."""
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in headings(page)}


@each_page
def test_links_and_named_tests_exist(page):
    text = page.read_text("utf-8")
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"
    files = [*ROOT.glob("tests/**/test_*.py"), *ROOT.glob("core/tests/**/test_*.py")]
    files += ROOT.glob(f"plugins/cfp_{page.stem}/tests/*.py")
    tests = "".join(file.read_text("utf-8") for file in files)
    assert [name for name in re.findall(r"`(test_\w+)`", text) if f"def {name}(" not in tests] == []


def test_the_importer_scores_no_worse_than_its_first_try_on_its_page(capsys):
    runpy.run_path(str(ROOT / "tests/ledgers/score.py"), run_name="__main__")
    counts = [int(count) for count in re.findall(r": (\d+) of", capsys.readouterr().out)]
    page = (ROOT / "docs/importing.md").read_text("utf-8")
    section = page.partition("## How often it is right")[2]
    stated = [int(count) for count in re.findall(r"\| (\d+) \|$", section, re.MULTILINE)]
    assert sum(counts) == sum(stated)
    # The outcomes are listed from the best to the worst.
    for best in (1, 2, 3):
        assert sum(counts[:best]) >= sum(stated[:best])


def test_the_rows_quoted_from_a_report_are_in_it(tmp_path):
    cfp.new("aluminium", tmp_path / "smelter.toml", example=True)
    cfp.write_report(cfp.load(tmp_path / "smelter.toml"), tmp_path / "report.html", lang="en")
    report = re.sub(r"<[^>]+>", "", (tmp_path / "report.html").read_text("utf-8"))
    report = " ".join(report.split())
    page = (ROOT / "docs/reports.md").read_text("utf-8")
    rows = re.findall(r"^\| (.+ \[\d+\] .+) \|$", page, re.MULTILINE)
    assert len(rows) == 2
    assert [cell for row in rows for cell in row.split(" | ") if cell not in report] == []


@pytest.mark.parametrize("lang", ["en", "zh"])
def test_the_reference_of_tables_is_current(lang):
    script = runpy.run_path(str(ROOT / "docs/write_tables.py"))
    is_current = script["PAGES"][lang].read_text("utf-8") == script["page"](lang)
    assert is_current, "run python docs/write_tables.py"


@pytest.mark.parametrize(("page", "names"), [("python", cfp.__all__), ("plugins", SECTION_KEYS)])
def test_public_names_are_documented(page, names):
    text = (ROOT / f"docs/{page}.md").read_text("utf-8")
    assert [name for name in names if f"`{name}" not in text] == []


def test_every_command_and_option_is_documented(run_cfp):
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    commands = re.findall(r"^  ([a-z-]+)  ", run_cfp("--help").out.split("Commands:")[1], re.M)
    assert "calc" in commands
    names = [f"cfp {command}" for command in commands]
    for command in commands:
        names += re.findall(r"^  (?:-\w, )?(--[a-z-]+)", run_cfp(command, "--help").out, re.M)
    assert {name for name in names if not re.search(rf"{name}(?![\w-])", manual)} == set()
