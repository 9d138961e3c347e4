use access::prelude::*;
use customers::Account;
use platform::db::Setting;
use workflow::approvals::Need;

use super::{Hold, PauseSwitch, Terms, TypedRule, circumstances::Circumstances};
use crate::{CreditDesk, requests::Ask};

/// What a rule would do, for a person to confirm.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RulePreview {
    pub customer: Account,
    pub terms: Terms,
    pub reason: String,
    pub first_top_up: FirstTopUp,
    /// Why a second person must approve it.
    pub need: Option<Need>,
}

/// What a rule would do as soon as it starts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum FirstTopUp {
    #[default]
    NotNeeded,
    Adds(Amount),
    Paused,
    OnHold(Hold),
}

impl CreditDesk {
    pub async fn preview_top_up_rule(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
        typed: &TypedRule,
    ) -> Result<RulePreview> {
        actor.require(Permission::MoveCredit)?;
        let (terms, reason) = typed.check()?;
        let customer = self
            .customers
            .with_fresh_credit(self.customers.customer(actor, connection, uin).await?.into())
            .await?;
        let ask = Ask { amount: terms.monthly_cap, leaves_nothing: false };
        let need = self.need_of(actor, ask, &mut (&self.db).into()).await?;
        Ok(RulePreview {
            first_top_up: self.first_top_up(&customer, terms, actor.user_id()).await?,
            customer,
            terms,
            reason,
            need,
        })
    }

    pub(crate) async fn first_top_up(
        &self,
        customer: &Account,
        terms: Terms,
        author_id: Option<i64>,
    ) -> Result<FirstTopUp> {
        if PauseSwitch::load(&self.db).await?.0.is_some() {
            return Ok(FirstTopUp::Paused);
        }
        let proposed = sql!(
            "(SELECT CAST(? AS BIGINT) AS connection_id, CAST(? AS BIGINT) AS uin,
                 CAST(? AS BIGINT) AS author_id) AS top_up_rules",
            customer.connection_id,
            customer.uin,
            author_id,
        );
        let found: Circumstances = self.rules_in(proposed).one(&self.db).await?;
        Ok(match (found.hold_on(terms), customer.credit) {
            (Some(hold), _) => FirstTopUp::OnHold(hold),
            (None, Some(credit)) => terms
                .top_up_for(credit, found.added_this_month)?
                .map_or(FirstTopUp::NotNeeded, FirstTopUp::Adds),
            (None, None) => FirstTopUp::NotNeeded,
        })
    }
}
