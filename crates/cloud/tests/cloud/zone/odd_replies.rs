use cloud::{projects::Group, tencent::enterprise::Enterprise};
use model::{Cause, Remedy};
use sandbox::Quirks;
use serde_json::{Value, json};

use super::*;
use crate::harness::*;

async fn answering(vendor: &Vendor, response: Value) -> Enterprise {
    Enterprise::new(vendor.always_answering(json!({ "Response": response })).await.access())
}

#[tokio::test]
async fn every_list_is_read_whole_whatever_the_quirks() {
    let vendor = Vendor::start().await;
    let zone = vendor.zone();
    for (group, ..) in GROUPS {
        let read_group = async || {
            (
                zone.members(group).await.unwrap(),
                zone.non_members(group).await.unwrap(),
                zone.policies(group).await.unwrap(),
                zone.resources(group, "", "").await.unwrap(),
                zone.quotas(group).await.unwrap(),
            )
        };
        vendor.assert_quirks_change_nothing(read_group).await;
    }
    let read_the_rest = async || {
        (
            zone.projects("").await.unwrap(),
            zone.movable_projects().await.unwrap(),
            zone.directories().await.unwrap(),
            zone.directory_projects(RETAIL).await.unwrap(),
            zone.regions().await.unwrap(),
            zone.applications(STOREFRONT).await.unwrap(),
            zone.check_quotas(STOREFRONT, &[owned(["Cloud Virtual Machine", "", "", ""])])
                .await
                .unwrap(),
        )
    };
    vendor.assert_quirks_change_nothing(read_the_rest).await;
}

#[tokio::test]
async fn a_batch_is_understood_when_its_types_drift() {
    let vendor = Vendor::start().await;
    vendor.sandbox.set_quirks(Quirks { drift: true, ..Quirks::default() });
    let (zone, group, uins) = (vendor.zone(), Group::Project(SPARE), [person("night-shift")]);
    assert_eq!(zone.add_members(group, &uins, &owned(["ReadOnly"])).await.unwrap().rejected, []);
    assert_eq!(zone.remove_members(group, &uins).await.unwrap().rejected, []);
    assert_eq!(zone.remove_members(group, &uins).await.unwrap().rejected.len(), 1);
}

#[tokio::test]
async fn a_reply_that_proves_nothing_leaves_a_write_in_doubt() {
    let vendor = Vendor::start().await;
    let without_id = answering(&vendor, json!({})).await;
    let without_result = answering(&vendor, json!({ "RequestId": "r-1" })).await;
    let outcomes = [
        without_id.delete_project(SPARE).await,
        without_result.create_project("New", "").await,
        without_result.file_projects(RETAIL, &owned([SPARE])).await,
        without_result.remove_members(Group::Project(SPARE), &[person("ops-lead")]).await,
    ];
    assert_eq!(outcomes.map(|outcome| outcome.unwrap_err().remedy()), [Remedy::FindOut; 4]);
}

#[tokio::test]
async fn checked_quotas_are_matched_by_name_and_not_by_place() {
    let vendor = Vendor::start().await;
    let rows =
        ["b", "a"].map(|name| json!({ "ProductName": name, "QuotaKey": name, "Success": true }));
    let zone = answering(&vendor, json!({ "QuotaSet": rows })).await;
    let asked = ["a", "b"].map(|name| owned([name, "", "", ""]));
    assert_eq!(each(zone.check_quotas(SPARE, &asked).await, |quota| quota.key), ["a", "b"]);
    assert_eq!(
        zone.check_quotas(SPARE, &asked[..1]).await.unwrap_err().cause,
        Cause::UnreadableReply
    );
}

#[tokio::test]
async fn an_item_that_is_in_neither_list_is_not_taken_for_refused() {
    let vendor = Vendor::start().await;
    let (group, uins) = (Group::Project(SPARE), [person("ops-lead")]);
    let names = [owned(["Cloud Virtual Machine", "", "", ""])];
    let quota = vendor.zone().check_quotas(SPARE, &names).await.unwrap().remove(0);
    let lists = json!({ "RequestId": "r-1", "FailedProjects": [], "FailedUins": [], "Uins": null, "AddList": null });
    let zone = answering(&vendor, lists).await;
    for receipt in [
        zone.file_projects(RETAIL, &owned([SPARE])).await,
        zone.add_members(group, &uins, &owned(["ReadOnly"])).await,
        zone.remove_members(group, &uins).await,
        zone.import_quotas(SPARE, &[(quota, 5)]).await,
    ] {
        assert_eq!(each(receipt.map(|one| one.rejected), |one| one.reason), [None]);
    }
}

#[tokio::test]
async fn a_policy_that_a_member_still_holds_is_not_reported_as_taken_away() {
    let vendor = Vendor::start().await;
    let held = ["ProjectAdmin", "ReadOnly"].map(|name| json!({ "PolicyName": name }));
    let zone = answering(&vendor, json!({ "RequestId": "r-1", "OwnedPolicies": held })).await;
    let receipt =
        zone.set_policies(Group::Project(SPARE), person("ops-lead"), &owned(["ReadOnly"])).await;
    assert_eq!(
        each(receipt.map(|one| one.rejected), |one| (one.part, one.reason)),
        [("ProjectAdmin".to_owned(), None)]
    );
}
