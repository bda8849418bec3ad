"""path, paths, matrix and check, with closures, snapping, stops and timing."""

import math
import signal

import pytest
from daemon import eventually
from scenes import DOORS, LIMITS, OVER_THE_PILLAR, PILLAR, TRIP, block, cart, room

DISC = {"radius": 0.5}
SPILL = block(9.5, 1, 10.5, 5)


def test_a_path_between_places_with_its_measures(cairn):
    scene = cairn.scene({**PILLAR, "places": {"dock": [1, 5, 2], "bay": [9, 5]}})
    answer = scene.path({}, "dock", "bay", weights={"length": 2})
    assert answer["path"] == [[1, 5], pytest.approx([4, 6]), pytest.approx([6, 6]), [9, 5]]
    assert (answer["length"], answer["cost"]) == pytest.approx((OVER_THE_PILLAR, 2 * OVER_THE_PILLAR))
    assert (answer["planner"], answer["roadmap"]) == ("visibility", scene.roadmaps()[0]["id"])
    assert scene.ask({}, "dock", "moon").problem(404, "not_found")["pointer"] == "/goal"
    assert scene.ask({"drive": "differential"}, "bay", "dock").problem(422, "invalid")["pointer"] == "/start"


def test_a_blocked_end_names_its_obstacle_and_snap_moves_it(cairn):
    scene = cairn.scene(room(10, 10, block(1, 8, 2, 9), *PILLAR["obstacles"]))
    problem = scene.ask(DISC, [3.7, 5], [50, 5]).problem(422, "start_blocked")
    assert (problem["obstacle"], problem["nearest_free"]) == ("pillar", pytest.approx([3.5, 5]))
    assert scene.ask(DISC, [1, 1], [1.5, 8.5]).problem(422, "goal_blocked")["obstacle"] == 0
    assert "nearest_free" not in scene.ask({"radius": 6}, *TRIP).problem(422, "start_blocked")
    scene.ask(DISC, [3.7, 5], [9, 5], snap=0.19).problem(422, "start_blocked")
    assert scene.path(DISC, [3.7, 5], [9, 5], snap=0.2)["path"][0] == pytest.approx([3.5, 5])
    body = {"robot": DISC, "sources": [[3.7, 5]], "targets": [[1, 5], [5, 5]], "snap": 0.3}
    assert scene.call("POST", "/matrix", body).ok()["costs"] == [[pytest.approx(2.5), None]]


def test_a_batch_keeps_each_fault_to_its_own_query(cairn):
    queries = [{"start": [1, 5], "goal": goal} for goal in ([9, 5], [5, 5], "moon", [1])]
    results = cairn.scene(PILLAR).call("POST", "/paths", {"robot": {}, "queries": queries}).ok()["results"]
    assert results[0]["length"] == pytest.approx(OVER_THE_PILLAR)
    faults = [(result["error"]["code"], result["error"]["pointer"]) for result in results[1:]]
    codes = "goal_blocked", "not_found", "invalid"
    assert faults == [(code, f"/queries/{index}/goal") for index, code in enumerate(codes, 1)]


def test_vias_are_passed_in_order_in_paths_and_matrices(cairn):
    scene, via = cairn.scene(PILLAR), [[1, 9], [9, 9]]
    assert scene.path({}, *TRIP, via=via)["path"] == [TRIP[0], *via, TRIP[1]]
    body = {"robot": {}, "sources": TRIP[:1], "targets": TRIP, "via": via}
    assert scene.call("POST", "/matrix", body).ok()["costs"] == [[pytest.approx(12 + math.hypot(8, 4)), 16]]
    assert scene.ask({}, *TRIP, via=[[1, 1], [5, 5]]).problem(422, "goal_blocked")["pointer"] == "/via/1"


def test_check_names_the_step_and_what_is_wrong_with_it(cairn):
    def check(robot, path, **fields):
        verdict = scene.call("POST", "/check", {"robot": robot, "path": path, **fields}).ok()
        return verdict["valid"] or (verdict["step"], verdict["obstacle"] or verdict["reason"])

    scene, forwards = cairn.scene(PILLAR), {"drive": "differential", "reverse": False}
    assert check(DISC, [[1, 1], [1, 6.5], [9, 6.5]]) is True
    assert check(DISC, [[1, 1], [1, 6.499], [9, 6.499]]) == (1, "pillar")
    assert check(DISC, [[1, 1], [9, 1]], avoid=[block(4, 0, 5, 1)]) == (0, "avoid/0")
    assert check(cart(), [[5, 6.4, 0], [5, 6.4, 3]]) == (0, "pillar")
    assert check(forwards, [[1, 1, 0], [2, 1, 0], [1, 1, 0]]) == (1, "this robot may not reverse")
    assert check(forwards, [[1, 1, 0], [1, 2, 0]]) == (0, "a differential robot runs only along its heading")
    assert scene.roadmaps() == []


@pytest.mark.parametrize("robot", [{}, DISC, cart(), cart(drive="differential")], ids=str)
def test_a_closure_holds_everywhere_outlives_a_crash_and_starts_no_build(launch, robot):
    cairn, ends = launch(), ([2, 3, 0], [18, 3, 0])
    scene = cairn.scene(DOORS)
    direct = scene.path(robot, *ends)
    avoiding = scene.path(robot, *ends, avoid=[SPILL])
    assert scene.call("PUT", "/closures/spill", SPILL).ok(201) == {"name": "spill", **SPILL}
    cairn.restart(signal.SIGKILL)
    assert scene.path(robot, *ends)["path"] == avoiding["path"] and 20 < avoiding["length"] < 22.5
    assert scene.call("POST", "/check", {"robot": robot, "path": direct["path"]}).ok()["obstacle"] == "spill"
    matrix = scene.call("POST", "/matrix", {"robot": robot, "sources": ends[:1], "targets": ends[1:]}).ok()
    assert matrix["costs"] == [[pytest.approx(avoiding["cost"])]]
    assert scene.ask(robot, *ends, avoid=[block(9, 8, 11, 13)]).ok()["status"] != "found"
    scene.call("DELETE", "/closures/spill").ok(204)
    scene.call("DELETE", "/closures/spill").problem(404, "not_found")
    assert scene.path(robot, *ends)["path"] == direct["path"]
    assert len(cairn.call("GET", "/v1/jobs").ok()["jobs"]) == 1


def test_closures_and_avoid_hold_together(cairn):
    scene, further = cairn.scene(DOORS), block(12, 5, 13, 10.5)
    scene.call("PUT", "/closures/spill", SPILL).ok()
    for avoid in [further], [block(1, 10, 2, 11)]:
        merged = cairn.scene(room(20, 12, *DOORS["obstacles"], SPILL, *avoid))
        assert scene.path(DISC, [2, 3], [18, 3], avoid=avoid)["length"] == pytest.approx(
            merged.path(DISC, [2, 3], [18, 3])["length"]
        )


def test_a_closure_that_just_fills_a_doorway_stops_a_path_that_grazes_the_jamb(cairn):
    scene = cairn.scene(DOORS)
    grazing = scene.path({}, [2, 1], [18, 1])["path"]
    scene.call("PUT", "/closures/door", block(9, 2, 11, 4)).ok()
    assert scene.call("POST", "/check", {"robot": {}, "path": grazing}).ok()["valid"] is False
    assert scene.path({}, [2, 1], [18, 1])["length"] == pytest.approx(2 + 2 * math.hypot(7, 8))


def test_a_closure_outlives_a_new_map_and_lapses_on_time(cairn):
    scene = cairn.scene(room(20, 12))
    scene.call("PUT", "/closures/spill", {**SPILL, "ttl_s": 600}).ok(201)
    scene.call("PUT", "", DOORS).ok()
    assert scene.ask({}, [2, 3], [10, 3]).problem(422, "goal_blocked")["obstacle"] == "spill"
    assert 500 < scene.call("GET", "/closures/spill").ok()["ttl_s"] <= 600
    scene.call("PUT", "/closures/spill", {**SPILL, "ttl_s": 0.2}).ok(200)
    eventually(lambda: scene.path({}, [2, 3], [18, 3])["length"] == 16)
    assert scene.call("GET", "/closures").ok() == {"closures": []}
    assert scene.call("PUT", "/closures/flat", block(1, 1, 1, 2)).problem(422, "invalid")["pointer"] == "/polygon"


def test_a_trajectory_needs_limits_and_has_its_own(cairn):
    scene = cairn.scene(PILLAR)
    answer = scene.path({"limits": LIMITS}, [1, 1], [9, 1], trajectory={"dt": 0.5})
    assert answer["duration"] == 9 and answer["trajectory"][3] == {"t": 1.5, "pose": [2, 1]}
    assert scene.ask({}, *TRIP, trajectory={}).problem(422, "invalid")["pointer"] == "/robot/limits"
    crawler = {"limits": {**LIMITS, "speed": 1e-6}}
    scene.ask(crawler, *TRIP, trajectory={}).problem(413, "too_large", "million samples")


@pytest.mark.parametrize(
    "fields, code, pointer",
    [
        ({"planner": "magic"}, "invalid", "/planner"),
        ({"params": {"arc_tolerance": 0}}, "invalid", "/params/arc_tolerance"),
        ({"params": {"resolution": 8}}, "invalid", "/params/resolution"),
        ({"weights": {"length": 0}}, "invalid", "/weights"),
        ({"avoid": [block(1, 1, 2, 2), block(1, 1, 1, 2)]}, "invalid", "/avoid/1/polygon"),
        ({"robot": {"turning_radius": 1}}, "invalid", "/robot/turning_radius"),
        ({"robot": cart(), "planner": "visibility"}, "unsupported", "/planner"),
    ],
)
def test_a_bad_query_is_pointed_at(cairn, fields, code, pointer):
    body = {"robot": {}, "start": [1, 5, 0], "goal": [9, 5], **fields}
    assert cairn.scene(PILLAR).call("POST", "/path", body).problem(422, code)["pointer"] == pointer
