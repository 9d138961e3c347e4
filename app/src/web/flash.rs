//! What a form leaves in the session for one showing of the next page.

use desk::Result;

use super::{Draft, Notice, Request};
use crate::urls::path_of;

const DRAFTS_KEY: &str = "drafts";
const NOTICES_KEY: &str = "notices";
/// More than one, so that a mistyped password does not push out the form that waits behind it.
const MAX_DRAFTS: usize = 3;

impl Request {
    pub(super) async fn leave_draft(&self, draft: Draft) -> Result<()> {
        // Its query may hold a link's token, which is stored nowhere in the clear.
        let path = path_of(&draft.url).to_owned();
        let draft = draft.moved_to(path);
        let mut drafts: Vec<Draft> = self.recall(DRAFTS_KEY).await?.unwrap_or_default();
        drafts.retain(|other| path_of(&other.url) != path_of(&draft.url));
        drafts.insert(0, draft);
        drafts.truncate(MAX_DRAFTS);
        self.remember(DRAFTS_KEY, drafts).await
    }

    /// The one that was left for this page.
    pub(super) async fn take_draft(&self) -> Result<Option<Draft>> {
        self.take(DRAFTS_KEY, |draft: &Draft| path_of(&draft.url) == path_of(&self.url))
            .await
            .map(|mut drafts| drafts.pop())
    }

    pub(super) async fn leave_notices(&self, notices: Vec<Notice>) -> Result<()> {
        self.remember(NOTICES_KEY, notices).await
    }

    pub(super) async fn take_notices(&self) -> Result<Vec<Notice>> {
        self.take(NOTICES_KEY, |_| true).await
    }

    async fn take<T>(&self, key: &str, is_wanted: impl Fn(&T) -> bool) -> Result<Vec<T>>
    where
        T: serde::Serialize + serde::de::DeserializeOwned,
    {
        let all: Vec<T> = self.recall(key).await?.unwrap_or_default();
        let (taken, left): (Vec<T>, Vec<T>) =
            all.into_iter().partition(|item| is_wanted(item) && !self.is_background);
        if !taken.is_empty() {
            self.remember(key, left).await?;
        }
        Ok(taken)
    }
}
