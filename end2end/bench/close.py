"""Times `close` for companies in their 24th month, on SQLite, at two numbers of companies."""

import sqlite3
import sys
import tempfile
from contextlib import closing

from bills import month_before
from program import Program

TIMED, ISSUED = month_before(2), month_before(3)
EARLIER = [month_before(months) for months in range(4, 26)]
SIZES = (400, 4000)
LINES_FOR_EACH = 5
HISTORY = ("invoices", "invoice_accounts", "billed_usage", "closed_bills", "customer_bills")


def repeat_issued_month(path: str) -> None:
    """The sandbox has only 13 months of bills, so the history is copies of one issued month."""
    with closing(sqlite3.connect(path)) as db, db:
        issued = f"month = '{ISSUED}'"
        for place, month in enumerate(EARLIER, 1):
            changes = {
                "month": f"'{month}'",
                "number": f"number || '/{place}'",
                "invoice": f"invoice || '/{place}'",
                "serial": f"-serial - {place * 1_000_000}",
                "copy_id": "NULL",
            }
            for table in HISTORY:
                columns = [row[1] for row in db.execute(f"PRAGMA table_info({table})")]
                values = ", ".join(changes.get(column, column) for column in columns)
                db.execute(f"INSERT INTO {table} SELECT {values} FROM {table} WHERE {issued}")


def time_close(binary: str, customers: int) -> float:
    size = ("--customers", str(customers), "--lines", str(customers * LINES_FOR_EACH))
    with tempfile.TemporaryDirectory(prefix="reseller-desk-bench-") as folder:
        program = Program(binary, folder)
        program.env.pop("DESK_DATABASE_URL", None)
        with program.started("sandbox", *size) as (banner, _):
            program.connect(banner)
            program.run("sync", "--month", ISSUED, "--month", TIMED)
        program.run("close", "--connection", "main", "--month", ISSUED)
        repeat_issued_month(f"{folder}/desk.db")
        return program.measure("close", "--connection", "main", "--month", TIMED).seconds


def main() -> None:
    small, large = (time_close(sys.argv[1], customers) for customers in SIZES)
    print(
        f"{SIZES[0]} companies: {small:.2f} s. {SIZES[1]}: {large:.2f} s, {large / small:.1f} times"
    )


if __name__ == "__main__":
    main()
