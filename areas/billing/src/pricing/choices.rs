//! What the form for a price offers.

use access::prelude::*;
use usage::bills::Products;

use crate::{
    BillingDesk,
    statements::{Whose, unissued_months},
};

/// A product without a code is offered if it was billed in this many recent months.
const PRODUCT_MONTHS: usize = 3;

impl BillingDesk {
    /// The month to propose for a new price, for one customer or for all: the earliest that waits to
    /// be issued again, or else the first that they have yet to be charged for.
    pub async fn first_month_to_price(
        &self,
        actor: &Actor,
        connection: &str,
        customer: Option<Uin>,
    ) -> Result<Month> {
        let whose = Whose::of(self.connections.connection(actor, connection).await?.id, customer);
        let closed = Month::last_closed(self.now());
        let cancelled = sql!("SELECT MIN(month) FROM statements LEFT JOIN closed_bills USING (connection_id, month, uin)")
            .then(whose.only())
            .then(sql!("AND cancels = 1 AND closed_bills.uin IS NULL"));
        // One customer's old draft is no reason to backdate a price for everyone.
        if customer.is_some()
            && let Some(month) = cancelled.one(&self.db).await?
        {
            return Ok(month);
        }
        let unissued = unissued_months(whose, closed, &self.db).await?;
        if let Some(first) = unissued.iter().find(|one| customer.is_some() || one.month == closed) {
            return Ok(first.month);
        }
        let issued = sql!("SELECT uin FROM statements")
            .then(whose.only())
            .then(sql!("AND month = ?", closed));
        Ok(if issued.exists(&self.db).await? { closed.next() } else { closed })
    }

    /// The current customers' UINs and names, by name.
    pub async fn billed_customers(
        &self,
        actor: &Actor,
        connection: &str,
    ) -> Result<Vec<(Uin, String)>> {
        let current = sql!(
            "SELECT uin, name FROM customers WHERE connection_id = ? AND left_at IS NULL ORDER BY sort_name, uin",
            self.connections.connection(actor, connection).await?.id
        );
        current.all(&self.db).await
    }

    /// What a rule can be for: each product's code, or its name if it has none, and its name.
    pub async fn billed_products(
        &self,
        actor: &Actor,
        connection: &str,
    ) -> Result<Vec<(String, String)>> {
        let connection_id = self.connections.connection(actor, connection).await?.id;
        let products = Products::load(connection_id, &self.db).await?;
        let uncoded = sql!(
            "SELECT DISTINCT product FROM customer_bills JOIN bill_products USING (copy_id)
             WHERE connection_id = ? AND month >= ? AND product_code = '' AND product <> ''",
            connection_id,
            Month::containing(self.now()).and_earlier().nth(PRODUCT_MONTHS),
        );
        let uncoded = uncoded.all::<String>(&self.db).await?.into_iter();
        let uncoded = uncoded.filter(|name| products.codes_named(name).is_empty());
        let coded = products.codes().map(|code| (code.to_owned(), products.label(code, "")));
        let mut all = Vec::from_iter(coded.chain(uncoded.map(|name| (name.clone(), name))));
        all.sort_by_cached_key(|(_, name)| platform::text::sort_key(name));
        Ok(all)
    }
}
