"""The voronoi and clearance planners, as a client sees them."""

import math

import pytest
from scenes import LIMITS, block, cart, room

# A door 1.6 m wide on the straight line, and one of 3 m far from it.
DOORS = room(30, 20, block(14, 0, 16, 4.2, id="jamb"), block(14, 5.8, 16, 15), block(14, 18, 16, 20))
TRIP = [7, 5], [23, 5]
DISC = {"radius": 0.3}
both = pytest.mark.parametrize("planner", ["voronoi", "clearance"])


def door_of(answer):
    return "wide" if max(waypoint[1] for waypoint in answer["path"]) > 15 else "narrow"


def test_the_balanced_path_changes_doors_as_the_robot_grows_and_the_safest_does_not(cairn):
    scene = cairn.scene(DOORS)
    for radius, door in [(0, "narrow"), (0.7, "wide")]:
        safest, balanced = (scene.path({"radius": radius}, *TRIP, planner=name) for name in ("voronoi", "clearance"))
        assert (door_of(safest), door_of(balanced)) == ("wide", door)
        assert safest["min_clearance"] == pytest.approx(1.5 - radius, rel=1e-3)
        assert safest["cost"] == safest["length"]


def test_clearance_is_measured_from_the_edge_and_the_robots_own_is_a_limit(cairn):
    scene = cairn.scene(DOORS)
    answer = scene.path({"radius": 0.1, "clearance": 0.75}, *TRIP, planner="clearance")
    assert door_of(answer) == "wide" and answer["min_clearance"] == pytest.approx(1.4, rel=0.01)
    assert scene.ask({"clearance": 1.6}, *TRIP, planner="clearance").ok()["status"] == "no_path"


def test_one_diagram_serves_every_epsilon_and_outlives_a_restart(launch):
    cairn = launch()
    scene = cairn.scene(DOORS)
    fine, rough = (scene.path(DISC, *TRIP, planner="clearance", params={"epsilon": e}) for e in (0.02, 1))
    assert fine["roadmap"] == rough["roadmap"] and fine["cost"] == pytest.approx(rough["cost"], rel=0.1)
    cairn.restart()
    assert scene.path(DISC, *TRIP, planner="clearance", params={"epsilon": 1})["path"] == rough["path"]
    assert cairn.log.read_text().count(" built ") == 1


@pytest.mark.parametrize("epsilon", [0, 0.009, -1, 11, "small"])
def test_a_bad_epsilon_is_named(cairn, epsilon):
    reply = cairn.scene(DOORS).ask(DISC, *TRIP, planner="clearance", params={"epsilon": epsilon})
    assert reply.problem(422, "invalid")["pointer"] == "/params/epsilon"


@both
def test_footprints_and_cars_are_sent_to_other_planners(cairn, planner):
    scene = cairn.scene(DOORS)
    for robot in cart(drive="translate"), {"drive": "dubins", "turning_radius": 1}:
        scene.ask(robot, [7, 5, 0], [23, 5, 0], planner=planner).problem(422, "unsupported", "planners that can")


@both
def test_closures_count_as_if_they_were_built_in_and_start_no_job(cairn, planner):
    pallet, cone = block(14, 16.2, 16, 18), {"circle": {"center": [11, 6], "radius": 0.5}}
    scene, built_in = cairn.scene(DOORS), cairn.scene({**DOORS, "obstacles": [*DOORS["obstacles"], pallet, cone]})
    before, expected = (each.path(DISC, *TRIP, planner=planner) for each in (scene, built_in))
    jobs = cairn.call("GET", "/v1/jobs").ok()
    scene.call("PUT", "/closures/pallet", pallet).ok()
    answer = scene.path(DISC, *TRIP, planner=planner, avoid=[cone])
    for figure in "cost", "min_clearance":
        assert answer[figure] == pytest.approx(expected[figure], rel=0.005)
    assert answer["cost"] != before["cost"]
    shut = [block(14, 4.2, 16, 5.8), block(14, 15, 16, 16.2)]
    assert scene.ask(DISC, *TRIP, planner=planner, avoid=shut).ok()["status"] == "no_path"
    scene.call("DELETE", "/closures/pallet").ok()
    assert scene.path(DISC, *TRIP, planner=planner)["path"] == before["path"]
    assert cairn.call("GET", "/v1/jobs").ok() == jobs


def test_an_end_that_touches_is_served_by_voronoi_and_snapped_or_blocked_by_clearance(cairn):
    scene, touching = cairn.scene(DOORS), [13.7, 2]
    assert scene.path(DISC, touching, TRIP[1], planner="voronoi")["min_clearance"] == pytest.approx(0, abs=1e-9)
    problem = scene.ask(DISC, touching, TRIP[1], planner="clearance").problem(422, "start_blocked")
    assert problem["obstacle"] == "jamb"
    answer = scene.path(DISC, touching, TRIP[1], planner="clearance", snap=0.01)
    assert math.dist(answer["path"][0], problem["nearest_free"]) < 1e-6 and 0 < answer["min_clearance"] < 1e-4


def test_vias_and_matrices_add_up_the_same_cost(cairn):
    scene, via = cairn.scene(DOORS), [5, 15]
    body = {"robot": DISC, "planner": "clearance", "sources": [TRIP[0], via], "targets": [via, TRIP[1]]}
    (first, _), (none, second) = scene.call("POST", "/matrix", body).ok()["costs"]
    answer = scene.path(DISC, *TRIP, planner="clearance", via=[via])
    assert via in answer["path"] and none == 0 and answer["cost"] == pytest.approx(first + second)


@both
def test_a_differential_robot_drives_the_same_line_far_from_the_origin(cairn, planner):
    def moved(points):
        return [[x + 500_000, y + 5_000_000, *heading] for x, y, *heading in points]

    obstacles = [{"polygon": moved(obstacle["polygon"])} for obstacle in DOORS["obstacles"]]
    far = cairn.scene({"boundary": moved(DOORS["boundary"]), "obstacles": obstacles})
    robot, ends = {**DISC, "drive": "differential", "limits": LIMITS}, moved([[7, 5, 1], [23, 5, -2]])
    answer = far.path(robot, *ends, planner=planner, trajectory={"dt": 2})
    assert [answer["path"][0], answer["path"][-1]] == ends and answer["duration"] > answer["length"]
    assert answer["cost"] == pytest.approx(cairn.scene(DOORS).path(DISC, *TRIP, planner=planner)["cost"], rel=0.01)


def test_the_graph_is_the_part_of_the_diagram_where_the_robot_fits(cairn):
    scene = cairn.scene(room(10, 4))
    for radius, lengths in [(0, [2 * math.sqrt(2)] * 4 + [6]), (1, [6])]:
        roadmap = scene.build({"radius": radius}, planner="voronoi")
        graph = scene.call("GET", f"/roadmaps/{roadmap['id']}/graph").ok()
        assert sorted(cost for _, _, cost in graph["edges"]) == pytest.approx(lengths)
        assert (roadmap["vertices"], roadmap["edges"]) == (len(graph["vertices"]), len(lengths))
