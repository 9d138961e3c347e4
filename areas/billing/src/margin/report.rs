use std::collections::BTreeMap;

use access::prelude::*;
use customers::CustomerRow;
use model::{Cash, Currency, Money};

use super::{
    AccountCosts, Figures,
    tally::{Cell, Sums, cells},
};
use crate::{
    BillingDesk,
    companies::{Whose, load_companies},
    pricing::Tariff,
};

const MONTHS_SHOWN: usize = 12;

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum View {
    Customer,
    Product,
    /// This month and those before it that the mirror keeps.
    Month,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    Customer(Uin, String),
    Product(String),
    /// Fees, minimums, credits and credit notes.
    Items,
    Month(Month),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MarginRow {
    pub subject: Subject,
    pub figures: Figures,
}

/// Such as the reseller's own use, or a sub-reseller's customer's.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct UnownedCost {
    pub owner: Option<Uin>,
    pub amount: Money,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Margin {
    /// Months newest first. Otherwise those below cost first, and then by revenue.
    pub rows: Vec<MarginRow>,
    /// The month's, one for each currency.
    pub totals: Vec<Figures>,
    pub customers_below_cost: usize,
    /// How many customers' revenue is unknown, because a bill is incomplete or a rate is missing.
    pub incomplete_bills: usize,
    /// It is in no row and no total.
    pub unowned: Vec<UnownedCost>,
    /// `None` if the month's cost has never been read.
    pub cost_read_at: Option<Timestamp>,
}

struct Tallied {
    cells: Vec<(Uin, Cell)>,
    incomplete_bills: usize,
    unowned: Vec<UnownedCost>,
    cost_read_at: Option<Timestamp>,
}

impl Margin {
    /// One for each currency. Each owner's cost is rounded first, so that they add up as shown.
    pub fn unowned_totals(&self) -> Vec<Cash> {
        let each = self.unowned.iter().map(|one| one.amount);
        let each = each.filter_map(|money| Cash::rounded(money.amount.into(), money.currency).ok());
        Cash::sums(each).unwrap_or_default()
    }
}

impl MarginRow {
    /// Only if it is so whatever the unknown cost turns out to be.
    pub fn is_below_cost(&self) -> bool {
        let Figures { margin, uncosted, .. } = self.figures;
        margin.is_some_and(|margin| margin.minor_units + uncosted.minor_units.max(0) < 0)
    }
}

impl BillingDesk {
    pub async fn margin(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        only: Option<Uin>,
        view: View,
    ) -> Result<Margin> {
        let connection_id = self.connections.connection(actor, connection).await?.id;
        let names = sql!(
            "SELECT uin, name FROM customers WHERE connection_id = ? AND uin = COALESCE(?, uin)",
            connection_id,
            only
        );
        let names = BTreeMap::from_iter(names.all::<(Uin, String)>(&self.db).await?);
        let tallied = Box::pin(self.tally_month(actor, connection_id, only, month)).await?;
        let customer =
            |uin: Uin| Subject::Customer(uin, names.get(&uin).cloned().unwrap_or_default());
        let by_customer = tallied.rows(|uin, cell| (customer(uin), cell.as_a_customer))?;
        let customers_below_cost = by_customer.iter().filter(|row| row.is_below_cost()).count();
        let totals = tallied.total(month)?;

        let mut rows = match view {
            View::Customer => by_customer,
            View::Product => tallied.rows(|_, cell| {
                (cell.product.clone().map_or(Subject::Items, Subject::Product), cell.as_a_product)
            })?,
            View::Month => totals.clone(),
        };
        if view == View::Month {
            let kept = self.usage.months_kept(connection_id).await?;
            for earlier in
                month.and_earlier().take(MONTHS_SHOWN).skip(1).filter(|one| kept.contains(one))
            {
                rows.extend(
                    Box::pin(self.tally_month(actor, connection_id, only, earlier))
                        .await?
                        .total(earlier)?,
                );
            }
        } else {
            rows.sort_by_key(|row| {
                (
                    !row.is_below_cost(),
                    std::cmp::Reverse(row.figures.revenue.map(|cash| cash.exact())),
                )
            });
        }
        let Tallied { incomplete_bills, unowned, cost_read_at, .. } = tallied;
        Ok(Margin {
            rows,
            totals: totals.into_iter().map(|row| row.figures).collect(),
            customers_below_cost,
            incomplete_bills,
            unowned: if only.is_some() { Vec::new() } else { unowned },
            cost_read_at,
        })
    }

    /// Leaves out the accounts of a company that the actor may not see, with their cost.
    async fn tally_month(
        &self,
        actor: &Actor,
        connection_id: i64,
        only: Option<Uin>,
        month: Month,
    ) -> Result<Tallied> {
        let owner = sql!(
            "SELECT company_id FROM company_accounts WHERE connection_id = ? AND uin = ? AND ? BETWEEN first_month AND last_month",
            connection_id,
            only,
            month
        );
        let whose = Whose::of(owner.optional(&self.db).await?);
        let tariff = Tariff::load(whose, &self.db).await?;
        let companies = load_companies(whose, &self.db).await?;
        let mut sales = self.sales(whose, &companies, month, &tariff).await?;
        let costs = AccountCosts::on(connection_id, month, &tariff.catalogue, &self.db).await?;

        let mut unowned = BTreeMap::<(Option<Uin>, Currency), Amount>::new();
        for cost in costs.where_account(|row| !sales.contains_key(row)).chain(&costs.others) {
            let sum = unowned.entry((cost.owner, cost.amount.currency)).or_default();
            *sum = sum.checked_add(cost.amount.amount)?;
        }
        let hidden = companies.values().filter(|company| !company.is_visible_to(actor));
        hidden
            .flat_map(|company| company.accounts_in(month))
            .for_each(|one| drop(sales.remove(&one.row)));
        let is_wanted = |row: &CustomerRow| {
            row.connection_id == connection_id && only.is_none_or(|uin| uin == row.uin)
        };
        sales.retain(|row, _| is_wanted(row));
        let incomplete_bills = sales.values().filter(|earnings| earnings.is_none()).count();
        let mut all = Vec::new();
        for (row, earnings) in sales {
            all.extend(cells(earnings, costs.of(row))?.into_iter().map(|cell| (row.uin, cell)));
        }
        let cost_read_at = costs.read_at;
        let unowned = unowned.into_iter().filter(|(_, amount)| *amount != Amount::ZERO);
        let unowned = unowned.map(|((owner, currency), amount)| UnownedCost {
            owner,
            amount: Money { amount, currency },
        });
        Ok(Tallied { cells: all, incomplete_bills, unowned: unowned.collect(), cost_read_at })
    }
}

impl Tallied {
    fn total(&self, month: Month) -> Result<Vec<MarginRow>> {
        self.rows(|_, cell| (Subject::Month(month), cell.as_a_customer))
    }

    fn rows(&self, place: impl Fn(Uin, &Cell) -> (Subject, Sums)) -> Result<Vec<MarginRow>> {
        let mut groups = BTreeMap::<(Subject, Currency), Sums>::new();
        for (uin, cell) in &self.cells {
            let (subject, sums) = place(*uin, cell);
            groups.entry((subject, cell.currency)).or_default().add(sums)?;
        }
        let row = |((subject, currency), sums): ((Subject, Currency), Sums)| {
            Ok(MarginRow { subject, figures: sums.rounded(currency)? })
        };
        groups.into_iter().map(row).collect()
    }
}
