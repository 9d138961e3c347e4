"""The vendor's own SDK works against the sandbox, whose replies fit the vendor's model."""

from datetime import datetime, timedelta, timezone
from decimal import Decimal

import pytest
from tencentcloud.common.exception import TencentCloudSDKException

from partner_sdk import FIRST_PAGE, client


def credit_by_uin(sandbox):
    return {
        int(row["uin"]): (Decimal(row["credit_total"]), Decimal(row["credit_available"]))
        for row in sandbox.customers()
    }


def test_the_sdk_reads_the_partners_credit(sandbox, partner):
    pool = partner("QueryPartnerCredit")
    to_customers = sum(total for total, _ in credit_by_uin(sandbox).values())
    to_sub_resellers = sum(Decimal(row["credit_total"]) for row in sandbox.sub_resellers())
    assert pool["CustomerTotalCredit"] == to_customers
    assert pool["AllocatedCredit"] == to_customers + to_sub_resellers
    assert pool["TotalCredit"] == pool["AllocatedCredit"] + pool["RemainingCredit"]


def test_the_sdk_reads_the_same_credit_from_all_three_lists(sandbox, partner):
    actual = credit_by_uin(sandbox)
    for reply, uin_field, total_field in [
        (partner("QueryCustomersCredit", **FIRST_PAGE), "ClientUin", "Credit"),
        (partner("QueryDirectCustomersCredit"), "Uin", "TotalCredit"),
        (partner("QueryCreditByUinList", UinList=list(actual)), "Uin", "TotalCredit"),
    ]:
        rows = reply["Data"]
        assert {
            row[uin_field]: (row[total_field], row["RemainingCredit"]) for row in rows
        } == actual


def test_the_sdk_reads_who_the_customers_are(sandbox, partner, uin):
    uins = [int(row["CustomerUin"]) for row in partner("DescribeCustomerUin", **FIRST_PAGE)["Data"]]
    profiles = partner("DescribeCustomerInfo", CustomerUin=uins)["Data"]
    names = [(profile["CustomerUin"], profile["Name"]) for profile in profiles]
    assert names == [(row["uin"], row["name"]) for row in sandbox.customers()]
    assert partner("QueryAccountVerificationStatus", ClientUin=uin)["AccountStatus"] is True


def test_the_sdk_moves_credit_and_finds_it_in_history(sandbox, partner, uin):
    total, available = credit_by_uin(sandbox)[uin]
    partner("AllocateCustomerCredit", ClientUin=uin, AddedCredit=25, Remark="预付款")
    after = partner("AllocateCustomerCredit", ClientUin=uin, AddedCredit=-5)
    assert (after["TotalCredit"], after["RemainingCredit"]) == (total + 20, available + 20)
    assert credit_by_uin(sandbox)[uin] == (total + 20, available + 20)
    history = partner("QueryCreditAllocationHistory", ClientUin=uin, **FIRST_PAGE)["History"]
    assert [(row["Credit"], row["Remark"]) for row in history[:2]] == [(-5, ""), (25, "预付款")]


def test_the_sdk_edits_a_remark(sandbox, partner, uin):
    reply = partner("ModifyClientRemark", ClientUin=str(uin), Remark="月结30天")
    assert reply["ClientRemark"] == sandbox.customers()[0]["remark"] == "月结30天"


def test_the_sdk_reads_a_bill_whose_lines_add_up(partner, uin):
    vendor_today = datetime.now(timezone(timedelta(hours=8)))
    month = f"{vendor_today - timedelta(days=45):%Y-%m}"
    bill = partner("DescribeCustomerBillDetail", CustomerUin=uin, Month=month, **FIRST_PAGE)
    assert bill["Total"] == len(bill["DetailSet"]) > 0
    for line in bill["DetailSet"]:
        assert (line["OwnerAccountId"], line["TransactionTime"][:7]) == (uin, month)
        net = Decimal(line["TotalAmountAfterDiscount"]) - Decimal(line["VoucherDeduction"])
        assert Decimal(line["TotalCost"]) == net
    summary = partner("DescribeCustomerBillSummary", CustomerUin=uin, Month=month)
    total = sum(Decimal(line["TotalCost"]) for line in bill["DetailSet"])
    assert abs(summary["TotalCost"] - total) < Decimal("0.01")


def test_the_sdk_recognises_the_sandboxs_errors(sandbox):
    with pytest.raises(TencentCloudSDKException) as raised:
        client(sandbox.endpoint, sandbox.key_id, "a wrong secret").call("QueryPartnerCredit", {})
    assert raised.value.code == "AuthFailure.SignatureFailure"
    assert raised.value.requestId
