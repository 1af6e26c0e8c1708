"""Controls whose value lives in the workspace, so that it outlasts page switches and reloads."""

import itertools
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, TypeVar

import streamlit as st

from robocell.problem.values import typed_number
from robocell.ui.views.messages import attempt

T = TypeVar("T")
View = dict[str, Any]
# A page that outlives the server sends its old keys, which no new control may have.
_serial_numbers = itertools.count(time.time_ns())


@dataclass
class _Control:
    """A widget, and the value that it is known to hold in the browser."""

    key: str
    value: Any


class Tab(Protocol):
    @property
    def open(self) -> bool | None: ...
    def __enter__(self) -> object: ...
    def __exit__(self, kind: Any, error: Any, traceback: Any, /) -> object: ...


class Binding(NamedTuple):
    """A control shows `value`, and hands a change to `apply`, which may raise InputError."""

    name: str
    value: Any
    apply: Callable[[Any], object]

    def arguments(self) -> dict[str, Any]:
        """A control that is out of step gets a new key, and so starts again from its default.

        Setting its state would tell the browser only once, and a quick rerun can drop that.
        """
        state = st.session_state
        controls: dict[str, _Control] = state.setdefault("controls", {})
        if self.name not in controls or controls[self.name].value != self.value:
            controls[self.name] = _Control(f"{self.name} {next(_serial_numbers)}", self.value)
        control = controls[self.name]

        def take_change() -> None:
            # After an interrupted run, Streamlit can call back a widget that has not changed,
            # or skip one that has.
            if (value := state.get(control.key, control.value)) != control.value:
                control.value = value
                attempt(lambda: self.apply(value))()

        if state.get(control.key, control.value) != control.value:
            take_change()
            st.rerun()
        return {"key": control.key, "on_change": take_change}


def labelled(binding: Binding, labels: Mapping[Any, str]) -> Binding:
    """The browser answers with a label, and so needs a new control when the labels change."""
    return binding._replace(name=f"{binding.name} {hash(tuple(labels.items()))}")


def remembered(view: View, name: str, default: T, among: Sequence[T] = ()) -> Binding:
    """For a control that only chooses what is shown. Its value is `view[name]`."""
    if name not in view or (among and view[name] not in among):
        view[name] = default
    return Binding(name, view[name], lambda value: view.update({name: value}))


def toggle(label: str, binding: Binding, **arguments: Any) -> bool:
    return st.toggle(label, binding.value, **binding.arguments(), **arguments)


def text_field(label: str, binding: Binding, **arguments: Any) -> None:
    st.text_input(label, binding.value, **binding.arguments(), **arguments)


def buttons(label: str, options: Mapping[T, str], binding: Binding, **arguments: Any) -> None:
    """A row of buttons. Several can be on if the value is a list."""
    several = isinstance(binding.value, list)
    arguments |= {"selection_mode": "multi"} if several else {"required": True}
    arguments |= {"default": binding.value, **binding.arguments()}
    st.segmented_control(label, list(options), format_func=options.__getitem__, **arguments)


def choice(label: str, options: Mapping[T, str], view: View, name: str, **arguments: Any) -> T:
    """A remembered row of buttons, with the first one on at first."""
    buttons(label, options, remembered(view, name, next(iter(options)), list(options)), **arguments)
    chosen: T = view[name]
    return chosen


def menu(label: str, options: Mapping[T, str], binding: Binding, **arguments: Any) -> None:
    values = list(options)
    index = None if binding.value is None else values.index(binding.value)
    st.selectbox(label, values, index, options.__getitem__, **binding.arguments(), **arguments)


def slider(label: str, stops: Mapping[T, str], binding: Binding, **arguments: Any) -> None:
    arguments |= binding.arguments()
    st.select_slider(label, list(stops), binding.value, stops.__getitem__, **arguments)


def tabs(names: Sequence[str], view: View, name: str) -> Sequence[Tab]:
    """Only the tab that is `open` needs filling."""
    # Another set of tabs is another control, as the first's default may not be among them.
    binding = remembered(view, name, names[0], names)._replace(name=f"{name} {names}")
    arguments = binding.arguments()
    # Another default would make new tabs of them, which would not have the keyboard's focus.
    defaults = st.session_state.setdefault("first tabs", {})
    if arguments["key"] not in st.session_state:
        defaults[binding.name] = binding.value
    return st.tabs(names, default=defaults[binding.name], **arguments)


def number_field(
    label: str, binding: Binding, empty_means: str | None = None, **arguments: Any
) -> None:
    """A text field, as a number field would swallow a decimal comma and hide what is wrong."""
    name, value, apply = binding

    def parse(text: str) -> None:
        apply(None if empty_means and not text.strip() else typed_number(text, label))

    text = "" if value is None else str(value) if isinstance(value, int) else f"{value:.10g}"
    text_field(label, Binding(f"{name} field", text, parse), placeholder=empty_means, **arguments)


def typed_slider(
    label: str, stops: Sequence[float], binding: Binding, help_text: str, disabled: bool = False
) -> None:
    """A slider with a field beside it. A typed value becomes one of the slider's stops."""
    labels = {stop: f"{stop:.10g}" for stop in sorted({*map(float, stops), float(binding.value)})}
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        on_a_stop = binding._replace(value=float(binding.value))
        slider(label, labels, on_a_stop, help=help_text, disabled=disabled)
        number_field(label, binding, label_visibility="collapsed", width=70, disabled=disabled)
