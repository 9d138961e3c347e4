"""What a team would otherwise put over the same rows: Django's admin and Datasette, on SQLite."""

import csv
import itertools
import os
import socket
import sqlite3
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from program import Client
from web import Site

CUSTOMER_FIELDS = ("uin", "name", "remark", "credit_total", "credit_available")
# The first covers the sum by product, so that it reads no row of the table.
INDEXES = """
    CREATE INDEX lines_by_product ON bill_lines (Product, Currency, Net);
    CREATE INDEX customers_by_name ON customers (name);
    ANALYZE;
"""


def copy_rows(database: str, client: Client, exported_lines: str) -> int:
    """Returns how many bill lines there are."""
    with (
        closing(sqlite3.connect(database)) as db,
        open(exported_lines, encoding="utf-8-sig") as file,
    ):
        db.execute("PRAGMA journal_mode = OFF")
        db.execute(
            "CREATE TABLE customers (uin INTEGER PRIMARY KEY, name TEXT, remark TEXT,"
            " credit_total REAL, credit_available REAL)"
        )
        for page in itertools.count(1):
            items = client.api(f"customers?per_page=200&page={page}")["items"]
            if not items:
                break
            rows = [[item[name] for name in CUSTOMER_FIELDS] for item in items]
            db.executemany("INSERT INTO customers VALUES (?, ?, ?, ?, ?)", rows)

        lines = csv.reader(file)
        headings = next(lines)
        columns = [f'"{name}" {"REAL" if name == "Net" else "TEXT"}' for name in headings]
        db.execute(f"CREATE TABLE bill_lines ({', '.join(columns)})")
        marks = ", ".join("?" * len(headings))
        count = db.executemany(f"INSERT INTO bill_lines VALUES ({marks})", lines).rowcount
        db.executescript(INDEXES)
        return count


@contextmanager
def django(database: str) -> Iterator[Site]:
    env, folder = os.environ | {"PEER_DATABASE": database}, Path(__file__).parent
    cookie = subprocess.check_output(
        [sys.executable, folder / "django_peer.py"], env=env, text=True
    )
    port = free_port()
    command = ["gunicorn", "django_peer", "--chdir", str(folder), "--workers", "2"]
    with serving([*command, "--bind", f"127.0.0.1:{port}"], port, env) as url:
        yield Site(url, {"Cookie": cookie})


@contextmanager
def datasette(database: str) -> Iterator[Site]:
    port = free_port()
    settings = {"sql_time_limit_ms": "60000", "max_csv_mb": "0", "suggest_facets": "off"}
    options = [part for pair in settings.items() for part in ("--setting", *pair)]
    with serving(["datasette", database, "--port", str(port), *options], port, None) as url:
        yield Site(url)


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


@contextmanager
def serving(module: list[str], port: int, env: dict[str, str] | None) -> Iterator[str]:
    quiet = subprocess.DEVNULL
    with subprocess.Popen(
        [sys.executable, "-m", *module], env=env, stdout=quiet, stderr=quiet
    ) as child:
        try:
            for _ in range(600):
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}"
        finally:
            child.terminate()
