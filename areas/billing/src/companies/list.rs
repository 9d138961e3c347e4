use std::collections::BTreeMap;

use access::prelude::*;
use model::{Page, Paging};
use platform::{
    db::ROWS_PER_INSERT,
    text::{likenesses, sort_key},
};

use super::{
    Company,
    company::{COMPANIES, add_accounts},
    seeing,
};
use crate::BillingDesk;

#[derive(Debug, Clone, Default)]
pub struct CompanyQuery {
    /// Every word must be in a name that it has or took over, its tax id, its owner, or an account's name or id.
    pub search: String,
    pub price_list: Option<i64>,
    /// Leaves out those that still go by the name of their one account.
    pub only_named: bool,
    pub sort: CompanySort,
    pub is_descending: bool,
    pub paging: Paging,
}

#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter,
)]
#[strum(serialize_all = "snake_case")]
pub enum CompanySort {
    #[default]
    Name,
    PriceList,
    Accounts,
    Owner,
    /// By currency first, since amounts cannot be compared across two.
    Outstanding,
}

impl BillingDesk {
    pub async fn companies(&self, actor: &Actor, query: &CompanyQuery) -> Result<Page<Company>> {
        actor.require(Permission::Read)?;
        let mut found = sql!(COMPANIES).then(sql!("AND")).then(seeing(actor, "companies.id"));
        if let Some(list) = query.price_list {
            found = found.then(sql!("AND price_list_id = ?", list));
        }
        if query.only_named {
            found = found.then(sql!("AND follows_name IS NULL"));
        }
        for like in likenesses(&query.search) {
            found = found
                .then(sql!("AND companies.id IN (SELECT COALESCE(merged_into, id) FROM companies WHERE folded_text"))
                .then(like.clone())
                .then(sql!(
                    "UNION SELECT company_id FROM company_accounts JOIN customers USING (connection_id, uin)
                     WHERE folded_name || ' ' || LOWER(account_id)"
                ))
                .then(like)
                .then(sql!(")"));
        }
        let page: Page<Company> = if query.sort == CompanySort::Owner {
            // It is inside their JSON, which the two databases cannot be asked about alike.
            let mut all: Vec<Company> = found.then(query.order()).all(&self.db).await?;
            all.sort_by_cached_key(|one| sort_key(&one.details.owner));
            if query.is_descending {
                all.reverse();
            }
            Page::cut_from(all, query.paging)
        } else {
            found.page(query.order(), query.paging, &self.db).await?
        };

        let mut whole = BTreeMap::from_iter(page.items.iter().map(|one| (one.id, one.clone())));
        for some in page.items.chunks(ROWS_PER_INSERT) {
            let ids = some.iter().map(|one| sql!("?", one.id));
            let theirs = sql!("WHERE company_id IN (").then_list(ids).then(sql!(")"));
            add_accounts(&mut whole, theirs, (&self.db).into()).await?;
        }
        Ok(page.map(|one| whole.remove(&one.id).unwrap_or(one)))
    }
}

impl CompanyQuery {
    fn order(&self) -> Sql {
        let keys: &[&'static str] = match self.sort {
            CompanySort::Name | CompanySort::Owner => &["sort_name"],
            CompanySort::PriceList => &["COALESCE(price_lists.name_key, '')"],
            CompanySort::Accounts => &[
                "(SELECT COUNT(*) FROM company_accounts WHERE company_id = companies.id AND last_month = '2999-12')",
            ],
            CompanySort::Outstanding => &[
                "(SELECT COALESCE(MAX(currency), '') FROM open_balances WHERE company_id = companies.id AND balance > 0)",
                "COALESCE((SELECT SUM(balance) FROM open_balances WHERE company_id = companies.id AND balance > 0
                     GROUP BY currency ORDER BY currency DESC LIMIT 1), 0)",
            ],
        };
        let direction = if self.is_descending { "DESC" } else { "ASC" };
        let keys = keys.iter().map(|&key| sql!(key).then(sql!(direction)));
        sql!("ORDER BY").then_list(keys).then(sql!(", sort_name, companies.id"))
    }
}
