import re

from playwright.sync_api import expect

from robocell.web import asset

TIME_COLUMN = 270


def test_it_opens_solved_with_the_answer_on_the_first_screen(visit, server):
    app = visit(server)
    app.solved()
    expect(app.card("paper")).to_contain_text("shorter than LPT")
    expect(app.card("anneal")).to_contain_text(re.compile(r"optimal.*Robot \d+.%M1 \d+.%M2"))
    expect(app.chart("schedules").locator(".annotation")).to_have_count(3)
    for chart in ("schedules", "searches"):
        expect(app.chart(chart)).to_be_in_viewport(ratio=1)
    expect(app.field("Final temperature (s)")).to_be_in_viewport()
    app.page.set_viewport_size({"width": 1920, "height": 1200})
    app.page.wait_for_function(
        "chart => Math.abs(chart.getBoundingClientRect().bottom - innerHeight) < 30",
        arg=app.chart("schedules").element_handle(),
    )


def test_narrow_screens_keep_the_title_the_buttons_and_the_plots_apart(visit, server):
    app = visit(server)
    app.solved()
    title = app.page.locator(".rc-heading h1")
    for width in (820, 390):
        app.page.set_viewport_size({"width": width, "height": 800})
        expect(app.button("Pin")).to_be_in_viewport(ratio=1)
        app.page.wait_for_function(
            "title => title.clientWidth > 200 && title.scrollHeight <= title.clientHeight + 2",
            arg=title.element_handle(),
        )
    app.page.wait_for_function(
        """chart => {
            const boxes = ["xy", "x2y2", "x3y3"].map((name) =>
                chart.querySelector(`.nsewdrag[data-subplot=${name}]`).getBoundingClientRect());
            return boxes.every((box, n) =>
                box.width > 200 && box.top >= (boxes[n - 1]?.bottom ?? box.top));
        }""",
        arg=app.chart("searches").element_handle(),
    )


def test_a_slider_and_its_field_solve_again(app):
    app.page.get_by_role("slider", name="Handling ε (s)").press("ArrowRight")
    expect(app.card("anneal")).to_contain_text("54 s")
    expect(app.field("Handling ε (s)")).to_have_value("1.5")
    app.type("Travel δ (s)", "0,25")
    expect(app.card("anneal")).to_contain_text("47.5 s")


def test_bad_settings_are_named_and_change_nothing(app):
    for label, text, words, kept in [
        ("Cooling ratio", "1.5", "The cooling ratio is 1.5", "0.99"),
        ("Handling ε (s)", "-2", "is -2. It must be 0 or more", "1"),
        ("Travel δ (s)", "**far**", '"**far**", which is not a number', "1"),
    ]:
        app.type(label, text)
        expect(app.page.get_by_role("alert")).to_contain_text(words)
        expect(app.field(label)).to_have_value(kept)


def test_one_click_goes_back_to_the_papers_values(app):
    app.type("Start temperature (s)", "7")
    expect(app.page.get_by_role("slider", name="Start temperature (s)")).to_have_attribute(
        "aria-valuetext", "7"
    )
    app.settle()
    app.press("Paper's")
    expect(app.field("Start temperature (s)")).to_have_value("100")


def test_a_preset_is_explained_played_back_and_mended_from_the_map(visit, server):
    app = visit(server)
    app.solved()
    app.press("Too hot")
    app.shows("Too hot: near the end")
    expect(app.chart("searches").locator(".legend")).to_contain_text("Previous run")
    app.solved()
    app.page.get_by_role("slider", name="Share of the search").fill("0")
    best = re.search(r"best (\d+ s)", app.page.get_by_text("after 3").inner_text())[1]
    expect(app.chart("schedules")).to_contain_text(f"Paper's annealing, at 0 %  {best}")

    app.page.get_by_role("slider", name="Share of the search").fill("100")
    expect(app.chart("schedules")).not_to_contain_text("at 0 %")
    app.page.wait_for_function(
        """chart => chart.querySelectorAll(".textpoint text").length ===
            chart.data.find((trace) => trace.meta === "labels").text.filter(Boolean).length""",
        arg=app.chart("schedules").element_handle(),
    )

    app.page.get_by_role("tab", name="Charts").press("ArrowRight")
    app.shows("All 245 solved")
    app.settle()
    expect(app.page.get_by_role("tab", name="Temperature map")).to_be_focused()
    expect(app.chart().locator(".heatmap-label text:not(:empty)")).to_have_count(49)
    position = app.point_at(app.chart().locator(".heatmap-label").nth(17))
    expect(app.chart().locator(".hovertext")).to_contain_text("Start at 30 s, ratio 0.8")
    app.page.mouse.click(*position)
    expect(app.field("Start temperature (s)")).to_have_value("30")
    expect(app.field("Cooling ratio")).to_have_value("0.8")


def test_edits_in_the_table_count_and_a_bad_one_is_kept_for_mending(app):
    app.tab("Parts")
    app.edit_cell(TIME_COLUMN, 3, "1m 10s")
    expect(app.card("lpt")).to_contain_text("80 s")
    app.solved()
    app.edit_cell(TIME_COLUMN, 3, "90,5")
    expect(app.card("lpt")).to_contain_text("100.5 s")
    app.solved()
    app.edit_cell(TIME_COLUMN, 1, "soon")
    expect(app.page.get_by_role("alert")).to_contain_text('Row 1 (1), column "Time": "soon"')
    app.page.reload()
    app.lists("soon")
    expect(app.card("lpt")).to_contain_text("100.5 s")


def test_rows_can_be_pasted_and_deleted(app):
    app.tab("Parts")
    app.page.evaluate("navigator.clipboard.writeText('007\\t23,4\\t2\\nNA\\t0:01:00\\t3')")
    app.select_cell(120, 3)
    app.page.keyboard.press("Control+V")
    app.shows("7 units of 4 parts")
    app.solved()
    app.click_cell(16, 1)
    app.button("Delete row(s)").click()
    app.shows("6 units of 3 parts")


def test_stop_keeps_the_best_and_the_search_outlives_a_reload(app):
    app.page.get_by_text("More settings").click()
    app.type("Paper's annealing: time limit (s)", "600")
    app.shows("Appendix A, edited")
    app.settle()
    app.sample("Fittings week")
    expect(app.card("paper")).to_contain_text("best so far")
    app.go("Cell")
    app.go("Schedule")
    app.page.reload()
    expect(app.card("paper")).to_contain_text("best so far")

    expect(app.page.locator(".st-key-schedules")).to_contain_text("annealing, so far")
    chart = app.chart("searches")
    chart.evaluate("element => { element.isOriginal = true }")
    points = chart.evaluate("element => element.data[0].x.at(-1)")
    app.page.wait_for_function(
        "([element, x]) => element.data[0].x.at(-1) > x", arg=[chart.element_handle(), points]
    )
    assert chart.evaluate("element => element.isOriginal")

    app.button("Stop").click()
    app.shows("Stopped early")
    expect(app.card("paper")).to_contain_text("than LPT")
    app.type("Travel δ (s)", "3")
    app.shows("Stale")
    app.go("Replay")
    app.button("Later").click()
    app.page.wait_for_function(
        "chart => chart.layout?.xaxis.range[0] > 0", arg=app.chart().element_handle()
    )


def test_a_loss_to_lpt_is_said(app):
    app.sample("Pump parts")
    app.solved()
    app.page.get_by_text("More settings").click()
    app.type("Iteration budget", "1")
    app.shows("Paper's annealing loses to LPT here")


def test_the_gantt_charts_zoom_together_and_tell_details(app):
    chart = app.chart("schedules")
    box = chart.locator(".nsewdrag").bounding_box()
    x, y = app.point_at(chart.locator(".textpoint", has_text="3").first)
    expect(chart.locator(".hovertext")).to_contain_text("M1 processes 3")
    app.page.mouse.down()
    app.page.mouse.move(x + box["width"] / 10, y, steps=5)
    app.page.mouse.up()
    expect(chart.locator(".xtick").first).to_contain_text(re.compile(r"^2\d(\.5)? s"))
    app.page.mouse.dblclick(x, y)
    expect(chart.locator(".xtick").last).to_have_text("50 s")
    # A click on a bar highlights its order only once it is sure to be no double click.
    app.page.wait_for_timeout(600)
    expect(chart).not_to_contain_text("click it again")
    app.page.mouse.click(x, y)
    expect(chart).to_contain_text("3 · click it again")


def test_a_narrow_label_keeps_the_end_of_a_name_that_starts_like_another(visit):
    page = visit("about:blank").page
    page.add_script_tag(content=asset("orders.js"))
    names = ["Hydraul…DN25", "Hydraul…DN40", "Gearbox…left"]
    cuts = page.evaluate(
        "names => names.map((name) => cutToFit(name, textWidth('…DN25') + 2, names))", names
    )
    assert cuts[:2] == ["…DN25", "…DN40"]
    assert cuts[2].startswith("Gea")


def test_two_browsers_do_not_share_work_even_by_a_copied_link(app, visit):
    app.type("Handling ε (s)", "2")
    expect(app.page).not_to_have_url(re.compile("sample"))
    other = visit(app.page.url)
    other.shows("from another browser")
    other.shows("Pump parts")
    app.page.reload()
    app.shows("Appendix A")


def test_charts_follow_the_dark_theme(visit, server):
    app = visit(server, color_scheme="dark")
    expect(app.chart("schedules").locator(".ytick text").first).to_have_css(
        "fill", "rgb(229, 233, 240)"
    )
