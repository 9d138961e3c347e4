"""Tencent's common client works against every action of the sandbox's `org`."""

import pytest

from sdks import column, refusal, tencent

RETAIL, ARCHIVE = "org-1", "org-6"
PAYMENTS, PROTOTYPES = "pr-3", "pr-4"


@pytest.fixture
def org(sandbox):
    return tencent(sandbox, "org")


def names(tree):
    return [name for row in tree for name in [row["OrgName"], *names(row["Children"])]]


def test_the_tree_stops_at_three_levels_unless_asked_for_more(org):
    assert names(org("DescribeOrganizations")["OrgSet"][:1]) == ["Retail", "Online", "Asia"]
    deeper = org("DescribeOrganizations", Filter={"Level": 4})["OrgSet"]
    assert names(deeper[:1]) == ["Retail", "Online", "Asia", "Singapore"]


def test_a_directory_is_added_renamed_and_deleted(org):
    def archive():
        return names(org("DescribeOrganizations", Filter={"OrgId": ARCHIVE})["OrgSet"])

    added = org("AddOrganization", ParentId=ARCHIVE, OrgName="Old")["OrgId"]
    org("ModifyOrganization", OrgId=added, OrgName="旧项目")
    assert archive() == ["Archive", "旧项目"]
    org("DeleteOrganization", OrgId=added)
    assert archive() == ["Archive"]
    code = refusal(org, "DeleteOrganization", OrgId=RETAIL)
    assert code == "FailedOperation.OrganizationProjectNotEmpty"


def test_a_filed_project_brings_its_resources_and_takes_them_away(org):
    def resources():
        reply = org(
            "DescribeOrganizationResources", OrgId=ARCHIVE, PageNumber=1, PageSize=9, Filter={}
        )
        return column(reply["ResourceSet"], "ResourceId")

    filed = org(
        "ModifyOrganizationProjects", OrgId=ARCHIVE, Operate="Add", Projects=[PAYMENTS, PROTOTYPES]
    )
    assert (filed["SuccessfulProjects"], filed["FailedProjects"]) == ([PROTOTYPES], [PAYMENTS])
    projects = org("DescribeOrganizationProjects", OrgId=ARCHIVE)["ProjectSet"]
    assert column(projects, "ProjectId") == [PROTOTYPES]
    assert resources() == ["ins-lab01", "ins-lab02"]
    org("ModifyOrganizationProjects", OrgId=ARCHIVE, Operate="Move", Projects=[PROTOTYPES])
    assert resources() == []


def test_a_filter_narrows_a_directorys_quotas_but_not_its_products(org):
    reply = org("DescribeOrganizationQuotas", OrgId=RETAIL, Filter={"ProductCode": "p_cbs"})
    assert column(reply["QuotaSet"], "QuotaUsed") == [1700]
    assert column(reply["ProductSet"], "ProductCode") == ["p_cvm", "p_cbs"]


def test_a_member_is_added_changed_and_removed(org):
    def members():
        rows = org("DescribeOrganizationMembers", OrgId=ARCHIVE)["MemberSet"]
        return {row["Uin"]: column(row["OwnedPolicies"], "PolicyName") for row in rows}

    found = org("DescribeOrganizationNonMembers", OrgId=ARCHIVE, Filter={"Keyword": "night"})
    [uin] = column(found["MemberSet"], "Uin")
    first, second = column(org("DescribeOrganizationPoliciesTemplate")["PolicySet"], "PolicyName")
    org("AddOrganizationMemberPolicy", OrgId=ARCHIVE, Uins=[uin], PolicyNames=[first])
    assert members() == {uin: [first]}
    org("ModifyOrganizationMemberPolicy", OrgId=ARCHIVE, AccountUin=uin, PolicyNames=[second])
    assert members() == {uin: [second]}
    org("DeleteOrganizationMembers", OrgId=ARCHIVE, Uins=[uin])
    assert members() == {}
