"""A desk that has read one month of a sandbox, and serves it."""

import json
import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path

from bills import month_before
from program import PASSWORD, Client, Usage, fresh_program
from web import Site

MONTH = month_before(2)


@dataclass
class Installation:
    folder: str
    client: Client
    site: Site
    pid: int
    sync: Usage
    export: Usage
    vendor_again: AbstractContextManager[object]

    def megabytes(self) -> float:
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(re.findall(r"VmRSS:\s+(\d+)", status)[0]) / 1024


@contextmanager
def installed(binary: str, customers: int, lines: int) -> Iterator[Installation]:
    """The vendor is gone before the server starts, so that no sync disturbs a timing."""
    sandbox = ("sandbox", "--customers", str(customers), "--lines", str(lines))
    with fresh_program(binary) as program:
        folder = program.folder
        with program.started(*sandbox) as (banner, _):
            token = program.connect(banner)
            sync = program.measure("sync", "--month", MONTH)
        wanted = ("--connection", "main", "--month", MONTH, "--format", "csv")
        export = program.measure("export", "bills", *wanted, "--output", f"{folder}/lines.csv")
        address = json.loads(banner)["endpoint"].removeprefix("http://")
        with program.started("serve") as (announcement, pid):
            client = Client(announcement, token)
            site = Site(client.url)
            with site.ask("/login", {"username": "admin", "password": PASSWORD}) as reply:
                site.keep_cookies(reply)
            vendor_again = program.started(*sandbox, listen=address)
            yield Installation(folder, client, site, pid, sync, export, vendor_again)
