use access::prelude::*;
use async_trait::async_trait;

/// What is done with a connection, which this area does not know. Each is told in the transaction
/// of the change.
#[async_trait]
pub trait Dependants: Sync {
    /// It is being archived.
    async fn call_off_work(&self, actor: &Actor, connection_id: i64, tx: &mut Tx) -> Result<()>;

    /// It has been removed, with its accounts.
    async fn tidy_after_removal(&self, tx: &mut Tx) -> Result<()>;

    /// It has another key or route, and so may be another account.
    async fn read_anew(&self, connection_id: i64, tx: &mut Tx) -> Result<()>;
}
