"""What an operator relies on: deadlines, shedding, upkeep, crashes, backups, metrics and the log."""

import json
import os
import re
import select
import shutil
import signal
import sqlite3
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress

import pytest
from daemon import BINARY, ROOT, eventually, run
from scenes import PILLAR, TRIP, block, cart, forest, room

DISC = {"radius": 0.3}
PROMTOOL = os.environ.get("PROMTOOL", str(ROOT / "build/tools/promtool"))


def metrics(cairn):
    lines = cairn.call("GET", "/metrics").raw.decode().splitlines()
    return {line.rsplit(" ", 1)[0]: float(line.split()[-1]) for line in lines if not line.startswith("#")}


@pytest.mark.threads
def test_a_client_that_drips_or_stalls_is_cut_off_and_a_long_search_is_not(launch):
    cairn = launch("--client-timeout", "0.4")
    scene = cairn.scene(room(10, 10, block(4, -1, 6, 11)))
    starts = [
        b"GET /healthz HTTP/1.1\r\nX: ",
        b"PUT /v1/scenes/a HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9999\r\n\r\n",
    ]
    with ExitStack() as stack, ThreadPoolExecutor(1) as pool:
        search = pool.submit(scene.ask, DISC, *TRIP, planner="rrt", timeout_ms=1000)
        drippers = [stack.enter_context(cairn.send_raw(start)) for start in starts]
        silent = stack.enter_context(cairn.send_raw(b""))

        def drip():
            for dripper in drippers:
                with suppress(OSError):
                    dripper.sendall(b" ")
            return metrics(cairn)["cairn_connection_timeouts_total"] >= 3

        eventually(drip)
        assert silent.recv(1) == b"" and search.result().ok()["status"] == "not_found"


@pytest.mark.threads
def test_a_full_queue_sheds_at_once_and_others_are_still_served(launch):
    cairn = launch("--workers", "1", "--queue", "2")
    sealed, open_floor = cairn.scene(room(10, 10, block(4, -1, 6, 11))), cairn.scene(PILLAR)
    open_floor.path(DISC, *TRIP)
    body = json.dumps({"robot": DISC, "start": TRIP[0], "goal": TRIP[1], "planner": "rrt", "timeout_ms": 100_000})
    request = (
        f"POST /v1/scenes/{sealed.name}/path HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(body)}\r\n\r\n{body}"
    )
    with ExitStack() as clients:
        sealed.ask(DISC, *TRIP, planner="rrt", timeout_ms=1)

        def crowd():
            clients.enter_context(cairn.send_raw(request.encode()))
            time.sleep(0.1)
            return metrics(cairn)['cairn_queue_depth{queue="search"}'] == 2

        eventually(crowd)
        refused = sealed.call("POST", "/path", body.encode())
        assert refused.problem(503, "overloaded") and refused.headers["Retry-After"]
        open_floor.path(DISC, *TRIP)
    eventually(lambda: metrics(cairn)['cairn_queue_depth{queue="search"}'] == 0)


def posted(cairn, route, body):
    """Sends a request, and leaves its reply unread."""
    text = json.dumps(body)
    return cairn.send_raw(
        f"POST {route} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(text)}\r\n\r\n{text}".encode()
    )


@pytest.mark.threads
def test_a_search_whose_time_runs_out_in_the_queue_is_answered_then(launch):
    cairn = launch("--workers", "1")
    sealed = cairn.scene(room(10, 10, block(4, -1, 6, 11)))
    hopeless = {"robot": DISC, "start": TRIP[0], "goal": TRIP[1], "planner": "rrt", "timeout_ms": 100_000}
    sealed.ask(DISC, *TRIP, planner="rrt", timeout_ms=1)
    with ExitStack() as clients:
        others = [clients.enter_context(posted(cairn, f"/v1/scenes/{sealed.name}/path", hopeless)) for _ in range(5)]
        eventually(lambda: metrics(cairn)['cairn_queue_depth{queue="search"}'] == 1)
        assert "timeout_ms" in sealed.ask(DISC, *TRIP, planner="rrt", timeout_ms=50).ok()["reason"]
        assert select.select(others, [], [], 0)[0] == []


@pytest.mark.threads
@pytest.mark.parametrize("count", [400, 2000])
def test_a_large_matrix_does_not_hold_up_single_queries(launch, count):
    cairn = launch("--workers", "1")
    scene, how = cairn.scene(PILLAR), {"planner": "prm", "params": {"samples": 2000}}
    scene.path(DISC, *TRIP, **how)
    ends = {"sources": [TRIP[0]] * count, "targets": [TRIP[1]] * count}
    busy = cairn.cpu_seconds() + 0.05
    with posted(cairn, f"/v1/scenes/{scene.name}/matrix", {"robot": DISC, "timeout_ms": 100_000, **ends, **how}) as big:
        eventually(lambda: cairn.cpu_seconds() > busy)
        scene.path(DISC, *TRIP, **how)
        assert select.select([big], [], [], 0)[0] == []


@pytest.mark.threads
def test_a_search_hears_of_a_new_scene_though_the_cache_is_short_of_room(launch):
    cairn = launch("--memory-mb", "1")
    scene = cairn.scene(room(10, 10, block(4, -1, 6, 11)))
    busy, earliest_end = cairn.cpu_seconds() + 0.05, time.monotonic() + 1
    with ThreadPoolExecutor(1) as pool:
        search = pool.submit(scene.ask, DISC, *TRIP, planner="rrt", timeout_ms=1000)
        eventually(lambda: cairn.cpu_seconds() > busy)
        cairn.scene(forest(4000))
        scene.call("PUT", "", PILLAR).ok()
        assert time.monotonic() > earliest_end or search.result().ok()["scene_revision"] == 2


def test_a_crowd_of_new_robots_cancel_none_of_each_others_builds(launch):
    cairn = launch()
    scene, slow = cairn.scene(PILLAR), cairn.scene(forest(3000))
    for radius in (0.1, 0.2, 0.3):
        slow.call("POST", "/roadmaps", {"robot": {"radius": radius}}).ok(202)
    for i in range(70):
        scene.ask({"radius": 0.1 + i / 1000}, *TRIP, timeout_ms=0.001).problem(503, "roadmap_building")
    assert "cancelled" not in {job["state"] for job in cairn.call("GET", "/v1/jobs").ok()["jobs"]}


def test_closures_let_go_of_what_they_noted_for_old_roadmaps(launch):
    cairn = launch("--workers", "1")
    scene, held = cairn.scene(PILLAR), []
    scene.call("PUT", "/closures/spill", block(2, 4, 3, 8)).ok()
    for i in range(40):
        scene.path({"radius": 0.1 + i / 1000}, *TRIP)
        held.append(metrics(cairn)['cairn_memory_bytes{use="requests"}'])
    assert held[-1] < held[25]


def test_a_route_that_takes_no_body_keeps_none(launch):
    cairn = launch()
    head = b"GET /healthz HTTP/1.1\r\nHost: localhost\r\nContent-Length: 16000001\r\n\r\n"
    with cairn.send_raw(head + b" " * 16_000_000) as client:
        assert metrics(cairn)['cairn_memory_bytes{use="requests"}'] < 1e6
        client.sendall(b" ")
        assert b" 200 " in client.recv(100)


@pytest.mark.threads
def test_roadmaps_that_nobody_uses_leave_the_disk_and_the_others_stay(launch):
    cairn = launch("--keep-unused", str(1.5 / 86400))
    scene = cairn.scene(PILLAR)
    ahead = scene.build({"radius": 0.1})["id"]
    scene.path({}, *TRIP, planner="prm", params={"samples": 10_000, "k": 20})
    full = metrics(cairn)["cairn_store_bytes"]
    eventually(lambda: {scene.path(DISC, *TRIP)["roadmap"], ahead} == {each["id"] for each in scene.roadmaps()})
    assert len(cairn.call("GET", "/v1/jobs").ok()["jobs"]) == 3
    eventually(lambda: (cairn.data / "cairn.db").stat().st_size < full - 1e6)


def test_a_job_that_the_daemon_keeps_dying_on_fails_and_clean_stops_do_not_count(launch):
    cairn = launch()
    job = "/v1/jobs/" + cairn.scene(forest(3000)).call("POST", "/roadmaps", {"robot": DISC}).ok(202)["job"]
    for how in [signal.SIGKILL] * 4 + [signal.SIGTERM, signal.SIGKILL]:
        eventually(lambda: cairn.call("GET", job).ok()["state"] == "building")
        cairn.restart(how)
    assert "5 times" in cairn.call("GET", job).ok()["error"]["detail"]
    cairn.scene(PILLAR).path(DISC, *TRIP)


def test_builds_that_fit_only_one_at_a_time_are_all_finished(launch):
    cairn = launch("--memory-mb", "40")
    scene = cairn.scene(room(10, 10))
    orders = [{"robot": {}, "planner": "prm", "params": {"samples": 40_000, "seed": seed}} for seed in range(3)]
    jobs = [scene.call("POST", "/roadmaps", order).ok()["job"] for order in orders]
    assert [cairn.call("GET", f"/v1/jobs/{job}?wait=100").ok()["state"] for job in jobs] == ["ready"] * 3
    seen = metrics(cairn)
    assert seen['cairn_builds_total{planner="prm",result="stopped"}'] > 0 and seen["cairn_cache_evictions_total"] > 0
    assert seen['cairn_memory_bytes{use="cache"}'] <= seen["cairn_memory_limit_bytes"]


def test_a_backup_restores_even_over_a_crashed_store(launch, tmp_path):
    cairn, copy = launch(), tmp_path / "copy.db"
    scene = cairn.scene(PILLAR)
    before = scene.path(cart(), [1, 5, 0], [9, 5, 0])
    assert run("backup", "--data", cairn.data, copy).returncode == 0
    scene.call("DELETE").ok()
    cairn.scene(forest(300))
    cairn.stop(signal.SIGKILL)
    shutil.copy(copy, cairn.data / "cairn.db")
    cairn.start()
    assert [each["name"] for each in cairn.call("GET", "/v1/scenes").ok()["scenes"]] == [scene.name]
    assert scene.path(cart(), [1, 5, 0], [9, 5, 0])["path"] == before["path"]
    assert len(cairn.call("GET", "/v1/jobs").ok()["jobs"]) == 1
    for words, saying in [
        ([cairn.data / "cairn.db"], "itself"),
        ([], "name the copy"),
        ([tmp_path / "no/where"], "cannot write"),
    ]:
        assert saying in run("backup", "--data", cairn.data, *words).stderr
    assert run("backup", "--data", tmp_path / "none", copy).returncode == 2 and not (tmp_path / "none").exists()


def test_a_store_from_a_newer_version_is_refused_untouched(launch):
    cairn = launch()
    cairn.scene(PILLAR)
    cairn.stop()
    with closing(sqlite3.connect(cairn.data / "cairn.db")) as store:
        store.execute("PRAGMA user_version = 999")
    before = (cairn.data / "cairn.db").read_bytes()
    assert "upgrade Cairn" in run("serve", "--listen=127.0.0.1:0", "--data", cairn.data).stderr
    assert (cairn.data / "cairn.db").read_bytes() == before


def test_metrics_count_what_happened_and_the_alerts_watch_real_ones(launch):
    cairn = launch()
    scene = cairn.scene(PILLAR)
    scene.path(DISC, *TRIP)
    scene.ask(DISC, [5, 5], TRIP[1]).problem(422, "start_blocked")
    cairn.call("GET", '/"odd"').problem(404, "not_found")
    seen, route = metrics(cairn), 'method="POST",route="/v1/scenes/*/path"'
    expected = {
        f'cairn_requests_total{{{route},status="200"}}': 1,
        f"cairn_request_duration_seconds_count{{{route}}}": 2,
        'cairn_requests_total{method="other",route="other",status="404"}': 1,
        'cairn_plans_total{planner="visibility",status="found"}': 1,
        'cairn_plans_total{planner="visibility",status="error"}': 1,
        'cairn_builds_total{planner="visibility",result="ready"}': 1,
        'cairn_paths_stopped_total{planner="visibility"}': 0,
        "cairn_open_jobs": 0,
    }
    assert {name: seen[name] for name in expected} == expected
    subprocess.run([PROMTOOL, "check", "metrics"], input=cairn.call("GET", "/metrics").raw, check=True)
    subprocess.run([PROMTOOL, "check", "rules", ROOT / "deploy/prometheus/alerts.yml"], check=True)
    watched = set(re.findall(r"cairn_\w+", (ROOT / "deploy/prometheus/alerts.yml").read_text()))
    assert watched and watched <= {name.split("{")[0] for name in seen}


@pytest.mark.parametrize("level, statuses", [("debug", [201, 200, 404]), ("info", [201, 404]), ("warning", [])])
def test_the_log_has_one_line_a_request_at_the_chosen_level(launch, level, statuses):
    cairn = launch("--log-level", level)
    scene = cairn.scene(PILLAR)
    traced = scene.call("POST", "/path", {"robot": {}, "start": TRIP[0], "goal": TRIP[1]}, {"X-Request-Id": "trip-7"})
    forged = cairn.call("GET", '/%0A{"level":"error"}', headers={"X-Request-Id": 'a"b'})
    cairn.stop()
    lines = [line for line in map(json.loads, cairn.log.read_text().splitlines()) if line["message"] == "request"]
    assert [line["status"] for line in lines] == statuses
    assert traced.headers["X-Request-Id"] == "trip-7" and re.fullmatch("[0-9a-f]{16}", forged.headers["X-Request-Id"])
    assert not lines or (lines[-1]["id"], lines[-1]["code"]) == (forged.headers["X-Request-Id"], "not_found")


def test_a_log_that_nobody_reads_holds_up_nothing(tmp_path):
    words = [BINARY, "serve", "--listen=127.0.0.1:0", "--data", tmp_path, "--log-level=debug"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            url = process.stdout.readline().split()[-1]
            flood = ["curl", "-s", "-m", "60", f"{url}/{'x' * 180}[1-2500]", f"{url}/metrics"]
            assert re.search(r"^cairn_log_lines_dropped_total [1-9]", subprocess.check_output(flood, text=True), re.M)
        finally:
            process.terminate()
        assert process.wait(30) == 0
