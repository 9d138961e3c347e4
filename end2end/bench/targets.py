"""Measures the desk beside its peers, and prints the table of targets in docs/performance.md."""

import argparse
import re
import statistics
import time
import urllib.parse
from functools import partial

import load
import pace
import peers
from bills import month_before
from installation import MONTH, Installation, installed
from web import Site, medians, milliseconds

BILLS = f"/c/main/bills/{MONTH}"
BY_PRODUCT = f"{BILLS}?by=product"
WORD = "Ltd"
SEARCH = f"/c/main/customers?q={WORD}"
PAGES = {
    "Customer search": SEARCH,
    "Overview": "/c/main",
    "A month by product": BY_PRODUCT,
    "A month by customer": BILLS,
    "Lines, first page": f"{BILLS}/lines",
    "Lines, last page": f"{BILLS}/lines?page=last",
    "Lines of a product": f"{BILLS}/lines?product=Cloud+Virtual+Machine",
    "Lines of a product and a day": f"{BILLS}/lines?product=Cloud+Virtual+Machine&day={MONTH}-01",
    "Month close": f"/close/{MONTH}",
}
PRODUCT = "Cloud Virtual Machine"
SUM_BY_PRODUCT = "SELECT Product, Currency, SUM(Net) FROM bill_lines GROUP BY 1, 2"
# Datasette's rate is taken from the first of its rows, since all of them take minutes.
SAMPLED_ROWS = 100_000
# How far a figure may grow and still count as flat, or as linear.
SLACK = 1.25


def report(work: str, target: str, measured: str, is_met: bool) -> None:
    print(f"| {work} | {target} | {measured} | {'Met' if is_met else '**Missed**'} |", flush=True)


def against(work: str, peer: str, ours: float, theirs: float, wanted: int) -> None:
    measured = f"{theirs / ours:.2f}×: {ours:.1f} ms against {theirs:.1f} ms"
    report(work, f"{wanted}× faster than {peer}", measured, theirs / ours >= wanted)


def pages(desk: Installation) -> list[str]:
    """A page's first view has in memory only what the pages before it asked for."""
    rows = ["", "| Page | First view | Median |", "|---|---|---|"]
    for name, path in PAGES.items():
        view = partial(desk.site.get, path)
        first = milliseconds(view)
        median = statistics.median(milliseconds(view) for _ in range(9))
        rows.append(f"| {name} | {first:.0f} | {median:.0f} |")
    return rows


def beside_peers(desk: Installation) -> None:
    database = f"{desk.folder}/peer.db"
    lines = peers.copy_rows(database, desk.client, f"{desk.folder}/lines.csv")
    with peers.django(database) as django, peers.datasette(database) as datasette:
        matches = " OR ".join(f"{field} LIKE '%{WORD}%'" for field in ("name", "uin", "remark"))
        table = urllib.parse.urlencode({"_where": matches, "_sort": "name", "_size": 50})
        rivals = [
            (django, f"/admin/auth/customer/?q={WORD}"),
            (datasette, f"/peer/customers?{table}"),
        ]
        ours, *theirs = medians([(desk.site, SEARCH), *rivals], WORD, times=50)
        against("Customer search, 50 rows", "Django admin", ours, theirs[0], 10)
        against("Customer search, 50 rows", "Datasette", ours, theirs[1], 5)

        summed = "/peer?" + urllib.parse.urlencode({"sql": SUM_BY_PRODUCT})
        ours, their = medians([(desk.site, BY_PRODUCT), (datasette, summed)], PRODUCT)
        against("A month by product", "Datasette", ours, their, 20)

        our_rate = rows_a_second(
            desk.site, f"{BILLS}/lines?export=lines&format=csv&column=all", lines
        )
        their_rate = rows_a_second(
            datasette, "/peer/bill_lines.csv?_stream=on&_size=max", SAMPLED_ROWS
        )
    ratio, memory = our_rate / their_rate, desk.export.peak_megabytes
    measured = f"{ratio:.1f}×: {our_rate:,.0f} against {their_rate:,.0f}; {memory:.0f} MB"
    report(
        "CSV export",
        "8× Datasette's rows a second, under 150 MB",
        measured,
        ratio >= 8 and memory < 150,
    )


def rows_a_second(site: Site, path: str, wanted: int) -> float:
    started, rows = time.perf_counter(), 0
    with site.ask(path) as reply:
        while rows < wanted and (chunk := reply.read(1 << 16)):
            rows += chunk.count(b"\n")
    if reply.status != 200 or rows < 100:
        raise RuntimeError(f"{path} gave {rows} rows")
    return rows / (time.perf_counter() - started)


def growth(small: Installation, desk: Installation) -> None:
    work = "Ten times the lines"
    pairs = [
        medians([(small.site, path), (desk.site, path)], "Summary") for path in (BILLS, BY_PRODUCT)
    ]
    slower = max(now / then for then, now in pairs)
    report(work, "Summary pages within 1.5×", f"{slower:.2f}×", slower <= 1.5)
    for name, then, now in (("Sync", small.sync, desk.sync), ("Export", small.export, desk.export)):
        measured = (
            f"{then.seconds:.0f} s and {then.peak_megabytes:.0f} MB,"
            f" then {now.seconds:.0f} s and {now.peak_megabytes:.0f} MB"
        )
        is_met = (
            now.seconds <= 10 * SLACK * then.seconds
            and now.peak_megabytes <= SLACK * then.peak_megabytes
        )
        report(work, f"{name} linear in time and flat in memory", measured, is_met)


def first_visit(site: Site) -> None:
    compressing = Site(site.url, site.headers | {"Accept-Encoding": "gzip"})
    files = set(re.findall(r'"/?(assets/\w+/[\w.]+)"', site.get("/c/main").decode()))
    if not any(name.endswith(".wasm") for name in files):
        raise RuntimeError("this binary has no islands")
    size = sum(len(compressing.get(path)) for path in ["/c/main", *(f"/{name}" for name in files)])
    report("First visit", "At most 300 KB, wasm included", f"{size / 1000:.0f} KB", size <= 300_000)


def memory(desk: Installation, idle: float, requests: int) -> None:
    after = []
    for _ in range(5):
        load.soak(desk.site, "/approvals", requests // 5)
        after.append(desk.megabytes())
    measured = (
        f"{idle:.0f} MB idle; {after[0]:.0f} MB after a fifth and {after[-1]:.0f} MB after all"
    )
    work = f"{requests:,} requests, a tenth aborted"
    report(
        work, "Memory flat; idle under 60 MB", measured, idle < 60 and after[-1] <= SLACK * after[0]
    )


def during_a_sync(desk: Installation) -> None:
    visited = [
        "/c/main",
        "/c/main/customers",
        SEARCH,
        BY_PRODUCT,
        "/approvals",
        "/receivables",
    ]
    calm = load.browse(desk.site, visited)
    month = month_before(0)
    checks = f"/c/main/bills/{month}/checks"
    with desk.vendor_again:
        desk.client.post("/actions/refresh", connection="main", month=month, back=checks)
        busy = load.browse(desk.site, visited)
        if "Updating" not in desk.client.get(checks):
            raise RuntimeError("the sync ended before the browsing did: give it more lines")
    errors, slower = calm.errors + busy.errors, busy.slowest_percentile / calm.slowest_percentile
    measured = (
        f"{errors} errors in {calm.requests + busy.requests}; {slower:.1f}×:"
        f" {busy.slowest_percentile:,.0f} ms against {calm.slowest_percentile:,.0f} ms"
    )
    report(
        "50 people during a sync",
        "No errors; 99th percentile within 3×",
        measured,
        not errors and slower <= 3,
    )


def paced_sync(binary: str) -> None:
    found = pace.measure(binary, MONTH)
    measured = (
        f"{found.share_of_limit:.0%}; {found.share_of_full_pages:.0%} of pages full;"
        f" {found.throttled} throttled"
    )
    target = "90% of the five calls a second; none throttled"
    report(
        "Bill sync at 200 ms a call",
        target,
        measured,
        found.share_of_limit >= 0.9 and not found.throttled,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("--customers", type=int, default=10_000)
    parser.add_argument("--lines", type=int, default=1_000_000)
    parser.add_argument("--requests", type=int, default=100_000)
    wanted = parser.parse_args()
    print("| Work | Target | Measured | |\n|---|---|---|---|")
    with installed(wanted.binary, wanted.customers, wanted.lines) as desk:
        time.sleep(5)
        idle = desk.megabytes()
        page_times = pages(desk)
        # Before the peers' rows swell this process, whose size counts towards a child's peak.
        with installed(wanted.binary, wanted.customers, wanted.lines // 10) as small:
            growth(small, desk)
        beside_peers(desk)
        first_visit(desk.site)
        memory(desk, idle, wanted.requests)
        during_a_sync(desk)
    paced_sync(wanted.binary)
    print(*page_times, sep="\n")


if __name__ == "__main__":
    main()
