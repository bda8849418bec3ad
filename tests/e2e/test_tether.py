"""A robot on a cable, through the daemon."""

import json
import math
from xml.etree import ElementTree

import pytest
from daemon import ROOT, run
from scenes import LIMITS, block, cart, room

HALL = room(20, 20, block(8, 7, 12, 13, id="press"))
BASE, START, GOAL = [4, 10], [15, 9], [12, 4]
OVER_THE_TOP = [BASE, [7, 14], [14, 14], START]  # 5 + 4 + 5 when taut
DIRECT, BACK_ROUND = math.hypot(3, 5), 5 + 4 + 6 + 5
YARD = ROOT / "tests/scenes/tether"


def tied(length, base=BASE, **params):
    return {"planner": "tether", "params": {"base": base, "length": length, **params}}


def near(points):
    return [pytest.approx(point, abs=1e-5) for point in points]


@pytest.fixture(scope="module")
def hall(cairn):
    return cairn.scene(HALL)


@pytest.mark.parametrize("graph_mb", [16, 0])
def test_a_short_cable_sends_the_robot_back_round(hall, graph_mb):
    answer = hall.path({}, START, GOAL, tether=OVER_THE_TOP, **tied(17.9, graph_mb=graph_mb))
    assert answer["path"] == near([START, [12, 13], [8, 13], [8, 7], GOAL])
    assert answer["tether"] == {"path": near([BASE, [8, 7], GOAL]), "length": pytest.approx(10)}


def test_a_cable_that_is_just_long_enough_will_do(hall):
    answer = hall.path({}, START, GOAL, tether=OVER_THE_TOP, **tied(18))
    assert answer["path"] == [START, GOAL]
    assert answer["tether"]["length"] == pytest.approx(18)
    assert hall.path({}, BASE, [1, 6], **tied(5))["tether"] == {"path": [BASE, [1, 6]], "length": 5}
    assert hall.ask({}, BASE, [1, 6], **tied(4.9999)).ok()["status"] == "no_path"


def test_a_robot_may_stay_at_a_base_on_the_wall(hall):
    assert hall.path({}, [0, 3], [0, 3], **tied(1e-9, [0, 3]))["tether"] == {"path": [[0, 3], [0, 3]], "length": 0}


def test_a_lay_may_run_along_the_obstacle_itself(hall):
    lay = [BASE, [8, 13], [10, 13], [12, 13], [12, 9], START]
    assert hall.path({}, START, GOAL, tether=lay, **tied(17.9))["length"] == pytest.approx(BACK_ROUND)


def test_slack_counts_even_where_the_cable_could_never_reach(hall):
    there, back = [[7, 14], [14, 14], [14, 5]], [[14, 14], [7, 14]]
    assert hall.path({}, BASE, [3, 10], tether=[BASE, *there, *back, BASE], **tied(2))["length"] == 1
    hall.ask({}, BASE, [3, 10], tether=[BASE, *there, [7, 5], BASE], **tied(2)).problem(422, "invalid", "is 24 m")


@pytest.mark.parametrize(
    "fields, pointer, saying",
    [
        ({"planner": "tether", "params": {"length": 9}}, "/params", "base"),
        (tied(0), "/params/length", "above 0"),
        (tied(30, [9, 9]), "/params/base", 'inside "press"'),
        (tied(30, [-1, 9]), "/params/base", "outside the boundary"),
        (tied(12), "/start", "no cable of 12 m"),
        ({**tied(13.9), "tether": OVER_THE_TOP}, "/tether", "is 14 m long"),
        ({**tied(30), "tether": [BASE, [7, 14], START]}, "/tether/1", 'through "press"'),
        ({**tied(30), "tether": OVER_THE_TOP[1:]}, "/tether/0", "begin at the base"),
        ({**tied(30), "tether": OVER_THE_TOP[:-1]}, "/tether/2", "end at the start"),
        ({**tied(30), "avoid": [block(3, 9, 5, 11, id="crate")]}, "/params/base", 'inside "crate"'),
        ({**tied(30), "tether": OVER_THE_TOP, "avoid": [block(9, 13, 10, 15, id="crate")]}, "/tether/1", "crate"),
    ],
)
def test_a_bad_base_or_lay_is_refused_by_name(hall, fields, pointer, saying):
    assert hall.ask({}, START, GOAL, **fields).problem(422, "invalid", saying)["pointer"].startswith(pointer)


def test_a_footprint_that_turns_is_not_served(hall):
    hall.ask(cart(), [*START, 0], GOAL, **tied(30)).problem(422, "unsupported", "rvg")


def test_the_cable_is_carried_through_vias(hall):
    answer = hall.path({}, BASE, GOAL, via=[[10, 15], START], **tied(17.9))
    assert answer["path"][-5:] == near([START, [12, 13], [8, 13], [8, 7], GOAL])


def test_the_cable_follows_a_start_that_is_snapped(hall):
    lay = [*OVER_THE_TOP[:-1], [12.1, 9]]
    answer = hall.path({"radius": 0.5}, lay[-1], [15, 9], tether=lay, snap=0.5, **tied(15))
    assert (answer["length"], answer["tether"]["length"]) == pytest.approx((2.5, 14))


def test_a_differential_robot_turns_on_the_spot(hall):
    robot = {"radius": 0.3, "drive": "differential", "limits": LIMITS}
    answer = hall.path(robot, [*START, 0], [*GOAL, 1], tether=OVER_THE_TOP, trajectory={"dt": 1}, **tied(17.9))
    assert BACK_ROUND < answer["length"] < BACK_ROUND + 1.5 and answer["path"][-1] == [*GOAL, 1]


def test_a_matrix_has_no_cost_where_the_cable_does_not_reach(hall):
    ends = {"sources": [BASE, [19, 19]], "targets": [[4, 13], [19, 1]]}
    assert hall.call("POST", "/matrix", {"robot": {}, **ends, **tied(10)}).ok()["costs"] == [[3, None], [None, None]]


def test_the_cable_wraps_a_closure_that_the_robot_never_comes_near(cairn):
    scene, trip = cairn.scene(room(20, 20)), ({}, [18, 2], [18, 18])
    fields = {"tether": [[2, 10], [18, 2]], **tied(18, [2, 10])}
    assert scene.path(*trip, **fields)["length"] == 16
    jobs = cairn.call("GET", "/v1/jobs").ok()
    scene.call("PUT", "/closures/far", block(0, 18, 1, 19)).ok()
    assert scene.path(*trip, **fields)["length"] == 16
    scene.call("PUT", "/closures/crate", block(9, 9, 10, 10)).ok()
    assert scene.path(*trip, **fields)["path"] == near([[18, 2], [9, 9], [9, 10], [18, 18]])
    wrapped = scene.path({}, [18, 2], [15, 13], **fields)
    assert wrapped["tether"]["path"] == near([[2, 10], [9, 9], [10, 9], [15, 13]])
    longer = scene.path(*trip, **fields, avoid=[block(12, 13, 13, 14)])
    assert longer["length"] > math.hypot(9, 7) + 1 + math.hypot(9, 8)
    scene.call("DELETE", "/closures/crate").ok()
    assert scene.path(*trip, **fields)["length"] == 16
    assert cairn.call("GET", "/v1/jobs").ok() == jobs


def test_the_drawing_shows_the_cable(hall):
    drawing = ElementTree.fromstring(hall.ask({}, START, GOAL, "?format=svg", **tied(30)).raw)
    assert "cable" in [title.text for title in drawing.findall(".//{*}title")]


def test_the_graph_has_a_vertex_for_each_corner_and_class(hall):
    """The near corners are 5 away, the far ones 9, and going on round adds 6."""
    roadmap = hall.build({}, **tied(16))
    graph = hall.call("GET", f"/roadmaps/{roadmap['id']}/graph").ok()
    assert (roadmap["vertices"], roadmap["edges"]) == (len(graph["vertices"]), len(graph["edges"])) == (6, 5)
    assert sorted(cost for _, _, cost in graph["edges"]) == near([4, 4, 6, 6, 6])


def test_the_yard_is_solved_from_a_roadmap_that_was_stored(launch):
    daemon = launch()
    scene = daemon.scene((YARD / "yard.scene.json").read_bytes())
    queries = json.loads((YARD / "yard-short.queries.json").read_text())
    cable = {"planner": "tether", "params": queries[0]["params"]}
    assert scene.build({}, **cable)["vertices"] == 2502
    daemon.restart()
    assert scene.build({}, **cable)["reused"]
    for query in queries:
        answer = scene.ask(query["robot"], query["start"], query["goal"], tether=query["tether"], **cable).ok()
        assert answer.get("length") == pytest.approx(query["length"])


def test_countless_classes_are_served_and_a_build_of_them_all_fails_with_the_cause(launch):
    scene = launch("--memory-mb", "64").scene((YARD / "yard.scene.json").read_bytes())
    trip = {}, [20, 12], [290, 220]
    scene.ask(*trip, **tied(3000, trip[1], graph_mb=4096)).problem(422, "build_failed", "memory limit of 64 MB")
    assert scene.path(*trip, **tied(3000, trip[1]))["length"] == pytest.approx(scene.path(*trip)["length"])


def test_the_command_line_takes_a_lay(tmp_path):
    (tmp_path / "hall.json").write_text(json.dumps(HALL))
    more = json.dumps({"params": tied(17.9)["params"], "tether": OVER_THE_TOP})
    trip = "--robot={}", "--start=15,9", "--goal=12,4", "--planner=tether", "--with", more
    assert json.loads(run("plan", "--scene", tmp_path / "hall.json", *trip).stdout)["length"] == pytest.approx(
        BACK_ROUND
    )
