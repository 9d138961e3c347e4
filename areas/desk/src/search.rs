//! Finds things by the words that a person types.

use access::prelude::*;
use connections::{Connection, Feature};
use credit::allocations::{Allocation, allocations};
use customers::{Customer, Directory, sub_resellers::SubReseller};
use model::{Page, Paging, read_typed_amount};
use platform::{
    input::fold,
    text::{folded, with_every_word, words},
};

use crate::Desk;

/// The first few of each kind, on one connection.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Found {
    pub connection: String,
    pub customers: Page<Customer>,
    pub former_customers: Page<Customer>,
    pub sub_resellers: Page<SubReseller>,
    /// Newest first.
    pub allocations: Page<Allocation>,
}

impl Desk {
    /// On every partner's connection, from the mirror. A blank search finds nothing. The current
    /// customers of `listed` are left out, for a page that lists them itself.
    pub async fn search(
        &self,
        actor: &Actor,
        search: &str,
        listed: Option<&str>,
        paging: Paging,
    ) -> Result<Vec<Found>> {
        let mut connections = self.connections.connections(actor).await?;
        connections
            .retain(|one| one.kind.supports(Feature::Reselling) && !search.trim().is_empty());
        let mut found = Vec::new();
        for Connection { id, name, .. } in connections {
            let requested = sql!(
                "SELECT CAST(uin AS TEXT) FROM suspensions WHERE connection_id = ? AND id = ?",
                id,
                folded(search).to_uppercase()
            );
            let (requested, directory, sub_resellers, allocations) = tokio::try_join!(
                requested.optional(&self.db),
                Directory::of(id, &self.db),
                self.customers.find_sub_resellers(id, search, paging),
                self.find_allocations(id, search, paging),
            )?;
            // A suspension's reference stands for its customer, on whose timeline it is.
            let customer: String = requested.unwrap_or_else(|| search.to_owned());
            let customers = if listed.is_some_and(|listed| fold(listed) == fold(&name)) {
                Page::cut_from(Vec::new(), paging)
            } else {
                directory.current(&customer, paging).await?
            };
            let former_customers = directory.former(&customer, paging).await?;
            found.push(Found {
                connection: name,
                customers,
                former_customers,
                sub_resellers,
                allocations,
            });
        }
        Ok(found)
    }

    /// By reference, reason or the vendor's `RequestId`, or by an amount of either sign.
    async fn find_allocations(
        &self,
        connection_id: i64,
        search: &str,
        paging: Paging,
    ) -> Result<Page<Allocation>> {
        let size = read_typed_amount(&words(search).join(" ")).ok().map(model::Amount::abs);
        let text = "LOWER(id || ' ' || COALESCE(request_id, '')) || ' ' || folded_reason";
        allocations()
            .then(sql!(
                "WHERE connection_id = ? AND (ABS(amount) = ? OR 1 = 1",
                connection_id,
                size
            ))
            .then(with_every_word(search, text))
            .then(sql!(")"))
            .page(sql!("ORDER BY ordinal DESC"), paging, &self.db)
            .await
    }
}
