//! Every place in the database that holds a sealed value. Rotation and restoring go by this list.

use crate::{
    Result,
    db::{Sql, Target, sql},
};

pub(crate) const CONNECTION_KEYS: Place = column("connections", "sealed_keys", "connection/{id}");
pub(crate) const CHANNEL_URL: Place = column("channels", "sealed_url", "channel/{id}/url");
pub(crate) const CHANNEL_SECRET: Place = column("channels", "sealed_secret", "channel/{id}/secret");
pub(crate) const AUDIT_CHAIN: Place = column("audit_chain", "sealed_origin", "audit-chain");
pub(crate) const TOTP_SECRET: Place = column("users", "sealed_totp_secret", "user/{id}/totp");
pub(crate) const MAIL_PASSWORD: Place =
    Place { field: Some("sealed_password"), ..column("settings", "value", "mail server") };

pub(crate) const PLACES: &[Place] =
    &[CONNECTION_KEYS, CHANNEL_URL, CHANNEL_SECRET, AUDIT_CHAIN, TOTP_SECRET, MAIL_PASSWORD];

const ID: &str = "{id}";

#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) table: &'static str,
    pub(crate) column: &'static str,
    /// If the column holds JSON, the field that is sealed.
    field: Option<&'static str>,
    /// Never change one: stored values are bound to it. `{id}` stands for the row's `id`.
    pub(crate) owner: &'static str,
}

pub(crate) struct Secret {
    pub(super) place: Place,
    pub(crate) owner: String,
    pub(crate) sealed: String,
}

const fn column(table: &'static str, column: &'static str, owner: &'static str) -> Place {
    Place { table, column, field: None, owner }
}

impl Place {
    pub(crate) fn owner_in(&self, row_id: i64) -> String {
        self.owner.replace(ID, &row_id.to_string())
    }

    /// `text` is what the column holds in that row.
    pub(crate) fn secret_in(self, row_id: i64, text: &str) -> Option<Secret> {
        let sealed = match self.field {
            None => text.to_owned(),
            Some(field) => {
                let json: serde_json::Value = serde_json::from_str(text).ok()?;
                json.get(field)?.as_str()?.to_owned()
            }
        };
        // A new connection's is blank until its row has an id.
        (!sealed.is_empty()).then(|| Secret { place: self, owner: self.owner_in(row_id), sealed })
    }
}

pub(super) async fn secrets<'a>(target: impl Into<Target<'a>>) -> Result<Vec<Secret>> {
    let (mut target, mut found) = (target.into(), Vec::new());
    for place in PLACES {
        let id = if place.owner.contains(ID) { "id" } else { "CAST(0 AS BIGINT)" };
        let select = sql!("SELECT").then_list([sql!(id), Sql::name(place.column)]);
        let rows: Vec<(i64, Option<String>)> =
            select.then(sql!("FROM")).then(Sql::name(place.table)).all(&mut target).await?;
        found.extend(rows.into_iter().filter_map(|(id, text)| place.secret_in(id, &text?)));
    }
    Ok(found)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::db::Db;

    #[tokio::test]
    async fn every_column_named_sealed_is_on_the_list() {
        let folder = tempfile::tempdir().unwrap();
        let db = Db::open(folder.path(), None, &crate::upgrade::MIGRATIONS).await.unwrap();
        let schema = db.schema().await.unwrap();
        let columns = schema.tables.iter().flat_map(|table| {
            table.columns.iter().map(|column| (table.name.as_str(), column.name.as_str()))
        });
        let sealed = BTreeSet::from_iter(columns.filter(|(_, name)| name.starts_with("sealed_")));
        let listed = PLACES.iter().filter(|place| place.field.is_none());
        assert_eq!(sealed, listed.map(|place| (place.table, place.column)).collect());
    }
}
