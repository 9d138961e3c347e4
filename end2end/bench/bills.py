"""Times bills at size, and prints the rows of the tables in docs/performance.md."""

import argparse
import datetime
import os
import re
import statistics
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from program import Client, Program, Usage
from web import milliseconds

TRIES = 15
MOST_ROUNDS_IN_A_SYNC = 2000


def month_before(months: int) -> str:
    today = datetime.datetime.now(datetime.timezone(datetime.timedelta(hours=8)))
    year, month = divmod(today.year * 12 + today.month - 1 - months, 12)
    return f"{year}-{month + 1:02}"


def report(name: str, usage: Usage) -> None:
    print(f"| {name} | {usage.seconds:.0f} s | {usage.peak_megabytes:.0f} MB |", flush=True)


def allocate(client: Client, uin: str) -> None:
    made = client.api("allocations", {"uin": uin, "amount": "0.01", "reason": "Benchmark"})
    if made["state"] != "applied":
        raise RuntimeError(f"the allocation is {made['state']}")


def workload(client: Client, month: str) -> dict[str, Callable[[], object]]:
    groups = client.api(f"bills/{month}")["groups"]
    uins, largest = sorted(group["uin"] for group in groups), groups[0]["uin"]
    bills, deep = f"/c/main/bills/{month}", f"page=a{uins[len(uins) * 9 // 10]}.100"
    product = "product=Cloud+Virtual+Machine"
    pages = {
        "Summary by customer": bills,
        "Summary by product": f"{bills}?by=product",
        "Summary of the largest customer": f"{bills}/{largest}",
        "Lines, first page": f"{bills}/lines",
        "Lines, nine tenths in": f"{bills}/lines?{deep}",
        "Lines, last page": f"{bills}/lines?page=last",
        "Lines of a product, first page": f"{bills}/lines?{product}",
        "Lines of a product, nine tenths in": f"{bills}/lines?{product}&{deep}",
        "Lines of a product and a day": f"{bills}/lines?{product}&day={month}-01",
        "Customer list": "/c/main/customers",
    }
    work: dict[str, Callable[[], object]] = {
        name: partial(client.get, path) for name, path in pages.items()
    }
    return work | {"An allocation": partial(allocate, client, uins[0])}


def time_pages(client: Client, month: str, other_month: str) -> None:
    work = workload(client, month)
    idle = {name: [milliseconds(one) for _ in range(TRIES)] for name, one in work.items()}
    busy: dict[str, list[float]] = {name: [] for name in work}
    checks = f"/c/main/bills/{other_month}/checks"
    client.post("/actions/refresh", connection="main", month=other_month, back=checks)
    for _ in range(MOST_ROUNDS_IN_A_SYNC):
        if "Updating" not in client.get(checks):
            break
        for name, one in work.items():
            busy[name].append(milliseconds(one))
    print(f"\n| Work | Idle | In a sync | Slowest of {len(busy['An allocation'])} in a sync |")
    for name in work:
        figures = [statistics.median(idle[name]), statistics.median(busy[name]), max(busy[name])]
        print(f"| {name} | " + " | ".join(f"{figure:.0f} ms" for figure in figures) + " |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("--customers", default="1000")
    parser.add_argument("--lines", default="1000000")
    wanted = parser.parse_args()
    running, last, closed = (month_before(months) for months in range(3))
    with tempfile.TemporaryDirectory(prefix="reseller-desk-bench-") as folder:
        program = Program(wanted.binary, folder)
        size = ("--customers", wanted.customers, "--lines", wanted.lines)
        with program.started("sandbox", *size) as (banner, _):
            token = program.connect(banner)
            print("| Work | Time | Peak memory |")
            for month in (closed, last):
                program.run("sync", "--month", month)
            report("First sync, with checks", program.measure("sync", "--month", running))
            report("The open month again", program.measure("sync", "--month", running))
            for kind in ("csv", "focus", "xlsx"):
                export = ("export", "bills", "--connection", "main", "--month", last)
                output = f"{folder}/bills.{kind}"
                report(
                    f"Export, {kind}",
                    program.measure(*export, "--format", kind, "--output", output),
                )
                os.remove(output)
            stored = sum(file.stat().st_size for file in Path(folder).glob("desk.db*"))
            with program.started("serve") as (announcement, pid):
                time_pages(Client(announcement, token), last, closed)
                peak = re.findall(r"VmHWM:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[0]
            print(f"\nThe server's peak memory was {int(peak) / 1024:.0f} MB.")
            if stored:
                print(f"SQLite took {stored / 3e6:.0f} MB a month.")


if __name__ == "__main__":
    main()
