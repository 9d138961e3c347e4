use std::time::Duration;

use access::{audit::Outcome, prelude::*, requester_without};
use cloud::{Priority, tencent::partner::SUSPENDED};
use customers::Source;
use model::{Remedy, VendorFailure};
use platform::{as_answer, jobs::wait_briefly};
use workflow::once::Step;

use super::{Suspension, suspension::reload};
use crate::{
    CreditDesk,
    allocations::{CAN_ARRIVE_FOR, Ending, KEEP_TRYING_FOR, SIGN_WITHIN, State},
    news::{OutcomeNews, StatusChange},
};

const PATIENCE: Duration = Duration::from_secs(10);
/// Longer than a call can take, so that a sender who is silent this long has died.
const ABANDONED_AFTER: Duration = Duration::from_secs(45);
const LOOK_EVERY: Duration = Duration::from_secs(10);
/// The vendor may never give a status again, as for a customer who has left.
const LOOK_AT_OLD_EVERY: Duration = Duration::from_mins(10);
const MAX_PER_ROUND: i64 = 20;

enum Finding {
    Applied {
        request_id: Option<String>,
    },
    Failed(VendorFailure),
    /// With no failure, the sender vanished.
    InDoubt(Option<VendorFailure>),
    NotApplied(Ending),
}

impl CreditDesk {
    /// One round of background work: sends what its requester left, and looks up what is in doubt.
    pub async fn work_on_suspensions(&self) -> Result<()> {
        let due = sql!(
            "SELECT id FROM suspensions WHERE due_at <= ? ORDER BY due_at LIMIT ?",
            self.now(),
            MAX_PER_ROUND
        );
        for id in due.all::<String>(&self.db).await? {
            self.advance_suspension(&id).await?;
        }
        Ok(())
    }

    /// The request goes on if this stops waiting.
    pub(crate) async fn send_suspension_and_wait(&self, id: &str) -> Result<Suspension> {
        let (desk, own_id) = (self.clone(), id.to_owned());
        wait_briefly(PATIENCE, async move {
            desk.advance_suspension(&own_id).await?;
            // A lost answer is due for its look-up at once.
            desk.advance_suspension(&own_id).await
        })
        .await?;
        reload(id, &self.db).await
    }

    async fn advance_suspension(&self, id: &str) -> Result<()> {
        let may_send = self.may_send.read().await;
        let mut tx = self.db.write().await?;
        let (request, now) = (reload(id, &mut tx).await?, self.now());
        if !*may_send || request.due_at.is_none_or(|due_at| due_at > now) {
            return Ok(());
        }
        if request.state != State::Queued {
            self.record_finding(&request, Finding::InDoubt(request.failure.clone()), &mut tx)
                .await?;
            let is_old = request.sent_at < Some(now - CAN_ARRIVE_FOR);
            let pause = if is_old { LOOK_AT_OLD_EVERY } else { LOOK_EVERY };
            let postpone = sql!("UPDATE suspensions SET due_at = ? WHERE id = ?", now + pause, id);
            postpone.run(&mut tx).await?;
            tx.commit().await?;
            drop(may_send);
            return self.look_up_status(&request).await;
        }
        if let Some(ending) = self.reason_not_to_send(&request, &mut tx).await? {
            self.record_finding(&request, Finding::NotApplied(ending), &mut tx).await?;
            return tx.commit().await;
        }
        let claim = Step::new("suspensions", State::Queued, State::Sending);
        claim
            .setting(sql!("sent_at = ?, due_at = ?", now, now + ABANDONED_AFTER))
            .take(id, &mut tx)
            .await?;
        self.access.audit(&mut tx, request.entry(Outcome::Requested)).await?;
        tx.commit().await?;

        let send = async {
            let partner = self.connections.partner(request.connection_id, Priority::Person).await?;
            Ok(partner.set_suspended(request.uin, request.suspends, now + SIGN_WITHIN).await?)
        };
        let finding = match as_answer(send.await)? {
            Ok(receipt) => Finding::Applied { request_id: receipt.request_id },
            Err(failure) if failure.remedy() == Remedy::FindOut => Finding::InDoubt(Some(failure)),
            Err(failure) => Finding::Failed(failure),
        };
        self.record_finding_if_open(id, finding).await
    }

    async fn reason_not_to_send(
        &self,
        request: &Suspension,
        tx: &mut Tx,
    ) -> Result<Option<Ending>> {
        let without_right = requester_without(
            Permission::EditCustomers,
            request.requester_id,
            request.connection_id,
        );
        if without_right.exists(tx).await? {
            return Ok(Some(Ending::RightLost));
        }
        Ok((request.queued_at < Some(self.now() - KEEP_TRYING_FOR)).then_some(Ending::Lapsed))
    }

    /// A vendor's failure is no error here: the request is simply due again.
    async fn look_up_status(&self, request: &Suspension) -> Result<()> {
        let read_at = self.now();
        let Ok(Some(code)) = as_answer(self.customers.read_status(request.customer_row()).await)?
        else {
            return Ok(());
        };
        let finding = if (code == SUSPENDED) == request.suspends {
            Finding::Applied { request_id: None }
        } else if request.sent_at.is_some_and(|at| read_at < at + CAN_ARRIVE_FOR) {
            return Ok(());
        } else {
            Finding::NotApplied(Ending::NotInEffect)
        };
        self.record_finding_if_open(&request.id, finding).await
    }

    async fn record_finding_if_open(&self, id: &str, finding: Finding) -> Result<()> {
        let mut tx = self.db.write().await?;
        let request = reload(id, &mut tx).await?;
        if request.state.is_open() {
            self.record_finding(&request, finding, &mut tx).await?;
        }
        tx.commit().await
    }

    async fn record_finding(
        &self,
        request: &Suspension,
        finding: Finding,
        tx: &mut Tx,
    ) -> Result<()> {
        let (now, mut ending, mut failure, mut request_id) = (self.now(), None, None, None);
        let (state, outcome) = match finding {
            Finding::Applied { request_id: id } => {
                let code = if request.suspends { SUSPENDED } else { 0 };
                request.customer_row().store_status(Some(code), now, Source::Us, tx).await?;
                request_id = id;
                (State::Applied, Outcome::Done)
            }
            Finding::Failed(cause) => {
                let is_refused = cause.remedy() == Remedy::GiveUp;
                failure = Some(cause);
                (if is_refused { State::Refused } else { State::NotApplied }, Outcome::Failed)
            }
            Finding::InDoubt(cause) => {
                failure = cause;
                (State::Unknown, Outcome::Uncertain)
            }
            Finding::NotApplied(why) => {
                (ending, failure) = (Some(why), request.failure.clone());
                (State::NotApplied, Outcome::Failed)
            }
        };
        if state == request.state {
            return Ok(());
        }
        let columns = sql!(
            "due_at = ?, ended_at = ?, ending = ?, failure = ?",
            state.is_open().then_some(now),
            (!state.is_open()).then_some(now),
            ending,
            failure,
        );
        Step::new("suspensions", request.state, state)
            .setting(columns)
            .take(&request.id, tx)
            .await?;
        if outcome == Outcome::Failed {
            // Whoever asked for it may not be watching, and would take it for done.
            let Suspension { id, uin, customer_name: name, suspends, .. } = request.clone();
            let news = OutcomeNews::StatusNotChanged(StatusChange { id, uin, name, suspends });
            self.workflow.raise(request.connection_id, &news, tx).await?;
        }
        let request_id = request_id.or(failure.and_then(|failure| failure.request_id));
        self.access.audit(tx, Entry { request_id, ..request.entry(outcome) }).await
    }
}
