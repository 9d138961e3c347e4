"""Vouchers and policies, through Tencent's SDK."""

from collections import Counter
from decimal import ROUND_DOWN, Decimal

import pytest

from partner_sdk import FIRST_PAGE, STRANGER
from sdks import column, refusal

LIST = "DescribeCustomerVoucherList"
USAGE = "DescribeCustomerVoucherUsageDetails"
OWN_LIST = "DescribeCustomerOwnVoucherList"
OWN_USAGE = "DescribeCustomerOwnVoucherUsageDetails"
POLICY = "QueryPolicyProductListByCode"


@pytest.fixture
def vouchers(partner, uin):
    """The first customer's."""
    return partner(LIST, CustomerUin=uin, **FIRST_PAGE)["Data"]


def issued(vouchers):
    return [row for row in vouchers if row["VoucherStatus"] == "Issued"]


def spent(voucher):
    return voucher["TotalAmount"] - voucher["RemainingAmount"]


def test_the_sdk_filters_vouchers(partner, vouchers):
    statuses = {"Issued", "Used", "Expired", "Invalidated", "Canceled"}
    assert set(column(vouchers, "VoucherStatus")) == statuses
    everyones = partner(LIST, **FIRST_PAGE)["Data"]
    for name in ["CustomerUin", "VoucherId", "VoucherStatus", "PaymentMode", "ProductScope"]:
        wanted = vouchers[-1][name]
        found = partner(LIST, **{name: wanted}, **FIRST_PAGE)
        assert found["Data"] == [row for row in everyones if row[name] == wanted], name
        assert found["TotalCount"] == len(found["Data"]) < len(everyones)
    assert refusal(partner, LIST, VoucherStatus="Unused", **FIRST_PAGE) == "InvalidParameterValue"


def test_usage_adds_up_to_what_was_spent_and_divides_by_month(partner, uin, vouchers):
    def usage(voucher, **month):
        request = {"CustomerUin": uin, "VoucherId": voucher["VoucherId"], **month, **FIRST_PAGE}
        return partner(USAGE, **request)

    for voucher in vouchers:
        assert sum(column(usage(voucher)["Data"], "Amount")) == spent(voucher)
    most_spent = max(vouchers, key=spent)
    months = Counter(row["PayTime"][:7] for row in usage(most_spent)["Data"])
    assert len(months) > 1
    for month, count in months.items():
        reply = usage(most_spent, Month=month)
        assert len(reply["Data"]) == reply["RecordsCountByMonth"] == count
        assert reply["TotalRecordsCount"] == months.total()


def test_the_older_actions_agree_with_the_list(partner, uin, vouchers):
    [amounts] = partner("QueryVoucherAmountByUin", ClientUins=[uin])["Data"]
    assert amounts["TotalAmount"] == sum(column(vouchers, "TotalAmount"))
    balances = sorted(column(issued(vouchers), "RemainingAmount"))
    assert amounts["RemainAmount"] == sum(balances)
    [unused] = partner("QueryVoucherListByUin", ClientUins=[uin], Status="Unused")["Data"]
    assert sorted(column(unused["Data"], "RemainAmount")) == balances
    for action in ["QueryVoucherAmountByUin", "QueryVoucherListByUin"]:
        assert refusal(partner, action, ClientUins=[uin] * 21) == "InvalidParameterValue"
        stranger = refusal(partner, action, ClientUins=[STRANGER])
        assert stranger == "UnauthorizedOperation.NotCustomerUin"


def test_the_pool_follows_from_the_vouchers(partner):
    pool, everyones = partner("QueryVoucherPool"), partner(LIST, **FIRST_PAGE)["Data"]
    sub_resellers = partner("QuerySubAgentsDetailV2", **FIRST_PAGE)["Data"]
    promised = column(issued(everyones), "RemainingAmount") + column(sub_resellers, "Voucher")
    assert pool["TotalQuota"] - pool["RemainingQuota"] == sum(map(spent, everyones)) + sum(promised)
    assert pool["IssuedNum"] == len(everyones)


def test_a_customer_sees_only_their_own_vouchers(partner, customer, uin, vouchers):
    own = customer(OWN_LIST, **FIRST_PAGE)["Data"]
    assert column(own, "VoucherId") == column(vouchers, "VoucherId")
    used = max(own, key=spent)
    payments = customer(OWN_USAGE, VoucherId=used["VoucherId"], **FIRST_PAGE)["Data"]
    assert sum(column(payments, "Amount")) == spent(used)
    anothers = next(row for row in partner(LIST, **FIRST_PAGE)["Data"] if row["CustomerUin"] != uin)
    code = refusal(customer, OWN_USAGE, VoucherId=anothers["VoucherId"], **FIRST_PAGE)
    assert code == "InvalidParameterValue"
    for caller, action in [(customer, LIST), (partner, OWN_LIST)]:
        assert refusal(caller, action, **FIRST_PAGE) == "UnauthorizedOperation.UinNoAuth"


def test_a_customers_quota_has_their_credit_and_vouchers(sandbox, customer, vouchers):
    quota, actual = customer("QueryCustomerBillingQuota")["Data"], sandbox.customers()[0]
    assert quota["TotalCredit"] == Decimal(actual["credit_total"])
    assert quota["RemainingCredit"] == Decimal(actual["credit_available"])
    balance = sum(column(issued(vouchers), "RemainingAmount"))
    assert quota["RemainingVoucher"] == balance.quantize(Decimal("0.01"), ROUND_DOWN)


def test_the_sdk_pages_and_filters_a_policys_products(partner):
    standard = {"PolicyCode": "StandardPolicy2026"}
    first, second = partner(POLICY, **standard), partner(POLICY, Page=2, **standard)
    rows = first["ProductList"] + second["ProductList"]
    assert len(first["ProductList"]) == 200 < len(rows) == first["Total"]
    assert "*" in column(rows, "SubProductCode")
    servers = partner(POLICY, ProductCode="p_cvm", **standard)["ProductList"]
    assert servers == [row for row in rows if row["ProductCode"] == "p_cvm"] != []
    assert partner(POLICY, PolicyCode="NoSuchPolicy")["ProductList"] == []
    assert refusal(partner, POLICY, PageSize=201, **standard) == "InvalidParameterValue"
