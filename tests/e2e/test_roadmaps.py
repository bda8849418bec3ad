"""Roadmaps and their jobs, through restarts, changes and faults."""

import math
import resource
import signal
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from daemon import eventually
from scenes import PILLAR, TRIP, block, forest, room

pytestmark = pytest.mark.threads
DISC = {"radius": 0.3}


def start_long_build(cairn):
    scene = cairn.scene(forest(3000))
    reply = scene.call("POST", "/roadmaps", {"robot": DISC})
    assert reply.ok(202)["state"] in ("queued", "building")
    return scene, reply.headers["Location"]


def state_of(cairn, job):
    return cairn.call("GET", job).ok()["state"]


def test_a_roadmap_is_built_once_for_one_shape_and_geometry(launch):
    cairn = launch()
    scene = cairn.scene(PILLAR)
    first = scene.build(DISC)
    assert first["reused"] is False and first["params"] == {"arc_tolerance": 0.01, "label_effort": 1}
    cairn.restart(signal.SIGKILL)
    same_shape = {"radius": 0.2, "clearance": 0.3 - 0.2, "drive": "differential"}
    assert scene.build(same_shape, planner="visibility") == {**first, "reused": True}
    scene.call("PUT", "", {**PILLAR, "places": {"dock": [1, 1]}}).ok()
    assert scene.roadmaps() == [{**first, "scene_revision": 2}]
    twin = cairn.scene(PILLAR)
    assert twin.build(DISC)["reused"] is True
    scene.call("DELETE", f"/roadmaps/{first['id']}").ok(204)
    scene.call("GET", f"/roadmaps/{first['id']}").problem(404, "not_found")
    assert twin.path(DISC, *TRIP)["roadmap"] == first["id"]
    assert cairn.log.read_text().count(" built ") == 1


def test_the_graph_has_each_edge_once_with_its_length(cairn):
    scene = cairn.scene(PILLAR)
    roadmap = scene.build({})
    graph = scene.call("GET", f"/roadmaps/{roadmap['id']}/graph").ok()
    assert (len(graph["vertices"]), len(graph["edges"])) == (roadmap["vertices"], roadmap["edges"]) == (4, 4)
    for i, j, cost in graph["edges"]:
        assert cost == pytest.approx(math.dist(graph["vertices"][i], graph["vertices"][j]))


def test_roadmaps_follow_their_scene_and_robot_unasked(cairn):
    def ready_for(*radii):
        return sorted((r["robot"]["radius"], r["state"]) for r in scene.roadmaps()) == [(r, "ready") for r in radii]

    scene = cairn.scene(room(10, 10))
    cairn.call("PUT", "/v1/robots/grows", DISC).ok()
    scene.path(DISC, *TRIP)
    old = scene.path("grows", *TRIP)["roadmap"]
    scene.call("PUT", "", room(10, 11)).ok()
    eventually(lambda: ready_for(0.3))
    assert scene.roadmaps()[0]["id"] != old
    for radius in 0.4, 0.5:
        cairn.call("PUT", "/v1/robots/grows", {"radius": radius}).ok()
        eventually(lambda: ready_for(0.3, radius))
    cairn.call("DELETE", "/v1/robots/grows").ok()
    assert ready_for(0.3)


def test_a_long_build_shows_progress_holds_up_nobody_and_can_be_cancelled(launch):
    cairn = launch("--workers", "1")
    scene, job = start_long_build(cairn)
    eventually(lambda: cairn.call("GET", job + "?wait=0.05").ok()["progress"] > 0)
    impatient = scene.ask(DISC, [1, 1], [2, 2], timeout_ms=20)
    assert job.endswith("/" + impatient.problem(503, "roadmap_building")["job"]) and impatient.headers["Retry-After"]
    with ThreadPoolExecutor(1) as pool:
        waiting = pool.submit(cairn.call, "GET", job + "?wait=100")
        cairn.scene(PILLAR).path(DISC, *TRIP)
        assert cairn.call("DELETE", job).ok()["state"] == waiting.result().ok()["state"] == "cancelled"
    scene.ask(DISC, [1, 1], [2, 2], timeout_ms=20).problem(503, "roadmap_building")
    scene.call("DELETE").ok()
    assert [j["state"] for j in cairn.call("GET", "/v1/jobs").ok()["jobs"]] == ["cancelled", "ready", "cancelled"]


@pytest.mark.threads
def test_a_build_that_a_query_waits_for_passes_a_queue_of_long_ones(launch):
    cairn = launch()
    woods = cairn.scene(forest(3000))
    jobs = [woods.call("POST", "/roadmaps", {"robot": {"radius": 0.1 * n}}).ok(202)["job"] for n in range(1, 6)]
    cairn.scene(PILLAR).path(DISC, *TRIP)
    assert [state_of(cairn, f"/v1/jobs/{job}") for job in jobs][3:] == ["queued"] * 2


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL], ids=lambda how: how.name)
def test_an_accepted_job_is_taken_up_again(launch, how):
    cairn = launch()
    _, job = start_long_build(cairn)
    eventually(lambda: state_of(cairn, job) == "building")
    cairn.restart(how)
    eventually(lambda: state_of(cairn, job) == "building")


def test_a_build_past_the_memory_limit_fails_alone(launch):
    cairn = launch("--memory-mb", "8")
    scene, job = start_long_build(cairn)
    assert "--memory-mb" in cairn.call("GET", job + "?wait=100").ok()["error"]["detail"]
    scene.ask(DISC, [1, 1], [2, 2]).problem(422, "build_failed", "memory")
    cairn.scene(PILLAR).path(DISC, *TRIP)


def test_roadmaps_that_do_not_all_fit_in_memory_are_loaded_in_turn(launch):
    scene = launch("--memory-mb", "1").scene(PILLAR)
    robots = [{"radius": n / 100} for n in range(1, 70)]
    assert [scene.path(r, *TRIP)["path"] for r in robots] == [scene.path(r, *TRIP)["path"] for r in robots]
    assert len(scene.roadmaps()) == 64


def test_a_damaged_roadmap_is_rebuilt(launch):
    cairn = launch()
    scene = cairn.scene(PILLAR)
    before = scene.path(DISC, *TRIP)["path"]
    cairn.stop()
    with closing(sqlite3.connect(cairn.data / "cairn.db")) as store, store:
        [(good,)] = store.execute("SELECT bytes FROM chunks")
        store.execute("UPDATE chunks SET bytes = ?", (good[:-1] + bytes([good[-1] ^ 1]),))
    cairn.start()
    assert scene.path(DISC, *TRIP)["path"] == before and "damaged" in cairn.log.read_text()


def test_a_full_disk_loses_nothing_and_queries_go_on(launch):
    cairn = launch()
    scene = cairn.scene(PILLAR)
    before = scene.path(DISC, *TRIP)["path"]
    resource.prlimit(cairn.process.pid, resource.RLIMIT_FSIZE, (10_000, resource.RLIM_INFINITY))
    scene.call("PUT", "", room(10, 10)).problem(503, "storage_failed")
    scene.call("PUT", "/closures/spill", block(4, 6, 6, 10)).problem(503, "storage_failed")
    assert scene.path(DISC, *TRIP)["path"] == before
    resource.prlimit(cairn.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
    assert scene.call("PUT", "", room(10, 10)).ok()["revision"] == 2
