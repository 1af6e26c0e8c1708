import json

from playwright.sync_api import expect


def test_what_if_ranks_upgrades_prices_them_and_draws_the_heat_map(app):
    app.go("What-if")
    app.shows("Today: 50 s")
    app.shows("20 % quicker machining does most: it saves 5.6 s")
    app.page.get_by_text("Months to pay back").click()
    app.type("Quicker machining", "8960")
    app.lists("needs an hour's value")
    app.type("Value of a cell hour", "50")
    app.lists("10.0 months")
    app.tab("Handling and travel")
    app.button("Draw the heat map").click()
    app.shows("All 49 solved")
    expect(app.chart().locator(".heatmap-label")).to_have_count(49)
    expect(app.chart().locator(".annotation")).to_have_text("today")
    app.type("Handling ε (s)", "2")
    app.shows("Stale")


def test_a_better_schedule_is_adopted_with_a_click(app):
    app.sample("Prototype dozen")
    app.solved()
    app.press("Paper")
    expect(app.card("paper")).to_have_count(0)
    app.press("Tuned")
    expect(app.card("anneal")).to_have_count(0)
    lpt = app.card("lpt").locator(".rc-value").inner_text()
    app.go("What-if")
    app.shows(f"Today: {lpt}")
    better = app.page.get_by_text("has turned up").inner_text().split("takes ")[1].split(",")[0]
    app.button("Adopt it").click()
    app.shows(f"Today: {better}")
    app.go("Schedule")
    expect(app.card("anneal")).to_contain_text(better)


def test_a_replanned_lot_is_saved_and_exported(app):
    app.tab("Re-plan")
    app.type("Re-plan from", "10 s")
    app.shows("needs 40 s, and ends as the old one does. No order moved.")
    app.field("Until").fill("1 min")
    app.button("Take it down").click()
    app.shows("M1 is down from 10 s to 70 s")
    app.shows("later than the old")
    app.button("Save as a new lot").click()
    expect(app.page.locator(".rc-heading")).to_contain_text("from 10 s")
    app.page.reload()
    app.tab("Export")
    problem = json.loads(app.download("Result JSON"))["problem"]
    assert problem["calendar"]["downtime"] == [{"machine": 1, "start": 0, "end": 60}]
    assert problem["state"]["units"]
