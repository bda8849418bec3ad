"""Storing scenes and robots."""

import pytest
from daemon import OPENAPI
from scenes import PILLAR, TRIP, block, cart, room

CORNER = [[-0.0, -0.0, -0.0], [1, 0, 0], [0, 1, 0], [0, 0, 1]]


def test_a_scene_reads_back_as_it_was_given(cairn):
    wall = {"wall": {"points": [[1, 8], [3, 8.1]], "thickness": 0.1}, "id": 'é"\\\n<b>'}
    layout = room(10, 10, block(4, 4, 6, 6), wall, {"circle": {"center": [8, 8], "radius": 0.3}}, places={"a": [1, 2]})
    scene = cairn.scene(layout)
    read = scene.call("GET")
    assert read.ok() == {"name": scene.name, "revision": 1, **layout}
    assert scene.summary in cairn.call("GET", "/v1/scenes").ok()["scenes"]
    assert (scene.summary["obstacles"], scene.summary["vertices"]) == (3, 11)
    assert scene.call("PUT", "", read.raw).ok(200)["revision"] == 1


@pytest.mark.parametrize(
    "layout, robot",
    [
        (room(10, 10, block(-0.0, 3, 6, 6)), {"footprint": [[-0.0, -0.0], [0.5, 0], [0, 0.5]]}),
        (
            {"bounds": {"min": [-0.0, 0, 0], "max": [9, 9, 9]}, "obstacles": [{"convex": CORNER}]},
            {"convex": CORNER},
        ),
    ],
)
def test_minus_zero_is_zero_also_after_a_restart(launch, layout, robot):
    cairn = launch()
    scene = cairn.scene(layout)
    before = scene.build(robot, planner="prm", params={"samples": 100})
    cairn.restart()
    after = scene.build(robot, planner="prm", params={"samples": 100})
    assert (after["id"], after["job"]) == (before["id"], before["job"])


def test_if_match_guards_a_change(cairn):
    scene = cairn.scene(PILLAR)
    tag = scene.call("GET").headers["ETag"]
    assert scene.call("PUT", "", room(9, 9), {"If-Match": f'"7", {tag}'}).headers["ETag"] == '"2"'
    scene.call("PUT", "", room(8, 8), {"If-Match": tag}).problem(412, "revision_mismatch", "revision 2")
    scene.call("DELETE", "", None, {"If-Match": tag}).problem(412, "revision_mismatch")
    scene.call("DELETE", "", None, {"If-Match": "*"}).ok(204)
    scene.call("PUT", "", PILLAR, {"If-Match": "*"}).problem(412, "revision_mismatch")
    for tail in "", "/roadmaps", "/closures":
        scene.call("GET", tail).problem(404, "not_found")


@pytest.mark.parametrize(
    "body, status, pointer",
    [
        ({}, 422, "/boundary"),
        ({"boundary": [[0, 0], [1, 1], [2, 2]]}, 422, "/boundary"),
        (room(1e9, 1), 422, "/boundary/1/0"),
        ({"boundary": [[9e7, 0], [9e7 + 0.01, 0], [9e7, 0.01]]}, 422, "/boundary"),
        (room(9, 9, block(1, 1, 1, 2)), 422, "/obstacles/0/polygon"),
        (room(9, 9, block(1, 1, 2, 2, holes=[[[1, 1]]])), 422, "/obstacles/0/holes/0"),
        (room(9, 9, {"circle": {"center": [1, 1], "radius": 0}}), 422, "/obstacles/0/circle/radius"),
        (room(9, 9, {"circle": {"centre": [1, 1], "radius": 1}}), 422, "/obstacles/0/circle/centre"),
        (room(9, 9, {}), 422, "/obstacles/0"),
        (room(9, 9, places={"a/b~": [1]}), 422, "/places/a~1b~0"),
        (b'{"boundary": [], "boundary": []}', 400, None),
        (b"", 400, None),
        (b"[" * 40, 413, None),
    ],
)
def test_a_bad_scene_is_pointed_at_and_changes_nothing(cairn, body, status, pointer):
    scene = cairn.scene(PILLAR)
    code = {400: "malformed", 413: "too_large", 422: "invalid"}[status]
    assert scene.call("PUT", "", body).problem(status, code).get("pointer") == pointer
    assert scene.call("GET").ok()["revision"] == 1


def test_robots_are_stored_by_name(cairn):
    stored = cairn.call("PUT", "/v1/robots/cart", cart(drive="translate", clearance=0.1)).ok(201)
    assert cairn.call("PUT", "/v1/robots/cart", stored).ok(200) == cairn.call("GET", "/v1/robots/cart").ok()
    assert cairn.call("GET", "/v1/robots").ok() == {"robots": [stored]}
    scene = cairn.scene(PILLAR)
    assert scene.path("cart", *TRIP)["path"] == scene.path(stored, *TRIP)["path"]
    cairn.call("DELETE", "/v1/robots/cart").ok(204)
    scene.ask("cart", *TRIP).problem(404, "not_found", "cart")


@pytest.mark.parametrize(
    "robot, pointer",
    [
        ({"radius": "1"}, "/radius"),
        (cart(radius=1), "/radius"),
        ({"footprint": [[0, 0], [1, 1], [1, 0], [0, 1]]}, "/footprint"),
        ({"footprint": "[[0, 0], [1, 0]"}, "/footprint"),
        ({"drive": "diff"}, "/drive"),
        ({"reverse": False}, "/reverse"),
        ({"limits": {"speed": 0}}, "/limits/speed"),
    ],
)
def test_a_bad_robot_is_pointed_at(cairn, robot, pointer):
    assert cairn.call("PUT", "/v1/robots/bad", robot).problem(422, "invalid")["pointer"] == pointer
    cairn.call("GET", "/v1/robots/bad").problem(404, "not_found")


def test_names_routes_and_options_are_checked(cairn):
    for name in "-a", "a%20b", "a" * 65, "a%27;--", "a%00b":
        cairn.call("PUT", f"/v1/scenes/{name}", PILLAR).problem(422, "invalid", "name")
    cairn.call("PUT", "/v1/scenes/a?unkown=free", PILLAR).problem(422, "invalid", '"unknown"')
    cairn.call("PUT", "/v1/scenes/a?level=1", PILLAR).problem(422, "invalid", "does not apply")
    cairn.call("GET", "/v2/%ff").problem(404, "not_found")


def test_every_described_route_exists_with_just_those_methods(cairn):
    assert cairn.call("GET", "/openapi.json").ok() == OPENAPI
    for path, item in OPENAPI["paths"].items():
        reply = cairn.call("PATCH", path.replace("{", "").replace("}", ""))
        reply.problem(405, "method_not_allowed")
        assert set(reply.headers["Allow"].lower().split(", ")) == set(item) - {"parameters"}
