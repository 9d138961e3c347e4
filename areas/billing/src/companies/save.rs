//! Adding a company, and changing its details.

use access::prelude::*;
use model::CompanyId;
use platform::db::Setting;

use super::{Company, TypedCompany, load_company, store_names, visible_company};
use crate::{
    BillingDesk, BillingProblem,
    business::{Business, MAX_NAME_CHARS, TaxCodes},
    pricing::price_list_named,
};

impl BillingDesk {
    /// It has no accounts yet, which would hide it from someone who is limited to certain connections.
    pub async fn add_company(&self, actor: &Actor, typed: &TypedCompany) -> Result<Company> {
        actor.require(Permission::Bill)?;
        actor.require_unlimited()?;
        let mut tx = self.db.write().await?;
        let company = self.insert_company(actor, typed, &mut tx).await?;
        tx.commit().await.map(|()| company)
    }

    /// `edit` is given the details as they are under the write lock, so it may change only some.
    /// Invoices that have been issued keep those that they were made out with.
    pub async fn change_company(
        &self,
        actor: &Actor,
        id: CompanyId,
        edit: impl FnOnce(&mut TypedCompany),
    ) -> Result<Company> {
        actor.require(Permission::Bill)?;
        let mut tx = self.db.write().await?;
        let old = visible_company(actor, id, &mut tx).await?;
        let mut typed = TypedCompany::from(&old);
        edit(&mut typed);
        let new = self.update_company(actor, &old, &typed, &mut tx).await?;
        if new != old {
            actor.require_unchanged(&TypedCompany::from(&old))?;
        }
        tx.commit().await.map(|()| new)
    }

    pub(crate) async fn insert_company(
        &self,
        actor: &Actor,
        typed: &TypedCompany,
        tx: &mut Tx,
    ) -> Result<Company> {
        let id =
            sql!("INSERT INTO companies (name) VALUES ('') RETURNING id").one(&mut *tx).await?;
        let company = checked(&load_company(id, &mut *tx).await?, typed, tx).await?;
        store(&company, tx).await?;
        let entry = company.entry(actor, Action::CompanyAdded);
        let entry = entry.with_changes(&TypedCompany::default(), &TypedCompany::from(&company));
        self.access.audit(tx, Entry { old_value: None, ..entry }).await.map(|()| company)
    }

    pub(crate) async fn update_company(
        &self,
        actor: &Actor,
        old: &Company,
        typed: &TypedCompany,
        tx: &mut Tx,
    ) -> Result<Company> {
        let new = checked(old, typed, tx).await?;
        if new != *old {
            store(&new, tx).await?;
            let entry = new.entry(actor, Action::CompanyChanged);
            let [before, after] = [old, &new].map(TypedCompany::from);
            self.access.audit(tx, entry.with_changes(&before, &after)).await?;
        }
        Ok(new)
    }
}

/// Names that differ only in case or spacing are the same name.
pub(crate) fn name_key(name: &str) -> String {
    Vec::from_iter(input::fold(name).split_whitespace()).join(" ")
}

pub(super) async fn is_name_taken(name: &str, own: CompanyId, tx: &mut Tx) -> Result<bool> {
    sql!("SELECT id FROM companies WHERE name_key = ? AND id <> ?", name_key(name), own)
        .exists(tx)
        .await
}

async fn checked(old: &Company, typed: &TypedCompany, tx: &mut Tx) -> Result<Company> {
    let mut checks = Checks::default();
    let name = match input::required_line(&typed.name, MAX_NAME_CHARS) {
        Ok(name) if is_name_taken(&name, old.id, tx).await? => {
            Err(BillingProblem::CompanyNameTaken.into())
        }
        name => name,
    };
    let name = checks.field(TypedCompany::NAME, name);
    let home = Business::load(&mut *tx).await?.home_currency.unwrap_or_default();
    let details = typed.details(old.limit_currency_or(home), &mut checks);
    let limits = old.details.credit_limit.zip(details.as_ref().and_then(|it| it.credit_limit));
    let is_relabelled = limits.is_some_and(|(old, new)| {
        old.currency != new.currency && old.exact() == new.exact() && !new.is_zero()
    });
    let details = details.map(|it| {
        (!is_relabelled).then_some(it).ok_or(BillingProblem::LimitInOtherCurrency.into())
    });
    let details = details.and_then(|checked| checks.field(TypedCompany::CREDIT_LIMIT, checked));
    let tax_code = TaxCodes::load(&mut *tx).await?.chosen(&typed.tax_code);
    let tax_code = checks.field(TypedCompany::TAX_CODE, tax_code);
    let list = match typed.price_list.trim() {
        "" => Ok(None),
        name => price_list_named(name, tx)
            .await?
            .map(Some)
            .ok_or(BillingProblem::NoSuchPriceList.into()),
    };
    let list = checks.field(TypedCompany::PRICE_LIST, list);
    let (Some(name), Some(mut details), Some(tax_code), Some(price_list)) =
        (name, details, tax_code, list)
    else {
        return Err(checks.into_error());
    };
    if details.legal_name == name {
        details.legal_name.clear();
    }
    let is_named_after_account = old.is_named_after_account
        && (&name, &details.legal_name) == (&old.name, &old.details.legal_name);
    Ok(Company { name, is_named_after_account, details, tax_code, price_list, ..old.clone() })
}

async fn store(company: &Company, tx: &mut Tx) -> Result<()> {
    let list = company.price_list.as_ref().map(|list| list.id);
    sql!(
        "UPDATE companies SET tax_code = ?, price_list_id = ? WHERE id = ?",
        company.tax_code,
        list,
        company.id
    )
    .run(&mut *tx)
    .await?;
    store_names(company, tx).await
}
