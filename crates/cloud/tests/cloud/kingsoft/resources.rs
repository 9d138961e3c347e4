use cloud::tags::ResourceFilter;
use model::Cause;
use serde_json::json;

use super::*;

async fn held(kingsoft: &Kingsoft, id: &str) -> Vec<String> {
    each(
        kingsoft.tags_of("kec", &owned([id])).await.map(|mut held| held.remove(id).unwrap()),
        label,
    )
}

async fn tag_ids(kingsoft: &Kingsoft, key: &str) -> Vec<String> {
    each(kingsoft.tag_values(key).await, |tag| tag.id)
}

#[tokio::test]
async fn resources_are_found_by_type_project_region_and_tag() {
    let all = || ResourceFilter { kind: "kec".into(), ..ResourceFilter::default() };
    let tagged = |value: Option<&str>| ResourceFilter {
        tag_key: "env".into(),
        tag_value: value.map(Into::into),
        ..all()
    };
    for (_vendor, kingsoft) in under_both_signatures().await {
        for (filter, ids) in [
            (all(), "kec-web-1 kec-web-2 kec-etl-1 kec-new-1"),
            (ResourceFilter { kind: "eip".into(), ..all() }, "eip-front-1"),
            (ResourceFilter { project_ids: owned(["7", "8"]).into(), ..all() }, "kec-lab-1"),
            (ResourceFilter { region_id: "cn-shanghai-2".into(), ..all() }, "kec-etl-1"),
            (tagged(None), "kec-web-1 kec-web-2 kec-etl-1"),
            (tagged(Some("production")), "kec-web-1 kec-web-2"),
            (tagged(Some("")), ""),
        ] {
            assert_eq!(
                each(kingsoft.resources(&filter).await, |resource| resource.id).join(" "),
                ids
            );
        }
        let etl = kingsoft.resources(&tagged(Some("staging"))).await.unwrap().remove(0);
        assert_eq!([etl.region_id, etl.region_name], ["cn-shanghai-2", "上海"]);
        assert_eq!(
            each(Ok(etl.tags), |tag| [tag.id, tag.key, tag.value]),
            [["2", "env", "staging"], ["4", "team", "data"]]
        );
    }
}

#[tokio::test]
async fn the_tags_of_several_resources_are_read_with_an_entry_for_each() {
    let vendor = Vendor::start().await;
    vendor.sandbox.tag_in_console("kec-web-2", "env", "staging");
    let ids = owned(["kec-web-2", "kec-new-1", "kec-web-2"]);
    let held = vendor.kingsoft().tags_of("kec", &ids).await.unwrap().into_iter();
    let held: Vec<_> = held.map(|(id, tags)| [id, each(Ok(tags), label).join(" ")]).collect();
    assert_eq!(held, [["kec-new-1", ""], ["kec-web-2", "env=staging team=web"]]);
}

#[tokio::test]
async fn the_tags_of_many_resources_are_read_ten_at_a_time() {
    let ids = Vec::from_iter((0..23).map(|number| format!("kec-{number:02}")));
    let known = ids.clone();
    // Each tag tells whose it is, and how many resources its call asked about.
    let reply = move |body: String| {
        let asked = Vec::from_iter(known.iter().filter(|id| body.contains(id.as_str())));
        let count = asked.len().to_string();
        let row = |id| json!({ "ResourceUuid": id, "TagId": 1, "TagKey": id, "TagValue": count });
        json!({ "RequestId": "r-1", "Tags": Vec::from_iter(asked.iter().map(row)) }).to_string()
    };
    let kingsoft = Kingsoft::new(Vendor::start().await.answering_each(reply).await.access());
    let held = kingsoft.tags_of("kec", &ids).await.unwrap();
    for (index, id) in ids.iter().enumerate() {
        let asked = if index < 20 { 10 } else { 3 };
        assert_eq!(each(Ok(held[id].clone()), label), [format!("{id}={asked}")]);
    }
}

#[tokio::test]
async fn detaching_keeps_the_other_tags_and_replacing_does_not() {
    for (_vendor, kingsoft) in under_both_signatures().await {
        let (env, team) = (tag_ids(&kingsoft, "env").await, tag_ids(&kingsoft, "team").await);
        kingsoft.detach_tags("kec", "kec-web-1", &team[..1]).await.unwrap();
        assert_eq!(held(&kingsoft, "kec-web-1").await, ["env=production", "cost-centre=1001"]);
        kingsoft
            .replace_tags("kec", "kec-web-1", &[env[1].clone(), team[1].clone()])
            .await
            .unwrap();
        assert_eq!(held(&kingsoft, "kec-web-1").await, ["env=staging", "team=data"]);
        assert_eq!(held(&kingsoft, "kec-web-2").await, ["env=production", "team=web"]);
        kingsoft.replace_tags("kec", "kec-web-1", &[]).await.unwrap();
        assert!(held(&kingsoft, "kec-web-1").await.is_empty());
    }
}

#[tokio::test]
async fn a_refused_replacement_drops_no_tag() {
    let vendor = Vendor::start().await;
    let kingsoft = vendor.kingsoft();
    let many: Vec<_> = (0..51).map(|n| n.to_string()).collect();
    kingsoft.create_tag("many", &many.join(",")).await.unwrap();
    let (env, many) = (tag_ids(&kingsoft, "env").await, tag_ids(&kingsoft, "many").await);
    for (kind, ids, code) in [
        ("kec", &env[..], "CannotAttachSameKeyTag"),
        ("kec", &many, "ResourceBindTagCountLimitExceed"),
        ("kec", &owned(["404"]), "TagNotExists"),
        ("eip", &env[..1], "ResourceNotExists"),
        ("toaster", &env[..1], "ResourceTypeInvalid"),
    ] {
        assert_eq!(refusal(kingsoft.replace_tags(kind, "kec-web-2", ids).await), code);
    }
    assert_eq!(held(&kingsoft, "kec-web-2").await, ["env=production", "team=web"]);
}

#[tokio::test]
async fn an_id_with_a_comma_is_not_sent() {
    let vendor = Vendor::start().await;
    let outcome = vendor.kingsoft().replace_tags("kec", "kec-web-1,kec-web-2", &[]).await;
    assert_eq!((outcome.unwrap_err().cause, vendor.sandbox.calls()), (Cause::Refused, Vec::new()));
}
