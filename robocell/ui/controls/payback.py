"""The prices of upgrades and the value of a cell hour. They stay with the visitor."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from robocell.analysis.savings import months_to_pay_back
from robocell.problem.errors import InputError
from robocell.problem.values import checked_positive
from robocell.ui.controls.widgets import Binding, number_field

_VALUE, _HOURS = "Value of a cell hour", "Cell hours a month"
_ONE_SHIFT, _LONGEST_MONTH = 160, 744
_LONGEST_PAYBACK = 240
_FIELD_WIDTH = 165


def show(remembered: dict[str, Any], kinds: Sequence[str]) -> None:
    with st.container(horizontal=True):
        _field(remembered, _VALUE, help="What an hour of the cell earns, in the prices' currency.")
        _field(
            remembered,
            _HOURS,
            str(_ONE_SHIFT),
            help="How long the cell works on lots like this one. One shift is about 160 hours.",
        )
    with st.container(horizontal=True):
        for kind in kinds:
            _field(remembered, kind, "price")


def _field(remembered: dict[str, Any], label: str, empty: str = "none", **arguments: Any) -> None:
    def apply(number: float | None) -> None:
        if number is not None:
            checked_positive(number, label)
            if label == _HOURS and number > _LONGEST_MONTH:
                raise InputError(f"{label} is {number:g}. A month has up to {_LONGEST_MONTH}.")
        remembered["payback"] = remembered.get("payback", {}) | {label: number}

    binding = Binding(f"payback {label}", remembered.get("payback", {}).get(label), apply)
    number_field(label, binding, empty, width=_FIELD_WIDTH, **arguments)


def describe(remembered: dict[str, Any], kind: str, freed: float) -> str:
    """It is empty until there is a price."""
    money = remembered.get("payback", {})
    if not money.get(kind):
        return ""
    if not money.get(_VALUE):
        return "needs an hour's value"
    months = months_to_pay_back(money[kind], freed, money[_VALUE], money.get(_HOURS) or _ONE_SHIFT)
    if months is None:
        return "never, by time saved"
    if months > _LONGEST_PAYBACK:
        return f"over {_LONGEST_PAYBACK // 12} years"
    return f"{months:.1f} months, at {money[kind]:,.10g}"
