import io
import json
import zipfile
from pathlib import Path

import openpyxl
from playwright.sync_api import expect

from robocell import Result

PART_LISTS = Path(__file__).parents[1] / "part_lists" / "files"


def upload(app, name):
    app.upload(Path(name).name, (PART_LISTS / name).read_bytes())
    app.shows("Check how this file was read")
    app.settle()


def test_a_file_is_reviewed_before_it_replaces_the_lot(app):
    app.go("Cell")
    upload(app, "title_and_total.csv")
    app.lists("a totals row")
    expect(app.button("Use these parts")).to_be_focused()
    app.choose("Unit", "minutes")
    app.lists("75 min")
    app.button("Use these parts").click()
    app.shows("6 units of 2 parts")
    expect(app.card("lpt")).to_contain_text("4:40:")


def test_an_ambiguous_file_asks_and_a_bad_one_keeps_the_lot(app):
    upload(app, "lot_total.csv")
    expect(app.button("Use these parts")).to_be_disabled()
    app.choose("Time is", "whole quantity")
    app.lists("315 s")
    upload(app, "bad_rows.csv")
    expect(app.page.get_by_role("alert")).to_contain_text('Row 4, column "time": "tbd"')
    app.button("Keep the current lot").click()
    app.shows("3 units of 3 parts")


def test_a_routing_export_becomes_routes_on_named_machines(app):
    upload(app, "../exports/job_export.csv")
    app.button("Take the suggested answers").click()
    expect(app.button("Use these parts")).to_be_focused()
    app.choose("Role of Make Qty", "not used")
    app.shows("3 orders, 3 units")
    app.settle()
    app.button("Use these parts").click()
    expect(app.card("lpt")).to_contain_text("Wash")
    upload(app, "../exports/job_export.csv")
    app.shows("Read with your answers")
    expect(app.button("Use these parts")).to_be_enabled()


def test_a_route_and_a_due_time_can_be_typed(app):
    app.tab("Parts")
    app.press("Steps")
    app.press("Dates")
    expect(app.page.locator("canvas th", has_text="Priority")).to_be_attached()
    app.select_cell(100, 1)
    rows = "hub\t10\tturn\t40\t2\tM1\t\t1 min\nhub\t20\tmill\t30\t\tM2"
    app.page.evaluate("text => navigator.clipboard.writeText(text)", rows)
    app.page.keyboard.press("Control+v")
    app.shows("3 units of 2 parts")
    expect(app.card("anneal")).to_contain_text("0 of 1 on time")
    app.lists("turn")


def test_ctrl_z_in_the_table_takes_back_the_edit_and_nothing_else(app):
    app.field("Handling ε (s)").click()
    app.page.keyboard.type("2\n")
    app.shows("ε 12 s")
    app.tab("Parts")
    app.edit_cell(340, 1, "7")
    app.shows("9 units of 3 parts")
    app.settle()
    app.page.keyboard.press("Control+z")
    app.shows("3 units of 3 parts")
    expect(app.field("Handling ε (s)")).to_have_value("12")
    app.settle()
    app.page.keyboard.press("Control+y")
    app.shows("9 units of 3 parts")


def test_names_stay_text_on_the_page_and_in_the_report(app, visit, tmp_path):
    names = ["<b>A</b> & B", "=SUM(A1:A9)", "[x](y) $a$ *z*"]
    upload(app, "markup_names.csv")
    app.button("Use these parts").click()
    expect(app.page.locator(".legend2text")).to_have_text(names)
    app.solved()
    app.tab("Export")
    report = tmp_path / "report.html"
    report.write_bytes(app.download("HTML report"))
    offline = visit(report.as_uri(), offline=True).page
    assert sorted(offline.locator(".opening td.name").all_text_contents()) == sorted(names)
    expect(offline.locator(".js-plotly-plot").nth(1).locator(".legend2text")).to_have_text(names)
    expect(offline.get_by_role("cell", name=names[0]).first).to_be_attached()


def test_every_download_opens(app):
    app.tab("Export")
    assert openpyxl.load_workbook(io.BytesIO(app.download("Excel workbook")))["Parts"].max_row == 4
    assert "m1.csv" in zipfile.ZipFile(io.BytesIO(app.download("CSV tables"))).namelist()
    assert Result.from_dict(json.loads(app.download("Result JSON"))).makespan == 50
    app.tab("Parts")
    assert app.download("CSV template").decode("utf-8-sig").startswith("Part,Time (s)")


def test_the_template_suits_an_excel_that_splits_at_semicolons(visit, server):
    app = visit(server, locale="de-DE")
    app.solved()
    app.tab("Parts")
    assert app.download("CSV template").decode("utf-8-sig").startswith("Part;Time (s)")


def test_a_scenario_reopens_in_another_browser(app, visit, server):
    app.type("Handling ε (s)", "2.5")
    expect(app.card("anneal")).to_contain_text("63 s")
    app.solved()
    app.tab("Export")
    saved = app.download("Save scenario")
    other = visit(server)
    other.solved()
    other.upload("broken.json", saved[:200])
    expect(other.page.get_by_role("alert")).to_contain_text("damaged")
    other.upload("saved.json", saved)
    expect(other.card("anneal")).to_contain_text("63 s")
    expect(other.field("Handling ε (s)")).to_have_value("2.5")
