"""The app's routes of release 1.1, called as that release's page called them.

surface.txt lists them with their parameters: `?name` in the address, `{name}` in the JSON that is
sent, and `<file>` for an upload. Later routes and parameters are private.
"""

import asyncio
import io
import zipfile
from pathlib import Path

import httpx
import pytest

from cfp_app.server.routes import ROUTES, application
from cfp_app.studies.app_state import AppState
from cfp_app.studies.folder import Folder

SURFACE = Path(__file__).with_name("surface.txt").read_text("utf-8").splitlines()
PINNED = {line.removeprefix("app ") for line in SURFACE if line.startswith("app ")}

# Made up. (2 t × 1.5 + 1 t × 4) kgCO2e/kg over 10 t of boxes is 0.7 kgCO2e per kg.
PLANT = """\
outputs = [{ process = "press", product = "box", amount = 10, unit = "t" }]
measures = [{ measure = "Half the ink", name = "ink", reduction = "50%" }]

[study]
standard = "iso14067"
period = "2025"
declared_unit = "1 kg"

[[flows]]
process = "press"
kind = "material"
name = "liner"
amount = 2
unit = "t"
factor = "1.5 kgCO2e/kg"

[[flows]]
process = "press"
kind = "material"
name = "ink"
amount = 1
unit = "t"
factor = "4 kgCO2e/kg"
"""
FACTORS = b"name,value,unit,source\nZyx resin,3,kgCO2e/kg,made up\n"
LEDGER = """\
日期,领用部门,物料名称,领用数量,单位
2024-03-01,纸板车间,瓦楞原纸,5,t
2024-09-01,纸板车间,玉米淀粉,1,t
""".encode()


class ProgressLog(dict):
    """Remembers the jobs that reported, since the app forgets each when it has answered."""

    def __init__(self):
        super().__init__()
        self.jobs = set()

    def __setitem__(self, job, share):
        self.jobs.add(job)
        super().__setitem__(job, share)


class Page:
    """Calls the app in this process, and notes each route and parameter as it is pinned."""

    def __init__(self, folder):
        self.folder = folder
        self.state = AppState(Folder(folder), "en")
        self.state.progress = ProgressLog()
        self.used = set()
        self._app = application(self.state, token="token", port=14067)

    async def _send(self, method, path, **request):
        transport = httpx.ASGITransport(self._app)
        async with httpx.AsyncClient(transport=transport) as client:
            return await client.request(method, f"http://localhost:14067{path}", **request)

    def request(self, route, query, body=None):
        self.used |= {route, *(f"{route} ?{name}" for name in query)}
        sent = {}
        if isinstance(body, bytes):
            self.used.add(f"{route} <file>")
            sent["content"] = body
        elif body:
            self.used |= {f"{route} {{{name}}}" for name in body}
            sent["json"] = body
        method, path = route.split()
        response = asyncio.run(self._send(method, path, params={**query, "token": "token"}, **sent))
        assert response.status_code == 200, response.text
        return response

    def get(self, name, /, **query):
        return self.request(f"GET /api/{name}", query).json()

    def post(self, name, body=None, /, **query):
        return self.request(f"POST /api/{name}", query, body).json()

    def has_progress_of(self, job):
        reported = job in self.state.progress.jobs
        self.state.progress.jobs.clear()
        return reported


def start_studies(page):
    assert page.get("words")["words"]["shell.save"] == "Save"
    assert [study["name"] for study in page.get("start")["studies"]] == ["plant.toml"]
    page.state.progress["job"] = 0.25
    assert page.get("progress", of="job") == {"share": 0.25}

    name = page.post("new", {"standard": "paper", "example": True})["study"]
    study = page.get("study", study=name)
    assert study["standard"]["id"] == "paper"
    assert study["rows"]["study"][0]["cells"]["made_up"]

    dropped = page.post("upload", PLANT.encode(), name="dropped.toml")
    assert dropped == {"name": "dropped.toml", "is_study": True}
    assert page.post("factors/file", FACTORS, name="ours.csv") == {"count": 1}


def import_ledgers(page):
    assert page.post("import/example")["files"]
    ledger = page.post("upload", LEDGER, name="领料.csv")["name"]
    request = {"files": [ledger], "standard": "carton", "period": "2023-07/2024-06", "answers": []}
    review = page.post("import/review", request, job="review")
    assert "瓦楞原纸" in str(review["tables"])
    assert "玉米淀粉" not in str(review["tables"])  # It was issued after the period.
    assert page.has_progress_of("review")

    process = next(choice for choice in review["choices"] if choice["topic"] == "process")
    request["answers"] = [{**process, "value": "Second works"}]
    name = page.post("import/accept", request, job="accept")["study"]
    assert page.has_progress_of("accept")
    study = page.get("study", study=name)
    assert study["standard"]["id"] == "carton"
    assert study["rows"]["study"][0]["cells"]["period"].startswith("2023-07")
    assert {row["cells"]["process"] for row in study["rows"]["flows"]} == {"Second works"}
    assert "Second works" in str(page.post("import/review", request)["tables"])


def read_results(page, study):
    assert page.get("pulse", **study)["name"] == "plant.toml"
    assert page.get("check", **study)["checklist"]
    assert page.get("factors", **study)["rows"] == []
    for name in ("status", "result"):
        assert page.get(name, **study)["result"]["kg"] == pytest.approx(0.7)
    # The ink is 1 t × 4 / 10 t, and the liner 2 t × 1.5 / 10 t.
    assert page.get("lines", view="name", **{"is": "ink"}, **study)["kg"] == pytest.approx(0.4)
    assert page.get("lines", view="name", **{"except": "ink"}, **study)["kg"] == pytest.approx(0.3)
    assert page.get("measures", **study)["together"]["kg"] == pytest.approx(-0.2)

    (product,) = page.get("products", job="products", **study)["products"]
    assert product["kg"] == pytest.approx(0.7)
    assert page.has_progress_of("products")
    low, high = page.get("uncertainty", job="draws", **study)["interval"]
    assert low < 0.7 < high
    assert page.has_progress_of("draws")

    # The row is in tonnes, so nothing that is counted in kWh suits it.
    row = page.get("study", **study)["rows"]["flows"][0]["id"]
    best, *_ = page.get("search", words="Zyx resin", row=row, **study)["candidates"]
    assert (best["name"], best["figure"]) == ("Zyx resin", "3")
    for_any_row = page.get("search", words="electricity", **study)["candidates"]
    assert page.get("search", words="electricity", row=row, **study)["candidates"] != for_any_row


def hand_in(page, study):
    preview = page.request("GET /api/preview", {"written_in": "zh", **study})
    assert "碳足迹" in preview.text
    name = page.post("document", {"kind": "summary"}, written_in="zh", **study)["document"]
    content = page.request("GET /api/download", {"name": name}).content
    assert "碳足迹" in zipfile.ZipFile(io.BytesIO(content)).read("word/document.xml").decode()
    cell = page.post("attach", b"a bill", name="bill.txt", **study)["cell"]
    assert (page.folder / cell).read_bytes() == b"a bill"


def edit_and_revert(page, study):
    row = page.get("study", **study)["rows"]["flows"][0]["id"]
    edit = {"op": "set", "table": "flows", "row": row, "cells": {"amount": "4"}}
    batch = {"id": f"batch by {study}", "edits": [edit]}
    revision = page.post("edit", batch, **study)["revision"]
    assert page.post("edit", batch, **study)["revision"] == revision
    # (4 t × 1.5 + 1 t × 4) / 10 t.
    assert page.get("status", **study)["result"]["kg"] == pytest.approx(1.0)
    assert page.post("revert", **study)["backup"]
    assert page.get("status", **study)["result"]["kg"] == pytest.approx(0.7)
    assert page.post("save", {"as_copy": False}, **study)["name"] == "plant.toml"


def save_copies(page, study):
    assert page.post("save", {"as_copy": True}, **study)["name"] == "plant (cfp).toml"
    page.post("document", {"kind": "calculation", "as_copy": True}, **study)
    assert page.get("pulse", **study)["name"] == "plant (cfp) 2.toml"


def test_every_released_route_and_parameter_does_what_it_did(tmp_path):
    (tmp_path / "plant.toml").write_text(PLANT, "utf-8")
    page = Page(tmp_path)
    start_studies(page)
    import_ledgers(page)
    # Either of these alone must be enough to find the study.
    by_name = {"study": "plant.toml"}
    by_key = {"key": page.get("study", **by_name)["key"]}
    for study in (by_name, by_key):
        read_results(page, study)
        hand_in(page, study)
        edit_and_revert(page, study)
    save_copies(page, by_key)
    assert page.used == PINNED


def test_no_other_route_is_public():
    assert ROUTES.keys() <= PINNED
