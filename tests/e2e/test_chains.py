"""Chains through the daemon. Their paths are judged here too, by sampling each step."""

import json
import math

import pytest
from daemon import ROOT

SMALL = {"planner": "tiling", "params": {"samples": 300}}
SNAKE = {"chain": {"links": [1] * 5}}
LOOP = {"chain": {"links": [1] * 4, "closed": True}}
ARM = {"chain": {"links": [1] * 3, "anchor": {"joint": 0, "at": [2, 7]}}}
SQUARE = [[1, 1], [2, 1], [2, 2], [1, 2]]
ACROSS = [{"joint": 0, "center": [10, 2], "radius": 0.5}]


def hanging(x, y, joints=6):
    return [[x, y - i] for i in range(joints)]


def layout(x=0, y=0):
    def box(x0, y0, x1, y1):
        return [[x + x0, y + y0], [x + x1, y + y0], [x + x1, y + y1], [x + x0, y + y1]]

    return {"boundary": box(0, 0, 12, 8), "obstacles": [{"id": "wall", "polygon": box(5.5, 0, 6.5, 5)}]}


@pytest.fixture(scope="module")
def room(cairn):
    return cairn.scene(layout())


def middles(path):
    return [[[(p + q) / 2 for p, q in zip(a, b)] for a, b in zip(*step)] for step in zip(path, path[1:])]


def assert_sound(scene, robot, start, goal, answer):
    path, links = answer["path"], robot["chain"]["links"]
    assert path[0] == start
    if isinstance(goal[0], dict):
        assert all(math.dist(path[-1][region["joint"]], region["center"]) <= region["radius"] for region in goal)
    else:
        assert path[-1] == goal
    for joints in path + middles(path):
        assert all(abs(math.dist(a, b) / n - 1) <= 1e-3 for a, b, n in zip(joints, joints[1:] + joints[:1], links))
    assert answer["length"] == pytest.approx(sum(sum(map(math.dist, a, b)) for a, b in zip(path, path[1:])))
    assert answer["rotation"] == 0
    assert scene.call("POST", "/check", {"robot": robot, "path": path}).ok()["valid"]


@pytest.mark.parametrize("name", ["tight", "bricks-closed", "gripper"])
def test_the_shipped_scenes_are_solved(cairn, name):
    case = json.loads((ROOT / f"tests/scenes/chains/{name}.json").read_text())
    scene, trip = cairn.scene(case["scene"]), (case["robot"], case["start"], case["goal"])
    assert_sound(scene, *trip, scene.path(*trip, **SMALL))


def test_one_roadmap_serves_any_scene_and_bias_also_after_a_restart(launch):
    daemon = launch()
    built = daemon.scene(layout()).build(SNAKE, **SMALL)
    assert (built["reused"], built["vertices"]) == (False, 300)
    daemon.restart()
    x, y = 500_000, 5_400_000
    far = daemon.scene(layout(x, y))
    assert far.build(SNAKE, **SMALL)["reused"]
    trip = SNAKE, hanging(x + 2, y + 7), hanging(x + 10, y + 6)
    answer = far.path(*trip, planner="tiling", params={"samples": 300, "goal_bias": 0})
    assert answer["roadmap"] == built["id"]
    assert_sound(far, *trip, answer)
    graph = far.call("GET", f"/roadmaps/{built['id']}/graph").ok()
    assert (len(graph["vertices"]), len(graph["edges"])) == (300, built["edges"])


def test_clearance_via_and_avoid_are_honoured_from_a_start_that_touches(room):
    robot, via = {**SNAKE, "clearance": 0.25}, hanging(4, 7)
    post = {"circle": {"center": [8, 5], "radius": 0.5}}
    answer = room.path(robot, hanging(0.25, 7), ACROSS, via=[via], avoid=[post], **SMALL)
    assert_sound(room, robot, hanging(0.25, 7), ACROSS, answer)
    assert via in answer["path"]
    for x, y in (joint for joints in answer["path"] for joint in joints):
        assert math.dist([x, y], [8, 5]) > 0.7499 and math.hypot(max(abs(x - 6) - 0.5, 0), max(y - 5, 0)) > 0.2499
    assert answer["path"] == room.path(robot, hanging(0.25, 7), ACROSS, via=[via], avoid=[post], **SMALL)["path"]


@pytest.mark.parametrize(
    "fields", [{"planner": "rrt"}, {"planner": "auto"}, {"planner": "prm", "params": {"samples": 300}}]
)
def test_other_planners_move_a_loop(room, fields):
    assert_sound(room, LOOP, SQUARE, ACROSS, room.path(LOOP, SQUARE, ACROSS, **fields))


def test_what_no_motion_can_reach_is_no_path(room):
    assert room.ask(LOOP, SQUARE, SQUARE[::-1], **SMALL).ok()["status"] == "no_path"
    assert room.ask(ARM, hanging(2, 7, 4), [{**ACROSS[0], "joint": 3}], **SMALL).ok()["status"] == "no_path"


def test_a_search_for_a_buried_goal_ends_in_time(room):
    room.build(SNAKE, **SMALL)
    buried = [{"joint": 0, "center": [6, 2], "radius": 0.1}]
    assert room.ask(SNAKE, hanging(2, 7), buried, **SMALL, timeout_ms=150).ok()["status"] == "not_found"


def test_check_names_the_step_and_what_is_hit(room):
    def check(*path):
        return room.call("POST", "/check", {"robot": SNAKE, "path": path}).ok()

    verdict = check(hanging(1, 7), hanging(2, 7), hanging(9, 7))
    assert (verdict["valid"], verdict["step"], verdict["obstacle"]) == (False, 1, "wall")
    assert check([*SQUARE, [1, 1], [0, 1]])["obstacle"] == "self"
    assert not check(hanging(2, 7), [*hanging(2, 7, 5), [3, 3]])["valid"]


@pytest.mark.parametrize(
    "chain, start, goal, pointer, saying",
    [
        ({"links": []}, SQUARE, ACROSS, "/robot/chain/links", "at least one"),
        ({"links": [1, 0]}, SQUARE, ACROSS, "/robot/chain/links/1", ""),
        ({"links": [1, 1, 2], "closed": True}, SQUARE, ACROSS, "/robot/chain/links", "cannot close"),
        ({"links": [1], "anchor": {"joint": 2, "at": [0, 0]}}, SQUARE, ACROSS, "/robot/chain/anchor/joint", ""),
        (SNAKE["chain"], SQUARE, ACROSS, "/start", "6 joints"),
        (SNAKE["chain"], ACROSS, ACROSS, "/start", "only a goal"),
        (SNAKE["chain"], [*hanging(2, 7, 5), [2, 1.99]], ACROSS, "/start/5", "link 4"),
        (ARM["chain"], hanging(3, 7, 4), ACROSS, "/start/0", "anchored"),
        (LOOP["chain"], SQUARE, [{**ACROSS[0], "joint": 4}], "/goal/0/joint", ""),
        (LOOP["chain"], SQUARE, [{**ACROSS[0], "radius": 0}], "/goal/0/radius", ""),
    ],
)
def test_a_fault_is_pointed_at(room, chain, start, goal, pointer, saying):
    assert room.ask({"chain": chain}, start, goal, planner="rrt").problem(422, "invalid", saying)["pointer"] == pointer


def test_a_chain_is_stored_drawn_and_limited(cairn, room):
    cairn.call("PUT", "/v1/robots/arm", ARM).ok(201)
    assert cairn.call("GET", "/v1/robots/arm").ok()["chain"] == {**ARM["chain"], "closed": False}
    reply = room.ask("arm", hanging(2, 7, 4), [{"joint": 3, "center": [4, 7], "radius": 0.1}], "?format=svg")
    assert reply.status == 200 and b"<svg" in reply.raw
    room.ask({"chain": {"links": [1] * 64}}, SQUARE, ACROSS).problem(413, "too_large", "64 joints")
