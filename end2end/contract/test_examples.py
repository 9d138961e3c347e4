"""The vendor's example replies come out of the desk with their values intact."""

import html
from decimal import Decimal

import pytest

from example_vendor import serving_examples
from product import Desk, wait_until
from vendor_model import example, example_text

ALL_CREDIT = "QueryDirectCustomersCredit"
CREDIT_BY_UIN = "QueryCreditByUinList"
LISTED = example("QueryCustomersCredit")["Data"][0]
UIN = LISTED["ClientUin"]
UNLISTED_UIN = example("DescribeCustomerUin")["Data"][0]["CustomerUin"]
BILL_LINE = example("DescribeCustomerBillDetail")["DetailSet"][0]
MONTH = BILL_LINE["TransactionTime"][:7]


@pytest.fixture
def vendor():
    with serving_examples() as vendor:
        yield vendor


@pytest.fixture
def desk(vendor, tmp_path):
    """Synced, which fails if any example that a sync reads does not parse."""
    desk = Desk(tmp_path, vendor)
    desk.run("sync", "--month", MONTH)
    return desk


def shown_credit(desk):
    customer = desk.api("GET", f"/customers/{UIN}")
    return Decimal(customer["credit_total"]), Decimal(customer["credit_available"])


def credit_in(row):
    return row["TotalCredit"], row["RemainingCredit"]


def test_both_customer_list_examples_are_read(vendor, desk):
    vendor.withhold(ALL_CREDIT)
    with desk.serving():
        customers = {item["uin"]: item for item in desk.api("GET", "/customers")["items"]}
        assert set(customers) == {str(UIN), UNLISTED_UIN}
        listed = customers[str(UIN)]
        assert (listed["name"], listed["remark"]) == (LISTED["Name"], LISTED["Remark"])
        assert shown_credit(desk) == (LISTED["Credit"], LISTED["RemainingCredit"])


def test_the_profile_example_is_read(vendor, desk):
    profile = example("DescribeCustomerInfo")["Data"][0]
    # The example is about someone whom no other example lists.
    uins = example_text("DescribeCustomerUin").replace(UNLISTED_UIN, profile["CustomerUin"])
    vendor.replies["DescribeCustomerUin"] = uins
    desk.run("sync", "--month", MONTH)
    with desk.serving():
        customer = desk.api("GET", f"/customers/{profile['CustomerUin']}")
    assert (customer["name"], customer["remark"]) == (profile["Name"], profile["Mark"])


def test_the_example_of_everyones_credit_is_read_in_the_background(desk):
    expected = credit_in(example(ALL_CREDIT)["Data"][0])
    assert expected != (LISTED["Credit"], LISTED["RemainingCredit"])
    with desk.serving():
        wait_until(lambda: shown_credit(desk) == expected, "the example's credit")


def test_the_credit_and_history_examples_are_read_for_a_customers_page(vendor, desk):
    vendor.withhold(ALL_CREDIT)
    expected = credit_in(example(CREDIT_BY_UIN)["Data"][0])
    entry = example("QueryCreditAllocationHistory")["History"][0]
    with desk.serving():
        assert shown_credit(desk) != expected
        page = html.unescape(desk.open_customer_page(UIN))
        wait_until(lambda: shown_credit(desk) == expected, "the example's credit")
    assert entry["Operator"] in page
    assert f"${entry['Credit']:,.2f}" in page


def test_the_bill_example_is_read_although_its_total_is_zero(desk):
    assert example("DescribeCustomerBillDetail")["Total"] == 0
    with desk.serving():
        bill = desk.api("GET", f"/bills/{MONTH}?customer={UIN}&by=product")
    groups = [(row["name"], row["currency"], Decimal(row["total"])) for row in bill["groups"]]
    line = BILL_LINE
    assert groups == [(line["ProductName"], line["Currency"], Decimal(line["TotalCost"]))]
    assert bill["complete"] is True


def test_the_allocation_example_is_read(vendor, desk):
    expected = credit_in(example("AllocateCustomerCredit"))
    with desk.serving():
        # The listing's figures happen to be the expected ones.
        wait_until(lambda: shown_credit(desk) != expected, "the background's credit")
        vendor.withhold(ALL_CREDIT)
        assert desk.allocate(UIN, "5")["state"] == "applied"
        assert shown_credit(desk) == expected


def test_the_remark_example_is_read(desk):
    with desk.serving():
        desk.set_remark(UIN, "what the vendor stores is what counts")
        remark = desk.api("GET", f"/customers/{UIN}")["remark"]
    assert remark == example("ModifyClientRemark")["ClientRemark"]
