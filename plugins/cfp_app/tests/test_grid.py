"""The Data page in a real browser."""

import re

import pytest

import cfp
from cfp.extension import read_form

expect = pytest.importorskip("playwright.sync_api").expect


def cell(page, row, column):
    return page.locator(f'.grid-row[data-row="{row}"] [data-column="{column}"]')


def click(page, row, column):
    # The active cell lies under the input, which takes the click as it does a user's.
    cell(page, row, column).click(force=True)


def expect_total(page, figure):
    expect(page.locator(".total-figure")).to_have_text(figure)


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+V")


def flows(client):
    return [row["cells"] for row in client.get("study")["rows"]["flows"]]


def test_the_keyboard_moves_edits_and_saves(app, visit, folder):
    page = visit(app)
    for key in ("Tab", "ArrowRight", "ArrowRight", "6", "Enter"):
        page.keyboard.press(key)
    expect_total(page, "1.300")
    expect(page.locator(".column-help")).to_contain_text("The plant's total for the period")
    for key in ("9", "Escape", "F2", "ArrowLeft", "2", "Control+S"):
        page.keyboard.press(key)
    # 6 t × 1.5 + 21 t × 4, over 10 t.
    expect_total(page, "9.300")
    expect(page.locator(".file-state")).to_have_text("Saved")
    assert cfp.calculate(cfp.load(folder / "plant.toml")).total == pytest.approx(9.3)


def test_a_range_is_pasted_copied_undone_and_redone(app, visit):
    page = visit(app)
    click(page, 2, "process")
    rows = [
        'press\tmaterial\t"two\nlines, 5"" wide"\t"1,200"\tkg\t5 kgCO2e/kg',
        "press\tmaterial\t胶水\t1\tt\t2 kgCO2e/kg",
    ]
    paste(page, "\r\n".join([*rows, ""]))
    expect_total(page, "1.100")  # (3 + 1.2 × 5 + 2) / 10
    assert [row["name"] for row in flows(app)] == ["liner", 'two\nlines, 5" wide', "胶水"]
    page.keyboard.press("Control+C")
    copied = page.evaluate("navigator.clipboard.readText()")
    assert copied.split("\r\n") == [row.replace('"1,200"', "1,200") for row in rows]
    page.keyboard.press("Control+Z")
    expect_total(page, "0.7000")
    assert [row["name"] for row in flows(app)] == ["liner", "ink"]
    page.keyboard.press("Control+Y")
    expect_total(page, "1.100")


def test_a_pasted_header_row_places_the_columns(app, visit):
    page = visit(app)
    click(page, 3, "process")
    paste(
        page,
        "单价\t名称\t单位\t数量\t工序\t类别\t因子\n9\t胶\tt\t3\tpress\t原料\t1 kgCO2e/kg\n",
    )
    expect_total(page, "1.000")
    expect(page.locator(".toast")).to_contain_text("not pasted: 单价")


def test_deleted_rows_come_back_in_their_place(app, visit):
    page = visit(app)
    page.get_by_role("button", name="Delete row").click()
    expect_total(page, "0.4000")
    page.get_by_role("button", name="Undo").click()
    expect_total(page, "0.7000")
    assert [row["name"] for row in flows(app)] == ["liner", "ink"]


def test_the_mouse_selects_and_the_name_stays_in_sight(app, visit):
    page = visit(app)
    # The grid is drawn again when the first result comes, which would end a drag.
    expect(page.locator(".total-figure")).to_have_text(re.compile(r"\d"))
    cell(page, 1, "amount").drag_to(cell(page, 2, "amount"), force=True)
    page.keyboard.press("Control+D")
    expect_total(page, "1.100")
    page.keyboard.press("End")
    expect(cell(page, 1, "process")).not_to_be_in_viewport()
    cell(page, 2, "name").click()
    page.locator(".cell-input").dblclick()
    page.keyboard.type("s\n")
    expect(cell(page, 2, "name")).to_have_text("inks")


def test_an_input_method_loses_no_letter(app, visit):
    page = visit(app)
    method, editor = page.context.new_cdp_session(page), page.locator(".cell-input")

    def compose(text):
        keys = {"key": "Process", "windowsVirtualKeyCode": 229}
        method.send("Input.dispatchKeyEvent", {"type": "rawKeyDown", **keys})
        caret = {"selectionStart": len(text), "selectionEnd": len(text)}
        method.send("Input.imeSetComposition", {"text": text, **caret})

    click(page, 1, "amount")
    page.keyboard.type("6")
    page.keyboard.press("ArrowLeft")
    for typed in ("n", "ni", "niu"):
        compose(typed)
        expect(editor).to_have_value(typed)
    # The result of the last edit arrives, and redraws the table, in the middle of the word.
    expect_total(page, "1.300")
    for key in ("ArrowDown", "Enter"):
        method.send("Input.dispatchKeyEvent", {"type": "rawKeyDown", "key": key})
    compose("niuka")
    method.send("Input.insertText", {"text": "牛卡"})
    compose("z")
    method.send("Input.insertText", {"text": "纸"})
    page.keyboard.press("Enter")
    expect(cell(page, 1, "name")).to_have_text("牛卡纸")
    expect(cell(page, 2, "name")).to_have_text("ink")


def test_a_problem_shows_at_its_cell_and_a_drop_down_mends_it(app, visit):
    page = visit(app)
    click(page, 2, "unit")
    page.keyboard.type("barrels of fun\n")
    expect(cell(page, 2, "unit")).to_have_class(re.compile("problem"))
    expect_total(page, "—")
    page.keyboard.press("F8")
    expect(page.locator(".cell-note")).to_contain_text("barrels of fun")
    for key in ("Alt+ArrowDown", "ArrowDown", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(cell(page, 2, "unit")).to_have_text("kg")
    expect_total(page, "0.3004")


def test_a_long_table_draws_only_the_rows_in_sight(app, visit):
    row = {"process": "press", "kind": "material", "amount": 1, "unit": "kg"}
    rows = [
        {"id": f"n{n}", "cells": {**row, "name": f"part {n}", "factor": "1 kgCO2e/kg"}}
        for n in range(1000)
    ]
    app.edit({"op": "insert", "table": "flows", "rows": rows})
    page = visit(app)
    page.keyboard.press("Control+ArrowDown")
    expect(cell(page, 1002, "name")).to_have_text("part 999")
    assert page.locator(".grid-row").count() < 50
    page.keyboard.press("Control+F")
    page.keyboard.type("part 500\n")
    expect(page.locator(".cell-input")).to_have_attribute("aria-label", "Name, row 503")


def test_a_closed_tab_loses_not_even_the_cell_being_typed(app, visit):
    page = visit(app)
    click(page, 1, "amount")
    page.keyboard.type("6")
    with page.expect_event("close"):
        page.close(run_before_unload=True)
    expect_total(visit(app), "1.300")


def test_a_killed_server_loses_no_edit(launch, visit, folder):
    first = launch(folder)
    page = visit(first)
    click(page, 1, "amount")
    page.keyboard.type("6\n")
    expect_total(page, "1.300")
    first.kill()
    page.keyboard.type("2\n")
    expect(page.locator(".banner.error")).to_contain_text("cfp has stopped")
    page.close()
    page = visit(launch(folder, port=first.port))
    expect_total(page, "1.700")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator(".file-state")).to_have_text("Saved")
    assert [row["amount"] for row in read_form(folder / "plant.toml").tables["flows"]] == [6, 2]


def test_another_tab_and_another_program_are_noticed(app, visit, folder):
    page, file = visit(app), folder / "plant.toml"
    file.write_text(file.read_text("utf-8").replace('"ink"', '"black ink"'), "utf-8")
    expect(cell(page, 2, "name")).to_have_text("black ink")
    expect(page.locator(".toast")).to_contain_text("changed outside")
    other = visit(app)
    click(other, 1, "amount")
    other.keyboard.type("6\n")
    expect_total(page, "1.300")
    expect(page.locator(".toast")).to_contain_text("another tab")
    file.write_text(file.read_text("utf-8").replace("black", "red"), "utf-8")
    expect(page.locator(".banner.warning")).to_contain_text("Neither version will be overwritten")


def test_edits_that_no_longer_fit_are_shown_until_dismissed_and_the_study_opens(app, visit, folder):
    pytest.importorskip("cfp_carton")
    file = folder / "plant.toml"
    plain = file.read_text("utf-8")
    file.write_text(plain.replace("iso14067", "carton"), "utf-8")
    page = visit(app, "data?study=plant.toml&table=layers")
    page.route("**/api/edit?*", lambda route: route.abort())
    page.keyboard.type("K5A\n")
    page.get_by_role("link", name="Flows").click()
    click(page, 1, "amount")
    page.keyboard.type("6\n")
    expect(page.locator(".banner.error")).to_be_visible()
    page.goto("about:blank")
    # This has no table of layers, and its rows have other ids.
    file.write_text(plain, "utf-8")
    app.get("pulse")
    for _ in range(2):
        page.close()
        page = visit(app)
        expect(page.get_by_role("dialog").get_by_role("textbox")).to_have_value("K5A\n6")
    page.get_by_role("button", name="OK").click()
    click(page, 2, "amount")
    page.keyboard.type("2\n")
    expect_total(page, "1.100")
    page.reload()
    expect_total(page, "1.100")
    assert page.get_by_role("dialog").count() == 0


def test_an_edit_waits_while_the_disk_refuses_it(app, visit, monkeypatch):
    def full(_):
        raise OSError

    app.set("flows", 0, {"source": "Ledger"})
    page = visit(app)
    with monkeypatch.context() as patch:
        patch.setattr("os.fsync", full)
        click(page, 1, "amount")
        page.keyboard.type("6\n")
        expect(page.locator(".banner.error")).to_be_visible()
    expect_total(page, "1.300")
    assert page.get_by_role("dialog").count() == 0
