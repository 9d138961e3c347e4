"""A distributor's actions, through Tencent's SDK."""

from decimal import Decimal

import pytest

from partner_sdk import FIRST_PAGE, STRANGER, invite, patient_caller
from product import Sandbox, running
from sdks import column, refusal

LIST = "QuerySubAgentsDetailV2"
CUSTOMERS = "QueryT1IndirectCustomersDetail"
ALLOCATE = "AllocateCreditPool"


@pytest.fixture
def first(sandbox):
    return int(sandbox.sub_resellers()[0]["uin"])


def test_the_sdk_lists_and_filters_sub_resellers(sandbox, partner):
    def listed(**request):
        return column(partner(LIST, **request, **FIRST_PAGE)["Data"], "SubAgentUin")

    actual = sandbox.sub_resellers()
    uins = [int(row["uin"]) for row in actual]
    assert (listed(Order="asc"), listed(), len(uins)) == (uins, uins[::-1], 4)
    assert listed(FilterType="Name", Filter=actual[1]["name"][1:]) == [uins[1]]
    indirect = partner(CUSTOMERS, SubAgentUin=uins[1], **FIRST_PAGE)["Data"][0]["ClientUin"]
    assert listed(FilterType="ClientUin", Filter=str(indirect)) == [uins[1]]
    assert partner("DescribeCustomerInfo", CustomerUin=[indirect, *uins])["Data"] == []
    assert refusal(partner, LIST, Page=1, PageSize=101) == "InvalidParameterValue"


def test_the_sdk_pages_through_a_sub_resellers_customers(partner, first):
    pages = [partner(CUSTOMERS, SubAgentUin=first, Page=page, PageSize=100) for page in (1, 2, 3)]
    assert [len(page["Data"]) for page in pages] == [100, 30, 0]
    uins = {row["ClientUin"] for page in pages for row in page["Data"]}
    counted = partner(LIST, **FIRST_PAGE)["Data"][-1]["CountOfCustomers"]
    assert len(uins) == pages[0]["Total"] == counted


def test_a_pool_moves_by_a_delta_out_of_the_distributors_credit(partner, first):
    before = partner("QueryPartnerCredit")
    partner(ALLOCATE, SubAgentUin=first, Credit=300)
    reply = partner(ALLOCATE, SubAgentUin=first, Credit=-50)
    assert (reply["TotalCredit"], reply["RemainingCredit"]) == (50_250, 20_250)
    row = partner(LIST, **FIRST_PAGE)["Data"][-1]
    assert (row["Credit"], row["RemainingCredit"]) == (50_250, 20_250)
    after = partner("QueryPartnerCredit")
    assert after["RemainingCredit"] == before["RemainingCredit"] - 250
    assert after["CustomerTotalCredit"] == before["CustomerTotalCredit"]


def test_a_pool_stays_within_what_each_side_has_left(sandbox, partner, first, uin):
    before = sandbox.sub_resellers()
    for amount in [int(partner("QueryPartnerCredit")["RemainingCredit"]) + 1, -20_001]:
        code = refusal(partner, ALLOCATE, SubAgentUin=first, Credit=amount)
        assert code == "InvalidParameterValue.CreditAmountOutOfRange"
    code = refusal(partner, ALLOCATE, SubAgentUin=uin, Credit=1)
    assert code == "FailedOperation.InvalidSubAgentUin"
    assert sandbox.sub_resellers() == before


def test_an_invited_sub_reseller_applies_and_is_approved(sandbox, partner):
    email, material = "guest@invited.example", "https://invited.example/licence.pdf"
    token = invite(partner, email, InvitationRole="SubAgent", MaterialUrl=material)
    uin = sandbox.accept_invitation(email, "Invited Ltd")
    newest, *seeded = partner("QueryPendingSubAgentsV2", **FIRST_PAGE)["Data"]
    assert (newest["SubAgentUin"], newest["MaterialUrl"], len(seeded)) == (uin, material, 2)
    as_customer = refusal(partner, "ApproveClientApply", ClientUin=uin, ApproveType="pass")
    assert as_customer == "FailedOperation.ClientNotApply"

    approval = {"SubAgentUin": uin, "ApproveType": "pass"}
    partner("ApproveSubAgentApply", **approval)
    admitted = sandbox.sub_resellers()[-1]
    assert (admitted["uin"], Decimal(admitted["credit_total"])) == (str(uin), 0)
    [info] = partner("QueryInvitationInfo", InvitationToken=[token])["InvitationInfo"]
    assert (info["ClientType"], bool(info["BindTime"])) == (1, True)
    again = refusal(partner, "ApproveSubAgentApply", **approval)
    assert again == "FailedOperation.ResellerNotApply"


def test_a_plain_reseller_is_refused_a_distributors_actions(partner):
    assert partner("QueryVoucherPool")["AccountType"] == 2
    with running("sandbox", "--listen", "127.0.0.1:0", "--sub-resellers", "0") as banner:
        plain = Sandbox(banner)
        reseller = patient_caller(plain.endpoint, plain.key_id, plain.secret)
        assert reseller("QueryVoucherPool")["AccountType"] == 1
        invitation = {"Email": "guest@invited.example", "InvitationRole": "SubAgent"}
        for action, request in [
            (LIST, FIRST_PAGE),
            (CUSTOMERS, {"SubAgentUin": STRANGER, **FIRST_PAGE}),
            (ALLOCATE, {"SubAgentUin": STRANGER, "Credit": 1}),
            ("QueryPendingSubAgentsV2", FIRST_PAGE),
            ("ApproveSubAgentApply", {"SubAgentUin": STRANGER, "ApproveType": "pass"}),
            ("CreateAndSendClientInvitationMail", invitation),
        ]:
            assert refusal(reseller, action, **request) == "UnauthorizedOperation.UinNoAuth", action
