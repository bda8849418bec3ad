"""The mms planner through the daemon, on the scenes of tests/scenes/tight."""

import json

import pytest
from daemon import ROOT


def load(name):
    return json.loads((ROOT / f"tests/scenes/tight/{name}.json").read_text())


def solve(scene, case, **fields):
    return scene.path(case["robot"], case["start"], case["goal"], **fields)


@pytest.mark.parametrize("name", ["tunnel-1", "snake-1", "flower-3", "helmet", "pacman-3", "assembly"])
def test_the_tight_scenes_are_solved(cairn, name):
    case = load(name)
    scene = cairn.scene(case["scene"])
    answer = solve(scene, case, planner="auto" if "team" in case["robot"] else "mms")
    assert answer["planner"] == "mms"
    assert scene.call("POST", "/check", {"robot": case["robot"], "path": answer["path"]}).ok()["valid"]


def test_rvg_points_to_mms(cairn):
    case = load("tunnel-3")
    answer = cairn.scene(case["scene"]).ask(case["robot"], case["start"], case["goal"]).ok()
    assert (answer["planner"], answer["status"]) == ("rvg", "not_found") and "mms" in answer["reason"]


def test_a_stored_roadmap_gives_the_same_path(launch):
    daemon, case = launch(), load("tunnel-3")
    scene = daemon.scene(case["scene"])
    before = solve(scene, case, planner="mms")
    daemon.restart()
    assert solve(scene, case, planner="mms")["path"] == before["path"]
    [roadmap] = scene.roadmaps()
    graph = scene.call("GET", f"/roadmaps/{roadmap['id']}/graph").ok()
    assert (len(graph["vertices"]), len(graph["edges"])) == (roadmap["vertices"], roadmap["edges"])
    assert len({frozenset(edge[:2]) for edge in graph["edges"]}) == len(graph["edges"])


def test_a_closure_holds_and_starts_no_job(cairn):
    case = load("swap")
    scene = cairn.scene(case["scene"])
    solve(scene, case)
    jobs = cairn.call("GET", "/v1/jobs").ok()
    scene.call("PUT", "/closures/pallet", {"polygon": [[3.9, 1.4], [4.4, 1.4], [4.4, 3.6], [3.9, 3.6]]}).ok()
    path = solve(scene, case)["path"]
    assert scene.call("POST", "/check", {"robot": case["robot"], "path": path}).ok()["valid"]
    assert cairn.call("GET", "/v1/jobs").ok() == jobs


def test_a_team_that_cannot_pass_is_not_found_in_time(cairn):
    case = load("swap")
    scene = cairn.scene(case["scene"])
    scene.build(case["robot"])
    bay = {"polygon": [[3.9, 1.4], [6.1, 1.4], [6.1, 3.6], [3.9, 3.6]]}
    answer = scene.ask(case["robot"], case["start"], case["start"][::-1], avoid=[bay], timeout_ms=300).ok()
    assert answer["status"] == "not_found" and "timeout_ms" in answer["reason"]


@pytest.mark.parametrize("members", [[{"radius": 0.2}], [{}, {}]])
def test_other_teams_are_unsupported(cairn, members):
    case = load("swap")
    robot = {"team": [case["robot"]["team"][0], *members]}
    ends = [[1, 0.7, 0], [5, 0.7], [7, 0.7]][: len(robot["team"])]
    cairn.scene(case["scene"]).ask(robot, ends, ends, planner="mms").problem(422, "unsupported", "prm")
