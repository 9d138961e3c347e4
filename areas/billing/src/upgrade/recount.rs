//! Fills `recounted_usage` for the bills that were closed before schema 13.

use access::prelude::*;

use crate::{
    invoices::{held, summed},
    pricing::{Catalogue, Usage},
};

/// Before then, products were summed by name, and list prices by kind of line.
pub async fn recount_closed_bills(tx: &mut Tx) -> Result<()> {
    let catalogue = Catalogue::load(&mut *tx).await?;
    let months =
        sql!("SELECT DISTINCT connection_id, month FROM closed_bills WHERE invoice IS NOT NULL");
    for (connection_id, month) in months.all::<(i64, Month)>(&mut *tx).await? {
        let bills = sql!(
            "SELECT connection_id, month, uin, copy_id FROM closed_bills JOIN customer_bills USING (connection_id, month, uin)"
        )
        .then(sql!("WHERE connection_id = ? AND month = ? AND invoice IS NOT NULL", connection_id, month));
        let differences = held(bills.clone())
            .then(sql!(
                "UNION ALL SELECT connection_id, uin, month, '', product, currency, 0, -total,
                     CASE WHEN list_price = 0 THEN -total ELSE voucher - list_price END FROM ("
            ))
            .then(bills)
            .then(sql!(") AS bills JOIN bill_totals USING (copy_id) WHERE grain = 'kind'"));
        let mut rows = Vec::new();
        for (account, theirs) in summed(differences, &catalogue, &mut *tx).await? {
            for usage in theirs.into_iter().filter(|usage| !usage.is_nothing()) {
                let Usage { product_code, product, currency, list_price, customer_price, .. } =
                    usage;
                rows.push(sql!(
                    "(?, ?, ?, ?, ?, ?, ?, ?)",
                    connection_id,
                    month,
                    account.uin,
                    product_code,
                    product,
                    currency,
                    list_price,
                    customer_price
                ));
            }
        }
        let insert = sql!(
            "INSERT INTO recounted_usage (connection_id, month, uin, product_code, product, currency, list_price,
                 customer_price) VALUES"
        );
        insert.for_rows(rows, tx).await?;
    }
    Ok(())
}
