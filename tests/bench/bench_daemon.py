#!/usr/bin/python3
"""The daemon from outside, with a 0.22 m disc: upload, restart, cost a request, and memory. Needs wrk.

bench_daemon.py MAP
"""

import json
import random
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))
from daemon import Daemon, Scene, run

ROBOT = {"radius": 0.22}
WRK_SCRIPT = """
local bodies, next_body = {%s}, 0
function init() for i, body in ipairs(bodies) do bodies[i] = wrk.format("POST", nil, nil, body) end end
function request() next_body = next_body %% #bodies + 1; return bodies[next_body] end
"""


def at_most(what, measured, target):
    print(f"{'met' if measured <= target else 'MISSED':6} {what}: {measured:.3g} (target: at most {target})")


def resident_mb(cairn):
    return int(re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{cairn.process.pid}/status").read_text())[1]) / 1024


def seconds_for(action):
    began = time.monotonic()
    action()
    return time.monotonic() - began


def cpu_us_a_request(cairn, route, *flags):
    before = cairn.cpu_seconds()
    report = subprocess.check_output(["wrk", "-t1", "-c64", "-d3", *flags, cairn.url + route], text=True)
    assert "Non-2xx" not in report, report
    requests = int(re.search(r"(\d+) requests in", report)[1])
    return (cairn.cpu_seconds() - before) * 1e6 / requests, requests / 3


def trips_with_a_path(scene):
    rng, extent = random.Random(1), scene.daemon.call("GET", "/v1/scenes").ok()["scenes"][0]["extent"]
    ends = [[round(rng.uniform(*sides), 2) for sides in zip(extent["min"], extent["max"])] for _ in range(1000)]
    trips = [{"start": start, "goal": goal} for start, goal in zip(ends[::2], ends[1::2])]
    results = scene.call("POST", "/paths", {"robot": ROBOT, "queries": trips}).ok()["results"]
    return [trip for trip, result in zip(trips, results) if result["status"] == "found"]


def measure_load(cairn, trips, folder):
    script = folder / "trips.lua"
    script.write_text(WRK_SCRIPT % ",".join(f"'{json.dumps({'robot': ROBOT, **trip})}'" for trip in trips))
    turns = [
        (cpu_us_a_request(cairn, "/healthz"), cpu_us_a_request(cairn, "/v1/scenes/site/path", "-s", script))
        for _ in range(3)
    ]
    (health, _), (path, rate) = map(min, zip(*turns))
    print(f"CPU a request at 64 connections: {path:.1f} us for a path ({rate:.0f} a second), {health:.1f} for /healthz")
    at_most("times the CPU of /healthz", path / health, 5)


def measure(cairn, map_path, folder):
    at_most("MB resident when idle", resident_mb(cairn), 15)
    push = "push", "--scene", map_path, "--name", "site", "--url", cairn.url, "--robot", json.dumps(ROBOT)
    at_most("seconds from upload to a ready roadmap", seconds_for(lambda: run(*push, check=True)), 1)
    scene = Scene(cairn, "site")
    trips = trips_with_a_path(scene)
    cairn.restart()
    at_most("seconds for the first path after a restart", seconds_for(lambda: scene.path(ROBOT, **trips[0])), 0.1)
    measure_load(cairn, trips, folder)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        daemon = Daemon(Path(name))
        try:
            measure(daemon, sys.argv[1], Path(name))
        finally:
            daemon.stop()
