"""Each way of installing gives a working command. Slow, so only `tox -e installs` runs it."""

import json
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest
from tests import bundled

ROOT = Path(__file__).parents[2]
EVERY = ["iso14067", *bundled.standard_ids()]


def run(*command, cwd=None):
    done = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """The working tree as a repository of its own."""
    copy = tmp_path_factory.mktemp("source") / "cfp"
    ignored = shutil.ignore_patterns(".*", "__pycache__", "build", "dist")
    shutil.copytree(ROOT, copy, ignore=ignored)
    run("git", "init", "-q", cwd=copy)
    run("git", "add", ".", cwd=copy)
    run(
        "git", "-c", "user.name=cfp", "-c", "user.email=cfp@example.com", "commit", "-qm.", cwd=copy
    )
    return copy


@pytest.fixture
def scripts(tmp_path):
    """The commands of a new environment."""
    venv.create(tmp_path / "env", with_pip=True)
    return tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")


def test_the_readmes_first_command(source, scripts):
    line = (source / "README.md").read_text("utf-8").split("```sh\n")[1].splitlines()[0]
    printed = [run(scripts / "python", *part.split()[1:], cwd=source) for part in line.split(";")]
    assert "tCO2e" in printed[-1]


def wheel(source):
    run(sys.executable, "-m", "build", "--wheel", source)
    return list(source.glob("dist/*.whl"))


def sdist(source):
    run(sys.executable, "-m", "build", "--sdist", source)
    return list(source.glob("dist/*.tar.gz"))


def git_url(source):
    return [f"git+{source.as_uri()}"]


def core_with_one_sector(source):
    return [f"git+{source.as_uri()}#subdirectory={part}" for part in ("core", "plugins/cfp_paper")]


@pytest.mark.parametrize(
    ("packages", "standards"),
    [
        (wheel, EVERY),
        (sdist, EVERY),
        (git_url, EVERY),
        (core_with_one_sector, ["iso14067", "paper"]),
    ],
)
def test_from_an_install_to_a_report(source, scripts, tmp_path, packages, standards):
    run(scripts / "python", "-m", "pip", "install", "--no-compile", *packages(source))
    cfp = scripts / "cfp"
    assert [s["id"] for s in json.loads(run(cfp, "standards", "--json"))] == standards
    run(cfp, "new", standards[1], "plant.xlsx", "--example", cwd=tmp_path)
    assert json.loads(run(cfp, "calc", "plant.xlsx", "--json", cwd=tmp_path))["total"] > 0
    for report in ("report.docx", "report.html"):
        run(cfp, "report", "plant.xlsx", "-o", report, cwd=tmp_path)
        assert (tmp_path / report).stat().st_size
    if standards == EVERY:
        run(cfp, "import", "--example", "records", cwd=tmp_path)
        imported = ["records", "--standard", "carton", "--period", "2025", "-o", "boxes.xlsx"]
        run(cfp, "import", *imported, cwd=tmp_path)
        assert json.loads(run(cfp, "calc", "boxes.xlsx", "--draft", "--json", cwd=tmp_path))[
            "draft"
        ]
        assert "--no-browser" in run(cfp, "app", "--help")
    else:
        for command, package in (("import", "cfp-import"), ("app", "cfp-app")):
            missing = subprocess.run([cfp, command], capture_output=True, encoding="utf-8")
            assert (missing.returncode, package in missing.stderr) == (2, True)
