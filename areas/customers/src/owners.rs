use access::prelude::*;
use async_trait::async_trait;

/// Whoever accounts belong to, which this area does not know.
#[async_trait]
pub trait Owners: Send + Sync {
    /// In the transaction that may have added or renamed these accounts.
    async fn note_accounts(&self, connection_id: i64, uins: &[Uin], tx: &mut Tx) -> Result<()>;
}
