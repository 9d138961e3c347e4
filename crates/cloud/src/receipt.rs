/// The vendor's confirmation of a write.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Receipt {
    pub request_id: Option<String>,
    /// Of what was created. Empty where the action gives none.
    pub new_id: String,
    pub rejected: Vec<Rejected>,
}

/// An item of a batch that the vendor listed as failed, or left out of its list of successes.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Rejected {
    /// A UIN, a project's id or a quota's key.
    pub item: String,
    /// The policy that a person was not given, or empty.
    pub part: String,
    /// The vendor's words, if it gave any.
    pub reason: String,
}

impl Rejected {
    pub(crate) fn unexplained(item: String) -> Self {
        Self { item, ..Self::default() }
    }
}
