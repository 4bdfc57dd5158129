"""Nobody else gets in, and nothing outside the folder is read or written."""

import base64
import json
import socket

import pytest

import cfp
from cfp_app.server import routes, starting
from cfp_app.server.calls import LARGEST_REQUEST

PAGES = ("GET /", "GET /static/main.js", "GET /other")
EVERY_ADDRESS = [line.split() for line in (*routes.ROUTES, *routes.PRIVATE_ROUTES, *PAGES)]
OUTSIDE = "outside the working folder"


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def link_to(target, link):
    try:
        link.symlink_to(target, target.is_dir())
    except OSError:
        pytest.skip("This system gives no right to make a link")
    if not link.is_symlink():
        pytest.skip("This system makes no links")


@pytest.fixture
def cookie(app):
    return app.raw("GET", f"/?token={app.token}").headers["set-cookie"].split(";")[0]


def test_it_listens_on_loopback_alone_and_each_start_has_its_own_token(launch, folder):
    with starting._listen(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"
    first = launch(folder)
    first.kill()
    second = launch(folder)
    assert first.token != second.token
    assert len(second.token) >= 32
    assert second.raw("GET", f"/?token={first.token}").status == 403
    assert second.raw("GET", f"/?token={second.token}").status == 200


def test_every_request_needs_the_token_or_its_cookie(app, cookie, folder):
    before = files_in(folder)
    for method, path in EVERY_ADDRESS:
        assert app.raw(method, path).status == 403, path
        assert app.raw(method, f"{path}?token=wrong").status == 403, path
        assert app.raw(method, f"{path}?token=%E9%94%99").status == 403, path
        assert app.raw(method, path, Cookie=f"cfp_{app.port}=").status == 403, path
    assert files_in(folder) == before
    assert app.raw("GET", "/api/start", Cookie=cookie).status == 200
    assert "set-cookie" not in app.raw("GET", "/?token=wrong").headers


def test_the_cookie_is_kept_from_scripts_and_other_sites(app):
    flags = app.raw("GET", f"/?token={app.token}").headers["set-cookie"].split("; ")
    assert {"HttpOnly", "SameSite=Strict"} <= set(flags)


def test_a_foreign_host_or_origin_is_refused_even_with_the_token(app):
    target, own = f"/api/start?token={app.token}", f"127.0.0.1:{app.port}"
    for host in (f"other.example:{app.port}", "127.0.0.1", f"127.0.0.1.example:{app.port}", ""):
        assert app.raw("GET", target, Host=host).status == 403, host
    for origin in ("http://other.example", "null", "http://127.0.0.1:1", f"https://{own}"):
        assert app.raw("GET", target, Origin=origin).status == 403, origin
    assert app.raw("GET", target, Origin=f"http://{own}").status == 200
    assert app.raw("GET", target, Host=f"localhost:{app.port}").status == 200


def test_a_page_on_another_port_cannot_use_the_cookie(app, cookie):
    assert app.raw("GET", "/api/start", Cookie=cookie, Sec_Fetch_Site="same-site").status == 403
    assert app.raw("GET", "/api/start", Cookie=cookie, Sec_Fetch_Site="same-origin").status == 200


def test_every_answer_has_a_policy_that_allows_no_other_source(app, cookie):
    for path in ("/", "/api/start", "/api/preview?study=plant.toml", "/missing"):
        headers = app.raw("GET", path, Cookie=cookie).headers
        assert "default-src 'none'" in headers["content-security-policy"]
        assert "script-src 'unsafe" not in headers["content-security-policy"]
        assert headers["x-content-type-options"] == "nosniff"


def test_only_the_apps_own_files_are_served(app, cookie):
    for path in ("/static/../hooks.py", "/static/%2e%2e/hooks.py", "/plant.toml"):
        assert app.raw("GET", path, Cookie=cookie).status == 404
    for name in ("plant.toml", "../plant.toml", ".cfp/address"):
        assert app.ask("GET", "download", name=name).status == 422


def test_a_study_outside_the_folder_is_not_opened(app, folder):
    (outside := folder.parent / "other.toml").write_bytes((folder / "plant.toml").read_bytes())
    for name in ("../other.toml", str(outside), "a/../../other.toml", "a\0b"):
        assert OUTSIDE in app.ask("GET", "study", study=name).refusal
    link_to(outside, folder / "link.toml")
    assert OUTSIDE in app.ask("GET", "study", study="link.toml").refusal
    assert [study["name"] for study in app.get("start")["studies"]] == ["plant.toml"]


def test_a_table_outside_the_folder_is_not_read(app, folder):
    rows = "process,product,amount,unit\npress,private,10,t\n"
    (folder.parent / "made.csv").write_text(rows, "utf-8")
    (folder / "made.csv").write_text(rows, "utf-8")
    for name, table in (("in.toml", "made.csv"), ("out.toml", "../made.csv")):
        text = f'outputs = "{table}"\n[study]\nstandard = "iso14067"\n'
        (folder / name).write_text(text, "utf-8")
    assert app.get("study", study="in.toml")["rows"]["outputs"][0]["cells"]["product"] == "private"
    assert OUTSIDE in app.ask("GET", "study", study="out.toml").refusal


def test_a_linked_table_in_a_folder_of_tables_is_not_read(app, folder):
    cfp.save(cfp.load(folder / "plant.toml"), folder / "tables")
    (folder / "tables/flows.csv").rename(folder.parent / "flows.csv")
    link_to(folder.parent / "flows.csv", folder / "tables/flows.csv")
    assert OUTSIDE in app.ask("GET", "study", study="tables").refusal


def test_a_suppliers_file_outside_the_folder_is_not_read(app, folder):
    result = json.dumps(cfp.to_json(cfp.calculate(cfp.load(folder / "plant.toml"))))
    for parent in (folder, folder.parent):
        (parent / "liner.json").write_text(result, "utf-8")
    app.set("flows", 0, {"factor": "liner.json"})
    assert app.total() == pytest.approx((2 * 0.7 + 4) / 10)
    for name in ("../liner.json", "..\\liner.json", str(folder.parent / "liner.json")):
        app.set("flows", 0, {"factor": name})
        status = app.get("status")
        assert status["result"] is None
        assert [OUTSIDE in mark["message"] for mark in status["marks"]] == [True]


def test_a_picture_outside_the_folder_is_not_shown(app, folder):
    dot = base64.b64decode(
        "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg=="
    )
    for name, is_shown in (("logo.png", True), ("../logo.png", False)):
        (folder / name).write_bytes(dot)
        app.set("study", 0, {"logo": name})
        assert (b"data:image/png" in app.ask("GET", "preview").content) == is_shown


def test_records_outside_the_folder_are_not_imported(app, folder):
    (folder.parent / "made.csv").write_text("product,amount,unit\nbox,1,t\n", "utf-8")
    request = {"files": ["../made.csv"], "standard": "iso14067", "period": "2025"}
    pytest.importorskip("cfp_import")
    assert OUTSIDE in app.ask("POST", "import/review", request).refusal


@pytest.mark.parametrize("route", ["upload", "attach"])
def test_an_upload_lands_in_the_folder_and_replaces_nothing(app, folder, route):
    names = ["../b.csv", "..\\..\\c.csv", str(folder.parent / "a.csv"), "NUL.csv", "a.csv", "a.csv"]
    for number, name in enumerate(names):
        app.post(route, f"{number},2".encode(), name=name)
    assert list(folder.parent.iterdir()) == [folder]
    kept = {path.name: path.read_bytes() for path in (folder / "cfp-records").iterdir()}
    assert len(kept) == len(names)
    assert (kept["a.csv"], kept["a 2.csv"], kept["_NUL.csv"]) == (b"4,2", b"5,2", b"3,2")


def test_nothing_is_written_through_a_link(app, folder):
    (elsewhere := folder.parent / "elsewhere").mkdir()
    for name in ("cfp-records", "cfp-reports", "cfp-backups"):
        link_to(elsewhere, folder / name)
    assert OUTSIDE in app.ask("POST", "upload", b"1,2", name="a.csv").refusal
    assert OUTSIDE in app.ask("POST", "document", {"kind": "summary"}).refusal
    app.set("flows", 0, {"amount": "3"})
    assert OUTSIDE in app.ask("POST", "save", {}).refusal
    assert list(elsewhere.iterdir()) == []


def test_a_lack_of_memory_is_no_crash(app, monkeypatch, capsys):
    def fail(*_):
        raise MemoryError

    with monkeypatch.context() as patch:
        patch.setattr(cfp, "calculate", fail)
        assert "not enough memory" in app.ask("GET", "status").refusal
    assert "Traceback" not in capsys.readouterr().err
    assert app.total() == pytest.approx(0.7)


def test_uploads_have_limits(app, serve, folder, monkeypatch):
    for name in ("run.exe", "page.svg", "noextension"):
        assert "kind of file" in app.ask("POST", "upload", b"x", name=name).refusal
        assert "kind of file" in app.ask("POST", "attach", b"x", name=name).refusal
    # Business systems export ledgers as web pages, but none is attached to a study.
    assert "kind of file" in app.ask("POST", "attach", b"x", name="page.html").refusal
    target = f"/api/upload?name=a.csv&token={app.token}"
    assert "50 MB" in app.raw("POST", target, Content_Length=str(LARGEST_REQUEST + 1)).refusal
    # A body that does not state its length is counted as it comes.
    monkeypatch.setattr(routes, "LARGEST_REQUEST", 100)
    chunks = b"65\r\n" + b"x" * 101 + b"\r\n0\r\n\r\n"
    assert serve().raw("POST", target, chunks, Transfer_Encoding="chunked").status == 413
    assert files_in(folder).keys() == {folder / "plant.toml"}


@pytest.mark.parametrize(
    "body",
    [
        b"not JSON",
        b"[]",
        {"id": "a", "edits": "text"},
        {"id": "a", "edits": [{"op": "set", "table": "other", "row": "x", "cells": {}}]},
        {"id": "a", "edits": [{"op": "set", "table": "study", "row": "study", "cells": {"x": 1}}]},
        {"id": "a", "edits": [{"op": "remove", "table": "study", "rows": ["study"]}]},
        {"id": "a", "edits": [{"op": "insert", "table": "flows", "rows": [{"id": "n"}]}]},
    ],
)
def test_a_malformed_edit_changes_nothing(app, body):
    before = app.get("study")
    assert "changed nothing" in app.ask("POST", "edit", body).refusal
    assert app.get("study") == before


def test_a_port_that_is_taken_gets_a_message(run_cfp, folder):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = run_cfp("app", folder, "--no-browser", "--port", taken.getsockname()[1])
    assert (done.code, "another program has it" in done.err) == (2, True)
