//! What the vendors charge the reseller for each account's month.

use std::collections::{BTreeMap, BTreeSet};

use access::prelude::*;
use customers::CustomerRow;
use platform::db::Db;
use usage::costs::{Cost, mirrored_costs};

use super::shared_plans::charge_shares;
use crate::pricing::Catalogue;

/// Products go by their labels, as earnings do.
#[derive(Default)]
pub(crate) struct AccountCosts {
    by_account: BTreeMap<CustomerRow, Vec<Cost>>,
    /// What belongs to no customer's account.
    pub(super) others: Vec<Cost>,
    /// `None` if the month's cost has never been read.
    pub(super) read_at: Option<Timestamp>,
}

impl AccountCosts {
    pub(crate) async fn of_all(month: Month, catalogue: &Catalogue, db: &Db) -> Result<Self> {
        let mut all = Self::default();
        for id in
            sql!("SELECT connection_id FROM cost_months WHERE month = ?", month).all(db).await?
        {
            all.by_account.extend(Self::on(id, month, catalogue, db).await?.by_account);
        }
        Ok(all)
    }

    pub(super) async fn on(
        connection_id: i64,
        month: Month,
        catalogue: &Catalogue,
        db: &Db,
    ) -> Result<Self> {
        let Some(mut mirrored) = mirrored_costs(connection_id, month, db).await? else {
            return Ok(Self::default());
        };
        let customers = sql!("SELECT uin FROM customers WHERE connection_id = ?", connection_id);
        let customers = BTreeSet::<Uin>::from_iter(customers.all(db).await?);
        charge_shares(
            &mut mirrored.costs,
            connection_id,
            month,
            |uin| customers.contains(&uin),
            db,
        )
        .await?;
        let mut all = Self { read_at: Some(mirrored.read_at), ..Self::default() };
        for cost in mirrored.costs {
            let cost = Cost {
                product: catalogue.on(connection_id).label(&cost.product_code, &cost.product),
                ..cost
            };
            match cost.owner.filter(|uin| customers.contains(uin)) {
                Some(uin) => {
                    all.by_account.entry(CustomerRow { connection_id, uin }).or_default().push(cost)
                }
                None => all.others.push(cost),
            }
        }
        Ok(all)
    }

    pub(crate) fn of(&self, account: CustomerRow) -> &[Cost] {
        self.by_account.get(&account).map_or(&[], Vec::as_slice)
    }

    /// Of the accounts that `is_wanted`.
    pub(super) fn where_account(
        &self,
        is_wanted: impl Fn(&CustomerRow) -> bool,
    ) -> impl Iterator<Item = &Cost> {
        self.by_account
            .iter()
            .filter(move |(account, _)| is_wanted(account))
            .flat_map(|(_, costs)| costs)
    }
}
