"""The binary under measurement, with its sandbox, on loopback and in a throwaway folder."""

import json
import os
import re
import subprocess
import tempfile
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
        self.binary, self.folder = binary, folder
        self.env = os.environ | {"DESK_DATA_DIR": folder, "DESK_TEST_UNPACED": "true"}
        self.env |= {"DESK_SECOND_FACTOR_FOR": "nobody", "DESK_LOG": "error"}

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
    def started(self, *arguments: str, listen: str = "127.0.0.1:0") -> Iterator[tuple[str, int]]:
        """Gives the first line of its output, and its process id."""
        command = [self.binary, *arguments, "--listen", listen]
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


@contextmanager
def fresh_program(binary: str) -> Iterator[Program]:
    """In a throwaway folder, and on PostgreSQL in a throwaway schema, for which it needs psql."""
    with tempfile.TemporaryDirectory(prefix="reseller-desk-bench-") as folder:
        program, url = Program(binary, folder), os.environ.get("DESK_DATABASE_URL")
        if not url:
            yield program
            return
        schema = f"bench_{time.time_ns()}"
        psql = ["psql", "--quiet", url, "--command"]
        subprocess.run([*psql, f"CREATE SCHEMA {schema}"], check=True)
        program.env["DESK_DATABASE_URL"] += (
            f"{'&' if '?' in url else '?'}options[search_path]={schema}"
        )
        try:
            yield program
        finally:
            subprocess.run(
                [*psql, f"DROP SCHEMA {schema} CASCADE"], check=True, capture_output=True
            )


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
            return str(reply.read(), "utf-8")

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
