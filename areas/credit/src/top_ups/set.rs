use access::prelude::*;
use customers::{CustomerProblem, Standing};
use platform::{db::to_json, form::Form, readable_id};
use serde::Deserialize;

use super::{Hold, Rule, Terms};
use crate::{
    CreditDesk, CreditProblem,
    allocations::MAX_REASON_CHARS,
    requests::{Ask, Subject},
};

#[derive(Debug, Clone, Deserialize, Form)]
pub struct TypedRule {
    pub below: String,
    pub target: String,
    pub monthly_cap: String,
    pub reason: String,
}

impl CreditDesk {
    /// It needs approval whenever an allocation of its monthly cap would. Until then the
    /// customer's old rule stays in force.
    pub async fn set_top_up_rule(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
        typed: &TypedRule,
    ) -> Result<Rule> {
        actor.require(Permission::MoveCredit)?;
        let customer = self.customers.customer(actor, connection, uin).await?;
        let (terms, reason) = typed.check()?;
        if customer.standing == Standing::Former {
            return Err(Error::refused(CustomerProblem::FormerCustomer));
        }

        let (mut tx, now) = (self.db.write().await?, self.now());
        let rules = self.current_rules(customer.row(), &mut tx).await?;
        match rules.last().cloned() {
            Some(same)
                if (same.terms, &same.reason) == (terms, &reason)
                    && same.hold != Some(Hold::AuthorLostRight) =>
            {
                return Ok(same);
            }
            Some(other) if other.awaits_approval => {
                return Err(Error::refused(CreditProblem::RuleWaiting));
            }
            _ => {}
        }
        actor.require_unchanged(&rules)?;
        let ask = Ask { amount: terms.monthly_cap, leaves_nothing: false };
        let (id, need) = (
            readable_id(Subject::Rule.id_prefix()),
            self.need_of(actor, ask, &mut (&mut tx).into()).await?,
        );
        sql!(
            "INSERT INTO top_up_rules (id, connection_id, uin, below, target, monthly_cap, reason, author_id,
                 author, needs_approval, created_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            id,
            customer.connection_id,
            uin,
            terms.below,
            terms.target,
            terms.monthly_cap,
            reason,
            actor.user_id(),
            actor.name(),
            need.is_some(),
            now,
        )
        .run(&mut tx)
        .await?;
        let entry = Entry {
            allocation_id: Some(id.clone()),
            new_value: Some(to_json(&terms)),
            note: Some(reason.clone()),
            ..customer.entry(actor, Action::RuleSet)
        };
        self.access.audit(&mut tx, entry).await?;
        match need {
            Some(need) => {
                let account = customer.into();
                let request = Subject::Rule.about(&account, &id, terms.monthly_cap, &reason);
                self.approvals().ask(actor, request, need, &mut tx).await?;
            }
            None => self.start_rule(&id, &mut tx).await?,
        }
        let rule = self.load_rule(&id, &mut tx).await?;
        tx.commit().await?;
        Ok(rule)
    }

    /// Ends the rule in force, and any that waits to replace it. That moves no credit, so it needs
    /// no approval, but only an approver withdraws a colleague's request.
    pub async fn remove_top_up_rule(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
    ) -> Result<()> {
        actor.require(Permission::MoveCredit)?;
        let customer = self.customers.customer(actor, connection, uin).await?;
        let mut tx = self.db.write().await?;
        let rules = self.current_rules(customer.row(), &mut tx).await?;
        actor.require_unchanged(&rules)?;
        for rule in rules {
            if rule.awaits_approval {
                actor.require(actor.permission_to_withdraw(rule.author_id))?;
                self.approvals().withdraw_in(actor, &rule.id, &mut tx).await?;
                continue;
            }
            self.end_rule(&rule.id, &mut tx).await?;
            let entry = Entry {
                allocation_id: Some(rule.id),
                old_value: Some(to_json(&rule.terms)),
                ..customer.entry(actor, Action::RuleRemoved)
            };
            self.access.audit(&mut tx, entry).await?;
        }
        tx.commit().await
    }

    pub(crate) async fn start_rule(&self, id: &str, tx: &mut Tx) -> Result<()> {
        let now = self.now();
        let customer = self.load_rule(id, &mut *tx).await?.customer_row();
        if let Some(old) = self.rule_in_force(customer, &mut *tx).await? {
            self.end_rule(&old.id, tx).await?;
        }
        sql!("UPDATE top_up_rules SET started_at = ? WHERE id = ?", now, id).run(tx).await.map(drop)
    }

    pub(crate) async fn end_rule(&self, id: &str, tx: &mut Tx) -> Result<()> {
        sql!("UPDATE top_up_rules SET ended_at = ? WHERE id = ?", self.now(), id)
            .run(tx)
            .await
            .map(drop)
    }
}

impl TypedRule {
    pub(super) fn check(&self) -> Result<(Terms, String)> {
        let mut checks = Checks::default();
        let below = checks.field(TypedRule::BELOW, input::limit(&self.below));
        let is_above = |target| {
            (Some(target) > below).then_some(target).ok_or(CreditProblem::TargetNotAbove.into())
        };
        let target = checks.field(TypedRule::TARGET, input::limit(&self.target).and_then(is_above));
        let is_positive =
            |cap: model::Amount| cap.is_positive().then_some(cap).ok_or(Problem::AmountZero);
        let monthly_cap = checks
            .field(TypedRule::MONTHLY_CAP, input::limit(&self.monthly_cap).and_then(is_positive));
        let reason =
            checks.field(TypedRule::REASON, input::required_line(&self.reason, MAX_REASON_CHARS));
        match (below, target, monthly_cap, reason) {
            (Some(below), Some(target), Some(monthly_cap), Some(reason)) => {
                Ok((Terms { below, target, monthly_cap }, reason))
            }
            _ => Err(checks.into_error()),
        }
    }
}
