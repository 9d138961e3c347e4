//! What a month brings in, for margin and for previews, which have no invoice to go by.

use customers::CustomerRow;
use model::{AmountError, Currency, Exchange};
use rust_decimal::Decimal;

use super::{Catalogue, Converter, Purpose, Terms, Usage};

type Result<T> = std::result::Result<T, AmountError>;

/// Before tax.
#[derive(Debug, Clone)]
pub(crate) struct Earning {
    /// An account and a product's label. `None` for what the company as a whole is charged.
    pub(crate) source: Option<(CustomerRow, String)>,
    pub(crate) currency: Currency,
    pub(crate) amount: Decimal,
}

impl Earning {
    /// Without a rate either way, it stays in its own currency.
    pub(crate) fn converted(self, to: Currency, rates: &[Exchange]) -> Result<Self> {
        let mut money = Converter::estimating(to, rates.to_vec());
        let amount = money.convert(self.amount, self.currency)?;
        Ok(if money.missing.is_empty() { Self { currency: to, amount, ..self } } else { self })
    }
}

impl Terms {
    /// In the currencies of the bills, as far as `rates` allow. `None` if a tier, a bound or the
    /// minimum is in a currency that has no rate to theirs.
    pub(crate) fn earnings(
        &self,
        usage: &[Usage],
        catalogue: &Catalogue,
        rates: &[Exchange],
    ) -> Result<Option<Vec<Earning>>> {
        let of = |usage: &Usage, amount| Earning {
            source: Some((usage.account, catalogue.label(usage))),
            currency: usage.currency,
            amount,
        };
        let whole = |currency, amount| Earning { source: None, currency, amount };
        // A product that vouchers paid for is still on the bill, and may have a cost.
        let mut earnings = Vec::from_iter(usage.iter().map(|usage| of(usage, Decimal::ZERO)));
        let priced = self.price(usage);
        let currency = usage.first().map(|usage| usage.currency).or(self.fixed_currencies().next());
        let mut money = Converter::estimating(currency.unwrap_or_default(), rates.to_vec());

        let (_, shares) = self.tiers(&priced, &mut money)?;
        for (one, share) in priced.iter().zip(shares) {
            let mut back = Converter::estimating(one.usage.currency, rates.to_vec());
            earnings.push(of(&one.usage, one.amount()? + back.convert(share, money.to)?));
        }
        for (_, cash) in self.flat_items(&priced) {
            earnings.push(whole(cash.currency, cash.exact()).converted(money.to, rates)?);
        }
        // Fees that are in proportion need no rate, since each currency can bear its own.
        let mut parts = vec![priced];
        if self.is_proportional() {
            parts[0].sort_by_key(|one| one.usage.currency);
            let same = parts[0].chunk_by(|one, next| one.usage.currency == next.usage.currency);
            parts = same.map(<[_]>::to_vec).collect();
        }
        for part in parts {
            if self.is_proportional() {
                money = Converter::estimating(part[0].usage.currency, Vec::new());
            }
            let extras = self.extras(&part, &mut money)?.into_iter();
            let extras =
                extras.filter(|one| one.purpose != Purpose::Tiers && !one.amount.is_zero());
            earnings.extend(extras.map(|one| whole(money.to, one.amount)));
        }
        Ok(money.missing.is_empty().then_some(earnings))
    }
}
