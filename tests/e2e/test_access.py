"""Tokens, TLS, and the rules for pages in a browser."""

import http.client
import itertools
import json
import os
import signal
import socket
import ssl
import subprocess
import time
from contextlib import closing

import pytest
from daemon import OPENAPI, Scene, eventually, run
from scenes import PILLAR, TRIP

pytestmark = pytest.mark.threads
ADMIN, READER = "a1" * 16, "q2" * 16
QUERY = {"robot": {"radius": 0.3}, "start": TRIP[0], "goal": TRIP[1]}


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


@pytest.fixture
def tokens(tmp_path):
    path = tmp_path / "tokens"
    path.write_bytes(f"# fleet\r\nadmin {ADMIN}\r\n\r\n  query\t{READER} # robots\r\n".encode("utf-8-sig"))
    path.chmod(0o600)
    return path


def issue_certificate(folder):
    paths = folder / "cert.pem", folder / "key.pem"
    make = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=cairn -addext"
    words = [*make.split(), "subjectAltName=IP:127.0.0.1", "-out", paths[0], "-keyout", paths[1]]
    subprocess.run(words, check=True, capture_output=True)
    return paths


@pytest.fixture
def certificate(tmp_path):
    return issue_certificate(tmp_path)


def test_each_route_needs_its_role_and_no_token_reaches_the_log(launch, tokens):
    cairn = launch("--tokens", tokens, "--log-level", "debug")
    for path, item in OPENAPI["paths"].items():
        for method in set(item) - {"parameters"}:
            route, public = path.replace("{", "").replace("}", ""), item[method].get("security") == []
            for guess in ({}, bearer(ADMIN[:-1]), bearer(ADMIN + "1"), bearer(""), {"Authorization": ADMIN}):
                reply = cairn.call(method.upper(), route, headers=guess)
                assert (reply.status, reply.headers["WWW-Authenticate"]) == ((200, None) if public else (401, "Bearer"))
            writes = method in ("put", "delete") or (method == "post" and path.endswith("roadmaps"))
            if path != "/v1/events":
                assert (cairn.call(method.upper(), route, headers=bearer(READER)).status == 403) == writes, path
    cairn.call("GET", f"/nowhere?token={ADMIN}").problem(401, "unauthorized")
    cairn.restart()
    assert ADMIN[:-1] not in cairn.log.read_text() and READER not in cairn.log.read_text()


def test_a_query_token_plans_but_starts_no_build(launch, tokens):
    cairn = launch("--tokens", tokens)
    scene = Scene(cairn, "site")
    scene.call("PUT", "", PILLAR, bearer(ADMIN)).ok()
    scene.call("POST", "/path", QUERY, bearer(READER)).problem(409, "roadmap_missing", "/v1/scenes/site/roadmaps")
    assert cairn.call("GET", "/v1/jobs", headers=bearer(READER)).ok() == {"jobs": []}
    assert scene.call("POST", "/path", {**QUERY, "planner": "rrt"}, bearer(READER)).ok()["status"] == "found"
    scene.call("POST", "/roadmaps", {"robot": QUERY["robot"]}, bearer(ADMIN)).ok()
    assert scene.call("POST", "/path", QUERY, bearer(READER)).ok()["status"] == "found"


def test_sighup_takes_new_tokens_ends_streams_and_survives_a_bad_file(launch, tokens):
    cairn = launch("--tokens", tokens)

    def status(token):
        return cairn.call("GET", "/v1/jobs", headers=bearer(token)).status

    head = f"GET /v1/events HTTP/1.1\r\nHost: cairn\r\nAuthorization: Bearer {READER}\r\n\r\n"
    with cairn.send_raw(head.encode()) as stream:
        assert b" 200 " in stream.recv(4096)
        tokens.write_text(f"admin {ADMIN}\nquery {'n' * 32}\n")
        cairn.process.send_signal(signal.SIGHUP)
        while stream.recv(4096):
            pass
    assert [status(ADMIN), status(READER), status("n" * 32)] == [200, 401, 200]
    tokens.write_text(f"{READER} admin\n")
    cairn.process.send_signal(signal.SIGHUP)
    eventually(lambda: "line 1" in cairn.log.read_text())
    assert status("n" * 32) == 200 and READER not in cairn.log.read_text()


@pytest.mark.parametrize("content, saying", [("", "no token"), ("root x\n", "line 1"), ("admin x\nquery x", "line 2")])
def test_a_bad_file_of_tokens_stops_the_start(tmp_path, content, saying):
    (tmp_path / "tokens").write_text(content)
    done = run("serve", "--listen=127.0.0.1:0", "--data", tmp_path, "--tokens", tmp_path / "tokens")
    assert done.returncode == 1 and saying in done.stderr


def test_only_its_own_pages_and_allowed_ones_get_in(launch):
    cairn = launch("--allow-origin", "https://Fleet.example:443/", "--allow-origin=http://10.0.0.5:8080")

    def ask(method="GET", **headers):
        return cairn.call(method, "/v1/jobs", headers=headers)

    for origin in ("null", "https://fleet.example.net", "http://fleet.example", "http://127.0.0.1:1", ""):
        refused = ask(Origin=origin)
        assert refused.problem(403, "forbidden") and "Access-Control-Allow-Origin" not in refused.headers
    for host in ("cairn.example", "127.0.0.1.cairn.example", "localhost.example:80", "[::2]", "localhost:1@a", "[::1"):
        assert ask(Host=host, Origin=f"http://{host}").status == 403
    for host in ("localhost:9", "LOCALHOST", "127.1.2.3:80", "[::1]:7411"):
        assert ask(Host=host, Origin=f"http://{host.removesuffix(':80')}").status == 200
    for origin, method in itertools.product(["https://fleet.example", "http://10.0.0.5:8080"], ["GET", "OPTIONS"]):
        reply = ask(method, Origin=origin)
        assert reply.status < 300 and reply.headers["Access-Control-Allow-Origin"] == origin
    assert "Authorization" in reply.headers["Access-Control-Allow-Headers"]
    assert "scheme and a host" in run("serve", "--listen=127.0.0.1:0", "--allow-origin", "*").stderr


def test_tls_serves_push_and_health_and_a_stalled_handshake_costs_nothing(launch, tmp_path, tokens, certificate):
    cairn = launch("--tokens", tokens, "--tls-cert", certificate[0], "--tls-key", certificate[1])
    (tmp_path / "site.json").write_text(json.dumps(PILLAR))
    push = "push", "--scene", tmp_path / "site.json", "--url", cairn.url
    with_token = {**os.environ, "CAIRN_TOKEN": ADMIN}
    with closing(socket.create_connection(("127.0.0.1", cairn.port))) as stalled:
        stalled.sendall(b"\x16\x03\x01\x02")
        assert "certificate" in run(*push, env=with_token).stderr
        assert "CAIRN_TOKEN" in run(*push, "--ca-cert", certificate[0]).stderr
        assert run(*push, "--ca-cert", certificate[0], env=with_token).returncode == 0
        before = cairn.cpu_seconds()
        time.sleep(0.5)
        assert cairn.cpu_seconds() - before < 0.25
    described = {**os.environ, "CAIRN_LISTEN": f"0.0.0.0:{cairn.port}", "CAIRN_TLS_CERT": "yes"}
    assert [
        run("health", env=described).returncode,
        run("health", "--url", cairn.url.replace("https", "http")).returncode,
    ] == [0, 1]
    wrong = run("serve", "--listen=127.0.0.1:0", "--tls-cert", certificate[0], "--tls-key", certificate[0])
    assert wrong.returncode == 1 and "and its key" in wrong.stderr


def test_sighup_renews_the_certificate_keeps_connections_and_survives_a_bad_pair(launch, tmp_path, certificate):
    cairn = launch("--tls-cert", certificate[0], "--tls-key", certificate[1])

    def status(connection):
        connection.request("GET", "/healthz")
        with connection.getresponse() as response:
            return response.read() and response.status

    def trusting(context):
        return closing(http.client.HTTPSConnection("127.0.0.1", cairn.port, context=context, timeout=60))

    old = ssl.create_default_context(cafile=certificate[0])
    with trusting(old) as kept:
        assert status(kept) == 200
        new = ssl.create_default_context(cafile=issue_certificate(tmp_path)[0])
        cairn.process.send_signal(signal.SIGHUP)
        eventually(lambda: "read the certificate" in cairn.log.read_text())
        assert status(kept) == 200
    with trusting(old) as outdated, pytest.raises(ssl.SSLCertVerificationError):
        status(outdated)

    key = certificate[1].read_bytes()
    issue_certificate(tmp_path)[1].write_bytes(key)  # a renewal that is half done
    cairn.process.send_signal(signal.SIGHUP)
    eventually(lambda: "the certificate stays as it was" in cairn.log.read_text())
    with trusting(new) as fresh:
        assert status(fresh) == 200
