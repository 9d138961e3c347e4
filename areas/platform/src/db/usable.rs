//! Whether this program may still write to the database. Another process can change that at any time.

use super::{Db, Target, Tx, sql};
use crate::{Outage, Result};

impl Db {
    /// Returns its schema.
    pub(super) async fn refuse_newer<'a>(&self, target: impl Into<Target<'a>>) -> Result<usize> {
        let applied: usize = sql!("SELECT COUNT(*) FROM schema_versions").one(target).await?;
        let current = self.migrations.current();
        if applied > current {
            let detail = anyhow::anyhow!("its schema is {applied}, and this program's {current}");
            return Err(detail.context(Outage::DatabaseNewer).into());
        }
        Ok(applied)
    }

    pub async fn check_usable<'a>(&self, target: impl Into<Target<'a>>) -> Result<()> {
        let mut target = target.into();
        self.refuse_newer(&mut target).await?;
        if self.is_retired(&mut target).await? {
            Err(Outage::DatabaseRetired.into())
        } else {
            Ok(())
        }
    }

    pub async fn is_retired<'a>(&self, target: impl Into<Target<'a>>) -> Result<bool> {
        Ok(self.is_sqlite() && sql!("PRAGMA user_version").one(target).await?)
    }
}

impl Tx {
    /// For SQLite. The mark is in the file's header, so that no copy of its rows carries it.
    pub async fn retire(&mut self) -> Result<()> {
        sql!("PRAGMA user_version = 1").run(self).await.map(drop)
    }
}
