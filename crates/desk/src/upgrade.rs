//! The part of an upgrade that SQL cannot do. It runs after the migrations, in their transaction.

use crate::{
    Result, bills::tally_stored_products, db::Tx, search::refold, statements::recount_closed_bills,
};

/// `schema` is the one that the rows were written under.
pub(crate) async fn rework_rows(schema: usize, tx: &mut Tx) -> Result<()> {
    if schema < 13 {
        tally_stored_products(tx).await?;
        recount_closed_bills(tx).await?;
    }
    if schema < 15 {
        refold(tx).await?;
    }
    Ok(())
}
