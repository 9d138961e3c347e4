"""A loopback server that answers each action with the vendor's example reply."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from vendor_model import ACTIONS, ON_DEMAND_ACTIONS, example_text, named, parse

# Only an empty page ends a list.
_EMPTY_PAGE = json.dumps({"Response": {"Data": [], "History": [], "DetailSet": []}})
_WITHHELD = json.dumps({"Response": {"Error": {"Code": "UnauthorizedOperation", "Message": ""}}})


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        request = parse(self.rfile.read(int(self.headers["Content-Length"])))
        reply = self.server.replies.get(named(self.headers["X-TC-Action"], request), _WITHHELD)
        is_first_page = request.get("Page", 1) == 1 and request.get("Offset", 0) == 0
        body = (reply if is_first_page else _EMPTY_PAGE).encode()
        self.send_response(200)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)


class ExampleVendor(ThreadingHTTPServer):
    key_id = "any-key"
    secret = "any-secret"
    request_queue_size = 64

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.endpoint = f"http://127.0.0.1:{self.server_port}"
        self.replies = {action: example_text(action) for action in ACTIONS + ON_DEMAND_ACTIONS}

    def withhold(self, *actions):
        """The examples disagree about one customer's credit, so a test lets one speak at a time."""
        for action in actions:
            del self.replies[action]


@contextmanager
def serving_examples():
    with ExampleVendor() as vendor:
        threading.Thread(target=vendor.serve_forever).start()
        try:
            yield vendor
        finally:
            vendor.shutdown()
