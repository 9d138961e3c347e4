use std::collections::BTreeMap;

use access::prelude::*;
use model::{Page, Paging};
use platform::{db::ROWS_PER_INSERT, text::likenesses};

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
}

impl BillingDesk {
    pub async fn companies(&self, actor: &Actor, query: &CompanyQuery) -> Result<Page<Company>> {
        actor.require(Permission::Read)?;
        let mut found = sql!(COMPANIES).then(sql!("AND")).then(seeing(actor, "companies.id"));
        if let Some(list) = query.price_list {
            found = found.then(sql!("AND price_list_id = ?", list));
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
        let key = match query.sort {
            CompanySort::Name => "sort_name",
            CompanySort::PriceList => "COALESCE(price_lists.name_key, '')",
            CompanySort::Accounts => {
                "(SELECT COUNT(*) FROM company_accounts WHERE company_id = companies.id AND last_month = '2999-12')"
            }
        };
        let direction = if query.is_descending { "DESC" } else { "ASC" };
        let order = sql!("ORDER BY").then(sql!(key)).then(sql!(direction));
        let order = order.then(sql!(", sort_name, companies.id"));
        let page: Page<Company> = found.page(order, query.paging, &self.db).await?;

        let mut whole = BTreeMap::from_iter(page.items.iter().map(|one| (one.id, one.clone())));
        for some in page.items.chunks(ROWS_PER_INSERT) {
            let ids = some.iter().map(|one| sql!("?", one.id));
            let theirs = sql!("WHERE company_id IN (").then_list(ids).then(sql!(")"));
            add_accounts(&mut whole, theirs, (&self.db).into()).await?;
        }
        Ok(page.map(|one| whole.remove(&one.id).unwrap_or(one)))
    }
}
