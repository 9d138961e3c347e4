"""Drives the binary that DESK_BINARY names, through its commands and routes only."""

import json
import os
import subprocess
import threading
import time
from contextlib import closing, contextmanager
from datetime import datetime
from http.client import HTTPConnection
from urllib.parse import urlencode, urlsplit

from vendor_model import named, parse

PATIENCE_SECONDS = 120
CONNECTION = "main"
USER = "clerk"
PASSWORD = "a long enough password"
# The tests and the programs that they start share a date, whichever day they run on.
SECONDS_AHEAD = round(datetime.fromisoformat("2026-11-15T12:00:00+08:00").timestamp() - time.time())


def _launch(arguments):
    # A developer's own settings must not point a test at their real database.
    environment = {key: text for key, text in os.environ.items() if not key.startswith("DESK_")}
    environment["DESK_SECOND_FACTOR_FOR"] = "nobody"
    environment["DESK_TEST_SECONDS_AHEAD"] = str(SECONDS_AHEAD)
    return {"args": [os.environ["DESK_BINARY"], *arguments], "env": environment, "text": True}


@contextmanager
def running(*arguments):
    """Starts a command that keeps running, and yields its first line of output."""
    with subprocess.Popen(**_launch(arguments), stdout=subprocess.PIPE) as process:
        watchdog = threading.Timer(PATIENCE_SECONDS, process.kill)
        try:
            watchdog.start()
            first_line = process.stdout.readline()
            watchdog.cancel()
            assert first_line, f"{arguments} printed nothing"
            yield first_line.strip()
        finally:
            watchdog.cancel()
            process.kill()


def fetch(origin, method, path, body=None, headers=None):
    """Returns the reply and its text. Follows no redirect and uses no proxy."""
    with closing(HTTPConnection(urlsplit(origin).netloc, timeout=PATIENCE_SECONDS)) as connection:
        connection.request(method, path, body, headers or {})
        reply = connection.getresponse()
        return reply, reply.read().decode()


def wait_until(condition, what):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)


class Sandbox:
    def __init__(self, banner):
        fields = parse(banner)
        self.endpoint = fields["endpoint"]
        self.key_id = fields["key_id"]
        self.secret = fields["secret"]
        self.customer_key_id = fields["customer_key_id"]
        self.customer_secret = fields["customer_secret"]

    def calls(self):
        calls = parse(fetch(self.endpoint, "GET", "/_sandbox/calls")[1])
        return [call | {"action": named(call["action"], call["body"])} for call in calls]

    def customers(self):
        return parse(fetch(self.endpoint, "GET", "/_sandbox/customers")[1])

    def sub_resellers(self) -> list[dict[str, str]]:
        return parse(fetch(self.endpoint, "GET", "/_sandbox/sub-resellers")[1])

    def inject(self, action: str, fault: object) -> None:
        """Spoils the next call of `action`."""
        body = json.dumps({"action": action, "fault": fault, "times": 1})
        headers = {"Content-Type": "application/json"}
        reply, text = fetch(self.endpoint, "POST", "/_sandbox/faults", body, headers)
        assert reply.status < 300, text

    def accept_invitation(self, email: str, name: str) -> int:
        """Returns the applicant's UIN."""
        body = json.dumps({"email": email, "name": name})
        headers = {"Content-Type": "application/json"}
        reply, text = fetch(self.endpoint, "POST", "/_sandbox/invitations/accept", body, headers)
        assert reply.status == 200, text
        return int(parse(text)["uin"])


class Desk:
    """An installation with one user and one connection, to `vendor`."""

    def __init__(self, data_dir, vendor, role="finance"):
        self._data_dir = ("--data-dir", str(data_dir))
        self.origin = None
        self.run("user", "add", USER, "--role", role, "--password-stdin", stdin=PASSWORD)
        self._token = self.run("token", "create", USER)
        self._endpoint = vendor.endpoint
        self.connect(CONNECTION, "tencent-partner", vendor.key_id, vendor.secret)

    def connect(self, name, kind, key_id, secret):
        self.run(
            *("connection", "add", name, "--kind", kind),
            *("--endpoint", self._endpoint, "--key-id", key_id, "--secret-stdin"),
            stdin=secret,
        )

    def run(self, *arguments, stdin=""):
        launch = _launch([*self._data_dir, *arguments])
        done = subprocess.run(**launch, input=stdin, capture_output=True, timeout=PATIENCE_SECONDS)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    @contextmanager
    def serving(self):
        with running(*self._data_dir, "serve", "--listen", "127.0.0.1:0") as announcement:
            self.origin = announcement.split()[-1]
            yield self

    def api(self, method, path, body=None, headers=None):
        return parse(self.call(method, f"/connections/{CONNECTION}{path}", body, headers))

    def call(self, method, path, body=None, headers=None):
        """Any route of the API. Returns the reply's text."""
        reply, text = fetch(
            self.origin,
            method,
            f"/api/v1{path}",
            body and json.dumps(body),
            {"Authorization": f"Bearer {self._token}", "Content-Type": "application/json"}
            | (headers or {}),
        )
        assert reply.status == 200, text
        return text

    def allocate(self, uin, amount):
        body = {"uin": str(uin), "amount": amount, "reason": "预付款 received"}
        return self.api("POST", "/allocations", body, {"Idempotency-Key": f"{uin}/{amount}"})

    def set_remark(self, uin, remark):
        self.api("PUT", f"/customers/{uin}/remark", {"remark": remark})

    def open_customer_page(self, uin):
        """Opening the page makes the desk read the customer afresh."""
        return self.open(f"/c/{CONNECTION}/customers/{uin}")

    def open(self, path):
        reply, text = fetch(self.origin, "GET", path, headers=self._sign_in())
        assert reply.status == 200, text
        return text

    def submit(self, action, **fields):
        """Posts a form. Returns the page that it leads to."""
        session = self._sign_in()
        reply = self._post(f"/actions/{action}", fields, session)
        return fetch(self.origin, "GET", reply.headers["Location"], headers=session)[1]

    def _sign_in(self):
        """As a browser would."""
        reply = self._post("/login", {"username": USER, "password": PASSWORD}, {})
        cookies = reply.headers.get_all("Set-Cookie")
        return {"Cookie": "; ".join(line.split(";")[0] for line in cookies)}

    def _post(self, path, fields, session):
        headers = {"Content-Type": "application/x-www-form-urlencoded", "Origin": self.origin}
        reply, text = fetch(self.origin, "POST", path, urlencode(fields), headers | session)
        assert reply.status == 303, text
        return reply
