//! A request beside the balances of today, which may not be those that its requester saw.

use access::prelude::*;
use connections::runs::Part;
use customers::{Account, AccountRow, CustomerProblem, CustomerRow};
use platform::{db::to_json, fingerprint};
use workflow::approvals::Verdict;

use super::{Approval, Subject};
use crate::{
    CreditDesk, CreditProblem,
    allocations::{FRESH_FOR, Neighbours, reload, short_pool},
    batches::{Batch, BatchRow, RowFilter},
    suspensions::objection_to_status,
    top_ups::{FirstTopUp, Terms},
};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ApprovalReview {
    pub approval: Approval,
    /// `None` for a batch.
    pub account: Option<Account>,
    /// Whether the vendor confirmed their credit just now.
    pub is_fresh: bool,
    /// For a top-up rule.
    pub terms: Option<Terms>,
    pub first_top_up: FirstTopUp,
    pub batch: Option<Batch>,
    /// The rows of a batch that would leave their customer no credit, as its requester saw.
    pub emptying_rows: usize,
    /// The rows of a batch that reclaim more than they now can, and so will not apply.
    pub outdated_rows: usize,
    /// Why it cannot be approved as things stand.
    pub objection: Option<Problem>,
    /// What is left of the partner's own credit, if that is less than the amount.
    pub short_pool: Option<Amount>,
    /// The customers in it who have another allocation that has not ended, and may still apply.
    pub busy_customers: usize,
    /// The customers in it who got the very same amount recently, or are about to.
    pub repeated_customers: Vec<String>,
    other_changes: usize,
}

impl ApprovalReview {
    /// To hand back with the approval. It changes when someone else moves these customers' credit.
    pub fn mark(&self) -> String {
        let total =
            self.account.as_ref().and_then(|account| account.credit).map(|credit| credit.total);
        fingerprint(to_json(&(total, self.other_changes)))
    }

    fn note_neighbours(&mut self, neighbours: &Neighbours, uin: Uin, name: &str, amount: Amount) {
        self.busy_customers += usize::from(neighbours.has_open(uin));
        self.other_changes += neighbours.count(uin);
        self.repeated_customers.extend(neighbours.has_same(uin, amount).then(|| name.to_owned()));
    }
}

impl CreditDesk {
    pub async fn review_approval(&self, actor: &Actor, id: &str) -> Result<ApprovalReview> {
        let approval = self.approvals().find(actor, id).await?;
        let mut review = ApprovalReview {
            approval: approval.clone(),
            account: None,
            is_fresh: false,
            terms: None,
            first_top_up: FirstTopUp::NotNeeded,
            batch: None,
            emptying_rows: 0,
            outdated_rows: 0,
            objection: None,
            short_pool: None,
            busy_customers: 0,
            repeated_customers: Vec::new(),
            other_changes: 0,
        };
        let Some(row) = account_row(&approval) else {
            return self.review_batch(actor, review).await;
        };
        if approval.subject == Subject::Rule {
            review.terms = Some(self.load_rule(id, &self.db).await?.terms);
        }
        let mut account = self.customers.mirrored_account(row).await?;
        if approval.verdict == Verdict::Waiting {
            account = self.customers.with_fresh_credit(account).await?;
            review.is_fresh = self.customers.is_fresh(&account);
            review.objection = self.objection_to_approval(&approval, &account).await?;
            review.short_pool =
                short_pool(approval.connection_id, approval.amount, &self.db).await?;
            if let Some(terms) = review.terms {
                review.first_top_up =
                    self.first_top_up(&account, terms, approval.requester_id).await?;
            }
            review.note_neighbours(
                &self.neighbours_of(&approval).await?,
                account.uin,
                &account.name,
                approval.amount,
            );
        }
        Ok(ApprovalReview { account: Some(account), ..review })
    }

    async fn review_batch(
        &self,
        actor: &Actor,
        mut review: ApprovalReview,
    ) -> Result<ApprovalReview> {
        let approval = review.approval.clone();
        let Approval { id, connection, connection_id, verdict, .. } = &approval;
        let batch = self.batch(actor, connection, id).await?;
        if *verdict == Verdict::Waiting {
            let asked_at = self.now();
            self.refresh_credit(actor, connection).await?;
            review.is_fresh = self.connections.run_of(*connection_id, Part::Credit).await?.read_at
                >= Some(asked_at - FRESH_FOR);
            review.short_pool =
                short_pool(*connection_id, batch.added.checked_sub(batch.reclaimed)?, &self.db)
                    .await?;
            let neighbours = self.neighbours_of(&approval).await?;
            for BatchRow { allocation, credit } in
                self.all_batch_rows(actor, connection, id, RowFilter::Open).await?
            {
                review.note_neighbours(
                    &neighbours,
                    allocation.uin,
                    &allocation.customer_name,
                    allocation.amount,
                );
                match credit.filter(|credit| credit.is_emptied_by(allocation.amount)) {
                    Some(credit)
                        if allocation.may_leave_nothing
                            && !credit.is_overdrawn_by(allocation.amount) =>
                    {
                        review.emptying_rows += 1
                    }
                    Some(_) => review.outdated_rows += 1,
                    None => {}
                }
            }
        }
        Ok(ApprovalReview { batch: Some(batch), ..review })
    }

    async fn neighbours_of(&self, approval: &Approval) -> Result<Neighbours> {
        Neighbours::load(approval.connection_id, &approval.id, self.now(), &mut (&self.db).into())
            .await
    }

    async fn objection_to_approval(
        &self,
        approval: &Approval,
        account: &Account,
    ) -> Result<Option<Problem>> {
        let amount = approval.amount;
        Ok(if approval.subject.is_about_service() {
            objection_to_status(account, approval.subject == Subject::Suspension)
        } else if account.is_former {
            Some(CustomerProblem::FormerCustomer.into())
        } else if account.credit.is_some_and(|credit| credit.is_overdrawn_by(amount)) {
            Some(CreditProblem::AmountAboveAvailable.into())
        } else if account.is_emptied_by(amount)
            && !reload(&approval.id, &self.db).await?.may_leave_nothing
        {
            Some(CreditProblem::NowLeavesNothing.into())
        } else {
            None
        })
    }
}

pub(super) fn account_row(approval: &Approval) -> Option<AccountRow> {
    let key = CustomerRow { connection_id: approval.connection_id, uin: approval.uin? };
    Some(AccountRow { tier: approval.subject.tier(), key })
}
