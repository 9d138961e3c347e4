"""Opens the desk's pages and sends their forms, as a browser without scripts would."""

import html
import re
from urllib.parse import urlencode

from product import PASSWORD, USER, fetch


class Browser:
    def __init__(self, origin: str) -> None:
        self._origin = origin
        self._cookies: dict[str, str] = {}
        self._send("POST", "/login", {"username": USER, "password": PASSWORD})

    def open(self, path: str) -> str:
        status, location, text = self._send("GET", path)
        assert status == 200, (path, location, text)
        return text

    def submit(self, page: str, action: str, **typed: str) -> tuple[str, str]:
        """Sends that form of `page`. Returns the address that it leads to, and the page there."""
        form = page.split(f'action="/actions/{action}"')[1].split("</form>")[0]
        hidden = re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', form)
        fields = {name: html.unescape(value) for name, value in hidden} | typed
        status, location, text = self._send("POST", f"/actions/{action}", fields)
        assert status == 303, text
        return location, self.open(location)

    def _send(
        self, method: str, path: str, fields: dict[str, str] | None = None
    ) -> tuple[int, str, str]:
        headers = {
            "Content-Type": "application/x-www-form-urlencoded",
            "Origin": self._origin,
            "Cookie": "; ".join(f"{name}={value}" for name, value in self._cookies.items()),
        }
        reply, text = fetch(self._origin, method, path, fields and urlencode(fields), headers)
        for line in reply.headers.get_all("Set-Cookie") or []:
            name, value = line.split(";")[0].split("=", 1)
            self._cookies[name] = value
        return reply.status, reply.headers.get("Location", ""), text
