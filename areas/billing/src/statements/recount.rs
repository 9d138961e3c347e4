//! Fills `recounted_usage` for the bills that were closed before schema 13.

use access::prelude::*;
use usage::bills::Products;

use super::{
    Whose,
    uncharged::{held, summed},
};
use crate::pricing::Usage;

/// Before then, products were summed by name, and list prices by kind of line.
pub async fn recount_closed_bills(tx: &mut Tx) -> Result<()> {
    let months =
        sql!("SELECT DISTINCT connection_id, month FROM closed_bills WHERE statement IS NOT NULL");
    for (connection_id, month) in months.all::<(i64, Month)>(&mut *tx).await? {
        let products = Products::load(connection_id, &mut *tx).await?;
        let bills = sql!(
            "SELECT connection_id, month, uin, copy_id FROM closed_bills JOIN customer_bills USING (connection_id, month, uin)"
        )
        .then(Whose::all(connection_id).only())
        .then(sql!("AND month = ? AND statement IS NOT NULL", month));
        let differences = held(bills.clone())
            .then(sql!(
                "UNION ALL SELECT uin, month, '', product, currency, 0, -total,
                     CASE WHEN list_price = 0 THEN -total ELSE voucher - list_price END FROM ("
            ))
            .then(bills)
            .then(sql!(") AS bills JOIN bill_totals USING (copy_id) WHERE grain = 'kind'"));
        let mut rows = Vec::new();
        for (uin, theirs) in summed(differences, &products, &mut *tx).await? {
            for usage in theirs.into_iter().filter(|usage| !usage.is_nothing()) {
                let Usage { product_code, product, currency, list_price, customer_price, .. } =
                    usage;
                rows.push(sql!(
                    "(?, ?, ?, ?, ?, ?, ?, ?)",
                    connection_id,
                    month,
                    uin,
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
