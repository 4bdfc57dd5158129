"""Working folders of the app, as releases 1.1 and 1.2 left them when they were killed.

Each holds a typed study and an imported one, both with unsaved edits. They are made up, and never
rewritten.
"""

import http.client
import json
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import attrs
import pytest

import cfp

FOLDERS = {1: "format-1/since-1.1/app", 2: "format-2/app"}
TYPED = "plant.toml"
IMPORTED = "Any product ISO 14067 2025.xlsx"


@attrs.frozen
class RunningApp:
    folder: Path
    format: int
    address: str

    def ask(self, route, study="", body=None):
        address = urlsplit(self.address)
        connection = http.client.HTTPConnection(address.hostname, address.port, timeout=60)
        target = f"/api/{route}?{address.query}&{urlencode({'study': study})}"
        if body is None:
            connection.request("GET", target)
        else:
            connection.request("POST", target, json.dumps(body))
        with connection.getresponse() as answer:
            content = json.load(answer)
        connection.close()
        assert answer.status == 200, content
        return content


@pytest.fixture(scope="module", params=FOLDERS)
def app(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("working") / "app"
    shutil.copytree(Path(__file__).parent / FOLDERS[request.param], folder)
    command = [sys.executable, "-m", "cfp", "app", folder, "--no-browser", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        try:
            yield RunningApp(folder, request.param, server.stdout.readline().decode().strip())
        finally:
            server.kill()


def is_listed_as_unsaved(app, name):
    return {study["name"]: study["unsaved"] for study in app.ask("start")["studies"]}[name]


def test_unsaved_edits_come_back_and_are_saved_in_the_studys_own_format(app):
    assert is_listed_as_unsaved(app, TYPED)
    opened = app.ask("study", TYPED)
    assert (opened["recovered"], opened["conflict"]) == (True, False)

    assert app.ask("save", TYPED, {"as_copy": False})["name"] == TYPED
    study = cfp.load(app.folder / TYPED)
    assert (study.format, study.settings.producer) == (app.format, "虚构五金厂")
    # The edits set the steel to 13 t, removed the power and added 50 kg of wax.
    assert cfp.calculate(study).total == pytest.approx((13 * 2000 + 50 * 3) / 10)


def test_an_imported_workbook_keeps_its_edit_and_the_companys_factors(app):
    assert is_listed_as_unsaved(app, IMPORTED)
    # The steel's factor is an unsaved edit. The paint's is proposed from cfp-factors.
    total = app.ask("status", IMPORTED)["result"]["kg"]
    assert total == pytest.approx((12 * 2000 + 100 * 4) / 10)
    # The app still knows the workbook for its own, so it saves no copy beside it.
    assert app.ask("save", IMPORTED, {"as_copy": False})["name"] == IMPORTED


@pytest.mark.parametrize("folder", FOLDERS.values())
def test_an_earlier_version_is_still_a_study(folder):
    (backup,) = (Path(__file__).parent / folder / "cfp-backups" / TYPED).iterdir()
    assert cfp.calculate(cfp.load(backup)).total == pytest.approx((11 * 2000 + 100 * 600) / 10)
