//! Where sealed values are stored. Rotation and restoring go by the list that the desk opens with.

use crate::{
    Platform, Result,
    db::{Sql, Target, sql},
};

const ID: &str = "{id}";

#[derive(Clone, Copy)]
pub struct Place {
    pub table: &'static str,
    pub column: &'static str,
    /// If the column holds JSON, the field that is sealed.
    field: Option<&'static str>,
    /// Never change one: stored values are bound to it. `{id}` stands for the row's `id`.
    pub owner: &'static str,
}

pub struct Secret {
    pub place: Place,
    pub owner: String,
    pub sealed: String,
}

impl Place {
    pub const fn column(table: &'static str, column: &'static str, owner: &'static str) -> Self {
        Self { table, column, field: None, owner }
    }

    pub const fn in_json_field(self, field: &'static str) -> Self {
        Self { field: Some(field), ..self }
    }

    pub fn owner_in(&self, row_id: i64) -> String {
        self.owner.replace(ID, &row_id.to_string())
    }

    /// `text` is what the column holds in that row.
    pub fn secret_in(self, row_id: i64, text: &str) -> Option<Secret> {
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

impl Platform {
    pub async fn secrets<'a>(&self, target: impl Into<Target<'a>>) -> Result<Vec<Secret>> {
        let (mut target, mut found) = (target.into(), Vec::new());
        for place in self.secret_places {
            let id = if place.owner.contains(ID) { "id" } else { "CAST(0 AS BIGINT)" };
            let select = sql!("SELECT").then_list([sql!(id), Sql::name(place.column)]);
            let rows: Vec<(i64, Option<String>)> =
                select.then(sql!("FROM")).then(Sql::name(place.table)).all(&mut target).await?;
            found.extend(rows.into_iter().filter_map(|(id, text)| place.secret_in(id, &text?)));
        }
        Ok(found)
    }
}
