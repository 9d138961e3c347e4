//! A new account gets a company of its own, which takes its name until a person gives it another.

use access::prelude::*;
use async_trait::async_trait;
use customers::Owners;
use model::CompanyId;
use platform::{
    db::ROWS_PER_INSERT,
    text::{folded, sort_key},
};

use super::{
    Company, load_company,
    save::{is_name_taken, name_key},
};
use crate::business::MAX_NAME_CHARS;

pub struct OwnCompanies;

#[async_trait]
impl Owners for OwnCompanies {
    async fn note_accounts(&self, connection_id: i64, uins: &[Uin], tx: &mut Tx) -> Result<()> {
        for some in uins.chunks(ROWS_PER_INSERT) {
            let new_or_renamed = sql!(
                "SELECT uin, company_id FROM customers LEFT JOIN company_accounts USING (connection_id, uin)
                     LEFT JOIN companies ON id = company_id
                 WHERE (company_id IS NULL OR follows_name <> customers.name) AND connection_id = ? AND uin IN (",
                connection_id
            )
            .then_list(some.iter().map(|uin| sql!("?", uin)))
            .then(sql!(") ORDER BY uin"));
            for (uin, owner) in new_or_renamed.all::<(Uin, Option<CompanyId>)>(&mut *tx).await? {
                let id = match owner {
                    Some(id) => id,
                    None => add_own_company(connection_id, uin, tx).await?,
                };
                let company = load_company(id, &mut *tx).await?;
                name_after_account(company, None, tx).await?;
            }
        }
        Ok(())
    }
}

async fn add_own_company(connection_id: i64, uin: Uin, tx: &mut Tx) -> Result<CompanyId> {
    let id = sql!("INSERT INTO companies (name) VALUES ('') RETURNING id").one(&mut *tx).await?;
    let own = sql!(
        "INSERT INTO company_accounts (connection_id, uin, first_month, last_month, company_id) VALUES (?, ?, ?, ?, ?)",
        connection_id,
        uin,
        Month::FIRST,
        Month::LAST,
        id
    );
    own.run(tx).await.map(|_| id)
}

/// Gives it `legal_name`, or else its one account's name. If another company has that, the account's
/// id tells them apart, and invoices still bear the plain name.
pub(crate) async fn name_after_account(
    mut company: Company,
    legal_name: Option<String>,
    tx: &mut Tx,
) -> Result<()> {
    let Some(account) = company.accounts.first().map(|one| one.account.clone()) else {
        return Ok(());
    };
    company.is_named_after_account = legal_name.is_none();
    let plain = legal_name.unwrap_or_else(|| {
        // With room for what tells it apart.
        let name: String = input::visible(&account.name).take(MAX_NAME_CHARS / 2).collect();
        Some(name.trim()).filter(|name| !name.is_empty()).unwrap_or(&account.id).to_owned()
    });
    let marks = [account.id.clone(), format!("{} {}", account.connection, account.id)];
    let marks = marks.into_iter().chain((1..).map(|count| format!("{} {count}", account.id)));
    for name in [plain.clone()].into_iter().chain(marks.map(|mark| format!("{plain} ({mark})"))) {
        if !is_name_taken(&name, company.id, tx).await? {
            company.details.legal_name = if name == plain { String::new() } else { plain };
            company.name = name;
            break;
        }
    }
    let follows = company.is_named_after_account.then_some(&account.name);
    sql!("UPDATE companies SET follows_name = ? WHERE id = ?", follows, company.id)
        .run(&mut *tx)
        .await?;
    store_names(&company, tx).await
}

/// Stores its name and details, and all that it and its accounts are searched by.
pub(crate) async fn store_names(company: &Company, tx: &mut Tx) -> Result<()> {
    let (name, details) = (&company.name, &company.details);
    let update = sql!(
        "UPDATE companies SET name = ?, name_key = ?, sort_name = ?, folded_text = ?, details = ?,
             follows_name = CASE WHEN ? = 1 THEN follows_name END WHERE id = ?",
        name,
        name_key(name),
        sort_key(name),
        folded(&format!("{name} {} {} {}", details.legal_name, details.tax_id, details.owner)),
        details,
        company.is_named_after_account,
        company.id
    );
    update.run(&mut *tx).await?;
    let names = format!("{name} {}", details.legal_name);
    let names = if company.is_named_after_account { "" } else { names.trim_end() };
    for owned in company.accounts.iter().filter(|one| one.is_lasting()) {
        owned.account.row.note_legal_name(names, tx).await?;
    }
    Ok(())
}

/// Those that were made for an account which has since gone with its connection.
pub async fn drop_unused_companies(tx: &mut Tx) -> Result<()> {
    let unused = sql!(
        "DELETE FROM companies WHERE follows_name IS NOT NULL
             AND id NOT IN (SELECT company_id FROM company_accounts) AND id NOT IN (SELECT company_id FROM invoices)"
    );
    unused.run(tx).await.map(drop)
}
