"""cairn plan, push and serve."""

import json
import os
import pty
import subprocess

import pytest
from daemon import ROOT, BINARY, Daemon, run
from scenes import OVER_THE_PILLAR, PILLAR, ROS_YAML, block, forest, pgm, pillar_greys, room


@pytest.fixture
def files(tmp_path):
    (tmp_path / "map.yaml").write_text(ROS_YAML.replace("map.pgm", "/gone/map.pgm"), encoding="utf-16")
    (tmp_path / "map.pgm").write_bytes(pgm(pillar_greys()))
    for name, content in {"pillar": PILLAR, "sealed": room(10, 10, block(4, -1, 6, 11)), "robot": {}}.items():
        (tmp_path / f"{name}.json").write_text(json.dumps(content))
    return tmp_path


def plan(files, scene, *flags):
    return run("plan", "--scene", scene, "--robot", "robot.json", "--start", "1, 5", "--goal=9,5", *flags, cwd=files)


def test_plan_prints_what_the_daemon_would(files, cairn):
    done = plan(files, "pillar.json", "--robot", '{"radius": 0.3}', "--with", '{"via": [[1, 9]]}')
    expected = cairn.scene(PILLAR).path({"radius": 0.3}, [1, 5], [9, 5], via=[[1, 9]])
    assert done.returncode == 0 and {**json.loads(done.stdout), "stats": 0} == {**expected, "stats": 0}
    assert json.loads(plan(files, "map.yaml").stdout)["length"] == pytest.approx(OVER_THE_PILLAR)
    assert plan(files, "map.yaml", "--format", "svg").stdout.startswith("<svg")


@pytest.mark.parametrize(
    "scene, flags, status, saying",
    [
        ("sealed.json", [], 1, "no_path"),
        ("pillar.json", ["--start", "5,5"], 2, "pillar"),
        ("pillar.json", ["--goal", "dock"], 2, "no place"),
        ("pillar.json", ["--robot", "{"], 2, "--robot: line 1"),
        ("pillar.json", ["--planer", "x"], 2, '"planner"'),
        ("missing.json", [], 2, "cannot read missing.json"),
    ],
)
def test_plans_exit_status_tells_how_it_went(files, scene, flags, status, saying):
    done = plan(files, scene, *flags)
    assert done.returncode == status and saying in done.stdout + done.stderr


def test_push_uploads_builds_and_reports(files, cairn):
    done = run("push", "--scene", "map.yaml", "--url", cairn.url + "/", "--robot", "robot.json", cwd=files)
    assert (done.returncode, done.stderr, json.loads(done.stdout)["name"]) == (0, "", "map")
    assert [r["state"] for r in cairn.call("GET", "/v1/scenes/map/roadmaps").ok()["roadmaps"]] == ["ready"]
    refused = run("push", "--scene", "robot.json", "--url", cairn.url, cwd=files)
    assert refused.returncode == 2 and "/boundary" in refused.stderr


def test_push_says_when_the_daemon_is_away(files):
    cairn = Daemon(files)
    cairn.stop()
    done = run("push", "--scene", "pillar.json", "--url", cairn.url, cwd=files)
    assert done.returncode == 1 and "Is the daemon running" in done.stderr


@pytest.mark.parametrize("command", ["plan", "push"])
def test_a_terminal_gets_a_progress_bar(tmp_path, cairn, command):
    (tmp_path / "forest.json").write_text(json.dumps(forest(3000)))
    flags = ["--start", "1,1", "--goal", "2,2"] if command == "plan" else ["--url", cairn.url]
    screen, terminal = pty.openpty()
    words = [BINARY, command, "--scene", "forest.json", "--robot", "{}", *flags]
    with subprocess.Popen(words, cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=terminal) as process:
        os.close(terminal)
        shown = os.read(screen, 100)
        process.kill()
    os.close(screen)
    cairn.call("DELETE", "/v1/scenes/forest")
    assert shown.startswith(b"\rbuilding [") and b"%" in shown


def test_serve_reads_the_environment_and_the_demo_fills_only_an_empty_store(launch):
    cairn = launch(env={**os.environ, "CAIRN_DEMO": "1"})
    robots = [order["robot"] for order in json.loads((ROOT / "api/demo.json").read_text())["roadmaps"]]
    places = list(cairn.call("GET", "/v1/scenes/warehouse").ok()["places"])
    for robot in robots:
        body = {"robot": robot, "sources": places, "targets": places, "timeout_ms": 100_000}
        costs = cairn.call("POST", "/v1/scenes/warehouse/matrix", body).ok()["costs"]
        assert all(cost is not None for row in costs for cost in row), robot
    cairn.call("DELETE", "/v1/scenes/warehouse").ok()
    cairn.restart()
    assert len(robots) > 2 and cairn.call("GET", "/v1/scenes/warehouse").status == 404


def test_serve_refuses_what_would_be_unsafe(cairn, tmp_path):
    busy = run("serve", "--listen", "127.0.0.1:0", "--data", cairn.data)
    assert busy.returncode == 1 and "another daemon" in busy.stderr
    exposed = run("serve", "--listen", "0.0.0.0:0", "--data", tmp_path)
    assert exposed.returncode == 1 and "--no-auth" in exposed.stderr
    assert run("serve", "--workers", "0").returncode == run("swerve").returncode == 2
    assert "--listen" in run("--help").stdout and run("--version").stdout.startswith("cairn ")
