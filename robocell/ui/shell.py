"""The script that Streamlit runs for every page: navigation, the sidebar, then the page."""

import streamlit as st

from robocell.locations import APP_ROOT
from robocell.ui import sidebar
from robocell.ui.messages import show_refusal
from robocell.ui.session import current_workspace
from robocell.web import asset


def page(script: str, title: str, icon: str) -> st.Page:
    path, is_first = APP_ROOT / "pages" / f"{script}.py", script == "schedule"
    url = script.replace("_", "-")
    return st.Page(path, title=title, icon=f":material/{icon}:", url_path=url, default=is_first)


st.set_page_config(page_icon=asset("icon.svg"), layout="wide", initial_sidebar_state=330)
shown = st.navigation(
    {
        "": [
            page("schedule", "Schedule", "view_timeline"),
            page("cell", "Cell", "precision_manufacturing"),
            page("replay", "Replay", "play_circle"),
            page("what_if", "What-if", "trending_up"),
            page("compare_runs", "Compare runs", "stacked_line_chart"),
        ],
        "The paper": [
            page("how_it_works", "How it works", "school"),
            page("study", "The study", "science"),
        ],
    },
    position="top",
)
st.set_page_config(page_title=f"{shown.title} · robocell")
st.logo(asset("logo.svg"))
st.html(f"<style>{asset('dashboard.css', 'cards.css', 'scene.css')}</style>")
workspace = current_workspace()
if shown.url_path not in ("how-it-works", "study"):
    with st.sidebar:
        sidebar.show(workspace)
show_refusal()
if workspace.upload and shown.url_path and st.session_state.pop("just_uploaded", False):
    st.switch_page(page("schedule", "Schedule", "view_timeline"))
shown.run()
