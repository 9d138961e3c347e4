"""Tencent's common client works against every action of the sandbox's `tpo`."""

import pytest

from sdks import column, refusal, tencent

STOREFRONT, ANALYTICS, SPARE = "pr-1", "pr-2", "pr-5"
MACHINES = {"ProductCode": "p_cvm", "QuotaKey": "p_cvm###"}


@pytest.fixture
def tpo(sandbox):
    return tencent(sandbox, "tpo")


def limits(tpo, project):
    quotas = tpo("DescribeProjectQuotas", ProjectId=project)["QuotaSet"]
    return {quota["QuotaKey"]: quota["QuotaValue"] for quota in quotas}


def test_a_project_is_created_renamed_and_deleted(tpo):
    assert tpo("ProjectNameExists", ProjectName="新项目")["Exist"] is False
    project = tpo("CreateProject", ProjectName="新项目", Organization="org-5")["ProjectId"]
    assert tpo("ProjectNameExists", ProjectName="新项目")["Exist"] is True
    tpo("ModifyProjectName", ProjectId=project, ProjectName="Ledger")
    [found] = tpo("DescribeProjects", Filter={"Keyword": "Ledger"})["ProjectSet"]
    assert (found["ProjectId"], found["OrgName"]) == (project, "Finance")
    tpo("DeleteProject", ProjectId=project)
    assert tpo("DescribeProjects", Filter={"Keyword": "Ledger"})["TotalCount"] == 0


def test_a_page_holds_its_share_and_the_total_counts_all(tpo):
    page = tpo("DescribeProjects", PageNumber=2, PageSize=2)
    assert (column(page["ProjectSet"], "ProjectId"), page["TotalCount"]) == (["pr-3", "pr-4"], 5)


def test_a_restricted_key_may_change_one_project(sandbox):
    tpo = tencent(sandbox, "tpo", (sandbox.customer_key_id, sandbox.customer_secret))
    assert column(tpo("DescribeResourceAdminProjects")["ProjectSet"], "ProjectId") == [STOREFRONT]
    tpo("CheckActionPermission", CheckAction="DeleteProject", ProjectId=STOREFRONT)
    code = refusal(tpo, "CheckActionPermission", CheckAction="DeleteProject", ProjectId=ANALYTICS)
    assert code == "UnauthorizedOperation.AuthFailedError"


def test_a_resource_moves_in_across_and_out(tpo):
    def held(project):
        reply = tpo("DescribeProjectResources", ProjectId=project, Filter={"RegionId": region})
        return column(reply["ResourceSet"], "ResourceId")

    region = tpo("DescribeResourceRegions")["RegionSet"][0]["RegionId"]
    moving = [{"ProductCode": "p_cvm", "RegionId": str(region), "ResourceId": "ins-new01"}]
    tpo("AddProjectResource", ProjectId=SPARE, ResourceList=moving)
    assert (held(SPARE), held(ANALYTICS)) == (["ins-new01"], [])
    tpo("MoveProjectResource", OldProjectId=SPARE, NewProjectId=ANALYTICS, ResourceList=moving)
    assert (held(SPARE), held(ANALYTICS)) == ([], ["ins-new01"])
    tpo("DeleteProjectResource", ProjectId=ANALYTICS, ResourceList=moving)
    assert held(ANALYTICS) == []


def test_members_are_added_in_part_changed_and_removed(tpo):
    others = tpo("DescribeProjectNonMembers", ProjectId=SPARE)["MemberSet"]
    uins = {person["Name"]: person["Uin"] for person in others}
    worker, contractor = uins["night-shift"], uins["contractor"]
    policies = column(tpo("DescribeProjectPolicies", ProjectId=SPARE)["PolicySet"], "PolicyName")

    added = tpo(
        "AddProjectMemberPolicy",
        ProjectId=SPARE,
        Uins=[worker, contractor],
        PolicyNames=policies[:1],
    )
    assert column(added["SuccessfulUins"], "Uin") == [worker]
    assert column(added["FailedUins"], "Uin") == [contractor]
    assert column(tpo("DescribeProjectMembers", ProjectId=SPARE)["MemberSet"], "Uin") == [worker]

    tpo("ModifyProjectMemberPolicy", ProjectId=SPARE, AccountUin=worker, PolicyNames=policies[1:])
    held = tpo("DescribeProjectMemberPolicies", ProjectId=SPARE, AccountUin=worker)
    assert column(held["OwnedPolicies"], "PolicyName") == policies[1:]
    assert tpo("RemoveProjectMember", ProjectId=SPARE, Uins=[worker])["Uins"] == [worker]
    assert tpo("DescribeProjectMembers", ProjectId=SPARE)["MemberSet"] == []


def test_a_quota_is_picked_from_the_tree_changed_and_deleted(tpo):
    [below] = tpo("DescribeProductTree", ProductCode="p_cvm")["SubProductSet"]
    codes = {"ProductCode": "p_cvm", "SubProductCode": below["ProductCode"]}
    tpo("AddProjectQuota", ProjectId=SPARE, **codes, ProductQuota=8, SubProductQuota=3)
    tpo("ModifyProjectQuota", ProjectId=SPARE, **MACHINES, QuotaValue="9")
    assert limits(tpo, SPARE) == {"p_cvm###": "9", "p_cvm#sp_cvm_s5##": "3"}
    tpo("DeleteProjectQuota", ProjectId=SPARE, ResourceList=[MACHINES])
    assert limits(tpo, SPARE) == {"p_cvm#sp_cvm_s5##": "3"}


def test_quotas_are_checked_by_name_and_imported_in_part(tpo):
    names = [{"ProductName": "TencentDB for Redis"}, {"ProductName": "Toaster"}]
    known, unknown = tpo("CheckProjectQuotas", ProjectId=SPARE, QuotaSet=names)["QuotaSet"]
    assert (known["Success"], unknown["Success"]) == (True, False)
    rows = [{"ProductCode": code, "QuotaValue": 2} for code in (known["ProductCode"], "p_toaster")]
    imported = tpo("BatchAddProjectQuota", ProjectId=SPARE, QuotaSet=rows)
    assert column(imported["ErrorList"], "ProductCode") == ["p_toaster"]
    assert limits(tpo, SPARE) == {known["QuotaKey"]: "2"}


def test_an_application_appears_in_the_history(tpo):
    quota = MACHINES | {"ProductName": "CVM", "QuotaName": "CVM", "QuotaValue": 20, "QuotaUsed": 2}
    tpo("ApplyProjectQuota", ProjectId=ANALYTICS, **quota, ApplyQuotaValue=40, Reason="扩容")
    history = tpo("DescribeApplyProjectQuotaHistory", ProjectId=ANALYTICS)
    assert column(history["ApplyProjectQuotaHistorySet"], "ApplyQuotaValue") == [40]


def test_a_missing_unknown_or_mistyped_parameter_is_refused(tpo):
    assert refusal(tpo, "DeleteProject") == "MissingParameter"
    assert refusal(tpo, "DescribeProjects", Filter={"Colour": "red"}) == "UnknownParameter"
    assert refusal(tpo, "DescribeProjects", PageSize="10") == "InvalidParameter"
