//! Opens the account, once even if the answer is lost, and gives it its first remark and credit.

use std::time::Duration;

use access::prelude::*;
use anyhow::Context;
use cloud::Priority;
use connections::Connection;
use customers::{Customer, CustomerRow};
use model::Tier;
use platform::jobs::uninterrupted;
use workflow::{changes::Change, once::Step};

use super::{Credentials, SignUp, Stage, refusals::beside_its_field};
use crate::{
    CreditDesk, CreditProblem,
    allocations::{Allocation, CreditChange, Direction},
};

/// Longer than all the calls of one attempt can take.
const LEASE: Duration = Duration::from_mins(3);

#[derive(Debug)]
pub enum Progress {
    Joined(Box<Joined>),
    /// The sign-up's stage says what is known, and this why no more is.
    Unfinished(Option<Error>),
}

/// The account stands, whatever became of its remark and credit.
#[derive(Debug)]
pub struct Joined {
    pub customer: Customer,
    pub remark: Result<()>,
    pub credit: Result<Option<Allocation>>,
}

impl CreditDesk {
    /// An error means that this request made no account. Repeating it never makes a second.
    pub async fn create_account(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
        credentials: Credentials,
    ) -> Result<Progress> {
        self.advance_alone(actor, connection, id, Some(credentials)).await
    }

    /// Finishes a sign-up whose account turns out to exist. It opens none.
    pub async fn look_for_account(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
    ) -> Result<Progress> {
        self.advance_alone(actor, connection, id, None).await
    }

    async fn advance_alone(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
        credentials: Option<Credentials>,
    ) -> Result<Progress> {
        let on = self.connection_to_onboard(actor, connection).await?;
        let id = self.sign_up(actor, connection, id).await?.id;
        let (desk, actor) = (self.clone(), actor.clone());
        uninterrupted(async move {
            let lease = desk.wait_for_lease(&format!("sign-up {id}"), LEASE).await?;
            let lease = lease.ok_or(Error::refused(CreditProblem::SignUpBusy))?;
            let progress = Box::pin(desk.advance(&actor, &on, &id, credentials)).await;
            desk.end_lease(lease).await?;
            progress
        })
        .await
    }

    async fn advance(
        &self,
        actor: &Actor,
        on: &Connection,
        id: &str,
        credentials: Option<Credentials>,
    ) -> Result<Progress> {
        let mut sign_up = self.sign_up(actor, &on.name, id).await?;
        let may_send = sign_up.stage.takes_input();
        // Also when it was not found before: a lost request can arrive late.
        let mut looked = self.look(on, &mut sign_up).await;
        if let Some(credentials) = credentials
            && may_send
            && looked.is_ok()
            && sign_up.uin.is_none()
        {
            Box::pin(self.send(actor, on, &mut sign_up, credentials)).await?;
            looked = self.look(on, &mut sign_up).await;
        }
        let finished = match (looked, sign_up.uin) {
            (Ok(()), Some(uin)) => Box::pin(self.finish(actor, on, &sign_up, uin)).await,
            (looked, _) => looked.map(|()| Progress::Unfinished(None)),
        };
        Ok(finished.unwrap_or_else(|error| Progress::Unfinished(Some(error))))
    }

    async fn send(
        &self,
        actor: &Actor,
        on: &Connection,
        sign_up: &mut SignUp,
        credentials: Credentials,
    ) -> Result<()> {
        let code = credentials.check()?;
        let partner = self.connections.partner(on.id, Priority::Person).await?;
        let before = sign_up.clone();
        (sign_up.stage, sign_up.sent_at) = (Stage::InDoubt, before.sent_at.or(Some(self.now())));
        // Only if the details are still those that were read, which a second tab can change.
        let unchanged = sql!("id = ? AND details = ?", sign_up.id, sign_up.details);
        let claim = Step::new("sign_ups", before.stage, sign_up.stage);
        let claim = claim.setting(sql!("sent_at = ?", sign_up.sent_at));
        let mut tx = self.db.write().await?;
        if claim.take_where(unchanged, &mut tx).await? == 0 {
            return Err(Error::Refused(Problem::ChangedMeanwhile));
        }
        tx.commit().await?;
        let account = before.details.account.clone();
        let change =
            Change::new(actor, on, Action::CreateAccount, &account.name).noting(&account.email);
        let create =
            async move { partner.create_account(&account, &code, &credentials.password).await };
        match self.workflow.send_single(change, create).await {
            Ok(uin) => {
                let uin = uin.parse().context("the new account has no UIN")?;
                (sign_up.stage, sign_up.uin) = (Stage::Created, Some(uin));
                self.store_stage(sign_up).await
            }
            Err(error) if error.may_have_run() => Ok(()),
            Err(error) => {
                let error = beside_its_field(error);
                let is_taken = matches!(&error, Error::Invalid(found) if found[0].problem == CreditProblem::EmailRegistered);
                // Most likely by our own lost request, so another address would open a second account.
                if is_taken && before.sent_at.is_some() {
                    sign_up.stage = Stage::Taken;
                    return self.store_stage(sign_up).await;
                }
                self.store_stage(&before).await?;
                Err(error)
            }
        }
    }

    /// Does nothing unless a request is in doubt.
    async fn look(&self, on: &Connection, sign_up: &mut SignUp) -> Result<()> {
        let Some(sent_at) = sign_up.sent_at.filter(|_| sign_up.uin.is_none()) else {
            return Ok(());
        };
        sign_up.uin = self.find_by_email(on, &sign_up.details.account.email, sent_at).await?;
        sign_up.stage = match sign_up.stage {
            _ if sign_up.uin.is_some() => Stage::Created,
            Stage::Taken => Stage::Taken,
            _ => Stage::NotFound,
        };
        self.store_stage(sign_up).await
    }

    /// Safe to repeat, and to run days late: it gives only a first remark and a first credit.
    async fn finish(
        &self,
        actor: &Actor,
        on: &Connection,
        sign_up: &SignUp,
        uin: Uin,
    ) -> Result<Progress> {
        let is_repeat = sign_up.stage == Stage::Done;
        if !is_repeat
            && self.customers.welcome(CustomerRow { connection_id: on.id, uin }).await?.is_none()
        {
            return Ok(Progress::Unfinished(None));
        }
        let details = &sign_up.details;
        let mut remark = Ok(());
        let has_remark = !self.customers.mirrored_customer(on.id, uin).await?.remark.is_empty();
        if !is_repeat && !has_remark && !details.remark.is_empty() {
            remark =
                self.customers.set_remark(actor, &on.name, uin, &details.remark).await.map(drop);
        }
        let mut credit = Ok(None);
        if let Some((amount, reason)) = details.credit.clone() {
            let change = CreditChange {
                tier: Tier::Customer,
                uin: uin.to_string(),
                direction: Direction::Add,
                amount: amount.to_string(),
                reason,
            };
            let key = format!("sign-up {}", sign_up.id);
            credit = Box::pin(self.allocate_first_credit(actor, &on.name, &key, &change))
                .await
                .map(Some);
        }
        let customer = self.customers.mirrored_customer(on.id, uin).await?;
        if !is_repeat {
            let mut tx = self.db.write().await?;
            // It may have been discarded meanwhile, and the customer has joined all the same.
            let done = Step::new("sign_ups", Stage::Created, Stage::Done);
            done.take_where(sql!("id = ?", sign_up.id), &mut tx).await?;
            self.access.audit(&mut tx, customer.entry(actor, Action::CustomerJoined)).await?;
            tx.commit().await?;
        }
        Ok(Progress::Joined(Box::new(Joined { customer, remark, credit })))
    }

    async fn store_stage(&self, sign_up: &SignUp) -> Result<()> {
        let SignUp { id, stage, sent_at, uin, details, .. } = sign_up;
        let mut tx = self.db.write().await?;
        let stored = sql!("SELECT stage FROM sign_ups WHERE id = ?", id).optional(&mut tx).await?;
        let Some(stored) = stored else { return Ok(()) };
        let columns = sql!("sent_at = ?, uin = ?, details = ?", sent_at, uin, details);
        Step::new("sign_ups", stored, *stage).setting(columns).take(id, &mut tx).await?;
        tx.commit().await
    }
}
