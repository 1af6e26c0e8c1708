"""Whether CSV files are written with commas or with semicolons."""

import streamlit as st

from robocell.ui.controls.widgets import View, buttons, remembered

# Excel splits at semicolons wherever numbers have a decimal comma.
_DECIMAL_COMMA_LANGUAGES = "bg ca cs da de el es et fi fr hr hu id it lt lv nb nl nn no pl pt ro"
_DECIMAL_COMMA_LANGUAGES += " ru sk sl sr sv tr uk vi"
_DECIMAL_POINT_LOCALES = ("es-MX", "es-US", "es-419")


def likely_separator(locale: str | None) -> str:
    language = (locale or "").partition("-")[0]
    has_comma = language in _DECIMAL_COMMA_LANGUAGES.split()
    return ";" if has_comma and locale not in _DECIMAL_POINT_LOCALES else ","


def separator_choice(view: View) -> None:
    """It starts from the browser's language, and is kept as `view["separator"]`."""
    buttons(
        "CSV separator",
        {",": "Commas", ";": "Semicolons"},
        remembered(view, "separator", likely_separator(st.context.locale)),
        label_visibility="collapsed",
    )
