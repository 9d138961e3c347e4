//! Works out anew all that is stored for searching and sorting, which SQL alone cannot.

use access::{audit, prelude::*};
use customers::{CustomerRow, sub_resellers};
use platform::text::{folded, sort_key};

const ROWS_PER_READ: i64 = 1000;

/// A customer or a sub-reseller.
#[derive(FromRow)]
struct Described {
    #[row(flatten)]
    key: CustomerRow,
    name: String,
    email: String,
    remark: String,
}

pub(crate) async fn refold(tx: &mut Tx) -> Result<()> {
    let customers = sql!("SELECT connection_id, uin, name, email, remark FROM customers");
    for Described { key, name, email, remark } in customers.all(&mut *tx).await? {
        let update = sql!(
            "UPDATE customers SET folded_name = ?, sort_name = ?, folded_email = ?, folded_remark = ?",
            folded(&name),
            sort_key(&name),
            folded(&email),
            folded(&remark),
        );
        update.then(key.only()).run(&mut *tx).await?;
    }
    let sub_resellers = sql!("SELECT * FROM sub_resellers");
    for Described { key, name, email, remark } in sub_resellers.all(&mut *tx).await? {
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
