//! The people at a company.

use access::prelude::*;
use model::CompanyId;
use platform::{Marked, fingerprint, form::Form};
use serde::{Deserialize, Serialize};

use super::{Company, visible_company};
use crate::{BillingDesk, BillingProblem, business::MAX_NAME_CHARS};

const MAX_CONTACTS: usize = 20;
const MAX_PHONE_CHARS: usize = 40;
const ID_CHARS: usize = 12;

/// Its JSON is stored, so fields may be added but never renamed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Contact {
    pub id: String,
    #[serde(flatten)]
    pub person: TypedContact,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, Form)]
#[serde(default)]
pub struct TypedContact {
    pub name: String,
    pub role: String,
    pub email: String,
    pub phone: String,
    pub gets_invoices: bool,
}

impl Marked for Contact {
    fn marked(&self) -> impl std::fmt::Debug {
        self
    }
}

impl Contact {
    /// For a form that adds one, so that sending it twice adds one.
    pub fn id_for(form_key: &str) -> String {
        fingerprint(form_key)[..ID_CHARS].to_owned()
    }

    fn in_one_line(&self) -> String {
        let TypedContact { name, role, email, phone, .. } = &self.person;
        let parts = [name, role, email, phone].into_iter().filter(|part| !part.is_empty());
        Vec::from_iter(parts.map(String::as_str)).join(" · ")
    }
}

impl Company {
    /// Where its invoices go, each address once.
    pub fn invoice_addresses(&self) -> Vec<String> {
        let mut all = crate::invoices::addresses_in(&self.details.emails);
        for Contact { person, .. } in self.contacts.iter().filter(|one| one.person.gets_invoices) {
            if !all.iter().any(|known| known.eq_ignore_ascii_case(&person.email)) {
                all.push(person.email.clone());
            }
        }
        all
    }
}

impl BillingDesk {
    /// Adds the contact with that id or replaces it. `None` removes it.
    pub async fn set_contact(
        &self,
        actor: &Actor,
        company: CompanyId,
        id: &str,
        typed: Option<&TypedContact>,
    ) -> Result<()> {
        actor.require(Permission::Bill)?;
        input::required_line(id, ID_CHARS).map_err(Error::Refused)?;
        let person = typed.map(TypedContact::check).transpose()?;
        let new = person.map(|person| Contact { id: id.to_owned(), person });
        let mut tx = self.db.write().await?;
        let mut company = visible_company(actor, company, &mut tx).await?;
        let place = company.contacts.iter().position(|one| one.id == id);
        let old = place.map(|place| company.contacts.remove(place));
        if old == new {
            return Ok(());
        }
        actor.require_unchanged(&old)?;
        if let Some(new) = &new {
            if old.is_none() && company.contacts.len() >= MAX_CONTACTS {
                return Err(Error::refused(BillingProblem::TooManyContacts {
                    limit: MAX_CONTACTS,
                }));
            }
            company.contacts.insert(place.unwrap_or(company.contacts.len()), new.clone());
        }
        sql!("UPDATE companies SET contacts = ? WHERE id = ?", company.contacts, company.id)
            .run(&mut tx)
            .await?;
        let action = if new.is_some() { Action::ContactSet } else { Action::ContactRemoved };
        let [old_value, new_value] = [old, new].map(|one| one.as_ref().map(Contact::in_one_line));
        let entry = Entry { old_value, new_value, ..company.entry(actor, action) };
        self.access.audit(&mut tx, entry).await?;
        tx.commit().await
    }
}

impl TypedContact {
    fn check(&self) -> Result<Self> {
        let mut checks = Checks::default();
        let email = match input::unless_blank(&self.email, input::email) {
            Ok(None) if self.gets_invoices => Err(BillingProblem::ContactNeedsEmail.into()),
            email => email.map(Option::unwrap_or_default),
        };
        let (Some(name), Some(role), Some(email), Some(phone)) = (
            checks.field(Self::NAME, input::required_line(&self.name, MAX_NAME_CHARS)),
            checks.field(Self::ROLE, input::line(&self.role, MAX_NAME_CHARS)),
            checks.field(Self::EMAIL, email),
            checks.field(Self::PHONE, input::line(&self.phone, MAX_PHONE_CHARS)),
        ) else {
            return Err(checks.into_error());
        };
        Ok(Self { name, role, email, phone, gets_invoices: self.gets_invoices })
    }
}
