"""The base client of Kingsoft's SDK works against every action of the sandbox's `quota`."""

import pytest

from sdks import column, kingsoft_quotas, refusal

BALANCERS = {"ProductCode": "SLB", "QuotaId": "quota_slb_instances"}


@pytest.fixture
def quota(sandbox):
    return kingsoft_quotas(sandbox)


def test_products_lead_to_quotas_and_their_use_in_each_region(quota):
    products = quota("ListProducts", Page=1)["ProductInfo"]["ProductList"]
    assert column(products, "ProductCode") == ["KEC", "SLB", "RM"]
    [listed] = quota("ListProductQuotas", ProductCode="SLB", Page=1)["Quotas"]["QuotaList"]
    assert (listed["QuotaId"], listed["TotalQuota"]) == (BALANCERS["QuotaId"], 20)
    dimensions = quota("GetProductQuota", **BALANCERS)["Quota"]["Dimensions"]
    assert column(dimensions, "QuotaUsedValue") == [2, 17, 0]
    assert column(dimensions, "RegionId") == column(quota("ListRegions")["Regions"], "RegionId")


def test_an_application_is_filed_listed_and_read(quota):
    filed = quota(
        "CreateQuotaApplication",
        **BALANCERS,
        RegionId="cn-shanghai-2",
        DesireValue="30",
        Reason="扩容",
    )
    pending = quota("ListQuotaApplications", Status="Process", Page=1)["QuotaApplications"]
    assert column(pending["Data"], "ApplyId") == [filed["ApplyId"]]
    detail = quota("GetQuotaApplication", ApplyId=filed["ApplyId"])["QuotaApplication"]
    assert (detail["Reason"], detail["ApproveValue"], detail["QuotaUsedValue"]) == (
        "扩容",
        "30",
        17,
    )


@pytest.mark.parametrize(
    "fields", [{}, {"Page": 0}, {"Page": 1, "PageSize": 201}, {"Page": 1, "Colour": "red"}]
)
def test_a_missing_unknown_or_excessive_parameter_is_refused(quota, fields):
    assert refusal(quota, "ListProducts", **fields) == "InvalidParameterValue"
