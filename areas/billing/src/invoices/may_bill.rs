//! What a restore, an archived connection or a twin keeps from being billed.

use access::{AccessProblem, Hold, prelude::*};
use connections::{ConnectionProblem, obstacle};
use platform::db::Setting;

use super::Kind;
use crate::{BillingProblem, companies::Account};

/// Holds for a row `ours`, of `connection_id`, `uin` and `month`, that another connection to the same
/// account has an invoice for. One who has moved between two accounts was bound to each at its own
/// time, and owes both.
pub(super) const BILLED_ON_A_TWIN: &str = "EXISTS (
    SELECT 1 FROM customers AS here, customers AS there, closed_bills AS closed
    WHERE here.connection_id = ours.connection_id AND here.uin = ours.uin
        AND there.connection_id IN (SELECT id FROM connections WHERE id <> ours.connection_id) AND there.uin = ours.uin
        AND there.bound_at IS NOT DISTINCT FROM here.bound_at
        AND closed.connection_id = there.connection_id AND closed.month = ours.month AND closed.uin = ours.uin
        AND closed.invoice IS NOT NULL)";

pub(super) async fn require_no_hold(tx: &mut Tx) -> Result<()> {
    match Hold::stored(tx).await? {
        Some(_) => Err(Error::refused(AccessProblem::RestoreUnconfirmed)),
        None => Ok(()),
    }
}

/// For correcting or sending an invoice, which needs one of its connections to be in use. A twin may
/// still do so with credit notes, which is how its duplicates are cancelled.
pub(super) async fn require_connection_in_use(
    kind: Kind,
    invoice: &str,
    tx: &mut Tx,
) -> Result<()> {
    let connections =
        sql!("SELECT DISTINCT connection_id FROM invoice_accounts WHERE invoice = ?", invoice);
    let mut refusal = None;
    for id in connections.all(&mut *tx).await? {
        match obstacle(id, tx).await? {
            Some(problem)
                if kind != Kind::CreditNote || problem != ConnectionProblem::ConnectionIsTwin =>
            {
                refusal = Some(problem);
            }
            _ => return Ok(()),
        }
    }
    refusal.map_or(Ok(()), |problem| Err(Error::Refused(problem)))
}

/// A cancelled invoice's replacement would leave out the accounts on an archived connection.
pub(super) async fn require_none_archived(
    accounts: &[Account],
    target: &mut Target<'_>,
) -> Result<()> {
    let archived =
        sql!("SELECT id FROM connections WHERE archived_at IS NOT NULL AND twin_of IS NULL");
    let archived = archived.all::<i64>(target).await?;
    if accounts.iter().any(|one| archived.contains(&one.row.connection_id)) {
        return Err(Error::refused(BillingProblem::AccountArchived));
    }
    Ok(())
}
