"""Many clients at once, events, limits, and stopping."""

import json
import random
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

import pytest
from daemon import eventually
from scenes import LIMITS, PILLAR, TRIP, block, cart, forest, room

pytestmark = pytest.mark.threads
QUERY = {"robot": {"radius": 0.3}, "start": TRIP[0], "goal": TRIP[1]}


def test_answers_stay_true_while_everything_changes_under_them(cairn):
    def wall(revision):
        return room(10, 10, block(4, -1, 6, 5 + revision / 10))

    def ask(_):
        for _ in range(25):
            reply = scene.ask("changing", [1, 1], [9, 1], avoid=random.choice([[], [block(2, 2, 3, 3)]]))
            answer = reply.ok()
            top = max(y for _, y in answer["path"])
            assert 0.09 < top - (5 + answer["scene_revision"] / 10) < 0.21

    scene = cairn.scene(wall(1))
    cairn.call("PUT", "/v1/robots/changing", {"radius": 0.1}).ok()
    with ThreadPoolExecutor(6) as pool:
        askers = pool.map(ask, range(6))
        for revision in range(2, 20):
            scene.call("PUT", "", wall(revision)).ok()
            scene.call("PUT", "/closures/pallet", block(7, 2 + revision / 10, 8, 4)).ok()
            cairn.call("PUT", "/v1/robots/changing", {"radius": 0.1 + revision % 2 / 10}).ok()
            assert scene.path("changing", [1, 1], [9, 1])["scene_revision"] == revision
        list(askers)


def events_of(stream):
    while line := stream.readline():
        if line.startswith(b"event: "):
            yield line[7:].strip().decode(), json.loads(stream.readline()[6:])


def test_events_tell_of_every_change_in_order(launch):
    cairn = launch()
    with closing(cairn.connect()) as listener:
        listener.request("GET", "/v1/events")
        events = events_of(listener.getresponse())
        scene = cairn.scene(PILLAR)
        scene.build(QUERY["robot"])
        heard = [next(events) for _ in range(4)]
        scene.path(**QUERY)
        scene.call("PUT", "/closures/spill", block(1, 1, 2, 2, ttl_s=0.05)).ok()
        heard += [next(events) for _ in range(3)]
        scene.call("DELETE").ok()
        for radius in (1, 1, 2):
            cairn.call("PUT", f"/v1/robots/{scene.name}", {"radius": radius}).ok()
        cairn.call("DELETE", f"/v1/robots/{scene.name}").ok()
        cairn.restart()
        heard += events
    assert {data["robot" if kind == "robot" else "scene"] for kind, data in heard} == {scene.name}
    assert [f"{kind} {data.get('change') or data.get('state') or data['status']}" for kind, data in heard] == [
        *("scene created", "job queued", "job building", "job ready", "path found"),
        *("closure placed", "closure lapsed", "scene deleted", "robot created", "robot changed", "robot deleted"),
    ]


def test_a_listener_that_does_not_read_is_dropped_and_holds_up_nobody(launch):
    cairn = launch()
    scene = cairn.scene(PILLAR)
    zigzag = {"wall": {"points": [[n / 997, n % 2 / 7] for n in range(1000)], "thickness": 0.01}}
    with closing(socket.socket()) as sleeper:
        sleeper.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
        sleeper.connect(("127.0.0.1", cairn.port))
        sleeper.settimeout(60)
        sleeper.sendall(b"GET /v1/events HTTP/1.1\r\nHost: localhost\r\n\r\n")
        with closing(cairn.connect()) as writer:
            for _ in range(300):
                writer.request("PUT", f"/v1/scenes/{scene.name}/closures/long", json.dumps(zigzag))
                assert len(writer.getresponse().read()) > 30_000
        received = sum(map(len, iter(lambda: sleeper.recv(1 << 16), b"")))
    assert received < 300 * 30_000


def test_stopping_answers_those_who_wait(launch):
    cairn = launch()
    scene = cairn.scene(forest(3000))
    with ThreadPoolExecutor(1) as pool:
        waiting = pool.submit(scene.ask, {"radius": 0.3}, [1, 1], [2, 2])
        eventually(scene.roadmaps)
        cairn.restart()
        waiting.result().problem(503, "roadmap_building")


def test_idle_half_sent_and_vanished_clients_do_no_harm(cairn):
    scene, body = cairn.scene(PILLAR), json.dumps(QUERY)
    request = (
        f"POST /v1/scenes/{scene.name}/path HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(body)}\r\n\r\n{body}"
    )
    with ExitStack() as clients:
        for length in range(len(request)):
            clients.enter_context(cairn.send_raw(request[:length].encode()))
            cairn.send_raw(request.encode()).close()
        scene.path(**QUERY)


def test_what_passes_a_limit_is_refused_by_name(cairn):
    scene = cairn.scene(PILLAR)
    with cairn.send_raw(b"PUT /v1/scenes/a HTTP/1.1\r\nHost: localhost\r\nContent-Length: 134217729\r\n\r\n") as client:
        assert b" 413 " in client.recv(100)
    with closing(cairn.connect()) as chunked:
        chunked.request("POST", f"/v1/scenes/{scene.name}/path", (b" " * 2**20 for _ in range(17)))
        assert b"16 MiB" in chunked.getresponse().read()
    scene.call("POST", "/paths", b'{"queries": [' + b"{}," * 1_000_000 + b"{}]}").problem(413, "too_large", "values")
    scene.call("POST", "/paths", {"robot": {}, "queries": [{}] * 10_001}).problem(413, "too_large", "10000")
    ends = [[1, 1]] * 2001
    scene.call("POST", "/matrix", {"robot": {}, "sources": ends, "targets": ends}).problem(
        413, "too_large", "4 million"
    )


def test_a_parsed_tree_counts_against_the_memory_limit(launch):
    body = b'{"boundary": [' + b"[0,0]," * 1_500_000 + b"[0,0]]}"
    launch("--memory-mb", "256").call("PUT", "/v1/scenes/a", body).problem(413, "too_large", "--memory-mb")


def test_a_request_that_runs_out_of_time_says_so(cairn):
    scene = cairn.scene(PILLAR)
    scene.build(QUERY["robot"])
    assert "timeout_ms" in scene.ask(**QUERY, timeout_ms=1e-3).ok()["reason"]
    body = {"robot": QUERY["robot"], "sources": TRIP, "targets": TRIP, "timeout_ms": 1e-3}
    scene.call("POST", "/matrix", body).problem(503, "overloaded", "timeout_ms")


def mangled(value, rng):
    if isinstance(value, (dict, list)) and value and rng.random() < 0.9:
        key = rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
        value = value.copy()
        value[key] = mangled(value[key], rng)
        return value
    return rng.choice([None, True, "", [], {}, [[]], 0, -1, 1e-320, 1e-9, 1e-4, 3, 1e7, -1e8, 1e308, [value] * 3])


def test_no_mangled_request_harms_the_daemon(launch):
    cairn, rng = launch("--memory-mb", "256"), random.Random(1)
    wall = {"wall": {"points": [[7, 1], [9, 2]], "thickness": 0.1}}
    layout = room(10, 10, block(4, 4, 6, 6), wall, {"circle": {"center": [2, 8], "radius": 0.5}})
    rich = {"start": [1, 5, 0], "goal": [9, 5], "via": [[5, 8]], "snap": 0.5, "avoid": [wall], "trajectory": {"dt": 1}}
    robots = (
        {"radius": 0.2, "limits": LIMITS},
        cart(drive="translate", clearance=0.1, limits=LIMITS),
        cart(limits=LIMITS),
    )
    scene, found = cairn.scene(layout), 0
    for _ in range(150):
        scene.call("PUT", "", mangled(layout, rng))
        query = mangled({**rich, "robot": rng.choice(robots)}, rng)
        query = {**query, "timeout_ms": 500} if isinstance(query, dict) else query
        reply = scene.call(
            "POST", "/path?format=" + rng.choice(["json", "svg", "ros", "vda5050"]), json.dumps(query).encode()
        )
        found += reply.status == 200
    assert found > 10
