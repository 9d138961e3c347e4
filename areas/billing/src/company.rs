//! The reseller itself, as the documents that it issues name it.

use access::prelude::*;
use platform::{Marked, db::Setting};

use crate::{BillingDesk, BillingProblem};

const MAX_NAME_CHARS: usize = 200;

#[derive(Debug, Clone, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct Company {
    pub name: Option<String>,
    /// For the statements that were issued while it had none.
    pub(crate) first_name: Option<String>,
}

impl Setting for Company {
    const NAME: &'static str = "company";
}

impl Marked for Company {
    fn marked(&self) -> impl std::fmt::Debug {
        &self.name
    }
}

impl Company {
    /// Nothing goes to a customer under the name of a connection.
    pub(crate) async fn require_name<'a>(target: impl Into<Target<'a>>) -> Result<()> {
        Self::load(target)
            .await?
            .name
            .map(drop)
            .ok_or(Error::refused(BillingProblem::NoCompanyName))
    }
}

impl BillingDesk {
    pub async fn company(&self, actor: &Actor) -> Result<Company> {
        actor.require(Permission::Read)?;
        Company::load(&self.db).await
    }

    /// A blank name removes it.
    pub async fn set_company_name(&self, actor: &Actor, typed: &str) -> Result<()> {
        actor.require(Permission::ManageSettings)?;
        let name = input::line(typed, MAX_NAME_CHARS)
            .map_err(|problem| Error::invalid("name", problem))?;
        let name = Some(name).filter(|name| !name.is_empty());

        let mut tx = self.db.write().await?;
        let mut company = Company::load(&mut tx).await?;
        if company.name == name {
            return Ok(());
        }
        actor.require_unchanged(&company)?;
        let old_value = std::mem::replace(&mut company.name, name.clone());
        company.first_name = company.first_name.or(old_value.clone()).or(name.clone());
        company.store(&mut tx).await?;
        let entry =
            Entry { old_value, new_value: name, ..Entry::by(actor, Action::CompanyRenamed, "") };
        self.access.audit(&mut tx, entry).await?;
        tx.commit().await
    }
}
