"""The dashboard: `streamlit run app.py`."""

import streamlit as st

from robocell.ui import server

# The shell lives apart from pages/, or a cold deep link would run its page without it.
app = st.App(
    server.SHELL, routes=server.ROUTES, middleware=server.MIDDLEWARE, lifespan=server.lifespan
)
