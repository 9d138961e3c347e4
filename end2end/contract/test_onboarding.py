"""Opening accounts, inviting, reviewing and suspending, through Tencent's SDK."""

from datetime import datetime, timedelta, timezone
from decimal import Decimal

from partner_sdk import FIRST_PAGE, NEW_ACCOUNT, PASSWORD, PHONE, STRANGER, invite
from sdks import column, refusal
from vendor_model import parse, request_problems

CREATE = "CreateAccount"
WRONG_CODE = "FailedOperation.VerificationCodeIllegal"
BAD_FIELDS = [
    ("AccountType", "", "InvalidParameterValue.AccountTypeEmpty"),
    ("AccountType", "business", "InvalidParameter.AccountTypeContentIncorrect"),
    ("Mail", "", "InvalidParameterValue.MailEmpty"),
    ("Mail", "owner@newcomer", "InvalidParameter.MailFormatIncorrect"),
    ("Password", "", "InvalidParameterValue.PasswordEmpty"),
    ("Password", "Sh0rt!!", "InvalidParameter.PasswordFormatIncorrect"),
    ("Password", "n0symbolsatall", "InvalidParameter.PasswordContentIncorrect"),
    ("Password", "has a sp4ce!", "InvalidParameter.PasswordContentIncorrect"),
    ("ConfirmPassword", "An0ther!one", "InvalidParameter.ConfirmPasswordContentIncorrect"),
    ("CountryCode", "", "InvalidParameterValue.CountryCodeEmpty"),
    ("CountryCode", "+852", "InvalidParameter.CountryCodeFormatIncorrect"),
    ("CountryCode", "999", "InvalidParameter.CountryCodeContentIncorrect"),
    ("CountryCode", "86", "InvalidParameterValue.UnSupportArea"),
    ("PhoneNum", "", "InvalidParameterValue.PhoneNumEmpty"),
    ("PhoneNum", "5555 0100", "InvalidParameter.PhoneNumFormatIncorrect"),
    ("PhoneNum", "55550199", WRONG_CODE),
    ("Area", "", "InvalidParameterValue.AreaEmpty"),
    ("Area", "HKG", "InvalidParameter.AreaFormatIncorrect"),
    ("Area", "SG", "InvalidParameter.AreaContentIncorrect"),
    ("TradeOne", "", "InvalidParameterValue.TradeInfoEmpty"),
    ("TradeTwo", "kghy_0201", "FailedOperation.TradeInfoIncorrect"),
    ("CustomerName", "2026", "InvalidParameterValue"),
    ("VerifyCode", "654321", WRONG_CODE),
]


def pending(partner):
    return column(partner("QueryPendingClientsV2", **FIRST_PAGE)["Data"], "ClientUin")


def test_an_account_opens_with_choices_from_the_vendors_lists(sandbox, partner):
    canada = next(row for row in partner("GetCountryCodes")["Data"] if row["IOS3"] == "CAN")
    industry = partner("GetTradeConfigList")["TradeList"][-1]
    phone = {"CountryCode": canada["Code"], "PhoneNum": "6135550100"}
    partner("SendVerifyCode", **phone)
    choices = {
        "Area": canada["IOS2"],
        "TradeOne": industry["Id"],
        "TradeTwo": industry["Children"][-1]["Id"],
        "CustomerName": "新来 Ltd",
    }
    uin = partner(CREATE, **NEW_ACCOUNT | phone | choices)["Uin"]

    newest = sandbox.customers()[-1]
    assert (newest["uin"], newest["name"], Decimal(newest["credit_total"])) == (uin, "新来 Ltd", 0)
    month = f"{datetime.now(timezone(timedelta(hours=8))):%Y-%m}"
    bill = partner("DescribeCustomerBillDetail", CustomerUin=int(uin), Month=month, **FIRST_PAGE)
    assert bill["DetailSet"] == []


def test_each_bad_field_has_its_own_code_and_costs_no_verification_code(sandbox, partner):
    partner("SendVerifyCode", **PHONE)
    before = sandbox.customers()
    for name, value, code in BAD_FIELDS:
        assert refusal(partner, CREATE, **NEW_ACCOUNT | {name: value}) == code, (name, value)
    assert sandbox.customers() == before
    partner(CREATE, **NEW_ACCOUNT)
    assert sandbox.customers()[-1]["name"] == NEW_ACCOUNT["Mail"]


def test_a_code_serves_once_and_an_address_has_one_account(partner):
    partner("SendVerifyCode", **PHONE)
    partner(CREATE, **NEW_ACCOUNT)
    assert refusal(partner, "SendVerifyCode", **PHONE) == "FailedOperation.SendVerifyCodeLimit60"
    assert refusal(partner, CREATE, **NEW_ACCOUNT | {"Mail": "b@newcomer.example"}) == WRONG_CODE
    shouted = NEW_ACCOUNT | {"Mail": NEW_ACCOUNT["Mail"].upper()}
    assert refusal(partner, CREATE, **shouted) == "FailedOperation.MailIsRegistered"


def test_the_call_log_keeps_no_password(sandbox, partner):
    assert refusal(partner, CREATE, **NEW_ACCOUNT) == WRONG_CODE
    logged = parse(sandbox.calls()[-1]["body"])
    assert PASSWORD not in logged.values()
    assert (logged["Mail"], request_problems(CREATE, logged)) == (NEW_ACCOUNT["Mail"], [])


def test_an_invitation_leads_to_an_application_and_then_a_customer(sandbox, partner):
    email = "guest@invited.example"
    token = invite(partner, email)

    def info():
        [row] = partner("QueryInvitationInfo", InvitationToken=[token, "unknown"])["InvitationInfo"]
        return row["Status"], row["ClientUin"], row["ClientType"], bool(row["BindTime"])

    assert info() == (1, 0, 2, False)
    again = refusal(partner, "CreateAndSendClientInvitationMail", Email=email)
    assert again == "FailedOperation.SendMailLimit180"

    uin = sandbox.accept_invitation(email, "Invited Ltd")
    assert (info(), pending(partner)[0]) == ((2, uin, 2, False), uin)

    partner("ApproveClientApply", ClientUin=uin, ApproveType="pass")
    assert info() == (2, uin, 2, True)
    assert uin not in pending(partner)
    [profile] = partner("DescribeCustomerInfo", CustomerUin=[uin])["Data"]
    assert (profile["Name"], profile["Email"]) == ("Invited Ltd", email)


def test_a_rejection_needs_a_reason_and_is_final(sandbox, partner):
    (uin, *others), customers = pending(partner), sandbox.customers()
    action = "ApproveClientApply"
    assert refusal(partner, action, ClientUin=uin, ApproveType="reject") == "MissingParameter"
    partner(action, ClientUin=uin, ApproveType="reject", RejectReason="Unknown to us")
    assert (pending(partner), len(others), sandbox.customers()) == (others, 2, customers)
    too_late = refusal(partner, action, ClientUin=uin, ApproveType="pass")
    assert too_late == "FailedOperation.ClientNotApply"


def test_a_suspension_shows_everywhere_until_it_is_lifted(sandbox, partner, customer, uin):
    for force in [2, 0]:
        partner("ForceQN", ClientUin=uin, Type=force)
        listed = partner("QueryCustomersCredit", FilterType="ClientUin", Filter=str(uin))["Data"]
        profiles = partner("DescribeCustomerInfo", CustomerUin=[uin])["Data"]
        assert (listed[0]["Force"], profiles[0]["AccountStatus"]) == (force, str(force))
        assert customer("QueryCustomerBillingQuota")["Data"]["Force"] == force
        assert sandbox.customers()[0]["suspended"] is (force == 2)
    assert refusal(partner, "ForceQN", ClientUin=uin, Type=1) == "InvalidParameterValue"
    stranger = refusal(partner, "ForceQN", ClientUin=STRANGER, Type=2)
    assert stranger == "UnauthorizedOperation.NotCustomerUin"
    assert refusal(customer, "ForceQN", ClientUin=uin, Type=0) == "UnauthorizedOperation.UinNoAuth"
