use cloud::{Endpoint, Keys};
use model::Permission;

use super::{TypedKeys, connection::read_endpoint};
use crate::{
    Desk, Result,
    access::Actor,
    audit::{Action, Entry},
    db::sql,
    input::Checks,
};

impl Desk {
    /// Blank `keys` keep the stored ones.
    pub async fn change_connection(
        &self,
        actor: &Actor,
        name: &str,
        endpoint: &str,
        keys: &TypedKeys,
    ) -> Result<()> {
        actor.require(Permission::ManageConnections)?;
        let connection = self.any_connection(actor, name).await?;
        let (endpoint, keys) = check_change(endpoint, keys)?;
        let is_other_account_possible = keys.is_some() || endpoint != connection.endpoint;

        let mut tx = self.db.write().await?;
        if endpoint != connection.endpoint {
            sql!("UPDATE connections SET endpoint = ? WHERE id = ?", endpoint, connection.id)
                .run(&mut tx)
                .await?;
            let [old_value, new_value] =
                [connection.endpoint, endpoint].map(|url| url.map(|url| url.to_string()));
            let entry = Entry::by(actor, Action::ConnectionChanged, &connection.name);
            self.audit(&mut tx, Entry { old_value, new_value, ..entry }).await?;
        }
        if let Some(keys) = keys {
            self.store_keys(connection.id, keys, &mut tx).await?;
            self.audit(&mut tx, Entry::by(actor, Action::KeysReplaced, &connection.name)).await?;
        }
        if is_other_account_possible {
            sql!("DELETE FROM account_balances WHERE connection_id = ?", connection.id)
                .run(&mut tx)
                .await?;
        }
        // What failed under the old settings should be tried again now, not after a pause.
        sql!("UPDATE sync_runs SET finished_at = NULL WHERE connection_id = ? AND failure IS NOT NULL", connection.id)
            .run(&mut tx)
            .await?;
        tx.commit().await
    }
}

pub(super) fn check_change(
    endpoint: &str,
    keys: &TypedKeys,
) -> Result<(Option<Endpoint>, Option<Keys>)> {
    let mut checks = Checks::default();
    let keys = if keys.is_blank() { Some(None) } else { keys.check(&mut checks).map(Some) };
    let endpoint = checks.field("endpoint", read_endpoint(endpoint));
    endpoint.zip(keys).ok_or_else(|| checks.into_error())
}
