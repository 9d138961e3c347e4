use access::{audit::Topic, prelude::*};
use model::CompanyId;
use strum::IntoEnumIterator;

/// A run of companies, by id, so that the same few queries serve one, some or all.
#[derive(Debug, Clone, Copy)]
pub struct Whose {
    pub(crate) first: CompanyId,
    pub(crate) last: CompanyId,
}

impl Whose {
    pub const ALL: Self = Self { first: CompanyId(0), last: CompanyId(i64::MAX) };

    pub fn of(only: Option<CompanyId>) -> Self {
        only.map_or(Self::ALL, Self::from)
    }

    /// The `WHERE` clause that finds their rows in any table.
    pub fn only(self) -> Sql {
        sql!("WHERE company_id BETWEEN ? AND ?", self.first, self.last)
    }

    /// Rows of `company_id`, `connection_id` and `uin`: the accounts that they own in a month.
    pub fn accounts_in(self, month: Month) -> Sql {
        sql!("SELECT company_id, connection_id, uin FROM company_accounts")
            .then(self.only())
            .then(sql!("AND ? BETWEEN first_month AND last_month", month))
    }
}

impl From<CompanyId> for Whose {
    fn from(id: CompanyId) -> Self {
        Self { first: id, last: id }
    }
}

/// [`Company::is_visible_to`](super::Company::is_visible_to) as a condition, on a column that holds a company's id.
pub fn seeing(actor: &Actor, column: &'static str) -> Sql {
    if !actor.is_limited() {
        return sql!("1 = 1");
    }
    sql!(column)
        .then(sql!(
            "IN (SELECT company_id FROM company_accounts GROUP BY company_id HAVING MIN(CASE WHEN"
        ))
        .then(actor.reaching("connection_id"))
        .then(sql!("THEN 1 ELSE 0 END) = 1)"))
}

/// Holds for the audit entries about the money of a company that the actor may not see. An entry's own
/// connection does not tell, since the company may have gained an account on another since then.
pub fn unseen_entries(actor: &Actor) -> Sql {
    if !actor.is_limited() {
        return sql!("1 = 0");
    }
    let billing = Action::iter().filter(|action| action.topic() == Topic::Billing);
    sql!("action IN (")
        .then_list(billing.map(|action| sql!("?", action)))
        .then(sql!(
            ") AND (COALESCE(allocation_id, '') IN (SELECT 'CO-' || CAST(id AS TEXT) FROM companies WHERE NOT"
        ))
        .then(seeing(actor, "COALESCE(merged_into, id)"))
        .then(sql!(
            ") OR allocation_id IS NULL AND EXISTS (SELECT 1 FROM company_accounts AS owned
                 WHERE owned.connection_id = audit_entries.connection_id AND owned.uin = audit_entries.uin
                     AND first_month = ? AND NOT",
            Month::FIRST
        ))
        .then(seeing(actor, "owned.company_id"))
        .then(sql!("))"))
}
