"""The binary under measurement, with its sandbox, on loopback and in a throwaway folder."""

import json
import os
import re
import subprocess
import time
import urllib.parse
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

PASSWORD = "a password for the benchmark"


@dataclass
class Usage:
    seconds: float
    peak_megabytes: float


class Program:
    def __init__(self, binary: str, folder: str) -> None:
        self.binary = binary
        self.env = os.environ | {"DESK_DATA_DIR": folder, "DESK_TEST_UNPACED": "true"}
        self.env["DESK_SECOND_FACTOR_FOR"] = "nobody"

    def run(self, *arguments: str, stdin: str = "") -> str:
        command = [self.binary, *arguments]
        done = subprocess.run(
            command, env=self.env, input=stdin, text=True, stdout=subprocess.PIPE, check=True
        )
        return done.stdout.strip()

    def measure(self, *arguments: str) -> Usage:
        started = time.monotonic()
        child = subprocess.Popen([self.binary, *arguments], env=self.env, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            raise RuntimeError(f"{arguments} failed")
        return Usage(time.monotonic() - started, usage.ru_maxrss / 1024)

    @contextmanager
    def started(self, *arguments: str) -> Iterator[tuple[str, int]]:
        """Gives the first line of its output, and its process id."""
        command = [self.binary, *arguments, "--listen", "127.0.0.1:0"]
        with subprocess.Popen(command, env=self.env, stdout=subprocess.PIPE, text=True) as child:
            try:
                assert child.stdout
                yield child.stdout.readline(), child.pid
            finally:
                child.terminate()

    def connect(self, banner: str) -> str:
        """Adds the sandbox and an admin, and gives the admin's token."""
        vendor = json.loads(banner)
        self.run(
            *("connection", "add", "main", "--kind", "tencent-partner", "--secret-stdin"),
            *("--key-id", vendor["key_id"], "--endpoint", vendor["endpoint"]),
            stdin=vendor["secret"],
        )
        self.run("user", "add", "admin", "--role", "admin", "--password-stdin", stdin=PASSWORD)
        return self.run("token", "create", "admin")


class Client:
    """Signed in, with a token for the JSON API as well."""

    def __init__(self, announcement: str, token: str) -> None:
        self.url = re.findall(r"http://[\d.:]+", announcement)[0]
        self.token = token
        self.opener = urllib.request.build_opener(
            urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor()
        )
        self.post("/login", username="admin", password=PASSWORD)

    def get(self, path: str) -> str:
        with self.opener.open(self.url + path) as reply:
            if urllib.parse.urlparse(reply.url).path == "/login":
                raise RuntimeError("not signed in")
            return reply.read().decode()

    def post(self, path: str, **fields: str) -> None:
        self.opener.open(self.url + path, urllib.parse.urlencode(fields).encode()).close()

    def api(self, path: str, body: object = None) -> Any:
        headers = {
            "Authorization": f"Bearer {self.token}",
            "Content-Type": "application/json",
            "Idempotency-Key": str(time.monotonic_ns()),
        }
        data = None if body is None else json.dumps(body).encode()
        url = f"{self.url}/api/v1/connections/main/{path}"
        with self.opener.open(urllib.request.Request(url, data, headers)) as reply:
            return json.load(reply)
