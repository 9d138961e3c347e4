use model::Cause;
use serde_json::{Value, json};

use super::{Body, Kingsoft, TAGS};
use crate::{
    Receipt, Result,
    parameters::given,
    record::{Decoded, Record, Text},
    reply::Reply,
    tags::Tag,
    transport::Action,
};

const LIST: Action = Action::read("ListTags", 5);
const KEYS: Action = Action::read("ListTagKeys", 5);
const VALUES: Action = Action::read("ListTagValues", 5);
const CREATE: Action = Action::write("CreateTag", 5);
const DELETE: Action = Action::write("DeleteTag", 5);

impl Kingsoft {
    /// An empty key matches any.
    pub async fn tags(&self, key: &str) -> Result<Vec<Tag>> {
        let (client, parameters) = (self.client(TAGS, Body::Form), given(json!({ "Key": key })));
        client.pages(LIST, parameters, "Tags", tag).all_distinct(key_and_value).await
    }

    pub async fn tag_keys(&self) -> Result<Vec<String>> {
        let client = self.client(TAGS, Body::Form);
        let pages = client.pages(KEYS, json!({}), "TagKeys", |Text(key)| Ok(key.clone()));
        pages.all_distinct(String::clone).await
    }

    pub async fn tag_values(&self, key: &str) -> Result<Vec<Tag>> {
        let (client, parameters) = (self.client(TAGS, Body::Form), json!({ "TagKeys": key }));
        client.pages(VALUES, parameters, "TagValues", tag).all_distinct(key_and_value).await
    }

    pub async fn create_tag(&self, key: &str, value: &str) -> Result<Receipt> {
        let parameters = given(json!({ "Key": key, "Value": value }));
        receipt(&self.client(TAGS, Body::JsonOrForm).call(CREATE, &parameters).await?)
    }

    pub async fn delete_tags(&self, tags: &[Tag]) -> Result<Receipt> {
        let name = |tag: &Tag| json!({ "Key": tag.key, "Value": tag.value });
        let parameters = json!({ "Tags": tags.iter().map(name).collect::<Value>() });
        receipt(&self.client(TAGS, Body::JsonOrForm).call(DELETE, &parameters).await?)
    }
}

/// A false `Result` does not say that no part of the change was made, so it is no refusal.
pub(super) fn receipt(reply: &Reply) -> Result<Receipt> {
    match reply.decode(|fields| Ok(fields.flag("Result")))? {
        Some(true) => Ok(reply.receipt()),
        Some(false) => Err(reply.failure(Cause::VendorFault, "Result is false, with no reason")),
        None => Err(reply.failure(Cause::UnreadableReply, "Result is not given")),
    }
}

/// The fields' names start with `Tag` where a tag is listed for a resource.
pub(super) fn tag(row: &Record) -> Decoded<Tag> {
    Ok(Tag {
        id: row.first_text(&["TagId", "Id"]),
        key: row.first_text(&["TagKey", "Key"]),
        value: row.first_text(&["TagValue", "Value"]),
        created_at: row.time("CreateTime"),
        can_delete: row.flag("CanDelete"),
        is_for_bills: row.flag("IsBillTag") == Some(true),
    })
}

fn key_and_value(tag: &Tag) -> (String, String) {
    (tag.key.clone(), tag.value.clone())
}
