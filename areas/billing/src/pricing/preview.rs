//! What a change of prices would do to last month's bills.

use std::collections::{BTreeMap, BTreeSet};

use access::prelude::*;
use model::{AmountError, Cash, CompanyId, Currency};
use rust_decimal::Decimal;

use super::{Earning, Holder, Price, PriceChange, Tariff, edit::CheckedChange, latest_rates};
use crate::{
    BillingDesk,
    companies::{Company, Whose, load_companies, seeing},
    invoices::{STANDS_MONTHLY, usage_of_month},
    margin::AccountCosts,
};

/// Each takes a pricing of every company.
const MAX_MONTHS_COMPARED: usize = 12;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PricePreview {
    pub old: Option<Price>,
    pub new: Option<Price>,
    pub company_name: Option<String>,
    /// Last month, whose bills were priced.
    pub month: Month,
    /// Whose prices they were given: the same month, or else the nearest that the change affects.
    pub priced_as: Month,
    /// Largest first. Those whom it would not affect are left out.
    pub effects: Vec<Effect>,
    /// What it would make cheaper and leave below our cost, largest loss first.
    pub losses: Vec<Loss>,
    /// How many companies are left out, because an exchange rate is missing.
    pub unknown: usize,
    /// The invoices, issued for the months that it covers, that stay as they are.
    pub issued: usize,
}

/// Before tax.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Effect {
    pub company_id: CompanyId,
    pub name: String,
    pub before: Cash,
    pub after: Cash,
    pub change: Cash,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Loss {
    pub company_id: CompanyId,
    pub name: String,
    /// `None` for the company's month as a whole.
    pub product: Option<String>,
    pub revenue: Cash,
    pub cost: Cash,
}

/// One company's month in one currency, or with a label one product of it.
type Sums = BTreeMap<(Currency, Option<String>), Decimal>;

#[derive(Default)]
struct Comparison {
    effects: Vec<Effect>,
    losses: Vec<Loss>,
    unknown: usize,
}

impl BillingDesk {
    pub async fn preview_price_change(
        &self,
        actor: &Actor,
        change: &PriceChange,
    ) -> Result<PricePreview> {
        actor.require(Permission::Bill)?;
        let CheckedChange { old, new } = change.check(actor, &mut (&self.db).into()).await?;
        let subject = new.as_ref().or(old.as_ref());
        let whose = Whose::of(subject.and_then(|price| price.holder.ids().0));
        let before = Tariff::load(whose, &self.db).await?;
        let after = old.iter().fold(before.clone(), |tariff, old| tariff.without(&old.id));
        let after = new.iter().cloned().fold(after, Tariff::with);
        let mut companies = load_companies(whose, &self.db).await?;
        companies.retain(|_, company| company.is_visible_to(actor));

        let month = Month::containing(self.now()).previous();
        let (mut priced_as, mut found) = (month, Comparison::default());
        for turning_point in turning_points(month, old.iter().chain(&new)) {
            let months = (month, turning_point);
            found = Box::pin(self.compare([&before, &after], whose, &companies, months)).await?;
            if !found.effects.is_empty() || found.unknown > 0 {
                priced_as = turning_point;
                break;
            }
        }
        let company_name = subject.and_then(|price| companies.get(&price.holder.ids().0?));
        let company_name = company_name.map(|company| company.name.clone());
        let issued = match subject {
            Some(price) => self.count_issued(actor, price).await?,
            None => 0,
        };
        let Comparison { effects, losses, unknown } = found;
        Ok(PricePreview {
            old,
            new,
            company_name,
            month,
            priced_as,
            effects,
            losses,
            unknown,
            issued,
        })
    }

    /// What last month's bills would sell for below cost, in each of the months in which prices begin.
    pub(crate) async fn losses_between(
        &self,
        actor: &Actor,
        tariffs: [&Tariff; 2],
        beginnings: impl Iterator<Item = Month>,
    ) -> Result<Vec<Loss>> {
        let mut companies = load_companies(Whose::ALL, &self.db).await?;
        companies.retain(|_, company| company.is_visible_to(actor));
        let month = Month::containing(self.now()).previous();
        let months = BTreeSet::from_iter(beginnings.map(|first| first.max(month)));
        let (mut losses, mut seen) = (Vec::new(), BTreeSet::new());
        for priced_as in months.into_iter().take(MAX_MONTHS_COMPARED) {
            let compared = self.compare(tariffs, Whose::ALL, &companies, (month, priced_as));
            let found = Box::pin(compared).await?.losses.into_iter();
            losses
                .extend(found.filter(|loss| seen.insert((loss.company_id, loss.product.clone()))));
        }
        Ok(losses)
    }

    /// The bills of `month`, with the prices and the owners of `priced_as`.
    async fn compare(
        &self,
        tariffs: [&Tariff; 2],
        whose: Whose,
        companies: &BTreeMap<CompanyId, Company>,
        (month, priced_as): (Month, Month),
    ) -> Result<Comparison> {
        let catalogue = &tariffs[0].catalogue;
        let mut usage = usage_of_month(whose, priced_as, month, catalogue, &self.db).await?;
        let rates = latest_rates(month, &self.db).await?;
        let costs = AccountCosts::of_all(month, catalogue, &self.db).await?;
        let mut found = Comparison::default();
        for company in companies.values().filter(|one| one.accounts_in(priced_as).next().is_some())
        {
            let usage = usage.remove(&company.id).unwrap_or_default();
            let [before, after] = tariffs.map(|tariff| {
                tariff.terms(company.id, priced_as).earnings(&usage, catalogue, &rates)
            });
            let (before, after) = match (before?, after?) {
                (Some(before), Some(after)) => (sums(before)?, sums(after)?),
                _ => {
                    found.unknown += 1;
                    continue;
                }
            };
            let spent = company.accounts_in(priced_as).flat_map(|account| {
                costs.of(account.row).iter().map(|cost| Earning {
                    source: Some((account.row, cost.product.clone())),
                    currency: cost.amount.currency,
                    amount: cost.amount.amount.into(),
                })
            });
            found.add(company, [before, after, sums(spent)?])?;
        }
        found.effects.sort_by_key(|effect| std::cmp::Reverse(effect.change.exact().abs()));
        found.losses.sort_by_key(|loss| loss.revenue.exact() - loss.cost.exact());
        Ok(found)
    }

    async fn count_issued(&self, actor: &Actor, price: &Price) -> Result<usize> {
        let (first, last) = (price.months.first, price.months.last.unwrap_or(Month::LAST));
        let mut issued = sql!("SELECT COUNT(*) FROM invoices")
            .then(Whose::of(price.holder.ids().0).only())
            .then(sql!("AND month BETWEEN ? AND ? AND", first, last))
            .then(seeing(actor, "company_id"))
            .then(sql!("AND"))
            .then(sql!(STANDS_MONTHLY));
        if let Holder::List(list) = &price.holder {
            issued = issued.then(sql!(
                "AND company_id IN (SELECT id FROM companies WHERE price_list_id = ?)",
                list.id
            ));
        }
        issued.one(&self.db).await
    }
}

impl Comparison {
    fn add(&mut self, company: &Company, [before, after, cost]: [Sums; 3]) -> Result<()> {
        let keys = BTreeSet::from_iter(before.keys().chain(after.keys()));
        let (company_id, name) = (company.id, || company.name.clone());
        for key in keys {
            let cash =
                |sums: &Sums| Cash::rounded(sums.get(key).copied().unwrap_or_default(), key.0);
            let (before, after) = (cash(&before)?, cash(&after)?);
            let change = after.checked_sub(before)?;
            if key.1.is_none() && !change.is_zero() {
                self.effects.push(Effect { company_id, name: name(), before, after, change });
            }
            if change.is_negative()
                && cost.contains_key(key)
                && after.minor_units < cash(&cost)?.minor_units
            {
                let (product, cost) = (key.1.clone(), cash(&cost)?);
                self.losses.push(Loss { company_id, name: name(), product, revenue: after, cost });
            }
        }
        Ok(())
    }
}

fn sums(earnings: impl IntoIterator<Item = Earning>) -> Result<Sums> {
    let mut sums = Sums::new();
    for Earning { source, currency, amount } in earnings {
        for product in [None].into_iter().chain(source.map(|(_, product)| Some(product))) {
            let sum = sums.entry((currency, product)).or_default();
            *sum = sum.checked_add(amount).ok_or(AmountError::OutOfRange)?;
        }
    }
    Ok(sums)
}

/// What a company would be charged before tax for the bills of `month`, with the prices and the
/// accounts that it has in `priced_as`. `None` if a rate is missing.
pub(crate) async fn charges_of(
    id: CompanyId,
    month: Month,
    priced_as: Month,
    target: &mut Target<'_>,
) -> Result<Option<Vec<Cash>>> {
    if !Whose::from(id).accounts_in(priced_as).exists(&mut *target).await? {
        return Ok(Some(Vec::new()));
    }
    let tariff = Tariff::load(id.into(), &mut *target).await?;
    let usage =
        usage_of_month(id.into(), priced_as, month, &tariff.catalogue, &mut *target).await?;
    let (usage, rates) = (usage.into_values().next(), latest_rates(month, target).await?);
    let terms = tariff.terms(id, priced_as);
    let Some(earnings) = terms.earnings(&usage.unwrap_or_default(), &tariff.catalogue, &rates)?
    else {
        return Ok(None);
    };
    let totals = sums(earnings)?.into_iter().filter(|((_, product), _)| product.is_none());
    let totals = totals.map(|((currency, _), sum)| Cash::rounded(sum, currency));
    Ok(Some(totals.collect::<std::result::Result<_, _>>()?))
}

/// `month`, then each month in which one of these prices begins or no longer holds: later ones first.
fn turning_points<'a>(month: Month, prices: impl Iterator<Item = &'a Price>) -> Vec<Month> {
    let edges =
        prices.flat_map(|price| [Some(price.months.first), price.months.last.map(Month::next)]);
    let mut months = Vec::from_iter(edges.flatten().chain([month]));
    months.sort_by_key(|&one| (one < month, one));
    months.dedup();
    months
}
