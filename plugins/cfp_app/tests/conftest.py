"""A running app on loopback, a client for it, and a browser."""

import http.client
import itertools
import json
import os
import shutil
import socket
import subprocess
import sys
import threading
from urllib.parse import parse_qs, urlencode, urlsplit

import attrs
import pytest
import uvicorn

from cfp_app.server.routes import application
from cfp_app.studies.app_state import AppState
from cfp_app.studies.folder import Folder

# (2 t × 1.5 + 1 t × 4) kgCO2e/kg over 10 t of boxes is 0.7 kgCO2e per kg.
PLANT = """\
outputs = [{ process = "press", product = "box", amount = 10, unit = "t" }]
flows = [
  { process = "press", kind = "material", name = "liner", amount = 2, unit = "t", factor = "1.5 kgCO2e/kg" },
  { process = "press", kind = "material", name = "ink", amount = 1, unit = "t", factor = "4 kgCO2e/kg" },
]
[study]
standard = "iso14067"
period = "2025"
declared_unit = "1 kg"
"""  # noqa: E501
_batches = itertools.count()


@attrs.frozen
class Answer:
    status: int
    headers: http.client.HTTPMessage
    content: bytes

    @property
    def json(self):
        return json.loads(self.content)

    @property
    def refusal(self):
        assert self.status >= 400
        return " ".join(" ".join(problem.values()) for problem in self.json["problems"])


@attrs.frozen
class Client:
    port: int
    token: str
    process: subprocess.Popen | None = None

    @property
    def address(self):
        return f"http://127.0.0.1:{self.port}/?token={self.token}"

    def raw(self, method, target, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        named = {name.replace("_", "-"): value for name, value in headers.items()}
        connection.request(method, target, body, named)
        answer = connection.getresponse()
        with answer:
            return Answer(answer.status, answer.headers, answer.read())

    def ask(self, method, path, body=None, **query):
        query = urlencode({"study": "plant.toml", "token": self.token, **query})
        content = json.dumps(body) if isinstance(body, dict) else body
        return self.raw(method, f"/api/{path}?{query}", content, Connection="close")

    def get(self, path, **query):
        answer = self.ask("GET", path, **query)
        assert answer.status == 200, answer.content
        return answer.json

    def post(self, path, body=None, **query):
        answer = self.ask("POST", path, body or {}, **query)
        assert answer.status == 200, answer.content
        return answer.json

    def edit(self, *edits, **query):
        return self.post("edit", {"id": f"batch-{next(_batches)}", "edits": edits}, **query)

    def set(self, table, index, cells, **query):
        row = self.get("study", **query)["rows"][table][index]["id"]
        return self.edit({"op": "set", "table": table, "row": row, "cells": cells}, **query)

    def total(self, **query):
        return self.get("status", **query)["result"]["kg"]

    def kill(self):
        self.process.kill()
        self.process.communicate()


@pytest.fixture
def folder(tmp_path):
    """The working folder, with a small study. There is room beside it for what is outside."""
    (working := tmp_path / "工作 folder").mkdir()
    (working / "plant.toml").write_text(PLANT, "utf-8")
    return working


@pytest.fixture
def serve(folder):
    """Starts the app in a thread. A second one knows only what the first left on disk."""
    running = []

    def start():
        listener = socket.create_server(("127.0.0.1", 0))
        client = Client(listener.getsockname()[1], "the-token")
        app = application(AppState(Folder(folder), "en"), client.token, client.port)
        server = uvicorn.Server(uvicorn.Config(app, log_config=None, lifespan="off", ws="none"))
        threading.Thread(target=server.run, args=[[listener]], daemon=True).start()
        running.append(server)
        return client

    yield start
    for server in running:
        server.should_exit = server.force_exit = True


@pytest.fixture
def app(serve):
    return serve()


@pytest.fixture
def launch():
    """Starts `cfp app` as a user does, in a process of its own."""
    started = []

    def start(*arguments, port=0, env=None):
        command = [sys.executable, "-m", "cfp", "app", *map(str, arguments), "--no-browser"]
        process = subprocess.Popen(
            [*command, "--port", str(port), "--lang", "en"],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env={**os.environ, **(env or {})},
        )
        started.append(process)
        printed = urlsplit(process.stdout.readline().decode().strip())
        assert printed.hostname == "127.0.0.1", process.communicate()
        return Client(printed.port, parse_qs(printed.query)["token"][0], process)

    yield start
    for process in started:
        if not process.stdout.closed:
            process.kill()
            process.communicate()


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        pytest.skip("Chromium is not installed")
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        # Chromium's sandbox refuses root. Without it, Playwright passes --no-sandbox.
        yield playwright.chromium.launch(executable_path=chromium, chromium_sandbox=not is_root)


@pytest.fixture
def context(browser):
    """A browser's profile. The test fails if a page errs, or asks any other computer."""
    size = {"width": 1366, "height": 768}
    context = browser.new_context(viewport=size, permissions=["clipboard-read", "clipboard-write"])
    context.set_default_timeout(30_000)
    pytest.importorskip("playwright.sync_api").expect.set_options(timeout=30_000)
    faults = []

    def watch_console(message):
        if message.type == "error" and not message.text.startswith("Failed to load resource"):
            faults.append(message.text)

    context.on("weberror", lambda failure: faults.append(failure.error.stack))
    context.on("console", watch_console)
    context.on("request", lambda r: r.url.startswith("http://127.0.0.1:") or faults.append(r.url))
    yield context
    context.close()
    assert faults == []


@pytest.fixture
def visit(context):
    """Opens one of the app's pages in a new tab."""

    def opened(client, place="data?study=plant.toml"):
        page = context.new_page()
        page.goto(f"{client.address}#/{place}")
        page.locator("main > *").first.wait_for()
        return page

    return opened
