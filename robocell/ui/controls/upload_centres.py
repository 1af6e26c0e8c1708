"""Which of a plant's work centres are this cell, and which of those are interchangeable."""

from collections import Counter
from functools import partial
from typing import Any

import streamlit as st

from robocell.part_lists.outcome import in_words
from robocell.problem.cell import MAX_MACHINES
from robocell.ui.controls.widgets import Binding, labelled, menu
from robocell.ui.state.upload import Upload


def show_centres(upload: Upload) -> None:
    if centres := _labels(upload):
        names = Counter(upload.reading.names or ())
        _several(
            "This cell's work centres, in the order in which they stand",
            centres,
            Binding(
                "centres", [*names], lambda new: _choose(upload, {n: names[n] or 1 for n in new})
            ),
            max_selections=MAX_MACHINES,
            help="Steps at other work centres are left out, and counted.",
        )


def show_groups(upload: Upload) -> None:
    if not (centres := _labels(upload)):
        return
    names = Counter(upload.reading.names or ())
    groups = [list(group) for group in upload.options.groups or ()]
    with st.expander("Interchangeable work centres, and those with several machines"):
        for number, group in enumerate([*groups, upload.unfinished_group]):
            _several(
                f"Group {number + 1}: a step for one of these may run on any",
                centres,
                Binding(f"group {number}", group, partial(upload.regroup, number)),
            )
        with st.container(horizontal=True):
            for number, (name, count) in enumerate(names.items()):
                menu(
                    f"Machines at work centre {number + 1}",
                    {n: f"{n} × {name}" for n in range(1, MAX_MACHINES + 1)},
                    Binding(f"count {name}", count, partial(_recount, upload, names, name)),
                    label_visibility="collapsed",
                    width=170,
                )


def _labels(upload: Upload) -> dict[str, str]:
    reading = upload.reading
    centres = {name: f"{name} · {in_words(work)}" for name, work in reading.centres.items()}
    return centres | {name: name for name in reading.names or () if name not in centres}


def _choose(upload: Upload, counts: dict[str, int]) -> None:
    upload.choose(names=[*Counter(counts).elements()] or None)


def _recount(upload: Upload, names: Counter[str], name: str, count: int) -> None:
    _choose(upload, {**names, name: count})


def _several(label: str, options: dict[str, str], binding: Binding, **arguments: Any) -> None:
    labels = options | {name: name for name in binding.value if name not in options}
    st.multiselect(
        label,
        list(labels),
        binding.value,
        labels.__getitem__,
        select_all=False,
        wrap=True,
        **labelled(binding, labels).arguments(),
        **arguments,
    )
