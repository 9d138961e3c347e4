//! Tags themselves. A call that names several changes all of them, or none.

use serde::Deserialize;

use super::{comma_list, done, page};
use crate::{
    json::{Fields, fields},
    kingsoft::{
        action::{Action, Context, Takes},
        parameters::Parameters,
    },
    kingsoft_account::{Tag, Tagging},
    refusal::{Outcome, Refusal},
    text::{admits, is_letter_or_digit},
};

const MAX_KEYS: usize = 1000;
const MAX_VALUES_PER_KEY: usize = 1000;
const RESERVED_PREFIX: &str = "ksc";

pub const ACTIONS: &[Action] = &[
    Action::new("CreateTag", Takes::FormOrJson, &["Key", "Value"], create),
    Action::new("DeleteTag", Takes::FormOrJson, &["Tags"], delete),
    Action::new("ListTags", Takes::Form, &["Key", "Value", "Page", "PageSize"], list),
    Action::new("ListTagKeys", Takes::Form, &["TagKey", "Page", "PageSize"], list_keys),
    Action::new("ListTagValues", Takes::Form, &["TagKeys", "Page", "PageSize"], list_values),
];

struct Spelling {
    max_chars: usize,
    /// Allowed beside letters and digits.
    marks: &'static str,
    code: &'static str,
}

const KEY: Spelling = Spelling { max_chars: 128, marks: "+-=._/@:", code: "TagKeyFormatError" };
const VALUE: Spelling =
    Spelling { max_chars: 256, marks: "+-=._/@:(){}（）【】", code: "TagValueFormatError" };

impl Spelling {
    fn check(&self, text: &str) -> Result<(), Refusal> {
        let Self { max_chars, marks, code } = *self;
        let is_allowed = |character| is_letter_or_digit(character) || marks.contains(character);
        if text.chars().count() > max_chars || !text.chars().all(is_allowed) {
            return Err(Refusal::new(
                code,
                format!("Use up to {max_chars} letters, digits or {marks}"),
            ));
        }
        if text.to_ascii_lowercase().starts_with(RESERVED_PREFIX) {
            return Err(Refusal::new(
                "TagPrefixInvalid",
                format!("The prefix {RESERVED_PREFIX} is reserved."),
            ));
        }
        Ok(())
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase", deny_unknown_fields)]
struct Named {
    key: String,
    #[serde(default)]
    value: String,
}

/// Commas in `Value` make several tags.
fn create(context: &mut Context<'_>, parameters: &Parameters) -> Outcome {
    let key = parameters.filled("Key")?;
    let values: Vec<&str> = parameters.text("Value")?.split(',').collect();
    KEY.check(key)?;
    check_room(context.tagging, key, values.len())?;
    for (position, value) in values.iter().enumerate() {
        VALUE.check(value)?;
        if context.tagging.tag(key, value).is_some() || values[..position].contains(value) {
            return Err(Refusal::new("TagAlreadyExists", format!("{key}={value} exists already.")));
        }
    }
    for value in values {
        context.tagging.add_tag(key, value, context.now);
    }
    done()
}

fn check_room(tagging: &Tagging, key: &str, new_values: usize) -> Result<(), Refusal> {
    let values = tagging.tags.iter().filter(|tag| tag.key == key).count();
    if values == 0 && tagging.keys().len() >= MAX_KEYS {
        return Err(Refusal::new(
            "TagKeyLimitExceeded",
            format!("An account has at most {MAX_KEYS} keys."),
        ));
    }
    if values + new_values > MAX_VALUES_PER_KEY {
        return Err(Refusal::new(
            "TagValueLimitExceeded",
            format!("A key has at most {MAX_VALUES_PER_KEY} values."),
        ));
    }
    Ok(())
}

fn delete(context: &mut Context<'_>, parameters: &Parameters) -> Outcome {
    let mut ids = Vec::new();
    for Named { key, value: values } in parameters.filled_list("Tags")? {
        for value in values.split(',') {
            let tag = context.tagging.tag(&key, value);
            let tag = tag.ok_or_else(|| {
                Refusal::new("TagNotExists", format!("There is no tag {key}={value}."))
            })?;
            if context.tagging.is_attached(tag) {
                return Err(Refusal::new(
                    "TagDeleteConflict",
                    format!("{key}={value} is still on a resource."),
                ));
            }
            ids.push(tag.id);
        }
    }
    context.tagging.tags.retain(|tag| !ids.contains(&tag.id));
    done()
}

fn list(context: &mut Context<'_>, parameters: &Parameters) -> Outcome {
    let (key, value) = (parameters.text("Key")?, parameters.text("Value")?);
    let tags = context
        .tagging
        .tags
        .iter()
        .filter(|tag| admits(key, &tag.key) && admits(value, &tag.value));
    let rows = tags.map(|tag| {
        let mut row = row(tag);
        row.extend(fields! {
            "CanDelete": i64::from(!context.tagging.is_attached(tag)),
            "IsBillTag": i64::from(tag.is_for_bills),
        });
        row
    });
    page(context, parameters, "Tags", rows)
}

fn list_keys(context: &mut Context<'_>, parameters: &Parameters) -> Outcome {
    let wanted = parameters.text("TagKey")?;
    let keys = context.tagging.keys().into_iter().filter(|key| admits(wanted, key));
    page(context, parameters, "TagKeys", keys.map(str::to_owned))
}

fn list_values(context: &mut Context<'_>, parameters: &Parameters) -> Outcome {
    let keys = comma_list(parameters.filled("TagKeys")?);
    let tags = context.tagging.tags.iter().filter(|tag| keys.contains(&tag.key.as_str()));
    page(context, parameters, "TagValues", tags.map(row))
}

fn row(tag: &Tag) -> Fields {
    fields! { "Id": tag.id, "Key": tag.key.clone(), "Value": tag.value.clone(), "CreateTime": tag.created_at }
}
