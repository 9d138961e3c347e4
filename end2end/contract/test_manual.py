"""The manual gives every partner action a page that calls it as the model describes it."""

import re
import time
from collections import defaultdict
from contextlib import contextmanager
from datetime import date, timedelta
from pathlib import Path

from browser import Browser
from product import Desk, wait_until
from vendor_model import parse, partner_actions, request_problems

MANUAL = Path(__file__).parents[2] / "docs" / "vendors.md"
WITHDRAWN = "QueryCreditQuota"
# One that the vendor has closed, or it has no files for it.
MONTH = f"{date.today() - timedelta(days=45):%Y-%m}"
MAIN, OWN = "/c/main", "/c/own"
# No button asks for it: the list shows what the background work has read.
IN_THE_BACKGROUND = ("QueryDirectCustomersCredit", "/customers")


def documented():
    rows = re.findall(r"^\| (`[A-Z].*?) \| `(/[^`]*)` \|", MANUAL.read_text(), re.MULTILINE)
    return {action: page for actions, page in rows for action in re.findall(r"`(\w+)`", actions)}


class Tour:
    def __init__(self, sandbox, browser):
        self.sandbox, self.open, self.submit = sandbox, browser.open, browser.submit
        self.uin = sandbox.customers()[0]["uin"]
        self.called = defaultdict(set)

    @contextmanager
    def on(self, page):
        before = len(self.sandbox.calls())
        yield
        self.called[page] |= {call["action"] for call in self.sandbox.calls()[before:]}

    def look(self, page, *paths):
        with self.on(page):
            for path in paths:
                assert "RequestId" not in self.open(path), path

    def refresh(self, page, path, action):
        def is_read_again():
            with self.on(page):
                self.submit(self.open(path), "refresh")
            return action in self.called[page]

        # A refresh does nothing while the background work is on the same list.
        wait_until(is_read_again, f"{page} to be refreshed")

    def allocate(self, page, account):
        with self.on(page):
            form = self.open(f"{account}/allocate")
            _, review = self.submit(form, "review-credit", amount="10.05", reason="Toured")
            assert "Added $10.05" in self.submit(review, "move-credit")[1]

    def customers(self):
        customer = f"{MAIN}/customers/{self.uin}"
        with self.on("/customers/ID"):
            self.submit(self.open(f"{customer}?edit=remark"), "set-remark", remark="Toured")
        self.refresh("/", MAIN, "QueryPartnerCredit")
        self.refresh("/customers", f"{MAIN}/customers", "DescribeCustomerUin")
        self.allocate("/customers/ID/allocate", customer)
        name = self.sandbox.customers()[0]["name"]
        with self.on("/customers/ID/suspend"):
            for act in ("suspend", "resume"):
                form = self.open(f"{customer}/{act}")
                self.submit(form, "request-suspension", reason="Toured", name=name)

    def bills(self):
        bills, own = f"{MAIN}/bills/{MONTH}", f"{OWN}/own-bills/{MONTH}"
        since, vendor = f"since={int(time.time())}", f"{bills}/{self.uin}/vendor"
        self.refresh("/bills/MONTH", f"{bills}/{self.uin}", "DescribeCustomerBillDetail")
        checks = f"{bills}/checks?customer={self.uin}"
        self.refresh("/bills/MONTH/checks", checks, "DescribeCustomerBillSummary")
        self.look("/bills/MONTH/ID/vendor", vendor, f"{vendor}?show=days&check={MONTH}-02")
        files = [f"{bills}/files?file={file}&{since}" for file in ("all-lines", "commission")]
        self.look("/bills/MONTH/files", *files)
        self.look("/own-bills/MONTH", own)
        self.look("/own-bills/MONTH/lines", f"{own}/lines")
        self.look("/own-bills/MONTH/files", f"{own}/files?file=lines&{since}")
        self.look("/costs", f"{OWN}/costs")

    def onboarding(self):
        details = {"account_type": "personal", "name": "Kestrel", "email": "it@kestrel.example"}
        details |= {"country": "SG", "phone": "55500142", "industry": "kghy_0101"}
        details |= {"remark": "", "credit": "", "reason": ""}
        with self.on("/customers/new"):
            _, step = self.submit(self.open(f"{MAIN}/customers/new"), "save-sign-up", **details)
        with self.on("/onboarding/sign-ups/ID"):
            secrets = {"code": "123456", "password": "Kestrel&42", "confirmation": "Kestrel&42"}
            assert "Opened an account" in self.submit(step, "create-account", **secrets)[1]
        for tier, is_approved, papers in [
            ("customer", "false", {}),
            ("sub_reseller", "true", {"material_url": "https://files.example/a.pdf"}),
        ]:
            email = f"{tier}@juniper.example"
            with self.on("/onboarding/invite/TIER"):
                form = self.open(f"{MAIN}/onboarding/invite/{tier}")
                assert "Invited" in self.submit(form, "invite", email=email, **papers)[1]
            self.look("/onboarding", f"{MAIN}/onboarding")
            uin = self.sandbox.accept_invitation(email, "Juniper")
            with self.on("/onboarding/applicants/TIER/ID"):
                form = self.open(f"{MAIN}/onboarding/applicants/{tier}/{uin}")
                self.submit(form, "decide-on-applicant", is_approved=is_approved, reason="Toured")

    def sub_resellers(self):
        first = f"{MAIN}/sub-resellers/{self.sandbox.sub_resellers()[0]['uin']}"
        self.refresh("/sub-resellers", f"{MAIN}/sub-resellers", "QuerySubAgentsDetailV2")
        self.look("/sub-resellers/ID", f"{first}?show=customers")
        self.allocate("/sub-resellers/ID/allocate", first)

    def vouchers(self):
        self.refresh("/vouchers", f"{MAIN}/vouchers", "DescribeCustomerVoucherList")
        self.look("/vouchers", f"{MAIN}/vouchers?show=customers", f"{OWN}/vouchers")
        self.sandbox.inject("QueryCustomerBillingQuota", {"error": "InvalidAction"})
        with self.on("/vouchers"):
            voucher = re.search(r"/vouchers/\d+", self.open(f"{OWN}/vouchers"))[0]
        self.look("/vouchers/ID", f"{MAIN}{voucher}?month={MONTH}", f"{OWN}{voucher}")
        self.look("/customers/ID/vouchers", f"{MAIN}/customers/{self.uin}/vouchers")
        self.look("/discounts", f"{MAIN}/discounts?code=GamingPolicy2026")


def test_the_manual_lists_the_46_actions_and_the_withdrawn_one():
    assert len(partner_actions()) == 46
    assert set(documented()) == partner_actions() | {WITHDRAWN}


def test_each_action_is_called_by_its_page_as_the_model_describes_it(sandbox, tmp_path):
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

    uncalled = {
        (action, page) for action, page in documented().items() if action not in tour.called[page]
    }
    assert uncalled <= {IN_THE_BACKGROUND}
    calls = [call for call in sandbox.calls() if call["action"] in partner_actions()]
    assert {call["action"] for call in calls} == partner_actions()
    for call in calls:
        assert request_problems(call["action"], parse(call["body"])) == [], call
