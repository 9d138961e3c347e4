use cloud::{
    Signature,
    tencent::{billing::Billing, public_projects::PublicProjects},
};
use model::Cause;
use sandbox::Fault;

use crate::harness::*;

/// The `tag` service, and API 2.0 with each of its signatures.
fn every_api(vendor: &Vendor) -> [PublicProjects; 3] {
    [
        PublicProjects::new(vendor.client().access()),
        PublicProjects::legacy(vendor.signing(Signature::HmacSha256).access()),
        PublicProjects::legacy(vendor.signing(Signature::HmacSha1).access()),
    ]
}

#[tokio::test]
async fn every_api_lists_the_same_projects_and_knows_the_disabled_one() {
    let vendor = Vendor::start().await;
    let apis = every_api(&vendor);
    let expected = apis[0].projects().await.unwrap();
    let states: Vec<_> = expected.iter().map(|p| (p.name.as_str(), p.is_disabled)).collect();
    assert_eq!(states, [("Marketing", false), ("Internal", false), ("Migration2024", true)]);
    for api in apis {
        assert_eq!(api.projects().await.unwrap(), expected);
        vendor.assert_quirks_change_nothing(async || api.projects().await.unwrap()).await;
    }
}

#[tokio::test]
async fn a_customer_has_projects_of_its_own() {
    let vendor = Vendor::start().await;
    let partners = every_api(&vendor)[0].projects().await.unwrap().remove(0);
    let own = PublicProjects::new(vendor.as_customer().access());
    assert_eq!(each(own.projects().await, |project| project.name), ["Production", "Staging"]);
    assert_eq!(refusal(own.set_disabled(&partners.id, true).await), "ResourceNotFound");
}

#[tokio::test]
async fn a_project_is_created_edited_disabled_and_enabled() {
    let vendor = Vendor::start().await;
    for (number, api) in every_api(&vendor).into_iter().enumerate() {
        let latest = async || api.projects().await.unwrap().pop().unwrap();
        let id = api.create_project(&format!("项目{number}"), "a&b=c 100%").await.unwrap().new_id;
        let created = latest().await;
        assert_eq!([&created.id, &created.description], [&id, "a&b=c 100%"]);

        let name = format!("Renamed{number}");
        api.edit_project(&id, &name, "").await.unwrap();
        for is_disabled in [true, false] {
            api.set_disabled(&id, is_disabled).await.unwrap();
            let now = latest().await;
            assert_eq!(
                (&now.name, now.description.as_str(), now.is_disabled),
                (&name, "", is_disabled)
            );
        }
    }
}

#[tokio::test]
async fn the_documented_obstacles_are_definite_refusals() {
    let vendor = Vendor::start().await;
    let [tag, legacy, _] = every_api(&vendor);
    let disabled = tag.projects().await.unwrap().remove(2).id;
    assert_eq!(
        refusal(tag.create_project("Marketing", "").await),
        "InvalidParameter.ProjectNameExisted"
    );
    assert_eq!(refusal(legacy.create_project("two words", "").await), "4000");
    for (outcome, own_code) in [
        (legacy.create_project("Marketing", "").await, "(1036)"),
        (legacy.edit_project(&disabled, "Other", "").await, "(1072)"),
        (legacy.set_disabled("7", true).await, "(1000)"),
    ] {
        assert!(outcome.as_ref().unwrap_err().message.starts_with(own_code), "{outcome:?}");
        assert_eq!(refusal(outcome), "5100");
    }
}

#[tokio::test]
async fn an_account_that_is_full_refuses_another_project() {
    let vendor = Vendor::start().await;
    let [tag, legacy, _] = every_api(&vendor);
    for number in 3..500 {
        tag.create_project(&format!("P{number}"), "").await.unwrap();
    }
    assert_eq!(refusal(tag.create_project("Last", "").await), "FailedOperation.ProjectNumExceed");
    assert_eq!(refusal(legacy.create_project("Last", "").await), "5100");
}

#[tokio::test]
async fn a_creation_that_only_found_an_old_project_is_refused() {
    let vendor = Vendor::start().await;
    let reply = r#"{"Response": {"ProjectId": 7, "IsNew": 0, "RequestId": "r-1"}}"#;
    let api = PublicProjects::new(vendor.always_answering(reply).await.access());
    assert_eq!(api.create_project("Old", "").await.unwrap_err().cause, Cause::Refused);
}

#[tokio::test]
async fn api_2_gives_the_same_balance_even_when_the_read_is_repeated() {
    let vendor = Vendor::start().await;
    let current = Billing::new(vendor.as_customer().access()).balance().await.unwrap();
    // The first attempt spends its nonce.
    vendor.sandbox.inject("*", 1, Fault::LoseReply);
    let legacy = Billing::legacy(vendor.as_customer().access()).balance().await.unwrap();
    assert!(current.available.is_positive());
    assert_eq!((legacy.available, legacy.uin), (current.available, None));
}
