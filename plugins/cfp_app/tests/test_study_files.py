"""Naming, copying, deleting and bringing back a study; a read-only folder; being stopped."""

import sys
from pathlib import Path

import pytest


def act(app, action, **sent):
    return app.post(f"studies/{action}", sent)


def listed(app):
    return sorted(study["name"] for study in app.get("start")["studies"])


def test_unsaved_edits_follow_a_new_name_and_go_into_a_copy(app, serve):
    key = app.get("study")["key"]
    app.set("flows", 0, {"amount": "4"})
    assert act(app, "rename", study="plant.toml", name="二厂 2025")["study"] == "二厂 2025.toml"
    assert app.get("pulse", key=key)["name"] == "二厂 2025.toml"
    act(app, "copy", study="二厂 2025.toml", name="trial")
    app.set("flows", 0, {"amount": "6"}, study="trial.toml")
    again = serve()
    assert listed(again) == ["trial.toml", "二厂 2025.toml"]
    # (4 t × 1.5 + 4) / 10, and (6 t × 1.5 + 4) / 10.
    assert [again.total(study=name) for name in listed(again)] == pytest.approx([1.3, 1.0])


def test_a_deleted_study_comes_back_with_its_edits_and_replaces_none(app, folder):
    content = (folder / "plant.toml").read_bytes()
    app.set("flows", 0, {"amount": "4"})
    act(app, "delete", study="plant.toml")
    assert listed(app) == []
    (folder / "plant.toml").write_bytes(content)
    (deleted,) = app.get("start")["deleted"]
    assert act(app, "restore", deleted=deleted["id"])["study"] == "plant 2.toml"
    assert [app.total(), app.total(study="plant 2.toml")] == pytest.approx([0.7, 1.0])
    assert app.get("start")["deleted"] == []


@pytest.mark.parametrize("action", ["rename", "copy"])
@pytest.mark.parametrize("name", ["", "other", "../out", "a/b", "con", "x" * 99])
def test_a_name_that_is_taken_or_impossible_is_refused(app, folder, action, name):
    (folder / "other.toml").write_text("# mine")
    assert app.ask("POST", f"studies/{action}", {"study": "plant.toml", "name": name}).status == 422
    assert {path.name for path in folder.parent.rglob("*.toml")} == {"plant.toml", "other.toml"}
    assert (folder / "other.toml").read_text() == "# mine"


@pytest.mark.parametrize("name", ["ledger.csv", ".", "../beside.toml"])
def test_only_a_study_in_the_folder_is_deleted(app, folder, name):
    (folder / "ledger.csv").write_text("a,b")
    (folder.parent / "beside.toml").write_text("")
    assert app.ask("POST", "studies/delete", {"study": name}).status == 422
    assert (folder / name).exists()


def test_a_study_that_is_a_folder_says_where_to_rename_it(app, folder):
    (folder / "tables").mkdir()
    (folder / "tables" / "study.csv").write_text("standard,iso14067\n")
    assert app.get("study", study="tables")["csv_folder"] == "tables"
    assert app.get("study")["csv_folder"] is None
    refusal = app.ask("POST", "studies/rename", {"study": "tables", "name": "other"}).refusal
    assert "folder of CSV files" in refusal
    assert (folder / "tables" / "study.csv").exists()


def test_a_folder_that_turns_read_only_is_named(app, folder, monkeypatch):
    row = app.get("study")["rows"]["flows"][0]["id"]
    opening = Path.open

    def read_only(path, mode="r", *more, **keywords):
        if "r" not in mode:
            raise PermissionError(13, "Permission denied")
        return opening(path, mode, *more, **keywords)

    monkeypatch.setattr(Path, "open", read_only)
    edit = {"op": "set", "table": "flows", "row": row, "cells": {"amount": "4"}}
    refusal = app.ask("POST", "edit", {"id": "1", "edits": [edit]}).refusal
    assert "read-only" in refusal
    assert str(folder) in refusal
    assert ".jsonl" not in refusal


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGTERM to catch")
def test_being_terminated_leaves_no_address_behind(launch, folder):
    app = launch(folder)
    app.get("study")
    app.process.terminate()
    assert b"Traceback" not in app.process.communicate(timeout=60)[1]
    assert not (folder / ".cfp" / "address").exists()
