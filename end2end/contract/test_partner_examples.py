"""The vendor's examples for vouchers, sub-resellers and onboarding come out of the desk intact."""

import html
import re

import pytest

from browser import Browser
from example_vendor import serving_examples
from product import Desk, wait_until
from vendor_model import example, example_text, partner_actions, with_commas

UIN = example("QueryCustomersCredit")["Data"][0]["ClientUin"]


def mended(action):
    return with_commas(example_text(action))


@pytest.fixture
def desk(tmp_path):
    with serving_examples() as vendor:
        vendor.replies = {action: mended(action) for action in partner_actions()}
        desk = Desk(tmp_path, vendor)
        desk.connect("own", "tencent-customer", vendor.key_id, vendor.secret)
        with desk.serving():
            for path in ("/customers", "/vouchers"):
                wait_until(lambda path=path: desk.api("GET", path)["total"] > 0, path)
            yield desk


def test_the_voucher_examples_are_read(desk):
    [voucher] = desk.api("GET", "/vouchers")["items"]
    assert (voucher["id"], voucher["status"]) == ("12342356", "Canceled")
    assert (voucher["remaining"], voucher["expires_at"]) == ("0.797104", "2025-10-19T15:59:59Z")
    assert desk.api("GET", "/vouchers/12342356/uses") == {"items": [], "total": 0}
    assert desk.api("GET", "/voucher-pool") == {"total": "0.00", "remaining": "0.00", "issued": 0}
    [balance] = desk.api("GET", f"/customers/{UIN}/voucher-balances")["items"]
    assert balance["code"] == example("QueryVoucherListByUin")["Data"][0]["Data"][0]["VoucherId"]


def test_the_examples_behind_each_page_are_read(desk):
    browser = Browser(desk.origin)
    wait_until(lambda: "fdfd" in browser.open("/c/main/sub-resellers"), "the sub-resellers")
    for path, expected in [
        ("own/vouchers", ["12348270", "Invalidated", "All but named products"]),
        ("main/sub-resellers/100001?show=customers", ["200000000001", "2024-02-02 09:25"]),
        ("main/onboarding", ["20000000000", "2024-01-03 15:11", "2023-01-03 12:11"]),
        ("main/customers/new", ["Albania (+355)", "› Forestry"]),
        ("main/discounts?code=x", ["sp_cvm_bmm5m", "2024-12-31"]),
    ]:
        text = html.unescape(re.sub("<[^>]*>", "", browser.open(f"/c/{path}")))
        assert [words for words in [*expected, "RequestId"] if words in text] == expected, path


def test_the_examples_of_an_invitation_and_a_pool_allocation_are_read(desk):
    browser = Browser(desk.origin)
    form = browser.open("/c/main/onboarding/invite/customer")
    link = example("CreateAndSendClientInvitationMail")["InvitationLink"]
    assert link in browser.submit(form, "invite", email="a@b.example")[1]

    wait_until(lambda: "fdfd" in browser.open("/c/main/sub-resellers"), "the sub-resellers")
    form = browser.open("/c/main/sub-resellers/100001/allocate")
    _, review = browser.submit(form, "review-credit", amount="5", reason="Example")
    # The example's totals are not this pool's, and must not pass for them.
    outcome = browser.submit(review, "move-credit")[1]
    assert "gives no total that has moved" in outcome
    assert "3,214" not in outcome
