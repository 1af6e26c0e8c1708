import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
# The server has no other way to start Streamlit within its own process.
NEEDED = {"streamlit.web"}


def test_nothing_imports_streamlits_inner_modules():
    sources = [*ROOT.glob("robocell/**/*.py"), *ROOT.glob("pages/*.py")]
    pattern = re.compile(r"^(?:from|import) (streamlit\.[\w.]+)", re.MULTILINE)
    imported = {name for path in sources for name in pattern.findall(path.read_text("utf-8"))}
    assert imported == NEEDED
