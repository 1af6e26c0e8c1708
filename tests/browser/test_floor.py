import json


def test_the_plan_is_tried_on_the_floor_and_handed_over(server, visit):
    app = visit(server)
    app.solved()
    app.tab("Will it hold?")
    app.shows("of 100 runs")
    app.type("Times vary by (± %)", "150")
    app.button("Simulate").click()
    app.shows("It must be from 0 to 90")
    app.tab("Export")
    assert sum(job["quantity"] for job in json.loads(app.download("Job queue JSON"))["jobs"]) >= 24
    assert b"Robot programme" not in app.download("HTML report")
    app.page.get_by_text("Robot's programme", exact=True).click()
    app.settle()
    assert b"Robot programme" in app.download("HTML report")


def test_the_lasting_rate_is_shown_and_its_loop_replayed(server, visit):
    app = visit(server)
    app.solved()
    app.go("What-if")
    app.tab("Parts an hour")
    app.choose("Part", "Gland")
    app.shows("proven optimal")
    app.lists("pick raw part")
    app.go("Replay")
    app.page.get_by_text("One part's repeating loop").click()
    app.shows("Repeating loop · picking at input")
