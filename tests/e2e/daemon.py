"""A real daemon on loopback. Every reply that passes through here is checked against openapi.json."""

import functools
import http.client
import json
import os
import re
import signal
import socket
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import jsonschema

ROOT = Path(__file__).resolve().parents[2]
BINARY = os.environ.get("CAIRN", str(ROOT / "build/cairn"))
OPENAPI = json.loads((ROOT / "api/openapi.json").read_text())


@functools.cache
def validator(route, method, status, media_type):
    """Fails if the description does not list such a reply."""
    content = OPENAPI["components"]["responses"]["Problem"]["content"]
    if status < 400:
        patterns = {re.sub(r"{\w+}", "[^/]+", path): item for path, item in OPENAPI["paths"].items()}
        [item] = [item for pattern, item in patterns.items() if re.fullmatch(pattern, route)]
        content = item[method.lower()]["responses"][str(status)]["content"]
    return jsonschema.Draft202012Validator({**content[media_type]["schema"], "components": OPENAPI["components"]})


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    raw: bytes

    def ok(self, status=None):
        assert self.status == status if status else self.status < 300, (self.status, self.raw[:500])
        return json.loads(self.raw) if self.raw else None

    def problem(self, status, code, saying=""):
        problem = json.loads(self.raw)
        assert (self.status, problem.get("code")) == (status, code), self.raw[:500]
        assert saying in problem["detail"], problem
        return problem


class Daemon:
    def __init__(self, folder, *flags, binary=BINARY, **popen):
        self.data, self.log = folder / "data", folder / "log"
        self.command, self.popen = [binary, "serve", "--listen=127.0.0.1:0", "--data", self.data, *flags], popen
        self.start()

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(self.command, stdout=subprocess.PIPE, stderr=log, **self.popen)
        greeting = re.fullmatch(r"listening on (https?://127.0.0.1:(\d+))\n", self.process.stdout.readline().decode())
        assert greeting, self.log.read_text()
        self.url, self.port = greeting[1], int(greeting[2])

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        try:
            status = self.process.wait(60)
        finally:
            self.process.kill()
            self.process.stdout.close()
        log = self.log.read_text()
        assert (status == 0 or how == signal.SIGKILL) and "final check" not in log, log[-6000:]

    def restart(self, how=signal.SIGTERM):
        self.stop(how)
        self.start()

    def cpu_seconds(self):
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rsplit(")", 1)[1].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def connect(self):
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)

    def send_raw(self, request):
        client = socket.create_connection(("127.0.0.1", self.port), timeout=60)
        client.sendall(request)
        return client

    def call(self, method, route, body=None, headers=None):
        connection = self.connect()
        try:
            encoded = body if body is None or isinstance(body, bytes) else json.dumps(body)
            connection.request(method, route, encoded, headers or {})
            response = connection.getresponse()
            reply = Reply(response.status, response.headers, response.read())
        finally:
            connection.close()
        media_type = reply.headers.get_content_type()
        if media_type.endswith("json") and 0 < len(reply.raw) < 100_000:
            validator(route.split("?")[0], method, reply.status, media_type).validate(json.loads(reply.raw))
        return reply

    def scene(self, body, options=""):
        """Stores a scene under a fresh name."""
        scene = Scene(self, f"s{time.monotonic_ns()}")
        scene.summary = scene.call("PUT", options, body).ok(201)
        return scene


@dataclass
class Scene:
    daemon: Daemon
    name: str
    summary: dict = None

    def call(self, method, tail="", body=None, headers=None):
        return self.daemon.call(method, f"/v1/scenes/{self.name}{tail}", body, headers)

    def ask(self, robot, start, goal, options="", **fields):
        body = {"robot": robot, "start": start, "goal": goal, "timeout_ms": 100_000, **fields}
        return self.call("POST", "/path" + options, body)

    def path(self, robot, start, goal, **fields):
        answer = self.ask(robot, start, goal, **fields).ok()
        assert answer["status"] == "found", answer
        return answer

    def build(self, robot, **fields):
        return self.call("POST", "/roadmaps?wait=100", {"robot": robot, **fields}).ok(200)

    def roadmaps(self):
        return self.call("GET", "/roadmaps").ok()["roadmaps"]


def run(*words, **options):
    return subprocess.run([BINARY, *map(str, words)], capture_output=True, text=True, timeout=120, **options)


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
