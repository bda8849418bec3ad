"""What a user installs, and what the docs tell them to type."""

import re
import subprocess
from pathlib import Path

import pytest
from daemon import BINARY, ROOT, Daemon
from scenes import ROS_YAML, pgm

pytestmark = pytest.mark.shipped
BUILD = Path(BINARY).parent


def shell(script, folder):
    done = subprocess.run(["bash", "-euo", "pipefail", "-c", script], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def commands_in(page):
    return re.findall(r"```sh\n(.*?)```", (ROOT / page).read_text(), re.S)


@pytest.mark.parametrize(
    "script",
    [f"cmake --install '{BUILD}' --prefix usr", f"cpack --config '{BUILD}/CPackConfig.cmake' && dpkg -x *.deb ."],
    ids=["install", "package"],
)
def test_an_installed_binary_works_outside_the_checkout(tmp_path, launch, script):
    shell(script, tmp_path)
    cairn = launch("--demo", binary=tmp_path / "usr/bin/cairn", cwd=tmp_path)
    query = {"robot": "amr", "start": "dock-1", "goal": "packing"}
    assert cairn.call("POST", "/v1/scenes/warehouse/path", query).ok()["status"] == "found"
    assert cairn.call("GET", "/openapi.json").ok()["info"]["title"] == "Cairn"
    assert "\\-\\-memory\\-mb N" in (tmp_path / "usr/share/man/man1/cairn.1").read_text()
    assert (tmp_path / "usr/lib/systemd/system/cairn.service").exists()


def test_deploy_run_prints_a_curl_line_that_works(tmp_path):
    words = [ROOT / "deploy/run", "--listen", "127.0.0.1:0", "--data", tmp_path]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            assert '"status":"found"' in shell(next(line for line in process.stdout if "curl" in line), tmp_path)
        finally:
            process.terminate()
    assert process.returncode == 0


@pytest.fixture
def site(tmp_path):
    """A daemon with the demo, and a folder with a Nav2 map of 20 by 12 m that has one rack in the middle."""
    (tmp_path / "map.yaml").write_text(ROS_YAML)
    rows = [[0 if 16 <= x < 24 and 8 <= y < 16 else 254 for x in range(40)] for y in range(24)]
    (tmp_path / "map.pgm").write_bytes(pgm(rows))
    cairn = Daemon(tmp_path, "--demo")
    yield lambda script: shell(script.replace("http://127.0.0.1:7411", cairn.url), tmp_path)
    cairn.stop()


def test_the_readmes_requests_work(site):
    assert site("".join(block for block in commands_in("README.md") if "curl" in block)).count('"found"') == 2


def test_the_fleet_guide_prints_what_it_shows(site):
    shown = "".join(re.findall(r"```text\n(.*?)```", (ROOT / "docs/fleet.md").read_text(), re.S))
    assert site("".join(commands_in("docs/fleet.md"))) == shown
