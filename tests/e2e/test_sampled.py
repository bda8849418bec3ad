"""Sampled roadmaps through the API: cars, teams, weights and parameters."""

import math

import pytest
from daemon import eventually
from scenes import DOORS, LIMITS, PILLAR, block, cart, room

FEW = {"params": {"samples": 300}}
CAR = cart(drive="dubins", turning_radius=1, limits=LIMITS)
PAIR = {"team": [{"radius": 0.4}, cart(clearance=0.1)]}


def test_auto_serves_cars_and_teams_and_their_paths_pass_check(cairn):
    scene = cairn.scene(DOORS)
    for robot, start, goal in [
        (CAR, [2, 6, 0], [18, 6, 0]),
        ({"drive": "reeds_shepp", "turning_radius": 2}, [2, 6, 0], [18, 6]),
        (PAIR, [[2, 6], [18, 6, 0]], [[18, 6], [2, 6]]),
    ]:
        answer = scene.path(robot, start, goal, params={"samples": 600})
        assert answer["planner"] == "prm_star" and answer["length"] > 16
        assert scene.call("POST", "/check", {"robot": robot, "path": answer["path"]}).ok()["valid"]


def test_a_car_turns_round_on_its_shortest_curve_in_every_format(cairn):
    scene = cairn.scene(room(10, 10))

    def ask(options=""):
        return scene.ask(CAR, [5, 4, 0], [5, 6, math.pi], options, **FEW).ok()

    assert (len(ask()["path"]), ask()["length"]) == (3, pytest.approx(math.pi))
    line = ask("?format=geojson")["geometry"]["coordinates"]
    poses = [[*stamped["pose"]["position"].values()][:2] for stamped in ask("?format=ros")["poses"]]
    assert len(line) > 100 and poses == line and all(math.dist(at, [5, 5]) == pytest.approx(1) for at in line)
    middle = ask("?format=vda5050")["edges"][0]["trajectory"]["controlPoints"][1]
    assert middle == pytest.approx({"x": 6, "y": 4, "weight": math.sqrt(0.5)})


@pytest.mark.parametrize(
    "to, saying",
    [([6, 6, 0], "tangent"), ([4, 5, 0], "reverse"), ([5.5, 5.5, math.pi / 2], "tighter"), ([5, 7, 3], "quarter")],
)
def test_check_says_why_a_car_cannot_make_a_step(cairn, to, saying):
    assert (
        saying
        in cairn.scene(room(10, 10)).call("POST", "/check", {"robot": CAR, "path": [[5, 5, 0], to]}).ok()["reason"]
    )


def test_members_keep_the_larger_clearance_from_each_other(cairn):
    scene = cairn.scene(room(10, 10))

    def passing(y):
        return scene.call("POST", "/check", {"robot": PAIR, "path": [[[1, y], [9, 5, 0]], [[9, y], [1, 5, 0]]]}).ok()

    assert passing(5.8)["valid"] and passing(5.799)["obstacle"] == "self"
    answer = scene.ask(PAIR, [[1, 1], [9, 5, 0]], [[2, 1], [8, 5, 0]], "?format=geojson", **FEW).ok()
    assert answer["geometry"] == {"type": "MultiLineString", "coordinates": [[[1, 1], [2, 1]], [[9, 5], [8, 5]]]}


def test_a_point_cannot_hide_within_a_concave_member(cairn):
    scene, corner = cairn.scene(room(10, 10)), {"footprint": [[-1, -1], [1, -1], [1, 0], [0, 0], [0, 1], [-1, 1]]}
    for at in ([4.5, 4.5], [5, 4.5], [4.5, 5], [5.5, 5.5]):
        answer = scene.call("POST", "/check", {"robot": {"team": [corner, {}]}, "path": [[[5, 5, 0], at]]}).ok()
        assert answer["valid"] == (at == [5.5, 5.5])


def test_a_point_car_may_touch_a_wall_but_finds_no_gap_between_two(cairn):
    scene = cairn.scene(room(10, 10, block(4, 0, 6, 3), block(4, 3, 6, 5), block(6, 5, 8, 7)))
    car, quarter = {"drive": "reeds_shepp", "turning_radius": 1}, math.pi / 2

    def fault(*path):
        return scene.call("POST", "/check", {"robot": car, "path": path}).ok().get("step")

    assert fault([0, 0, 0], [2, 0, 0], [3, 1, quarter], [3, 2, quarter], [4, 3, 0]) is None
    assert fault([0, 0, 0], [2, 0, 0], [3, 1, quarter], [3, 2, quarter], [4, 3, 0], [7, 3, 0]) == 4
    assert fault([5, 6, -quarter], [6, 5, 0], [7, 4, -quarter]) == 1
    assert fault([1, 0.99999, -quarter], [2, -0.00001, 0]) == 0
    assert scene.path(car, [0, 0, 0], [10, 1, 0], **FEW)["length"] > 15


def test_weights_shape_a_roadmap_and_outlast_a_change_of_robot(cairn):
    scene = cairn.scene(PILLAR)
    cairn.call("PUT", "/v1/robots/cart", cart()).ok()
    usual, heavy = (scene.build("cart", planner="prm", **FEW, **more) for more in ({}, {"weights": {"rotation": 3}}))
    assert usual["id"] != heavy["id"] and heavy["weights"] == {"rotation": 3}
    cairn.call("PUT", "/v1/robots/cart", {"footprint": [[0, 0], [0.3, 0], [0, 0.3]]}).ok()
    eventually(lambda: [roadmap["state"] for roadmap in scene.roadmaps()] == ["ready"] * 2)
    for more in ({}, {"weights": {"rotation": 3}}):
        assert scene.build("cart", planner="prm", **FEW, **more)["reused"]


def test_a_roadmap_that_cannot_join_a_query_says_why(cairn):
    cell = block(1, 1, 2, 2, holes=[[[1.4, 1.4], [1.6, 1.4], [1.6, 1.6], [1.4, 1.6]]])
    scene = cairn.scene(room(100, 100, cell, block(50, -1, 51, 101)))
    for start, goal, saying in [
        ([1.5, 1.5], [9, 9], "from the start"),
        ([9, 9], [1.5, 1.5], "the goal can"),
        ([9, 9], [90, 9], "do not meet"),
    ]:
        answer = scene.ask({}, start, goal, planner="prm", **FEW).ok()
        assert answer["status"] == "not_found" and saying in answer["reason"]


@pytest.mark.parametrize(
    "fields, code, pointer",
    [
        ({"planner": "srs", "params": {"stretch": 4}}, "invalid", "/params/stretch"),
        ({"planner": "prm_star", "params": {"connect": "radios"}}, "invalid", "/params/connect"),
        ({"planner": "prm", "params": {"samples": 99}}, "invalid", "/params/samples"),
        ({"planner": "rsec", "robot": CAR}, "unsupported", "/planner"),
        ({"robot": {"drive": "dubins"}}, "invalid", "/robot/turning_radius"),
        ({"robot": {"team": [{}, PAIR]}}, "invalid", "/robot/team/1/team"),
        ({"robot": PAIR}, "invalid", "/start"),
    ],
)
def test_a_bad_setting_is_pointed_at(cairn, fields, code, pointer):
    body = {"robot": {}, "start": [1, 1, 0], "goal": [9, 9, 0], **fields}
    assert cairn.scene(PILLAR).call("POST", "/path", body).problem(422, code)["pointer"] == pointer
