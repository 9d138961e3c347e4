//! What an upload would do to the customers as they stand.

use std::collections::HashMap;

use access::prelude::*;
use connections::runs::Part;
use customers::{Customer, CustomerProblem, Standing, all_customers};
use model::Credit;
use platform::{RowProblem, db::to_json, fingerprint};
use workflow::approvals::Need;

use super::{
    Batch, Upload,
    batch::batches,
    sheet::{AMOUNT, Sheet, SheetRow, UIN},
};
use crate::{
    CreditDesk, CreditProblem,
    allocations::{Neighbours, short_pool},
    requests::Ask,
};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BatchPreview {
    pub rows: Vec<PreviewRow>,
    /// In the order of the rows. While there is one, nothing can be confirmed.
    pub problems: Vec<RowProblem>,
    pub added: Amount,
    /// Zero or positive.
    pub reclaimed: Amount,
    /// Why a second person must approve it.
    pub need: Option<Need>,
    /// Of the batches with the same amounts for the same customers, the one that got furthest.
    pub repeats: Option<Batch>,
    /// What is left of the partner's own credit, if that is less than this takes.
    pub short_pool: Option<Amount>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PreviewRow {
    pub number: usize,
    pub uin: Option<Uin>,
    pub name: Option<String>,
    pub amount: Option<Amount>,
    pub reason: String,
    pub before: Option<Credit>,
    /// An earlier allocation to this customer has not ended, and may still apply.
    pub has_open_allocation: bool,
    /// The customer got this very amount recently, or is about to.
    pub is_repeat: bool,
    other_changes: usize,
}

impl PreviewRow {
    pub fn after(&self) -> Option<Credit> {
        self.before?.after(self.amount?).ok()
    }

    pub fn leaves_nothing(&self) -> bool {
        self.before.zip(self.amount).is_some_and(|(credit, amount)| credit.is_emptied_by(amount))
    }
}

impl BatchPreview {
    /// To hand back with the confirmation. It changes with the warnings, and when a colleague gets
    /// in between.
    pub fn mark(&self) -> String {
        let emptied: Vec<usize> =
            self.rows.iter().filter(|row| row.leaves_nothing()).map(|row| row.number).collect();
        fingerprint(to_json(&(
            emptied,
            Vec::from_iter(self.rows.iter().map(|row| row.other_changes)),
            self.need.is_some(),
            self.repeats.as_ref().map(|batch| &batch.id),
        )))
    }

    /// Whether it may repeat what was sent before, or leave a customer no credit.
    pub fn is_risky(&self) -> bool {
        self.repeats.is_some() || self.rows.iter().any(|row| row.is_repeat || row.leaves_nothing())
    }

    /// What approval applies to. Adding to one customer does not offset reclaiming from another.
    pub(super) fn moved(&self) -> Result<Amount> {
        Ok(self.added.checked_add(self.reclaimed)?)
    }
}

impl CreditDesk {
    /// Stores no batch and moves no credit.
    pub async fn check_batch(
        &self,
        actor: &Actor,
        connection: &str,
        upload: Upload,
    ) -> Result<BatchPreview> {
        actor.require(Permission::MoveCredit)?;
        let connection_id = self.connections.connection(actor, connection).await?.id;
        let sheet = Sheet::read(upload).await?;
        // Otherwise every customer would be called unknown.
        if !sheet.rows.is_empty()
            && self.connections.run_of(connection_id, Part::Customers).await?.read_at.is_none()
        {
            self.sync_customers(self.connections.connection_to_read(actor, connection).await?)
                .await?;
        }
        self.preview_sheet(actor, connection_id, sheet, &mut (&self.db).into()).await
    }

    pub(super) async fn preview_sheet(
        &self,
        actor: &Actor,
        connection_id: i64,
        sheet: Sheet,
        target: &mut Target<'_>,
    ) -> Result<BatchPreview> {
        let same = sql!(
            "AND connection_id = ? AND fingerprint = ? ORDER BY applied_rows DESC, open_rows DESC, ordinal DESC LIMIT 1",
            connection_id,
            sheet.fingerprint()
        );
        let repeats = batches().then(same).optional(&mut *target).await?;
        let customers = all_customers(connection_id, &mut *target).await?;
        let customers: HashMap<Uin, Customer> =
            customers.into_iter().map(|customer| (customer.uin, customer)).collect();
        let neighbours = Neighbours::load(connection_id, "", self.now(), target).await?;

        let Sheet { rows: read, mut problems } = sheet;
        let mut rows = Vec::new();
        for row in read {
            let customer = row.uin.and_then(|uin| customers.get(&uin));
            problems.extend(problem_with(&row, customer));
            rows.push(PreviewRow {
                number: row.number,
                uin: row.uin,
                name: customer.map(|customer| customer.name.clone()),
                amount: row.amount,
                reason: row.reason,
                before: customer.and_then(|customer| customer.credit),
                has_open_allocation: row.uin.is_some_and(|uin| neighbours.has_open(uin)),
                is_repeat: row
                    .uin
                    .zip(row.amount)
                    .is_some_and(|(uin, amount)| neighbours.has_same(uin, amount)),
                other_changes: row.uin.map_or(0, |uin| neighbours.count(uin)),
            });
        }
        let (added, reclaimed) = totals(&rows).unwrap_or_else(|| {
            problems.push(RowProblem {
                row: None,
                column: None,
                text: String::new(),
                problem: Problem::TotalTooLarge,
            });
            (Amount::ZERO, Amount::ZERO)
        });
        problems.sort_by_key(|problem| problem.row);

        let leaves_nothing = rows.iter().any(PreviewRow::leaves_nothing);
        let need = self
            .need_of(actor, Ask { amount: added.checked_add(reclaimed)?, leaves_nothing }, target)
            .await?;
        let short_pool = short_pool(connection_id, added.checked_sub(reclaimed)?, target).await?;
        Ok(BatchPreview { rows, problems, added, reclaimed, need, repeats, short_pool })
    }
}

fn problem_with(row: &SheetRow, customer: Option<&Customer>) -> Option<RowProblem> {
    let uin = row.uin?;
    match customer {
        None => Some(RowProblem::at(row.number, UIN, uin, CustomerProblem::UnknownCustomer.into())),
        Some(customer) if customer.standing == Standing::Former => {
            Some(RowProblem::at(row.number, UIN, uin, CustomerProblem::FormerCustomer.into()))
        }
        Some(customer) => {
            let (credit, amount) = customer.credit.zip(row.amount)?;
            credit.is_overdrawn_by(amount).then(|| {
                RowProblem::at(
                    row.number,
                    AMOUNT,
                    amount,
                    CreditProblem::AmountAboveAvailable.into(),
                )
            })
        }
    }
}

/// What is added and what is reclaimed. `None` if the two together are out of range.
fn totals(rows: &[PreviewRow]) -> Option<(Amount, Amount)> {
    let amounts = rows.iter().filter_map(|row| row.amount);
    let moved = Amount::checked_sum(amounts.clone().map(Amount::abs)).ok()?;
    let added = Amount::checked_sum(amounts.filter(|amount| amount.is_positive())).ok()?;
    Some((added, moved.checked_sub(added).ok()?))
}
