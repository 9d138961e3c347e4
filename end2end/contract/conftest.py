import os

import pytest

from product import Sandbox, running


def pytest_configure():
    if not os.environ.get("DESK_BINARY"):
        raise pytest.UsageError("set DESK_BINARY to the reseller-desk binary to test")


@pytest.fixture
def sandbox():
    size = ("--customers", "3", "--lines", "60")
    with running("sandbox", "--listen", "127.0.0.1:0", *size) as banner:
        yield Sandbox(banner)
