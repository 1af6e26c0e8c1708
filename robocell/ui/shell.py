"""The script that Streamlit runs for every page: navigation, the sidebar, then the page."""

import streamlit as st

from robocell.ui.controls import saved_lots, sidebar
from robocell.ui.locations import APP_ROOT
from robocell.ui.session import enter_workspace, redraw_on_reconnection
from robocell.ui.views.messages import show_refusal
from robocell.web import asset


def page(script: str, title: str, icon: str) -> st.Page:
    path, is_first = APP_ROOT / "pages" / f"{script}.py", script == "schedule"
    url = script.replace("_", "-")
    return st.Page(path, title=title, icon=f":material/{icon}:", url_path=url, default=is_first)


st.set_page_config(page_icon=asset("icon.svg"), layout="wide", initial_sidebar_state=330)
schedule = page("schedule", "Schedule", "view_timeline")
about_the_lot = [
    schedule,
    page("cell", "Cell", "precision_manufacturing"),
    page("replay", "Replay", "play_circle"),
    page("what_if", "What-if", "trending_up"),
    page("compare_runs", "Compare runs", "stacked_line_chart"),
]
about_the_paper = [
    page("study", "Study", "science"),
    page("how_it_works", "How it works", "school"),
]
shown = st.navigation(about_the_lot + about_the_paper, position="top")
st.set_page_config(page_title=f"{shown.title} · robocell")
st.logo(asset("logo.svg"))
st.html(f"<style>{asset('dashboard.css', 'cards.css', 'scene.css')}</style>")
workspace = enter_workspace()
with st.sidebar:
    if shown in about_the_lot:
        sidebar.show(workspace)
    else:
        sidebar.show_credit()
    redraw_on_reconnection()
show_refusal()
saved_lots.show_news(workspace)
if st.session_state.pop("just_uploaded", False) and shown is not schedule:
    st.switch_page(schedule)
shown.run()
workspace.save()
