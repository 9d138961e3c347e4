"""The vendor's summaries, files, balance and customer-key actions, held to its SDK and model."""

import csv
import html
import io
import re
import time
import zipfile
from datetime import datetime, timedelta, timezone
from decimal import Decimal
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
from tencentcloud.billing.v20180709.billing_client import BillingClient
from tencentcloud.common.credential import Credential
from tencentcloud.common.exception import TencentCloudSDKException
from tencentcloud.common.profile.client_profile import ClientProfile
from tencentcloud.common.profile.http_profile import HttpProfile
from tencentcloud.intlpartnersmgt.v20220928.intlpartnersmgt_client import IntlpartnersmgtClient

from example_vendor import serving_examples
from product import CONNECTION, Desk, wait_until
from vendor_model import (
    BALANCE,
    ON_DEMAND_ACTIONS,
    example,
    parse,
    reply_problems,
    request_problems,
)

# Billed, so that it has packs.
MONTH = f"{datetime.now(timezone(timedelta(hours=8))) - timedelta(days=45):%Y-%m}"
FIRST_PAGE = {"Page": 1, "PageSize": 200}
DAYS = {"StartTime": f"{MONTH}-01 00:00:00", "EndTime": f"{MONTH}-28 23:59:59", "PeriodType": "day"}
COSTS = {"Dimension": "Business", "FeeType": "totalCost", "BillType": 1, **DAYS, **FIRST_PAGE}


def caller(sandbox, key_id, secret):
    """Calls through the SDK, and holds every reply to the vendor's model."""
    loopback = HttpProfile(protocol="http", endpoint=urlsplit(sandbox.endpoint).netloc)
    # The breaker would fail over to a real host.
    profile = ClientProfile(httpProfile=loopback, disable_region_breaker=True)

    def checked_call(action, **request):
        assert request_problems(action, request) == []
        service = BillingClient if action == BALANCE else IntlpartnersmgtClient
        sdk = service(Credential(key_id, secret), "ap-singapore", profile)
        response = parse(sdk.call(action, request))["Response"]
        assert reply_problems(action, response) == []
        return response

    return checked_call


@pytest.fixture
def partner(sandbox):
    return caller(sandbox, sandbox.key_id, sandbox.secret)


@pytest.fixture
def customer(sandbox):
    return caller(sandbox, sandbox.customer_key_id, sandbox.customer_secret)


@pytest.fixture
def lines(partner, uin):
    bill = partner("DescribeCustomerBillDetail", CustomerUin=uin, Month=MONTH, **FIRST_PAGE)
    assert bill["DetailSet"]
    return bill["DetailSet"]


def total(rows, field="TotalCost"):
    return sum(Decimal(row[field]) for row in rows)


def error_of(call, action, **request):
    with pytest.raises(TencentCloudSDKException) as raised:
        call(action, **request)
    return raised.value.code


def test_the_sdk_reads_summaries_that_add_up_to_the_lines(partner, uin, lines):
    request = {"BillMonth": MONTH, "CustomerUin": uin}
    for by in ["Product", "Region", "PayMode"]:
        rows = partner(f"DescribeBillSummaryBy{by}", **request)["SummaryOverview"]
        assert total(rows) == total(lines)
        assert total(rows, "VoucherPayAmount") == total(lines, "VoucherDeduction")
    assert [total(row["Detail"]) for row in rows] == [Decimal(row["TotalCost"]) for row in rows]
    assert error_of(partner, "DescribeBillSummaryByPayMode", **request) == "RequestLimitExceeded"

    day, action = lines[0]["TransactionTime"][:10], "DescribeCustomerBillDetailByDay"
    of_day = [line for line in lines if line["TransactionTime"].startswith(day)]
    assert total([partner(action, CustomerUin=uin, Date=day)]) == total(of_day)
    assert error_of(partner, action, CustomerUin=uin, Date="2025-05-31") == "InvalidParameterValue"


def test_the_sdk_waits_for_files_whose_links_work(sandbox, partner, customer, uin, lines):
    def ask_all():
        bill = {"Month": MONTH, "CustomerUinType": "Customer"}
        action = "DescribeCustomerBillDownloadUrl"
        time.sleep(0.5)
        return [
            partner(action, FileType="billDetail", CustomerUin=uin, **bill),
            customer("DescribeBillDownloadUrl", Month=MONTH, FileType="L2"),
            partner(action, FileType="billDetailPack", **bill),
            partner("DescribeRebateDownloadUrl", Month=MONTH, FileType="CommissionDetail"),
        ]

    def download(reply):
        assert reply["DownloadUrl"].startswith(f"{sandbox.endpoint}/")
        connection = HTTPConnection(urlsplit(sandbox.endpoint).netloc)
        connection.request("GET", urlsplit(reply["DownloadUrl"]).path)
        return connection.getresponse().read()

    def rows(file):
        return list(csv.DictReader(io.StringIO(file.decode())))

    assert {(reply["Ready"], reply["DownloadUrl"]) for reply in ask_all()} == {(0, "")}
    wait_until(lambda: all(reply["Ready"] for reply in ask_all()), "the files")
    detail, by_resource, pack, commission = map(download, ask_all())
    assert total(rows(detail)) == total(rows(by_resource)) == total(lines)
    pack = zipfile.ZipFile(io.BytesIO(pack))
    assert (len(pack.namelist()), pack.read(pack.namelist()[0])) == (3, detail)
    assert total(rows(commission)[:1]) == total(lines)


def test_the_sdk_reads_a_customers_own_bill_with_their_key_only(partner, customer, lines):
    own = customer("DescribeBillDetail", Month=MONTH, **FIRST_PAGE)["DetailSet"]
    assert total(own) == total(lines)
    key = own[0]["Tags"][0]["TagKey"]
    for request in [{"GroupType": "product"}, {"GroupType": "tag", "TagKey": [key]}]:
        groups = customer("DescribeBillSummary", Month=MONTH, **request)["SummaryDetail"]
        assert total(groups) == total(lines)
        time.sleep(1)
    assert total([part for group in groups for part in group["Business"]]) == total(lines)
    denied = "UnauthorizedOperation.UinNoAuth"
    assert error_of(partner, "DescribeBillDetail", Month=MONTH, **FIRST_PAGE) == denied
    assert (
        error_of(customer, "DescribeBillSummaryByRegion", BillMonth=MONTH, CustomerUin=1) == denied
    )


def test_the_sdk_explores_costs_within_the_range_limits(customer, lines):
    region = customer("DescribeCustomerOwnCostExplorerFilter", **DAYS)["Data"]["Region"][0]
    action = "DescribeCustomerOwnCostExplorerSummary"
    costs = customer(action, Filter={"RegionIn": [region["Key"]]}, **COSTS)
    in_range = [line for line in lines if line["TransactionTime"] <= DAYS["EndTime"]]
    expected = total([line for line in in_range if line["Region"] == region["Value"]])
    assert total(costs["Detail"], "SumCost") == expected != 0
    assert total(costs["TotalDetail"]["PeriodItemDetail"], "Cost") == expected
    three_months = {"StartTime": "2026-01-31 00:00:00", "EndTime": "2026-03-01 00:00:00"}
    assert error_of(customer, action, **COSTS | three_months) == "InvalidParameterValue"


def test_the_sdk_reads_balances_in_cents(sandbox, partner, customer, uin):
    own, available = customer(BALANCE), Decimal(sandbox.customers()[0]["credit_available"])
    assert (own["Uin"], own["RealBalance"]) == (uin, available * 100)
    assert partner(BALANCE)["CreditAmount"] == partner("QueryPartnerCredit")["TotalCredit"] * 100


def open_every_page(desk, uin):
    """Returns each page's text, by a short name."""
    bills, own = f"/c/{CONNECTION}/bills/{MONTH}", f"/c/own/own-bills/{MONTH}"
    since = f"since={int(time.time())}"
    paths = {
        "summaries": f"{bills}/{uin}/vendor",
        "day": f"{bills}/{uin}/vendor?show=days&check={MONTH}-02",
        "file": f"{bills}/files?customer={uin}&file=resources&{since}",
        "pack": f"{bills}/files?file=all-lines&{since}",
        "commission": f"{bills}/files?file=commission&{since}",
        "overview": "/c/own",
        "tag": f"{own}?by=tag&tag=role",
        "lines": f"{own}/lines?pay_mode=pay_as_you_go&transaction_type=postpay_deduct_h",
        "own file": f"{own}/files?file=lines&{since}",
        "costs": "/c/own/costs?by=tag&tag=role&region=1&pay_mode=prePay&basis=list_price",
    }
    with desk.serving():
        return {name: html.unescape(desk.open(path)) for name, path in paths.items()}


def test_every_request_of_these_pages_fits_the_vendors_model(sandbox, tmp_path, uin):
    desk = Desk(tmp_path, sandbox)
    desk.connect("own", "tencent-customer", sandbox.customer_key_id, sandbox.customer_secret)
    desk.run("sync", "--month", MONTH)
    for name, page in open_every_page(desk, uin).items():
        assert "RequestId" not in page, name
    calls = sandbox.calls()
    assert {call["action"] for call in calls} >= {*ON_DEMAND_ACTIONS, BALANCE}
    for call in calls:
        assert request_problems(call["action"], parse(call["body"])) == [], call


def test_the_vendors_example_replies_are_read(tmp_path):
    with serving_examples() as vendor:
        desk = Desk(tmp_path, vendor)
        desk.connect("own", "tencent-customer", vendor.key_id, vendor.secret)
        desk.run("sync", "--month", MONTH)
        pages = open_every_page(desk, example("QueryCustomersCredit")["Data"][0]["ClientUin"])

    def first(action, field):
        return example(action)[field][0]

    pay_mode = first("DescribeBillSummaryByPayMode", "SummaryOverview")
    line, tag = (
        first("DescribeBillDetail", "DetailSet"),
        first("DescribeBillSummary", "SummaryDetail"),
    )
    series = first("DescribeCustomerOwnCostExplorerSummary", "Detail")
    for name, expected in [
        ("summaries", first("DescribeBillSummaryByProduct", "SummaryOverview")["BusinessCodeName"]),
        ("summaries", first("DescribeBillSummaryByRegion", "SummaryOverview")["RegionName"]),
        ("summaries", pay_mode["Detail"][0]["ActionTypeName"]),
        ("summaries", f"${Decimal(pay_mode['TotalCost']):,.2f}"),
        ("day", f"${example('DescribeCustomerBillDetailByDay')['TotalCost']}"),
        ("overview", f"${example(BALANCE)['CreditAmount'] // 100:,}.00"),
        ("tag", tag["Business"][0]["BusinessCodeName"]),
        ("tag", f"${Decimal(tag['TotalCost']):,.2f}"),
        ("lines", line["InstanceId"]),
        ("own file", "The vendor is making it"),
        ("costs", f"${Decimal(series['SumCost']):,.2f}"),
        ("costs", example("DescribeCustomerOwnCostExplorerFilter")["Data"]["Region"][0]["Value"]),
    ]:
        assert expected in re.sub("<[^>]*>", "", pages[name]), name
    assert f'href="{example("DescribeCustomerBillDownloadUrl")["DownloadUrl"]}"' in pages["file"]
    assert f'href="{example("DescribeRebateDownloadUrl")["DownloadUrl"]}/"' in pages["commission"]
    assert [name for name, page in pages.items() if "RequestId" in page] == []
