//! Schema 18 made a company of each account, and left it with that account's billing details.

use std::collections::BTreeMap;

use access::prelude::*;
use connections::{Connection, Feature};
use model::{CompanyId, Percent};
use platform::db::Setting;
use serde::{Deserialize, Serialize};

use super::documents::complete_documents;
use crate::{
    business::{Numbering, Pattern, Series},
    companies::{PaymentTerms, Whose, load_companies, name_after_account},
    pricing::{Holder, Limit, Price, store_price},
};

/// What billing details held beyond a company's.
#[derive(Deserialize)]
pub(super) struct OldDetails {
    #[serde(default)]
    tax_percent: Percent,
    payment_days: Option<u16>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct OldBooks {
    next_statement: i64,
    next_credit_note: i64,
}

impl Setting for OldBooks {
    const NAME: &'static str = "books";
}

#[derive(FromRow)]
struct OldPrice {
    price: Price,
    company_id: Option<CompanyId>,
    connection_id: Option<i64>,
}

pub async fn finish_companies(tx: &mut Tx) -> Result<()> {
    let connections: Vec<Connection> = sql!("SELECT * FROM connections").all(&mut *tx).await?;
    keep_series(!connections.is_empty(), tx).await?;
    name_companies(tx).await?;
    give_prices_holders(&connections, tx).await?;
    complete_documents(tx).await
}

/// An installation that was in use goes on with the numbers that its customers know.
async fn keep_series(was_in_use: bool, tx: &mut Tx) -> Result<()> {
    let Some(old) = OldBooks::stored(&mut *tx).await?.or(was_in_use.then(OldBooks::default)) else {
        return Ok(());
    };
    let series =
        |pattern, next: i64| Series { pattern: Pattern::fixed(pattern), next: next.max(1) };
    let invoices = series("ST-{000000}", old.next_statement);
    Numbering { invoices, credit_notes: series("CN-{000000}", old.next_credit_note) }
        .store(tx)
        .await
}

async fn name_companies(tx: &mut Tx) -> Result<()> {
    let stored =
        sql!("SELECT id, details FROM companies").all::<(CompanyId, String)>(&mut *tx).await?;
    let stored = BTreeMap::from_iter(stored);
    for (id, mut company) in load_companies(Whose::ALL, &mut *tx).await? {
        let old: OldDetails = serde_json::from_str(&stored[&id]).map_err(anyhow::Error::from)?;
        company.details.terms = old.terms().unwrap_or(company.details.terms);
        if !old.tax_percent.is_zero() {
            let code = format!("TAX{}", old.tax_percent);
            let add = sql!(
                "INSERT INTO tax_codes (code, label, percent, note) VALUES (?, '', ?, '') ON CONFLICT DO NOTHING",
                code,
                old.tax_percent
            );
            add.run(&mut *tx).await?;
            sql!("UPDATE companies SET tax_code = ? WHERE id = ?", code, id).run(&mut *tx).await?;
        }
        let legal_name = Some(company.details.legal_name.clone()).filter(|name| !name.is_empty());
        name_after_account(company, legal_name, tx).await?;
    }
    Ok(())
}

/// A price for everyone was one connection's. It stays so wherever there is another to keep it from.
async fn give_prices_holders(connections: &[Connection], tx: &mut Tx) -> Result<()> {
    let reselling =
        Vec::from_iter(connections.iter().filter(|one| one.kind.supports(Feature::Reselling)));
    let all = sql!("DELETE FROM prices RETURNING price, company_id, connection_id");
    for OldPrice { price, company_id, connection_id } in all.all(&mut *tx).await? {
        let its = reselling.iter().find(|one| Some(one.id) == connection_id && reselling.len() > 1);
        let limit = its.map(|one| Limit::Connection { id: one.id, name: one.name.clone() });
        let holder = company_id.map_or(Holder::Everyone, Holder::Company);
        store_price(&Price { holder, limit, ..price }, tx).await?;
    }
    Ok(())
}

impl OldDetails {
    pub(super) fn terms(&self) -> Option<PaymentTerms> {
        self.payment_days.map(PaymentTerms::NetDays)
    }
}
