use std::time::Duration;

use access::{prelude::*, users_without};
use customers::CustomerRow;
use model::{Credit, Page, Paging};
use platform::Marked;
use serde::{Deserialize, Serialize};

use super::circumstances::Circumstances;
use crate::{CreditDesk, CreditProblem, allocations::COUNTED};

/// Trying again at once would repeat what the vendor refused, or undo a person's cancellation.
const REST_AFTER_REFUSAL: Duration = Duration::from_hours(1);

/// When available credit falls below `below`, top up to `target`, by at most `monthly_cap` a month.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Terms {
    pub below: Amount,
    pub target: Amount,
    pub monthly_cap: Amount,
}

/// Why a rule in force would not top up.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, strum::Display, strum::EnumIter,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Hold {
    /// They have left, or are suspended though not overspent, which someone must have meant.
    CustomerStopped,
    /// They have not paid an invoice that has fallen due.
    Overdue,
    AuthorLostRight,
    CapReached,
    /// Its last top-up was refused or cancelled.
    Resting,
    /// A person's request for this customer awaits approval, which can take days.
    RequestWaiting,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Rule {
    pub id: String,
    pub(super) connection_id: i64,
    pub uin: Uin,
    pub customer_name: String,
    /// As mirrored.
    pub available: Option<Amount>,
    pub terms: Terms,
    pub reason: String,
    pub(super) author_id: Option<i64>,
    pub author: String,
    pub awaits_approval: bool,
    /// By any rule of this customer, so that setting a rule anew does not reset its cap.
    pub added_this_month: Amount,
    pub hold: Option<Hold>,
}

impl Terms {
    /// As much of the way to the target as the cap allows.
    pub(super) fn top_up_for(
        self,
        credit: Credit,
        added_this_month: Amount,
    ) -> Result<Option<Amount>> {
        let wanted = self.target.checked_sub(credit.available)?;
        let amount = wanted.min(self.monthly_cap.checked_sub(added_this_month)?).whole_cents();
        Ok((credit.available < self.below && amount.is_positive()).then_some(amount))
    }
}

impl Rule {
    pub(super) fn customer_row(&self) -> CustomerRow {
        CustomerRow { connection_id: self.connection_id, uin: self.uin }
    }

    pub(crate) fn is_triggered(&self) -> bool {
        self.available.is_some_and(|available| available < self.terms.below)
    }
}

impl CreditDesk {
    /// Those in force and those that wait, by customer.
    pub async fn top_up_rules(
        &self,
        actor: &Actor,
        connection: &str,
        paging: Paging,
    ) -> Result<Page<Rule>> {
        let connection = self.connections.connection(actor, connection).await?;
        let current = sql!("WHERE connection_id = ? AND ended_at IS NULL", connection.id);
        self.rules()
            .then(current)
            .page(sql!("ORDER BY sort_name, uin, ordinal"), paging, &self.db)
            .await
    }

    /// At most one in force, then at most one that waits to replace it.
    pub async fn customer_rules(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
    ) -> Result<Vec<Rule>> {
        let customer = self.customers.customer(actor, connection, uin).await?.row();
        self.current_rules(customer, &self.db).await
    }

    pub(crate) async fn load_rule<'a>(
        &self,
        id: &str,
        target: impl Into<Target<'a>>,
    ) -> Result<Rule> {
        self.rules()
            .then(sql!("WHERE id = ?", id))
            .optional(target)
            .await?
            .ok_or(Error::not_found(CreditProblem::NoSuchRule))
    }

    pub(super) async fn current_rules<'a>(
        &self,
        customer: CustomerRow,
        target: impl Into<Target<'a>>,
    ) -> Result<Vec<Rule>> {
        self.rules()
            .then(customer.only())
            .then(sql!("AND ended_at IS NULL ORDER BY ordinal"))
            .all(target)
            .await
    }

    pub(crate) async fn rule_in_force<'a>(
        &self,
        customer: CustomerRow,
        target: impl Into<Target<'a>>,
    ) -> Result<Option<Rule>> {
        self.rules_in_force()
            .then(sql!("AND connection_id = ? AND uin = ?", customer.connection_id, customer.uin))
            .optional(target)
            .await
    }

    pub(crate) fn rules_in_force(&self) -> Sql {
        self.rules().then(sql!("WHERE started_at IS NOT NULL AND ended_at IS NULL"))
    }

    pub(super) fn rules(&self) -> Sql {
        self.rules_in(sql!("top_up_rules"))
    }

    /// `table` is named `top_up_rules`, and has at least its `connection_id`, `uin` and `author_id`.
    pub(super) fn rules_in(&self, table: Sql) -> Sql {
        let top_ups = sql!(
            "FROM allocations WHERE allocations.connection_id = top_up_rules.connection_id
             AND allocations.uin = top_up_rules.uin AND rule_id IS NOT NULL AND"
        );
        sql!("SELECT top_up_rules.*, name, credit_available, (SELECT CAST(COALESCE(SUM(amount), 0) AS BIGINT)")
        .then(top_ups.clone())
        .then(sql!("allocations.created_at >= ? AND", Month::containing(self.now()).starts_at()))
        .then(sql!(COUNTED))
        .then(sql!(") AS added, (SELECT COUNT(*)"))
        .then(top_ups)
        .then(sql!("state IN ('refused', 'cancelled') AND allocations.ended_at > ?) AS is_resting,", self.now() - REST_AFTER_REFUSAL))
        .then(sql!("CASE WHEN left_at IS NOT NULL OR account_status_code = 2 THEN 1 ELSE 0 END AS is_stopped,"))
        .then(sql!(
            "(SELECT COUNT(*) FROM allocations WHERE allocations.connection_id = top_up_rules.connection_id
                 AND allocations.uin = top_up_rules.uin AND state = 'awaiting_approval') AS has_request,"
        ))
        .then(sql!("(SELECT COUNT(*) FROM ("))
        .then((self.overdue_accounts)(self.now()))
        .then(sql!(") AS overdue WHERE overdue.connection_id = top_up_rules.connection_id"))
        .then(sql!("AND overdue.uin = top_up_rules.uin) AS is_overdue,"))
        .then(sql!("CASE WHEN author_id IN ("))
        .then(users_without(Permission::MoveCredit, sql!("top_up_rules.connection_id")))
        .then(sql!(") THEN 1 ELSE 0 END AS lost_right FROM"))
        .then(table)
        .then(sql!("JOIN customers USING (connection_id, uin)"))
    }
}

impl FromRow for Rule {
    fn from_row(row: &Row) -> Result<Self> {
        let terms = Terms {
            below: row.get("below")?,
            target: row.get("target")?,
            monthly_cap: row.get("monthly_cap")?,
        };
        let circumstances = Circumstances::from_row(row)?;
        Ok(Self {
            id: row.get("id")?,
            connection_id: row.get("connection_id")?,
            uin: row.get("uin")?,
            customer_name: row.get("name")?,
            available: row.get("credit_available")?,
            terms,
            reason: row.get("reason")?,
            author_id: row.get("author_id")?,
            author: row.get("author")?,
            awaits_approval: row.get::<Option<Timestamp>>("started_at")?.is_none(),
            added_this_month: circumstances.added_this_month,
            hold: circumstances.hold_on(terms),
        })
    }
}

impl Marked for Rule {
    fn marked(&self) -> impl std::fmt::Debug {
        &self.id
    }
}
