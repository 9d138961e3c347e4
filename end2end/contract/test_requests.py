"""Every request that the desk sends fits the vendor's model."""

from product import Desk, wait_until
from vendor_model import ACTIONS, parse, request_problems


def test_every_request_that_the_desk_sends_fits_the_vendors_model(sandbox, tmp_path):
    desk, uin = Desk(tmp_path, sandbox), sandbox.customers()[0]["uin"]
    desk.run("sync")
    with desk.serving():
        assert desk.allocate(uin, "1000.10")["state"] == "applied"
        assert desk.allocate(uin, "-0.07")["state"] == "applied"
        desk.set_remark(uin, '月结 "30" days')
        desk.open_customer_page(uin)
        wait_until(
            lambda: {call["action"] for call in sandbox.calls()} >= set(ACTIONS),
            "the desk to call every action",
        )

    calls = sandbox.calls()
    assert {call["action"] for call in calls} == set(ACTIONS)
    for call in calls:
        assert request_problems(call["action"], parse(call["body"])) == [], call
