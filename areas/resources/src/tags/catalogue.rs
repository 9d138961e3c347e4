use access::prelude::*;
use connections::Feature;
use workflow::changes::{Change, Report, Why, chosen, one_by_one};

use super::Tag;
use crate::{ResourceDesk, ResourceProblem};

const MAX_KEY_CHARS: usize = 128;
const MAX_VALUE_CHARS: usize = 256;
const KEY_MARKS: &str = "+-=._/@:";
const VALUE_MARKS: &str = "+-=._/@:(){}（）【】";
const RESERVED_PREFIX: &str = "ksc";

pub fn label(tag: &Tag) -> String {
    if tag.value.is_empty() { tag.key.clone() } else { format!("{}: {}", tag.key, tag.value) }
}

impl ResourceDesk {
    /// By key and value. A blank `key` means any.
    pub async fn tags(&self, actor: &Actor, connection: &str, key: &str) -> Result<Vec<Tag>> {
        let mut tags = self.kingsoft(actor, connection, Feature::Tags).await?.1.tags(key).await?;
        tags.sort_by(|one, other| (&one.key, &one.value).cmp(&(&other.key, &other.value)));
        Ok(tags)
    }

    pub async fn tag_keys(&self, actor: &Actor, connection: &str) -> Result<Vec<String>> {
        Ok(self.kingsoft(actor, connection, Feature::Tags).await?.1.tag_keys().await?)
    }

    pub async fn tag_values(&self, actor: &Actor, connection: &str, key: &str) -> Result<Vec<Tag>> {
        Ok(self.kingsoft(actor, connection, Feature::Tags).await?.1.tag_values(key).await?)
    }

    pub async fn chosen_tags(
        &self,
        actor: &Actor,
        connection: &str,
        ids: &[String],
    ) -> Result<Vec<Tag>> {
        chosen("tags", ids, self.tags(actor, connection, "").await?, |tag| tag.id.clone())
    }

    pub async fn create_tag(
        &self,
        actor: &Actor,
        connection: &str,
        key: &str,
        value: &str,
    ) -> Result<Report> {
        actor.require(Permission::ManageProjects)?;
        let (on, account) = self.kingsoft(actor, connection, Feature::Tags).await?;
        let key = input::required_line(key, MAX_KEY_CHARS)
            .and_then(|key| spelt_with(key, KEY_MARKS, ResourceProblem::TagKeyCharacters.into()));
        let value = input::line(value, MAX_VALUE_CHARS).and_then(|value| {
            spelt_with(value, VALUE_MARKS, ResourceProblem::TagValueCharacters.into())
        });
        let mut checks = Checks::default();
        let (key, value) = (checks.field("key", key), checks.field("value", value));
        let (key, value) = key.zip(value).ok_or_else(|| checks.into_error())?;
        if account.tags("").await?.iter().any(|tag| tag.key == key && tag.value == value) {
            return Err(Error::invalid("value", ResourceProblem::TagExists));
        }
        let tag = Tag { key, value, ..Tag::default() };
        let change = Change::new(actor, &on, Action::CreateTag, &label(&tag));
        self.workflow
            .send_change(change, async move { account.create_tag(&tag.key, &tag.value).await })
            .await
    }

    /// One call for each, since the vendor does not say which of several it failed on.
    pub async fn delete_tags(
        &self,
        actor: &Actor,
        connection: &str,
        ids: &[String],
    ) -> Result<Report> {
        actor.require(Permission::ManageProjects)?;
        let (on, account) = self.kingsoft(actor, connection, Feature::Tags).await?;
        let tags = self.chosen_tags(actor, connection, ids).await?;
        let (desk, actor) = (self.clone(), actor.clone());
        let delete = move |tag: Tag| {
            let change = Change::new(&actor, &on, Action::DeleteTags, &label(&tag));
            let (desk, account) = (desk.clone(), account.clone());
            async move {
                if tag.can_delete == Some(false) {
                    return Ok(Report::of_failure(
                        label(&tag),
                        Why::Unsent(ResourceProblem::TagInUse.into()),
                    ));
                }
                desk.workflow
                    .send_change(change, async move { account.delete_tags(&[tag]).await })
                    .await
            }
        };
        one_by_one(tags.into_iter().map(|tag| (label(&tag), tag)).collect(), delete).await
    }
}

/// Beside `marks`, the vendor takes digits and English or Chinese letters.
fn spelt_with(
    text: String,
    marks: &str,
    otherwise: Problem,
) -> std::result::Result<String, Problem> {
    if !text.chars().all(|c| input::is_letter_or_digit(c) || marks.contains(c)) {
        Err(otherwise)
    } else if text.to_ascii_lowercase().starts_with(RESERVED_PREFIX) {
        Err(ResourceProblem::TagReserved.into())
    } else {
        Ok(text)
    }
}
