use cloud::{projects::Group, tencent::enterprise::Enterprise};
use model::Cause;
use sandbox::Fault;

use super::*;
use crate::harness::*;

#[tokio::test]
async fn a_search_finds_a_project_with_its_directory() {
    let vendor = Vendor::start().await;
    let [found] = vendor.zone().projects("store").await.unwrap().try_into().unwrap();
    assert!(found.created_at.unwrap() < vendor.clock.now());
    assert_eq!(
        [
            found.id,
            found.name,
            found.description,
            found.creator,
            found.directory_id,
            found.directory_name
        ],
        [STOREFRONT, "Storefront", "The online shop", "admin", "org-2", "Online"]
    );
}

#[tokio::test]
async fn a_project_is_created_renamed_and_deleted() {
    let vendor = Vendor::start().await;
    let zone = vendor.zone();
    assert_eq!(zone.is_name_taken("新项目").await, Ok(false));
    let receipt = zone.create_project("新项目", "For now").await.unwrap();
    assert!(receipt.request_id.is_some());
    assert_eq!(zone.is_name_taken("新项目").await, Ok(true));
    assert_eq!(
        each(zone.projects("新").await, |p| [p.id, p.description]),
        [[receipt.new_id.as_str(), "For now"]]
    );

    zone.edit_project(&receipt.new_id, "Renamed", "").await.unwrap();
    assert_eq!(
        each(zone.projects(&receipt.new_id).await, |p| [p.name, p.description]),
        [["Renamed", ""]]
    );
    zone.delete_project(&receipt.new_id).await.unwrap();
    assert_eq!(zone.projects(&receipt.new_id).await.unwrap(), []);
}

#[tokio::test]
async fn projects_are_listed_past_the_first_page() {
    let vendor = Vendor::start().await;
    let (zone, names) = (vendor.zone(), (0..105).map(|n| format!("Bulk {n}")).collect::<Vec<_>>());
    for name in &names {
        zone.create_project(name, "").await.unwrap();
    }
    assert_eq!(each(zone.projects("Bulk").await, |project| project.name), names);
}

#[tokio::test]
async fn a_name_that_is_taken_or_too_long_is_refused() {
    let vendor = Vendor::start().await;
    let zone = vendor.zone();
    assert_eq!(refusal(zone.create_project("Storefront", "").await), "ResourceInUse");
    assert_eq!(refusal(zone.edit_project(SPARE, "Storefront", "").await), "ResourceInUse");
    assert_eq!(
        refusal(zone.create_project(&"n".repeat(65), "").await),
        "InvalidParameter.ProjectNameTooLong"
    );
}

#[tokio::test]
async fn resources_and_then_quotas_keep_a_project_from_being_deleted() {
    let vendor = Vendor::start().await;
    let (zone, group) = (vendor.zone(), Group::Project(PAYMENTS));
    assert_eq!(
        refusal(zone.delete_project(PAYMENTS).await),
        "FailedOperation.ProjectResourceNotEmpty"
    );
    let resources = zone.resources(group, "", "").await.unwrap();
    zone.move_resources(Some(PAYMENTS), None, &resources).await.unwrap();
    assert_eq!(
        refusal(zone.delete_project(PAYMENTS).await),
        "FailedOperation.ProjectQuotaNotEmpty"
    );
    zone.delete_quotas(PAYMENTS, &zone.quotas(group).await.unwrap()).await.unwrap();
    zone.delete_project(PAYMENTS).await.unwrap();
    assert_eq!(
        refusal(zone.delete_project(PAYMENTS).await),
        "ResourceNotFound.ProjectNotFoundError"
    );
}

#[tokio::test]
async fn a_restricted_key_is_told_beforehand_what_it_may_change() {
    let vendor = Vendor::start().await;
    let zone = Enterprise::new(vendor.as_customer().access());
    assert_eq!(each(zone.movable_projects().await, |project| project.name), ["Storefront"]);
    assert_eq!(zone.may(STOREFRONT, "ModifyProjectName").await, Ok(true));
    assert_eq!(zone.may(ANALYTICS, "ModifyProjectName").await, Ok(false));
    zone.edit_project(STOREFRONT, "Shop", "").await.unwrap();
    let denied = [
        zone.edit_project(ANALYTICS, "Mine", "").await,
        zone.create_project("Mine", "").await,
        zone.add_directory(None, "Mine").await,
    ];
    assert_eq!(denied.map(|outcome| outcome.unwrap_err().cause), [Cause::NotPermitted; 3]);
}

#[tokio::test]
async fn a_failed_check_of_a_permission_is_neither_yes_nor_no() {
    let vendor = Vendor::start().await;
    vendor.sandbox.inject("*", usize::MAX, Fault::Error("InternalError".into()));
    let failure = vendor.zone().may(STOREFRONT, "DeleteProject").await.unwrap_err();
    assert_eq!(failure.cause, Cause::VendorFault);
}
