import re

from playwright.sync_api import expect


def test_the_released_pages_keep_their_addresses_and_there_are_no_more_than_seven(visit, server):
    app = visit(f"{server}/compare-runs")
    app.shows("Nothing is pinned yet")
    links = app.page.get_by_test_id("stTopNavLink")
    assert set(links.evaluate_all("links => links.map((link) => link.pathname)")) == {
        *("/", "/cell", "/replay", "/what-if", "/compare-runs", "/study", "/how-it-works")
    }


def test_the_cell_page_changes_the_drawing_and_the_schedule(app):
    app.go("Cell")
    app.choose("Machines", re.compile("^3$"))
    expect(app.page.locator(".rc-scene .machine")).to_have_count(3)
    app.press("Dual")
    expect(app.page.locator(".rc-scene .gripper")).to_have_count(2)
    app.page.get_by_text("A handling time for each station").click()
    app.type("M3 (s)", "8")
    expect(app.page.locator(".rc-scene .machine").last).to_contain_text("8 s")
    app.type("Name of M3", "**Wash**")
    expect(app.page.locator(".rc-scene .machine").last).to_contain_text("**Wash**")
    app.press("Own matrix")
    app.edit_cell(920, 1, "-3", row_height=31)
    expect(app.page.get_by_role("alert")).to_contain_text("from input to output is -3")
    app.edit_cell(920, 1, "30", row_height=31)
    app.shows("The detour from input to output")
    app.go("Schedule")
    expect(app.page.get_by_test_id("stSidebar")).to_contain_text(
        "does not cover 3 machines or a dual gripper"
    )
    expect(app.card("anneal")).to_contain_text("**Wash**")
    expect(app.field("Cooling ratio")).to_be_disabled()
    app.page.get_by_text("Tuned annealing cools automatically").click()
    expect(app.field("Cooling ratio")).to_be_enabled()


def test_a_routed_lot_shows_steps_an_orders_path_and_parking(app):
    app.sample("Turn, mill and wash")
    app.solved()
    chart = app.chart("schedules")
    expect(chart.locator(".ytick").nth(1)).to_have_text("Old lathe")
    expect(chart.locator(".textpoint", has_text="Flange · OP10").first).to_be_visible()
    chart.locator(".legend2 .traces", has_text="Flange").click()
    expect(chart).to_contain_text("Flange · click it again")
    expect(chart.locator(".textpoint", has_text="Bush")).to_have_count(0)
    assert chart.evaluate("chart => chart.data.find((trace) => trace.meta === 'path').x.length")
    app.go("Replay")
    expect(app.page.locator(".rc-scene .parking").first).to_have_text("0 of 2 parked")


def test_the_replay_races_two_schedules_on_one_clock(app):
    app.go("Replay")
    race, cursor = app.page.locator(".rc-race figure"), app.page.locator(".rc-cursor")
    expect(race).to_have_count(2)
    expect(cursor).to_be_visible()
    start = cursor.bounding_box()["x"]
    app.page.get_by_role("slider", name="Time", exact=True).fill("23000")
    lpt = race.filter(has_text="LPT")
    expect(lpt.locator(".machine").first).to_have_text("M1350 %")
    expect(lpt.locator(".buffer")).to_have_text(["input1to start", "output1done"])
    assert cursor.bounding_box()["x"] > start + 300
    app.page.get_by_role("combobox", name="Speed").select_option("20")
    app.button("Play").click()
    expect(lpt).to_contain_text("finished at 50 s")
    expect(lpt.locator(".buffer").last).to_have_text("output3done")
    expect(app.button("Play")).to_be_visible()


def test_runs_can_be_pinned_and_seeds_compared(app):
    app.button("Pin").click()
    expect(app.button("Pinned")).to_be_disabled()
    app.go("Compare runs")
    app.lists("#1 Paper's annealing")
    expect(app.chart().locator(".legendtext").first).to_have_text("#1 Paper's annealing")
    app.tab("Many seeds")
    app.press("The paper's trial")
    app.settle()
    app.button("Run the seeds").click()
    app.shows("All 80 solved")
    expect(app.chart().locator(".xtick")).to_have_text(
        [f"start at {t} s" for t in (50, 100, 150, 200)]
    )


def test_the_study_keeps_its_partial_results_on_stop(visit, server):
    app = visit(f"{server}/study")
    app.press("Full: 960")
    app.settle()
    app.button("Run the study").click()
    app.shows("Does splitting pay?")
    app.button("Stop").click()
    app.shows(re.compile(r"Stopped after \d+ of 960"))
    app.lists("4.75 %")
    assert app.download("All runs as CSV").decode("utf-8-sig").startswith("parts_level,")


def test_the_vector_can_be_edited(visit, server):
    app = visit(f"{server}/how-it-works")
    expect(app.chart().locator(".annotation")).to_contain_text("52 s")
    app.type("Machines", "1|2|2")
    expect(app.chart().locator(".annotation")).to_contain_text("1|2|2")
    app.type("Split part and share", "3|0")
    expect(app.chart().locator(".annotation")).to_contain_text("50 s")
    app.type("Load order", "1|1|2")
    expect(app.page.get_by_role("alert")).to_contain_text("each of 1 to 3 once")
