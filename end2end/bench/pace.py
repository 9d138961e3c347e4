"""How near a sync comes to the vendor's rate limit, when each call takes 200 ms."""

import http.client
import json
import threading
import time
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from program import fresh_program

ACTION = "DescribeCustomerBillDetail"
ALLOWED_A_SECOND = 5
ONE_WAY_SECONDS = 0.1
SIZE = ("--customers", "10", "--lines", "30000")


@dataclass
class Pace:
    share_of_limit: float
    share_of_full_pages: float
    throttled: int


def measure(binary: str, month: str) -> Pace:
    arrivals: list[float] = []
    is_full: list[bool] = []
    throttled: list[str] = []

    class Distant(BaseHTTPRequestHandler):
        def do_POST(self) -> None:
            body = self.rfile.read(int(self.headers["Content-Length"]))
            time.sleep(ONE_WAY_SECONDS)
            arrived, sandbox = time.monotonic(), http.client.HTTPConnection(address)
            sandbox.request("POST", self.path, body, dict(self.headers))
            reply = sandbox.getresponse().read()
            sandbox.close()
            action, answer = self.headers["X-TC-Action"], json.loads(reply)["Response"]
            if "LimitExceeded" in answer.get("Error", {}).get("Code", ""):
                throttled.append(action)
            # The checks also ask whether any line is paid, at the pace of their own, slower limit.
            elif action == ACTION and "IsConfirmed" not in json.loads(body):
                arrivals.append(arrived)
                is_full.append(len(answer["DetailSet"] or []) == json.loads(body)["PageSize"])
            time.sleep(ONE_WAY_SECONDS)
            self.send_response_only(200)
            self.send_header("Content-Type", "application/json")
            self.end_headers()
            self.wfile.write(reply)

    with (
        fresh_program(binary) as program,
        ThreadingHTTPServer(("127.0.0.1", 0), Distant) as relay,
    ):
        del program.env["DESK_TEST_UNPACED"]
        with program.started("sandbox", *SIZE) as (banner, _):
            vendor = json.loads(banner)
            address = vendor["endpoint"].removeprefix("http://")
            threading.Thread(target=relay.serve_forever, daemon=True).start()
            program.connect(
                json.dumps(vendor | {"endpoint": f"http://127.0.0.1:{relay.server_port}"})
            )
            program.run("sync", "--month", month)
            relay.shutdown()
    a_second = (len(arrivals) - 1) / (max(arrivals) - min(arrivals))
    return Pace(a_second / ALLOWED_A_SECOND, sum(is_full) / len(is_full), len(throttled))
