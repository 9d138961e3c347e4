//! Audit entries about a customer.

use access::prelude::*;

use crate::{Customer, mirror::CustomerRow};

impl Customer {
    pub fn entry(&self, actor: &Actor, action: Action) -> Entry {
        self.row().entry_under(&self.name, actor, action)
    }
}

impl CustomerRow {
    pub async fn entry(self, actor: &Actor, action: Action, tx: &mut Tx) -> Result<Entry> {
        let name: String = sql!("SELECT name FROM customers").then(self.only()).one(tx).await?;
        Ok(self.entry_under(&name, actor, action))
    }

    fn entry_under(self, name: &str, actor: &Actor, action: Action) -> Entry {
        let (connection_id, uin) = (Some(self.connection_id), Some(self.uin));
        Entry { connection_id, uin, ..Entry::by(actor, action, name) }
    }
}
