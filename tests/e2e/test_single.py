"""The single-query planners, and how the daemon bears searches that run long."""

import json
import os
import time
from pathlib import Path

import pytest
from daemon import eventually
from scenes import OVER_THE_PILLAR, PILLAR, TRIP, block, cart, room

FEW = {"samples": 300}
CHOICES = [
    ("rrt", {}),
    ("rrt_connect", {}),
    ("rrg", FEW),
    ("rrt_star", FEW),
    ("lbt_rrt", FEW),
    ("lbt_rrt", {**FEW, "lazy": True}),
    ("fmt", FEW),
    ("mplb", FEW),
    ("grid", {"cell": 0.25}),
]
SEALED = room(10, 10, block(7, -1, 7.01, 11))


def cpu_seconds(daemon):
    fields = Path(f"/proc/{daemon.process.pid}/stat").read_text().rsplit(")")[-1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def start_hopeless_search(scene):
    body = json.dumps({"robot": {}, "start": TRIP[0], "goal": TRIP[1], "planner": "rrt", "timeout_ms": 600_000})
    head = f"POST /v1/scenes/{scene.name}/path HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: {len(body)}\r\n\r\n"
    return scene.daemon.send_raw((head + body).encode())


def is_answered(client):
    client.setblocking(False)
    try:
        return bool(client.recv(1))
    except BlockingIOError:
        return False


@pytest.mark.parametrize("planner, params", CHOICES)
def test_a_path_passes_its_via_and_misses_closures(cairn, planner, params):
    scene = cairn.scene(PILLAR)
    scene.call("PUT", "/closures/spill", block(4.5, 5, 5.5, 11)).ok()
    answer = scene.path({"radius": 0.2}, *TRIP, via=[[8, 8]], planner=planner, params=params)
    assert (answer["planner"], answer["roadmap"], scene.roadmaps()) == (planner, None, [])
    assert [8, 8] in answer["path"] and min(y for _, y in answer["path"]) < 3
    assert answer["stats"]["samples"] > 0 and answer["stats"]["motion_checks"] > 0
    assert scene.call("POST", "/check", {"robot": {"radius": 0.2}, "path": answer["path"]}).ok()["valid"]


def test_a_budget_ends_the_search_once_it_has_a_path(cairn):
    answer = cairn.scene(PILLAR).path({}, *TRIP, planner="rrt_star", params={"budget_ms": 0})
    assert answer["length"] >= OVER_THE_PILLAR - 1e-6


def test_a_timeout_is_not_found_with_the_work_that_was_done(cairn):
    answer = cairn.scene(SEALED).ask({}, *TRIP, planner="mplb", timeout_ms=300).ok()
    assert answer["status"] == "not_found" and "timeout_ms" in answer["reason"]
    assert answer["stats"]["samples"] > 0


def test_a_matrix_is_planned_trip_by_trip(cairn):
    body = {"robot": {}, "sources": [TRIP[0]], "targets": list(TRIP), "planner": "rrt_star", "params": FEW}
    [[stay, cross]] = cairn.scene(PILLAR).call("POST", "/matrix", body).ok()["costs"]
    assert stay == 0 and OVER_THE_PILLAR - 1e-6 <= cross < 1.2 * OVER_THE_PILLAR


@pytest.mark.parametrize(
    "planner, params",
    [("grid", {"connectivity": 6}), ("grid", {"cell": 1e-12}), ("rrt", {"step": 0}), ("rrt", {"samples": 9})],
)
def test_a_parameter_that_cannot_work_is_named(cairn, planner, params):
    problem = cairn.scene(PILLAR).ask({}, *TRIP, planner=planner, params=params).problem(422, "invalid")
    assert problem["pointer"] == "/params/" + next(iter(params))


@pytest.mark.parametrize(
    "planner, robot", [("grid", cart(drive="dubins", turning_radius=1)), ("potential", cart(drive="differential"))]
)
def test_a_robot_that_is_not_served_is_told_what_would_serve_it(cairn, planner, robot):
    cairn.scene(PILLAR).ask(robot, [1, 5, 0], [9, 5, 0], planner=planner).problem(422, "unsupported", "rrt_connect")


def test_searches_hold_up_no_roadmap_query_and_end_with_their_clients(launch):
    cairn = launch("--workers", "1")
    sealed, pillar = cairn.scene(SEALED), cairn.scene(PILLAR)
    pillar.build({})
    clients = [start_hopeless_search(sealed) for _ in range(6)]
    before = cpu_seconds(cairn)
    eventually(lambda: cpu_seconds(cairn) > before + 0.1)
    for _ in range(5):
        assert pillar.path({}, *TRIP)["length"] == pytest.approx(OVER_THE_PILLAR)
    assert not any(map(is_answered, clients))
    for client in clients:
        client.close()

    def is_idle():
        used = cpu_seconds(cairn)
        time.sleep(0.3)
        return cpu_seconds(cairn) == used

    eventually(is_idle)
    assert cpu_seconds(cairn) < before + 5
    pillar.path({}, *TRIP, planner="rrt")
