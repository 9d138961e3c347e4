"""The SDK reads the partner's own bill from the sandbox, and the desk the vendor's example."""

import time
from collections import Counter
from datetime import datetime, timedelta, timezone
from decimal import Decimal

import pytest

from example_vendor import serving_examples
from partner_sdk import FIRST_PAGE
from product import Desk
from sdks import refusal, tencent
from vendor_model import COSTS, reply_problems, request_problems

ACTION = "DescribeBillDetail"
MONTH = f"{datetime.now(timezone(timedelta(hours=8))) - timedelta(days=45):%Y-%m}"
WHOLE = {"Month": MONTH, "Offset": 0, "Limit": 300}
SECONDS_BETWEEN_CALLS = 0.25


@pytest.fixture
def billing(sandbox):
    """Keeps to the rate limit, and holds each request and reply to the vendor's model."""
    send = tencent(sandbox, "billing")

    def call(action, **request):
        assert request_problems(COSTS, request) == []
        time.sleep(SECONDS_BETWEEN_CALLS)
        response = send(action, **request)
        assert reply_problems(COSTS, response) == []
        return response

    return call


def amount(line, field):
    return sum(Decimal(component[field]) for component in line["ComponentSet"])


def before_tax(line):
    return amount(line, "RealCost") - amount(line, "VoucherPayAmount")


def test_pages_that_follow_the_context_make_up_the_month(billing):
    whole = billing(ACTION, **WHOLE, NeedRecordNum=1)
    assert whole["Total"] == len(whole["DetailSet"]) > 10
    lines, page = [], billing(ACTION, Month=MONTH, Offset=0, Limit=5)
    while page["DetailSet"]:
        lines += page["DetailSet"]
        page = billing(ACTION, Month=MONTH, Offset=len(lines), Limit=5, Context=page["Context"])
    assert lines == whole["DetailSet"]


def test_the_cost_follows_the_customers_bills_and_tax_comes_on_top(sandbox, billing, partner):
    lines = billing(ACTION, **WHOLE)["DetailSet"]
    for line in lines:
        assert amount(line, "TaxAmount") > 0
        assert amount(line, "CashPayAmount") == before_tax(line) + amount(line, "TaxAmount")
    assert any(amount(line, "VoucherPayAmount") for line in lines)
    assert any(line["OwnerUin"] == line["PayerUin"] for line in lines)

    shares = [("0.75", "0.92"), ("0.75", "0.92"), ("1.12", "1.12")]
    for customer, (least, most) in zip(sandbox.customers(), shares, strict=True):
        uin, prices = customer["uin"], Counter()
        bill = partner(
            "DescribeCustomerBillDetail", CustomerUin=int(uin), Month=MONTH, **FIRST_PAGE
        )
        for row in bill["DetailSet"]:
            prices[row["ProductName"]] += Decimal(row["TotalAmountAfterDiscount"])
        own = {one["BusinessCodeName"]: before_tax(one) for one in lines if one["OwnerUin"] == uin}
        assert own.keys() == prices.keys()
        for product, price in prices.items():
            assert Decimal(least) <= round(own[product] / price, 2) <= Decimal(most)


def test_the_sandbox_keeps_to_the_vendors_limits(sandbox, billing):
    for beyond in [{"Limit": 301}, {"Month": "2020-01"}, {"Context": "made up"}]:
        assert refusal(billing, ACTION, **WHOLE | beyond) == "InvalidParameterValue"
    customer = tencent(sandbox, "billing", (sandbox.customer_key_id, sandbox.customer_secret))
    assert refusal(customer, ACTION, **WHOLE) == "UnauthorizedOperation.UinNoAuth"


def test_the_desk_reads_the_vendors_example_and_fails_without_its_cost(tmp_path):
    with serving_examples() as vendor:
        desk = Desk(tmp_path, vendor)
        desk.run("sync", "--month", MONTH)
        vendor.replies[COSTS] = vendor.replies[COSTS].replace("RealCost", "Renamed")
        with pytest.raises(AssertionError, match=f"costs {MONTH}: "):
            desk.run("sync", "--month", MONTH)
