use model::{Amount, Permission, Uin};

use super::{Rule, Terms, TypedRule, rule::rules};
use crate::{
    Desk, Result,
    access::Actor,
    approvals::{Ask, Need},
    credit::Account,
    db::sql,
};

/// What a rule would do, for a person to confirm.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RulePreview {
    pub customer: Account,
    pub terms: Terms,
    pub reason: String,
    /// What it would add as soon as it starts.
    pub first_top_up: Option<Amount>,
    /// Why a second person must approve it.
    pub need: Option<Need>,
}

impl Desk {
    pub async fn preview_top_up_rule(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
        typed: &TypedRule,
    ) -> Result<RulePreview> {
        actor.require(Permission::MoveCredit)?;
        let (terms, reason) = typed.check()?;
        let customer =
            self.with_fresh_credit(self.customer(actor, connection, uin).await?.into()).await?;
        let ask = Ask { amount: terms.monthly_cap, leaves_nothing: false };
        let need = self.need_of(actor, ask, &mut (&self.db).into()).await?;
        Ok(RulePreview {
            first_top_up: self.first_top_up(&customer, terms).await?,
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
    ) -> Result<Option<Amount>> {
        let Some(credit) = customer.credit else { return Ok(None) };
        let any_rule = rules(self.now()).then(customer.row().key.only()).then(sql!("LIMIT 1"));
        let added = any_rule.optional::<Rule>(&self.db).await?.map(|rule| rule.added_this_month);
        terms.top_up_for(credit, added.unwrap_or_default())
    }
}
