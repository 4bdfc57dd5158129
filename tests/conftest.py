"""Fixtures for the tests that span the packages."""

import shutil
import subprocess

import pytest
from tests import bundled

import cfp

STANDARDS = ("iso14067", *bundled.sectors())


@pytest.fixture(params=STANDARDS)
def standard(request):
    return request.param


@pytest.fixture(scope="session")
def examples(tmp_path_factory):
    """Each standard's example, by its id and language."""
    folder, found = tmp_path_factory.mktemp("examples"), {}
    for name in STANDARDS:
        for lang in ("en", "zh"):
            cfp.new(name, folder / f"{name}-{lang}.toml", example=True, lang=lang)
            found[name, lang] = cfp.load(folder / f"{name}-{lang}.toml")
    return found


@pytest.fixture
def libreoffice(tmp_path):
    """Open files in LibreOffice and save them with a suffix. Returns the new files."""
    program = shutil.which("soffice") or pytest.skip("LibreOffice is not installed")

    def convert(files, suffix):
        folder = tmp_path / f"saved-{suffix}"
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        command = [program, profile, "--headless", "--convert-to", suffix, "--outdir", folder]
        subprocess.run([*command, *files], check=True, capture_output=True, timeout=300)
        return [folder / f"{file.stem}.{suffix}" for file in files]

    return convert
