import os
import time

import pytest
import time_machine

from partner_sdk import Call, patient_caller
from product import SECONDS_AHEAD, Sandbox, running


def pytest_configure():
    if not os.environ.get("DESK_BINARY"):
        raise pytest.UsageError("set DESK_BINARY to the reseller-desk binary to test")
    # The vendors' SDKs sign with this process's time.
    time_machine.travel(time.time() + SECONDS_AHEAD).start()


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)


@pytest.fixture
def sandbox():
    size = ("--customers", "3", "--lines", "60")
    with running("sandbox", "--listen", "127.0.0.1:0", *size) as banner:
        yield Sandbox(banner)


@pytest.fixture
def partner(sandbox: Sandbox) -> Call:
    return patient_caller(sandbox.endpoint, sandbox.key_id, sandbox.secret)


@pytest.fixture
def customer(sandbox: Sandbox) -> Call:
    return patient_caller(sandbox.endpoint, sandbox.customer_key_id, sandbox.customer_secret)


@pytest.fixture
def uin(sandbox: Sandbox) -> int:
    """Of the first customer, who holds the customer key."""
    return int(sandbox.customers()[0]["uin"])
