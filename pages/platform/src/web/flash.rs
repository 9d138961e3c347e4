//! What a form leaves in the session for one showing of the next page.

use platform::Result;
use urls::path_of;
use wording::Notice;

use super::{Draft, Request, draft::REVIEW};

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

    /// For a form that has led to a preview, to which [`Draft::url_behind`] leads back.
    pub async fn keep_draft_behind(&self, preview_id: &str, draft: Draft) -> Result<()> {
        self.leave_draft(draft.hidden(REVIEW, preview_id)).await
    }

    /// The one that was left for this page. A review stays, so that its address can be reloaded.
    pub(super) async fn take_draft(&self) -> Result<Option<Draft>> {
        let is_here = |draft: &Draft| path_of(&draft.url) == path_of(&self.url);
        if let Some(id) = self.query::<String>(REVIEW) {
            let drafts: Vec<Draft> = self.recall(DRAFTS_KEY).await?.unwrap_or_default();
            let is_named =
                |draft: &Draft| is_here(draft) && draft.value(REVIEW).as_ref() == Some(&id);
            return Ok(drafts.into_iter().find(is_named));
        }
        Ok(self.take(DRAFTS_KEY, |draft| is_here(draft) && !draft.is_under_review()).await?.pop())
    }

    /// A form that is done with must not come back as its review.
    pub(super) async fn drop_draft(&self, url: &str) -> Result<()> {
        self.take(DRAFTS_KEY, |draft: &Draft| path_of(&draft.url) == path_of(url)).await.map(drop)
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
