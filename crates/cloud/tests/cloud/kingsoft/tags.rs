use model::Cause;

use super::*;

#[tokio::test]
async fn tags_are_listed_with_what_may_be_done_to_them() {
    for (_vendor, kingsoft) in under_both_signatures().await {
        let tags = kingsoft.tags("").await.unwrap();
        let those = |test: fn(&Tag) -> bool| {
            tags.iter().filter(|tag| test(tag)).cloned().map(label).collect::<Vec<_>>()
        };
        assert_eq!(those(|tag| tag.created_at.is_some()).len(), 6);
        assert_eq!(those(|tag| tag.can_delete != Some(false)), ["unused=yes"]);
        assert_eq!(those(|tag| tag.is_for_bills), ["cost-centre=1001"]);
        assert_eq!(kingsoft.tag_keys().await.unwrap(), ["cost-centre", "env", "team", "unused"]);
        assert_eq!(each(kingsoft.tags("team").await, label), ["team=web", "team=data"]);
        assert_eq!(
            each(kingsoft.tag_values("env").await, label),
            ["env=production", "env=staging"]
        );
    }
}

#[tokio::test]
async fn tags_are_created_and_deleted_with_every_allowed_mark_or_no_value() {
    for (_vendor, kingsoft) in under_both_signatures().await {
        let (key, value) = ("部门+-=._/@:", "研发(){}（）【】+");
        kingsoft.create_tag(key, value).await.unwrap();
        kingsoft.create_tag(key, "").await.unwrap();
        assert_eq!(each(kingsoft.tag_values(key).await, |tag| tag.value), [value, ""]);
        kingsoft.delete_tags(&kingsoft.tags(key).await.unwrap()).await.unwrap();
        assert_eq!(kingsoft.tags(key).await.unwrap(), []);
    }
}

#[tokio::test]
async fn a_tag_that_breaks_a_rule_is_refused() {
    let vendor = Vendor::start().await;
    let (kingsoft, longest_key, longest_value) =
        (vendor.kingsoft(), "键".repeat(128), "值".repeat(256));
    kingsoft.create_tag(&longest_key, &longest_value).await.unwrap();
    for (key, value, code) in [
        ("", "v", "Parameters_error"),
        ("a(b)", "v", "TagKeyFormatError"),
        (&format!("{longest_key}k"), "v", "TagKeyFormatError"),
        ("k", "two words", "TagValueFormatError"),
        ("k", &format!("{longest_value}v"), "TagValueFormatError"),
        ("ksc-own", "v", "TagPrefixInvalid"),
        ("k", "ksc", "TagPrefixInvalid"),
        ("env", "staging", "TagAlreadyExists"),
    ] {
        assert_eq!(refusal(kingsoft.create_tag(key, value).await), code, "{key}={value}");
    }
}

#[tokio::test]
async fn one_tag_in_use_keeps_a_whole_batch_from_being_deleted() {
    let vendor = Vendor::start().await;
    let kingsoft = vendor.kingsoft();
    let tags = kingsoft.tags("").await.unwrap();
    let unused_first: Vec<_> = tags.iter().rev().cloned().collect();
    assert_eq!(refusal(kingsoft.delete_tags(&unused_first).await), "TagDeleteConflict");
    let unknown = Tag { key: "unknown".into(), ..Tag::default() };
    assert_eq!(refusal(kingsoft.delete_tags(&[unknown]).await), "TagNotExists");
    assert_eq!(kingsoft.tags("").await.unwrap(), tags);
}

#[tokio::test]
async fn a_keys_values_are_read_past_the_first_page_up_to_their_limit() {
    let vendor = Vendor::start().await;
    let (kingsoft, values) =
        (vendor.kingsoft(), (0..1000).map(|n| n.to_string()).collect::<Vec<_>>());
    kingsoft.create_tag("serial", &values.join(",")).await.unwrap();
    assert_eq!(each(kingsoft.tags("serial").await, |tag| tag.value), values);
    assert_eq!(each(kingsoft.tag_values("serial").await, |tag| tag.value), values);
    assert_eq!(refusal(kingsoft.create_tag("serial", "more").await), "TagValueLimitExceeded");
}

#[tokio::test]
async fn a_key_without_rights_is_not_permitted() {
    let vendor = Vendor::start().await;
    let failure = Kingsoft::new(vendor.as_customer().access()).tags("").await.unwrap_err();
    assert_eq!(failure.cause, Cause::NotPermitted);
}

#[tokio::test]
async fn keys_are_read_past_the_first_page_up_to_their_limit() {
    let vendor = Vendor::start().await;
    let kingsoft = vendor.kingsoft();
    for number in 4..1000 {
        kingsoft.create_tag(&format!("k{number}"), "").await.unwrap();
    }
    assert_eq!(kingsoft.tag_keys().await.unwrap().len(), 1000);
    assert_eq!(refusal(kingsoft.create_tag("more", "").await), "TagKeyLimitExceeded");
    kingsoft.create_tag("env", "more").await.unwrap();
}
