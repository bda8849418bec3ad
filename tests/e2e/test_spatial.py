"""Scenes and robots in 3D, and the files that they come in."""

import itertools
import json
import math
import struct
from xml.etree import ElementTree

import pytest
from scenes import LIMITS, PILLAR, block

CUBE = {"convex": list(itertools.product((-0.2, 0.2), repeat=3))}
UPRIGHT = [0, 0, 0, 1]
SCREEN = {
    "bounds": {"min": [0, 0, 0], "max": [8, 6, 3]},
    "obstacles": [
        {"id": "screen", "box": {"min": [3.9, -1, -1], "max": [4.1, 4, 4]}},
        {"sphere": {"center": [6, 5, 0], "radius": 0.5}},
        {"convex": [[1, 5, 0], [2, 5, 0], [1, 6, 0], [1, 5, 1]]},
        {"mesh": {"vertices": [[7, 0, 0], [8, 0, 0], [8, 1, 0]], "triangles": [[0, 1, 2]]}},
    ],
    "places": {"left": [1, 1, 1, *UPRIGHT], "right": [7, 1, 1]},
}
FEW = {"params": {"samples": 300}}
# A wall in the plane x = 4 with a doorway cut up into it, as one concave face; and two floors for the bounds.
DOORWAY = [(4, 0, 0), (4, 2, 0), (4, 2, 2), (4, 4, 2), (4, 4, 0), (4, 6, 0), (4, 6, 3), (4, 0, 3)]
FLOOR = [(0, 0, 0), (8, 0, 0), (8, 6, 0), (0, 6, 0)]
TRIANGLES = [FLOOR[:3], [FLOOR[0], *FLOOR[2:]], DOORWAY[5:]]


def obj(newline="\n"):
    lines = ["# a room", "mtllib room.mtl", "o room", *(f"v {x} {y} {z}" for x, y, z in DOORWAY + FLOOR)]
    return newline.join(
        [*lines, "vn 1 0 0", "f 1//1 2//1 3//1 4//1 \\", "5//1 6//1 7//1 8//1", "f -4 -3 -2 -1 # floor"]
    )


def text_stl():
    loops = ("".join("VERTEX %e %e %e\n" % corner for corner in triangle) for triangle in TRIANGLES)
    facets = "".join(f"FACET NORMAL 0 0 0\nOUTER LOOP\n{loop}ENDLOOP\nENDFACET\n" for loop in loops)
    return f"SOLID the vertex room\n{facets}ENDSOLID\n".encode()


def binary_stl(triangles=TRIANGLES):
    records = (struct.pack("<12fH", 0, 0, 0, *itertools.chain(*triangle), 0) for triangle in triangles)
    return b"solid".ljust(80, b"\0") + struct.pack("<I", len(triangles)) + b"".join(records)


def check(scene, *waypoints, robot=CUBE, **fields):
    return scene.call("POST", "/check", {"robot": robot, "path": [[*at, *UPRIGHT] for at in waypoints], **fields}).ok()


def test_a_scene_is_stored_as_given_and_planned_in_after_a_restart(launch):
    cairn = launch()
    scene = cairn.scene(SCREEN)
    assert (scene.summary["dimension"], scene.summary["extent"]) == (3, SCREEN["bounds"])
    before = scene.path(CUBE, "left", "right", **FEW)
    assert before["planner"] == "prm_star" and before["path"][-1][:3] == [7, 1, 1]
    assert 2 * math.hypot(3, 3) < before["length"] < 11
    cairn.restart()
    assert scene.call("GET").ok() == {**SCREEN, "name": scene.name, "revision": 1}
    assert scene.path(CUBE, "left", "right", **FEW)["path"] == before["path"]


def test_check_closures_and_avoid_name_what_is_hit(cairn):
    scene, ball = cairn.scene(SCREEN), {"sphere": {"center": [4, 5, 1], "radius": 0.3}}
    around = [1, 1, 1], [3, 5, 1], [5, 5, 1]
    assert check(scene, *around)["valid"]
    assert check(scene, [1, 1, 1], [2, 1, 1], [7, 1, 1]) == {
        "valid": False,
        "step": 1,
        "obstacle": "screen",
        "scene_revision": 1,
    }
    assert check(scene, [1, 1, 1], [1, 1, 3.1])["obstacle"] == "boundary"
    assert check(scene, *around, avoid=[ball])["obstacle"] == "avoid/0"
    scene.call("PUT", "/closures/ball", ball).ok(201)
    assert check(scene, *around)["obstacle"] == "ball"
    scene.call("PUT", "/closures/all", {"box": {"min": [3.9, 3, -1], "max": [4.1, 7, 4]}}).ok(201)
    assert "closures" in scene.ask(CUBE, "left", "right", **FEW).ok()["reason"]


def test_a_blocked_end_is_named_or_snapped(cairn):
    scene, inside = cairn.scene(SCREEN), [3.8, 1, 1, *UPRIGHT]
    assert scene.ask(CUBE, inside, "left", **FEW).problem(422, "start_blocked")["obstacle"] == "screen"
    assert scene.path(CUBE, inside, "left", snap=0.2, **FEW)["path"][0][:3] == pytest.approx([3.7, 1, 1], abs=1e-5)
    pair = {"team": [CUBE, CUBE]}
    assert (
        scene.ask(pair, ["left", "left"], ["left", "right"], planner="prm", **FEW).problem(422, "start_blocked")[
            "obstacle"
        ]
        == "self"
    )


def test_planar_things_and_those_in_3d_do_not_mix(cairn):
    deep, flat = cairn.scene(SCREEN), cairn.scene(PILLAR)
    assert deep.ask({}, [1, 1], [2, 2]).problem(422, "invalid", "3D")["pointer"] == "/robot"
    flat.ask(CUBE, [1, 1, 1, *UPRIGHT], [2, 2, 2]).problem(422, "invalid", "planar")
    assert deep.ask(CUBE, "left", "right", avoid=[block(0, 0, 1, 1)]).problem(422, "invalid")["pointer"] == "/avoid/0"
    deep.call("PUT", "/closures/flat", block(0, 0, 1, 1)).problem(422, "invalid", "3D")
    flat.call("PUT", "/closures/flat", block(0, 0, 9, 9)).ok()
    flat.call("PUT", "", SCREEN).ok(200)
    assert check(flat, [1, 1, 1])["valid"]


@pytest.mark.parametrize(
    "obstacle, saying, pointer",
    [
        ({"mesh": {"vertices": [[0, 0, 0], [1, 1, 1], [2, 2, 2]], "triangles": [[0, 1, 2]]}}, "no area", "/mesh"),
        ({"mesh": {"vertices": [[0, 0, 0]], "triangles": [[0, 0, 1]]}}, "at most 0", "/mesh/triangles/0/2"),
        ({"mesh": {"vertices": [], "triangles": []}}, "no area", "/mesh"),
        ({"convex": FLOOR}, "no volume", "/convex"),
        ({"box": {"min": [1, 1, 1], "max": [2, 0, 2]}}, "no volume", "/box"),
        ({"sphere": {"center": [0, 0], "radius": 1}}, "[x, y, z]", "/sphere/center"),
        (block(0, 0, 1, 1), "3D", ""),
    ],
)
def test_a_degenerate_obstacle_is_pointed_at(cairn, obstacle, saying, pointer):
    problem = cairn.call("PUT", "/v1/scenes/bad", {**SCREEN, "obstacles": [obstacle]}).problem(422, "invalid", saying)
    assert problem["pointer"] == "/obstacles/0" + pointer


def test_a_bad_robot_or_orientation_is_pointed_at(cairn):
    scene = cairn.scene(SCREEN)
    for field, value in [("clearance", 0.1), ("drive", "differential"), ("radius", 1)]:
        assert (
            scene.ask({**CUBE, field: value}, "left", "right").problem(422, "invalid")["pointer"] == f"/robot/{field}"
        )
    scene.ask(CUBE, [1, 1, 1, 0, 0, 0, 0], "right").problem(422, "invalid", "quaternion")
    scene.ask(CUBE, "right", "left").problem(422, "invalid", "orientation")
    scene.ask({"convex": [[i, i * i, i % 7] for i in range(5000)]}, "left", "right").problem(413, "too_large", "4096")


def test_paths_in_3d_come_in_the_formats_that_can_say_them(cairn):
    scene, robot = cairn.scene(SCREEN), {**CUBE, "limits": LIMITS}

    def ask(name, **fields):
        return scene.ask(robot, "left", [7, 1, 2, 0, 0, 0.6, 0.8], f"?format={name}", **FEW, **fields)

    assert ask("geojson").ok()["geometry"]["coordinates"][-1] == [7, 1, 2]
    last = ask("ros", trajectory={"dt": 0.5}).ok()["poses"][-1]["pose"]
    assert last == {"position": {"x": 7, "y": 1, "z": 2}, "orientation": {"x": 0, "y": 0, "z": 0.6, "w": 0.8}}
    assert len(ElementTree.fromstring(ask("svg").raw).findall(".//{*}path")) > 10
    ask("vda5050").problem(422, "invalid", "3D")


@pytest.mark.parametrize("body", [obj().encode(), obj("\r\n").encode("utf-16"), obj("\r").encode("utf-8-sig")])
def test_a_concave_obj_face_keeps_its_doorway(cairn, body):
    scene = cairn.scene(body)
    assert scene.summary["extent"] == SCREEN["bounds"]
    through = [check(scene, [3, y, z], [5, y, z])["valid"] for y, z in [(3, 1), (2.3, 1.7), (1, 1), (5, 1), (3, 2.5)]]
    assert through == [True, True, False, False, False]


@pytest.mark.parametrize(
    "old, new", [("o room", "# from C:\\rooms\\"), ("o room", "mtllib C:\\rooms\\"), ("v 4 0 0", "v 4 0 \\\n0 # C:\\")]
)
def test_a_backslash_loses_no_line_of_an_obj_file(cairn, old, new):
    plain, changed = cairn.scene(obj().encode()), cairn.scene(obj().replace(old, new).encode())
    assert changed.call("GET").ok()["obstacles"] == plain.call("GET").ok()["obstacles"]


def test_stl_is_one_scene_as_text_and_in_binary(cairn):
    text, binary = cairn.scene(text_stl()), cairn.scene(binary_stl())
    assert text.call("GET").ok()["obstacles"] == binary.call("GET").ok()["obstacles"]
    assert binary.summary["vertices"] == 7
    large = binary_stl([[[1000 * x for x in corner] for corner in triangle] for triangle in TRIANGLES])
    assert "millimetres" in cairn.scene(large).summary["warnings"][0]
    assert cairn.scene(large, "?scale=0.001").summary["extent"] == SCREEN["bounds"]


@pytest.mark.parametrize(
    "body, status, saying",
    [
        (binary_stl()[:-20], 400, "cut short"),
        (text_stl()[:-18] + b"\1\1", 400, "cut short"),
        (text_stl()[:-18], 400, "cut short"),
        (text_stl().replace(b"8.000000e+00", b"8,0"), 400, "line 5, column 8"),
        (binary_stl([[(0, 0, 0), (1, 0, 0), (0, math.nan, 0)]]), 422, "vertex 3"),
        (b"v 0 0 0\nv 1 0 0\nf 1 2 3\n", 400, "line 3, column 7"),
        (b"v 0 0 0\nv 1 0 0\n", 422, "no area"),
    ],
)
def test_a_broken_mesh_file_is_refused_with_its_cause(cairn, body, status, saying):
    reply = cairn.call("PUT", "/v1/scenes/bad", body)
    assert reply.status == status and saying in json.loads(reply.raw)["detail"], reply.raw
