#!/usr/bin/python3
"""Makes the store of a format that is about to be released, and notes what the daemon said of it.

make.py FORMAT

A released format's files are never made again: tests/e2e/test_stores.py holds every later version to them.
"""

import json
import lzma
import signal
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "e2e"))
from daemon import Daemon, Scene, eventually, run
from scenes import LIMITS, PILLAR, ROS_YAML, TRIP, block, cart, forest, form, pgm, pillar_greys, rectangle, room

TETRAHEDRON = [[0, 0, 0], [0.5, 0, 0], [0, 0.5, 0], [0, 0, 0.5]]
FACES = [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]]
SCENES = {
    "hall": room(
        10,
        10,
        block(4, 3, 6, 6, id="pillar \u00e9", holes=[rectangle(4.5, 4, 5.5, 5)]),
        {"circle": {"center": [8, 8], "radius": 0.4}},
        {"wall": {"points": [[2, 9], [4, 9]], "thickness": 0.2}},
        places={"dock": [1, 5, 0], "bay": [9, 5]},
    ),
    "pillar": PILLAR,
    "twin": PILLAR,
    "grid": form(yaml=ROS_YAML, image=pgm(pillar_greys())),
    "shed": {
        "bounds": {"min": [0, 0, 0], "max": [10, 10, 3]},
        "obstacles": [
            {"box": {"min": [4, 3, -1], "max": [6, 6, 4]}, "id": "post"},
            {"sphere": {"center": [8, 8, 1], "radius": 1}},
            {"convex": TETRAHEDRON},
            {"mesh": {"vertices": [[x + 1, y + 8, z] for x, y, z in TETRAHEDRON], "triangles": FACES}},
        ],
        "places": {"dock": [1, 5, 1, 0, 0, 0, 1], "bay": [9, 5, 1]},
    },
}
ROBOTS = {
    "point": {},
    "disc": {"radius": 0.3, "clearance": 0.05, "limits": LIMITS},
    "cart": cart(),
    "truck": cart(drive="differential", reverse=False),
    "sled": cart(drive="translate"),
    "tug": cart(drive="dubins", turning_radius=0.5),
    "car": cart(drive="reeds_shepp", turning_radius=0.5),
    "drone": {"convex": TETRAHEDRON},
    "shell": {"mesh": {"vertices": TETRAHEDRON, "triangles": FACES}, "drive": "translate"},
    "pair": {"team": [cart(), cart(drive="translate")]},
    "snake": {"chain": {"links": [0.5, 0.5]}},
    "loop": {"chain": {"links": [1, 1, 1, 1], "closed": True, "anchor": {"joint": 0, "at": [1, 1]}}},
}
FEW = {"samples": 150}
ROADMAPS = [
    ("hall", "disc", "visibility", {}),
    ("grid", "point", "visibility", {}),
    ("pillar", "sled", "visibility", {}),
    ("twin", "sled", "visibility", {}),
    ("hall", "truck", "rvg", {"resolution": 8}),
    ("hall", "disc", "tether", {"base": [1, 4], "length": 14}),
    ("hall", "disc", "voronoi", {}),
    ("hall", "disc", "clearance", {}),
    ("hall", "cart", "mms", {}),
    ("hall", "tug", "prm", FEW),
    ("hall", "car", "srs", FEW),
    ("hall", "cart", "rsec", FEW),
    ("shed", "drone", "prm_star", {**FEW, "connect": "radius"}),
    ("shed", "shell", "irs", FEW),
]
CHAIN_TRIP = {"start": [[1, 5], [1, 4.5], [1, 4]], "goal": [{"joint": 0, "center": [9, 5], "radius": 0.5}]}
PAIR_TRIP = {"start": [[1, 5, 0], [9, 5]], "goal": [[9, 5, 0], [1, 5]]}


def queries():
    for scene, robot, planner, params in ROADMAPS:
        start, goal = ("dock", "bay") if scene in ("hall", "shed") else TRIP
        yield scene, {"robot": robot, "planner": planner, "params": params, "start": start, "goal": goal}
    yield "hall", {"robot": "snake", "planner": "tiling", "params": FEW, **CHAIN_TRIP}
    yield "hall", {"robot": "pair", "planner": "mms", **PAIR_TRIP}


def add_jobs_of_each_ending(cairn):
    """Gives the ids of those that have ended, and of one that is under way."""
    woods = Scene(cairn, "woods")
    woods.call("PUT", "", forest(400)).ok()
    too_large = {"robot": {}, "planner": "prm", "params": {"samples": 2_000_000, "k": 1000}}
    failed = woods.call("POST", "/roadmaps?wait=100", too_large).ok()["job"]
    cancelled, under_way = (woods.call("POST", "/roadmaps", {"robot": {"radius": r}}).ok()["job"] for r in (0.2, 0.3))
    cairn.call("DELETE", f"/v1/jobs/{cancelled}").ok()
    eventually(lambda: cairn.call("GET", f"/v1/jobs/{under_way}").ok()["state"] == "building")
    return ["1", failed, cancelled], under_way


def fill(cairn):
    Scene(cairn, "hall").call("PUT", "", PILLAR).ok()
    for kind, documents in (("scenes", SCENES), ("robots", ROBOTS)):
        for name, document in documents.items():
            cairn.call("PUT", f"/v1/{kind}/{name}", document).ok()
    Scene(cairn, "hall").call("PUT", "/closures/spill", block(8, 0, 9, 1)).ok()
    Scene(cairn, "shed").call("PUT", "/closures/crane", {"sphere": {"center": [2, 2, 2], "radius": 0.5}}).ok()
    Scene(cairn, "pillar").call("PUT", "/closures/works", block(8, 0, 9, 1, ttl_s=1e8)).ok()
    Scene(cairn, "pillar").build({"radius": 0.1})
    for scene, query in queries():
        Scene(cairn, scene).path(**query)
    routes = [f"/v1/scenes/{name}" for name in SCENES] + ["/v1/robots"]
    routes += [f"/v1/scenes/{name}/closures" for name in ("hall", "shed")]
    planners = {name: sorted(each["planner"] for each in Scene(cairn, name).roadmaps()) for name in SCENES}
    ended, under_way = add_jobs_of_each_ending(cairn)
    replies = {route: cairn.call("GET", route).ok() for route in routes + [f"/v1/jobs/{job}" for job in ended]}
    return {"replies": replies, "roadmaps": planners, "queries": list(queries()), "open_job": under_way}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        daemon, copy = Daemon(Path(name), "--memory-mb", "200"), Path(name) / "copy.db"
        try:
            said = fill(daemon)
        finally:
            daemon.stop(signal.SIGKILL)
        run("backup", "--data", daemon.data, copy, check=True)
        (HERE / f"format-{sys.argv[1]}.db.xz").write_bytes(lzma.compress(copy.read_bytes()))
        (HERE / f"format-{sys.argv[1]}.json").write_text(json.dumps(said) + "\n")
