"""The vendor's own SDK works against the sandbox, whose replies fit the vendor's model."""

from datetime import datetime, timedelta, timezone
from decimal import Decimal
from urllib.parse import urlsplit

import pytest
from tencentcloud.common.credential import Credential
from tencentcloud.common.exception import TencentCloudSDKException
from tencentcloud.common.profile.client_profile import ClientProfile
from tencentcloud.common.profile.http_profile import HttpProfile
from tencentcloud.intlpartnersmgt.v20220928.intlpartnersmgt_client import IntlpartnersmgtClient

from vendor_model import parse, reply_problems, request_problems

FIRST_PAGE = {"Page": 1, "PageSize": 100}


def client(sandbox, secret):
    loopback = HttpProfile(protocol="http", endpoint=urlsplit(sandbox.endpoint).netloc)
    # The breaker would fail over to a real host.
    profile = ClientProfile(httpProfile=loopback, disable_region_breaker=True)
    return IntlpartnersmgtClient(Credential(sandbox.key_id, secret), "ap-singapore", profile)


@pytest.fixture
def call(sandbox):
    """Calls through the SDK, and holds every reply to the vendor's model."""
    sdk = client(sandbox, sandbox.secret)

    def checked_call(action, **request):
        assert request_problems(action, request) == []
        # The SDK's typed methods wrap this one, and then read amounts as floats.
        response = parse(sdk.call(action, request))["Response"]
        assert reply_problems(action, response) == []
        return response

    return checked_call


@pytest.fixture
def uin(sandbox):
    return int(sandbox.customers()[0]["uin"])


def credit_by_uin(sandbox):
    return {
        int(row["uin"]): (Decimal(row["credit_total"]), Decimal(row["credit_available"]))
        for row in sandbox.customers()
    }


def test_the_sdk_reads_the_partners_credit(sandbox, call):
    pool = call("QueryPartnerCredit")
    assert pool["AllocatedCredit"] == sum(total for total, _ in credit_by_uin(sandbox).values())
    assert pool["TotalCredit"] == pool["AllocatedCredit"] + pool["RemainingCredit"]


def test_the_sdk_reads_the_same_credit_from_all_three_lists(sandbox, call):
    actual = credit_by_uin(sandbox)
    for reply, uin_field, total_field in [
        (call("QueryCustomersCredit", **FIRST_PAGE), "ClientUin", "Credit"),
        (call("QueryDirectCustomersCredit"), "Uin", "TotalCredit"),
        (call("QueryCreditByUinList", UinList=list(actual)), "Uin", "TotalCredit"),
    ]:
        rows = reply["Data"]
        assert {
            row[uin_field]: (row[total_field], row["RemainingCredit"]) for row in rows
        } == actual


def test_the_sdk_reads_who_the_customers_are(sandbox, call, uin):
    uins = [int(row["CustomerUin"]) for row in call("DescribeCustomerUin", **FIRST_PAGE)["Data"]]
    profiles = call("DescribeCustomerInfo", CustomerUin=uins)["Data"]
    names = [(profile["CustomerUin"], profile["Name"]) for profile in profiles]
    assert names == [(row["uin"], row["name"]) for row in sandbox.customers()]
    assert call("QueryAccountVerificationStatus", ClientUin=uin)["AccountStatus"] is True


def test_the_sdk_moves_credit_and_finds_it_in_history(sandbox, call, uin):
    total, available = credit_by_uin(sandbox)[uin]
    call("AllocateCustomerCredit", ClientUin=uin, AddedCredit=25, Remark="预付款")
    after = call("AllocateCustomerCredit", ClientUin=uin, AddedCredit=-5)
    assert (after["TotalCredit"], after["RemainingCredit"]) == (total + 20, available + 20)
    assert credit_by_uin(sandbox)[uin] == (total + 20, available + 20)
    history = call("QueryCreditAllocationHistory", ClientUin=uin, **FIRST_PAGE)["History"]
    assert [(row["Credit"], row["Remark"]) for row in history[:2]] == [(-5, ""), (25, "预付款")]


def test_the_sdk_edits_a_remark(sandbox, call, uin):
    reply = call("ModifyClientRemark", ClientUin=str(uin), Remark="月结30天")
    assert reply["ClientRemark"] == sandbox.customers()[0]["remark"] == "月结30天"


def test_the_sdk_reads_a_bill_whose_lines_add_up(call, uin):
    vendor_today = datetime.now(timezone(timedelta(hours=8)))
    month = f"{vendor_today - timedelta(days=45):%Y-%m}"
    bill = call("DescribeCustomerBillDetail", CustomerUin=uin, Month=month, **FIRST_PAGE)
    assert bill["Total"] == len(bill["DetailSet"]) > 0
    for line in bill["DetailSet"]:
        assert (line["OwnerAccountId"], line["TransactionTime"][:7]) == (uin, month)
        net = Decimal(line["TotalAmountAfterDiscount"]) - Decimal(line["VoucherDeduction"])
        assert Decimal(line["TotalCost"]) == net
    summary = call("DescribeCustomerBillSummary", CustomerUin=uin, Month=month)
    total = sum(Decimal(line["TotalCost"]) for line in bill["DetailSet"])
    assert abs(summary["TotalCost"] - total) < Decimal("0.01")


def test_the_sdk_recognises_the_sandboxs_errors(sandbox):
    with pytest.raises(TencentCloudSDKException) as raised:
        client(sandbox, "a wrong secret").call("QueryPartnerCredit", {})
    assert raised.value.code == "AuthFailure.SignatureFailure"
    assert raised.value.requestId
