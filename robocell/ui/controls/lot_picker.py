"""The top of the sidebar: the samples, the way back to earlier lots, and the upload."""

from robocell.ui.controls.upload import uploader
from robocell.ui.controls.widgets import Binding, menu
from robocell.ui.state.samples import SAMPLES
from robocell.ui.state.workspace import Workspace


def show(workspace: Workspace) -> None:
    earlier = {f"lot {id(lot)}": lot for lot in workspace.set_aside}

    def load(name: str | None) -> None:
        if name in SAMPLES:
            workspace.open_sample(name)
        elif name in earlier:
            workspace.open(earlier[name]._replace(tuning=workspace.tuning))

    menu(
        "Sample lot",
        {name: name for name in SAMPLES} | {k: f"Back to {lot.name}" for k, lot in earlier.items()},
        Binding("sample", workspace.sample, load),
        placeholder="Choose a sample lot",
        label_visibility="collapsed",
        filter_mode=None,
    )
    uploader(workspace)
