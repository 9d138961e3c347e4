//! What a restore, an archived connection or a twin keeps from being billed.

use access::{AccessProblem, Hold, prelude::*};
use connections::{ConnectionProblem, obstacle};
use platform::db::Setting;

use crate::statements::Kind;

/// For issuing or sending. A twin may still do so with credit notes, which is how its duplicates
/// are cancelled.
pub(crate) async fn require_may_bill(kind: Kind, connection_id: i64, tx: &mut Tx) -> Result<()> {
    if Hold::stored(&mut *tx).await?.is_some() {
        return Err(Error::refused(AccessProblem::RestoreUnconfirmed));
    }
    match (obstacle(connection_id, tx).await?, kind) {
        (None, _) => Ok(()),
        (Some(problem), Kind::CreditNote) if problem == ConnectionProblem::ConnectionIsTwin => {
            Ok(())
        }
        (Some(problem), _) => Err(Error::Refused(problem)),
    }
}

/// Rows of `month` and `uin` that another connection to the same account has a statement for. One
/// who has moved between two accounts was bound to each at its own time, and owes both.
pub(crate) fn billed_on_twins(connection_id: i64) -> Sql {
    sql!(
        "SELECT closed.month, closed.uin FROM closed_bills AS closed
         JOIN customers AS theirs ON theirs.connection_id = closed.connection_id AND theirs.uin = closed.uin
         JOIN customers AS ours ON ours.connection_id = ? AND ours.uin = closed.uin
         WHERE closed.connection_id IN (SELECT id FROM connections WHERE id <> ?) AND statement IS NOT NULL
             AND ours.bound_at IS NOT DISTINCT FROM theirs.bound_at",
        connection_id,
        connection_id,
    )
}
