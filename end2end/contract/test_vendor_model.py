"""The check against the vendor's model can fail."""

import pytest

from vendor_model import parse, reply_problems, request_problems

ALLOCATE = "AllocateCustomerCredit"
BY_UIN = "QueryCreditByUinList"


@pytest.mark.parametrize(
    ("action", "body", "problem"),
    [
        (ALLOCATE, '{"ClientUin": 7}', "AddedCredit is missing"),
        (ALLOCATE, '{"ClientUin": 7, "AddedCredit": "1.50"}', "AddedCredit is not float"),
        (ALLOCATE, '{"ClientUin": 7, "AddedCredit": null}', "AddedCredit is not float"),
        (ALLOCATE, '{"ClientUin": -7, "AddedCredit": 1.50}', "ClientUin is not uint64"),
        (ALLOCATE, '{"ClientUin": 7, "AddedCredit": 1, "Note": ""}', "Note is unknown"),
        ("ModifyClientRemark", '{"ClientUin": 7, "Remark": ""}', "ClientUin is not string"),
        (BY_UIN, '{"UinList": 7}', "UinList is not a list"),
        (BY_UIN, '{"UinList": [7, true]}', "UinList[1] is not uint64"),
    ],
)
def test_a_wrong_request_is_rejected(action, body, problem):
    assert request_problems(action, parse(body)) == [f"{action}.{problem}"]


def test_a_wrong_reply_is_rejected_however_deep_the_fault():
    assert reply_problems(BY_UIN, {}) == [f"{BY_UIN}.Data is missing"]
    assert reply_problems(BY_UIN, {"Data": [{"Uin": "7", "TotalCredit": 1}]}) == [
        f"{BY_UIN}.Data[0].Uin is not uint64",
        f"{BY_UIN}.Data[0].RemainingCredit is missing",
    ]
