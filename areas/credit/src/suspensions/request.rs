use std::time::Duration;

use access::{Via, prelude::*};
use customers::{Account, CustomerProblem, CustomerRow};
use platform::{db::Setting, form::Form, input::fold, jobs::wait_briefly, readable_id};
use serde::Deserialize;
use workflow::approvals::{Need, Policy};

use super::{
    Suspension,
    suspension::{open_for, reload},
};
use crate::{
    CreditDesk, CreditProblem,
    allocations::{CAN_ARRIVE_FOR, MAX_REASON_CHARS, State},
    requests::Subject,
};

const STATUS_PATIENCE: Duration = Duration::from_secs(3);

#[derive(Debug, Clone, Deserialize, Form)]
pub struct TypedSuspension {
    /// False to resume.
    #[form(hidden)]
    pub suspends: bool,
    pub reason: String,
    /// The customer's name, as proof that the right one is meant.
    pub name: String,
    /// The person was told that it would wait for approval, so it must not go at once.
    #[form(hidden)]
    pub needs_approval: bool,
}

impl CreditDesk {
    /// A script that asks again for what already waits gets that request. A person is told of it,
    /// unless it is their own, with the same reason.
    pub async fn request_suspension(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
        typed: &TypedSuspension,
    ) -> Result<Suspension> {
        actor.require(Permission::EditCustomers)?;
        let customer = self.customers.customer(actor, connection, uin).await?;
        let mut checks = Checks::default();
        let reason = checks
            .field(TypedSuspension::REASON, input::required_line(&typed.reason, MAX_REASON_CHARS));
        let name = checks.field(TypedSuspension::NAME, check_name(&typed.name, &customer.name));
        let (reason, ()) = reason.zip(name).ok_or_else(|| checks.into_error())?;

        let (desk, row) = (self.clone(), customer.row());
        // The mirror may be ten minutes old. If the vendor is slow or down, it has to do.
        match wait_briefly(STATUS_PATIENCE, async move {
            desk.customers.read_customer(row).await.map(drop)
        })
        .await
        {
            Ok(_) | Err(Error::Vendor(_)) => {}
            Err(error) => return Err(error),
        }
        let account = self.customers.mirrored_account(row.into()).await?;
        let request = self.commit_request(actor, &account, typed, &reason).await?;
        Ok(self.send_suspension_and_wait(&request.id).await.unwrap_or(request))
    }

    /// The one that already asks for this. Fails if one for the opposite could still take effect.
    async fn same_request(
        &self,
        customer: CustomerRow,
        suspends: bool,
        tx: &mut Tx,
    ) -> Result<Option<Suspension>> {
        let may_arrive_if_after = self.now() - CAN_ARRIVE_FOR;
        for open in open_for(customer).all::<Suspension>(&mut *tx).await? {
            let is_same = open.suspends == suspends;
            match open.state {
                // Setting a status twice does no harm, so nobody need wait for a lost one.
                State::Unknown if is_same || open.sent_at < Some(may_arrive_if_after) => {}
                _ if is_same => return Ok(Some(open)),
                _ => return Err(Error::refused(CreditProblem::OppositeOpen)),
            }
        }
        // A lost one that was asked for again counts as applied once the second is, and may still be on its way.
        let overtaken = sql!("SELECT ordinal FROM suspensions AS lost").then(customer.only()).then(sql!(
            "AND suspends <> ? AND sent_at > ? AND EXISTS (
                 SELECT 1 FROM suspensions AS again WHERE again.connection_id = lost.connection_id
                     AND again.uin = lost.uin AND again.ordinal > lost.ordinal AND again.sent_at < lost.ended_at)",
            suspends,
            may_arrive_if_after,
        ));
        if overtaken.exists(tx).await? {
            Err(Error::refused(CreditProblem::OppositeMayArrive))
        } else {
            Ok(None)
        }
    }

    async fn commit_request(
        &self,
        actor: &Actor,
        account: &Account,
        &TypedSuspension { suspends, needs_approval, .. }: &TypedSuspension,
        reason: &str,
    ) -> Result<Suspension> {
        let mut tx = self.db.write().await?;
        if let Some(same) = self.same_request(account.row().key, suspends, &mut tx).await? {
            let is_own = (same.requester_id, &*same.reason) == (actor.user_id(), reason);
            let is_told = actor.via() == Via::Browser && !is_own;
            return if is_told {
                Err(Error::refused(CreditProblem::AlreadyAsked))
            } else {
                Ok(same)
            };
        }
        connections::require_in_use(account.row().key.connection_id, &mut tx).await?;
        if let Some(problem) = objection_to_status(account, suspends) {
            return Err(Error::Refused(problem));
        }
        let subject = if suspends { Subject::Suspension } else { Subject::Resumption };
        let (id, now) = (readable_id(subject.id_prefix()), self.now());
        let waits = Policy::load(&mut tx).await?.is_on();
        if needs_approval && !waits {
            return Err(Error::refused(CreditProblem::ApprovalsSwitchedOff));
        }
        let queued_at = (!waits).then_some(now);
        let insert = sql!(
            "INSERT INTO suspensions (id, connection_id, uin, suspends, reason, requester_id, requester, via,
                 address, state, created_at, queued_at, due_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            id,
            account.connection_id,
            account.uin,
            suspends,
            reason,
            actor.user_id(),
            actor.name(),
            actor.via(),
            actor.address(),
            if waits { State::AwaitingApproval } else { State::Queued },
            now,
            queued_at,
            queued_at,
        );
        insert.run(&mut tx).await?;
        if waits {
            let request = subject.about(account, &id, Amount::ZERO, reason);
            self.approvals().ask(actor, request, Need::Service, &mut tx).await?;
        }
        let request = reload(&id, &mut tx).await?;
        tx.commit().await?;
        Ok(request)
    }
}

/// Capitals and runs of spaces do not count: a page shows no difference between them.
fn check_name(typed: &str, name: &str) -> std::result::Result<(), Problem> {
    let plain = |text: &str| {
        let spaced = Vec::from_iter(text.split_whitespace()).join(" ");
        fold(&String::from_iter(input::visible(&spaced)))
    };
    match plain(typed) {
        typed if typed == plain(name) => Ok(()),
        typed if typed.is_empty() => Err(Problem::Required),
        _ => Err(CreditProblem::NameDiffers.into()),
    }
}

/// Why there is nothing to send.
pub fn objection_to_status(account: &Account, suspends: bool) -> Option<Problem> {
    match (account.is_suspended, suspends) {
        _ if account.is_former => Some(CustomerProblem::FormerCustomer.into()),
        (true, true) => Some(CreditProblem::AlreadySuspended.into()),
        (false, false) => Some(CreditProblem::NotSuspended.into()),
        _ => None,
    }
}
