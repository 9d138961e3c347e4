"""One way to ask every server, so that none gains from its client."""

import http.client
import statistics
import time
import urllib.parse
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

TRIES = 30
WARM_UPS = 3


@dataclass
class Site:
    url: str
    headers: dict[str, str] = field(default_factory=dict)

    def ask(self, path: str, form: dict[str, str] | None = None) -> http.client.HTTPResponse:
        """On a connection of its own, since gunicorn's workers keep none."""
        connection = http.client.HTTPConnection(self.url.removeprefix("http://"), timeout=600)
        headers = self.headers | {"Connection": "close"}
        if form is None:
            connection.request("GET", path, headers=headers)
        else:
            headers["Content-Type"] = "application/x-www-form-urlencoded"
            connection.request("POST", path, urllib.parse.urlencode(form), headers)
        return connection.getresponse()

    def get(self, path: str) -> bytes:
        with self.ask(path) as reply:
            if reply.status != 200:
                raise RuntimeError(f"{path} answered {reply.status}")
            return reply.read()

    def keep_cookies(self, reply: http.client.HTTPResponse) -> None:
        cookies = [line.split(";")[0] for line in reply.headers.get_all("Set-Cookie", [])]
        self.headers["Cookie"] = "; ".join(cookies)


def milliseconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return (time.perf_counter() - started) * 1000


def medians(rivals: list[tuple[Site, str]], expected: str, times: int = 1) -> list[float]:
    """They take turns, so that a slow moment of the machine falls on all of them."""
    for site, path in rivals * WARM_UPS:
        if site.get(path).count(expected.encode()) < times:
            raise RuntimeError(f"{site.url}{path} does not show {expected}")
    taken: list[list[float]] = [[] for _ in rivals]
    for _ in range(TRIES):
        for (site, path), theirs in zip(rivals, taken, strict=True):
            theirs.append(milliseconds(partial(site.get, path)))
    return [statistics.median(theirs) for theirs in taken]
