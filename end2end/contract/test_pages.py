"""Every partner action has a page that calls it as the vendor's model describes it."""

import re
import time
from datetime import date, timedelta

from browser import Browser
from product import Desk, wait_until
from vendor_model import parse, partner_actions, request_problems

# One that the vendor has closed, or it has no files for it.
MONTH = f"{date.today() - timedelta(days=45):%Y-%m}"
MAIN, OWN = "/c/main", "/c/own"


class Tour:
    def __init__(self, sandbox, browser):
        self.sandbox, self.open, self.submit = sandbox, browser.open, browser.submit
        self.uin = sandbox.customers()[0]["uin"]

    def look(self, *paths):
        for path in paths:
            assert "RequestId" not in self.open(path), path

    def refresh(self, path, action):
        def is_read_again():
            before = len(self.sandbox.calls())
            self.submit(self.open(path), "refresh")
            return action in {call["action"] for call in self.sandbox.calls()[before:]}

        # A refresh does nothing while the background work is on the same list.
        wait_until(is_read_again, f"{path} to be refreshed")

    def allocate(self, account):
        form = self.open(f"{account}/allocate")
        _, review = self.submit(form, "review-credit", amount="10.05", reason="Toured")
        assert "Added $10.05" in self.submit(review, "move-credit")[1]

    def customers(self):
        customer = f"{MAIN}/customers/{self.uin}"
        self.submit(self.open(f"{customer}?edit=remark"), "set-remark", remark="Toured")
        self.refresh(MAIN, "QueryPartnerCredit")
        self.refresh(f"{MAIN}/customers", "DescribeCustomerUin")
        self.allocate(customer)
        name = self.sandbox.customers()[0]["name"]
        for act in ("suspend", "resume"):
            form = self.open(f"{customer}/{act}")
            self.submit(form, "request-suspension", reason="Toured", name=name)

    def bills(self):
        bills, own = f"{MAIN}/bills/{MONTH}", f"{OWN}/own-bills/{MONTH}"
        since, vendor = f"since={int(time.time())}", f"{bills}/{self.uin}/vendor"
        self.refresh(f"{bills}/{self.uin}", "DescribeCustomerBillDetail")
        checks = f"{bills}/checks?customer={self.uin}"
        self.refresh(checks, "DescribeCustomerBillSummary")
        self.look(vendor, f"{vendor}?show=days&check={MONTH}-02")
        files = [f"{bills}/files?file={file}&{since}" for file in ("all-lines", "commission")]
        self.look(*files)
        self.look(own)
        self.look(f"{own}/lines")
        self.look(f"{own}/files?file=lines&{since}")
        self.look(f"{OWN}/costs")

    def onboarding(self):
        details = {"account_type": "personal", "name": "Kestrel", "email": "it@kestrel.example"}
        details |= {"country": "SG", "phone": "55500142", "industry": "kghy_0101"}
        details |= {"remark": "", "credit": "", "reason": ""}
        _, step = self.submit(self.open(f"{MAIN}/customers/new"), "save-sign-up", **details)
        secrets = {"code": "123456", "password": "Kestrel&42", "confirmation": "Kestrel&42"}
        assert "Opened an account" in self.submit(step, "create-account", **secrets)[1]
        for tier, is_approved, papers in [
            ("customer", "false", {}),
            ("sub_reseller", "true", {"material_url": "https://files.example/a.pdf"}),
        ]:
            email = f"{tier}@juniper.example"
            form = self.open(f"{MAIN}/onboarding/invite/{tier}")
            assert "Invited" in self.submit(form, "invite", email=email, **papers)[1]
            self.look(f"{MAIN}/onboarding")
            uin = self.sandbox.accept_invitation(email, "Juniper")
            form = self.open(f"{MAIN}/onboarding/applicants/{tier}/{uin}")
            self.submit(form, "decide-on-applicant", is_approved=is_approved, reason="Toured")

    def sub_resellers(self):
        first = f"{MAIN}/sub-resellers/{self.sandbox.sub_resellers()[0]['uin']}"
        self.refresh(f"{MAIN}/sub-resellers", "QuerySubAgentsDetailV2")
        self.look(f"{first}?show=customers")
        self.allocate(first)

    def vouchers(self):
        self.refresh(f"{MAIN}/vouchers", "DescribeCustomerVoucherList")
        self.look(f"{MAIN}/vouchers?show=customers", f"{OWN}/vouchers")
        self.sandbox.inject("QueryCustomerBillingQuota", {"error": "InvalidAction"})
        voucher = re.search(r"/vouchers/\d+", self.open(f"{OWN}/vouchers"))[0]
        self.look(f"{MAIN}{voucher}?month={MONTH}", f"{OWN}{voucher}")
        self.look(f"{MAIN}/customers/{self.uin}/vouchers")
        self.look(f"{MAIN}/discounts?code=GamingPolicy2026")


def test_each_action_is_called_by_a_page_as_the_model_describes_it(sandbox, tmp_path):
    desk = Desk(tmp_path, sandbox)
    desk.connect("own", "tencent-customer", sandbox.customer_key_id, sandbox.customer_secret)
    desk.run("sync", "--month", MONTH)
    with desk.serving():
        tour = Tour(sandbox, Browser(desk.origin))
        for part in (
            tour.customers,
            tour.bills,
            tour.onboarding,
            tour.sub_resellers,
            tour.vouchers,
        ):
            part()

    calls = [call for call in sandbox.calls() if call["action"] in partner_actions()]
    assert {call["action"] for call in calls} == partner_actions()
    for call in calls:
        assert request_problems(call["action"], parse(call["body"])) == [], call
