use access::prelude::*;
use customers::CustomerRow;
use model::Tier;
use workflow::approvals::Request;

use super::{Batch, Draft, PreviewRow, batch::load};
use crate::{
    CreditDesk, CreditProblem,
    allocations::{Allocation, NewAllocation, Requester},
    requests::Subject,
};

impl CreditDesk {
    /// `mark` is that of the preview which the person saw. Confirming again changes nothing.
    pub async fn confirm_batch(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
        mark: &str,
    ) -> Result<Batch> {
        actor.require(Permission::MoveCredit)?;
        let connection_id = self.connections.connection(actor, connection).await?.id;
        let mut tx = self.db.write().await?;
        let Some(Draft { file_name, preview }) =
            self.load_draft(actor, connection_id, id, &mut (&mut tx).into()).await?
        else {
            return load(connection_id, id, &mut tx).await;
        };
        if !preview.problems.is_empty() || preview.rows.is_empty() {
            return Err(Error::refused(CreditProblem::BatchHasProblems));
        }
        if preview.mark() != mark {
            return Err(Error::refused(CreditProblem::BatchOutdated));
        }

        let allocation_for = |row: &PreviewRow| {
            let customer = CustomerRow { connection_id, uin: row.uin? };
            Some(NewAllocation {
                approval_id: preview.need.map(|_| id.to_owned()),
                batch_id: Some(id.to_owned()),
                batch_row: Some(row.number),
                may_leave_nothing: row.leaves_nothing(),
                ..NewAllocation::new(
                    Allocation::new_id(Tier::Customer),
                    customer.into(),
                    row.amount?,
                    row.reason.clone(),
                )
            })
        };
        let allocations: Option<Vec<NewAllocation>> =
            preview.rows.iter().map(allocation_for).collect();
        let allocations = allocations.ok_or(Error::refused(CreditProblem::BatchHasProblems))?;
        self.insert_allocations(&Requester::from(actor), &allocations, &mut tx).await?;
        sql!(
            "UPDATE batches SET confirmed_at = ?, sheet = NULL, added = ?, reclaimed = ? WHERE id = ?",
            self.now(),
            preview.added,
            preview.reclaimed,
            id,
        )
        .run(&mut tx)
        .await?;

        let batch = load(connection_id, id, &mut tx).await?;
        self.access.audit(&mut tx, batch.entry(actor, Action::BatchConfirmed)?).await?;
        if let Some(need) = preview.need {
            let request = Request {
                id,
                subject: Subject::Batch,
                connection_id,
                name: &file_name,
                uin: None,
                amount: preview.moved()?,
                reason: "",
                total_before: None,
            };
            self.approvals().ask(actor, request, need, &mut tx).await?;
        }
        tx.commit().await?;
        Ok(batch)
    }
}
