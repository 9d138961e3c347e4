//! What the books tell the pages of customers and credit, which come before them.

use std::collections::BTreeMap;

use access::prelude::*;
use books::receivables::Overdue;

use crate::Desk;

impl Desk {
    pub async fn overdue(
        &self,
        actor: &Actor,
        connection: &str,
        only: Option<Uin>,
    ) -> Result<BTreeMap<Uin, Option<Overdue>>> {
        self.books.overdue(actor, connection, only).await
    }
}
