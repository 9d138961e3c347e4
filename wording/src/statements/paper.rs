use billing::statements::{Content, Due, Heading, Kind, Statement};
use jiff::Timestamp;
use model::{Month, Uin};

use super::StatementFormat;
use crate::{Language, t};

/// A draft or what has been issued, with all that its files show.
pub struct Paper {
    pub kind: Kind,
    pub month: Month,
    pub uin: Uin,
    /// `None` for a draft.
    pub issued: Option<Heading>,
    pub content: Content,
    pub at: Timestamp,
}

impl Paper {
    pub fn number(&self) -> String {
        self.issued.as_ref().map(|heading| heading.number.clone()).unwrap_or_default()
    }

    pub fn due(&self) -> Due {
        Due::of(&self.content, self.issued.as_ref())
    }

    /// What a reader must not miss: that it is not, or no longer, a demand for money.
    pub fn stamp(&self) -> Option<String> {
        match self.issued.as_ref().map(|issued| &issued.cancelled_by) {
            None => Some(t!("draft")),
            Some(Some(number)) => Some(t!("paper-cancelled", number = number)),
            Some(None) => self.due().is_settled.then(|| t!("paper-paid")),
        }
    }

    pub fn language(&self) -> Language {
        self.content.recipient.language.parse().unwrap_or_default()
    }

    pub fn file_name(&self, format: StatementFormat) -> String {
        let name = self.issued.as_ref().map_or("draft", |heading| &heading.number);
        format!("{name}-{}-{}.{format}", self.uin, self.month)
    }
}

impl From<Statement> for Paper {
    fn from(Statement { heading, content }: Statement) -> Self {
        let Heading { kind, month, uin, issued_at: at, .. } = heading;
        Self { kind, month, uin, issued: Some(heading), content, at }
    }
}
