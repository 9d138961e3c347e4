//! Every place in the database that holds a sealed value.

use access::{TOTP_SECRET, audit::AUDIT_CHAIN};
use connections::CONNECTION_KEYS;
use platform::vault::Place;
use workflow::alerts::{CHANNEL_SECRET, CHANNEL_URL, MAIL_PASSWORD};

pub(crate) const PLACES: &[Place] =
    &[CONNECTION_KEYS, CHANNEL_URL, CHANNEL_SECRET, AUDIT_CHAIN, TOTP_SECRET, MAIL_PASSWORD];

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use platform::db::Db;

    use super::*;

    #[tokio::test]
    async fn every_column_named_sealed_is_on_the_list() {
        let folder = tempfile::tempdir().unwrap();
        let db = Db::open(folder.path(), None, &crate::upgrade::MIGRATIONS).await.unwrap();
        let schema = db.schema().await.unwrap();
        let columns = schema.tables.iter().flat_map(|table| {
            table.columns.iter().map(|column| (table.name.as_str(), column.name.as_str()))
        });
        let sealed = BTreeSet::from_iter(columns.filter(|(_, name)| name.starts_with("sealed_")));
        let listed = PLACES.iter().filter(|place| place.table != "settings");
        assert_eq!(sealed, listed.map(|place| (place.table, place.column)).collect());
    }
}
