use std::collections::BTreeMap;

use access::prelude::*;
use tables::Value;

use super::{Field, Subject, companies, directory::Directory, open_items, prices};
use crate::{BillingDesk, pricing::Catalogue};

/// What is there now, in the form that an import reads.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Exported {
    pub fields: &'static [Field],
    pub rows: Vec<Vec<Value>>,
}

/// A field that it lacks is blank.
pub(super) type Record = BTreeMap<Field, Value>;

impl BillingDesk {
    pub async fn export(&self, actor: &Actor, subject: Subject) -> Result<Exported> {
        actor.require(Permission::Read)?;
        let records = match subject {
            Subject::Companies => {
                companies::records(&Directory::load(&self.db).await?.visible_to(actor))
            }
            Subject::Prices => {
                prices::records(self.prices(actor, None).await?, &Catalogue::load(&self.db).await?)
            }
            Subject::OpenItems => open_items::records(actor, &self.db).await?,
        };
        let fields = subject.fields();
        let row = |mut record: Record| {
            fields.iter().map(|field| record.remove(field).unwrap_or(Value::Blank)).collect()
        };
        Ok(Exported { fields, rows: records.into_iter().map(row).collect() })
    }
}
