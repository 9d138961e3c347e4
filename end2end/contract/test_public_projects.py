"""Tencent's common client and its API 2.0 SDK both manage the sandbox's public projects."""

from decimal import Decimal

import pytest

from sdks import column, refusal, tencent, tencent_legacy


@pytest.fixture(params=["GET HmacSHA1", "GET HmacSHA256", "POST HmacSHA1", "POST HmacSHA256"])
def legacy(sandbox, request):
    method, signature = request.param.split()
    return tencent_legacy(sandbox, method=method, SignatureMethod=signature)


def test_the_tag_service_adds_renames_and_disables_a_project(sandbox):
    def names(disabled_too):
        reply = tag("DescribeProjects", AllList=int(disabled_too), Limit=1000, Offset=1)
        return column(reply["Projects"], "ProjectName")

    tag = tencent(sandbox, "tag")
    project = tag("AddProject", ProjectName="官网", Info="The site")["ProjectId"]
    assert names(disabled_too=False) == ["Internal", "官网"]
    tag("UpdateProject", ProjectId=project, ProjectName="Site", Disable=1)
    assert names(disabled_too=False) == ["Internal"]
    assert names(disabled_too=True) == ["Internal", "Migration2024", "Site"]


def test_api_2_adds_edits_stops_and_starts_a_project(legacy):
    def listed(**request):
        rows = legacy("DescribeProject", **request)["data"]
        return {row["projectId"]: (row["projectName"], row["projectInfo"]) for row in rows}

    project = legacy("AddProject", projectName="官网", projectDesc="a&b = 100%")["projectId"]
    assert listed()[project] == ("官网", "a&b = 100%")
    legacy("UpdateProject", projectId=project, name="Site", info="New")
    legacy("StopProject", projectId=project)
    assert listed(allList=1)[project] == ("Site", "New")
    assert project not in listed()
    legacy("StartProject", projectId=project)
    assert project in listed()


def test_api_2_gives_a_customers_credit_in_cents(sandbox):
    keys = {"secretId": sandbox.customer_key_id, "secretKey": sandbox.customer_secret}
    cents = tencent_legacy(sandbox, **keys)("DescribeAccountBalance")["balanceInfo"]
    assert type(cents) is int
    assert cents == Decimal(sandbox.customers()[0]["credit_available"]) * 100


def test_api_2_refuses_a_wrong_secret_and_a_nonce_that_was_used(sandbox):
    assert refusal(tencent_legacy(sandbox, secretKey="mistyped"), "DescribeProject") == 4100
    legacy = tencent_legacy(sandbox)
    legacy("DescribeProject", Nonce=7)
    assert refusal(legacy, "DescribeProject", Nonce=7) == 4500
