//! What a change to a connection means for the areas that use it.

use access::prelude::*;
use async_trait::async_trait;
use billing::invoices::call_off_mail;
use connections::{Dependants, runs::Part};

use crate::Desk;

const NOT_EMAILED: &str = "its connection was archived before it was sent";

#[async_trait]
impl Dependants for Desk {
    async fn call_off_work(&self, actor: &Actor, connection_id: i64, tx: &mut Tx) -> Result<()> {
        self.credit.approvals().close_waiting(actor, Some(connection_id), tx).await?;
        self.credit.cancel_queued_on(actor, connection_id, tx).await?;
        call_off_mail(Some(connection_id), NOT_EMAILED, tx).await
    }

    async fn tidy_after_removal(&self, tx: &mut Tx) -> Result<()> {
        billing::companies::drop_unused_companies(tx).await
    }

    async fn read_anew(&self, connection_id: i64, tx: &mut Tx) -> Result<()> {
        sql!("DELETE FROM connection_checks WHERE connection_id = ?", connection_id)
            .run(&mut *tx)
            .await?;
        let read_role_soon = sql!(
            "UPDATE sync_runs SET finished_at = NULL WHERE connection_id = ? AND part IN (?, ?)",
            connection_id,
            Part::SubResellers,
            Part::Vouchers,
        );
        read_role_soon.run(&mut *tx).await?;
        resources::quotas::read_quotas_soon(connection_id, self.now()).run(tx).await.map(drop)
    }
}
