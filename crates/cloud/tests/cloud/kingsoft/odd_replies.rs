use cloud::{quotas::ApplicationFilter, tags::ResourceFilter};
use model::{Cause, Remedy};
use serde_json::{Value, json};

use super::*;

async fn answering(vendor: &Vendor, reply: Value) -> Kingsoft {
    Kingsoft::new(vendor.always_answering(reply).await.access())
}

fn machines() -> ResourceFilter {
    ResourceFilter { kind: "kec".into(), ..ResourceFilter::default() }
}

#[tokio::test]
async fn every_list_is_read_whole_whatever_the_quirks() {
    let vendor = Vendor::start().await;
    let kingsoft = vendor.kingsoft();
    let read_everything = async || {
        (
            kingsoft.tags("").await.unwrap(),
            kingsoft.tag_keys().await.unwrap(),
            kingsoft.tag_values("env").await.unwrap(),
            kingsoft.resources(&machines()).await.unwrap(),
            kingsoft.tags_of("kec", &owned(["kec-web-1"])).await.unwrap(),
            kingsoft.tags_of("kec", &owned(["kec-new-1"])).await.unwrap(),
            kingsoft.products().await.unwrap(),
            kingsoft.quotas("KEC").await.unwrap(),
            kingsoft.quota_by_region("SLB", "quota_slb_instances").await.unwrap(),
            kingsoft.applications(&ApplicationFilter::default()).await.unwrap(),
            kingsoft.application("apply-1").await.unwrap(),
        )
    };
    vendor.assert_quirks_change_nothing(read_everything).await;
}

#[tokio::test]
async fn a_list_that_ignores_the_page_number_is_read_once() {
    let reply = json!({ "Resources": [{ "ResourceUuid": "only" }], "RequestId": "r-1" });
    let kingsoft = answering(&Vendor::start().await, reply).await;
    assert_eq!(each(kingsoft.resources(&machines()).await, |resource| resource.id), ["only"]);
}

#[tokio::test]
async fn a_reply_that_might_hide_a_resources_tag_is_unreadable() {
    let vendor = Vendor::start().await;
    for reply in [
        json!({ "Tags": [] }),
        json!({ "RequestId": "r-1" }),
        json!({ "RequestId": "r-1", "Tags": [{ "ResourceUuid": "mine", "TagKey": "no-id" }] }),
        json!({ "RequestId": "r-1", "Tags": [{ "ResourceUuid": "other", "TagId": 1 }] }),
    ] {
        let outcome =
            answering(&vendor, reply.clone()).await.tags_of("kec", &owned(["mine"])).await;
        assert_eq!(outcome.unwrap_err().cause, Cause::UnreadableReply, "{reply}");
    }
}

#[tokio::test]
async fn a_write_without_a_true_result_is_in_doubt() {
    let vendor = Vendor::start().await;
    for reply in [json!({ "RequestId": "r-1" }), json!({ "RequestId": "r-1", "Result": false })] {
        let outcome = answering(&vendor, reply.clone()).await.create_tag("k", "v").await;
        assert_eq!(outcome.unwrap_err().remedy(), Remedy::FindOut, "{reply}");
    }
}
