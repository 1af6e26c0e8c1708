import re

from playwright.sync_api import expect


def test_the_week_reads_as_runs_zooms_to_picks_and_has_orders_and_nights(visit, server):
    app = visit(server, timezone_id="America/Los_Angeles")
    app.sample("One-shift week")
    app.solved()
    expect(app.card("edd")).to_contain_text(re.compile(r"\d of 10 on time"))
    chart = app.chart("schedules")
    expect(chart.locator(".xtick").first).to_contain_text("Tue2 Mar")
    expect(chart.locator(".textpoint", has_text="Gear").first).to_be_visible()
    expect(chart.locator(".legend")).to_have_text("BusyChangeoverDowntimeUnattended")
    app.zoom(chart, 0.005, 0.03)
    expect(chart.locator(".legend")).not_to_contain_text("Downtime")
    app.zoom(chart, 0.02, 0.2)
    expect(chart.locator(".legend")).to_contain_text("Pick")
    expect(chart.locator(".xtick").first).to_have_text(re.compile(r"0[67]:\d\dMon 1 Mar"))
    chart.locator(".nsewdrag").dblclick()
    expect(chart).to_contain_text("drag to zoom in")

    app.tab("Orders")
    app.press("Earliest due date")
    expect(app.page.locator(".rc-late li").first).to_contain_text("late. Be")
    expect(app.chart().locator(".y2tick").first).to_contain_text("late")
    expect(app.chart().locator(".ytick")).to_have_count(10)
    app.tab("Nights")
    expect(app.page.locator(".rc-night").first).to_contain_text(
        re.compile(r"Mon 1 Mar 14:00 to Tue 2 Mar 06:00.*Put \d+ blanks on the tray")
    )


def test_shifts_and_downtime_appear_on_request_and_change_the_plan(app):
    expect(app.page.get_by_role("tab", name=re.compile("Orders|Nights"))).to_have_count(0)
    app.go("Cell")
    expect(app.page.get_by_test_id("stMain")).not_to_contain_text("owntime")
    app.button("Plan against the clock").click()
    app.type("The plan starts", "2027-03-01 13:00")
    app.settle()
    app.press("One shift")
    expect(app.field("Friday")).to_have_value("06:00–14:00")
    app.type("Friday", "22-6")
    expect(app.field("Saturday")).to_have_value("00:00–06:00")
    app.type("Sunday", "noon")
    expect(app.page.get_by_role("alert")).to_contain_text('The hours for Sunday are "noon"')
    app.field("Down from").fill("2027-03-01 13:00")
    app.type("Until", "2027-03-01 12:00")
    expect(app.page.get_by_role("alert")).to_contain_text("It must end after it starts")
    app.type("Until", "2027-03-01 15:00")
    app.shows("M1 Mon 1 Mar 13:00 to 15:00 (2 h)")
    app.go("Schedule")
    app.solved()
    expect(app.card("anneal")).to_contain_text(re.compile(r"M1 0.%"))
    app.tab("Nights")
    app.shows("nothing runs unattended")
