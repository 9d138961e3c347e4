"""The FOCUS export passes the FinOps Foundation's validator, but for the rules that are wrong."""

import csv
import json
from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest

from example_vendor import serving_examples
from focus_rules import VENV, allowed_values, failures
from product import CONNECTION, Desk, Sandbox, running
from vendor_model import example_text

pytestmark = pytest.mark.skipif(not VENV, reason="DESK_FOCUS_VENV does not name the validator")

RESELLER = "Fictional Partners"

# The rows that each wrong rule objects to. docs/exports.md says why it is wrong.
WRONG_RULES = {
    "BillingAccountName-C-002-M": lambda row: not row["BillingAccountName"].isascii(),
    "SubAccountName-C-002-M": lambda row: not row["SubAccountName"].isascii(),
    "EffectiveCost-C-005-C": lambda row: row["ChargeCategory"] == "Purchase",
    "InvoiceId-C-005-C": lambda row: row["InvoiceId"] == "",
    "InvoiceId-C-004-C": lambda row: row["InvoiceId"] != "",
}


def exported(vendor, month, folder):
    """The month as FOCUS, and its total by the API."""
    desk, file = Desk(folder, vendor), folder / "focus.csv"
    desk.run("sync", "--month", month)
    which = ("--connection", CONNECTION, "--month", month)
    desk.run("export", "bills", *which, "--format", "focus", "--output", str(file))
    with desk.serving():
        return file, desk.api("GET", f"/bills/{month}")["totals"][0]["total"]


@pytest.fixture(scope="module")
def invoiced(tmp_path_factory):
    """A group's tax invoice in SGD, and the credit note that cancels it, each with its total."""
    folder, month = tmp_path_factory.mktemp("invoiced"), "2026-10"
    size = ("--customers", "3", "--lines", "300")
    with running("sandbox", "--listen", "127.0.0.1:0", *size) as banner:
        desk = Desk(folder, Sandbox(banner), role="admin")
        desk.run("sync", "--month", month)
        with desk.serving():
            set_up_a_group(desk, month)
            number = desk.run("close", "--connection", CONNECTION, "--month", month).split()[0]
            note = {"correction": "cancel", "amount": "", "reason": "Wrong", "earlier": 0}
            assert "Issued CN-" in desk.submit(
                "issue-credit-note", number=number, step="confirm", **note
            )
            files = {}
            for one in json.loads(desk.call("GET", "/invoices"))["items"]:
                file = folder / f"{one['kind']}.csv"
                file.write_bytes(
                    desk.call("GET", f"/invoices/{one['number']}/files/focus").encode()
                )
                files[one["kind"]] = file, one["total"]
            return files


def set_up_a_group(desk, month):
    desk.call("PUT", "/tax-codes/SR", {"label": "GST", "percent": "9"})
    desk.call("PATCH", "/business", {"name": RESELLER, "default_tax_code": "SR"})
    desk.call("PUT", f"/rates/{month}/USD/SGD", {"rate": "1.3517"})
    group, *others = (one["id"] for one in json.loads(desk.call("GET", "/companies"))["items"])
    for other in others:
        desk.call("POST", f"/companies/{other}/merge", {"into": group})
    desk.call("PATCH", f"/companies/{group}", {"name": "Fictional Group", "currency": "SGD"})
    tiers = {"tier_kind": "graduated", "above_1": "1", "percent_1": "3"}
    item = {"size": "50", "unit": "SGD", "recurrence": "monthly"}
    prices = [
        ("rule", {"direction": "up", "size": "13", "basis": "list_price", **tiers}),
        ("minimum", {"size": "9000000"}),
        ("item", {"direction": "up", "description": "Support", **item}),
        ("item", {"direction": "down", "description": "Goodwill", **item}),
    ]
    for key, (kind, typed) in enumerate(prices):
        form = {"price_kind": kind, "id": "", "key": key, "first": month, "currency": "SGD"}
        assert "notice good" in desk.submit("change-price", step="confirm", **form, **typed)


@pytest.fixture(scope="module")
def invoice(invoiced):
    return invoiced["invoice"]


@pytest.fixture(scope="module")
def credit_note(invoiced):
    return invoiced["credit_note"]


@pytest.fixture(scope="module")
def usual(tmp_path_factory):
    today = datetime.now(UTC) + timedelta(hours=8)
    month = f"{today.replace(day=1) - timedelta(days=1):%Y-%m}"
    size = ("--customers", "5", "--lines", "1000")
    with running("sandbox", "--listen", "127.0.0.1:0", *size) as banner:
        return exported(Sandbox(banner), month, tmp_path_factory.mktemp("usual"))


@pytest.fixture(scope="module")
def odd(tmp_path_factory):
    """The vendor's example line, and what it might be instead."""
    reply = json.loads(example_text("DescribeCustomerBillDetail"))
    [line] = reply["Response"]["DetailSet"]
    negative = {"OriginalCost": "-10", "TotalCost": "-8.5"}
    changes = [
        {},
        {"VoucherDeduction": "2.5", "TotalCost": "4.33333333"},
        {"OriginalCost": "0", "TotalCost": "0", "ComponentUsage": "0"},
        {"InstanceName": "=1+1", "Tags": [{"TagKey": "team", "TagValue": "web"}]},
        {"TransactionType": "Spot", "ComponentUsage": "-", "InstanceId": "-", "Region": ""},
        {"TransactionType": "Renewal", "BillingMode": "Monthly subscription"},
        {"TransactionType": "Monthly subscription refund", **negative},
        {"TransactionType": "Adjustment - compensation", **negative},
        {"TransactionType": "Adjustment - deduction", "UsageStartTime": "2022-12-01 00:00:00"},
    ]
    lines = [line | change for change in changes] + [{"TotalCost": "1"}]
    reply["Response"]["DetailSet"] = lines
    summary = {"TotalCost": str(sum(Decimal(line["TotalCost"]) for line in lines))}
    with serving_examples() as vendor:
        vendor.replies["DescribeCustomerBillDetail"] = json.dumps(reply)
        vendor.replies["DescribeCustomerBillSummary"] = json.dumps({"Response": summary})
        return exported(vendor, line["TransactionTime"][:7], tmp_path_factory.mktemp("odd"))


@pytest.fixture(params=["usual", "odd", "invoice", "credit_note"])
def export(request):
    return request.getfixturevalue(request.param)


def rows_of(file):
    with file.open(encoding="utf-8", newline="") as text:
        return list(csv.DictReader(text))


def test_only_the_wrong_rules_fail_and_only_on_the_rows_that_they_misjudge(export, tmp_path):
    file, _ = export
    rows = rows_of(file)
    expected = {rule: sum(map(objects, rows)) for rule, objects in WRONG_RULES.items()}
    assert failures(file, tmp_path) == {rule: count for rule, count in expected.items() if count}
    for column in ("ChargeCategory", "ChargeFrequency", "ServiceCategory", "ServiceSubcategory"):
        assert {row[column] for row in rows} <= allowed_values(column)


def test_costs_sum_to_the_bill_and_prices_multiply_out(export):
    file, total = export
    rows = rows_of(file)
    assert sum(Decimal(row["BilledCost"]) for row in rows) == Decimal(total)
    for row in rows:
        assert row["ChargePeriodStart"] < row["ChargePeriodEnd"]
        for kind in ("List", "Contracted") if row["PricingQuantity"] else ():
            product = Decimal(row[f"{kind}UnitPrice"]) * Decimal(row["PricingQuantity"])
            assert abs(product - Decimal(row[f"{kind}Cost"])) < Decimal("1e-8"), row


def test_an_invoice_names_the_reseller_and_has_each_kind_of_charge(invoice):
    rows = rows_of(invoice[0])
    whose = ("InvoiceIssuerName", "ProviderName", "InvoiceId", "BillingCurrency")
    assert {tuple(map(row.get, whose)) for row in rows} == {
        (RESELLER, RESELLER, "INV-2026-00001", "SGD")
    }
    assert {row["ChargeCategory"] for row in rows} == allowed_values("ChargeCategory")


@pytest.mark.parametrize("export", ["usual", "odd"], indirect=True)
def test_the_vendor_whose_prices_these_are_is_named_as_the_issuer(export):
    parties = ("InvoiceIssuerName", "ProviderName", "PublisherName")
    assert {row[party] for row in rows_of(export[0]) for party in parties} == {"Tencent Cloud"}


def test_the_check_fails_for_a_spoilt_export(usual, tmp_path):
    rows = rows_of(usual[0])
    spoilt = {
        "BillingCurrency": "Dollars",
        "ChargePeriodEnd": "",
        "ListUnitPrice": "-1.0",
        "ProviderName": "",
    }
    for row, (column, value) in zip(rows, spoilt.items(), strict=False):
        row[column] = value
    file = tmp_path / "spoilt.csv"
    with file.open("w", encoding="utf-8", newline="") as text:
        writer = csv.DictWriter(text, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    found = failures(file, tmp_path).keys() - WRONG_RULES.keys()
    assert {rule.split("-")[0] for rule in found} >= spoilt.keys()
