//! What a change of prices would do to last month's bills.

use std::collections::BTreeMap;

use access::prelude::*;
use model::{AmountError, Cash, Currency};
use rust_decimal::Decimal;

use super::{Earning, Price, PriceChange, Tariff, Usage, edit::CheckedChange};
use crate::{
    BillingDesk,
    statements::{Whose, customer_names, usage_of_month},
};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PricePreview {
    pub old: Option<Price>,
    pub new: Option<Price>,
    pub customer_name: Option<String>,
    /// Last month, whose bills were priced.
    pub month: Month,
    /// Whose prices they were given: the same month, or else the nearest that the change affects.
    pub priced_as: Month,
    /// Largest first. Those whom it would not affect are left out.
    pub effects: Vec<Effect>,
    /// The statements, issued for the months that it covers, that stay as they are.
    pub issued: usize,
}

/// Before tax.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Effect {
    pub uin: Uin,
    pub name: String,
    pub before: Cash,
    pub after: Cash,
    pub change: Cash,
}

impl BillingDesk {
    pub async fn preview_price_change(
        &self,
        actor: &Actor,
        connection: &str,
        change: &PriceChange,
    ) -> Result<PricePreview> {
        actor.require(Permission::Bill)?;
        let connection_id = self.connections.connection(actor, connection).await?.id;
        let (whose, month) = (Whose::all(connection_id), Month::containing(self.now()).previous());
        let CheckedChange { id, before, old, new } =
            change.check(actor, connection_id, &mut (&self.db).into()).await?;
        let after = new.clone().into_iter().fold(before.clone().without(&id), Tariff::with);
        let names = customer_names(whose, &self.db).await?;
        let usage = usage_of_month(whose, month, &before.products, &self.db).await?;

        let (mut priced_as, mut effects) = (month, Vec::new());
        for turning_point in turning_points(month, old.iter().chain(&new)) {
            effects = compare([&before, &after], turning_point, &names, &usage)?;
            if !effects.is_empty() {
                priced_as = turning_point;
                break;
            }
        }
        let subject = new.as_ref().or(old.as_ref());
        let customer_name = subject.and_then(|price| names.get(&price.customer?)).cloned();
        let issued = match subject {
            Some(price) => self.count_issued(connection_id, price).await?,
            None => 0,
        };
        Ok(PricePreview { old, new, customer_name, month, priced_as, effects, issued })
    }

    async fn count_issued(&self, connection_id: i64, price: &Price) -> Result<usize> {
        let issued = sql!(
            "SELECT COUNT(statement) FROM closed_bills WHERE connection_id = ? AND month >= ?
                 AND month <= COALESCE(?, month) AND uin = COALESCE(?, uin)",
            connection_id,
            price.months.first,
            price.months.last,
            price.customer,
        );
        issued.one(&self.db).await
    }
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

fn compare(
    tariffs: [&Tariff; 2],
    priced_as: Month,
    names: &BTreeMap<Uin, String>,
    usage: &BTreeMap<Uin, Vec<Usage>>,
) -> Result<Vec<Effect>> {
    let mut effects = Vec::new();
    for (&uin, name) in names {
        let mut sums = BTreeMap::<Currency, [Decimal; 2]>::new();
        for (side, tariff) in tariffs.iter().enumerate() {
            let usage = usage.get(&uin).map_or(&[][..], Vec::as_slice);
            for Earning { currency, amount, .. } in
                tariff.terms(uin, priced_as).earnings(usage, &tariff.products)?
            {
                let sum = &mut sums.entry(currency).or_default()[side];
                *sum = sum.checked_add(amount).ok_or(AmountError::OutOfRange)?;
            }
        }
        for (currency, [before, after]) in sums {
            let (before, after) =
                (Cash::rounded(before, currency)?, Cash::rounded(after, currency)?);
            let change = after.checked_sub(before)?;
            if !change.is_zero() {
                effects.push(Effect { uin, name: name.clone(), before, after, change });
            }
        }
    }
    effects.sort_by_key(|effect| std::cmp::Reverse(effect.change.exact().abs()));
    Ok(effects)
}
