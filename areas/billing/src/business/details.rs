use access::{Via, prelude::*};
use model::Currency;
use platform::{Marked, db::Setting, form::Form};
use serde::{Deserialize, Serialize};

use super::{Letterhead, MAX_ADDRESS_CHARS, MAX_NAME_CHARS, MAX_TAX_ID_CHARS, TaxCodes};
use crate::{BillingDesk, BillingProblem};

/// Its address and tax id are in the [`Letterhead`], which each invoice freezes.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Business {
    pub name: Option<String>,
    /// For the invoices that were issued while it had none.
    pub(crate) first_name: Option<String>,
    pub home_currency: Option<Currency>,
    pub tax_registered: bool,
    pub default_tax_code: Option<String>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, Form)]
#[serde(default)]
pub struct TypedBusiness {
    pub name: String,
    pub address: String,
    pub tax_id: String,
    pub home_currency: String,
    pub tax_registered: bool,
    pub default_tax_code: String,
}

impl Setting for Business {
    const NAME: &'static str = "company";
}

impl Marked for TypedBusiness {
    fn marked(&self) -> impl std::fmt::Debug {
        self
    }
}

impl Business {
    /// Nothing goes to a customer under the name of a connection.
    pub(crate) async fn require_name<'a>(target: impl Into<Target<'a>>) -> Result<()> {
        let name = Self::load(target).await?.name;
        name.map(drop).ok_or(Error::refused(BillingProblem::NoBusinessName))
    }
}

impl BillingDesk {
    pub async fn business(&self, actor: &Actor) -> Result<Business> {
        actor.require(Permission::Read)?;
        Business::load(&self.db).await
    }

    /// As its form shows it.
    pub async fn typed_business(&self, actor: &Actor) -> Result<TypedBusiness> {
        Ok(TypedBusiness::of(&self.business(actor).await?, &self.letterhead(actor).await?))
    }

    /// `edit` is given the details as they are under the write lock, so it may change only some.
    pub async fn change_business(
        &self,
        actor: &Actor,
        edit: impl FnOnce(&mut TypedBusiness),
    ) -> Result<()> {
        actor.require(Permission::ManageSettings)?;
        let mut tx = self.db.write().await?;
        let (old, old_head) = (Business::load(&mut tx).await?, Letterhead::load(&mut tx).await?);
        let before = TypedBusiness::of(&old, &old_head);
        let mut typed = before.clone();
        edit(&mut typed);
        let (new, head) = typed.check(&old, &old_head, &TaxCodes::load(&mut tx).await?)?;
        let after = TypedBusiness::of(&new, &head);
        if after == before {
            return Ok(());
        }
        // Cheques go to the address. A token has no screen to be left unlocked.
        if head != old_head && actor.via() == Via::Browser {
            actor.require_confirmed()?;
        }
        actor.require_unchanged(&before)?;
        if old.home_currency.is_some() && new.home_currency != old.home_currency {
            let valued = sql!("SELECT serial FROM invoices WHERE home_rate IS NOT NULL");
            if valued.exists(&mut tx).await? {
                let problem = BillingProblem::HomeCurrencyInUse;
                return Err(Error::invalid(TypedBusiness::HOME_CURRENCY, problem));
            }
        }
        new.store(&mut tx).await?;
        head.store(&mut tx).await?;
        let entry = Entry::by(actor, Action::BusinessChanged, "").with_changes(&before, &after);
        self.access.audit(&mut tx, entry).await?;
        tx.commit().await
    }
}

impl TypedBusiness {
    fn of(business: &Business, head: &Letterhead) -> Self {
        Self {
            name: business.name.clone().unwrap_or_default(),
            address: head.address.clone(),
            tax_id: head.tax_id.clone(),
            home_currency: business.home_currency.map(|one| one.to_string()).unwrap_or_default(),
            tax_registered: business.tax_registered,
            default_tax_code: business.default_tax_code.clone().unwrap_or_default(),
        }
    }

    fn check(
        &self,
        old: &Business,
        head: &Letterhead,
        codes: &TaxCodes,
    ) -> Result<(Business, Letterhead)> {
        let mut checks = Checks::default();
        let name = input::unless_blank(&self.name, |name| input::line(name, MAX_NAME_CHARS));
        let address = input::optional_paragraphs(&self.address, MAX_ADDRESS_CHARS);
        let currency = input::unless_blank(&self.home_currency, input::currency);
        let (Some(name), Some(address), Some(tax_id), Some(home_currency), Some(default_tax_code)) = (
            checks.field(Self::NAME, name),
            checks.field(Self::ADDRESS, address),
            checks.field(Self::TAX_ID, input::line(&self.tax_id, MAX_TAX_ID_CHARS)),
            checks.field(Self::HOME_CURRENCY, currency),
            checks.field(Self::DEFAULT_TAX_CODE, codes.chosen(&self.default_tax_code)),
        ) else {
            return Err(checks.into_error());
        };
        let first_name = old.first_name.clone().or(old.name.clone()).or(name.clone());
        let tax_registered = self.tax_registered;
        Ok((
            Business { name, first_name, home_currency, tax_registered, default_tax_code },
            Letterhead { address, tax_id, ..head.clone() },
        ))
    }
}
