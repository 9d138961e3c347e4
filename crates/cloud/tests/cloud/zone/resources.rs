use cloud::{projects::Group, tencent::enterprise::Enterprise};
use model::Cause;

use super::*;
use crate::harness::*;

async fn ids(zone: &Enterprise, group: Group<'_>, product: &str, region: &str) -> Vec<String> {
    each(zone.resources(group, product, region).await, |resource| resource.id)
}

#[tokio::test]
async fn resources_are_filtered_by_product_and_region() {
    let vendor = Vendor::start().await;
    let zone = vendor.zone();
    let regions = each(zone.regions().await, |region| [region.code, region.name.english]);
    assert_eq!(regions, [["1", "Singapore"], ["2", "Hong Kong"], ["3", "Frankfurt"]]);
    for (group, all) in [(Group::Project(STOREFRONT), 10), (Group::Directory(RETAIL), 13)] {
        assert_eq!(ids(&zone, group, "", "").await.len(), all);
        assert_eq!(ids(&zone, group, "p_cvm", "2").await, ["ins-web07", "ins-web08", "ins-web09"]);
        let balancers = zone.resources(group, "p_clb", "").await;
        assert_eq!(
            each(balancers, |r| [
                r.id,
                r.name,
                r.product_name,
                r.region_name.english,
                r.project_name
            ]),
            [["lb-front01", "front01", "Cloud Load Balancer", "Singapore", "Storefront"]]
        );
    }
}

#[tokio::test]
async fn resources_move_between_projects_out_and_back_in() {
    let vendor = Vendor::start().await;
    let (zone, spare) = (vendor.zone(), Group::Project(SPARE));
    let moving = zone.resources(Group::Project(ANALYTICS), "p_cvm", "").await.unwrap();
    zone.move_resources(Some(ANALYTICS), Some(SPARE), &moving).await.unwrap();
    assert_eq!(ids(&zone, Group::Project(ANALYTICS), "", "").await, ["crs-cache01"]);
    assert_eq!(ids(&zone, spare, "", "").await, ["ins-etl01", "ins-etl02"]);
    zone.move_resources(Some(SPARE), None, &moving).await.unwrap();
    assert!(ids(&zone, spare, "", "").await.is_empty());
    zone.move_resources(None, Some(SPARE), &moving[1..]).await.unwrap();
    assert_eq!(ids(&zone, spare, "", "").await, ["ins-etl02"]);
}

#[tokio::test]
async fn a_refused_move_leaves_every_resource_where_it_was() {
    let vendor = Vendor::start().await;
    let (zone, analytics) = (vendor.zone(), Group::Project(ANALYTICS));
    let held = zone.resources(analytics, "", "").await.unwrap();
    for (from, to, code) in [
        (Some(ANALYTICS), PAYMENTS, "LimitExceeded"),
        (Some(STOREFRONT), SPARE, "ResourceNotFound.ProjectResourceNotFound"),
        (None, SPARE, "FailedOperation.ProjectCountError"),
    ] {
        assert_eq!(refusal(zone.move_resources(from, Some(to), &held).await), code);
    }
    assert_eq!(zone.resources(analytics, "", "").await.unwrap(), held);
}

#[tokio::test]
async fn a_move_with_no_project_at_either_end_is_not_sent() {
    let vendor = Vendor::start().await;
    let failure = vendor.zone().move_resources(None, None, &[]).await.unwrap_err();
    assert_eq!((failure.cause, vendor.sandbox.calls()), (Cause::Refused, Vec::new()));
}
