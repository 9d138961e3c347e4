use std::time::Duration;

use access::prelude::*;
use cloud::{
    Priority,
    tencent::partner::{Allocated, Partner},
};
use customers::{AccountRow, CustomerRow};
use model::{Cause, Credit, Remedy, Tier, VendorFailure};
use platform::as_answer;
use workflow::once::Step;

use super::{
    Allocation, State,
    allocation::{allocations, reload},
    look_up::FIRST_LOOK_AFTER,
    transition::Outcome,
};
use crate::CreditDesk;

/// A request is signed within this long of being marked `sending`, or not at all.
pub(crate) const SIGN_WITHIN: Duration = Duration::from_secs(20);
/// A node that has stalled since it asked must not act on what it heard.
const BALANCE_HOLDS_FOR: Duration = Duration::from_mins(1);
const MAX_MOVES_IN_A_ROW: usize = 200;

type Answer<T> = std::result::Result<T, VendorFailure>;

/// What the vendor has just said of the balance, for the allocation with this id.
struct Balance {
    id: String,
    asked_at: Timestamp,
    answer: Answer<Credit>,
}

/// What has been waited for, outside any transaction, on behalf of the first in the queue.
#[derive(Default)]
struct Ready {
    search: Option<Search>,
    balance: Option<Balance>,
    /// A client whose next call of this tier leaves at once.
    turn: Option<(Tier, Answer<Partner>)>,
}

/// How looking for the inherited allocation with this id went.
struct Search {
    id: String,
    answer: Answer<()>,
}

enum Move {
    Send(Box<Allocation>, Box<Partner>, Timestamp),
    /// Before it is marked `sending`, so that a crash during the wait leaves it queued.
    WaitForTurn(Tier),
    ReadBalance(String, AccountRow),
    LookFor(Box<Allocation>),
    Again,
    Stop,
}

impl CreditDesk {
    /// Sends the customer's queued allocations in order, until one cannot go yet.
    pub(crate) async fn send_queued(&self, customer: CustomerRow) -> Result<()> {
        // Before any claim, so that a failure here cannot strand an allocation as `sending`.
        // A person's priority, in the background too, bounds the wait for a turn.
        let partner =
            as_answer(self.connections.partner(customer.connection_id, Priority::Person).await)?;
        let mut ready = Ready::default();
        for _ in 0..MAX_MOVES_IN_A_ROW {
            let may_send = self.may_send.read().await;
            if !*may_send {
                break;
            }
            let mut tx = self.db.write().await?;
            let next = self.next_move(customer, &mut ready, &mut tx).await?;
            tx.commit().await?;
            match next {
                Move::Send(allocation, turn, sign_by) => {
                    ready = Ready::default();
                    // Between the claim and the signature, where the tests of stalls stop a node.
                    tokio::task::yield_now().await;
                    let answer = match (send(&turn, &allocation, sign_by).await, &partner) {
                        (Ok(reply), Ok(partner)) if allocation.tier == Tier::SubReseller => {
                            as_answer(self.verify_pool(partner, &allocation.id, reply).await)?
                        }
                        (answer, _) => answer,
                    };
                    self.record_answer(&allocation, answer).await?;
                }
                Move::ReadBalance(id, account) => {
                    let read =
                        async { self.customers.require_credit(&partner.clone()?, account).await };
                    let asked_at = self.now();
                    ready.turn = None;
                    ready.balance = Some(Balance { id, asked_at, answer: as_answer(read.await)? });
                }
                Move::WaitForTurn(tier) => {
                    let turn = async { partner.clone()?.turn_to_allocate(tier).await };
                    ready.turn = Some((tier, turn.await));
                }
                Move::LookFor(queued) => {
                    let look = async { Box::pin(self.look_for(&partner.clone()?, &queued)).await };
                    let search = Search { answer: as_answer(look.await)?, id: queued.id };
                    ready = Ready { search: Some(search), ..Ready::default() };
                }
                Move::Again => ready = Ready::default(),
                Move::Stop => break,
            }
        }
        Ok(())
    }

    async fn next_move(
        &self,
        customer: CustomerRow,
        ready: &mut Ready,
        tx: &mut Tx,
    ) -> Result<Move> {
        let search_for =
            |first: &Allocation| ready.search.as_ref().filter(|search| search.id == first.id);
        let is_unsought =
            |first: &Allocation| self.is_inherited(first) && search_for(first).is_none();
        // Before it can lapse, which would say that it never ran.
        if let Some(first) = self.first_ready(customer, tx).await?.filter(is_unsought) {
            return Ok(Move::LookFor(Box::new(first)));
        }
        let ruled_out = ready.search.as_ref().filter(|search| search.answer.is_ok());
        self.give_up_lapsed(customer, ruled_out.map(|search| &*search.id), tx).await?;
        let first = match self.first_ready(customer, tx).await? {
            None => return Ok(Move::Stop),
            Some(first) if is_unsought(&first) => return Ok(Move::Again),
            Some(first) => first,
        };
        if let Some(Search { answer: Err(failure), .. }) = search_for(&first) {
            self.transition(&first, Outcome::DidNotRun(failure.clone()), tx).await?;
            return Ok(Move::Stop);
        }
        if first.depends_on_balance() {
            let holds = |Balance { id, asked_at, answer }: &&Balance| {
                *id == first.id && (answer.is_err() || self.now() < *asked_at + BALANCE_HOLDS_FOR)
            };
            let objection =
                match ready.balance.as_ref().filter(holds).map(|balance| balance.answer.clone()) {
                    None => return Ok(Move::ReadBalance(first.id.clone(), first.account_row())),
                    Some(Ok(credit)) => {
                        self.objection_to(&first, credit, tx).await?.map(Outcome::NotApplied)
                    }
                    Some(Err(failure)) => Some(Outcome::DidNotRun(failure)),
                };
            if let Some(outcome) = objection {
                self.transition(&first, outcome, tx).await?;
                return Ok(Move::Again);
            }
        }
        let turn = match ready.turn.take().filter(|(tier, _)| *tier == first.tier) {
            None => return Ok(Move::WaitForTurn(first.tier)),
            Some((_, Ok(turn))) => turn,
            Some((_, Err(failure))) => {
                self.transition(&first, Outcome::DidNotRun(failure), tx).await?;
                return Ok(Move::Again);
            }
        };
        let sent_at = self.mark_sending(&first, tx).await?;
        Ok(Move::Send(Box::new(first), Box::new(turn), sent_at + SIGN_WITHIN))
    }

    async fn first_ready(&self, customer: CustomerRow, tx: &mut Tx) -> Result<Option<Allocation>> {
        let first = allocations()
            .then(customer.only())
            .then(sql!("AND due_at IS NOT NULL ORDER BY turn LIMIT 1"));
        let is_ready =
            |first: &Allocation| first.state == State::Queued && first.due_at <= Some(self.now());
        Ok(first.optional(tx).await?.filter(is_ready))
    }

    /// Notes the total as last read, against which a look-up can check the vendor's history.
    async fn mark_sending(&self, allocation: &Allocation, tx: &mut Tx) -> Result<Timestamp> {
        let now = self.now();
        let columns = sql!(
            "attempts = attempts + 1, sent_at = ?, first_sent_at = COALESCE(first_sent_at, ?), due_at = ?,
             failure = NULL, request_id = NULL,
             (total_before, total_before_at) = (SELECT credit_total, credit_read_at FROM",
            now,
            now,
            now + FIRST_LOOK_AFTER,
        );
        let account = allocation.account_row().table().then(allocation.customer_row().only());
        let claim = Step::new("allocations", State::Queued, State::Sending);
        claim.setting(columns.then(account).then(sql!(")"))).take(&allocation.id, tx).await?;
        Ok(now)
    }

    /// The vendor's model says neither whose totals its reply gives, nor that the amount is added.
    /// So a pool's allocation counts only if a total bears it out. Otherwise a person decides.
    async fn verify_pool(
        &self,
        partner: &Partner,
        id: &str,
        reply: Allocated,
    ) -> Result<Allocated> {
        let sent = reload(id, &self.db).await?;
        let expected = sent.total_before.map(|total| total.checked_add(sent.amount)).transpose()?;
        let is_expected = |credit: &Credit| Some(credit.total) == expected;
        let mut credit = reply.credit.filter(is_expected);
        if credit.is_none() {
            let read = as_answer(self.customers.read_credit(partner, sent.account_row()).await)?;
            credit = read.ok().flatten().filter(is_expected);
        }
        if credit.is_some() {
            return Ok(Allocated { credit, ..reply });
        }
        let words = "the vendor accepted it, but gives no total that has moved by this amount";
        let failure = VendorFailure::new("AllocateCreditPool", Cause::UnreadableReply, words);
        Err(VendorFailure { request_id: reply.request_id, ..failure }.into())
    }

    async fn record_answer(&self, sent: &Allocation, answer: Answer<Allocated>) -> Result<()> {
        let outcome = match answer {
            Ok(allocated) => Outcome::Applied(allocated),
            Err(failure) => match failure.remedy() {
                Remedy::TryAgain | Remedy::FixSetup => Outcome::DidNotRun(failure),
                Remedy::GiveUp => Outcome::Refused(failure),
                Remedy::FindOut => Outcome::InDoubt(Some(failure)),
            },
        };
        let mut tx = self.db.write().await?;
        let current = reload(&sent.id, &mut tx).await?;
        if matches!(current.state, State::Sending | State::Unknown) {
            self.transition(&current, outcome, &mut tx).await?;
        }
        tx.commit().await
    }
}

async fn send(partner: &Partner, allocation: &Allocation, sign_by: Timestamp) -> Answer<Allocated> {
    let Allocation { tier, uin, amount, .. } = allocation;
    match tier {
        Tier::Customer => {
            partner.allocate(*uin, *amount, &allocation.vendor_remark(), sign_by).await
        }
        Tier::SubReseller => partner.allocate_pool(*uin, *amount, sign_by).await,
    }
}
