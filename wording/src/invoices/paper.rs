use billing::{
    companies::Account,
    invoices::{Content, Due, Heading, Invoice, Kind, Line},
};
use jiff::Timestamp;
use model::Month;

use super::{InvoiceFormat, title_of};
use crate::{Language, t};

/// A draft or what has been issued, with all that its files show.
#[derive(Clone)]
pub struct Paper {
    pub kind: Kind,
    pub month: Month,
    /// The account that it goes by, in its file's name and its JSON. It is the first unless another is asked for.
    pub account_id: Option<String>,
    /// `None` for a draft.
    pub issued: Option<Heading>,
    pub content: Content,
    pub at: Timestamp,
}

impl Paper {
    pub fn draft(month: Month, content: Content, at: Timestamp) -> Self {
        let account_id = content.accounts.first().map(|account| account.id.clone());
        Self { kind: Kind::Invoice, month, account_id, issued: None, content, at }
    }

    pub fn title(&self) -> String {
        title_of(self.kind, self.content.title)
    }

    pub fn number(&self) -> String {
        self.issued.as_ref().map(|heading| heading.number.clone()).unwrap_or_default()
    }

    pub fn due(&self) -> Due {
        Due::of(&self.content, self.issued.as_ref())
    }

    /// Whether it asks for money.
    pub fn is_payable(&self) -> bool {
        self.kind == Kind::Invoice && self.due().amount.is_positive()
    }

    pub fn how_to_pay(&self) -> Option<String> {
        let text = &self.content.issuer.letterhead.how_to_pay;
        (self.is_payable() && !text.is_empty()).then(|| text.clone())
    }

    /// What a reader must not miss: that it is not, or no longer, a demand for money.
    pub fn stamp(&self) -> Option<String> {
        match self.issued.as_ref().map(|issued| &issued.cancelled_by) {
            None => Some(t!("draft")),
            Some(Some(number)) => Some(t!("paper-cancelled", number = number)),
            Some(None) => self.due().is_settled.then(|| t!("paper-paid")),
        }
    }

    /// The one whose usage this line is for.
    pub fn account_of(&self, line: &Line) -> Option<&Account> {
        self.content.account(line.kind.usage()?.usage.account)
    }

    pub fn language(&self) -> Language {
        self.content.recipient.language.parse().unwrap_or_default()
    }

    pub fn file_name(&self, format: InvoiceFormat) -> String {
        let name = self.issued.as_ref().map_or("draft", |heading| &heading.number);
        let parts = [Some(name.to_owned()), self.account_id.clone(), Some(self.month.to_string())];
        let stem = Vec::from_iter(parts.into_iter().flatten()).join("-");
        // A pattern of numbers may have slashes, and so may another cloud's ids.
        format!(
            "{}{}",
            stem.replace(|c: char| !c.is_alphanumeric() && !"-_.".contains(c), "_"),
            format.ending()
        )
    }
}

impl From<Invoice> for Paper {
    fn from(Invoice { heading, content }: Invoice) -> Self {
        let Heading { kind, month, issued_at: at, .. } = heading;
        Self {
            kind,
            month,
            account_id: heading.account_id.clone(),
            issued: Some(heading),
            content,
            at,
        }
    }
}
