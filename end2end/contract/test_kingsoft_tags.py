"""Kingsoft's SDK works against every action of the sandbox's `tagv2`."""

import pytest

from sdks import column, kingsoft_tags, refusal


@pytest.fixture
def tagv2(sandbox):
    return kingsoft_tags(sandbox)


def tag_id(tagv2, key, value):
    [tag] = tagv2("ListTags", Key=key, Value=value)["Tags"]
    return str(tag["Id"])


def held(tagv2, ids):
    tags = tagv2("ListTagsByResourceIds", ResourceType="kec", ResourceUuids=ids)["Tags"]
    return [f"{tag['ResourceUuid']} {tag['TagKey']}={tag['TagValue']}" for tag in tags]


def test_several_values_are_created_listed_and_deleted_at_once(tagv2):
    assert tagv2("CreateTag", Key="部门", Value="研发,sales")["Result"] is True
    assert "部门" in tagv2("ListTagKeys")["TagKeys"]
    values = tagv2("ListTagValues", TagKeys="部门,unused")["TagValues"]
    assert column(values, "Value") == ["yes", "研发", "sales"]
    tagv2("DeleteTag", Tags=[{"Key": "部门", "Value": "研发,sales"}])
    assert "部门" not in tagv2("ListTagKeys")["TagKeys"]


@pytest.mark.parametrize("method", ["GET", "POST"])
def test_a_page_holds_its_share_and_the_total_counts_all(sandbox, method):
    tagv2 = kingsoft_tags(sandbox, method=method)
    page = tagv2("ListTagValues", TagKeys="env,team,未 知*~", Page=2, PageSize=3)
    assert (column(page["TagValues"], "Value"), page["Total"]) == (["data"], 4)


def test_resources_must_match_every_filter_and_one_of_its_values(tagv2):
    filters = [
        {"Key": "env", "Value": ["production", "staging"]},
        {"Key": "team", "Value": ["data"]},
    ]
    reply = tagv2("ListResources", ResourceType="kec", ProjectIds="0,7", TagFilters=filters)
    [resource] = reply["Resources"]
    assert resource["ResourceUuid"] == "kec-etl-1"
    assert column(resource["Tags"], "tagValue") == ["staging", "data"]


def test_tags_are_replaced_on_several_resources_and_detached_from_one(tagv2):
    staging, both = tag_id(tagv2, "env", "staging"), "kec-web-1,kec-new-1"
    tagv2(
        "ReplaceResourcesTags",
        ResourceType="kec",
        ReplaceTags=[{"ResourceUuids": both, "TagIds": staging}],
    )
    assert held(tagv2, both) == ["kec-web-1 env=staging", "kec-new-1 env=staging"]
    tagv2("DetachResourceTags", ResourceType="kec", ResourceUuid="kec-web-1", TagIds=staging)
    assert held(tagv2, both) == ["kec-new-1 env=staging"]


@pytest.mark.parametrize(
    ("others", "code"),
    [(["kec-gone"], "ResourceNotExists"), (["kec-web-1"] * 50, "ResourceDealCountLimitExceed")],
)
def test_a_refused_batch_changes_no_resource(tagv2, others, code):
    staging = tag_id(tagv2, "env", "staging")
    changes = [{"ResourceUuids": one, "TagIds": staging} for one in ["kec-new-1", *others]]
    assert refusal(tagv2, "ReplaceResourcesTags", ResourceType="kec", ReplaceTags=changes) == code
    assert held(tagv2, "kec-new-1") == []


def test_a_search_by_too_many_tags_is_refused(tagv2):
    filters = [{"Key": f"k{number}"} for number in range(21)]
    code = refusal(tagv2, "ListResources", ResourceType="kec", ProjectIds="0", TagFilters=filters)
    assert code == "TagSearchCountLimitExceed"


@pytest.mark.parametrize("mistake", [{"secret": "mistyped"}, {"region": "cn-shanghai-3"}])
def test_a_wrong_secret_or_region_spoils_the_signature(sandbox, mistake):
    assert refusal(kingsoft_tags(sandbox, **mistake), "ListTags") == "SignatureDoesNotMatch"
