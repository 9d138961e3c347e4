//! The database's schemas, from that of the first release on.

use billing::upgrade::{finish_companies, recount_closed_bills};
use platform::{
    Result,
    db::{Migrations, Tx},
};
use usage::bills::tally_stored_products;

use crate::refold::refold;

/// Append to this list, and never edit a file that has been released.
pub(crate) const MIGRATIONS: Migrations = Migrations {
    first: 12,
    scripts: &[
        include_str!("../migrations/0012_first_release.sql"),
        include_str!("../migrations/0013_statements.sql"),
        include_str!("../migrations/0014_forms.sql"),
        include_str!("../migrations/0015_accounts.sql"),
        include_str!("../migrations/0016_first_key.sql"),
        include_str!("../migrations/0017_rules.sql"),
        include_str!("../migrations/0018_companies.sql"),
    ],
    rework: |schema, tx| Box::pin(rework_rows(schema, tx)),
};

async fn rework_rows(schema: usize, tx: &mut Tx) -> Result<()> {
    if schema < 13 {
        tally_stored_products(tx).await?;
        recount_closed_bills(tx).await?;
    }
    if schema < 15 {
        refold(tx).await?;
    }
    if schema < 18 {
        Box::pin(finish_companies(tx)).await?;
    }
    Ok(())
}
