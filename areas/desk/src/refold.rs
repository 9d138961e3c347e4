//! Works out anew all that is stored for searching and sorting, which SQL alone cannot.

use access::{audit, prelude::*};
use billing::pricing::BillingDetails;
use customers::{CustomerRow, sub_resellers};
use platform::text::{folded, sort_key};

const ROWS_PER_READ: i64 = 1000;

/// A customer or a sub-reseller.
struct Described {
    key: CustomerRow,
    name: String,
    email: String,
    remark: String,
    details: Option<BillingDetails>,
}

pub(crate) async fn refold(tx: &mut Tx) -> Result<()> {
    let customers = sql!(
        "SELECT connection_id, uin, name, email, remark, details
         FROM customers LEFT JOIN billing_details USING (connection_id, uin)"
    );
    for Described { key, name, email, remark, details } in customers.all(&mut *tx).await? {
        let update = sql!(
            "UPDATE customers SET folded_name = ?, sort_name = ?, folded_email = ?, folded_remark = ?,
                 folded_legal_name = ?",
            folded(&name),
            sort_key(&name),
            folded(&email),
            folded(&remark),
            folded(&details.unwrap_or_default().legal_name),
        );
        update.then(key.only()).run(&mut *tx).await?;
    }
    let sub_resellers = sql!("SELECT *, CAST(NULL AS TEXT) AS details FROM sub_resellers");
    for Described { key, name, email, remark, .. } in sub_resellers.all(&mut *tx).await? {
        let text = sub_resellers::searched_text(&name, key.uin, &email, &remark);
        let update =
            sql!("UPDATE sub_resellers SET sort_name = ?, folded_text = ?", sort_key(&name), text);
        update.then(key.only()).run(&mut *tx).await?;
    }
    refold_reasons(tx).await?;
    audit::refold(tx).await
}

async fn refold_reasons(tx: &mut Tx) -> Result<()> {
    let mut after = i64::MIN;
    loop {
        let some = sql!(
            "SELECT ordinal, reason FROM allocations WHERE ordinal > ? ORDER BY ordinal LIMIT ?",
            after,
            ROWS_PER_READ
        );
        let some: Vec<(i64, String)> = some.all(&mut *tx).await?;
        let Some((last, _)) = some.last() else { return Ok(()) };
        after = *last;
        for (ordinal, reason) in some {
            sql!(
                "UPDATE allocations SET folded_reason = ? WHERE ordinal = ?",
                folded(&reason),
                ordinal
            )
            .run(&mut *tx)
            .await?;
        }
    }
}

impl FromRow for Described {
    fn from_row(row: &Row) -> Result<Self> {
        let uin: Uin = row.get("uin")?;
        Ok(Self {
            key: CustomerRow { connection_id: row.get("connection_id")?, uin },
            name: row.get("name")?,
            email: row.get("email")?,
            remark: row.get("remark")?,
            details: row.get("details")?,
        })
    }
}
