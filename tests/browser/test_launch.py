"""Every way to start the dashboard, each on a cold server and with a deep link."""

import os
import shutil
import site
import subprocess
import sys
import venv
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.driver import serving

ROOT = Path(__file__).parents[2]
SHIPPED = ("pyproject.toml", "README.md", "LICENSE", ".gitignore", "app.py")
SHIPPED_FOLDERS = ("robocell", "pages", "sample_data", ".streamlit")


def assert_whole_dashboard(app):
    expect(app.page.locator(".rc-scene .machine")).to_have_count(2)
    app.go("Schedule")
    expect(app.card("lpt")).to_contain_text("longest part first")
    expect(app.chart("schedules").locator(".annotation").first).to_contain_text("LPT")


@pytest.mark.parametrize("base", ["", "/plant/cell-4"])
def test_streamlit_run_serves_a_cold_deep_link(visit, base):
    command = [sys.executable, "-m", "streamlit", "run", "app.py", "--server.headless=true"]
    command.append(f"--server.baseUrlPath={base}")
    with serving(command, "--server.port", base=base, cwd=ROOT) as url:
        assert_whole_dashboard(visit(f"{url}/cell"))


def run(*command, **arguments):
    subprocess.run([str(word) for word in command], check=True, **arguments)


def copy_of_the_project(folder):
    for name in SHIPPED_FOLDERS:
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in SHIPPED:
        shutil.copy(ROOT / name, folder)
    return folder


def as_wheel(project):
    run(sys.executable, "-m", "build", "--no-isolation", project)
    return next((project / "dist").glob("*.whl"))


def as_git_url(project):
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for arguments in (("init", "-q"), ("add", "."), (*identity, "commit", "-qm", "test")):
        run("git", *arguments, cwd=project)
    return f"git+{project.as_uri()}"


@pytest.mark.parametrize("package", [as_wheel, as_git_url])
def test_an_installed_package_opens_the_whole_dashboard(package, visit, tmp_path):
    source = package(copy_of_the_project(tmp_path / "project"))
    venv.create(tmp_path / "venv", with_pip=True)
    scripts = tmp_path / "venv" / ("Scripts" if os.name == "nt" else "bin")
    # It borrows the dependencies of this environment, but not the path to the checkout.
    packages = next((tmp_path / "venv").glob("**/site-packages"))
    (packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    run(
        scripts / "pip",
        "install",
        "-q",
        "--no-deps",
        "--no-build-isolation",
        "--ignore-installed",
        source,
    )
    shutil.rmtree(tmp_path / "project" / "robocell")
    with serving([scripts / "robocell", "--no-browser"], cwd=tmp_path) as url:
        app = visit(f"{url}/cell")
        assert_whole_dashboard(app)
        app.solved()
