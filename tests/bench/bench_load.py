#!/usr/bin/python3
"""1,000 connections of mixed queries on the demo warehouse: first on a quiet daemon, then while the scene is replaced,
a closure comes and goes, and other builds run without pause. Needs wrk.

bench_load.py [SECONDS]
"""

import itertools
import json
import random
import re
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from bench_daemon import at_most, resident_mb
from daemon import Daemon, Scene
from scenes import block, forest

GIST = [rb'"costs":\[.*?\]\]', rb'"cost":[^,}]*', rb'"valid":\w*']  # as in load.lua
SPILL, PALLET = block(26, 12, 27.5, 14), block(9, 17, 10.5, 18.5)
REPLACE_EVERY = 10  # seconds, each of which sees the closure come or go


def mixed_queries(places):
    """Of every 100: 85 paths for a disc, 5 for a forklift, 5 matrices and 5 checks."""
    rng, wide = random.Random(1), [name for name in places if name.startswith(("dock", "aisle"))]
    trips = [("amr", rng.sample(places, 2)) for _ in range(85)] + [("forklift", rng.sample(wide, 2)) for _ in range(5)]
    queries = [("/path", {"robot": robot, "start": start, "goal": goal}) for robot, (start, goal) in trips]
    for y in range(5):
        queries.append(("/matrix", {"robot": "amr", "sources": rng.sample(places, 4), "targets": places}))
        queries.append(("/check", {"robot": "amr", "path": [[8, 3], [10, 15 + y]]}))
    rng.shuffle(queries)
    return queries


class Site:
    """The warehouse in its four states: with and without a pallet in its map, and with and without a closure."""

    def __init__(self, cairn):
        self.scene = Scene(cairn, "warehouse")
        self.layout = self.scene.call("GET").ok()
        self.queries = mixed_queries(list(self.layout["places"]))
        self.state, self.answers = (False, False), {}
        for state in [(True, True), (True, False), (False, True), (False, False)]:
            self.enter(*state)
            self.answers[state] = [self.ask(index) for index in range(len(self.queries))]

    def ask(self, index):
        reply = self.scene.call("POST", *self.queries[index])
        assert reply.status == 200, reply.raw
        return next(found[0] for pattern in GIST if (found := re.search(pattern, reply.raw))).decode()

    def enter(self, pallet, spill):
        if pallet != self.state[0]:
            self.scene.call("PUT", "", {**self.layout, "obstacles": self.layout["obstacles"] + [PALLET] * pallet}).ok()
        if spill != self.state[1]:
            self.scene.call("PUT" if spill else "DELETE", "/closures/spill", SPILL if spill else None).ok()
        self.state = pallet, spill

    def write_list(self, path, states):
        rows = (
            ["/v1/scenes/warehouse" + tail, json.dumps(body), *{self.answers[state][index] for state in states}]
            for index, (tail, body) in enumerate(self.queries)
        )
        path.write_text("".join("\t".join(row) + "\n" for row in rows))

    def churn(self, second):
        """A change must hold for the very next query, so one that it alters is asked at once."""
        before = self.answers[self.state]
        self.enter(second // REPLACE_EVERY % 2 == 1, second % 2 == 1)
        for index in [index for index, now in enumerate(self.answers[self.state]) if now != before[index]][:1]:
            assert self.ask(index) == self.answers[self.state][index], "a stale answer"
        cairn = self.scene.daemon
        if sum(job["state"] in ("queued", "building") for job in cairn.call("GET", "/v1/jobs").ok()["jobs"]) < 2:
            cairn.call("PUT", f"/v1/scenes/forest-{second % 2}", forest(200 + second)).ok()


def load(site, seconds, listing, each_second):
    cairn, script = site.scene.daemon, Path(__file__).with_name("load.lua")
    words = ["wrk", "-t1", "-c1000", f"-d{seconds}", "--timeout=30", "-s", script, cairn.url, "--", listing]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as wrk:
        began, memory = time.monotonic(), []
        for second in itertools.takewhile(lambda _: wrk.poll() is None, itertools.count(1)):
            each_second(second)
            memory.append(resident_mb(cairn))
            time.sleep(max(0, began + second - time.monotonic()))
        report = json.loads(wrk.stdout.readlines()[-1])
    thirds = [memory[len(memory) * i // 3 : len(memory) * (i + 1) // 3] for i in range(3)]
    return {**report, "peak_mb_by_third": [round(max(third)) for third in thirds]}


def measure(cairn, seconds, listing):
    site = Site(cairn)
    site.write_list(listing, [site.state])
    quiet = load(site, seconds, listing, lambda _: None)
    site.write_list(listing, site.answers)
    busy = load(site, seconds, listing, site.churn)
    print(f"quiet: {quiet}\nbusy:  {busy}")
    at_most("wrong or lost answers", sum(run["wrong"] + run["lost"] for run in (quiet, busy)), 0)
    at_most("times the quiet 99th percentile", busy["p99_ms"] / quiet["p99_ms"], 3)
    _, middle, last = busy["peak_mb_by_third"]
    at_most("peak memory of the last third over the middle one", last / middle, 1.1)


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_NOFILE, [resource.getrlimit(resource.RLIMIT_NOFILE)[1]] * 2)
    with tempfile.TemporaryDirectory() as name:
        daemon = Daemon(Path(name), "--demo")
        try:
            measure(daemon, int(sys.argv[1]) if sys.argv[1:] else 60, Path(name) / "requests")
        finally:
            daemon.stop()
