"""Tencent's SDK gets a reply that fits the model from every action of the partner service."""

from datetime import datetime, timedelta, timezone

import pytest
from tencentcloud.common.exception import TencentCloudSDKException

from partner_sdk import FIRST_PAGE, NEW_ACCOUNT, PHONE, client, invite
from vendor_model import partner_actions

MONTH = f"{datetime.now(timezone(timedelta(hours=8))) - timedelta(days=45):%Y-%m}"
DAYS = {"StartTime": f"{MONTH}-01 00:00:00", "EndTime": f"{MONTH}-28 23:59:59", "PeriodType": "day"}


def tour_credit(partner, uin):
    partner("QueryPartnerCredit")
    partner("QueryCustomersCredit", **FIRST_PAGE)
    partner("QueryDirectCustomersCredit")
    partner("QueryCreditByUinList", UinList=[uin])
    partner("AllocateCustomerCredit", ClientUin=uin, AddedCredit=1)
    partner("QueryCreditAllocationHistory", ClientUin=uin, **FIRST_PAGE)


def tour_customers(partner, uin):
    partner("DescribeCustomerUin", **FIRST_PAGE)
    partner("DescribeCustomerInfo", CustomerUin=[uin])
    partner("QueryAccountVerificationStatus", ClientUin=uin)
    partner("ModifyClientRemark", ClientUin=str(uin), Remark="Toured")
    partner("ForceQN", ClientUin=uin, Type=0)


def tour_bills(partner, uin):
    partner("DescribeCustomerBillDetail", CustomerUin=uin, Month=MONTH, **FIRST_PAGE)
    partner("DescribeCustomerBillSummary", CustomerUin=uin, Month=MONTH)
    partner("DescribeCustomerBillDetailByDay", CustomerUin=uin, Date=f"{MONTH}-02")
    for by in ["Product", "Region", "PayMode"]:
        partner(f"DescribeBillSummaryBy{by}", CustomerUin=uin, BillMonth=MONTH)
    file = {"Month": MONTH, "FileType": "billDetail", "CustomerUinType": "Customer"}
    partner("DescribeCustomerBillDownloadUrl", CustomerUin=uin, **file)
    partner("DescribeRebateDownloadUrl", Month=MONTH, FileType="CommissionDetail")


def tour_onboarding(partner):
    partner("GetCountryCodes")
    partner("GetTradeConfigList")
    partner("SendVerifyCode", **PHONE)
    partner("CreateAccount", **NEW_ACCOUNT)
    partner("QueryInvitationInfo", InvitationToken=[invite(partner, "guest@tour.example")])
    applicant = partner("QueryPendingClientsV2", **FIRST_PAGE)["Data"][0]["ClientUin"]
    partner("ApproveClientApply", ClientUin=applicant, ApproveType="pass")


def tour_sub_resellers(partner):
    applicant = partner("QueryPendingSubAgentsV2", **FIRST_PAGE)["Data"][0]["SubAgentUin"]
    partner("ApproveSubAgentApply", SubAgentUin=applicant, ApproveType="pass")
    oldest = partner("QuerySubAgentsDetailV2", **FIRST_PAGE)["Data"][-1]["SubAgentUin"]
    partner("QueryT1IndirectCustomersDetail", SubAgentUin=oldest, **FIRST_PAGE)
    partner("AllocateCreditPool", SubAgentUin=oldest, Credit=1)


def tour_vouchers_and_policies(partner, customer, uin):
    partner("QueryVoucherPool")
    partner("QueryVoucherAmountByUin", ClientUins=[uin])
    partner("QueryVoucherListByUin", ClientUins=[uin])
    partner("DescribeCustomerVoucherList", **FIRST_PAGE)
    used = customer("DescribeCustomerOwnVoucherList", VoucherStatus="Used", **FIRST_PAGE)["Data"]
    usage = {"VoucherId": used[0]["VoucherId"], **FIRST_PAGE}
    partner("DescribeCustomerVoucherUsageDetails", CustomerUin=uin, **usage)
    customer("DescribeCustomerOwnVoucherUsageDetails", **usage)
    partner("QueryPolicyProductListByCode", PolicyCode="GamingPolicy2026")


def tour_own_account(customer):
    customer("QueryCustomerBillingQuota")
    customer("DescribeBillDetail", Month=MONTH, **FIRST_PAGE)
    customer("DescribeBillSummary", Month=MONTH, GroupType="product")
    customer("DescribeBillDownloadUrl", Month=MONTH, FileType="L2")
    customer("DescribeCustomerOwnCostExplorerFilter", **DAYS)
    costs = {"Dimension": "Business", "FeeType": "totalCost", "BillType": 1}
    customer("DescribeCustomerOwnCostExplorerSummary", **costs, **DAYS, **FIRST_PAGE)


def test_every_action_of_the_vendors_model_answers(sandbox, partner, customer, uin):
    tour_credit(partner, uin)
    tour_customers(partner, uin)
    tour_bills(partner, uin)
    tour_onboarding(partner)
    tour_sub_resellers(partner)
    tour_vouchers_and_policies(partner, customer, uin)
    tour_own_account(customer)
    answered = {call["action"] for call in sandbox.calls() if call["error"] is None}
    assert answered == partner_actions()


def test_the_withdrawn_quota_action_is_gone_from_the_model_and_the_sandbox(sandbox):
    assert "QueryCreditQuota" not in partner_actions()
    sdk = client(sandbox.endpoint, sandbox.customer_key_id, sandbox.customer_secret)
    with pytest.raises(TencentCloudSDKException) as raised:
        sdk.call("QueryCreditQuota", {})
    assert raised.value.code == "InvalidAction"
