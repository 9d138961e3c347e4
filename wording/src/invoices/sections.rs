//! An invoice's lines under their headings, as its page and its PDF both show them.

use billing::{
    companies::Account,
    invoices::{Content, Line, LineKind, Title},
};
use model::Cash;

use crate::t;

pub struct Section<'a> {
    pub heading: Option<String>,
    pub lines: Vec<&'a Line>,
    /// Of one account's usage, where the invoice has several accounts.
    pub total: Option<Cash>,
}

pub fn sections(content: &Content) -> Vec<Section<'_>> {
    let has_several = content.accounts.len() > 1;
    let named =
        |account: &Account| t!("paper-account-named", id = &account.id, name = &account.name);
    let heading = |line: &Line| {
        let account = line.kind.usage().and_then(|priced| content.account(priced.usage.account));
        match (&line.kind, account) {
            (LineKind::Usage(_), Some(account)) if content.title != Title::Statement => {
                Some(named(account))
            }
            (LineKind::Usage(_), _) => Some(t!("paper-usage")),
            (_, Some(account)) if has_several => {
                Some(format!("{} · {}", t!("paper-late"), named(account)))
            }
            (kind, _) if kind.late_month().is_some() => Some(t!("paper-late")),
            (
                LineKind::Tiers
                | LineKind::Minimum { .. }
                | LineKind::Item(_)
                | LineKind::CreditCarried { .. },
                _,
            ) => Some(t!("paper-items")),
            _ => None,
        }
    };
    let groups = content.figures.lines.chunk_by(|one, next| heading(one) == heading(next));
    let sections = groups.map(|lines| {
        let is_an_accounts = has_several && matches!(lines[0].kind, LineKind::Usage(_));
        let total =
            Cash::sums(lines.iter().map(|line| line.amount)).ok().and_then(|mut sums| sums.pop());
        Section {
            heading: heading(&lines[0]),
            lines: lines.iter().collect(),
            total: total.filter(|_| is_an_accounts),
        }
    });
    sections.collect()
}
