"""Many requests at once, to one server on loopback."""

import random
import socket
import statistics
import struct
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

from web import Site, milliseconds

PEOPLE = 50
MEAN_PAUSE_SECONDS = 5
BROWSING_SECONDS = 40


@dataclass
class Browsing:
    requests: int
    errors: int
    slowest_percentile: float


def browse(site: Site, paths: list[str]) -> Browsing:
    """Each person opens a page, reads it for a while, and opens another."""
    ends_at = time.monotonic() + BROWSING_SECONDS

    def person(seed: int) -> list[float | None]:
        dice = random.Random(seed)
        times: list[float | None] = []
        while time.monotonic() + (pause := dice.uniform(0, 2 * MEAN_PAUSE_SECONDS)) < ends_at:
            time.sleep(pause)
            try:
                times.append(milliseconds(partial(site.get, dice.choice(paths))))
            except (OSError, RuntimeError):
                times.append(None)
        return times

    with ThreadPoolExecutor(PEOPLE) as people:
        tried = [one for times in people.map(person, range(PEOPLE)) for one in times]
    answered = [one for one in tried if one is not None]
    return Browsing(
        len(tried), len(tried) - len(answered), statistics.quantiles(answered, n=100)[-1]
    )


def soak(site: Site, path: str, requests: int) -> None:
    """Every tenth request is cut off before its answer."""
    request = f"GET {path} HTTP/1.1\r\nHost: desk\r\nCookie: {site.headers['Cookie']}\r\n\r\n"

    def ask(number: int) -> None:
        if number % 10:
            site.get(path)
            return
        with socket.create_connection(("127.0.0.1", int(site.url.rsplit(":", 1)[1]))) as line:
            line.sendall(request.encode())
            time.sleep(number % 30 / 10_000)
            line.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))

    with ThreadPoolExecutor(4) as clients:
        list(clients.map(ask, range(requests)))
