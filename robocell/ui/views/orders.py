"""Each order against its due date, with the late ones first and why each is late."""

from html import escape
from math import ceil

import streamlit as st

from robocell.charts.orders import orders_chart
from robocell.schedule.clock import rough_duration
from robocell.schedule.orders import orders_of, why_late
from robocell.schedule.timeline import timeline_of
from robocell.ui.controls.result_choice import choose_result
from robocell.ui.controls.widgets import View
from robocell.ui.state.run import Run
from robocell.ui.views.plot import plot

_MOST_ORDERS = 200


def show(run: Run, view: View) -> None:
    timeline = timeline_of(choose_result(run.finished, view, "plan"))
    orders = orders_of(timeline)
    shown = orders[:_MOST_ORDERS]
    reasons = {order: why_late(timeline, order) for order in shown if order.late}
    items = "".join(
        f"<li><b>{escape(order.name)}</b> is {rough_duration(order.late, ceil)} late. "
        f"{escape(why)}</li>"
        for order, why in reasons.items()
    )
    with st.container():
        if reasons:
            st.html(f'<ul class="rc-notice warning rc-late" tabindex="0">{items}</ul>')
        if len(orders) > len(shown):
            st.caption(f"These are the {len(shown)} most pressing of {len(orders):,} orders.")
    plot(orders_chart(shown, timeline.problem.calendar, reasons), "orders")
