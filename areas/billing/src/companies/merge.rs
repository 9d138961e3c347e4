//! One company takes over another's accounts, invoices, payments and prices, past and present.

use access::prelude::*;
use customers::CustomerRow;
use platform::db::to_json;

use super::{Company, load_company, store_names};
use crate::{
    BillingDesk, BillingProblem,
    pricing::{Charge, Holder, Limit, Price, Pricing, own_prices, store_price},
};

impl BillingDesk {
    /// `into` keeps its details. Invoices that have been issued stay as they were made out.
    pub(crate) async fn merge(
        &self,
        actor: &Actor,
        from: &Company,
        into: &Company,
        tx: &mut Tx,
    ) -> Result<()> {
        if from.id == into.id {
            return Err(Error::refused(BillingProblem::SameCompany));
        }
        carry_prices(from, into, tx).await?;
        for table in ["company_accounts", "invoices", "open_balances", "alerts"] {
            let change = sql!("SET company_id = ? WHERE company_id = ?", into.id, from.id);
            sql!("UPDATE").then(sql!(table)).then(change).run(&mut *tx).await?;
        }
        let retire = sql!(
            "UPDATE companies SET merged_into = ?, name_key = NULL, follows_name = NULL, tax_code = NULL,
                 price_list_id = NULL WHERE id = ? OR merged_into = ?",
            into.id,
            from.id,
            from.id
        );
        retire.run(&mut *tx).await?;
        // They were given the other company's invoices, which is no reason to send them this one's.
        let mut contacts = into.contacts.clone();
        contacts.extend(from.contacts.iter().cloned().map(|mut contact| {
            contact.person.gets_invoices = false;
            contact
        }));
        sql!("UPDATE companies SET contacts = ? WHERE id = ?", contacts, into.id)
            .run(&mut *tx)
            .await?;

        let merged =
            Company { is_named_after_account: false, ..load_company(into.id, &mut *tx).await? };
        store_names(&merged, tx).await?;
        self.receivables.rebalance(into.id, tx).await?;
        let entry = merged.entry(actor, Action::CompaniesMerged);
        let (old_value, new_value) = (Some(from.name.clone()), Some(into.name.clone()));
        self.access.audit(tx, Entry { old_value, new_value, ..entry }).await
    }
}

/// What was agreed for some accounts goes on applying to just those.
async fn carry_prices(from: &Company, into: &Company, tx: &mut Tx) -> Result<()> {
    let is_minimum = |price: &Price| matches!(price.pricing, Pricing::Minimum(_));
    let has_minimum = own_prices(into.id, &mut *tx).await?.iter().any(is_minimum);
    let prices = own_prices(from.id, &mut *tx).await?;
    sql!("DELETE FROM prices WHERE company_id = ?", from.id).run(&mut *tx).await?;
    let mut accounts = Vec::from_iter(from.accounts.iter().map(|owned| &owned.account));
    accounts.dedup();
    for price in prices.into_iter().filter(|price| !(has_minimum && is_minimum(price))) {
        let price = Price { holder: Holder::Company(into.id), ..price };
        let is_proportional = match &price.pricing {
            Pricing::Rule(_) => true,
            Pricing::Item(item) => matches!(item.charge, Charge::Percent(_)) && !item.is_bounded(),
            Pricing::Minimum(_) => false,
        };
        if !is_proportional {
            store_price(&price, tx).await?;
            continue;
        }
        let reached = accounts.iter().filter(|account| price.reaches(account.row));
        for (index, &account) in reached.enumerate() {
            let id = if index == 0 { price.id.clone() } else { copy_id(&price, account.row) };
            let limit = Some(Limit::Account(account.clone()));
            store_price(&Price { id, limit, ..price.clone() }, tx).await?;
        }
    }
    Ok(())
}

pub(super) fn copy_id(price: &Price, account: CustomerRow) -> String {
    Price::id_for(&to_json(&(&price.id, &price.holder, account)))
}
