/// The vendor's confirmation of a write.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Receipt {
    pub request_id: Option<String>,
    /// Of what was created. Empty where the action gives none.
    pub new_id: String,
    pub rejected: Vec<Rejected>,
}

/// An item of a batch that the vendor did not confirm.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Rejected {
    /// A UIN, a project's id or a quota's key.
    pub item: String,
    /// One of a person's policies, or empty.
    pub part: String,
    /// The vendor's words, which may be empty. `None` where it did not even list the item as
    /// failed, so that it may have been done.
    pub reason: Option<String>,
}

impl Rejected {
    /// For an item that a reply's two lists name as done, as failed, or not at all.
    pub(crate) fn unless_done(item: &str, is_done: bool, has_failed: bool) -> Option<Self> {
        let reason = has_failed.then(String::new);
        (has_failed || !is_done).then(|| Self {
            item: item.to_owned(),
            part: String::new(),
            reason,
        })
    }
}
